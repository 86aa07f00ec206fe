//! Turns the planes of a block into its symbols' ranks, or what a table has for those ranks.
//!
//! The first plane gives each lane a rank. There are three ways to take each later step:
//!
//! 1. *In place.* `descend` spreads the plane's values over the lanes that go on. It costs the same
//!    however few of them do.
//! 2. *Apart.* `split` packs the lanes that go on into a *tail*, which is finished by itself, and
//!    `merge` puts them back. That costs about two steps in place. But every later step costs only
//!    what reaches the tail, and each part looks up a smaller table.
//! 3. *Apart, from one node.* If all the lanes that go on hold the same rank, there is no need to
//!    split them off: the plane's values alone make the tail. Skewed data mostly has such codes.
//!
//! A plane's size is known before it is read, so each kernel's costs tell which way will be
//! fastest.
//!
//! # Example
//!
//! Take the code `a` = 00, `b` = 01, `c` = 100, `d` = 101, `e` = 110, and the symbols `a d b e c`.
//! The first plane has two bits of each codeword. The second has one more for `d`, `e` and `c`. Two
//! codewords end before that step, so a lane of 2 or more moves to `2 + 2 * (lane - 2) + value`.
//!
//! ```text
//!                    in place                          apart
//! first plane        0 2 1 3 2        first plane      0 2 1 3 2
//! second plane         1   0 0        split            2 3 2
//! descend            0 3 1 4 2        second plane     1 0 0
//! look_up            a d b e c        descend_all      3 4 2
//!                                     look_up          d e c
//!                                     merge            a d b e c
//! ```

use super::super::block::{BlockBytes, Damage, LastValues, UnpackBlocks, ensure, pad, padded};
use super::super::padded_table::PaddedTable;
use super::super::{SMALL_BLOCK, STEPS_BLOCK};
use super::PlaneSteps;
use super::block::{Block, Plane};
use crate::base::tables::Tables;
use crate::kernel::{CHUNK, Flow, Lookup, Passes, gather, with_scratch};
use crate::symbols::lanes::AnyLane;

/// The scratch lanes that a block of `count` symbols needs: its own, and as many again for a
/// plane's values or for a tail. The tail of a tail goes in whatever of that is still free.
const fn scratch_len(count: usize) -> usize {
    2 * padded(count) + CHUNK
}

/// The table in which a lane is looked up once its rank is final.
#[derive(Clone, Copy)]
pub(in super::super) enum RankTable<'a> {
    /// It stays a rank.
    None,
    /// Its entry in this table of slots. The lanes are `u8`.
    Bytes(&'a PaddedTable),
    /// Its entry in this table of symbols, whose length is a power of two. The lanes are `u16`.
    Words(&'a [u16]),
}

/// Unpacks the blocks of one code.
pub(in super::super) struct StepUnpacker<'a, L> {
    pub(in super::super) passes: &'a dyn Passes<L>,
    pub(in super::super) tables: &'a Tables<'a>,
    pub(in super::super) table: RankTable<'a>,
}

impl<L: AnyLane> UnpackBlocks<L> for StepUnpacker<'_, L> {
    const BLOCK: usize = STEPS_BLOCK;
    const EXACT_MULTIPLE: usize = CHUNK;

    fn with_scratch<R>(&self, count: usize, job: &mut dyn FnMut(&mut [L]) -> R) -> R {
        with_scratch::<L, _, { scratch_len(SMALL_BLOCK) }, { scratch_len(STEPS_BLOCK) }>(
            scratch_len(count),
            job,
        )
    }

    fn unpack(
        &self,
        block: BlockBytes<'_>,
        count: usize,
        scratch: &mut [L],
        out: Option<&mut [L]>,
    ) -> Result<(), Damage> {
        let Self { passes, tables, table } = *self;
        let mut block = Block::new(PlaneSteps::of(tables), count, block);
        let plane = block.first_plane()?;
        let mut unpacker = Unpacker { passes, block, next: None, table, symbols: tables.len() };
        unpacker.advance()?;
        let last = unpacker.finish_from_one_node(&plane, count, scratch, out)?;
        plane.check_count(last, count)
    }
}

