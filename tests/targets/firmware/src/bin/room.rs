//! A sender of packets with the benchmark's profile of an office's readings, which is trained on real
//! data.

#![no_std]
#![no_main]

use core::hint::black_box;

use example_telemetry::{PACKET_LEN, fill_packet};
use rlpc_firmware::exit;
use serde::Serialize;

#[derive(Serialize)]
struct Room {
    time: u32,
    temperature: f32,
    humidity: f32,
    light: u16,
    co2: u16,
    occupied: bool,
}

rlpc::reserved_code! { struct Wire: Room; weights = profile("../../format/messages-v2/room.json") }

/// A test on the host checks that these bytes hold the first readings.
const EXPECTED: &[u8] = include_bytes!("../../../../format/messages-v2/room.packet");

fn reading(minute: u16) -> Room {
    Room {
        time: 1_423_072_260 + 60 * u32::from(minute),
        temperature: f32::from(2_100 + minute / 4 * 5) / 100.0,
        humidity: f32::from(2_720 - minute / 3 * 5) / 100.0,
        light: 426,
        co2: 700 + minute % 5,
        occupied: true,
    }
}

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    let mut queue = (0..).map(|minute| black_box(reading(minute))).peekable();
    exit(
        fill_packet(Wire, &mut queue, &mut [0; PACKET_LEN])
            .is_ok_and(|packet| packet.iter().eq(EXPECTED)),
    )
}
