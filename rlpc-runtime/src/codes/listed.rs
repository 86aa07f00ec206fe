//! Codes whose codewords a standard lists, and which need not be canonical.
//!
//! A symbol's rank is its place when the codewords are sorted as strings of digits. The codeword
//! that starts a window is then the last one that is not above it, which a binary search finds.

use rlpc_tables::{ListedCodeword, ListedTable};

use crate::formats::single;
use crate::{BitRead, BitWrite, Codeword, Error, Result, Unit};

/// A code whose codewords are listed one by one, as in a standard's table.
///
/// A declaration with `codewords` implements this in place of `Code`. It is not for programs to
/// implement. It works with readers and writers of either bit order, in both of which a codeword
/// goes first bit first. There are no frames, since those need canonical codewords.
pub trait ListedCode<S: Copy>: HasCodewords<S> {
    /// The codeword of `symbol`, or `None` if it is not listed.
    #[inline]
    fn codeword(&self, symbol: S) -> Option<Codeword> {
        let codeword = self.rlpc_codewords().get(self.rlpc_rank_of(&symbol).try_into().ok()?)?;
        Some(Codeword::from_window(codeword.window, codeword.length))
    }

    /// Writes one symbol.
    ///
    /// # Errors
    ///
    /// If the symbol is not listed, or the writer fails. Nothing is written then.
    #[inline]
    fn write<W: BitWrite + ?Sized>(&self, writer: &mut W, symbol: S) -> Result<()>
    where
        Self: Sized,
    {
        single::write(writer, self.codeword(symbol))
    }

    /// Reads one symbol. It never waits for bits past the end of the codeword.
    ///
    /// # Errors
    ///
    /// If the next bits match no codeword, the input ends inside one, or the reader fails. Nothing
    /// is consumed then.
    #[inline(always)]
    fn read<R: BitRead + ?Sized>(&self, reader: &mut R) -> Result<S>
    where
        Self: Sized,
    {
        let Found { rank, length } = self.rlpc_codewords().find(reader)?;
        let at = Unit::Bit.at(reader.position());
        let &symbol = self.rlpc_symbols().get(rank as usize).ok_or(Error::UnusedPattern { at })?;
        reader.consume(length);
        Ok(symbol)
    }
}

/// The link between a listed code and its tables. Only generated code implements it.
pub trait HasCodewords<S>: Send + Sync {
    /// The codewords, in rank order.
    fn rlpc_codewords(&self) -> CodewordList<'_>;

    /// The symbols, in rank order.
    fn rlpc_symbols(&self) -> &[S];

    /// The rank of `symbol`, or any number past the last rank if it is not listed.
    fn rlpc_rank_of(&self, symbol: &S) -> u32;
}

/// The codewords of a listed code, sorted as strings of digits.
#[derive(Clone, Copy, Debug)]
pub struct CodewordList<'a> {
    lengths: &'a [u8],
    bits: &'a [u8],
    /// The bytes that each codeword has in `bits`.
    width: usize,
    table: Option<ListedTable<'a>>,
}

/// The codeword that the input starts with.
struct Found {
    rank: u32,
    length: u32,
}

/// How the valid bits of a window compare with a code.
enum Match {
    /// They start with this codeword.
    Whole(Found),
    /// They are the start of some codeword, but not all of it.
    Partial,
    /// No codeword starts as they do.
    None,
}

impl<'a> CodewordList<'a> {
    /// Defines the codewords. Each has the same number of bytes in `bits`, which it fills from the
    /// high bit of the first, with zeros after it.
    #[inline]
    #[must_use]
    pub const fn new(lengths: &'a [u8], bits: &'a [u8]) -> Self {
        let width = if lengths.is_empty() { 0 } else { bits.len() / lengths.len() };
        Self { lengths, bits, width, table: None }
    }

    /// Adds a table that finds most codewords with no search. A later runtime may ignore it.
    #[inline]
    #[must_use]
    pub const fn with_decode_table(self, root_bits: u32, table: &'a [u8]) -> Self {
        Self { table: Some(ListedTable::new(root_bits, table)), ..self }
    }

    #[inline]
    fn get(&self, rank: usize) -> Option<ListedCodeword> {
        let length = *self.lengths.get(rank)?;
        let bytes = self.bits.get(rank * self.width..)?.get(..self.width)?;
        let window = bytes.iter().rfold(0, |window, &byte| window >> 8 | u64::from(byte) << 56);
        Some(ListedCodeword { window, length })
    }

    /// Finds the reader's next codeword, and does not consume it.
    #[inline(always)]
    fn find<R: BitRead + ?Sized>(&self, reader: &mut R) -> Result<Found> {
        if self.table.is_none() {
            // This code is optimised for size, and inlining the loop takes less flash than a call.
            return self.peek_until_found(reader);
        }
        let (window, valid) = reader.peek(1)?;
        match self.look_up(window, valid) {
            Some(Match::Whole(found)) => Ok(found),
            _ => self.find_after_miss(reader),
        }
    }

    /// This is never inlined, because its loop would take registers from the loop that calls `read`.
    #[cold]
    #[inline(never)]
    fn find_after_miss<R: BitRead + ?Sized>(&self, reader: &mut R) -> Result<Found> {
        self.peek_until_found(reader)
    }

    /// Peeks at more and more bits, until they hold a codeword or it is clear that they never will.
    #[inline(always)]
    fn peek_until_found<R: BitRead + ?Sized>(&self, reader: &mut R) -> Result<Found> {
        let mut wanted = 1;
        loop {
            let (window, valid) = reader.peek(wanted)?;
            let at = Unit::Bit.at(reader.position());
            match self.look_up(window, valid).unwrap_or_else(|| self.search(window, valid)) {
                Match::Whole(found) => return Ok(found),
                // Ask for one more bit only: it may end the codeword, and a live stream could block
                // if asked for more.
                Match::Partial if (wanted..64).contains(&valid) => wanted = valid + 1,
                Match::Partial => return Err(Error::Truncated { at }),
                Match::None => return Err(Error::UnusedPattern { at }),
            }
        }
    }

    /// As [`Self::search`], by the table. It is `None` if there is no table, or no entry for `window`.
    #[inline(always)]
    fn look_up(&self, window: u64, valid: u32) -> Option<Match> {
        match self.table?.look_up(window) {
            (_, 0) => None,
            (rank, length) if length <= valid => Some(Match::Whole(Found { rank, length })),
            _ => Some(Match::Partial),
        }
    }

    /// Compares the top `valid` bits of `window` with the code. Its other bits are zeros.
    ///
    /// One copy of this serves every code in a program.
    #[inline(never)]
    fn search(&self, window: u64, valid: u32) -> Match {
        let (mut low, mut high) = (0, self.lengths.len());
        // The search visits the codewords on both sides of `window`. If any codeword starts with
        // the valid bits, then one of those two does.
        while low < high {
            let middle = low + (high - low) / 2;
            let Some(codeword) = self.get(middle) else { break };
            let (shared, length) = (codeword.shared_bits(window), codeword.length.into());
            if shared == length && length <= valid {
                return Match::Whole(Found { rank: middle as u32, length });
            }
            if shared >= valid {
                return Match::Partial;
            }
            if codeword.window < window { low = middle + 1 } else { high = middle }
        }
        Match::None
    }
}
