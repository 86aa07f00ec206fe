//! A sensor's readings, and the radio packets that carry them. It needs no `std` and no allocator.
//!
//! This file is what today's devices run. `server` also reads the packets of `old_devices`.

#![no_std]

pub mod old_devices;
pub mod sensor;
pub mod server;

use core::iter::Peekable;

use rlpc::{MessageError, SeriesCode, reserved_code};
use serde::{Deserialize, Serialize};

/// The most bytes in a packet.
pub const PACKET_LEN: usize = 51;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    /// Seconds since 1970.
    pub time: u32,
    /// Degrees Celsius.
    #[serde(alias = "celsius")]
    pub temperature: f32,
    /// Per cent. The first devices cannot measure it.
    pub humidity: Option<f32>,
    /// Millivolts, or 0 from devices that do not report it.
    #[serde(default)]
    pub battery: u16,
    pub event: Option<Event>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Event {
    Door { open: bool },
    Fault(heapless::String<16>),
}

reserved_code! {
    /// The code of today's devices. `cargo run -p example-telemetry -- train` writes its profile.
    pub struct Wire: Reading;
    weights = profile("wire-3.json"),
    max_items = 16,
    // Both ends need the same code, so a new profile must not slip in unnoticed.
    fingerprint = 0xA87B_0F4B,
    version = 3,
}

// Any reading fits a packet, beside the version byte and the bit that marks the end.
const _: () = assert!(Wire.max_bits().unwrap() + 9 <= 8 * PACKET_LEN as u64);

/// Moves as many readings as fit from `queue` into `buffer`, and returns the bytes to send.
pub fn fill_packet<'a, M: Serialize>(
    code: impl SeriesCode<M>,
    queue: &mut Peekable<impl Iterator<Item = M>>,
    buffer: &'a mut [u8; PACKET_LEN],
) -> Result<&'a [u8], MessageError> {
    let mut packet = code.packet(buffer);
    while let Some(reading) = queue.peek()
        && packet.push(reading)?
    {
        queue.next();
    }
    let size = packet.finish();
    Ok(&buffer[..size])
}
