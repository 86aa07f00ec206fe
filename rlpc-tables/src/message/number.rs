//! The steps between a number and the key that its node code takes. Training, encoding and decoding
//! all use these, and so do compressed arrays of numbers.
//!
//! 1. The number becomes an *integer*. That is its key, unless it is a float with [`Decimals`].
//! 2. A [`Predictor`] subtracts what the earlier integers at the same path predict.
//! 3. A [`KeyUnit`] divides the result.
//!
//! For example, take readings of 23.15 and then 23.25, with two decimals, one difference and a unit
//! of 5. The integers are 2315 and 2325, the change is 10, and the code for changes takes 2 units.
//!
//! A node may leave out any step. If a number fails one, it takes the escape.

use core::f64::consts::LOG2_10;

use super::Kind;

/// How many times a number can be differenced: for its change, and for the change in that.
pub const MAX_DIFFERENCES: usize = 2;

/// How many decimal places the floats at a node have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimals(pub u8);

/// Defines the conversions for one type of float, so that a program links the arithmetic of only the
/// types that it has.
macro_rules! decimal_float {
    ($module:ident: $float:ty, $bits:ty, $signed:ty, $max_decimals:literal) => {
        mod $module {
            /// The powers of ten that the type holds exactly.
            pub(super) const POWERS: [$float; $max_decimals + 1] = {
                let (mut powers, mut exponent) = ([1.0; _], 0);
                while exponent < $max_decimals {
                    powers[exponent + 1] = 10.0 * powers[exponent];
                    exponent += 1;
                }
                powers
            };

            /// Integers are smaller than this in magnitude. The rounding errors of a division and a
            /// multiplication then add up to under a half, so a float has at most one integer.
            const LIMIT: $bits = 1 << (<$float>::MANTISSA_DIGITS - 2);

            /// Floats near this one are exactly 1 apart. So adding it rounds a number to an integer,
            /// and leaves that in the sum's low bits. `core` has no `round`.
            const ROUNDER: $float = (3 * LIMIT) as $float;

            #[inline(always)]
            pub(super) fn to_integer(bits: u64, decimals: u8) -> Option<i64> {
                let power = POWERS.get(usize::from(decimals))?;
                let sum = <$float>::from_bits(bits as $bits) * power + ROUNDER;
                let integer = sum.to_bits().wrapping_sub(ROUNDER.to_bits()).cast_signed().into();
                (to_bits(integer, decimals)? == bits).then_some(integer)
            }

            #[inline(always)]
            pub(super) fn to_bits(integer: i64, decimals: u8) -> Option<u64> {
                let (integer, power) = (integer as $signed, POWERS.get(usize::from(decimals))?);
                (integer.unsigned_abs() < LIMIT)
                    .then(|| (integer as $float / power).to_bits().into())
            }

            /// As `to_bits`, in place, for little-endian integers. It has no branch, and converts by
            /// way of `ROUNDER`, so every instruction set can do it in vectors.
            #[inline(always)]
            pub(super) fn all_to_bits(numbers: &mut [u8], decimals: u8) -> bool {
                let Some(power) = POWERS.get(usize::from(decimals)) else { return false };
                let mut magnitudes = 0;
                for number in numbers.as_chunks_mut().0 {
                    let integer = <$bits>::from_le_bytes(*number);
                    magnitudes |= integer.cast_signed().unsigned_abs();
                    let sum = <$float>::from_bits(ROUNDER.to_bits().wrapping_add(integer));
                    *number = ((sum - ROUNDER) / power).to_le_bytes();
                }
                magnitudes < LIMIT
            }
        }
    };
}

decimal_float!(single: f32, u32, i32, 10);
decimal_float!(double: f64, u64, i64, 22);

impl Decimals {
    /// The most decimals that a float of this `kind` can have.
    #[must_use]
    pub const fn max(kind: Kind) -> u8 {
        (if matches!(kind, Kind::F32) { single::POWERS.len() } else { double::POWERS.len() }) as u8
            - 1
    }

