//! Arrays of numbers, beside pco at its default level, bit-packing and zstd.

use std::hint::black_box;
use std::time::Duration;

use anyhow::{Result, bail};
use bitpacking::{BitPacker, BitPacker8x};
use bytemuck::{Pod, cast_slice, cast_slice_mut};
use pco::ChunkConfig;
use pco::standalone::{simple_compress, simple_decompress_into};
use rlpc_bench::{Race, Table, geometric_mean};
use rlpc_compress::numbers::{self, Number};

use crate::peers::{ZstdDecoder, zstd_compress};

/// One coder's figures on one array. Speeds are in millions of values a second.
#[derive(Clone, Copy)]
struct Figures {
    bits: f64,
    write: f64,
    read: f64,
}

/// The figures of rlpc, pco, zstd and, for integers of 32 bits, bit-packing. Then how many times as
/// long rlpc takes to write and to read ten copies of the array.
struct Column(Vec<Figures>, [f64; 2]);

/// A table of each of `files`, and a summary of each coder against pco.
pub(crate) fn tables(
    files: &[(String, Vec<u8>)],
    budget: Duration,
) -> Result<[(&'static str, Table); 2]> {
    let headings = [
        "column",
        "bits",
        "pco",
        "zstd -1",
        "bit-packing",
        "write",
        "pco write",
        "read",
        "pco read",
    ];
    let (mut each, mut columns) = (Table::new(headings), Vec::new());
    for (name, bytes) in files {
        let column = match name.rsplit('.').next() {
            Some("i16") => measure::<i16>(bytes, false, budget),
            Some("i32") => measure::<i32>(bytes, true, budget),
            Some("i64") => measure::<i64>(bytes, false, budget),
            Some("f32") => measure::<f32>(bytes, false, budget),
            Some("f64") => measure::<f64>(bytes, false, budget),
            _ => bail!("{name} does not end in .i16, .i32, .i64, .f32 or .f64"),
        };
        let bits =
            |coder: usize| column.0.get(coder).map_or(String::new(), |f| format!("{:.3}", f.bits));
        let [ours, pco] = [column.0[0], column.0[1]];
        let speeds =
            [ours.write, pco.write, ours.read, pco.read].map(|speed| format!("{speed:.0}"));
        each.row([format!("`{name}`")].into_iter().chain((0..4).map(bits)).chain(speeds));
        columns.push(column);
    }

    let mut summary =
        Table::new(["as multiples of pco's", "size", "speed of writing", "speed of reading"]);
    for (coder, name) in [(0, "rlpc"), (2, "zstd -1"), (3, "bit-packing, on the `i32` columns")] {
        let mean = |figure: fn(&Figures) -> f64| {
            let ratio = |column: &Column| Some(figure(column.0.get(coder)?) / figure(&column.0[1]));
            format!("{:.3}", geometric_mean(&Vec::from_iter(columns.iter().filter_map(ratio))))
        };
        summary.row([name.into(), mean(|f| f.bits), mean(|f| f.write), mean(|f| f.read)]);
    }
    let [write, read] =
        [0, 1].map(|job| geometric_mean(&Vec::from_iter(columns.iter().map(|c| c.1[job]))));
    println!(
        "Ten times the values take {write:.1} times as long to write, and {read:.1} to read.\n"
    );
    Ok([("columns", each), ("summary", summary)])
}

fn measure<T: Number + pco::data_types::Number + Pod>(
    bytes: &[u8],
    is_i32: bool,
    budget: Duration,
) -> Column {
    let values: Vec<T> =
        bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect();
    let (values, tenfold) = (&values[..], &values.repeat(10)[..]);
    let mut race = Race::default();
    let ours = |packed: &[u8], out: &mut [T]| _ = numbers::decompress_into(packed, out).unwrap();
    let mut zstd = ZstdDecoder::new();
    enter(&mut race, tenfold, numbers::compress, ours);
    let mut sizes = vec![
        enter(&mut race, values, numbers::compress, ours),
        enter(
            &mut race,
            values,
            |values| simple_compress(values, &ChunkConfig::default()).unwrap(),
            |packed, out| _ = simple_decompress_into(packed, out).unwrap(),
        ),
        enter(
            &mut race,
            values,
            |values| {
                let mut out = vec![0; 2 * size_of_val(values)];
                let size = zstd_compress(cast_slice(values), &mut out);
                out.truncate(size);
                out
            },
            move |packed, out| _ = zstd.decompress(packed, cast_slice_mut(out)),
        ),
    ];
    if is_i32 {
        sizes.push(enter(&mut race, cast_slice(values), pack_bits, unpack_bits));
    }
    let (seconds, count) = (race.run(budget), values.len() as f64);
    let figures = sizes.iter().zip(seconds[2..].chunks(2)).map(|(&size, seconds)| Figures {
        bits: 8.0 * size as f64 / count,
        write: count / seconds[0] / 1e6,
        read: count / seconds[1] / 1e6,
    });
    Column(figures.collect(), [seconds[0] / seconds[2], seconds[1] / seconds[3]])
}

/// Checks that a coder gives `values` back, enters its writer and its reader, and returns its size.
fn enter<'a, T: Pod>(
    race: &mut Race<'a>,
    values: &'a [T],
    write: impl Fn(&[T]) -> Vec<u8> + 'a,
    mut read: impl FnMut(&[u8], &mut [T]) + 'a,
) -> usize {
    let (packed, mut out) = (write(values), vec![T::zeroed(); values.len()]);
    read(&packed, &mut out);
    assert!(cast_slice::<T, u8>(&out) == cast_slice::<T, u8>(values));
    let size = packed.len();
    race.add(move || _ = black_box(write(black_box(values))));
    race.add(move || read(black_box(&packed), black_box(&mut out)));
    size
}

const BLOCK: usize = BitPacker8x::BLOCK_LEN;

/// Stores each block as its least value, a width, and the distances from that value in that width.
fn pack_bits(values: &[i32]) -> Vec<u8> {
    let (packer, mut out) = (BitPacker8x::new(), Vec::with_capacity(size_of_val(values)));
    for block in values.chunks(BLOCK) {
        let (least, mut distances) = (block.iter().copied().fold(i32::MAX, i32::min), [0; BLOCK]);
        distances
            .iter_mut()
            .zip(block)
            .for_each(|(distance, value)| *distance = value.abs_diff(least));
        let (width, mut packed) = (packer.num_bits(&distances), [0; 4 * BLOCK]);
        let size = packer.compress(&distances, &mut packed, width);
        out.extend(least.to_le_bytes().into_iter().chain([width]));
        out.extend_from_slice(&packed[..size]);
    }
    out
}

fn unpack_bits(mut packed: &[u8], out: &mut [i32]) {
    let (packer, mut distances) = (BitPacker8x::new(), [0; BLOCK]);
    for block in out.chunks_mut(BLOCK) {
        let (least, width) = (bytemuck::pod_read_unaligned::<i32>(&packed[..4]), packed[4]);
        packed = &packed[5 + packer.decompress(&packed[5..], &mut distances, width)..];
        block
            .iter_mut()
            .zip(&distances)
            .for_each(|(value, &distance)| *value = least.wrapping_add_unsigned(distance));
    }
}
