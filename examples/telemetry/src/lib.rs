//! A sensor's messages, and the radio packets that carry them. It needs no `std` and no allocator.

#![no_std]

pub mod sensor;

use rlpc::{BitRead, BitReader, BitWrite, BitWriter, MessageCode, MessageError, reserved_code};
use serde::{Deserialize, Serialize};

/// The most bytes in a packet.
pub const PACKET_LEN: usize = 50;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Message {
    Heartbeat,
    /// In tenths of a degree, per cent and millivolts.
    Reading {
        temperature: i16,
        humidity: Option<u8>,
        battery: u16,
    },
    Door {
        open: bool,
    },
    Log(heapless::String<32>),
}

reserved_code! {
    /// The code of every message. `cargo run -p example-telemetry -- train` writes its profile.
    pub struct Wire: Message;
    weights = profile("wire.json"),
    optimize = size,
    // Both ends need the same code, so a new profile must not slip in unnoticed.
    fingerprint = 0x69F3_C0DB,
}

/// Fills `packet` with as many of the first `messages` as fit whole. Returns how many that is, and
/// the bytes to send.
///
/// Padding could be taken for a message. So a zero bit comes before each one, and the padding, which
/// is ones, ends the packet.
pub fn fill_packet<'a>(
    messages: &[Message],
    packet: &'a mut [u8; PACKET_LEN],
) -> Result<(usize, &'a [u8]), MessageError> {
    let mut writer = BitWriter::new(packet);
    let mut count = 0;
    for message in messages {
        if 1 + Wire.encoded_bits(message)? > writer.remaining() {
            break;
        }
        writer.write_bits(0, 1)?;
        Wire.write(&mut writer, message)?;
        count += 1;
    }
    Ok((count, writer.finish()?))
}

/// Calls `receive` with each message of a packet.
pub fn read_packet(packet: &[u8], mut receive: impl FnMut(Message)) -> Result<(), MessageError> {
    let mut reader = BitReader::new(packet);
    while reader.remaining() > 0 && reader.read_bits(1)? == 0 {
        receive(Wire.read(&mut reader)?);
    }
    Ok(())
}
