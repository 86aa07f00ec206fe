//! DEFLATE both ways, with `flate2` at the other end. It shows `lsb_first`, codes that arrive with
//! the data, and a reserved-length code that any inflater reads.
//!
//! `cargo run --example deflate -- FILE`

mod codes;
mod inflate;
mod literals;

use std::io::{self, Read};
use std::{env, fs};

use flate2::Compression;
use flate2::read::{DeflateDecoder, DeflateEncoder};
use inflate::inflate;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const TEXT: &[u8] = include_bytes!("inflate.rs");

fn read_all(mut reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).map(|_| bytes)
}

fn main() -> Result<()> {
    let data = env::args_os().nth(1).map_or(Ok(TEXT.to_vec()), fs::read)?;
    let theirs = read_all(DeflateEncoder::new(&data[..], Compression::default()))?;
    assert!(inflate(&theirs)? == data);
    println!("flate2 wrote {} bytes in {}, and we read them", data.len(), theirs.len());
    for max_distinct in [1, 2, 3, 15] {
        let ours = literals::deflate(&data, max_distinct)?;
        assert!(read_all(DeflateDecoder::new(&ours[..]))? == data);
        println!("with max_distinct = {max_distinct} we wrote {}, and it read them", ours.len());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rlpc::{BitRead, BitReader, Code, Codebook};

    use super::codes::{DYNAMIC, FIXED, STORED};
    use super::*;

    /// Data with no bytes, few, long runs, no order at all, and matches from far back.
    fn samples() -> Vec<Vec<u8>> {
        let mut noise = vec![0; 30_000];
        fastrand::Rng::with_seed(1).fill(&mut noise);
        let runs = (0..300).flat_map(|run| vec![run as u8; run]).collect();
        vec![
            vec![],
            b"to be or not to be".to_vec(),
            TEXT.to_vec(),
            runs,
            [&noise, &noise[..600]].concat(),
        ]
    }

    fn their_stream(data: &[u8], level: u32) -> Vec<u8> {
        read_all(DeflateEncoder::new(data, Compression::new(level))).unwrap()
    }

    #[test]
    fn we_read_every_kind_of_block_that_flate2_writes() {
        let mut kinds = BTreeSet::new();
        for data in samples() {
            for stream in [0, 1, 9].map(|level| their_stream(&data, level)) {
                assert!(inflate(&stream).unwrap() == data);
                kinds.insert(u64::from(stream[0] >> 1 & 3));
            }
        }
        assert_eq!(kinds, [STORED, FIXED, DYNAMIC].into());
    }

    #[test]
    fn flate2_reads_our_reserved_length_codes() {
        for mut data in samples() {
            data.truncate(2_000);
            for max_distinct in [1, 2, 3, 15] {
                let stream = literals::deflate(&data, max_distinct).unwrap();
                assert!(read_all(DeflateDecoder::new(&stream[..])).unwrap() == data);
                assert!(inflate(&stream).unwrap() == data);
            }
        }
    }

    #[test]
    fn our_distance_code_has_two_codewords_of_one_bit() {
        for mut data in samples() {
            data.truncate(2_000);
            let stream = literals::deflate(&data, 3).unwrap();
            let mut reader = BitReader::lsb_first(&stream[..]);
            let [_, literals, distances] = [3, 5, 5].map(|bits| reader.read_bits(bits).unwrap());
            // Past the code for lengths, and the four bits of each literal's length.
            reader.seek(reader.position() + 4 + 19 * 3 + (literals + 257) * 4).unwrap();
            let length_code = Codebook::<u8>::from_lengths([4; 16]).unwrap();
            let lengths = (0..=distances).map(|_| length_code.read(&mut reader).unwrap());
            assert_eq!(Vec::from_iter(lengths), [1, 1]);
        }
    }

    #[test]
    fn a_cut_stream_is_refused_and_a_changed_one_reads_as_in_flate2() {
        for (size, level) in [(20, 0), (20, 9), (200, 9)] {
            let (stream, mut both_read) = (their_stream(&TEXT[..size], level), 0);
            for index in 0..stream.len() {
                assert!(inflate(&stream[..index]).is_err());
                let mut changed = stream.clone();
                changed[index] ^= 1 << (index % 8);
                // Either may refuse alone: for one thing, we accept incomplete codes.
                if let (Ok(ours), Ok(theirs)) =
                    (inflate(&changed), read_all(DeflateDecoder::new(&changed[..])))
                {
                    assert_eq!(ours, theirs);
                    both_read += 1;
                }
            }
            assert!(both_read > 0);
        }
    }
}
