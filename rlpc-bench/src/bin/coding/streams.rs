//! Streams of byte files beside huff0's single-stream coder, with each file's best three lengths.

use std::time::Duration;

use anyhow::Result;
use rlpc::Code;
use rlpc_bench::{Table, geometric_mean};

use crate::heat::{Heat, beside, excess, millions};
use crate::rival::Streams;
use crate::sample::SampleFile;

pub(crate) fn measure(samples: &[SampleFile], budget: Duration) -> Result<Table> {
    let mut table = Table::new(["file", "size", "decode", "huff0", "encode", "huff0"]);
    let mut ratios = [const { Vec::new() }; 3];
    for sample in samples {
        let (book, rival, data) = (sample.code(3)?, sample.rival(Streams::One)?, &sample.bytes[..]);
        let mut heat = Heat::default();
        let (theirs, ours) = (rival.enter(&mut heat), heat.streams(&book, data));
        let speeds = heat.run(data.len(), budget);
        let (theirs, ours) = (theirs.speeds(&speeds), ours.map(|entry| speeds.of(entry)));
        let size = book.encoded_len(data)? as f64 / rival.size() as f64;
        let cells = [0, 1].map(|way| [beside(ours[way], theirs[way]), millions(theirs[way])]);
        table.row([sample.name.clone(), excess(size)].iter().chain(cells.as_flattened()));
        for (list, ratio) in ratios.iter_mut().zip([size, ours[0] / theirs[0], ours[1] / theirs[1]])
        {
            list.push(ratio);
        }
    }
    let [size, decode, encode] = ratios.map(|list| geometric_mean(&list));
    let (decode, encode) = (format!("{decode:.2}×"), format!("{encode:.2}×"));
    table.row(["geometric mean", &excess(size), &decode, "", &encode]);
    Ok(table)
}
