//! The tables behind a `Codebook`.
//!
//! A program may make a code for every few kilobytes of data, so they are small and quick to build.
//! The run table is the largest and only streams use it, so it is built for the first stream.

use alloc::{sync::Arc, vec, vec::Vec};

use rlpc_tables::levels;
use rlpc_tables::{DecodeTable, EncodeTable, Fingerprint, Level, NO_SLOT, RunTable};

use super::CodebookSymbol;
use super::byte_planes;
use super::perfect_hash::PerfectHash;
use crate::Result;
use crate::base::tables::Tables;
use crate::kernel::{Kernel, Lane, OnceBytes};
use crate::symbols::lanes::{Lanes, LanesMut, narrow_slots, widen_by_eights, widen_slots};

pub(super) struct Book<S> {
    pub(super) symbols: Vec<S>,
    pub(super) lengths: Vec<u8>,
    fingerprint: u32,
    levels: Vec<Level>,
    index: Index,
    /// The symbols in rank order. It is empty if they are their own slots, and so are in `slots`.
    /// With over 256 symbols of `u16`, it is padded to a power of two, as `Output::Words` needs.
    ranked: Vec<S>,
    /// The count of symbols if that is at most 256, and otherwise 0. Only then are the tables below
    /// filled in. They are not boxed, which saves an allocation, and a load for each symbol read.
    byte_slots: usize,
    ranks: [u8; 256],
    slots: [u8; 256],
    decode_table: [u8; DecodeTable::LEN],
    encode_table: [u8; EncodeTable::len_for(256)],
    run_table: OnceBytes,
}

/// How to find a symbol's slot. With `Dense` and `Hashed`, a symbol's slot is its rank.
enum Index {
    /// Every symbol is below 256, and is its own slot.
    Own,
    /// The rank of each value up to the highest symbol.
    Dense(Vec<u32>),
    /// A hash table of the ranks, where a dense table would be mostly empty.
    Hashed(PerfectHash),
}

impl<S: CodebookSymbol> Book<S> {
    /// Takes distinct symbols, not too many, with lengths of 1 to 64.
    pub(super) fn new(symbols: Vec<S>, lengths: Vec<u8>) -> Result<Arc<Self>> {
        let mut levels = Vec::with_capacity(8);
        levels::build(2, &lengths, |level| levels.push(level))?;
        let byte_slots = if symbols.len() <= 256 { symbols.len() } else { 0 };
        let run_bits = RunTable::kept_bits(&levels, byte_slots);
        let mut shared = Arc::new(Self {
            run_table: OnceBytes::new(RunTable::len_for(run_bits)),
            symbols,
            lengths,
            fingerprint: 0,
            levels,
            index: Index::Own,
            ranked: Vec::new(),
            byte_slots,
            ranks: [u8::MAX; 256],
            slots: [0; 256],
            decode_table: [0; DecodeTable::LEN],
            encode_table: [0; EncodeTable::len_for(256)],
        });
        Arc::get_mut(&mut shared).expect("a new `Arc` is not shared").fill();
        Ok(shared)
    }

    fn fill(&mut self) {
        let highest: u32 = self.symbols.iter().fold(0, |max, &symbol| max.max(symbol.into()));
        let pairs = self.symbols.iter().copied().zip(levels::ranks(&self.levels, &self.lengths));
        if highest < 256 {
            for (symbol, rank) in pairs {
                let slot = symbol.into() as u8;
                self.slots[usize::from(rank as u8)] = slot;
                self.ranks[usize::from(slot)] = rank as u8;
            }
        } else {
            self.ranked = self.symbols.clone();
            pairs.for_each(|(symbol, rank)| self.ranked[rank as usize] = symbol);
            self.index = Index::new(&self.ranked, highest);
            if size_of::<S>() == 2 && self.byte_slots == 0 {
                self.ranked.resize(self.symbols.len().next_power_of_two(), self.symbols[0]);
            }
            for rank in 0..self.byte_slots {
                (self.slots[rank], self.ranks[rank]) = (rank as u8, rank as u8);
            }
        }
        if self.byte_slots > 0 {
            DecodeTable::fill(&self.levels, &self.slots, &mut self.decode_table);
            EncodeTable::fill(&self.levels, &self.slots, &mut self.encode_table);
        }
        self.fingerprint = match self.index() {
            Index::Own => fingerprint(&self.levels, &self.slots),
            _ => fingerprint(&self.levels, &self.ranked),
        };
    }

    /// For `u8` the index is always `Own`. Saying so at compile time removes a branch from its
    /// loops.
    #[inline(always)]
    fn index(&self) -> &Index {
        if size_of::<S>() == 1 { &Index::Own } else { &self.index }
    }

    #[inline]
    pub(super) fn slot_of(&self, symbol: S) -> u32 {
        match self.index() {
            Index::Own => symbol.into(),
            Index::Dense(ranks) => dense_rank(ranks, symbol.into()).unwrap_or(NO_SLOT),
            Index::Hashed(hash) => hash.rank(symbol.into()).unwrap_or(NO_SLOT),
        }
    }

    #[inline]
    pub(super) fn rank_in_slot(&self, slot: u32) -> u32 {
        match self.index() {
            Index::Own => {
                u8::try_from(slot).map_or(NO_SLOT, |slot| self.ranks[usize::from(slot)].into())
            }
            _ => slot,
        }
    }

    #[inline]
    pub(super) fn symbol_at_rank(&self, rank: u32) -> S {
        match self.index() {
            Index::Own => self.slots[usize::from(rank as u8)].into(),
            _ => self.ranked[rank as usize],
        }
    }

    #[inline]
    pub(super) fn symbol_in_slot(&self, slot: u8) -> S {
        match self.index() {
            Index::Own => slot.into(),
            _ => self.ranked[usize::from(slot)],
        }
    }