    /// The key of the signed integer `n` for which `n / 10^decimals` is the float with these `bits`,
    /// if there is one. There is none for `-0.0`, an infinity or a NaN.
    #[inline(always)]
    #[must_use]
    pub fn integer_of(self, kind: Kind, bits: u64) -> Option<u64> {
        let integer = match kind {
            Kind::F32 => single::to_integer(bits, self.0),
            _ => double::to_integer(bits, self.0),
        };
        Some(kind.signed().key_of_signed(integer?))
    }

    /// The inverse of [`Self::integer_of`]. `None` if the integer is too large.
    #[inline(always)]
    #[must_use]
    pub fn float_of(self, kind: Kind, integer: u64) -> Option<u64> {
        let integer = kind.signed().signed_of_key(integer);
        match kind {
            Kind::F32 => single::to_bits(integer, self.0),
            _ => double::to_bits(integer, self.0),
        }
    }

    /// Turns an array of little-endian signed integers into their floats. Returns false if one is
    /// too large.
    #[inline(always)]
    #[must_use]
    pub fn floats_of(self, kind: Kind, numbers: &mut [u8]) -> bool {
        match kind {
            Kind::F32 => single::all_to_bits(numbers, self.0),
            _ => double::all_to_bits(numbers, self.0),
        }
    }

    /// The count of decimals that suits most of these floats, if any does. Each place costs every
    /// value a digit, and a value with more places has no integer.
    pub fn likeliest(kind: Kind, floats: impl Iterator<Item = u64> + Clone) -> Option<Self> {
        let saving = |decimals: Self| {
            let fits = floats.clone().filter(|&bits| decimals.integer_of(kind, bits).is_some());
            let bits_each = f64::from(kind.key_bits() + 8) - LOG2_10 * f64::from(decimals.0);
            fits.count() as f64 * bits_each
        };
        let savings = (0..=Self::max(kind)).map(|places| (Self(places), saving(Self(places))));
        let best = savings.filter(|&(_, bits)| bits > 0.0).max_by(|a, b| a.1.total_cmp(&b.1));
        best.map(|(decimals, _)| decimals)
    }
}

/// What a series remembers of the integers at one path. All arithmetic wraps at the width of the
/// node's keys, so a counter that overflows has a small change.
#[derive(Clone, Copy, Debug)]
pub struct Predictor {
    last: u64,
    /// What to subtract from the next integer. It is the prediction minus the key of a change of 0,
    /// so that the result is the key of a signed number.
    offset: u64,
    differences: usize,
}

impl Predictor {
    /// A predictor that has seen no integer, and so subtracts nothing.
    pub const BLANK: Self = Self { last: 0, offset: 0, differences: 0 };

    /// How many times the next integer is differenced. That is the node's count of differences, once
    /// so many integers have gone before.
    #[inline(always)]
    #[must_use]
    pub fn differences(&self) -> usize {
        self.differences
    }

    /// The key to code for `integer`, at a node of this `kind`.
    #[inline(always)]
    #[must_use]
    pub fn subtract(&self, kind: Kind, integer: u64) -> u64 {
        integer.wrapping_sub(self.offset) & kind.max_key()
    }

    /// The inverse of [`Self::subtract`].
    #[inline(always)]
    #[must_use]
    pub fn add(&self, kind: Kind, key: u64) -> u64 {
        key.wrapping_add(self.offset) & kind.max_key()
    }

    /// Takes in the next `integer` of a node that has one or two `differences`.
    #[inline(always)]
    pub fn update(&mut self, kind: Kind, differences: usize, integer: u64) {
        self.differences = differences.min(self.differences + 1);
        self.advance(kind, integer);
    }

    /// As [`Self::update`], where the next integer is differenced as often as this one.
    #[inline(always)]
    pub fn advance(&mut self, kind: Kind, integer: u64) {
        let follows_trend = self.differences == MAX_DIFFERENCES;
        let trend = if follows_trend { integer.wrapping_sub(self.last) } else { 0 };
        self.last = integer;
        self.offset = integer.wrapping_add(trend).wrapping_sub(kind.key_of_signed(0));
    }
}

