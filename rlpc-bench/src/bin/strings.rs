//! Packed strings beside FSST: `strings FILE...`, for files with a string on each line.
//!
//! The macro's packer runs here at run time, so that any file can be measured.

use std::collections::BTreeSet;
use std::hint::black_box;
use std::mem::MaybeUninit;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use rlpc::PackedStrings;
use rlpc_bench::{Race, Table, cpu_name};
use rlpc_codegen::internal::Packed;

const BUDGET: Duration = Duration::from_secs(1);

fn main() -> Result<()> {
    let paths = Vec::from_iter(std::env::args().skip(1));
    ensure!(!paths.is_empty(), "usage: strings FILE...");
    let headings = ["file", "plain", "packed", "index", "FSST", "ns a string", "FSST's ns"];
    let mut table = Table::new(headings);
    for path in &paths {
        table.row(measure(path.as_ref()).with_context(|| path.clone())?);
    }
    print!("{}\n\n{table}", cpu_name());
    Ok(())
}

fn measure(path: &Path) -> Result<Vec<String>> {
    let text = std::fs::read_to_string(path)?;
    let lines = Vec::from_iter(text.lines());
    let longest = lines.iter().map(|line| line.len()).max().context("the file is empty")?;

    let packed = Packed::new(&lines).map_err(|error| anyhow!(error.message))?;
    let sizes = [packed.plain_bytes, packed.bytes_without_index(), packed.index_bytes()];
    let ours =
        rlpc::__private::strings::new(packed.levels.leak(), packed.bytes.leak(), packed.layout);
    let ours: &PackedStrings = Box::leak(Box::new(ours));

    // Like the packer, FSST learns from each different string, and stores it once.
    let distinct = Vec::from_iter(BTreeSet::from_iter(lines.iter().map(|line| line.as_bytes())));
    let fsst = fsst::Compressor::train(&distinct);
    let symbols = fsst.symbol_lengths()[..fsst.n_symbols()].iter().map(|&len| 1 + usize::from(len));
    let fsst_bytes: usize = symbols.chain(fsst.compress_bulk(&distinct).iter().map(Vec::len)).sum();
    let theirs = Vec::from_iter(lines.iter().map(|line| fsst.compress(line.as_bytes())));
    let decompressor = fsst.decompressor();

    // FSST is fastest with room to spare, where it can store eight bytes for every symbol.
    let (mut buffer, mut spare) =
        (vec![0; longest], vec![MaybeUninit::uninit(); 16 * longest + 64]);
    for ((line, ours), theirs) in lines.iter().zip(ours.iter()).zip(&theirs) {
        ensure!(ours.copy_to(&mut buffer)? == *line, "rlpc gave another string");
        ensure!(decompressor.decompress(theirs) == line.as_bytes(), "FSST gave another string");
    }
    let mut race = Race::default();
    race.add(|| ours.iter().for_each(|string| _ = black_box(string.copy_to(&mut buffer))));
    race.add(|| {
        for string in &theirs {
            black_box(decompressor.decompress_into(string, black_box(&mut spare)));
        }
    });
    let times = race.run(BUDGET);

    let mut row = vec![path.file_name().unwrap_or_default().display().to_string()];
    row.extend(sizes.iter().chain([&fsst_bytes]).map(usize::to_string));
    row.extend(times.iter().map(|time| format!("{:.1}", 1e9 * time / lines.len() as f64)));
    Ok(row)
}
