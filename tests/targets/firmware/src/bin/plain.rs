//! The program `strings`, with `&str` in place of packed strings.

#![no_std]
#![no_main]

static MESSAGES: &[&str] = include!(concat!(env!("OUT_DIR"), "/messages.rs"));

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    rlpc_firmware::print_all(|index| MESSAGES.get(index))
}
