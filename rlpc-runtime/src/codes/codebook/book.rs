//! The tables behind a `Codebook`.
//!
//! A program may make a code for every few kilobytes of data, so they are small and quick to build.
//! The two largest can wait for their first use: the run table until a stream is decoded, and in a
//! code that was read from bytes, the index until a symbol is written.

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use once_cell::race::OnceBox;
use rlpc_tables::levels;
use rlpc_tables::tree::{Tree, TreeNode};
use rlpc_tables::{DecodeTable, EncodeTable, Fingerprint, Level, NO_SLOT, RunTable};

use super::CodebookSymbol;
use super::byte_planes;
use super::index::{self, Index};
use crate::Result;
use crate::base::tables::Tables;
use crate::kernel::{Kernel, OnceBytes};
use crate::symbols::lanes::{Lanes, LanesMut, narrow_slots, widen_by_eights, widen_slots};

pub(super) struct Book<S> {
    pub(super) symbols: Vec<S>,
    pub(super) lengths: Vec<u8>,
    fingerprint: u32,
    levels: Vec<Level>,
    pub(super) tree: Option<BookTree>,
    slot_kind: SlotKind,
    /// Used only with `SlotKind::Rank`. Threads that find it empty each build one, and the first to
    /// finish is kept, so none waits for another.
    index: OnceBox<Index>,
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

/// The tree that a code's blocks follow.
pub(super) struct BookTree {
    pub(super) nodes: Vec<TreeNode>,
    /// For the symbol in each place, its index in declared order.
    pub(super) indices: Vec<u8>,
    /// And its rank, which `Book::new` fills in.
    ranks: Vec<u8>,
}

impl BookTree {
    pub(super) fn new(nodes: Vec<TreeNode>, indices: Vec<u8>) -> Self {
        Self { nodes, indices, ranks: Vec::new() }
    }

    fn view(&self) -> Tree<'_> {
        Tree { nodes: &self.nodes, ranks: &self.ranks }
    }
}

/// What a symbol's slot is.
#[derive(Clone, Copy)]
enum SlotKind {
    /// The symbol itself, since every symbol is below 256.
    Own,
    /// The symbol's rank.
    Rank,
}