/// The state of one block.
struct Unpacker<'a, L> {
    passes: &'a dyn Passes<L>,
    /// The plane after the one whose step is being taken.
    next: Option<Plane<'a>>,
    /// The rest of the block, after `next`.
    block: Block<'a>,
    table: RankTable<'a>,
    /// The count of symbols in the code.
    symbols: u32,
}

/// The lanes of a whole block or of a tail, part of the way through their steps.
struct Subset<'a, L> {
    /// Whole chunks of ranks. Those past `count` are padding. They hold `lowest`, so they finish
    /// before any other lane and take no value from a plane.
    lanes: &'a mut [L],
    count: usize,
    /// No lane is below `lowest`, or above `highest`.
    lowest: u32,
    highest: u32,
}

/// A way to take a step, as the top of this file describes them.
enum StepPlan {
    InPlace,
    Apart,
    FromOneNode,
}

impl<'a, L: AnyLane> Unpacker<'a, L> {
    /// Finds the next plane.
    #[inline(never)]
    fn advance(&mut self) -> Result<(), Damage> {
        self.next = self.block.next_plane()?;
        Ok(())
    }

    /// Makes `count` lanes from the values of `plane`, and takes their remaining steps. The result
    /// goes to `out` if there is one, and otherwise to the start of `scratch`.
    fn finish_from_one_node(
        &mut self,
        plane: &Plane<'_>,
        count: usize,
        scratch: &mut [L],
        out: Option<&mut [L]>,
    ) -> Result<LastValues, Damage> {
        let lowest = plane.step.finished;
        plane.read_ranks(self.passes, count, scratch);
        let last = plane.last_values(scratch, lowest);
        pad(scratch, count, lowest);
        let (lanes, free) = scratch.split_at_mut(padded(count));
        // The exact highest rank is needed only to show that no plane is missing.
        let ends_early = self.next.is_none() && !self.block.steps.is_empty();
        let highest = plane.check_ranks(self.passes, lanes, ends_early)?;
        self.finish(Subset { lanes, count, lowest, highest }, free, out).map(|()| last)
    }

    /// Takes the remaining steps. `free` has room for a byte for each lane, and a chunk more.
    fn finish(
        &mut self,
        mut subset: Subset<'_, L>,
        free: &mut [L],
        out: Option<&mut [L]>,
    ) -> Result<(), Damage> {
        while let Some(plane) = self.next {
            let plane = &plane;
            self.advance()?;
            match self.plan(&subset, plane, free.len()) {
                StepPlan::InPlace => self.take_step(&mut subset, plane, free)?,
                plan => return self.finish_with_tail(subset, plane, plan, free, out),
            }
        }
        ensure(self.block.is_finished(subset.highest))?;
        self.look_up(subset, out);
        Ok(())
    }

    /// Finishes the lanes that take `plane`'s step as a tail in `free`, and merges them back.
    fn finish_with_tail(
        &mut self,
        subset: Subset<'_, L>,
        plane: &Plane<'_>,
        plan: StepPlan,
        free: &mut [L],
        out: Option<&mut [L]>,
    ) -> Result<(), Damage> {
        let (first, bound) = (subset.lowest, plane.step.finished);
        // `merge` usually looks up the lanes that are not in the tail. If their table is too large
        // for that, both parts stay as ranks, and one pass looks them all up afterwards.
        let (table, is_deferred) = (self.table, !self.can_merge_with_table(bound - first));
        if is_deferred {
            self.table = RankTable::None;
        }
        // A tail that was not split off has no count yet, so its plane is checked after the merge.
        let unchecked = match plan {
            StepPlan::FromOneNode => {
                Some(self.finish_from_one_node(plane, plane.capacity(), free, None)?)
            }
            _ => self.finish_apart(&subset, plane, free).map(|()| None)?,
        };

        let count = if is_deferred {
            let count = self.merge(first, bound, Flow::InPlace(subset.lanes), free);
            self.table = table;
            self.look_up(subset, out);
            count
        } else {
            self.merge(first, bound, flow(subset.lanes, out), free)
        };
        unchecked.map_or(Ok(()), |last| plane.check_count(last, count))
    }

