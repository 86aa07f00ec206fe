//! Chooses how generated code finds a symbol's slot, the index into its encoding tables.
//!
//! The choice changes speed and size, never a codeword.

use crate::integer::Integer;
use crate::spec::Optimize;
use crate::symbol::SpecSymbol;

/// Slots below this fit in a byte. Only a code whose slots all do can have the fast look-up tables.
const BYTE_SLOTS: u128 = 256;

/// The largest table for `Slots::Lookup`, which has a byte for each value from the least symbol to
/// the greatest.
const MAX_LOOKUP_SPAN: u128 = 1 << 14;

/// How generated code computes a symbol's slot. Except with `Offset`, the slot is the symbol's
/// index in declared order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slots {
    /// The slot is the symbol's distance from `base`.
    Offset { base: Integer },
    /// A byte table, indexed by the distance from `base`.
    Lookup { base: Integer },
    /// A binary search, for numbers and characters that lie far apart.
    Search,
    /// A perfect hash function, for strings.
    Hash,
    /// A `match`, for paths and `bool`.
    Match,
}

impl Slots {
    pub(crate) fn choose(symbols: &[SpecSymbol], optimize: Optimize) -> Self {
        if symbols.iter().all(|symbol| matches!(symbol, SpecSymbol::Str(_))) {
            return Self::Hash;
        }
        let values: Option<Vec<Integer>> = symbols.iter().map(SpecSymbol::ordinal).collect();
        let ends = values.and_then(|all| Some((*all.iter().min()?, *all.iter().max()?)));
        let Some((least, greatest)) = ends else { return Self::Match };

        let (zero, count) = (Integer::ZERO, symbols.len() as u128);
        let spread = greatest.distance_from(least);
        // Every slot up to the highest takes an entry, whether or not it holds a symbol.
        let most_slots = match optimize {
            Optimize::Size if count <= BYTE_SLOTS => (2 * count + 8).min(BYTE_SLOTS),
            Optimize::Size => 2 * count,
            Optimize::Speed if count <= BYTE_SLOTS => BYTE_SLOTS,
            Optimize::Speed => (16 * count).clamp(1 << 16, 1 << 21),
        };
        if least >= zero && greatest.distance_from(zero) < most_slots.min(BYTE_SLOTS) {
            Self::Offset { base: zero }
        } else if spread < most_slots {
            Self::Offset { base: least }
        } else if optimize == Optimize::Speed && count < BYTE_SLOTS && spread < MAX_LOOKUP_SPAN {
            Self::Lookup { base: least }
        } else {
            Self::Search
        }
    }

    /// As [`Self::choose`], among the ways in which each symbol's slot is its index.
    pub(crate) fn choose_by_index(symbols: &[SpecSymbol], optimize: Optimize) -> Self {
        match Self::choose(symbols, optimize) {
            Self::Offset { base } if (symbols.len() as u128) < BYTE_SLOTS => Self::Lookup { base },
            Self::Offset { .. } => Self::Search,
            other => other,
        }
    }

    /// The slot of each symbol.
    pub(crate) fn of(self, symbols: &[SpecSymbol]) -> Vec<u32> {
        match self {
            Self::Offset { base } => distances(symbols, base).map(|slot| slot as u32).collect(),
            _ => (0..symbols.len() as u32).collect(),
        }
    }
}

/// How far above `base` each number or character lies.
pub(crate) fn distances(symbols: &[SpecSymbol], base: Integer) -> impl Iterator<Item = usize> {
    symbols
        .iter()
        .filter_map(SpecSymbol::ordinal)
        .map(move |value| value.distance_from(base) as usize)
}
