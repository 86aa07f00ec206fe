//! A message type with a number for each way to code one, a series of its values, and its codes.

use fastrand::Rng;
use rlpc::reserved_code;
use serde::{Deserialize, Serialize};

use crate::Exact;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    /// A clock that ticks about every minute.
    pub time: u32,
    /// A clock in nanoseconds that counts whole milliseconds.
    pub nanos: u128,
    /// It wraps.
    pub counter: u8,
    /// It has two decimals, and drifts.
    pub temperature: Option<Exact<f32>>,
    /// It has six decimals, and moves smoothly.
    pub north: Exact<f64>,
    /// It drifts, and is not decimal.
    pub raw: Exact<f32>,
    /// It is a random multiple of 25.
    pub level: i16,
    /// Each item is near the one before.
    pub trace: Vec<i32>,
    pub state: State,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum State {
    Idle,
    Busy(u16),
    /// Training never sees this one.
    Alarm {
        code: Option<i64>,
        text: String,
    },
}

/// An endless series like the one that the codes were trained on.
pub fn usual_samples(seed: u64) -> impl Iterator<Item = Sample> {
    let mut rng = Rng::with_seed(seed);
    let (mut time, mut millis, mut counter) = (1_700_000_000, 1_700_000_000_000_u128, 0_u8);
    let (mut hundredths, mut north, mut speed, mut raw) = (2_100, 49_000_000, 0, 1.0e9_f32);
    std::iter::repeat_with(move || {
        time += 60 + u32::from(rng.u8(..10) == 0);
        millis += u128::from(rng.u8(1..40));
        counter = counter.wrapping_add(3);
        hundredths += rng.i32(-3..=3);
        speed += rng.i32(-4..=4);
        north += speed;
        raw *= 1.0 + (rng.f32() - 0.5) / 1e5;
        let start = rng.i32(-100_000..100_000);
        Sample {
            time,
            nanos: 1_000_000 * millis,
            counter,
            temperature: (rng.u8(..8) > 0).then_some(Exact(hundredths as f32 / 100.0)),
            north: Exact(f64::from(north) / 1e6),
            raw: Exact(raw),
            level: 25 * rng.i16(-30..30),
            trace: (0..rng.i32(0..5)).map(|step| start + 10 * step + rng.i32(0..3)).collect(),
            state: if rng.bool() { State::Idle } else { State::Busy(rng.u16(..20)) },
        }
    })
}

/// As [`usual_samples`], but about every second one has a value that training never saw.
pub fn odd_samples(seed: u64) -> impl Iterator<Item = Sample> {
    const FLOATS: [f64; 9] =
        [f64::NAN, -0.0, f64::INFINITY, f64::MIN, 5e-324, 1.0 / 3.0, -41_943.03, 41_943.04, 2.3e9];
    let mut rng = Rng::with_seed(!seed);
    usual_samples(seed).map(move |mut sample| {
        let float = FLOATS[rng.usize(..FLOATS.len())];
        let bits = [0, u128::MAX, rng.u128(..), rng.u64(..).into()][rng.usize(..4)];
        match rng.u8(..24) {
            0 => sample.time = bits as u32,
            1 => sample.time -= 3_600,
            2 => sample.nanos = bits,
            3 => sample.nanos += 1,
            4 => sample.counter = bits as u8,
            5 => sample.temperature = Some(Exact(float as f32)),
            6 => sample.north = Exact(float),
            7 => sample.north = Exact(f64::from_bits(bits as u64)),
            8 => sample.raw = Exact(f32::from_bits(bits as u32)),
            9 => sample.level = bits as i16,
            10 => sample.trace = vec![i32::MAX, i32::MIN, bits as i32, 0],
            11 => sample.state = State::Alarm { code: Some(bits as i64), text: "smoke".into() },
            _ => {}
        }
        sample
    })
}

reserved_code! {
    /// Trained on [`usual_samples`], and completed.
    pub struct Samples: Sample;
    weights = profile("../../format/messages-v2/profile.json"),
}

reserved_code! {
    pub struct SmallSamples: Sample;
    weights = profile("../../format/messages-v2/profile.json"),
    optimize = size,
    max_items = 1000,
}
