//! All the operating system that the tests need: a start, a heap, a console and an end.
//!
//! The compressor needs `std`, so that is linked, but no C library is. A call into one jumps to
//! address 0 and fails the run.

use std::arch::{asm, global_asm};
use std::fmt::{self, Write};
use std::panic;

use talc::locking::AssumeUnlockable;
use talc::{ClaimOnOom, Span, Talc, Talck};

global_asm!(include_str!("boot.s"), include_str!("libc.s"), options(att_syntax));

const CONSOLE_PORT: u16 = 0xE9;
const SHUTDOWN_PORT: u16 = 0x8900;
const FS_BASE_REGISTER: u32 = 0xC000_0100;

static mut HEAP: [u8; 96 << 20] = [0; _];

#[global_allocator]
static ALLOCATOR: Talck<AssumeUnlockable, ClaimOnOom> = {
    // SAFETY: nothing else uses `HEAP`, and there is one thread and no interrupt.
    Talc::new(unsafe { ClaimOnOom::new(Span::from_array(&raw mut HEAP)) }).lock()
};

struct Port(u16);

impl Write for Port {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            // SAFETY: this runs in ring 0, and neither of our ports touches memory.
            unsafe { asm!("out dx, al", in("dx") self.0, in("al") byte) };
        }
        Ok(())
    }
}

/// Writes lines that `boot.sh` can tell from Bochs's own.
pub(crate) fn say(text: &str) {
    for line in text.lines() {
        _ = writeln!(Port(CONSOLE_PORT), "guest: {line}");
    }
}

pub(crate) fn shut_down() -> ! {
    loop {
        _ = Port(SHUTDOWN_PORT).write_str("Shutdown");
    }
}

/// Makes a panic print its message and end the run.
pub(crate) fn report_panics() {
    // `std` counts panics in a thread-local variable. Those lie just below the address in the
    // register `fs`, and that address holds itself.
    let locals: &mut [usize] = vec![0; 1024].leak();
    let last = &mut locals[1023];
    *last = (&raw mut *last).expose_provenance();
    // SAFETY: this runs in ring 0, before any thread-local variable is used. The address is below
    // 4 GiB, and its memory is never freed.
    unsafe { asm!("wrmsr", in("ecx") FS_BASE_REGISTER, in("eax") *last as u32, in("edx") 0) };

    panic::set_hook(Box::new(|info| {
        say(&info.to_string());
        shut_down()
    }));
}
