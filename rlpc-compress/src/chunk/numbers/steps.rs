//! Chooses a chunk's decimals, unit and differences from a sample, and turns its numbers into keys.

use rlpc_tables::message::{Decimals, KeyUnit, Kind, MAX_DIFFERENCES, Predictor};

use super::bins::{self, Bin};
use super::layout::Formula;
use crate::chunk::count::scatter;
use crate::chunk::entropy::{BIT, log2};

/// The sample is at most this many *windows* of neighbouring numbers.
const WINDOWS: usize = 160;
const WINDOW_LEN: usize = 4 + MAX_DIFFERENCES;

/// If the whole sample has no unit, one is sought in parts of this many numbers. They are short, so
/// that some have no stray number.
const UNIT_PART_LEN: usize = 20;

/// To estimate a size, the sample's rare keys are grouped into ranges of up to this many.
const KEYS_PER_RANGE: u32 = 8;

/// A further difference must save `1 / LEAST_GAIN` of the size, since each one spreads an outlier over
/// one more key.
const LEAST_GAIN: u64 = 128;

/// About the bits for an exception's position.
const POSITION_BITS: u32 = 10;

/// The steps from a chunk's numbers to its keys.
#[derive(Clone, Copy)]
pub(super) struct Steps {
    kind: Kind,
    decimals: Option<Decimals>,
    unit: Option<KeyUnit>,
    differences: usize,
}

impl Steps {
    /// The steps that do best on a sample of `numbers`, which are the bits of values of this `kind`.
    pub(super) fn choose(kind: Kind, numbers: &[u64]) -> Self {
        let windows = windows(numbers);
        // Differences need neighbours. Decimals and a unit do not, so they use one number of each window.
        let singles = match numbers.len() {
            ..WINDOWS => numbers.to_vec(),
            _ => (0..)
                .zip(&windows)
                .map(|(index, window)| window[scatter(index) % window.len()])
                .collect(),
        };
        let plain = Self { kind, decimals: None, unit: None, differences: 0 };
        let decimals = kind.is_float().then(|| Decimals::likeliest(kind, singles.iter().copied()));
        let decimal = decimals.flatten().map(|decimals| Self { decimals: Some(decimals), ..plain });

        let mut trials = Vec::new();
        let with_units = |steps: Self| steps.with_likely_unit(&singles).into_iter().chain([steps]);
        for steps in decimal.into_iter().chain([plain]).flat_map(with_units) {
            trials.push(steps.with_best_differences(&windows));
            // Leaving out a step can only help by making fewer exceptions.
            if windows.iter().copied().flatten().all(|&number| steps.integer_of(number).is_some()) {
                break;
            }
        }
        trials.into_iter().min_by_key(|&(_, size)| size).map_or(plain, |(steps, _)| steps)
    }

    /// These steps with the unit that saves the most bits on `numbers`, if any saves some.
    fn with_likely_unit(self, numbers: &[u64]) -> Option<Self> {
        let keys = Vec::from_iter(numbers.iter().filter_map(|&number| self.integer_of(number)));
        let saving = |unit: &KeyUnit| {
            let fits = keys.iter().filter(|&&key| unit.divide(key).is_some()).count() as u64;
            let strays = keys.len() as u64 - fits;
            (fits * u64::from(log2(unit.size))).saturating_sub(strays * self.exception_size())
        };
        let mut units = Vec::from_iter(KeyUnit::common_to(&mut keys.clone()));
        units.extend(keys.clone().chunks_mut(UNIT_PART_LEN).filter_map(KeyUnit::common_to));
        units.dedup();
        let unit = units.into_iter().max_by_key(saving).filter(|unit| saving(unit) > 0)?;
        Some(Self { unit: Some(unit), ..self })
    }

    /// These steps with the best count of differences, and about what the `windows` then take.
    fn with_best_differences(self, windows: &[&[u64]]) -> (Self, u64) {
        let mut keys: [Vec<u64>; MAX_DIFFERENCES + 1] = Default::default();
        let mut exceptions = 0;
        for window in windows {
            let mut predictors = [Predictor::BLANK; MAX_DIFFERENCES + 1];
            for (index, &number) in window.iter().enumerate() {
                // The first numbers of a window serve only to predict the others.
                let is_counted = index >= MAX_DIFFERENCES.min(window.len() - 1);
                let Some(integer) = self.integer_of(number) else {
                    exceptions += u64::from(is_counted);
                    continue;
                };
                for (differences, predictor) in predictors.iter_mut().enumerate() {
                    keys[differences]
                        .extend(is_counted.then(|| predictor.subtract(self.kind, integer)));
                    if differences > 0 {
                        predictor.update(self.kind, differences, integer);
                    }
                }
            }
        }
        let sizes = keys.map(estimate).into_iter().enumerate();
        let better = |best: (usize, u64), next: (usize, u64)| {
            if next.1 < best.1 - best.1 / LEAST_GAIN { next } else { best }
        };
        let (differences, size) = sizes.reduce(better).unwrap_or_default();
        (Self { differences, ..self }, size + exceptions * self.exception_size())
    }

