//! Random access, and frames that are far larger than any cache.

use std::hint::black_box;
use std::time::Duration;

use anyhow::Result;
use rlpc::Code;
use rlpc_bench::Table;

use crate::frames::{headings, race};
use crate::heat::Heat;
use crate::rival::Streams;
use crate::sample::SampleFile;

const MEGABYTE: usize = 1_000_000;
const BLOCK: usize = 8192;
/// The calls that are timed together: too many for the CPU to learn their branches.
const CALLS: usize = 1 << 16;

/// Unpacks and packs the sample, repeated to 100 MB.
pub(crate) fn large(sample: &SampleFile, budget: Duration) -> Result<Table> {
    let (book, large) = (sample.code(3)?, sample.resized(100 * MEGABYTE));
    let mut table = Table::new(headings(&["file"]));
    let speeds = race(&book, &large.bytes, &large.rival(Streams::Four)?, 4 * budget);
    table.row([format!("{}, repeated", sample.name)].into_iter().chain(speeds));
    Ok(table)
}

/// Times calls at random places, in nanoseconds.
pub(crate) fn random(samples: &[SampleFile], budget: Duration) -> Result<Table> {
    let mut table = Table::new([
        "file",
        "one block",
        "`get`, 1 MB",
        "`get`, last 1 MB of 100",
        "`get`, all 100 MB",
        "`open`, 100 MB",
    ]);
    for sample in samples {
        let (book, data) = (sample.code(3)?, &sample.resized(100 * MEGABYTE).bytes[..]);
        let (small_bytes, large_bytes) = (book.pack(&data[..MEGABYTE])?, book.pack(data)?);
        let (small, large) = (book.open(&small_bytes)?, book.open(&large_bytes)?);
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut heat = Heat::default();

        let starts: Vec<usize> =
            (0..CALLS).map(|_| BLOCK * rng.usize(..MEGABYTE / BLOCK)).collect();
        let last = &data[starts[CALLS - 1]..][..BLOCK];
        let mut entries = vec![heat.decoder(last, move |out| {
            starts.iter().for_each(|&start| small.unpack_range_into(start, out).unwrap());
        })];
        for (frame, span) in [(small, MEGABYTE), (large, MEGABYTE), (large, data.len())] {
            let indices: Vec<usize> =
                (0..CALLS).map(|_| frame.len() - 1 - rng.usize(..span)).collect();
            let expected: Vec<u8> = indices.iter().map(|&index| data[index]).collect();
            let get = move |out: &mut Vec<u8>| {
                out.iter_mut().zip(&indices).for_each(|(out, &at)| *out = frame.get(at).unwrap());
            };
            entries.push(heat.enter(vec![0; CALLS], get, move |out| *out == expected));
        }
        let open = |len: &mut usize| {
            (0..CALLS)
                .for_each(|_| *len = black_box(book.open(black_box(&large_bytes))).unwrap().len());
        };
        entries.push(heat.enter(0, open, |&len| len == data.len()));

        let speeds = heat.run(CALLS, budget);
        let times = entries.into_iter().map(|entry| format!("{:.0}", 1e9 / speeds.of(entry)));
        table.row([sample.name.clone()].into_iter().chain(times));
    }
    Ok(table)
}
