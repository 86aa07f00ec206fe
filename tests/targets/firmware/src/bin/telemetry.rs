//! The sender of `examples/telemetry`: it fills a packet with readings.

#![no_std]
#![no_main]

use core::hint::black_box;

use example_telemetry::{PACKET_LEN, Wire, fill_packet, sensor};
use rlpc_firmware::exit;

/// The sensor's first readings. A test on the host checks these bytes.
const EXPECTED: &[u8] = include_bytes!("../../../../../examples/telemetry/first-packet.bin");

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    let mut queue = (black_box(0)..).map(sensor::reading).peekable();
    exit(
        fill_packet(Wire, &mut queue, &mut [0; PACKET_LEN])
            .is_ok_and(|packet| packet.iter().eq(EXPECTED)),
    )
}
