//! What a code knows of its own symbols: the only part of coding that depends on their type.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::base::tables::Tables;
use crate::kernel::Kernel;
use crate::symbols::lanes::{
    Input, Lanes, LanesMut, Output, narrow, narrow_slots, widen, widen_by_eights, widen_slots,
};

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

    /// The symbol in `slot`, which must not be empty. This is called only if every slot of the code
    /// fits a byte.
    ///
    /// An override that compiles to a copy, such as a cast or a `match` from position to variant
    /// with no arm that panics, lets frames convert a vector of symbols at a time.
    #[inline]
    fn symbol_in_slot(&self, slot: u8) -> S {
        self.symbol_at_rank(self.rlpc_rank_in_slot(slot.into()))
    }

    /// Decodes the binary codeword at the top of `window` with no look-up table, and returns its
    /// symbol and length. Generated code overrides this with a decoder written for its own lengths.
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
        from_symbols(self, kernel, symbols, lanes)
    }

    /// Writes the symbol that each lane stands for.
    #[doc(hidden)]
    #[inline]
    fn rlpc_to_symbols(&self, kernel: Kernel, lanes: Lanes<'_>, symbols: &mut [S]) {
        to_symbols(self, kernel, lanes, symbols);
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

/// Makes placeholder symbols for the buffer of a frame's iterator. Symbols need not be `Clone` or
/// `Default`, so only their code can make them. This is separate from [`Alphabet`] so that it is
/// compiled only for codes that open frames.
pub trait MakeBatch<S>: Alphabet<S> {
    fn rlpc_make_batch(&self) -> [S; BATCH_LEN];
}

impl<S, C: Alphabet<S>> MakeBatch<S> for C {
    fn rlpc_make_batch(&self) -> [S; BATCH_LEN] {
        core::array::from_fn(|_| self.symbol_at_rank(0))
    }
}

/// The default of `Alphabet::rlpc_to_lanes`. A generated code's tables are constant, so the
/// compiler keeps only one of its loops.
#[inline(always)]
fn from_symbols<S>(
    code: &(impl Alphabet<S> + ?Sized),
    kernel: Kernel,
    symbols: &[S],
    lanes: LanesMut<'_>,
) -> bool {
    let tables = code.tables();
    let rank_of = |symbol: &S| code.rlpc_rank_in_slot(code.slot_of(symbol));
    let bits = match lanes {
        LanesMut::U8(slots) if tables.has_byte_slots() => {
            return narrow_slots(kernel, symbols, slots, |symbol| code.slot_of(symbol));
        }
        _ if tables.has_byte_slots() => return false,
        LanesMut::U8(ranks) if tables.len() <= 0x100 => narrow(symbols, ranks, rank_of),
        LanesMut::U16(ranks) if tables.len() > 0x100 => narrow(symbols, ranks, rank_of),
        LanesMut::U32(ranks) if tables.len() > 0x1_0000 => narrow(symbols, ranks, rank_of),
        _ => return false,
    };
    bits < tables.len().next_power_of_two()
}

/// The default of `Alphabet::rlpc_to_symbols`.
#[inline(always)]
fn to_symbols<S>(
    code: &(impl Alphabet<S> + ?Sized),
    kernel: Kernel,
    lanes: Lanes<'_>,
    out: &mut [S],
) {
    let tables = code.tables();
    match lanes {
        Lanes::U8(slots) if tables.has_byte_slots() => {
            widen_slots(kernel, slots, out, |slot| code.symbol_in_slot(slot));
        }
        _ if tables.has_byte_slots() => {}
        Lanes::U8(ranks) => widen(ranks, out, |rank| code.symbol_at_rank(rank.into())),
        Lanes::U16(ranks) => widen_by_eights(ranks, out, |rank| code.symbol_at_rank(rank.into())),
        Lanes::U32(ranks) => widen(ranks, out, |rank| code.symbol_at_rank(rank)),
    }
}

impl Input<'_> {
    /// Calls `job` with the tables of `code`, and with `symbols` wrapped as an `Input`.
    #[inline(always)]
    pub(crate) fn lend<S, R>(
        code: &dyn Alphabet<S>,
        symbols: &[S],
        job: impl FnOnce(&Tables<'_>, &Input<'_>) -> R,
    ) -> R {
        let tables = code.tables();
        let convert = |kernel: Kernel, start: usize, lanes: LanesMut<'_>| {
            code.rlpc_to_lanes(kernel, symbols.get(start..).unwrap_or_default(), lanes)
        };
        let input = match code.as_slots(symbols) {
            Some(slots) if tables.has_byte_slots() => Input::Slots(slots),
            _ => Input::Symbols(symbols.len(), &convert),
        };
        job(&tables, &input)
    }
}

impl Output<'_> {
    /// Calls `job` with `symbols` wrapped as an `Output`. `tables` are those of `code`.
    #[inline(always)]
    pub(crate) fn lend<S, R>(
        code: &dyn Alphabet<S>,
        tables: &Tables<'_>,
        symbols: &mut [S],
        job: impl FnOnce(&mut Output<'_>) -> R,
    ) -> R {
        let len = symbols.len();
        if let Some(slots) = code.as_slots_mut(symbols).filter(|_| tables.has_byte_slots()) {
            return job(&mut Output::Slots(slots));
        }
        if const { size_of::<S>() == 2 }
            && let Some((ranked, symbols)) = code.rlpc_as_words(symbols)
        {
            return job(&mut Output::Words { ranked, symbols });
        }
        let mut store = |kernel: Kernel, start: usize, lanes: Lanes<'_>| {
            code.rlpc_to_symbols(kernel, lanes, &mut symbols[start..][..lanes.len()]);
        };
        job(&mut Output::Symbols(len, &mut store))
    }
}
