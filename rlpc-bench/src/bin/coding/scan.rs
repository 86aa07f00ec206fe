//! Ways to count the spaces in a frame of prose, on the fastest kernel.

use std::hint::black_box;
use std::time::Duration;

use anyhow::Result;
use rlpc::{Code, Frame};
use rlpc_bench::Table;

use crate::heat::{Heat, beside};
use crate::sample::SampleFile;

/// Counts a byte in a frame. It may use the buffer, which has room for all the symbols.
type Scan = fn(Frame<'_, u8>, u8, &mut [u8]) -> usize;

const SCANS: [(&str, Scan); 5] = [
    ("`unpack_range_into` of it all, and a count", |frame, wanted, buffer| {
        frame.unpack_range_into(0, buffer).unwrap();
        count(buffer, wanted)
    }),
    ("`blocks()`, and a count of each", |frame, wanted, _| {
        let (mut blocks, mut total) = (frame.blocks(), 0);
        while let Some(block) = blocks.next_block().unwrap() {
            total += count(block, wanted);
        }
        total
    }),
    ("`iter().filter(..).count()`", |frame, wanted, _| {
        frame.iter().filter(|symbol| *symbol.as_ref().unwrap() == wanted).count()
    }),
    ("a `for` loop over `iter()`", |frame, wanted, _| {
        let mut total = 0;
        for symbol in frame.iter() {
            total += usize::from(symbol.unwrap() == wanted);
        }
        total
    }),
    ("`unpack_range_into` of 1,024 at a time", |frame, wanted, buffer| {
        let count_from = |start: usize| {
            let batch = &mut buffer[..(frame.len() - start).min(1024)];
            frame.unpack_range_into(start, batch).unwrap();
            count(batch, wanted)
        };
        (0..frame.len()).step_by(1024).map(count_from).sum()
    }),
];

fn count(symbols: &[u8], wanted: u8) -> usize {
    symbols.iter().filter(|&&symbol| symbol == wanted).count()
}

pub(crate) fn measure(sample: &SampleFile, budget: Duration) -> Result<Table> {
    let (book, data) = (sample.code(3)?, &sample.bytes[..]);
    let (bytes, expected) = (book.pack(data)?, count(data, b' '));
    let frame = book.open(&bytes)?;
    let mut heat = Heat::default();
    let entries = SCANS.map(|(_, scan)| {
        let mut buffer = vec![0; data.len()];
        let job = move |total: &mut usize| *total = scan(frame, black_box(b' '), &mut buffer);
        heat.enter(0, job, move |&total| total == expected)
    });
    let speeds = heat.run(data.len(), budget);
    let mut table = Table::new(["way", "speed"]);
    for ((name, _), entry) in SCANS.iter().zip(entries) {
        table.row([(*name).to_owned(), beside(speeds.of(entry), speeds.of(entries[0]))]);
    }
    Ok(table)
}
