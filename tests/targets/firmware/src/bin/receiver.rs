//! The receiver of `examples/telemetry`: it reads a packet that the host filled, and refuses one that
//! ends within a message.

#![no_std]
#![no_main]

use core::hint::black_box;

use example_telemetry::{read_packet, sensor};
use rlpc_firmware::exit;

/// The sensor's first messages. A test on the host checks these bytes.
const PACKET: &[u8] = include_bytes!("../../../../../examples/telemetry/first-packet.bin");
const MESSAGES_IN_PACKET: u32 = 38;

/// The count of messages in `packet`, if it can be read and they are the sensor's first ones.
fn count_messages(packet: &[u8]) -> Option<u32> {
    let (mut count, mut all_match) = (0, true);
    let outcome = read_packet(black_box(packet), |message| {
        all_match &= message == sensor::message(count);
        count += 1;
    });
    (outcome.is_ok() && all_match).then_some(count)
}

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    exit(
        count_messages(PACKET) == Some(MESSAGES_IN_PACKET)
            && count_messages(&PACKET[..2]).is_none(),
    )
}
