//! Cost functions, and their rounding to whole billionths.

use std::fmt;
use std::sync::Arc;

use ethnum::U256;

use crate::{Decimal, Error, lengths};

/// Costs are rounded to this many decimal places.
const PLACES: u32 = 9;
const UNIT: u128 = 10_u128.pow(PLACES);

/// What a codeword costs, as a function of its length. The solver minimises the mean cost.
///
/// The default cost is the length itself. A cost is never negative and never falls as length
/// grows. Each value is rounded half up to nine decimal places, and finer differences are lost.
#[derive(Clone, Debug, Default)]
pub struct Cost(CostFormula);

#[derive(Clone, Debug, Default)]
enum CostFormula {
    #[default]
    Length,
    Power(f64),
    Exponential(f64),
    /// Sorted by length.
    Table(Vec<(u8, Decimal)>),
    Function(Function),
}

#[derive(Clone)]
struct Function(Arc<dyn Fn(u8) -> f64 + Send + Sync>);

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

impl Cost {
    /// `length ^ exponent`, for an exponent above 0.
    ///
    /// A fractional power comes from the crate `libm`, and is the same on every platform. If a
    /// later `libm` rounded its last bit differently, a near tie between two codes could go the
    /// other way. [`table`](Self::table) and whole exponents depend on no other crate.
    pub fn power(exponent: f64) -> Self {
        Self(CostFormula::Power(exponent))
    }

    /// `base ^ length` for a base above 1, and `1 - base ^ length` for one between 0 and 1.
    pub fn exponential(base: f64) -> Self {
        Self(CostFormula::Exponential(base))
    }

    /// Pairs of a length and its cost, in any order. Only these lengths are allowed, and
    /// [`Problem::lengths`](crate::Problem::lengths) can narrow them further.
    pub fn table(entries: impl IntoIterator<Item = (u8, impl Into<Decimal>)>) -> Self {
        // One entry more than there are lengths is enough to hold a repeat, which is an error.
        let entries = entries.into_iter().take(usize::from(u8::MAX) + 2);
        let mut entries: Vec<_> = entries.map(|(length, cost)| (length, cost.into())).collect();
        entries.sort_by_key(|entry| entry.0);
        Self(CostFormula::Table(entries))
    }

    /// Any function of length. Solving calls it once for each allowed length.
    pub fn from_fn(cost: impl Fn(u8) -> f64 + Send + Sync + 'static) -> Self {
        Self(CostFormula::Function(Function(Arc::new(cost))))
    }

