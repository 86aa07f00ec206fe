//! The tables behind a `Codebook`.
//!
//! A program may make a code for every few kilobytes of data, so they are small and quick to build.
//! The run table is the largest and only streams use it, so it is built for the first stream.

use alloc::{sync::Arc, vec, vec::Vec};

use rlpc_tables::levels;
use rlpc_tables::{DecodeTable, EncodeTable, Fingerprint, Level, NO_SLOT, RunTable};

use super::CodebookSymbol;
use crate::Result;
use crate::kernel::OnceBytes;
use crate::lanes::{Lanes, LanesMut, narrow, widen, widen_by_eights};
use crate::tables::Tables;

pub(super) struct Book<S> {
    pub(super) symbols: Vec<S>,
    pub(super) lengths: Vec<u8>,
    fingerprint: u32,
    levels: Vec<Level>,
    index: Index<S>,
    /// The symbols in rank order. It is empty if they are their own slots, and so are in `slots`.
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

/// How a symbol leads to its slot. But for `Own`, the slot is the rank.
enum Index<S> {
    /// Every symbol is below 256, and is its own slot.
    Own,
    /// The rank of each value up to the highest symbol.
    Dense(Vec<u32>),
    /// Each symbol with its rank, in ascending order, where a dense table would be mostly empty.
    Sorted(Vec<(S, u32)>),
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

    /// The type alone tells that bytes are their own slots, which removes a branch from their loops.
    #[inline(always)]
    fn index(&self) -> &Index<S> {
        if size_of::<S>() == 1 { &Index::Own } else { &self.index }
    }

    #[inline]
    pub(super) fn slot_of(&self, symbol: S) -> u32 {
        match self.index() {
            Index::Own => symbol.into(),
            Index::Dense(ranks) => dense_rank(ranks, symbol),
            Index::Sorted(pairs) => sorted_rank(pairs, symbol),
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

    /// As `Alphabet::rlpc_to_lanes`, with a loop for each kind of index.
    pub(super) fn to_lanes(&self, symbols: &[S], lanes: LanesMut<'_>) -> bool {
        macro_rules! by_index {
            ($lanes:ident) => {
                match self.index() {
                    Index::Own => narrow(symbols, $lanes, |&symbol| symbol.into()),
                    Index::Dense(ranks) => narrow(symbols, $lanes, |&s| dense_rank(ranks, s)),
                    Index::Sorted(pairs) => narrow(symbols, $lanes, |&s| sorted_rank(pairs, s)),
                }
            };
        }
        match lanes {
            LanesMut::U8(lanes) => by_index!(lanes) <= u8::MAX.into(),
            LanesMut::U16(lanes) => by_index!(lanes) <= u16::MAX.into(),
            LanesMut::U32(lanes) => by_index!(lanes) < NO_SLOT,
        }
    }

    /// As `Alphabet::rlpc_to_symbols`.
    pub(super) fn to_symbols(&self, lanes: Lanes<'_>, out: &mut [S]) {
        let ranked = &self.ranked[..];
        match (lanes, self.index()) {
            (Lanes::U8(slots), Index::Own) => widen(slots, out, S::from),
            (Lanes::U8(ranks), _) => widen_by_eights(ranks, out, |rank| ranked[usize::from(rank)]),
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

impl<S: CodebookSymbol> Index<S> {
    fn new(ranked: &[S], highest: u32) -> Self {
        let pairs = ranked.iter().copied().zip(0..);
        if u64::from(highest) >= (16 * ranked.len() as u64).max(4096) {
            let mut pairs: Vec<(S, u32)> = pairs.collect();
            pairs.sort_unstable();
            return Self::Sorted(pairs);
        }
        let mut ranks = vec![NO_SLOT; highest as usize + 1];
        pairs.for_each(|(symbol, rank)| ranks[symbol.into() as usize] = rank);
        Self::Dense(ranks)
    }
}

#[inline(always)]
fn dense_rank(ranks: &[u32], symbol: impl Into<u32>) -> u32 {
    let entry = usize::try_from(symbol.into()).ok().and_then(|value| ranks.get(value));
    entry.copied().unwrap_or(NO_SLOT)
}

#[inline]
fn sorted_rank<S: Copy + Ord>(pairs: &[(S, u32)], symbol: S) -> u32 {
    pairs.binary_search_by_key(&symbol, |pair| pair.0).map_or(NO_SLOT, |place| pairs[place].1)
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