    /// About what an exception takes, in units of [`BIT`].
    fn exception_size(self) -> u64 {
        u64::from((self.kind.key_bits() + POSITION_BITS) * BIT)
    }

    /// What is added to a signed integer so that it sorts correctly as an unsigned one.
    #[inline(always)]
    fn bias(self) -> u64 {
        let is_unsigned = !self.kind.is_signed() && !self.kind.is_float();
        if is_unsigned { 0 } else { self.kind.signed().key_of_signed(0) }
    }

    /// The number with these `bits` after its decimals and its unit, unless it is an exception.
    #[inline(always)]
    fn integer_of(self, bits: u64) -> Option<u64> {
        let key = match self.decimals {
            Some(decimals) => decimals.integer_of(self.kind, bits)?,
            None if self.kind.is_float() => self.kind.key_of_float(bits),
            None => bits ^ self.bias(),
        };
        self.unit.map_or(Some(key), |unit| unit.divide(key))
    }

    /// Replaces `numbers`, of which there is at least one, with their keys.
    pub(super) fn apply(self, numbers: &mut [u64]) -> Applied {
        let exceptions = self.make_integers(numbers);
        let zero = self.kind.signed().key_of_signed(0);
        let signed = |value: u64| {
            self.kind.signed().signed_of_key(value.wrapping_add(zero) & self.kind.max_key())
        };

        // The sums start as if the first change had also come before the first number.
        let slope = numbers.get(1).map_or(0, |second| second.wrapping_sub(numbers[0]));
        let (mut start, mut zero_key) = (numbers[0].wrapping_sub(slope), zero);
        if self.differences == 0 {
            (start, zero_key) = (numbers[0], numbers[0]);
        } else {
            let mut predictor = Predictor::BLANK;
            predictor.update(self.kind, self.differences, start.wrapping_sub(slope));
            predictor.update(self.kind, self.differences, start);
            for number in numbers {
                let integer = std::mem::replace(number, predictor.subtract(self.kind, *number));
                predictor.update(self.kind, self.differences, integer);
            }
        }
        let KeyUnit { size: unit, remainder } =
            self.unit.unwrap_or(KeyUnit { size: 1, remainder: 0 });
        let base =
            signed(start.wrapping_mul(unit).wrapping_add(remainder).wrapping_sub(self.bias()));
        let Self { decimals, differences, .. } = self;
        let formula = Formula { decimals, differences, unit, base, slope: signed(slope) };
        Applied { formula, zero_key, exceptions }
    }

    /// Replaces `numbers` with their integers, and returns the positions of those that have none.
    /// Those exceptions are given a neighbour's integer, which is cheap to code.
    fn make_integers(self, numbers: &mut [u64]) -> Vec<usize> {
        let mut exceptions = Vec::new();
        if self.unit.is_none() && !self.kind.is_float() {
            let bias = self.bias();
            numbers.iter_mut().for_each(|number| *number ^= bias);
            return exceptions;
        }
        let first = numbers.iter().find_map(|&number| self.integer_of(number));
        let mut latest = first.expect("steps are chosen only if they suit a number of the chunk");
        for (position, number) in numbers.iter_mut().enumerate() {
            match self.integer_of(*number) {
                Some(integer) => latest = integer,
                None => exceptions.push(position),
            }
            *number = latest;
        }
        exceptions
    }
}

/// What a reader needs to undo [`Steps::apply`].
pub(super) struct Applied {
    pub(super) formula: Formula,
    /// The key that adds nothing in the formula. Keys are stored as distances from it.
    pub(super) zero_key: u64,
    /// The positions of the numbers that the formula does not give.
    pub(super) exceptions: Vec<usize>,
}

/// One window from each of [`WINDOWS`] equal parts of `numbers`. Its place in the part is
/// pseudo-random, so that it does not keep step with data that has a period.
fn windows(numbers: &[u64]) -> Vec<&[u64]> {
    let parts = numbers.chunks(numbers.len().div_ceil(WINDOWS).max(WINDOW_LEN));
    let windows = (0_u32..).zip(parts).map(|(index, part)| {
        let len = WINDOW_LEN.min(part.len());
        let start = scatter(index) % (part.len() - len + 1);
        &part[start..start + len]
    });
    windows.collect()
}

/// About what `keys` take as symbols and offsets, in units of [`BIT`].
fn estimate(keys: Vec<u64>) -> u64 {
    let total = keys.len() as u64;
    let ranges = bins::sorted_bins(keys, KEYS_PER_RANGE);
    let size = |range: &Bin| {
        let offset = log2((range.last - range.first).saturating_add(1));
        u64::from(range.count) * u64::from(log2(total) - log2(range.count.into()) + offset)
    };
    ranges.iter().map(size).sum()
}
