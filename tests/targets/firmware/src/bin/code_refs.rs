//! As `reader`, but it chooses each code from an array of `CodeRef`s.

#![no_std]
#![no_main]

use core::hint::black_box;

use rlpc::{BitReader, Code, CodeRef};
use rlpc_firmware::{CODED_PAIRS, Flat, PAIRS, Skewed, exit};

static CODES: [CodeRef<'static, u8>; 2] = [Skewed.code_ref(), Flat.code_ref()];

fn reads_the_pairs() -> rlpc::Result<bool> {
    // `black_box` keeps the compiler from working any of this out in advance.
    let mut reader = BitReader::new(black_box(&CODED_PAIRS[..]));
    for pair in black_box(&PAIRS[..]) {
        for (code, &symbol) in black_box(&CODES).iter().zip(pair) {
            if code.read(&mut reader)? != symbol {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    exit(matches!(reads_the_pairs(), Ok(true)))
}
