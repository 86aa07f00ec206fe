//! Compression, as its users see it.

mod bare;
mod damage;
mod devices;
mod files;
mod fit;
mod numbers;
mod runs;
mod seek;
mod sizes;
mod versions;

use std::io::{self, Read, Write};

use fastrand::Rng;
use rlpc_compress::io::{Decoder, Encoder};
use rlpc_compress::{CompressError, CompressOptions, Element, decompress};

const CHUNK: usize = 128 << 10;
const ELEMENTS: [Element; 7] = [
    Element::U8,
    Element::U16,
    Element::U32,
    Element::Bf16,
    Element::F32,
    Element::F16,
    Element::F64,
];

/// Bytes of one of several kinds: constant, uniform, skewed, with rare bytes that a sample
/// misses, or in runs.
fn bytes_of_one_kind(rng: &mut Rng, len: usize) -> Vec<u8> {
    let (kind, base, highest) = (rng.u8(..9), rng.u8(..), rng.u8(..));
    let byte = |index: usize| match kind {
        0 => base,
        1 => rng.u8(..),
        2 => base.wrapping_add(rng.u8(..=highest)),
        3 => base.wrapping_add(rng.u32(..).trailing_zeros() as u8),
        4 => rng.u8(..) >> rng.u8(..8),
        7 => {
            if rng.u8(..) == 0 {
                rng.u8(..)
            } else {
                base
            }
        }
        8 => (index / (20 + usize::from(highest))) as u8,
        5 if rng.usize(..3000) == 0 => rng.u8(..),
        _ => b"eeeettaaoin  s"[rng.usize(..14)],
    };
    (0..len).map(byte).collect()
}

/// Bytes that change their kind a few times.
fn mixed_bytes(rng: &mut Rng, len: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while bytes.len() < len {
        let part = rng.usize(1..=2 * len).min(len - bytes.len());
        bytes.extend(bytes_of_one_kind(rng, part));
    }
    bytes
}

/// Bytes with fixed, skewed frequencies.
fn text(len: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(7);
    (0..len).map(|_| b'a' + (rng.u8(..26) >> rng.u8(..4))).collect()
}

/// The size of `bytes` with these options, once they are known to come back.
fn size(options: &CompressOptions, bytes: &[u8]) -> usize {
    let packed = options.compress(bytes);
    assert!(decompress(&packed, bytes.len()).unwrap() == bytes);
    packed.len()
}

fn encode(options: &CompressOptions, bytes: &[u8]) -> Vec<u8> {
    let mut encoder = Encoder::with_options(Vec::new(), options);
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// What a decoder hands out, and the fault at which it stops.
fn decode(file: &[u8]) -> (Vec<u8>, Option<CompressError>) {
    let (mut decoder, mut bytes) = (Decoder::new(file), Vec::new());
    let fault = |result: io::Result<usize>| result.err().map(|error| error.downcast().unwrap());
    let error = fault(decoder.read_to_end(&mut bytes));
    assert_eq!(fault(decoder.read_to_end(&mut Vec::new())), error, "a fault must not go away");
    (bytes, error)
}

/// Where each record of one file starts, and then where the file ends.
fn record_starts(file: &[u8]) -> Vec<usize> {
    let next = |&start: &usize| {
        Some(start + 8 + u32::from_le_bytes(*file[start..].first_chunk()?) as usize)
    };
    std::iter::successors(Some(6), next).collect()
}
