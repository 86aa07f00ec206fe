//! Rust's integer types, and their values, as data.

use std::fmt::{self, Display};

/// A value of any of Rust's integer types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Integer(Sign);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    Negative(i128),
    NonNegative(u128),
}

impl Integer {
    pub(crate) const ZERO: Self = Self(Sign::NonNegative(0));

    /// Reads decimal digits with an optional minus sign.
    pub fn parse(text: &str) -> Option<Self> {
        text.parse::<u128>().map(Self::from).or_else(|_| text.parse::<i128>().map(Self::from)).ok()
    }

    /// How far this lies above `base`, a value of the same type.
    pub(crate) fn distance_from(self, base: Self) -> u128 {
        self.to_bits().wrapping_sub(base.to_bits())
    }

    /// The value in two's complement.
    pub(crate) fn to_bits(self) -> u128 {
        match self.0 {
            Sign::Negative(value) => value as u128,
            Sign::NonNegative(value) => value,
        }
    }

    pub(crate) fn predecessor(self) -> Option<Self> {
        match self.0 {
            Sign::Negative(value) => value.checked_sub(1).map(Self::from),
            Sign::NonNegative(value) => {
                Some(value.checked_sub(1).map_or(Self::from(-1i128), Self::from))
            }
        }
    }

    pub(crate) fn successor(self) -> Option<Self> {
        match self.0 {
            Sign::Negative(value) => Some(Self::from(value + 1)),
            Sign::NonNegative(value) => value.checked_add(1).map(Self::from),
        }
    }
}

impl From<u128> for Integer {
    fn from(value: u128) -> Self {
        Self(Sign::NonNegative(value))
    }
}

impl From<i128> for Integer {
    fn from(value: i128) -> Self {
        Self(u128::try_from(value).map_or(Sign::Negative(value), Sign::NonNegative))
    }
}

impl Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Sign::Negative(value) => value.fmt(f),
            Sign::NonNegative(value) => value.fmt(f),
        }
    }
}

/// One of Rust's integer types. `usize` and `isize` count as 64 bits wide on every host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntegerType {
    name: &'static str,
    bits: u32,
}

impl IntegerType {
    /// The type `u8`.
    pub const BYTE: Self = Self { name: "u8", bits: 8 };

    /// The integer type that Rust calls `name`.
    pub fn named(name: &str) -> Option<Self> {
        const UNSIGNED: [&str; 6] = ["u8", "u16", "u32", "u64", "u128", "usize"];
        const SIGNED: [&str; 6] = ["i8", "i16", "i32", "i64", "i128", "isize"];
        let name = UNSIGNED.into_iter().chain(SIGNED).find(|known| *known == name)?;
        Some(Self { name, bits: name[1..].parse().unwrap_or(64) })
    }

    /// The type's name in Rust.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// The type's least value.
    pub fn least(self) -> Integer {
        Integer::from(if self.is_signed() { i128::MIN >> (128 - self.bits) } else { 0 })
    }

    /// The type's greatest value.
    pub fn greatest(self) -> Integer {
        Integer::from(u128::MAX >> (128 - self.bits + u32::from(self.is_signed())))
    }

    pub(crate) fn bits(self) -> u32 {
        self.bits
    }

    pub(crate) fn is_signed(self) -> bool {
        self.name.starts_with('i')
    }

    /// For `usize` and `isize`, the pointer width that a target needs for `value` to fit. `None` if
    /// it fits on every target.
    pub(crate) fn pointer_width_for(self, value: Integer) -> Option<u32> {
        let fits = |&bits: &u32| Self { bits, ..self }.holds(value);
        [16, 32, 64].into_iter().find(fits).filter(|&bits| bits > 16 && self.name.ends_with("size"))
    }

    pub(crate) fn holds(self, value: Integer) -> bool {
        (self.least()..=self.greatest()).contains(&value)
    }
}
