//! The integers in which costs are summed.

use std::ops::{Add, Mul, Shr, Sub};

use ethnum::{AsU256, U256};

/// An unsigned integer wide enough for the total weight times the highest cost, with `MAX` to
/// spare.
///
/// Macros run the solver unoptimised, where an operator on a generic type is a call. The hottest
/// loops use the named methods, which are inlined even there.
pub(crate) trait Int:
    Copy + Ord + Add<Output = Self> + Mul<Output = Self> + Sub<Output = Self> + Shr<u32, Output = Self>
{
    const ZERO: Self;
    const MAX: Self;

    /// Converts a value that is known to fit.
    fn narrow(value: U256) -> Self;
    fn widen(value: u64) -> Self;
    fn low_bits(self) -> u64;
    fn approximate(self) -> f64;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    fn at_most(self, other: Self) -> bool;

    /// Converts a whole float that is not negative, and saturates.
    fn saturate(value: f64) -> Self {
        if value < Self::MAX.approximate() { Self::narrow(value.as_u256()) } else { Self::MAX }
    }
}

macro_rules! int {
    ($int:ty, |$value:ident| $narrow:expr, $widen:expr, $low_bits:expr, $approximate:expr) => {
        impl Int for $int {
            const ZERO: Self = <$int>::MIN;
            const MAX: Self = <$int>::MAX;

            fn narrow($value: U256) -> Self {
                $narrow
            }

            #[inline(always)]
            fn widen($value: u64) -> Self {
                $widen
            }

            #[inline(always)]
            fn low_bits(self) -> u64 {
                let $value = self;
                $low_bits
            }

            #[inline(always)]
            fn approximate(self) -> f64 {
                let $value = self;
                $approximate
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self + other
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self - other
            }

            #[inline(always)]
            fn times(self, other: Self) -> Self {
                self * other
            }

            #[inline(always)]
            fn at_most(self, other: Self) -> bool {
                self <= other
            }
        }
    };
}

int!(u64, |value| value.as_u64(), value, value, value as f64);
int!(u128, |value| value.as_u128(), value as u128, value as u64, value as f64);
int!(U256, |value| value, value.into(), value.as_u64(), value.as_f64());

/// The smallest costs that rank every code as these do. It subtracts the first cost from each, and
/// divides the results by their greatest common divisor.
pub(super) fn reduce(costs: &[U256]) -> Vec<U256> {
    let excess = costs.iter().map(|&cost| cost - costs[0]);
    let divisor = excess.clone().fold(U256::ZERO, gcd).max(U256::ONE);
    excess.map(|cost| cost / divisor).collect()
}

fn gcd(a: U256, b: U256) -> U256 {
    if b == 0 { a } else { gcd(b, a % b) }
}
