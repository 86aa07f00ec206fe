//! Weights as whole numbers, and their order.

use std::sync::Arc;

use crate::decimal::U64_DIGITS;
use crate::{Decimal, Error, MAX_SYMBOLS};

/// Checks the weights, and scales them together by a power of ten to fit `u64`.
///
/// It reads at most one weight past the limit, so an endless iterator is refused too.
pub(crate) fn to_whole(weights: impl Iterator<Item = Decimal>) -> Result<Arc<Vec<u64>>, Error> {
    let mut weights = weights.take(MAX_SYMBOLS + 1);
    let mut whole = Vec::with_capacity(weights.size_hint().0);
    let mut decimals = Vec::new();
    while let Some(weight) = weights.next() {
        if let Some(value) = weight.as_whole() {
            whole.push(value);
        } else {
            decimals = whole.drain(..).map(Decimal::from).chain([weight]).collect();
            decimals.extend(weights);
            break;
        }
    }
    match whole.len() + decimals.len() {
        0 => Err(Error::NoWeights),
        count if count > MAX_SYMBOLS => Err(Error::TooManySymbols),
        _ if decimals.is_empty() => Ok(Arc::new(whole)),
        _ => scale(&decimals),
    }
}

fn scale(weights: &[Decimal]) -> Result<Arc<Vec<u64>>, Error> {
    if let Some(index) = weights.iter().position(|weight| !weight.is_amount()) {
        return Err(Error::InvalidWeight { index, weight: weights[index].clone() });
    }
    let places = weights.iter().filter_map(Decimal::places);
    let (before, after) = places.reduce(|a, b| (a.0.max(b.0), a.1.max(b.1))).unwrap_or((0, 0));
    let scaled = |power| -> Option<Vec<u64>> {
        weights.iter().map(|weight| weight.scaled_to_u64(power)).collect()
    };
    let power = after.min(U64_DIGITS - before);
    let whole = scaled(power).or_else(|| scaled(power - 1));
    Ok(Arc::new(whole.expect("every number of 19 digits fits")))
}

/// Weights in falling order, equals in their given order.
pub(crate) struct Ranking {
    pub(crate) weights: Arc<Vec<u64>>,
    /// The given position of each weight, unless they came in order.
    positions: Option<Vec<u32>>,
}

impl Ranking {
    pub(crate) fn new(weights: &Arc<Vec<u64>>) -> Self {
        if weights.is_sorted_by(|a, b| a >= b) {
            return Self { weights: Arc::clone(weights), positions: None };
        }
        let key = |(&weight, position): (&u64, u128)| u128::from(!weight) << 32 | position;
        let mut keys: Vec<u128> = weights.iter().zip(0..).map(key).collect();
        keys.sort_unstable();
        Self {
            weights: Arc::new(keys.iter().map(|key| !((key >> 32) as u64)).collect()),
            positions: Some(keys.iter().map(|&key| key as u32).collect()),
        }
    }

    /// The given position of each weight.
    pub(crate) fn positions(&self) -> impl Iterator<Item = usize> {
        let given = |rank: usize| self.positions.as_ref().map_or(rank, |all| all[rank] as usize);
        (0..self.weights.len()).map(given)
    }

    /// Each symbol's length, in the given order, from the count of codewords of each length.
    pub(crate) fn assign(&self, counts: &[(u8, usize)]) -> Vec<u8> {
        let mut ranked = Vec::with_capacity(self.weights.len());
        for &(length, count) in counts {
            ranked.resize(ranked.len() + count, length);
        }
        let Some(positions) = &self.positions else { return ranked };
        let mut lengths = vec![0; ranked.len()];
        for (&position, length) in positions.iter().zip(ranked) {
            lengths[position as usize] = length;
        }
        lengths
    }
}
