//! Cuts files into blocks, and compresses each block by itself, beside huff0.

use std::time::Duration;

use rlpc_bench::{Race, Table, geometric_mean};
use rlpc_compress::{ByteKernel, CompressOptions, decompress_into_with};

use crate::peers::Huff0WithTables;

const BLOCK_SIZES: [usize; 3] = [4 << 10, 16 << 10, 128 << 10];

/// A file's name and contents.
pub(crate) type NamedFile = (String, Vec<u8>);

/// Enters one coder in a race, first writing and then reading. Returns the compressed size.
fn enter<'a>(
    race: &mut Race<'a>,
    bytes: &'a [u8],
    block_size: usize,
    mut compress: impl FnMut(&[u8], &mut [u8]) -> usize + 'a,
    mut decompress: impl FnMut(&[u8], &mut [u8]) + 'a,
) -> usize {
    // The spare room lets huff0 use its fast loop, which has no bounds checks.
    let mut packed = vec![0; bytes.len() + 2 * block_size + bytes.len() / 100];
    let mut write_all = move |packed: &mut [u8], ends: &mut Vec<usize>| {
        ends.clear();
        for block in bytes.chunks(block_size) {
            let start = ends.last().copied().unwrap_or(0);
            ends.push(start + compress(block, &mut packed[start..]));
        }
    };
    let mut ends = Vec::new();
    write_all(&mut packed, &mut ends);
    let size = ends[ends.len() - 1];

    let (stored, stored_ends) = (packed.clone(), ends.clone());
    let mut read_all = move |out: &mut [u8]| {
        let mut start = 0;
        for (block, &end) in out.chunks_mut(block_size).zip(&stored_ends) {
            decompress(&stored[start..end], block);
            start = end;
        }
    };
    let mut out = vec![0; bytes.len()];
    read_all(&mut out);
    assert!(out == bytes, "a coder gave other bytes back");

    race.add(move || write_all(&mut packed, &mut ends));
    race.add(move || read_all(&mut out));
    size
}

/// huff0's speeds in MB/s and its size in percent, and then ours as multiples of those: the size,
/// and each kernel's speeds.
fn measure(
    bytes: &[u8],
    block_size: usize,
    options: &CompressOptions,
    kernels: &[ByteKernel],
    budget: Duration,
) -> Vec<f64> {
    let mut race = Race::default();
    let (mut writer, mut reader) = (Huff0WithTables::new(), Huff0WithTables::new());
    let compress = move |block: &[u8], out: &mut [u8]| writer.compress(block, out);
    let decompress = move |packed: &[u8], out: &mut [u8]| reader.decompress(packed, out);
    let their_size = enter(&mut race, bytes, block_size, compress, decompress) as f64;
    let mut our_size = 0;
    for &kernel in kernels {
        let options = options.clone().kernel(kernel);
        let compress = move |block: &[u8], out: &mut [u8]| {
            options.compress_into(block, out).expect("the buffer is large enough")
        };
        let decompress = move |packed: &[u8], out: &mut [u8]| {
            decompress_into_with(kernel, packed, out).expect("the block is sound");
        };
        our_size = enter(&mut race, bytes, block_size, compress, decompress);
    }
    let times = race.run(budget);
    let len = bytes.len() as f64;
    let theirs = [len / times[0] / 1e6, len / times[1] / 1e6, 100.0 * their_size / len];
    let ours = times.iter().enumerate().skip(2).map(|(index, time)| times[index % 2] / time);
    theirs.into_iter().chain([our_size as f64 / their_size]).chain(ours).collect()
}

/// A row for each block size with the geometric means, after a row for each file if `each_file`.
pub(crate) fn table(
    files: &[NamedFile],
    options: &CompressOptions,
    kernels: &[ByteKernel],
    each_file: bool,
    budget: Duration,
) -> Table {
    let fixed = ["block", "huff0 write", "huff0 read", "huff0 size", "size"].map(String::from);
    let speeds =
        |kernel: &ByteKernel| ["write", "read"].map(|job| format!("{} {job}", kernel.name()));
    let mut table = Table::new(fixed.into_iter().chain(kernels.iter().flat_map(speeds)));
    let mut add_row = |name: String, figures: &[f64]| {
        let cells = figures.iter().enumerate().map(|(column, figure)| match column {
            0 | 1 => format!("{figure:.0}"),
            2 => format!("{figure:.1}%"),
            3 => format!("{:+.1}%", 100.0 * (figure - 1.0)),
            _ => format!("{figure:.2}"),
        });
        table.row([name].into_iter().chain(cells));
    };
    for block_size in BLOCK_SIZES {
        let label = format!("{} KiB", block_size >> 10);
        let mut rows = Vec::new();
        for (name, bytes) in files {
            rows.push(measure(bytes, block_size, options, kernels, budget));
            if each_file {
                add_row(format!("{label}, {name}"), &rows[rows.len() - 1]);
            }
        }
        let mean = |column| geometric_mean(&rows.iter().map(|row| row[column]).collect::<Vec<_>>());
        add_row(label, &(0..rows[0].len()).map(mean).collect::<Vec<_>>());
    }
    table
}
