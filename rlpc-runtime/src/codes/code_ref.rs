//! One concrete type for any binary code.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

use rlpc_tables::{DecodeTable, EncodeTable, Level};

use crate::base::tables::Tables;
use crate::formats::single;
use crate::kernel::{IsByte, Kernel};
use crate::symbols::alphabet::Alphabet;
use crate::symbols::lanes::{Lanes, LanesMut};
use crate::{BitRead, Codeword, Result};

/// A reference to any binary code over `S`: declared, derived or a `Codebook`.
///
/// Each declared code has a type of its own, and `&dyn Code<S>` lacks [`read`](crate::Code::read)
/// and [`write`](crate::Code::write). A `CodeRef` has every call, so a program can keep codes in an
/// array and choose one for each symbol. Get one from [`Code::code_ref`](crate::Code::code_ref),
/// which on a declared code is a `const fn`.
///
/// On bare metal, a `CodeRef` to a declared code leaves out the tables that speed up `write` and
/// streams, so that they take no flash.
///
/// ```
/// # use rlpc_runtime as rlpc;
/// use rlpc::{BitReader, Code, Codebook};
///
/// let after_0 = Codebook::<u8>::from_lengths([1, 2, 2])?;
/// let after_others = Codebook::<u8>::from_lengths([2, 2, 1])?;
/// let after = [after_0.code_ref(), after_others.code_ref(), after_others.code_ref()];
///
/// let mut reader = BitReader::new(&[0b11_0_11_111]);
/// let mut symbols = vec![0];
/// for _ in 0..3 {
///     let context = usize::from(symbols[symbols.len() - 1]);
///     symbols.push(after[context].read(&mut reader)?);
/// }
/// assert_eq!(symbols, [0, 2, 2, 1]);
/// # Ok::<(), rlpc::Error>(())
/// ```
pub struct CodeRef<'a, S> {
    code: &'a dyn Alphabet<S>,
    // These fields are copied from `code`, so that most symbols need no virtual call. The struct is
    // eight words in all, so an array of them is indexed with one shift.
    decode_table: Option<DecodeTable<'a>>,
    encode_table: EncodeTable<'a>,
    levels: &'a [Level],
    /// Present if each symbol is a `u8` and is its own slot.
    own_slots: Option<IsByte<S>>,
}

impl<'a, S> CodeRef<'a, S> {
    #[inline]
    pub(crate) const fn new(
        code: &'a dyn Alphabet<S>,
        tables: &Tables<'a>,
        own_slots: Option<IsByte<S>>,
    ) -> Self {
        let Tables { decode_table, encode_table, .. } = *tables;
        Self { code, decode_table, encode_table, levels: tables.levels(), own_slots }
    }

    /// A reference to a generated code. On bare metal it leaves out the large tables.
    #[inline]
    pub(crate) const fn to_generated(
        code: &'a impl Alphabet<S>,
        tables: Tables<'a>,
        own_slots: Option<IsByte<S>>,
    ) -> Self {
        #[cfg(target_os = "none")]
        let (code, tables) = (super::lean::view(code), tables.without_large_tables());
        Self::new(code, &tables, own_slots)
    }

    /// `Code::codeword`, from the copied tables.
    #[inline]
    pub(crate) fn find_codeword(&self, symbol: S) -> Option<Codeword> {
        let slot = self.slot_of(&symbol);
        match self.encode_table.get(slot).split() {
            Some((window, length)) => Some(Codeword::from_window(window, length)),
            None => Codeword::of_rank(self.levels, self.code.rlpc_rank_in_slot(slot)),
        }
    }

    /// `Code::read`, from the copied tables.
    #[inline(always)]
    pub(crate) fn read_symbol<R: BitRead + ?Sized>(&self, reader: &mut R) -> Result<S> {
        if let Some(table) = self.decode_table
            && let Some(slot) = single::read_by_table(reader, |window| table.get(window))?
        {
            return Ok(self.symbol_in_slot(slot));
        }
        single::read_with(reader, |window| self.code.matched_decode(window))
    }
}

#[doc(hidden)]
impl<S> Alphabet<S> for CodeRef<'_, S> {
    fn tables(&self) -> Tables<'_> {
        self.code.tables()
    }

    fn declared_symbols(&self) -> &[S] {
        self.code.declared_symbols()
    }

    fn declared_lengths(&self) -> &[u8] {
        self.code.declared_lengths()
    }

    #[inline]
    fn slot_of(&self, symbol: &S) -> u32 {
        match self.own_slots {
            Some(proof) => proof.byte(symbol).into(),
            None => self.code.slot_of(symbol),
        }
    }

    fn rlpc_rank_in_slot(&self, slot: u32) -> u32 {
        self.code.rlpc_rank_in_slot(slot)
    }

    fn symbol_at_rank(&self, rank: u32) -> S {
        self.code.symbol_at_rank(rank)
    }

    #[inline]
    fn symbol_in_slot(&self, slot: u8) -> S {
        match self.own_slots {
            Some(proof) => proof.symbol(slot),
            None => self.code.symbol_in_slot(slot),
        }
    }

    fn matched_decode(&self, window: u64) -> Option<(S, u8)> {
        self.code.matched_decode(window)
    }

    fn as_slots<'a>(&self, symbols: &'a [S]) -> Option<&'a [u8]> {
        self.code.as_slots(symbols)
    }

    fn as_slots_mut<'a>(&self, symbols: &'a mut [S]) -> Option<&'a mut [u8]> {
        self.code.as_slots_mut(symbols)
    }

    fn rlpc_stream_tables(&self) -> Tables<'_> {
        self.code.rlpc_stream_tables()
    }

    fn rlpc_to_lanes(&self, kernel: Kernel, symbols: &[S], lanes: LanesMut<'_>) -> bool {
        self.code.rlpc_to_lanes(kernel, symbols, lanes)
    }

    fn rlpc_as_words<'a>(&'a self, symbols: &'a mut [S]) -> Option<(&'a [u16], &'a mut [u16])> {
        self.code.rlpc_as_words(symbols)
    }

    fn rlpc_to_symbols(&self, kernel: Kernel, lanes: Lanes<'_>, symbols: &mut [S]) {
        self.code.rlpc_to_symbols(kernel, lanes, symbols);
    }

    #[cfg(feature = "alloc")]
    fn rlpc_fill(&self, symbols: &mut Vec<S>, len: usize) {
        self.code.rlpc_fill(symbols, len);
    }
}

impl<S> Clone for CodeRef<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for CodeRef<'_, S> {}

impl<S> fmt::Debug for CodeRef<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tables().describe("CodeRef", f)
    }
}
