//! What a code knows of its own symbols: the only part of coding that depends on their type.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::kernel::Kernel;
use crate::lanes::{self, Lanes, LanesMut};
use crate::tables::Tables;

/// The link between a code's symbols and its tables. Only generated code, `Codebook` and `CodeRef`
/// implement it. Its methods should be `#[inline]`: loops call them for every symbol.
///
/// Programs see these methods on any `impl Code`, so new ones begin with `rlpc_`, which cannot
/// collide with a method of the program's own.
pub trait Alphabet<S>: Send + Sync {
    /// The code's tables.
    fn tables(&self) -> Tables<'_>;

    /// The symbols, in declared order.
    fn declared_symbols(&self) -> &[S];

    /// Their lengths.
    fn declared_lengths(&self) -> &[u8];

    /// The slot of `symbol`. A value outside the alphabet gets an empty slot, or one past the last.
    fn slot_of(&self, symbol: &S) -> u32;

    /// The rank of the symbol in `slot`, or a number above every rank if there is none. Only `v1`
    /// code relies on this default.
    #[inline]
    fn rlpc_rank_in_slot(&self, slot: u32) -> u32 {
        self.tables().v1_rank(slot)
    }

    /// The symbol that has `rank`, which is below the count of symbols.
    fn symbol_at_rank(&self, rank: u32) -> S;

    /// The symbol in `slot`, which holds one. Only a code with byte slots is asked.
    ///
    /// An override that compiles to a copy, such as a cast or a `match` from position to variant
    /// with no arm that panics, lets frames convert a vector of symbols at a time.
    #[inline]
    fn symbol_in_slot(&self, slot: u8) -> S {
        self.symbol_at_rank(self.rlpc_rank_in_slot(slot.into()))
    }

    /// The matched decoder of a binary code: the symbol at the top of `window`, and its length.
    #[inline]
    fn matched_decode(&self, window: u64) -> Option<(S, u8)> {
        self.tables().decode(window).map(|(rank, length)| (self.symbol_at_rank(rank), length))
    }

    /// `symbols` itself, if each symbol is a `u8` and is its own slot.
    #[inline]
    fn as_slots<'a>(&self, _symbols: &'a [S]) -> Option<&'a [u8]> {
        None
    }

    /// As [`Self::as_slots`], for output.
    #[inline]
    fn as_slots_mut<'a>(&self, _symbols: &'a mut [S]) -> Option<&'a mut [u8]> {
        None
    }

    // Generated code never overrides the methods below, so any release may change them.

    /// The tables for decoding a stream, which a `Codebook` completes when it is first asked.
    #[doc(hidden)]
    #[inline]
    fn rlpc_stream_tables(&self) -> Tables<'_> {
        self.tables()
    }

    /// Writes a lane for each symbol. Returns false if it saw that one is not in the alphabet; the
    /// caller must still check that each lane stands for a symbol.
    #[doc(hidden)]
    #[inline]
    fn rlpc_to_lanes(&self, kernel: Kernel, symbols: &[S], lanes: LanesMut<'_>) -> bool {
        lanes::from_symbols(self, kernel, symbols, lanes)
    }

    /// Writes the symbol that each lane stands for.
    #[doc(hidden)]
    #[inline]
    fn rlpc_to_symbols(&self, kernel: Kernel, lanes: Lanes<'_>, symbols: &mut [S]) {
        lanes::to_symbols(self, kernel, lanes, symbols);
    }

    /// The two fields of `Output::Words`, if the code has such a table.
    #[doc(hidden)]
    #[inline]
    fn rlpc_as_words<'a>(&'a self, _symbols: &'a mut [S]) -> Option<(&'a [u16], &'a mut [u16])> {
        None
    }

    /// Fills the spare capacity of `symbols` up to `len`, for a decoder to overwrite.
    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    #[inline]
    fn rlpc_fill(&self, symbols: &mut Vec<S>, len: usize) {
        symbols.resize_with(len, || self.symbol_at_rank(0));
    }
}

/// Hides a code's type, so that the loops that take it are compiled once for all codes. A provided
/// method of `Code` cannot do that by itself, since there `Self` may be unsized.
pub trait AsAlphabet<S> {
    #[doc(hidden)]
    fn rlpc_as_alphabet(&self) -> &dyn Alphabet<S>;
    #[doc(hidden)]
    fn rlpc_as_batch_maker(&self) -> &dyn MakeBatch<S>;
}

impl<S, C: Alphabet<S>> AsAlphabet<S> for C {
    #[inline]
    fn rlpc_as_alphabet(&self) -> &dyn Alphabet<S> {
        self
    }

    #[inline]
    fn rlpc_as_batch_maker(&self) -> &dyn MakeBatch<S> {
        self
    }
}

/// The symbols that [`MakeBatch`] makes at a time.
pub(crate) const BATCH_LEN: usize = 512;

/// Makes symbols for a scan of a frame to overwrite. They need not be `Clone`, so only their code
/// can. This is apart from [`Alphabet`] so that it is compiled only for codes that open frames.
pub trait MakeBatch<S>: Alphabet<S> {
    fn rlpc_make_batch(&self) -> [S; BATCH_LEN];
}

impl<S, C: Alphabet<S>> MakeBatch<S> for C {
    fn rlpc_make_batch(&self) -> [S; BATCH_LEN] {
        core::array::from_fn(|_| self.symbol_at_rank(0))
    }
}
