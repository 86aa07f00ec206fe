//! Stands in for a real sensor.

use crate::{Event, Reading};

const MINUTES_A_DAY: u32 = 24 * 60;

/// What the sensor reads this many minutes after it was switched on.
pub fn reading(minute: u32) -> Reading {
    let noise = (minute.wrapping_mul(0x9E37_79B9) >> 7).wrapping_mul(0x85EB_CA6B) >> 16;
    // The room warms for half of each day, and cools for the other half.
    let warmth = (minute % MINUTES_A_DAY).abs_diff(MINUTES_A_DAY / 2);
    Reading {
        time: 1_700_000_000 + 60 * minute + u32::from(noise.is_multiple_of(16)),
        temperature: (1_850 + warmth / 2 + (noise >> 4) % 3) as f32 / 100.0,
        humidity: (noise % 101 != 1).then_some((550 - warmth / 8 + (noise >> 8) % 2) as f32 / 10.0),
        battery: 3_300 - (minute / 500 % 1_000) as u16,
        event: (noise % 53 == 2).then_some(Event::Door { open: noise < 1 << 15 }),
    }
}