impl<S: CodebookSymbol> Book<S> {
    /// Takes distinct symbols, not too many, with lengths of 1 to 64. Those must agree with any
    /// `tree`.
    pub(super) fn new(
        symbols: Vec<S>,
        lengths: Vec<u8>,
        mut tree: Option<BookTree>,
    ) -> Result<Arc<Self>> {
        let mut levels = Vec::with_capacity(8);
        levels::build(2, &lengths, |level| levels.push(level))?;
        if let Some(tree) = &mut tree {
            tree.ranks = levels::ranks_at(&levels, &lengths, &tree.indices).collect();
        }
        let byte_slots = if symbols.len() <= 256 { symbols.len() } else { 0 };
        let run_bits = RunTable::kept_bits(&levels, byte_slots);
        let mut shared = Arc::new(Self {
            run_table: OnceBytes::new(RunTable::len_for(run_bits)),
            symbols,
            lengths,
            fingerprint: 0,
            levels,
            tree,
            slot_kind: SlotKind::Own,
            index: OnceBox::new(),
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
        let pairs = self.symbols.iter().copied().zip(levels::ranks(&self.levels, &self.lengths));
        if index::highest(&self.symbols) < 256 {
            for (symbol, rank) in pairs {
                let slot = symbol.into() as u8;
                self.slots[usize::from(rank as u8)] = slot;
                self.ranks[usize::from(slot)] = rank as u8;
            }
        } else {
            self.ranked = self.symbols.clone();
            pairs.for_each(|(symbol, rank)| self.ranked[rank as usize] = symbol);
            self.slot_kind = SlotKind::Rank;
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
        let mut fingerprint = match self.slot_kind() {
            SlotKind::Own => hash_symbols(&self.levels, &self.slots),
            SlotKind::Rank => hash_symbols(&self.levels, &self.ranked),
        };
        if let Some(tree) = &self.tree {
            fingerprint.add_tree(tree.view());
        }
        self.fingerprint = fingerprint.finish();
    }

    /// For `u8` this is always `Own`. Saying so at compile time removes a branch from its loops.
    #[inline(always)]
    fn slot_kind(&self) -> SlotKind {
        if size_of::<S>() == 1 { SlotKind::Own } else { self.slot_kind }
    }

    pub(super) fn prepare_to_write(&self) {
        if let SlotKind::Rank = self.slot_kind() {
            self.index();
        }
    }

    #[inline]
    fn index(&self) -> &Index {
        self.index.get_or_init(|| Box::new(Index::new(&self.ranked[..self.symbols.len()])))
    }

    #[inline]
    pub(super) fn slot_of(&self, symbol: S) -> u32 {
        match self.slot_kind() {
            SlotKind::Own => symbol.into(),
            SlotKind::Rank => self.index().rank(symbol.into()).unwrap_or(NO_SLOT),
        }
    }

    #[inline]
    pub(super) fn rank_in_slot(&self, slot: u32) -> u32 {
        match self.slot_kind() {
            SlotKind::Own => {
                u8::try_from(slot).map_or(NO_SLOT, |slot| self.ranks[usize::from(slot)].into())
            }
            SlotKind::Rank => slot,
        }
    }

    #[inline]
    pub(super) fn symbol_at_rank(&self, rank: u32) -> S {
        match self.slot_kind() {
            SlotKind::Own => self.slots[usize::from(rank as u8)].into(),
            SlotKind::Rank => self.ranked[rank as usize],
        }
    }

    #[inline]
    pub(super) fn symbol_in_slot(&self, slot: u8) -> S {
        match self.slot_kind() {
            SlotKind::Own => slot.into(),
            SlotKind::Rank => self.ranked[usize::from(slot)],
        }
    }

    /// As `Alphabet::rlpc_to_lanes`.
    pub(super) fn to_lanes(&self, kernel: Kernel, symbols: &[S], lanes: LanesMut<'_>) -> bool {
        match (lanes, self.slot_kind()) {
            (LanesMut::U8(slots), SlotKind::Own) => {
                narrow_slots(kernel, symbols, slots, |&s| s.into())
            }
            (_, SlotKind::Own) => false,
            (LanesMut::U8(ranks), SlotKind::Rank) => self.index().find_all(symbols, ranks),
            (LanesMut::U16(ranks), SlotKind::Rank) => self.index().find_all(symbols, ranks),
            (LanesMut::U32(ranks), SlotKind::Rank) => self.index().find_all(symbols, ranks),
        }
    }

    /// The symbols in rank order and their padding, if there are over 256.
    pub(super) fn padded_ranked(&self) -> Option<&[S]> {
        (self.byte_slots == 0).then_some(&self.ranked)
    }

    /// As `Alphabet::rlpc_to_symbols`.
    pub(super) fn to_symbols(&self, kernel: Kernel, lanes: Lanes<'_>, out: &mut [S]) {
        let ranked = &self.ranked[..];
        match (lanes, self.slot_kind()) {
            (Lanes::U8(slots), SlotKind::Own) => widen_slots(kernel, slots, out, S::from),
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
        let mut tables = Tables::define(2, self.fingerprint, &self.levels);
        if let Some(tree) = &self.tree {
            tables = tables.define_tree(&tree.nodes, &tree.ranks);
        }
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

#[inline]
fn hash_symbols(levels: &[Level], ranked: &[impl Copy + Into<u32>]) -> Fingerprint {
    let mut fingerprint = Fingerprint::new(2);
    for level in levels {
        for &symbol in level.part_of(ranked) {
            fingerprint.add_number(symbol.into(), level.length);
        }
    }
    fingerprint
}

#[cfg(test)]
mod tests {
    use crate::{Code, Codebook};

    #[test]
    fn a_stored_code_builds_its_index_only_to_write() {
        for spacing in [1, 100_003] {
            let symbols = (300..1_000).map(|number| number * spacing);
            let writer = Codebook::<u32>::from_pairs(symbols.map(|symbol| (symbol, 10))).unwrap();
            let data = writer.symbols();
            let (frame, stream) = (writer.pack(data).unwrap(), writer.encode(data).unwrap());

            let (reader, _) = Codebook::<u32>::from_bytes(&writer.to_bytes()).unwrap();
            assert_eq!(reader.unpack(&frame).unwrap(), data);
            assert_eq!(reader.decode(&stream, data.len()).unwrap(), data);
            assert_eq!(reader.code_ref().read(&mut crate::BitReader::new(&stream)), Ok(data[0]));
            assert!(reader.0.index.get().is_none());

            assert_eq!(reader.pack(data).unwrap(), frame);
            assert!(reader.0.index.get().is_some());
        }
    }
}
