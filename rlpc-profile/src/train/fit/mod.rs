//! Chooses how to code the keys at one path.
//!
//! Each choice is made by a *trial*: fit a code to the first three quarters of the data, and measure
//! it on the last quarter. Tight ranges around a clock's values look good on the data that they were
//! fitted to, and a trial shows that later values miss them. The winner is then fitted to all the data.
//!
//! `steps` chooses a number's decimals and differences. This file chooses the unit and the level of
//! detail of one node code, and `ranges` its ranges.

pub(super) mod ranges;
pub(super) mod steps;
mod unit;

use rlpc_tables::message::{KeyUnit, Kind};

use self::ranges::{ARM_BITS, ChosenRanges, KeySpace, MOST_BINS, Misses};
use super::histogram::{self, Bin};
use super::sample::split;

/// The count of bins for data that drifts too much for finer ranges to last.
const COARSE_BINS: usize = 16;

/// A more detailed code must save this many bits a value.
const LEAST_SAVING: f64 = 0.01;

/// One value, as a node code gets it.
#[derive(Clone, Copy)]
pub(super) struct CodeInput {
    /// Its key after the node's decimals and differences, unless it has none.
    pub(super) key: Option<u64>,
    /// The size of its default code.
    pub(super) escape_bits: u32,
}

impl CodeInput {
    /// A key of this `kind` that is coded as it is.
    pub(super) fn plain(kind: Kind, key: u64) -> Self {
        Self { key: Some(key), escape_bits: kind.default_bits(key) }
    }

    fn key_in(&self, unit: Option<KeyUnit>) -> Option<u64> {
        self.key.and_then(|key| unit.map_or(Some(key), |unit| unit.divide(key)))
    }
}

/// A node code, ready for the profile.
pub(super) struct FittedCode {
    pub(super) unit: Option<KeyUnit>,
    pub(super) ranges: ChosenRanges,
    /// The mean bits a value in its trial, if there was enough data for one.
    pub(super) bits: Option<f64>,
}

/// The values for one node code, in their order.
pub(super) struct CodeData {
    /// The type of the keys.
    pub(super) kind: Kind,
    pub(super) inputs: Vec<CodeInput>,
    pub(super) may_have_unit: bool,
}

/// How to fit a code, and how that did on later data.
struct Trial {
    unit: Option<KeyUnit>,
    most_bins: usize,
    range_count: usize,
    bits: f64,
    misses: Misses,
}

impl CodeData {
    /// The best code, with counts that add up to about `total`.
    pub(super) fn fit(&self, total: u64) -> FittedCode {
        let trial = self.best_trial(MOST_BINS);
        let (unit, most_bins, misses) = (trial.as_ref())
            .map_or((None, MOST_BINS, Misses::default()), |t| (t.unit, t.most_bins, t.misses));
        let ranges = self.key_space(&self.inputs, unit).choose(most_bins);
        let misses = misses.max(ranges.misses());
        FittedCode { unit, ranges: ranges.reweighted(misses, total), bits: trial.map(|t| t.bits) }
    }

    /// Roughly the mean bits a value under the best code, if there is enough data to tell.
    pub(super) fn estimate(&self) -> Option<f64> {
        self.best_trial(MOST_BINS / 8).map(|trial| trial.bits)
    }

    /// The mean bits a value of later data, if each key has a codeword, as a variant does.
    pub(super) fn measure_lone_keys(&self) -> Option<f64> {
        let (earlier, later) = split(&self.inputs)?;
        let ranges = self.key_space(earlier, None).bins;
        Some(measure(ChosenRanges { ranges, spare: None, other: 0 }, None, later).0)
    }

    fn best_trial(&self, fine_bins: usize) -> Option<Trial> {
        let (earlier, later) = split(&self.inputs)?;
        let unit = self.may_have_unit.then(|| unit::find(earlier)).flatten();
        let trial_with = |unit: Option<KeyUnit>| {
            let keys = self.key_space(earlier, unit);
            let trial = |most_bins: usize| {
                let ranges = keys.choose(most_bins);
                let range_count = ranges.ranges.len();
                let (bits, misses) = measure(ranges, unit, later);
                Trial { unit, most_bins, range_count, bits, misses }
            };
            // With no bins, there is only the spare range.
            [COARSE_BINS, fine_bins].map(trial).into_iter().fold(trial(0), |best, finer| {
                if finer.bits + LEAST_SAVING < best.bits { finer } else { best }
            })
        };
        // Without the unit, a range for each multiple can do as well, but it takes larger tables and
        // misses any new multiple. So the ranges count here too, and the unit wins a tie.
        let cost =
            |trial: &Trial| trial.bits + ARM_BITS * trial.range_count as f64 / earlier.len() as f64;
        let trials = unit.map(Some).into_iter().chain([None]).map(trial_with);
        trials.min_by(|a, b| cost(a).total_cmp(&cost(b)))
    }

    fn key_space(&self, inputs: &[CodeInput], unit: Option<KeyUnit>) -> KeySpace {
        let keys = Vec::from_iter(inputs.iter().filter_map(|input| input.key_in(unit)));
        let without_key = (inputs.len() - keys.len()) as u64;
        let bins: Vec<Bin> = histogram::count(keys);
        let max_key = self.kind.max_key();
        KeySpace {
            bins,
            without_key,
            max_key: unit.map_or(max_key, |unit| (max_key - unit.remainder) / unit.size),
            escape_bits: inputs.iter().map(|input| input.escape_bits).max().unwrap_or(0),
            is_float: self.kind.is_float(),
        }
    }
}

/// The mean bits that `ranges` take for the `later` values, and how many of those miss them.
fn measure(ranges: ChosenRanges, unit: Option<KeyUnit>, later: &[CodeInput]) -> (f64, Misses) {
    // The final code is weighted by these misses, so the trial's code is too.
    let misses = ranges.misses_of(later.iter().map(|input| input.key_in(unit)));
    let ranges = ranges.reweighted(misses, 1 << 20);
    let bits_of = ranges.pricing();
    let bits: f64 = later.iter().map(|input| bits_of(input.key_in(unit), input.escape_bits)).sum();
    (bits / later.len() as f64, misses)
}
