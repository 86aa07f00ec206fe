//! What the Cortex-M programs share: a code, a serial port, and a way to end.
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
