//! Chooses a number's decimals, and how many times it is differenced.

use rlpc_tables::message::{Decimals, Kind, MAX_DIFFERENCES, Predictor};

use super::{CodeData, CodeInput};
use crate::train::sample::FEWEST_TO_SPLIT;
use crate::train::values::{KeyInSeries, Keys};

/// A guess at the count of messages in a packet, whose first one has no differences.
const PACKET_LEN: f64 = 16.0;

/// One more difference is taken only if it shrinks the size to under this fraction. It needs tables
/// and state, and makes one odd value cost more.
const MAX_SIZE_RATIO: f64 = 0.97;

/// The steps from the numbers at one path to the keys of their codes.
#[derive(Clone, Copy)]
pub(in crate::train) struct Steps {
    kind: Kind,
    pub(in crate::train) decimals: Option<Decimals>,
    pub(in crate::train) differences: usize,
}

impl Steps {
    /// The steps that do best on later data, for these `keys` of this `kind`.
    pub(in crate::train) fn choose(kind: Kind, keys: &Keys) -> Self {
        let plain = Self { kind, decimals: None, differences: 0 };
        if !kind.is_number() {
            return plain;
        }
        let decimal = likely_decimals(kind, keys).map(|d| Self { decimals: Some(d), ..plain });
        // Decimals win a tie, since they code an unseen value in fewer bits.
        let trials =
            decimal.into_iter().chain([plain]).filter_map(|s| s.with_best_differences(keys));
        trials.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(plain, |(steps, _)| steps)
    }

    /// These steps with the best count of differences, and about how many bits a value then takes.
    fn with_best_differences(self, keys: &Keys) -> Option<(Self, f64)> {
        let first_bits = self.data(keys, 0).estimate()?;
        let mut best = (self, first_bits);
        for (differences, following) in (1..=MAX_DIFFERENCES).zip(keys.following_in_series) {
            let steps = Self { differences, ..self };
            let Some(change_bits) = steps.data(keys, differences).estimate() else { break };
            let share = (following as f64 / keys.sample.seen() as f64).min(1.0 - 1.0 / PACKET_LEN);
            let bits = share * change_bits + (1.0 - share) * first_bits;
            if bits < MAX_SIZE_RATIO * best.1 {
                best = (steps, bits);
            }
        }
        Some(best)
    }

    /// The data for the code of the values that are differenced `level` times.
    pub(in crate::train) fn data(self, keys: &Keys, level: usize) -> CodeData {
        let all = keys.by_lateness();
        // The lower levels serve only the start of a packet, which is also the start of a message.
        let starts = all.iter().filter(|key| usize::from(key.in_message) <= level);
        let mut inputs = Vec::new();
        if level < self.differences {
            inputs.extend(starts.filter_map(|key| self.input(key, level)));
        }
        if inputs.len() < FEWEST_TO_SPLIT {
            inputs = all.iter().filter_map(|key| self.input(key, level)).collect();
        }
        let kind =
            if level > 0 || self.decimals.is_some() { self.kind.signed() } else { self.kind };
        CodeData { kind, inputs, may_have_unit: self.kind.is_number() }
    }

    /// What the code at `level` gets for `key`. `None` if the keys before it are too few to tell.
    fn input(self, key: &KeyInSeries, level: usize) -> Option<CodeInput> {
        let mut predictor = Predictor::BLANK;
        for &earlier in key.before(level)? {
            predictor.update(self.kind, level, self.integer_of(earlier)?);
        }
        let integer = self.integer_of(key.key);
        let coded = integer.map(|integer| predictor.subtract(self.kind, integer));
        Some(CodeInput { key: coded, ..CodeInput::plain(self.kind, key.key) })
    }

    fn integer_of(self, key: u64) -> Option<u64> {
        match self.decimals {
            Some(decimals) => decimals.integer_of(self.kind, self.kind.float_of_key(key)),
            None => Some(key),
        }
    }
}

/// The count of decimals that suits most of these keys, if they are floats and any does.
fn likely_decimals(kind: Kind, keys: &Keys) -> Option<Decimals> {
    if !kind.is_float() {
        return None;
    }
    let floats = Vec::from_iter(keys.sample.iter().map(|key| kind.float_of_key(key.key)));
    Decimals::likeliest(kind, floats.iter().copied())
}
