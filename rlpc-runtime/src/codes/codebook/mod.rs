//! Codes that are built at run time.

mod book;
mod byte_planes;
mod bytes;
#[cfg(feature = "compress")]
mod fit;
mod index;
mod perfect_hash;
mod symbol;

use alloc::{sync::Arc, vec::Vec};
use core::fmt;

use rlpc_tables::MAX_SYMBOLS;

use self::book::{Book, BookTree};
pub use self::symbol::CodebookSymbol;
use crate::base::tables::Tables;
use crate::kernel::Kernel;
use crate::symbols::alphabet::Alphabet;
use crate::symbols::lanes::{Lanes, LanesMut};
use crate::{Code, CodeRef, Error, Result, Unit};

/// A binary code built at run time from its lengths, over `u8`, `u16` or `u32`.
///
/// It has the fingerprint of a generated code with the same symbols and lengths, and each reads
/// what the other wrote. It is cheap enough to make one for each block of data, and clones
/// share their tables.
///
/// ```
/// # use rlpc_runtime as rlpc;
/// use rlpc::{Code, Codebook};
///
/// let book = Codebook::<u8>::from_lengths([1, 2, 0, 2])?;
/// assert_eq!(book.symbols(), [0, 1, 3]);
/// assert_eq!(book.encode(&[0, 3, 1])?, [0b0_11_10_111]);
/// # Ok::<(), rlpc::Error>(())
/// ```
#[derive(Clone)]
pub struct Codebook<S>(Arc<Book<S>>);

impl<S: CodebookSymbol> Codebook<S> {
    /// The code in which symbol `i` has `lengths[i]` bits. Length 0 leaves a symbol out, and the
    /// code may be incomplete.
    ///
    /// # Errors
    ///
    /// As [`Self::from_pairs`], or if a symbol does not fit `S`.
    pub fn from_lengths(lengths: impl AsRef<[u8]>) -> Result<Self> {
        let lengths = lengths.as_ref();
        if S::try_from(lengths.len().saturating_sub(1)).is_err() {
            return Err(Error::TooManySymbols { limit: 1 << (8 * size_of::<S>()) });
        }
        let symbols = (0..lengths.len()).map(|index| S::rlpc_truncate(index as u32));
        Self::new(symbols.collect(), lengths.to_vec(), None)
    }

    /// The code with these symbols and lengths, in declared order. Length 0 leaves a symbol out,
    /// and the code may be incomplete.
    ///
    /// # Errors
    ///
    /// If no symbol is left, or more than 2<sup>20</sup>; if one is listed twice; or if no prefix
    /// code of up to 64 bits has these lengths.
    pub fn from_pairs(pairs: impl IntoIterator<Item = (S, u8)>) -> Result<Self> {
        // The list may be endless, so stop once it is sure to be refused.
        let mut with_codewords = 0;
        let pairs = pairs.into_iter();
        let capacity = pairs.size_hint().0.min(MAX_SYMBOLS);
        let (mut symbols, mut lengths) =
            (Vec::with_capacity(capacity), Vec::with_capacity(capacity));
        for (symbol, length) in pairs {
            symbols.push(symbol);
            lengths.push(length);
            with_codewords += usize::from(length > 0);
            if with_codewords > MAX_SYMBOLS {
                break;
            }
        }
        Self::new(symbols, lengths, None)
    }

    /// As [`Self::for_reading`], with the tables for writing too, so that no write allocates.
    fn new(symbols: Vec<S>, lengths: Vec<u8>, tree: Option<BookTree>) -> Result<Self> {
        Self::for_reading(symbols, lengths, tree).inspect(|book| book.0.prepare_to_write())
    }

    /// Checks the two lists, which may hold symbols of length 0, and builds the tables that reading
    /// needs. The indices of any `tree` do not count those symbols.
    fn for_reading(
        mut symbols: Vec<S>,
        mut lengths: Vec<u8>,
        tree: Option<BookTree>,
    ) -> Result<Self> {
        if let Some(index) = find_too_long(&lengths) {
            let at = Unit::Symbol.at(index as u64);
            return Err(Error::LengthTooLong { length: lengths[index], at });
        }
        let count = lengths.iter().filter(|&&length| length > 0).count();
        if count > MAX_SYMBOLS {
            return Err(Error::TooManySymbols { limit: MAX_SYMBOLS });
        }
        if let Some(index) = find_repeat(&symbols) {
            return Err(Error::DuplicateSymbol { at: Unit::Symbol.at(index as u64) });
        }
        if count < lengths.len() {
            // Which symbols are left out is hard to predict, so this loop does not branch on it.
            let mut kept = 0;
            for index in 0..lengths.len() {
                (symbols[kept], lengths[kept]) = (symbols[index], lengths[index]);
                kept += usize::from(lengths[index] > 0);
            }
            symbols.truncate(count);
            lengths.truncate(count);
        }
        Book::new(symbols, lengths, tree).map(Self)
    }
}

