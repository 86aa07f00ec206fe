//! Stands in for the firmware of earlier devices. A real server needs only their profiles.

use rlpc::reserved_code;
use serde::{Deserialize, Serialize};

use crate::Reading;

#[derive(Serialize, Deserialize)]
pub struct FirstReading {
    time: u32,
    celsius: f32,
    pressure: f32,
}

#[derive(Serialize, Deserialize)]
pub struct SecondReading {
    time: u32,
    humidity: Option<f32>,
    temperature: f32,
}

reserved_code! { pub struct FirstWire: FirstReading; weights = profile("wire-1.json"), fingerprint = 0x275F_867C, version = 1 }
reserved_code! { pub struct SecondWire: SecondReading; weights = profile("wire-2.json"), fingerprint = 0xED58_8529, version = 2 }

/// What a device of the first generation would send in the same room.
pub fn first(Reading { time, temperature, .. }: Reading) -> FirstReading {
    let tenths = 10_100 + (time / 3_600 % 48).abs_diff(24);
    FirstReading { time, celsius: temperature, pressure: tenths as f32 / 10.0 }
}

/// The same, for the second generation.
pub fn second(Reading { time, temperature, humidity, .. }: Reading) -> SecondReading {
    SecondReading { time, humidity, temperature }
}