    /// As `Alphabet::rlpc_to_lanes`.
    pub(super) fn to_lanes(&self, kernel: Kernel, symbols: &[S], lanes: LanesMut<'_>) -> bool {
        match (lanes, self.index()) {
            (LanesMut::U8(slots), Index::Own) => {
                narrow_slots(kernel, symbols, slots, |&s| s.into())
            }
            (LanesMut::U8(ranks), index) => index.find_all(symbols, ranks),
            (LanesMut::U16(ranks), index) => index.find_all(symbols, ranks),
            (LanesMut::U32(ranks), index) => index.find_all(symbols, ranks),
        }
    }

    /// The symbols in rank order and their padding, if there are over 256.
    pub(super) fn padded_ranked(&self) -> Option<&[S]> {
        (self.byte_slots == 0).then_some(&self.ranked)
    }

    /// As `Alphabet::rlpc_to_symbols`.
    pub(super) fn to_symbols(&self, kernel: Kernel, lanes: Lanes<'_>, out: &mut [S]) {
        let ranked = &self.ranked[..];
        match (lanes, self.index()) {
            (Lanes::U8(slots), Index::Own) => widen_slots(kernel, slots, out, S::from),
            (Lanes::U8(ranks), _) => {
                let done = byte_planes::look_up(kernel, ranked, ranks, out);
                widen_by_eights(&ranks[done..], &mut out[done..], |rank| ranked[usize::from(rank)]);
            }
            (Lanes::U16(ranks), _) => widen_by_eights(ranks, out, |rank| ranked[usize::from(rank)]),
            (Lanes::U32(ranks), _) => widen_by_eights(ranks, out, |rank| ranked[rank as usize]),
        }
    }
}

impl<S> Book<S> {
    #[inline(always)]
    pub(super) fn tables(&self) -> Tables<'_> {
        let tables = Tables::define(2, self.fingerprint, &self.levels);
        if size_of::<S>() > 1 && self.byte_slots == 0 {
            return tables;
        }
        tables
            .with_byte_slots(&self.ranks, &self.slots[..self.byte_slots.min(256)])
            .with_decode_table(&self.decode_table)
            .with_encode_table(&self.encode_table)
    }

    #[inline(always)]
    pub(super) fn stream_tables(&self) -> Tables<'_> {
        let build = |table: &mut [u8]| RunTable::fill(&self.levels, &self.slots, table);
        match (self.byte_slots > 0).then(|| self.run_table.get_or_build(build)).flatten() {
            Some(table) => self.tables().with_run_table(table),
            None => self.tables(),
        }
    }
}

impl Index {
    fn new<S: CodebookSymbol>(ranked: &[S], highest: u32) -> Self {
        if u64::from(highest) >= (16 * ranked.len() as u64).max(4096) {
            return Self::Hashed(PerfectHash::new(ranked.iter().map(|&symbol| symbol.into())));
        }
        let mut ranks = vec![NO_SLOT; highest as usize + 1];
        ranked.iter().zip(0..).for_each(|(&symbol, rank)| ranks[symbol.into() as usize] = rank);
        Self::Dense(ranks)
    }

    /// Writes the rank of each symbol, or returns false at an unknown one.
    #[inline(never)]
    fn find_all<S: CodebookSymbol, L: Lane>(&self, symbols: &[S], ranks: &mut [L]) -> bool {
        match self {
            // `to_lanes` handles this case without a look-up.
            Self::Own => false,
            Self::Dense(table) => {
                let table = &table[..];
                find_by_eights(symbols, ranks, |symbol| dense_rank(table, symbol))
            }
            Self::Hashed(hash) if hash.has_buckets() => {
                find_by_eights(symbols, ranks, hash.finder::<true>())
            }
            Self::Hashed(hash) => find_by_eights(symbols, ranks, hash.finder::<false>()),
        }
    }
}

/// Writes the rank of each symbol, or returns false at an unknown one. It takes eight at a time,
/// because the compiler unrolls a loop that can end early only if that loop is short.
#[inline(always)]
fn find_by_eights<S: CodebookSymbol, L: Lane>(
    symbols: &[S],
    ranks: &mut [L],
    rank_of: impl Fn(u32) -> Option<u32>,
) -> bool {
    /// A plain `false` would be loaded into a register once for every symbol.
    #[cold]
    #[inline(never)]
    fn not_found() -> bool {
        core::hint::black_box(false)
    }

    macro_rules! find_each {
        ($symbols:expr, $lanes:expr) => {
            for (&symbol, lane) in $symbols.iter().zip($lanes) {
                match rank_of(symbol.into()) {
                    None => return not_found(),
                    Some(rank) => *lane = L::truncate(rank),
                }
            }
        };
    }
    let count = symbols.len().min(ranks.len());
    let (eights, rest) = symbols[..count].as_chunks::<8>();
    let (rank_eights, last_ranks) = ranks[..count].as_chunks_mut::<8>();
    for (symbols, ranks) in eights.iter().zip(rank_eights) {
        find_each!(symbols, ranks);
    }
    find_each!(rest, last_ranks);
    true
}

#[inline(always)]
fn dense_rank(ranks: &[u32], symbol: u32) -> Option<u32> {
    match ranks.get(usize::try_from(symbol).ok()?) {
        None | Some(&NO_SLOT) => None,
        Some(&rank) => Some(rank),
    }
}

#[inline]
fn fingerprint(levels: &[Level], ranked: &[impl Copy + Into<u32>]) -> u32 {
    let mut fingerprint = Fingerprint::new(2);
    for level in levels {
        for &symbol in level.part_of(ranked) {
            fingerprint.add_number(symbol.into(), level.length);
        }
    }
    fingerprint.finish()
}