/// The spacing of the keys that a node code takes: they all leave one remainder when divided by
/// `size`. The code's ranges are of the quotients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyUnit {
    /// The divisor, from 2 to [`Self::MAX_SIZE`].
    pub size: u64,
    /// The remainder.
    pub remainder: u64,
}

impl KeyUnit {
    /// The greatest size. Every reader of JSON keeps it exactly.
    pub const MAX_SIZE: u64 = (1 << 53) - 1;

    /// The unit of this `size` that `key` fits.
    #[must_use]
    pub const fn through(key: u64, size: u64) -> Self {
        Self { size, remainder: key % size }
    }

    /// The greatest unit that all of `keys` fit. It sorts them.
    pub fn common_to(keys: &mut [u64]) -> Option<Self> {
        /// A few keys can share a spacing by chance, as 200 and 404 do, so there must be this many
        /// different ones.
        const FEWEST_DIFFERENT: usize = 5;

        fn gcd(a: u64, b: u64) -> u64 {
            if b == 0 { a } else { gcd(b, a % b) }
        }

        keys.sort_unstable();
        let size = keys.windows(2).fold(0, |size, pair| gcd(size, pair[1] - pair[0]));
        let is_usable = keys.chunk_by(u64::eq).count() >= FEWEST_DIFFERENT
            && (2..=Self::MAX_SIZE).contains(&size);
        is_usable.then(|| Self::through(keys[0], size))
    }

    /// The quotient of `key`, if it leaves the remainder.
    #[inline(always)]
    #[must_use]
    pub fn divide(self, key: u64) -> Option<u64> {
        let quotient = key.checked_div(self.size)?;
        (key - quotient * self.size == self.remainder).then_some(quotient)
    }

    /// The inverse of [`Self::divide`], unless it overflows.
    #[inline(always)]
    #[must_use]
    pub fn multiply(self, quotient: u64) -> Option<u64> {
        quotient.checked_mul(self.size)?.checked_add(self.remainder)
    }
}

/// The fewest bits that hold every offset in `first..=last`.
#[inline]
#[must_use]
pub const fn field_bits(first: u64, last: u64) -> u32 {
    u64::BITS - (last - first).leading_zeros()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_float_has_its_integer_up_to_the_limit() {
        for (kind, limit) in [(Kind::F32, 1_i64 << 22), (Kind::F64, 1 << 51)] {
            let key = |integer: i64| kind.signed().key_of_signed(integer);
            for decimals in (0..=Decimals::max(kind)).map(Decimals) {
                for integer in (0..2_000).flat_map(|n| [n, -n, limit - 1 - n, n + 1 - limit]) {
                    let bits = decimals.float_of(kind, key(integer)).unwrap();
                    assert_eq!(decimals.integer_of(kind, bits), Some(key(integer)));
                }
                assert_eq!([limit, -limit].map(|n| decimals.float_of(kind, key(n))), [None; 2]);
            }
        }
    }

    #[test]
    fn other_floats_have_none() {
        let integer_of = |value: f32| Decimals(2).integer_of(Kind::F32, value.to_bits().into());
        assert_eq!(integer_of(-23.18), Some(Kind::I32.key_of_signed(-2318)));
        for value in [-0.0, 23.185, 1e9, f32::MIN_POSITIVE, f32::INFINITY, f32::NAN] {
            assert_eq!(integer_of(value), None, "{value}");
        }
    }

    #[test]
    fn differences_wrap() {
        let mut predictor = Predictor::BLANK;
        let keys = [250, 253, 0, 4].map(|integer| {
            let key = predictor.subtract(Kind::U8, integer);
            assert_eq!(predictor.add(Kind::U8, key), integer);
            predictor.update(Kind::U8, 2, integer);
            key
        });
        let change = |change: i64| Kind::I8.key_of_signed(change);
        assert_eq!(keys, [250, change(3), change(0), change(1)]);
    }
}
