//! Tests of frames and compression, booted on an emulated Tiger Lake, for machines that lack AVX-512.
//!
//! `cargo run --release`, in this folder, builds the disk image and boots it in Bochs.

#![no_main]

mod compression;
mod machine;

use rlpc_runtime::internals::Kernel;
use rlpc_testkit::kernels::check_random_codes;

#[unsafe(no_mangle)]
extern "C" fn run_tests() -> ! {
    machine::report_panics();
    let names: Vec<&str> = Kernel::available().map(Kernel::name).collect();
    machine::say(&format!("kernels: {}", names.join(", ")));
    check_random_codes::<u8>(24, 20, 2);
    check_random_codes::<u8>(256, 30, 2);
    check_random_codes::<u16>(200, 6, 2);
    check_random_codes::<u32>(400, 6, 2);
    check_random_codes::<u16>(3_000, 6, 2);
    // Past 65,536 symbols, a rank takes a 32-bit lane.
    check_random_codes::<u32>(90_000, 2, 3);
    compression::check();
    machine::say("all passed");
    machine::shut_down()
}
