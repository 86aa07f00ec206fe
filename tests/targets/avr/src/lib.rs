//! Checks of the calls that work where `usize` has 16 bits. The expected bytes are written out, so
//! they are the same on every target.

#![no_std]

use core::hint::black_box;

use rlpc::{BitReader, BitWriter, Code, RangeCode, reserved_code};

reserved_code! { struct Dense: u32; symbols = 0..4, codeword_lengths = [1, 2, 3, 3] }
reserved_code! { struct Small: u32; symbols = 0..4, codeword_lengths = [1, 2, 3, 3], optimize = size }
reserved_code! { struct Spread: u32; symbols = [0, 1, 2, 300], codeword_lengths = [1, 2, 3, 3] }
reserved_code! { struct Far: i64; symbols = [0, 1, 2, -5_000_000_000], codeword_lengths = [1, 2, 3, 3] }
reserved_code! { struct Sizes: usize; symbols = [0, 1, 2, 3], codeword_lengths = [1, 2, 3, 3], optimize = size }
reserved_code! { struct Offsets: isize; symbols = -2..2, codeword_lengths = [1, 2, 3, 3], optimize = size }
reserved_code! { struct Letters: char; symbols = 'a'..='d', codeword_lengths = [1, 2, 3, 3], optimize = size }
reserved_code! { struct Words: &str; symbols = ["a", "bb", "ccc", "dddd"], codeword_lengths = [1, 2, 3, 3], optimize = size }
reserved_code! { struct Wide: u32; symbols = 0..300, codeword_lengths = [9; 300], optimize = size }
reserved_code! { struct Delta: i32; weights = { 0 => 4, 1..=100_000 => 2, _ => 1 }, optimize = size }
reserved_code! { struct Length: usize; weights = { 0..=9 => 2, _ => 1 }, optimize = size }

/// Whether `code`, whose lengths are 1, 2, 3 and 3, codes its symbols and refuses `stranger`.
fn has_four_symbols<S: Copy + PartialEq>(code: &impl Code<S>, stranger: S) -> bool {
    const BYTES: [u8; 2] = [0b0101_1011, 0b1111_1111];
    let Ok(symbols) = <[S; 4]>::try_from(black_box(code.symbols())) else { return false };
    let (mut buffer, mut decoded) = ([0; 2], [stranger; 4]);
    let mut writer = BitWriter::new([0; 2]);
    let mut reader = BitReader::new(black_box(&BYTES));
    symbols.iter().all(|&symbol| {
        code.write(&mut writer, symbol).is_ok() && code.read(&mut reader) == Ok(symbol)
    }) && code.write(&mut writer, black_box(stranger)).is_err()
        && writer.finish().is_ok_and(|written| *written == BYTES)
        && code.encode_into(&symbols, &mut buffer) == Ok(2)
        && buffer == BYTES
        && code.encode_into(&[black_box(stranger)], &mut buffer).is_err()
        && code.decode_into(black_box(&BYTES), &mut decoded).is_ok()
        && decoded == symbols
}

fn has_many_symbols() -> bool {
    let (mut buffer, mut decoded) = ([0; 3], [0; 2]);
    Wide.encode_into(black_box(&[299, 1]), &mut buffer) == Ok(3)
        && buffer == [0x95, 0x80, 0x7F]
        && Wide.decode_into(&buffer, &mut decoded).is_ok()
        && decoded == [299, 1]
        && Wide.encoded_len(black_box(&[65_537])).is_err()
}

fn has_ranges() -> bool {
    let (mut buffer, mut decoded) = ([0; 7], [0; 3]);
    let values = black_box([0, 65_537, -2]);
    Delta.encode_into(&values, &mut buffer) == Ok(7)
        && buffer == [0x50, 0x00, 0x0F, 0xFF, 0xFF, 0xFF, 0xFB]
        && Delta.decode_into(&buffer, &mut decoded).is_ok()
        && decoded == values
}

/// An escaped `usize` has 64 bits on every target. One that is too large here is an error.
fn has_escaped_sizes() -> bool {
    let read = |bytes: [u8; 9]| Length.read(&mut BitReader::new(&black_box(bytes))).ok();
    read([0x80, 0, 0, 0, 0, 0, 0x7F, 0xFF, 0xFF]) == Some(0xFFFF)
        && read([0x80, 0, 0, 0, 0, 0, 0x80, 0x7F, 0xFF]).is_none()
}

/// The outcome of each check.
pub fn run() -> [bool; 12] {
    #[cfg(feature = "frames")]
    black_box(Dense.pack_into(&[0], &mut [0; 16])).ok();
    [
        has_four_symbols(&Dense, 65_537),
        has_four_symbols(&Dense.code_ref(), 65_537),
        has_four_symbols(&Small, 65_537),
        has_four_symbols(&Spread, 65_537),
        has_four_symbols(&Far, 65_537),
        has_four_symbols(&Sizes, 257),
        has_four_symbols(&Offsets, isize::MAX),
        has_four_symbols(&Letters, '\u{10061}'),
        has_four_symbols(&Words, "e"),
        has_many_symbols(),
        has_ranges(),
        has_escaped_sizes(),
    ]
}
