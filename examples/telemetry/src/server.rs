//! Reads the packets of three generations of devices into today's type.

use rlpc::{MessageError, SeriesCode, reserved_code};

use crate::{Reading, Wire};

reserved_code! {
    struct WireV1: Reading;
    weights = profile("wire-1.json"),
    fingerprint = 0x275F_867C,
    version = 1,
    removed = ["message.pressure"],
}

reserved_code! {
    struct WireV2: Reading;
    weights = profile("wire-2.json"),
    fingerprint = 0xED58_8529,
    version = 2,
}

/// Calls `store` with each reading of a packet from any device.
pub fn receive(packet: &[u8], mut store: impl FnMut(Reading)) -> Result<(), MessageError> {
    let store = |reading: Result<Reading, MessageError>| reading.map(&mut store);
    match packet.first() {
        Some(1) => WireV1.read_packet(packet)?.try_for_each(store),
        Some(2) => WireV2.read_packet(packet)?.try_for_each(store),
        _ => Wire.read_packet(packet)?.try_for_each(store),
    }
}
