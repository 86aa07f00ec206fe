//! Exact decimal numbers. Each value has one representation, so equality is structural.

mod float;
mod text;

use std::borrow::Cow;

use ethnum::U256;

pub use self::text::ParseDecimalError;

/// An exact decimal number: a weight, or an entry of a cost table.
///
/// It converts from every integer and float type, and parses from text with any number of digits.
/// A float stands for its shortest round-trip decimal, so `0.1_f32`, `0.1_f64` and `"1e-1"` are
/// the same number. Negative, NaN and infinite values convert too, and are refused when the problem
/// is solved, with their position.
///
/// ```
/// use rlpc_solver::Decimal;
///
/// assert_eq!("1.50e2".parse(), Ok(Decimal::from(150)));
/// assert_eq!(Decimal::from(0.1_f32), Decimal::from(0.1_f64));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Decimal(Repr);

/// A value takes the first of these forms that holds it.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Whole(u64),
    /// `digits` times ten to the `exponent`, with no zero at their end. This spares
    /// floats an allocation.
    Short {
        digits: u64,
        exponent: i32,
    },
    Long(Box<Scientific>),
    Infinite {
        negative: bool,
    },
    NaN,
}

/// `digits` times ten to the `exponent`. The digits do not begin with a zero and, once stored,
/// do not end with one.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Scientific {
    negative: bool,
    digits: String,
    exponent: i128,
}

/// The most decimal digits that a `u64` has.
pub(crate) const U64_DIGITS: i128 = 20;

const POWERS_OF_TEN: &[u64] = &{
    let (mut powers, mut index) = ([1; U64_DIGITS as usize], 1);
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

impl Decimal {
    /// `digits` times ten to the `exponent`, if that needs no allocation.
    fn short(mut digits: u64, mut exponent: i128) -> Option<Self> {
        while digits > 0 && digits.is_multiple_of(10) {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        let whole = if digits == 0 || exponent >= 0 { shift(digits, exponent) } else { None };
        Some(Self(match whole {
            Some(value) => Repr::Whole(value),
            None => Repr::Short { digits, exponent: exponent.try_into().ok()? },
        }))
    }

    fn from_digits(negative: bool, digits: &str, exponent: i128) -> Self {
        let padded = digits.trim_start_matches('0');
        let digits = padded.trim_end_matches('0');
        if digits.is_empty() {
            return Self(Repr::Whole(0));
        }
        let exponent = exponent + (padded.len() - digits.len()) as i128;
        let short = digits.parse().ok().filter(|_| !negative);
        short.and_then(|digits| Self::short(digits, exponent)).unwrap_or_else(|| {
            Self(Repr::Long(Box::new(Scientific { negative, digits: digits.into(), exponent })))
        })
    }

    /// The value in its most general form, unless it is zero or not finite.
    fn scientific(&self) -> Option<Cow<'_, Scientific>> {
        let (digits, exponent) = match self.0 {
            Repr::Whole(0) | Repr::Infinite { .. } | Repr::NaN => return None,
            Repr::Whole(digits) => (digits, 0),
            Repr::Short { digits, exponent } => (digits, exponent.into()),
            Repr::Long(ref number) => return Some(Cow::Borrowed(number)),
        };
        Some(Cow::Owned(Scientific { negative: false, digits: digits.to_string(), exponent }))
    }

    #[inline]
    pub(crate) fn as_whole(&self) -> Option<u64> {
        if let Repr::Whole(value) = self.0 { Some(value) } else { None }
    }

    /// Whether this is finite and not negative.
    #[doc(hidden)]
    pub fn is_amount(&self) -> bool {
        match &self.0 {
            Repr::Whole(_) | Repr::Short { .. } => true,
            Repr::Long(number) => !number.negative,
            Repr::Infinite { .. } | Repr::NaN => false,
        }
    }

    /// How many digits stand before the point and after it; `None` for zero. Either count is
    /// negative where zeros lie between the digits and the point: 0.003 gives -2 and 3.
    pub(crate) fn places(&self) -> Option<(i128, i128)> {
        let (digits, exponent) = match self.0 {
            Repr::Whole(digits) => (digits, 0),
            Repr::Short { digits, exponent } => (digits, i128::from(exponent)),
            Repr::Long(ref number) => {
                return Some((number.places_before_point(), -number.exponent));
            }
            Repr::Infinite { .. } | Repr::NaN => return None,
        };
        Some((i128::from(digits.checked_ilog10()?) + 1 + exponent, -exponent))
    }

    /// This number times ten to the `power`, rounded half up, if that fits. The number must be
    /// finite and not negative.
    pub(crate) fn scaled(&self, power: i128) -> Option<U256> {
        self.scientific().map_or(Some(U256::ZERO), |number| number.scaled(power))
    }

    /// As [`Self::scaled`], and far quicker for the usual weight.
    pub(crate) fn scaled_to_u64(&self, power: i128) -> Option<u64> {
        match self.0 {
            Repr::Whole(digits) => shift(digits, power),
            Repr::Short { digits, exponent } => shift(digits, i128::from(exponent) + power),
            _ => self.scaled(power)?.try_into().ok(),
        }
    }
}

/// `digits` times ten to the `exponent`, rounded half up, if that fits.
fn shift(digits: u64, exponent: i128) -> Option<u64> {
    if digits == 0 || exponent <= -U64_DIGITS {
        Some(0)
    } else if exponent < 0 {
        let unit = POWERS_OF_TEN[-exponent as usize];
        Some(digits / unit + u64::from(digits % unit >= unit / 2))
    } else if exponent < U64_DIGITS {
        digits.checked_mul(POWERS_OF_TEN[exponent as usize])
    } else {
        None
    }
}

impl Scientific {
    fn places_before_point(&self) -> i128 {
        self.digits.len() as i128 + self.exponent
    }

    fn scaled(&self, power: i128) -> Option<U256> {
        let kept = self.places_before_point() + power;
        if kept < 0 {
            return Some(U256::ZERO);
        }
        let (whole, fraction) = self.digits.split_at(kept.min(self.digits.len() as i128) as usize);
        let whole = if whole.is_empty() { U256::ZERO } else { whole.parse().ok()? };
        let zeros = u32::try_from((self.exponent + power).max(0)).ok()?;
        let floor = whole.checked_mul(U256::new(10).checked_pow(zeros)?)?;
        floor.checked_add(U256::from(fraction >= "5"))
    }
}

macro_rules! from_numbers {
    ($($number:ty)*, $convert:expr) => {$(
        impl From<$number> for Decimal {
            #[inline]
            fn from(value: $number) -> Self {
                $convert(value)
            }
        }

        impl From<&$number> for Decimal {
            #[inline]
            fn from(value: &$number) -> Self {
                Self::from(*value)
            }
        }
    )*};
}

from_numbers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize, from_integer);
from_numbers!(f32, |value| float::shortest(value, f32::MANTISSA_DIGITS));
from_numbers!(f64, |value| float::shortest(value, f64::MANTISSA_DIGITS));

fn from_integer(value: impl TryInto<u64> + ToString + Copy) -> Decimal {
    match value.try_into() {
        Ok(whole) => Decimal(Repr::Whole(whole)),
        Err(_) => value.to_string().parse().expect("an integer prints as a decimal"),
    }
}

impl From<&Decimal> for Decimal {
    fn from(value: &Decimal) -> Self {
        value.clone()
    }
}
