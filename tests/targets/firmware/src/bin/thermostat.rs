//! Prints a report of `examples/thermostat` in each language.

#![no_std]
#![no_main]

use core::hint::black_box;

use example_thermostat::{ENGLISH, GERMAN, report};
use rlpc_firmware::{Uart, exit};

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    let print = |language| report(&mut Uart, language, black_box(21), black_box(4));
    exit([&ENGLISH, &GERMAN].into_iter().try_for_each(print).is_ok())
}
