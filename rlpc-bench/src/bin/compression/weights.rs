//! Compresses BF16 weights, beside zstd on the same byte planes.

use std::io::{Read, Write};
use std::time::Duration;

use rlpc_bench::{Race, Table};
use rlpc_compress::io::{Decoder, Encoder};
use rlpc_compress::{ByteKernel, CompressOptions, Element, decompress_into_with};

use crate::peers::{ZstdDecoder, zstd_compress};

/// Enters one coder in a race, first writing and then reading. Returns the compressed size.
fn enter<'a>(
    race: &mut Race<'a>,
    bytes: &'a [u8],
    mut compress: impl FnMut(&mut [u8]) -> usize + 'a,
    mut decompress: impl FnMut(&[u8], &mut [u8]) + 'a,
) -> usize {
    let (mut packed, mut out) = (vec![0; 2 * bytes.len()], vec![0; bytes.len()]);
    let size = compress(&mut packed);
    let stored = packed[..size].to_vec();
    decompress(&stored, &mut out);
    assert!(out == bytes, "a coder gave other bytes back");
    race.add(move || _ = compress(&mut packed));
    race.add(move || decompress(&stored, &mut out));
    size
}

/// zstd is handed the planes ready made, and does not pay to split or join them. We do.
pub(crate) fn table(weights: &[u8], kernels: &[ByteKernel], budget: Duration) -> Table {
    let rotated = || weights.as_chunks().0.iter().map(|&w| u16::from_le_bytes(w).rotate_left(1));
    let planes: Vec<u8> =
        rotated().map(|w| w as u8).chain(rotated().map(|w| (w >> 8) as u8)).collect();
    let options = CompressOptions::new().element(Element::Bf16);
    let (mut race, mut rows) = (Race::default(), Vec::new());

    let compress = |out: &mut [u8]| {
        let halves = planes.chunks(planes.len() / 2);
        halves.fold(0, |size, plane| size + zstd_compress(plane, &mut out[size..]))
    };
    let mut zstd = ZstdDecoder::new();
    let size =
        enter(&mut race, &planes, compress, move |packed, out| _ = zstd.decompress(packed, out));
    rows.push(("zstd -1 on the planes".to_owned(), size));

    for &kernel in kernels {
        let options = options.clone().kernel(kernel);
        let compress = move |out: &mut [u8]| options.compress_into(weights, out).expect("it fits");
        let size = enter(&mut race, weights, compress, move |packed, out| {
            decompress_into_with(kernel, packed, out).expect("the chunks are sound");
        });
        rows.push((format!("bare chunks, {}", kernel.name()), size));
    }

    let compress = |out: &mut [u8]| {
        let capacity = out.len();
        let mut encoder = Encoder::with_options(out, &options);
        encoder.write_all(weights).expect("it fits");
        capacity - encoder.finish().expect("it fits").len()
    };
    let size = enter(&mut race, weights, compress, |packed, out| {
        Decoder::new(packed).read_exact(out).expect("the file is sound");
    });
    rows.push((format!("a file with checksums, {}", ByteKernel::best().name()), size));

    let times = race.run(budget);
    let mut table = Table::new(["", "size", "write", "read"]);
    for ((name, size), own) in rows.into_iter().zip(times.chunks(2)) {
        let len = weights.len() as f64;
        let speed =
            |job: usize| format!("{:.0} ({:.2})", len / own[job] / 1e6, times[job] / own[job]);
        table.row([name, format!("{:.1}%", 100.0 * size as f64 / len), speed(0), speed(1)]);
    }
    table
}