    /// Checks what does not depend on the allowed lengths.
    pub(crate) fn check(&self, radix: u16) -> Result<(), Error> {
        let positive = |value: f64| value > 0.0 && value.is_finite();
        match self.0 {
            CostFormula::Power(exponent) if !positive(exponent) => {
                Err(Error::InvalidPower { exponent: exponent.into() })
            }
            CostFormula::Exponential(base) if !positive(base) || base == 1.0 => {
                Err(Error::InvalidBase { base: base.into() })
            }
            CostFormula::Table(ref entries) => {
                if let Some(pair) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                    return Err(Error::DuplicateCost { length: pair[0].0 });
                }
                let keys: Vec<u8> = entries.iter().map(|entry| entry.0).collect();
                keys.iter().try_for_each(|&length| lengths::check(length, radix))?;
                self.rounded(&keys).map(drop)
            }
            _ => Ok(()),
        }
    }

    /// Whether this is the default cost: the length itself.
    pub(crate) fn is_length(&self) -> bool {
        matches!(self.0, CostFormula::Length)
    }

    pub(crate) fn allows(&self, length: u8) -> bool {
        let CostFormula::Table(entries) = &self.0 else { return true };
        entries.iter().any(|entry| entry.0 == length)
    }

    /// The cost of each of these rising lengths, in billionths. `U256::MAX` stands for any cost
    /// too great to hold, which is a fault only if the solver comes to need that length.
    pub(crate) fn rounded(&self, lengths: &[u8]) -> Result<Vec<U256>, Error> {
        let costs: Vec<U256> = lengths.iter().map(|&l| self.at(l)).collect::<Result<_, _>>()?;
        match costs.windows(2).position(|pair| pair[0] > pair[1]) {
            Some(at) => Err(Error::FallingCost { shorter: lengths[at], longer: lengths[at + 1] }),
            None => Ok(costs),
        }
    }

    fn at(&self, length: u8) -> Result<U256, Error> {
        let rounded = match &self.0 {
            CostFormula::Length => Some(U256::new(u128::from(length) * UNIT)),
            CostFormula::Power(exponent) => round(power(length.into(), *exponent)),
            CostFormula::Exponential(base) if *base > 1.0 => round(power(*base, length.into())),
            CostFormula::Exponential(base) => round(1.0 - power(*base, length.into())),
            CostFormula::Table(entries) => match entries.iter().find(|entry| entry.0 == length) {
                Some((_, cost)) if cost.is_amount() => cost.scaled(PLACES.into()),
                Some((_, cost)) => return Err(Error::InvalidCost { length, cost: cost.clone() }),
                None => return Err(Error::MissingCost { length }),
            },
            CostFormula::Function(function) => match function.0(length) {
                cost if cost >= 0.0 && cost.is_finite() => round(cost),
                cost => return Err(Error::InvalidCost { length, cost: cost.into() }),
            },
        };
        Ok(rounded.unwrap_or(U256::MAX))
    }

    /// The length that costs `cost`, for the functions that have an inverse.
    pub(crate) fn inverse(&self, cost: f64) -> Option<f64> {
        match self.0 {
            CostFormula::Length => Some(cost),
            CostFormula::Power(exponent) => Some(libm::pow(cost, exponent.recip())),
            CostFormula::Exponential(base) if base > 1.0 => Some(libm::log(cost) / libm::log(base)),
            CostFormula::Exponential(base) if cost < 1.0 => {
                Some(libm::log1p(-cost) / libm::log(base))
            }
            _ => None,
        }
    }
}

/// A rounded cost as a plain number.
pub(crate) fn from_billionths(cost: U256) -> f64 {
    cost.as_f64() / UNIT as f64
}

/// A power on which every platform agrees, as `f64::powi` and `f64::powf` do not.
fn power(base: f64, exponent: f64) -> f64 {
    if exponent.fract() != 0.0 {
        return libm::pow(base, exponent);
    }
    // Cap the loop. Only a length can have so high an exponent, and after this many factors its
    // power is either 1 or infinite.
    let factors = exponent.min(f64::MAX_EXP.into()) as u32;
    (0..factors).fold(1.0, |product, _| product * base)
}

/// The exact value of a float that is not negative, in billionths rounded half up, if that fits.
fn round(value: f64) -> Option<U256> {
    if value.is_infinite() {
        return None;
    }
    let (fraction, exponent) = libm::frexp(value);
    let bits = f64::MANTISSA_DIGITS as i32;
    let scaled = U256::new(libm::ldexp(fraction, bits) as u128 * UNIT);
    let shift = (exponent - bits).unsigned_abs();
    if exponent >= bits {
        (shift <= scaled.leading_zeros()).then(|| scaled << shift)
    } else {
        let halves = scaled.checked_shr(shift - 1).unwrap_or(U256::ZERO);
        Some((halves + 1) >> 1)
    }
}

#[cfg(test)]
mod tests {
    use super::power;

    /// A declared code may depend on the last bit of a fractional power. If this test fails after
    /// an update of `libm`, do not change its digest: exclude that version in the manifest.
    #[test]
    fn fractional_powers_keep_their_last_bit() {
        let exponents = (1..=2000).map(|n| f64::from(n) / 100.0).chain([1e-9, 1.0 / 3.0, 33.3]);
        let powers = exponents.flat_map(|p| (1..=64).map(move |l| power(f64::from(l), p)));
        let mix =
            |digest: u64, power: f64| (digest.rotate_left(7) ^ power.to_bits()).wrapping_mul(31);
        assert_eq!(powers.fold(0, mix), 0xFF67_1B4C_3BB3_CF92);
    }
}
