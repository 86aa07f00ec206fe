//! What the Cortex-M programs share: some codes, a serial port, and a way to end.
//!
//! `docs/firmware.md` gives their sizes. None would link if anything in it needed a heap.

#![no_std]

use core::arch::asm;
use core::fmt::{self, Display, Write};
use core::hint::black_box;

rlpc::reserved_code! {
    /// Kinds of event, with Zipf's weights.
    pub struct Event: u8;
    symbols = 0..64,
    weights = [
        1000, 500, 333, 250, 200, 167, 143, 125, 111, 100, 91, 83, 77, 71, 67, 62,
        59, 56, 53, 50, 48, 45, 43, 42, 40, 38, 37, 36, 34, 33, 32, 31,
        30, 29, 29, 28, 27, 26, 26, 25, 24, 24, 23, 23, 22, 22, 21, 21,
        20, 20, 20, 19, 19, 19, 18, 18, 18, 17, 17, 17, 16, 16, 16, 16,
    ],
    optimize = size,
}

rlpc::reserved_code! {
    /// A code with every table for speed, of which the run table alone takes 6 KiB.
    pub struct Skewed: u8;
    symbols = 0..64,
    codeword_lengths = [
        2, 2, 3, 3, 6, 6, 6, 6, 6, 6, 6, 6, 12, 12, 12, 12,
        12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12,
        12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12,
        12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12,
    ],
}

rlpc::reserved_code! {
    /// A code that has a run table but no decode table, since no codeword is short enough for one.
    pub struct Flat: u8;
    symbols = 0..64,
    codeword_lengths = [9; 64],
}

/// Pairs of symbols. The first of each has the code [`Skewed`], and the second has [`Flat`].
pub const PAIRS: [[u8; 2]; 2] = [[2, 63], [63, 1]];

/// The codewords of [`PAIRS`]: `100`, `000111111`, `111000110011` and `000000001`.
pub const CODED_PAIRS: [u8; 5] = [0b1000_0011, 0b1111_1110, 0b0011_0011, 0b0000_0000, 0b1111_1111];

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    exit(false)
}

/// Tells a debugger or an emulator the outcome, by Arm's semihosting.
pub fn exit(success: bool) -> ! {
    const SYS_EXIT: u32 = 0x18;
    const APPLICATION_EXIT: u32 = 0x2_0026;
    const RUN_TIME_ERROR: u32 = 0x2_0023;
    let reason = if success { APPLICATION_EXIT } else { RUN_TIME_ERROR };
    loop {
        // SAFETY: this request touches no memory.
        unsafe { asm!("bkpt 0xAB", inout("r0") SYS_EXIT => _, in("r1") reason) };
    }
}

/// The serial port that `boot.py` copies to its standard output.
pub struct Uart;

impl Write for Uart {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        const DATA: *mut u8 = 0x4000_0000 as _;
        // SAFETY: the emulator maps a register at this address.
        text.bytes().for_each(|byte| unsafe { DATA.write_volatile(byte) });
        Ok(())
    }
}

/// Prints each message that `get` gives for the indices from 0 on, as a line, and then exits.
pub fn print_all<T: Display>(get: impl Fn(usize) -> Option<T>) -> ! {
    let mut messages = (0..).map_while(|index| get(black_box(index)));
    exit(messages.try_for_each(|message| writeln!(Uart, "{message}")).is_ok())
}
