//! Reads the modes of a fax, whose codewords T.6 lists.

#![no_std]
#![no_main]

use core::hint::black_box;

use rlpc::{BitReader, ListedCode};
use rlpc_firmware::exit;

const HORIZONTAL: i8 = 4;
const PASS: i8 = 5;

rlpc::reserved_code! {
    struct Modes: i8;
    codewords = {
        0 => "1", 1 => "011", -1 => "010", 2 => "000011", -2 => "000010",
        3 => "0000011", -3 => "0000010", HORIZONTAL => "001", PASS => "0001",
    },
    optimize = size,
}

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    let mut reader = BitReader::new(black_box(&[0b1010_0001, 0b0000_0110, 0b0100_0010][..]));
    let is_next = |&mode: &i8| matches!(Modes.read(&mut reader), Ok(read) if read == mode);
    exit([0, -1, PASS, 3, HORIZONTAL, -2].iter().all(is_next))
}
