//! The sender of `examples/telemetry`: it fills a packet with whole messages.

#![no_std]
#![no_main]

use core::hint::black_box;

use example_telemetry::{Message, PACKET_LEN, fill_packet, sensor};
use rlpc_firmware::exit;

/// The count of messages that fit and a hash of the packet's bytes, as a test on the host has them.
const EXPECTED: (usize, u32) = (38, 0xD541_B960);

fn fills_a_packet() -> bool {
    let mut messages = [const { Message::Heartbeat }; 40];
    for (step, message) in (0..).zip(&mut messages) {
        *message = sensor::message(black_box(step));
    }
    let mut buffer = [0; PACKET_LEN];
    fill_packet(black_box(&messages), &mut buffer).is_ok_and(|(count, packet)| {
        (count, packet.iter().fold(0_u32, |hash, &byte| hash.rotate_left(5) ^ u32::from(byte)))
            == EXPECTED
    })
}

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    exit(fills_a_packet())
}
