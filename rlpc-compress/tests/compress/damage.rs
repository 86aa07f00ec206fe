//! Input that is damaged, cut short, or of another format.

use std::io::Write;

use fastrand::Rng;
use rlpc_compress::CompressErrorKind::{
    Damaged, OtherFormat, TrailingBytes, Truncated, UnknownVersion, WrongChecksum,
};
use rlpc_compress::io::Encoder;
use rlpc_compress::parallel::{self, RunError};
use rlpc_compress::{
    ByteKernel, CompressError, CompressOptions, compress, decompress, decompress_into_with,
};

use crate::{CHUNK, ELEMENTS, decode, encode, mixed_bytes, record_starts, text};

/// The bytes in each chunk of [`small_file`].
const PIECE: usize = 150;

/// Some bytes, and a file that has them in chunks of each method.
fn small_file() -> (Vec<u8>, Vec<u8>) {
    let pieces = [text(PIECE), text(PIECE), vec![9; PIECE], (0..PIECE as u8).collect()];
    let mut encoder = Encoder::new(Vec::new());
    for piece in &pieces {
        encoder.write_all(piece).and_then(|()| encoder.flush()).unwrap();
    }
    let file = encoder.finish().unwrap();
    let methods: Vec<u8> = record_starts(&file)[..4].iter().map(|start| file[start + 7]).collect();
    assert_eq!(methods, [2, 3, 1, 0]);
    (pieces.concat(), file)
}

/// Asserts that `damaged` fails at the chunk that holds `offset`, and gives only the chunks before.
#[track_caller]
fn assert_fails_at(
    offset: usize,
    damaged: &[u8],
    (bytes, file): &(Vec<u8>, Vec<u8>),
) -> CompressError {
    let starts = record_starts(file);
    let chunk = starts.iter().rposition(|&start| start <= offset);
    let (chunk, start) = chunk.map_or((0, 0), |chunk| (chunk, starts[chunk]));
    let (out, error) = decode(damaged);
    let error = error.unwrap_or_else(|| panic!("no error for byte {offset}"));
    assert_eq!((error.chunk(), error.offset()), (Some(chunk as u64), Some(start as u64)));
    assert!(out == bytes[..bytes.len().min(chunk * PIECE)], "at byte {offset}");
    error
}

#[test]
fn every_flipped_bit_is_found_in_its_chunk() {
    let sound = small_file();
    for bit in 0..8 * sound.1.len() {
        let mut file = sound.1.clone();
        file[bit / 8] ^= 1 << (bit % 8);
        assert_fails_at(bit / 8, &file, &sound);
    }
}

#[test]
fn every_truncation_is_found() {
    let sound = small_file();
    for len in 0..sound.1.len() {
        assert_eq!(assert_fails_at(len, &sound.1[..len], &sound).kind(), Truncated);
    }
    for element in ELEMENTS {
        let packed = CompressOptions::new().element(element).compress(&text(1003));
        for len in 0..packed.len() {
            assert_eq!(decompress(&packed[..len], 2000).unwrap_err().kind(), Truncated, "{len}");
        }
    }
    let error = decompress(&compress(&[0; CHUNK + 1])[..6], usize::MAX).unwrap_err();
    assert_eq!(error.to_string(), "the input is truncated (chunk 1, at byte offset 6)");
}

#[test]
fn lost_repeated_and_swapped_chunks_are_found() {
    let sound = small_file();
    let (file, starts) = (&sound.1, record_starts(&sound.1));
    let record = |number: usize| &file[starts[number]..starts[number + 1]];
    let orders: [(&[usize], usize); 4] =
        [(&[1, 2, 3, 4], 0), (&[0, 1, 2, 4], 3), (&[0, 1, 1, 2, 3, 4], 2), (&[0, 1, 3, 2, 4], 2)];
    for (order, first_wrong) in orders {
        let mut changed = file[..starts[0]].to_vec();
        order.iter().for_each(|&number| changed.extend(record(number)));
        assert_eq!(assert_fails_at(starts[first_wrong], &changed, &sound).kind(), WrongChecksum);
    }
}

#[test]
fn threads_stop_at_the_first_damaged_chunk() {
    let bytes = text(20 * CHUNK);
    let mut file = encode(&CompressOptions::new(), &bytes);
    let starts = record_starts(&file);
    for chunk in [18, 10, 8, 0] {
        file[starts[chunk] + 100] ^= 4;
        let mut out = Vec::new();
        let Err(RunError::Input(error)) = parallel::decompress(&file[..], &mut out, 3) else {
            panic!("chunk {chunk} passed");
        };
        assert_eq!(error.downcast::<CompressError>().unwrap().chunk(), Some(chunk as u64));
        assert!(out == bytes[..chunk * CHUNK]);
    }
}

