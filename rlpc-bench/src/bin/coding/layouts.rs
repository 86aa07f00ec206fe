//! Trees beside reserved lengths, at the same size.

use std::time::Duration;

use anyhow::Result;
use rlpc::Code;
use rlpc_bench::Table;
use rlpc_runtime::internals::Kernel;

use crate::frames::{columns, headings};
use crate::heat::Heat;
use crate::rival::Streams;
use crate::sample::SampleFile;

/// For each file, takes the fewest lengths that are near huff0's size, and the fastest tree whose
/// frame is no larger. A cell is the tree's speed over that of the lengths.
pub(crate) fn measure(samples: &[SampleFile], budget: Duration) -> Result<Table> {
    let mut table = Table::new(headings(&["file"]));
    for sample in samples {
        let (lengths, data) = (sample.code_near(&sample.rival(Streams::Four)?)?, &sample.bytes[..]);
        let books = [sample.tree_up_to(lengths.pack(data)?.len())?, lengths];
        let mut heat = Heat::default();
        let enter = |kernel| books.each_ref().map(|book| heat.frames(kernel, book, data));
        let entries: Vec<_> = Kernel::available().map(enter).collect();
        let speeds = heat.run(data.len(), budget);
        let cells = columns().map(|(kernel, direction)| {
            let [tree, lengths] = entries[kernel].map(|pair| speeds.of(pair[direction]));
            format!("{:.2}×", tree / lengths)
        });
        table.row([sample.name.clone()].into_iter().chain(cells));
    }
    Ok(table)
}
