//! Why a problem cannot be solved.

use std::fmt;

use rlpc_tables::tree::TooDeep;

use crate::{Decimal, MAX_SYMBOLS};

/// What is wrong with a [`Problem`](crate::Problem), and where.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// There are no weights.
    NoWeights,
    /// There are more than [`MAX_SYMBOLS`] weights.
    TooManySymbols,
    /// A weight is negative, NaN or infinite.
    InvalidWeight {
        /// Its position, from 0.
        index: usize,
        /// Its value.
        weight: Decimal,
    },
    /// The radix is outside `2..=256`.
    InvalidRadix {
        /// The radix given.
        radix: u16,
    },
    /// `max_distinct` or `trade_off` was given 0.
    ZeroDistinct,
    /// No length is allowed.
    NoLengths,
    /// Length 0 is among the allowed lengths.
    ZeroLength,
    /// Codewords of an allowed length would not fit in 64 bits.
    LengthTooLong {
        /// The shortest such length.
        length: u8,
        /// The longest length that fits.
        limit: u8,
        /// The problem's radix.
        radix: u16,
    },
    /// The allowed lengths have fewer codewords than there are symbols.
    LengthsTooShort {
        /// How many symbols there are.
        symbols: usize,
        /// The longest allowed length.
        longest: u8,
        /// The least that the longest length must be.
        needed: u8,
    },
    /// The exponent of [`Cost::power`](crate::Cost::power) is not a finite number above 0.
    InvalidPower {
        /// The exponent given.
        exponent: Decimal,
    },
    /// The base of [`Cost::exponential`](crate::Cost::exponential) is 1, or is not a finite number
    /// above 0.
    InvalidBase {
        /// The base given.
        base: Decimal,
    },
    /// A cost is negative, NaN or infinite.
    InvalidCost {
        /// The length that has this cost.
        length: u8,
        /// Its value.
        cost: Decimal,
    },
    /// A longer codeword costs less than a shorter one.
    FallingCost {
        /// The length that costs more.
        shorter: u8,
        /// The next length, which costs less.
        longer: u8,
    },
    /// A cost table lists a length twice.
    DuplicateCost {
        /// The repeated length.
        length: u8,
    },
    /// A length given to [`Problem::evaluate`](crate::Problem::evaluate) is not in the cost table.
    MissingCost {
        /// The length with no cost.
        length: u8,
    },
    /// The total weight times the cost of an allowed length does not fit in 256 bits.
    CostTooLarge {
        /// The shortest such length.
        length: u8,
        /// An upper bound on the lengths that avoids this and still holds the symbols, if any does.
        longest: Option<u8>,
    },
    /// The cost is not convex, and an exact answer would exceed the limit on work.
    TooMuchWork {
        /// How many symbols there are.
        symbols: usize,
        /// How many symbols can always be solved with these lengths and this cost.
        max_symbols: usize,
    },
    /// [`Problem::evaluate`](crate::Problem::evaluate) was not given one length for each weight.
    CountMismatch {
        /// How many weights there are.
        weights: usize,
        /// How many lengths were given.
        lengths: usize,
    },
    /// The percentage for a tree is negative, NaN or infinite.
    #[doc(hidden)]
    InvalidPercent { percent: Decimal },
    /// A tree would have more than 256 symbols.
    #[doc(hidden)]
    TooManyForTree { symbols: usize },
    /// The tree for a percentage is too deep. The least that works is in billionths of 1%.
    #[doc(hidden)]
    TreeTooDeep { least_billionths: u64 },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const AMOUNT: &str = "must be finite and not negative";
        match self {
            Self::NoWeights => write!(f, "there are no weights; a code needs at least one symbol"),
            Self::TooManySymbols => write!(
                f,
                "there are more than {MAX_SYMBOLS} symbols; put the rarest behind one escape symbol"
            ),
            Self::InvalidWeight { index, weight } => {
                write!(f, "the weight at index {index} is {weight}; a weight {AMOUNT}")
            }
            Self::InvalidRadix { radix } => {
                write!(f, "the radix is {radix}; it must be from 2 to 256")
            }
            Self::ZeroDistinct => {
                write!(f, "the limit on different lengths is 0; a code uses at least one")
            }
            Self::NoLengths => write!(f, "no codeword length is allowed; allow at least one"),
            Self::ZeroLength => write!(f, "length 0 is not a codeword length; lengths start at 1"),
            Self::LengthTooLong { length, limit, radix } => write!(
                f,
                "length {length} does not fit in 64 bits; the longest in radix {radix} is {limit}"
            ),
            Self::LengthsTooShort { symbols, longest, needed } => write!(
                f,
                "{symbols} symbols do not fit in lengths up to {longest}; \
                 allow a length of {needed} or more"
            ),
            Self::InvalidPower { exponent } => {
                write!(f, "the cost is power({exponent}); its exponent must be finite and above 0")
            }
            Self::InvalidBase { base } => write!(
                f,
                "the cost is exponential({base}); its base must be finite, above 0 and not 1"
            ),
            Self::InvalidCost { length, cost } => {
                write!(f, "the cost of length {length} is {cost}; a cost {AMOUNT}")
            }
            Self::FallingCost { shorter, longer } => write!(
                f,
                "length {longer} costs less than length {shorter}; \
                 a cost must not fall as length grows"
            ),
            Self::DuplicateCost { length } => {
                write!(f, "the cost table lists length {length} twice; keep one entry")
            }
            Self::MissingCost { length } => {
                write!(f, "the cost table has no entry for length {length}; add one")
            }
            Self::CostTooLarge { length, longest } => {
                write!(f, "the cost of length {length} times the total weight exceeds 256 bits; ")?;
                match longest {
                    Some(longest) => write!(f, "end `lengths` at {longest} or below"),
                    None => write!(f, "use a smaller cost"),
                }
            }
            Self::TooMuchWork { symbols, max_symbols } => write!(
                f,
                "the cost is not convex, and solving it for {symbols} symbols exceeds the limit on \
                 work; use a convex cost, fewer lengths, or at most {max_symbols} symbols"
            ),
            Self::CountMismatch { weights, lengths } => {
                write!(f, "there are {weights} weights but {lengths} lengths; give one for each")
            }
            Self::InvalidPercent { percent } => write!(
                f,
                "the percentage is {percent}, but no code is smaller than Huffman's; \
                 give a finite number, 0 or more"
            ),
            Self::TooManyForTree { symbols } => write!(
                f,
                "there are {symbols} symbols, and `within_percent` takes at most 256; \
                 use `max_distinct` instead, or put the rarest behind one escape symbol"
            ),
            &Self::TreeTooDeep { least_billionths } => TooDeep { least_billionths }.fmt(f),
        }
    }
}

impl std::error::Error for Error {}
