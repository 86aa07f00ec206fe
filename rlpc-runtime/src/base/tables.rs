//! A code's tables, with no knowledge of its symbol type.
//!
//! The radix, the levels, the fingerprint and any tree define a code. Everything else here is
//! optional and only adds speed, so all code that uses such a table has a slower fallback.
//! `rlpc_tables` builds the tables and describes their layouts.

use core::fmt;

use rlpc_tables::tree::{Tree, TreeNode};
use rlpc_tables::{DecodeTable, EncodeTable, Level, NO_SLOT, RunTable, levels};

use crate::Codeword;

/// The size of the one table that speeds up a `v1` code whose slots are all below 256.
pub const BYTE_TABLES_LEN: usize = 27_136;

/// A view of a code's tables, which live in statics or in a `Codebook`.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    radix: u16,
    fingerprint: u32,
    levels: &'a [Level],
    /// The two halves of any [`Tree`]. As one field it would be copied with `memcpy`, which keeps a
    /// generated code's whole view in flash, and with it tables that the program never reads.
    tree_nodes: &'a [TreeNode],
    tree_ranks: &'a [u8],
    /// Only `v1` has this. Each slot has a little-endian `u32`, with its rank in the top 24 bits
    /// and the index of its level in the low 8. An empty slot has all ones.
    v1_slots: &'a [[u8; 4]],
    /// The rank of each slot, or 255 for an empty one. Empty unless the code has byte slots.
    ranks: &'a [u8],
    /// The slot of each rank. Empty unless the code has byte slots.
    slots: &'a [u8],
    pub(crate) decode_table: Option<DecodeTable<'a>>,
    pub(crate) encode_table: EncodeTable<'a>,
    pub(crate) run_table: Option<RunTable<'a>>,
}

/// What `v2` code calls.
impl<'a> Tables<'a> {
    /// A code with no table but its `levels`, shortest first.
    #[inline]
    #[must_use]
    pub const fn define(radix: u16, fingerprint: u32, levels: &'a [Level]) -> Self {
        Self {
            radix,
            fingerprint,
            levels,
            tree_nodes: &[],
            tree_ranks: &[],
            v1_slots: &[],
            ranks: &[],
            slots: &[],
            decode_table: None,
            encode_table: EncodeTable::EMPTY,
            run_table: None,
        }
    }

    /// Declares that the code's blocks follow a tree. It has these `nodes` in preorder, and `ranks`
    /// has the rank of each of their symbols in turn.
    #[inline]
    #[must_use]
    pub const fn define_tree(self, nodes: &'a [TreeNode], ranks: &'a [u8]) -> Self {
        Self { tree_nodes: nodes, tree_ranks: ranks, ..self }
    }

    /// Declares that the code has *byte slots*, meaning that every slot is below 256, and gives the
    /// rank of each slot and the slot of each rank. The three tables below need these two.
    #[inline]
    #[must_use]
    pub const fn with_byte_slots(self, ranks: &'a [u8], slots: &'a [u8]) -> Self {
        Self { ranks, slots, ..self }
    }

    /// Adds a table that decodes one short codeword.
    #[inline]
    #[must_use]
    pub const fn with_decode_table(self, table: &'a [u8; DecodeTable::LEN]) -> Self {
        Self { decode_table: Some(DecodeTable::new(table)), ..self }
    }

    /// Adds a table of each slot's codeword.
    #[inline]
    #[must_use]
    pub const fn with_encode_table(self, table: &'a [u8]) -> Self {
        Self { encode_table: EncodeTable::new(table), ..self }
    }

    /// Adds a table that decodes several codewords at once.
    #[inline]
    #[must_use]
    pub const fn with_run_table(self, table: &'a [u8]) -> Self {
        Self { run_table: Some(RunTable::new(table)), ..self }
    }

    /// The codeword that has `rank` in a binary code, unless that is past the last symbol.
    #[inline]
    #[must_use]
    pub const fn codeword_of_rank(&self, rank: u32) -> Option<Codeword> {
        Codeword::of_rank(self.levels, rank)
    }
}

/// What `v1` code calls.
impl<'a> Tables<'a> {
    /// `byte_tables` is four tables in a row: 256 ranks, 256 slots, an encode table of 256 slots,
    /// and a run table of 12 bits.
    #[inline]
    #[must_use]
    pub const fn new(
        radix: u16,
        fingerprint: u32,
        levels: &'a [Level],
        slot_table: &'a [u8],
        byte_tables: Option<&'a [u8; BYTE_TABLES_LEN]>,
    ) -> Self {
        let tables =
            Self { v1_slots: slot_table.as_chunks().0, ..Self::define(radix, fingerprint, levels) };
        let Some(bytes) = byte_tables else { return tables };
        let (ranks, rest) = bytes.split_at(256);
        let (slots, rest) = rest.split_at(256);
        let (words, runs) = rest.split_at(EncodeTable::len_for(256));
        tables.with_byte_slots(ranks, slots).with_encode_table(words).with_run_table(runs)
    }

