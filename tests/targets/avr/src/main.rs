//! Runs the checks on an ATmega1284P, and prints a letter for each on its first serial port.

#![no_std]
#![no_main]
#![feature(asm_experimental_arch)]

const STATUS: *mut u8 = 0xC0 as *mut u8;
const CONTROL: *mut u8 = 0xC1 as *mut u8;
const DATA: *mut u8 = 0xC6 as *mut u8;
const CAN_SEND: u8 = 1 << 5;
const ENABLE_SENDER: u8 = 1 << 3;

fn print(text: &[u8]) {
    for &byte in text {
        // SAFETY: these are the port's registers, and nothing else uses them.
        unsafe {
            CONTROL.write_volatile(ENABLE_SENDER);
            while STATUS.read_volatile() & CAN_SEND == 0 {}
            DATA.write_volatile(byte);
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    print(b"checks: ");
    print(&rlpc_avr::run().map(|has_passed| if has_passed { b'y' } else { b'N' }));
    stop(b" done\n")
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    stop(b" panicked\n")
}

/// Ends the simulation, which simavr does when the CPU sleeps with interrupts off.
fn stop(last_words: &[u8]) -> ! {
    print(last_words);
    loop {
        // SAFETY: these instructions touch no memory.
        unsafe { core::arch::asm!("cli", "sleep") };
    }
}