/// The index of the first length above 64. There usually is none, and a vectorised maximum shows
/// that quickly.
fn find_too_long(lengths: &[u8]) -> Option<usize> {
    let longest = lengths.iter().fold(0, |longest, &length| length.max(longest));
    if longest <= 64 { None } else { lengths.iter().position(|&length| length > 64) }
}

/// The index of the first symbol that repeats an earlier one.
fn find_repeat<S: Copy + Ord>(symbols: &[S]) -> Option<usize> {
    let are_rising = |symbols: &[S]| {
        let pairs = symbols.iter().zip(symbols.get(1..).unwrap_or_default());
        pairs.fold(true, |are_rising, (a, b)| are_rising & (a < b))
    };
    if are_rising(symbols) {
        return None;
    }
    // There usually is no repeat, and symbols sort faster without their indices.
    let mut sorted = symbols.to_vec();
    sorted.sort_unstable();
    if are_rising(&sorted) {
        return None;
    }
    let mut listed: Vec<(S, usize)> = symbols.iter().copied().zip(0..).collect();
    listed.sort_unstable();
    listed.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| pair[1].1).min()
}

#[doc(hidden)]
impl<S: CodebookSymbol> Alphabet<S> for Codebook<S> {
    #[inline(always)]
    fn tables(&self) -> Tables<'_> {
        self.0.tables()
    }

    fn declared_symbols(&self) -> &[S] {
        &self.0.symbols
    }

    fn declared_lengths(&self) -> &[u8] {
        &self.0.lengths
    }

    #[inline]
    fn slot_of(&self, symbol: &S) -> u32 {
        self.0.slot_of(*symbol)
    }

    #[inline]
    fn rlpc_rank_in_slot(&self, slot: u32) -> u32 {
        self.0.rank_in_slot(slot)
    }

    #[inline]
    fn symbol_at_rank(&self, rank: u32) -> S {
        self.0.symbol_at_rank(rank)
    }

    #[inline]
    fn symbol_in_slot(&self, slot: u8) -> S {
        self.0.symbol_in_slot(slot)
    }

    /// Few codewords get past the decode table, and inlining this would slow down all the others.
    #[inline(never)]
    fn matched_decode(&self, window: u64) -> Option<(S, u8)> {
        let (rank, length) = self.tables().decode(window)?;
        Some((self.symbol_at_rank(rank), length))
    }

    #[inline]
    fn as_slots<'a>(&self, symbols: &'a [S]) -> Option<&'a [u8]> {
        S::as_bytes(symbols)
    }

    #[inline]
    fn as_slots_mut<'a>(&self, symbols: &'a mut [S]) -> Option<&'a mut [u8]> {
        S::as_bytes_mut(symbols)
    }

    #[inline]
    fn rlpc_stream_tables(&self) -> Tables<'_> {
        self.0.stream_tables()
    }

    fn rlpc_to_lanes(&self, kernel: Kernel, symbols: &[S], lanes: LanesMut<'_>) -> bool {
        self.0.to_lanes(kernel, symbols, lanes)
    }

    fn rlpc_as_words<'a>(&'a self, symbols: &'a mut [S]) -> Option<(&'a [u16], &'a mut [u16])> {
        S::rlpc_as_words(self.0.padded_ranked()?, symbols)
    }

    fn rlpc_to_symbols(&self, kernel: Kernel, lanes: Lanes<'_>, symbols: &mut [S]) {
        self.0.to_symbols(kernel, lanes, symbols);
    }
}

impl<S: CodebookSymbol> Code<S> for Codebook<S> {
    #[inline]
    fn code_ref(&self) -> CodeRef<'_, S> {
        CodeRef::new(self, &self.tables(), S::RLPC_IS_BYTE)
    }
}

impl<S> fmt::Debug for Codebook<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.tables().describe("Codebook", f)
    }
}
