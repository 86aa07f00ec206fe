//! Only calls `read`, on codes that have large tables for other calls. Those must not be linked.

#![no_std]
#![no_main]

use core::hint::black_box;

use rlpc::{BitReader, Code};
use rlpc_firmware::{CODED_PAIRS, Flat, PAIRS, Skewed, exit};

fn reads_the_pairs() -> rlpc::Result<bool> {
    // `black_box` keeps the compiler from working any of this out in advance.
    let mut reader = BitReader::new(black_box(&CODED_PAIRS[..]));
    for pair in black_box(&PAIRS[..]) {
        if [Skewed.read(&mut reader)?, Flat.read(&mut reader)?] != *pair {
            return Ok(false);
        }
    }
    Ok(true)
}

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    exit(matches!(reads_the_pairs(), Ok(true)))
}