    /// Replaces the lanes whose rank is `bound` or more with `tail`, and returns their count. The
    /// other lanes have ranks in `first..bound`, and are looked up.
    ///
    /// It is not inlined, so that `word_bytes` takes no stack in the recursive callers.
    #[inline(never)]
    fn merge(&self, first: u32, bound: u32, lanes: Flow<'_, L>, tail: &[L]) -> usize {
        let mut word_bytes;
        let entries = match self.table {
            RankTable::None => None,
            RankTable::Bytes(slots) => Some(slots.starting_at(first as u8)),
            RankTable::Words(words) => {
                word_bytes = [0; 256];
                let pairs = word_bytes
                    .as_chunks_mut()
                    .0
                    .iter_mut()
                    .zip(&words[first as usize..bound as usize]);
                pairs.for_each(|(bytes, word)| *bytes = word.to_ne_bytes());
                Some(&word_bytes)
            }
        };
        let lookup = entries.map(|entries| Lookup { first, len: bound - first, entries });
        self.passes.merge(bound, lanes, tail, lookup)
    }

    /// Splits off the lanes that take `plane`'s step, and finishes them at the start of `free`.
    fn finish_apart(
        &mut self,
        subset: &Subset<'_, L>,
        plane: &Plane<'_>,
        free: &mut [L],
    ) -> Result<(), Damage> {
        let lowest = plane.step.finished;
        let count = self.passes.split(lowest, Flow::Apart(subset.lanes, free));
        // `plan` made sure of room for as many lanes as the plane claims to have, and no more.
        ensure(count <= plane.capacity())?;
        pad(free, count, lowest);
        let (lanes, free) = free.split_at_mut(padded(count));
        let mut tail = Subset { lanes, count, lowest, highest: lowest };
        self.take_step(&mut tail, plane, free)?;
        self.finish(tail, free, None)
    }

    /// Takes `plane`'s step in place.
    fn take_step(
        &self,
        subset: &mut Subset<'_, L>,
        plane: &Plane<'_>,
        free: &mut [L],
    ) -> Result<(), Damage> {
        ensure(plane.capacity() <= subset.lanes.len())?;
        let (step, values) = (plane.step, L::reuse(free));
        let takes_all = step.finished == subset.lowest;
        // `descend_small` does not find the highest rank. That is needed to catch an unused
        // pattern, and after the last plane to show that every lane has finished.
        if let Some(ranks) = L::as_bytes_mut(subset.lanes)
            && subset.highest.max(step.finished) < 128
            && !(takes_all || step.has_unused_patterns() || self.next.is_none())
        {
            plane.read_plus(step.finished as u8, self.passes, plane.capacity(), values);
            let count = self.passes.descend_small(step, ranks, values);
            subset.highest = step.last_rank();
            return plane.check_count(plane.last_values(values, step.finished), count);
        }
        plane.read(self.passes, plane.capacity(), values);
        let (node, count) = if takes_all {
            // Zeros for the padding's lanes, which must not look like an unused pattern.
            pad(values, plane.capacity(), 0);
            (self.passes.descend_all(step, subset.lanes, values), subset.count)
        } else {
            self.passes.descend(step, subset.lanes, values)
        };
        subset.highest = plane.rank_of(node)?;
        plane.check_count(plane.last_values(values, 0), count)
    }

