//! A receiver for `examples/telemetry`: it reads a packet that the host filled, and refuses one that
//! ends within a reading.

#![no_std]
#![no_main]

use core::hint::black_box;

use example_telemetry::{Wire, sensor};
use rlpc::SeriesCode;
use rlpc_firmware::exit;

/// The sensor's first readings. A test on the host checks these bytes.
const PACKET: &[u8] = include_bytes!("../../../../../examples/telemetry/first-packet.bin");
const READINGS_IN_PACKET: u32 = 46;

/// The count of readings in `packet`, if it can be read and they are the sensor's first ones.
fn count_readings(packet: &[u8]) -> Option<u32> {
    let mut readings = Wire.read_packet(black_box(packet)).ok()?;
    readings.try_fold(0, |count, reading| {
        (reading.ok()? == sensor::reading(count)).then_some(count + 1)
    })
}

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    exit(
        count_readings(PACKET) == Some(READINGS_IN_PACKET)
            && count_readings(&PACKET[..3]).is_none(),
    )
}