#[test]
fn other_formats_and_versions_are_refused_by_name() {
    let (bytes, file) = small_file();
    let messages = |input: &[u8]| {
        [decode(input).1, decompress(input, 1000).err()].map(|error| error.map(|e| e.to_string()))
    };
    for (start, name) in [(&b"\x1F\x8B\x08\0\0\0"[..], "gzip"), (b"\x28\xB5\x2F\xFD\0", "zstd")] {
        assert!(messages(start).iter().all(|message| message.as_ref().unwrap().contains(name)));
    }
    assert!(matches!(messages(&file), [None, Some(message)] if message.contains("an rlpc file")));
    assert!(
        matches!(messages(&compress(&bytes)), [Some(message), None] if message.contains("`rlpc::decompress`"))
    );
    assert!(matches!(decode(b"plain text").1.unwrap().kind(), OtherFormat { name: None, .. }));

    let later = [&file[..5], &[3], &file[6..]].concat();
    assert!(matches!(decode(&later).1.unwrap().kind(), UnknownVersion { version: 3, .. }));
    assert!(matches!(
        decompress(&[0xC8, 0], 0).unwrap_err().kind(),
        UnknownVersion { version: 3, .. }
    ));

    let (out, error) = decode(&[&file[..], b"junk"].concat());
    assert!(out == bytes && error.unwrap().kind() == TrailingBytes);
    assert_eq!(decompress(&[0xA8, 0, 0], 0).unwrap_err().kind(), TrailingBytes);
}

#[test]
fn a_file_that_was_converted_as_text_is_refused_by_name() {
    let file = small_file().1;
    let lossy = String::from_utf8_lossy(&file).into_owned();
    let latin_1 = String::from_iter(file.iter().copied().map(char::from));
    let utf_16 = format!("\u{FEFF}{latin_1}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (input, cause) in
        [(lossy.into_bytes(), "as text"), (latin_1.into_bytes(), "as text"), (utf_16, "PowerShell")]
    {
        let message = decode(&input).1.unwrap().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

/// A right checksum does not make a chunk well formed, since anyone can compute one.
#[test]
fn malformed_chunks_are_refused() {
    let chunks: [&[u8]; 8] = [
        &[0xAD, 0],                                  // an unknown element
        &[0xA8, 0x81, 0x80, 0x08, 1, 0],             // more than 128 KiB
        &[0xA8, 1, 4, 0],                            // an unknown method
        &[0xA8, 1, 3, 1, 0, 0],                      // no code to reuse
        &[0xA8, 1, 2, 1, 0, 2, 0x81, 1, 0, 0],       // three codewords of one bit
        &[0xA8, 1, 2, 1, 0xFF, 1, 1, 0x81, 1, 0, 0], // a symbol above 255
        &[0xA8, 1, 2, 1, 0, 0, 0x80, 1, 0, 0],       // no codeword at all
        &[0xA8, 1, 2, 1, 0, 0, 0x81, 1, 0, 1],       // an unused pattern
    ];
    for chunk in chunks {
        assert_eq!(decompress(chunk, usize::MAX).unwrap_err().kind(), Damaged, "{chunk:02X?}");
        let mut file = [b"\x89RLPC\x01", &(chunk.len() as u32).to_le_bytes()[..], chunk].concat();
        file.extend(crc32fast::hash(&file).to_le_bytes());
        let (out, error) = decode(&file);
        assert!(out.is_empty() && error.unwrap().kind() == Damaged, "{chunk:02X?}");
    }
}

#[test]
fn every_kernel_does_the_same_with_damaged_chunks() {
    let rng = &mut Rng::with_seed(1);
    let mut refused = 0;
    for case in 0..1500 {
        let len = rng.usize(1..1500);
        let options = CompressOptions::new().element(ELEMENTS[case % ELEMENTS.len()]);
        let mut packed = options.compress(&mixed_bytes(rng, len));
        let place = rng.usize(..packed.len()) >> rng.u32(..6);
        packed[place] ^= 1 << rng.u8(..8);
        let expected = decompress(&packed, 3000).ok();
        for kernel in ByteKernel::available() {
            let mut out = [0; 3000];
            let count = decompress_into_with(kernel, &packed, &mut out).ok();
            assert!(count.map(|count| &out[..count]) == expected.as_deref(), "case {case}");
        }
        refused += usize::from(expected.is_none());
    }
    assert!(refused > 300, "{refused}");
}
