//! Codes that the compiler solved: on data that does not fit them, and beside a `Codebook`.

use std::time::Duration;

use anyhow::Result;
use rlpc::{Code, Codebook, ReservedCode, reserved_code};
use rlpc_bench::Table;
use rlpc_runtime::internals::Kernel;

use crate::frames::headings;
use crate::heat::{Contender, Heat, beside, excess, millions};
use crate::rival::Streams;
use crate::sample::SampleFile;

reserved_code! {
    /// The code of the example `text`.
    pub(crate) struct English: u8;
    symbols = 0..=255,
    weights = file("data/english.csv"),
    max_distinct = 3,
}

include!(concat!(env!("OUT_DIR"), "/byte.rs"));

/// Each file under [`English`], beside huff0 with tables that fit the file.
pub(crate) fn unfit(samples: &[SampleFile], budget: Duration) -> Result<Table> {
    let mut table = Table::new(headings(&["file", "size"]));
    for sample in samples {
        let (rival, data) = (sample.rival(Streams::Four)?, &sample.bytes[..]);
        let size = English.pack(data)?.len() as f64 / rival.size() as f64;
        let speeds = crate::frames::race(&English, data, &rival, budget);
        table.row([sample.name.clone(), excess(size)].into_iter().chain(speeds));
    }
    Ok(table)
}

/// One code as a declaration, a `Codebook` and an enum, on the fastest kernel.
pub(crate) fn routes(sample: &SampleFile, budget: Duration) -> Result<Table> {
    fn enter<'a, S: Copy + PartialEq>(
        heat: &mut Heat<'a>,
        code: &'a impl Code<S>,
        symbols: &'a [S],
    ) -> Vec<Contender> {
        let kernel = Kernel::available().next().expect("any CPU has the portable kernel");
        [heat.frames(kernel, code, symbols), heat.streams(code, symbols)].concat()
    }

    assert_eq!(Byte::CODE.lengths(), English.lengths());
    let (book, bytes) = (Codebook::<u8>::from_lengths(English.lengths())?, &sample.bytes[..]);
    let variants: Vec<Byte> = bytes.iter().map(|&b| Byte::CODE.symbols()[usize::from(b)]).collect();
    let mut heat = Heat::default();
    let base = enter(&mut heat, &English, bytes);
    let others = [
        ("`Codebook<u8>`", enter(&mut heat, &book, bytes)),
        ("an enum of 256 variants", enter(&mut heat, &Byte::CODE, &variants)),
    ];
    let speeds = heat.run(bytes.len(), 2 * budget);

    let mut table = Table::new(["code", "unpack", "pack", "decode", "encode"]);
    let cells = base.iter().map(|&entry| millions(speeds.of(entry)));
    table.row(["`reserved_code!` over `u8`".to_owned()].into_iter().chain(cells));
    for (name, entries) in others {
        let cells = entries
            .iter()
            .zip(&base)
            .map(|(&ours, &base)| beside(speeds.of(ours), speeds.of(base)));
        table.row([name.to_owned()].into_iter().chain(cells));
    }
    Ok(table)
}
