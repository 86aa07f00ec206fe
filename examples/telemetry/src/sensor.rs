//! Stands in for a real sensor.

use crate::Message;

/// What the sensor says at each step of time.
pub fn message(step: u32) -> Message {
    let noise = step.wrapping_mul(0x9E37_79B9) >> 16;
    match noise % 32 {
        0..4 => Message::Heartbeat,
        4 | 5 => Message::Door { open: noise & 64 == 0 },
        6 => {
            let text = if noise & 192 == 0 { "radio restarted" } else { "battery is low" };
            Message::Log(text.try_into().unwrap_or_default())
        }
        _ => Message::Reading {
            temperature: 205 + (noise >> 5 & 7) as i16 + (noise >> 8 & 7) as i16,
            humidity: (noise >> 11 != 0).then_some(40 + (noise >> 13) as u8),
            battery: 3_300 - (step % 4_000 / 500) as u16,
        },
    }
}