    /// Looks up finished lanes. The result goes to `out` if there is one, and otherwise in place.
    fn look_up(&self, subset: Subset<'_, L>, out: Option<&mut [L]>) {
        const MISMATCH: &str = "a table has entries as wide as the lanes";

        let Subset { lanes, lowest: first, highest, .. } = subset;
        match self.table {
            RankTable::None => out.into_iter().for_each(|out| out.copy_from_slice(lanes)),
            RankTable::Bytes(slots) => {
                let ranks = L::as_bytes_mut(lanes).expect(MISMATCH);
                let (len, entries) = (highest + 1 - first, slots.starting_at(first as u8));
                self.passes.look_up(
                    flow(ranks, out.and_then(L::as_bytes_mut)),
                    Lookup { first, len, entries },
                );
            }
            RankTable::Words(words) => {
                let ranks = L::as_words_mut(lanes).expect(MISMATCH);
                gather(words, flow(ranks, out.and_then(L::as_words_mut)));
            }
        }
    }

    /// Whether `merge` can look up `len` ranks.
    fn can_merge_with_table(&self, len: u32) -> bool {
        L::BYTES == 1 || !matches!(self.table, RankTable::Words(_)) || len <= Lookup::MAX_U16_LEN
    }

    /// Chooses how `subset` takes `plane`'s step, with `room` lanes free for a tail.
    fn plan(&self, subset: &Subset<'_, L>, plane: &Plane<'_>, room: usize) -> StepPlan {
        /// The fixed cost of the three extra passes that a tail needs, on the scale of `PassCosts`.
        const TAIL_OVERHEAD: u32 = 1000;
        /// What `gather` costs, on the same scale.
        const GATHER: u32 = 210;
        /// Later planes shrink fast, so a block is unlikely to have more than this many.
        const LATER_STEPS: usize = 4;

        let (bound, costs) = (plane.step.finished, self.passes.costs());
        // `split` may keep every lane of a damaged block. A tail needs room for its values, too.
        let tail_len = padded(plane.capacity());
        let needed = (subset.lanes.len() + CHUNK).max(tail_len + (tail_len + CHUNK) / L::BYTES);
        if bound == subset.lowest || needed > room {
            return StepPlan::InPlace;
        }
        // The zeros that pad the plane's last column become lanes of the tail. That is harmless
        // only if they finish at once, and take no values from the next plane.
        let next = self.next.as_ref();
        if plane.step.starts_from_one_node() && next.is_none_or(|next| bound < next.step.finished) {
            return StepPlan::FromOneNode;
        }

        let chunks = |lanes: usize| (lanes * L::BYTES).div_ceil(CHUNK) as u32;
        let table = |first: u32, end: u32| match self.table {
            RankTable::None => 0,
            RankTable::Bytes(_) => costs.table(end - first),
            RankTable::Words(_) if end - first <= Lookup::MAX_U16_LEN => {
                costs.table(2 * Lookup::MAX_U16_LEN)
            }
            RankTable::Words(_) => GATHER,
        };
        let all = chunks(subset.count);
        // The cost of splitting before `plane`, if `later` steps follow it, all taken in place.
        let apart = |plane: &Plane<'_>, later: u32| {
            let (bound, tail) = (plane.step.finished, chunks(plane.capacity()));
            all * (costs.split + costs.merge + table(subset.lowest, bound))
                + tail * (costs.arithmetic + later * costs.descend + table(bound, self.symbols))
                + TAIL_OVERHEAD
        };
        let later =
            next.map_or(0, |_| 1 + self.block.steps.lengths_left().min(LATER_STEPS - 1) as u32);
        let never = all * ((1 + later) * costs.descend + table(subset.lowest, self.symbols));
        let after_this = next.map_or(never, |next| all * costs.descend + apart(next, later - 1));
        if apart(plane, later) < never.min(after_this) {
            StepPlan::Apart
        } else {
            StepPlan::InPlace
        }
    }
}

/// A flow from `lanes` to `out` if there is one, and otherwise in place.
fn flow<'a, L>(lanes: &'a mut [L], out: Option<&'a mut [L]>) -> Flow<'a, L> {
    match out {
        Some(out) => Flow::Apart(lanes, out),
        None => Flow::InPlace(lanes),
    }
}
