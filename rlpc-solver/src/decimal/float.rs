//! Converts a float to the shortest decimal that parses back to it. Of several that short, it takes
//! the nearest, and of two equally near, the greater.

use super::{Decimal, Repr, text};

pub(super) fn shortest(float: impl ryu::Float + Into<f64>, mantissa_bits: u32) -> Decimal {
    let value: f64 = float.into();
    // Where floats lie no more than 1 apart, a whole one is its own shortest decimal.
    let whole = value as u64;
    if whole as f64 == value && whole >> mantissa_bits == 0 {
        return Decimal(Repr::Whole(whole));
    }
    Decimal(match text::parse(ryu::Buffer::new().format(float).as_bytes()) {
        Ok(Decimal(Repr::Short { digits, exponent })) => {
            Repr::Short { digits: above_tie(value, exponent).unwrap_or(digits), exponent }
        }
        Ok(Decimal(other)) => other,
        Err(_) if value.is_nan() => Repr::NaN,
        Err(_) => Repr::Infinite { negative: value < 0.0 },
    })
}

/// The greater neighbour's digits, if `value` lies halfway between two multiples of ten to the
/// `exponent`. Ryū takes the even one, but a float should weigh what Rust prints for it.
///
/// An odd number over 2^k has exactly k decimal places, of which the last is a 5.
fn above_tie(value: f64, exponent: i32) -> Option<u64> {
    let places = u32::try_from(1 - exponent).ok()?;
    let numerator = value * 1_u64.checked_shl(places)? as f64;
    let whole = numerator as u64;
    if whole as f64 != numerator || whole.is_multiple_of(2) {
        return None;
    }
    Some(whole.checked_mul(5_u64.checked_pow(places)?)?.div_ceil(10))
}