    /// The codeword in `slot` of a binary code.
    #[inline]
    #[must_use]
    pub const fn codeword(&self, slot: u32) -> Option<Codeword> {
        self.codeword_of_rank(self.v1_rank(slot))
    }

    /// The rank of the symbol in `slot`, or a number above every rank.
    #[inline(always)]
    pub(crate) const fn v1_rank(&self, slot: u32) -> u32 {
        // Compared as `u64`, since a cast to a 16-bit `usize` would drop the slot's high bits.
        if (slot as u64) < self.v1_slots.len() as u64 {
            u32::from_le_bytes(self.v1_slots[slot as usize]) >> 8
        } else {
            NO_SLOT
        }
    }
}

impl<'a> Tables<'a> {
    pub(crate) const fn radix(&self) -> u16 {
        self.radix
    }

    #[inline]
    pub(crate) const fn fingerprint(&self) -> u32 {
        self.fingerprint
    }

    /// The levels, shortest first. There is at least one.
    #[inline]
    pub(crate) const fn levels(&self) -> &'a [Level] {
        self.levels
    }

    #[inline]
    pub(crate) const fn tree(&self) -> Option<Tree<'a>> {
        match self.tree_nodes {
            [] => None,
            nodes => Some(Tree { nodes, ranks: self.tree_ranks }),
        }
    }

    /// The lane of the symbol in each place of the code's `tree`.
    #[inline]
    pub(crate) fn lanes_of(&self, tree: Tree<'a>) -> impl Iterator<Item = u8> {
        // With no byte slots, a lane is a rank.
        let slots = self.slots;
        tree.ranks.iter().map(move |&rank| slots.get(usize::from(rank)).copied().unwrap_or(rank))
    }

    /// The count of symbols.
    #[inline]
    pub(crate) const fn len(&self) -> u32 {
        self.longest().first_rank + self.longest().count
    }

    #[inline]
    pub(crate) const fn shortest(&self) -> &'a Level {
        &self.levels[0]
    }

    #[inline]
    pub(crate) const fn longest(&self) -> &'a Level {
        &self.levels[self.levels.len() - 1]
    }

    /// Whether every slot fits a byte. Bulk loops then work on slots, and otherwise on ranks.
    #[inline]
    pub(crate) const fn has_byte_slots(&self) -> bool {
        !self.slots.is_empty()
    }

    /// The rank of each byte slot up to the highest.
    #[inline]
    pub(crate) const fn ranks(&self) -> &'a [u8] {
        self.ranks
    }

    /// The byte slot of each rank.
    #[inline]
    pub(crate) const fn slots(&self) -> &'a [u8] {
        self.slots
    }

    /// These tables, less the encode table and the run table.
    #[cfg(any(target_os = "none", test))]
    #[inline(always)]
    pub(crate) const fn without_large_tables(self) -> Self {
        Self { encode_table: EncodeTable::EMPTY, run_table: None, ..self }
    }

    /// Formats the code that has these tables, as a struct with this name.
    pub(crate) fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name)
            .field("symbols", &self.len())
            .field("fingerprint", &format_args!("{:#010X}", self.fingerprint))
            .finish_non_exhaustive()
    }

    /// The rank of the symbol that a lane stands for, or a number above every rank.
    #[inline(always)]
    pub(crate) fn rank_in_lane(&self, lane: u32) -> u32 {
        if !self.has_byte_slots() {
            return lane;
        }
        self.ranks.get(usize::from(lane as u8)).map_or(NO_SLOT, |&rank| rank.into())
    }

    /// The rank and the length of the binary codeword at the top of `window`.
    #[inline]
    pub(crate) fn decode(&self, window: u64) -> Option<(u32, u8)> {
        levels::decode(self.levels, window)
    }

    /// The run table, if single codewords are to be looked up in it. The decode table is smaller,
    /// but the run table may know longer codewords. On bare metal that is not worth linking up to
    /// 24 KiB.
    #[inline(always)]
    fn run_table_for_look_up(&self) -> Option<RunTable<'a>> {
        if cfg!(target_os = "none") {
            return None;
        }
        self.run_table.filter(|runs| {
            self.decode_table.is_none() || runs.bits().min(self.longest().length.into()) > 8
        })
    }

    /// Whether [`Self::look_up`] has a table.
    #[inline(always)]
    pub(crate) fn can_look_up(&self) -> bool {
        self.decode_table.is_some() || self.run_table_for_look_up().is_some()
    }

    /// The slot of the codeword at the top of `window`, by table, and its length. The length is 0
    /// if no table knows that codeword.
    #[inline(always)]
    pub(crate) fn look_up(&self, window: u64) -> (u8, u8) {
        match (self.run_table_for_look_up(), self.decode_table) {
            (Some(runs), _) => {
                let run = runs.reader()(window);
                (run.slots[0], run.first_length)
            }
            (None, Some(table)) => table.get(window),
            (None, None) => (0, 0),
        }
    }
}
