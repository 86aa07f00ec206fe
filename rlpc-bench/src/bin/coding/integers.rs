//! What it costs that symbols are `u16` or `u32`, and that they lie far apart.

use std::time::Duration;

use anyhow::Result;
use rlpc::{Code, Codebook, CodebookSymbol};
use rlpc_bench::Table;
use rlpc_runtime::internals::Kernel;

use crate::frames::{columns, headings};
use crate::heat::{Contender, Heat, beside};
use crate::sample::{best_code, count};

/// The symbols in a message. As `u32` they still fit the second-level cache.
const COUNT: usize = 1 << 16;

/// A message over the alphabet `0..size` with Zipf's weights, and the lengths of its best code.
struct ZipfMessage {
    indices: Vec<u32>,
    lengths: Vec<u8>,
}

/// That message and its code, with other symbols in place of the indices.
struct Renamed<S> {
    book: Codebook<S>,
    symbols: Vec<S>,
}

impl ZipfMessage {
    fn new(size: u32) -> Result<Self> {
        let rng = &mut fastrand::Rng::with_seed(1);
        // A logarithm that is spread evenly gives weights close to Zipf's.
        let draw = |_| f64::from(size + 1).powf(rng.f64()) as u32 - 1;
        let indices: Vec<u32> = (0..COUNT).map(draw).collect();
        let book = best_code(&count((0..size).map(|index| (index, 0)).collect(), &indices), 3)?;
        Ok(Self { indices, lengths: book.lengths().to_vec() })
    }

    fn renamed<S: CodebookSymbol>(&self, name: impl Fn(u32) -> S) -> Result<Renamed<S>> {
        let book = Codebook::from_pairs((0..).map(&name).zip(self.lengths.iter().copied()))?;
        Ok(Renamed { book, symbols: self.indices.iter().copied().map(name).collect() })
    }
}

impl<S: CodebookSymbol> Renamed<S> {
    fn enter<'a>(&'a self, heat: &mut Heat<'a>) -> Vec<[Contender; 2]> {
        Kernel::available().map(|kernel| heat.frames(kernel, &self.book, &self.symbols)).collect()
    }
}

/// One code of 200 symbols, over each type.
pub(crate) fn types(budget: Duration) -> Result<Table> {
    let message = ZipfMessage::new(200)?;
    let bytes = message.renamed(|index| index as u8)?;
    let near16 = message.renamed(|index| index as u16)?;
    let near32 = message.renamed(|index| index)?;
    let far16 = message.renamed(|index| 300 * index as u16)?;
    let far32 = message.renamed(|index| 300 * index)?;
    let mut heat = Heat::default();
    let rows = vec![
        ("`u8`".to_owned(), bytes.enter(&mut heat)),
        ("`u16`".to_owned(), near16.enter(&mut heat)),
        ("`u32`".to_owned(), near32.enter(&mut heat)),
        ("`u16`, 300 apart".to_owned(), far16.enter(&mut heat)),
        ("`u32`, 300 apart".to_owned(), far32.enter(&mut heat)),
    ];
    Ok(beside_first_row("200 symbols", heat, rows, budget))
}

/// One code of 1,000 `u32` symbols, at several distances from each other.
pub(crate) fn spacings(budget: Duration) -> Result<Table> {
    let message = ZipfMessage::new(1000)?;
    let mut cases = Vec::new();
    for gap in [1, 15, 17, 4096] {
        cases.push((format!("{gap} apart"), message.renamed(|index| gap * index)?));
    }
    // The index in the low bits keeps the symbols distinct.
    let random = |index: u32| fastrand::Rng::with_seed(index.into()).u32(..) << 10 | index;
    cases.push(("at random".to_owned(), message.renamed(random)?));
    let mut heat = Heat::default();
    let rows = cases.iter().map(|(name, case)| (name.clone(), case.enter(&mut heat))).collect();
    Ok(beside_first_row("1,000 symbols", heat, rows, budget))
}

fn beside_first_row(
    heading: &str,
    heat: Heat<'_>,
    rows: Vec<(String, Vec<[Contender; 2]>)>,
    budget: Duration,
) -> Table {
    let speeds = heat.run(COUNT, 2 * budget);
    let mut table = Table::new(headings(&[heading]));
    for (name, entries) in &rows {
        let cells = columns().map(|(kernel, way)| {
            beside(speeds.of(entries[kernel][way]), speeds.of(rows[0].1[kernel][way]))
        });
        table.row([name.clone()].into_iter().chain(cells));
    }
    table
}
