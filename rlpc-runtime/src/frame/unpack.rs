//! Turns the planes of a block into its symbols' ranks or slots.
//!
//! There are two ways to take a step. One spreads the plane over all the lanes, and costs the same
//! however few of them take it. The other *splits* off the lanes that go on, finishes those alone,
//! and merges them back: twice as dear as one step, but later steps cost only what reaches them, and
//! each part looks up a smaller table. A plane's size tells which will be faster before it is read.

use super::block::{Block, Damage, Plane, ensure, pad, padded};
use super::padded_table::PaddedTable;
use crate::kernel::{CHUNK, Flow, GROUPS, Lane, Lookup, Passes};

/// The scratch lanes that a block of `count` symbols needs: its own, and as many for a plane's
/// values or for the lanes that go on. Splits nest in whatever of that is free.
pub(super) const fn scratch_len(count: usize) -> usize {
    2 * padded(count) + CHUNK
}

/// Unpacks `block` into `out`, or without that into the start of `scratch`. The lanes hold ranks,
/// unless the `slots` of the code's `symbols` ranks are given. `out` takes whole chunks.
pub(super) fn unpack<L: Lane>(
    passes: &dyn Passes<L>,
    symbols: u32,
    slots: Option<&PaddedTable>,
    mut block: Block<'_>,
    scratch: &mut [L],
    out: Option<&mut [L]>,
) -> Result<(), Damage> {
    let (plane, count) = (block.first_plane()?, block.count);
    plane.read_ranks(passes, count, scratch);
    plane.check_count(scratch, count)?;
    pad(scratch, count, 0);
    let (lanes, free) = scratch.split_at_mut(padded(count));
    // If another step follows, it tells the highest rank.
    let highest = plane.check_ranks(passes, lanes, block.is_empty())?;
    let mut unpacker = Unpacker { passes, block, slots, symbols };
    unpacker.finish(Part { lanes, count, lowest: 0, highest }, free, out)
}

struct Unpacker<'a, L> {
    passes: &'a dyn Passes<L>,
    block: Block<'a>,
    slots: Option<&'a PaddedTable>,
    symbols: u32,
}

/// The lanes of a block that got as far as some step.
struct Part<'a, L> {
    /// Their ranks so far. Those past `count` hold `lowest`, so they finish first and take no value.
    lanes: &'a mut [L],
    count: usize,
    lowest: u32,
    highest: u32,
}

impl<'a, L: Lane> Unpacker<'a, L> {
    /// Takes the remaining steps. `free` is longer than the part's lanes by a chunk or more.
    fn finish(
        &mut self,
        mut part: Part<'_, L>,
        free: &mut [L],
        out: Option<&mut [L]>,
    ) -> Result<(), Damage> {
        let mut tail = None;
        while let Some(plane) = self.block.next_plane()? {
            let finished = plane.step.finished;
            if finished > part.lowest && self.should_split(&part, plane, free.len()) {
                self.finish_apart(&part, plane, free)?;
                (tail, part.highest) = (Some((finished, &*free)), finished - 1);
                break;
            }
            self.take_step(&mut part, plane, free)?;
        }
        ensure(self.block.is_finished(part.highest))?;

        let lookup = self.slots.map(|slots| Lookup {
            first: part.lowest,
            len: part.highest + 1 - part.lowest,
            entries: slots.starting_at(part.lowest as u8),
        });
        match out {
            Some(out) => self.passes.merge(Flow::Apart(part.lanes, out), tail, lookup),
            None if tail.is_none() && lookup.is_none() => {}
            None => self.passes.merge(Flow::InPlace(part.lanes), tail, lookup),
        }
        Ok(())
    }

    /// Finishes the lanes that take `plane`'s step, and leaves them at the start of `free`.
    fn finish_apart(
        &mut self,
        part: &Part<'_, L>,
        plane: Plane<'_>,
        free: &mut [L],
    ) -> Result<(), Damage> {
        let lowest = plane.step.finished;
        let count = self.passes.split(lowest, Flow::Apart(part.lanes, free));
        ensure(count.div_ceil(GROUPS) == plane.columns)?;
        pad(free, count, lowest);
        let (lanes, free) = free.split_at_mut(padded(count));
        let mut tail = Part { lanes, count, lowest, highest: lowest };
        self.take_step(&mut tail, plane, free)?;
        self.finish(tail, free, None)
    }

    fn take_step(
        &self,
        part: &mut Part<'_, L>,
        plane: Plane<'_>,
        free: &mut [L],
    ) -> Result<(), Damage> {
        let values = L::reuse(free);
        plane.read(self.passes, part.count, values);
        part.highest = if plane.step.finished == part.lowest {
            plane.check_count(values, part.count)?;
            plane.descend_all(self.passes, part.lanes, part.count, values)?
        } else {
            let (node, count) = self.passes.descend(plane.step, part.lanes, values);
            plane.check_count(values, count)?;
            plane.rank_of(node)?
        };
        Ok(())
    }

    /// Whether there is room to split off the lanes that take `plane`'s step, and that is likely to
    /// be faster. Costs are in tenths of a step over all the part's lanes.
    fn should_split(&self, part: &Part<'_, L>, plane: Plane<'_>, room: usize) -> bool {
        const STEP: usize = 10;
        const SPLIT_AND_MERGE: usize = 20;
        /// Later planes shrink fast, so only this many are likely to be there.
        const LATER_STEPS: usize = 3;

        let going_on = GROUPS * plane.columns;
        let lookup = |from: u32, to: u32| match self.slots {
            Some(_) => self.passes.lookup_cost(to - from) as usize,
            None => 0,
        };
        let (lowest, middle, end) = (part.lowest, plane.step.finished, self.symbols);
        let later = if self.block.is_empty() { 0 } else { LATER_STEPS };
        let steps = STEP * (1 + self.block.steps.clone().take(later).count());
        let together = part.count * (steps + lookup(lowest, end));
        let apart = part.count * (SPLIT_AND_MERGE + lookup(lowest, middle))
            + going_on * (steps + lookup(middle, end));
        scratch_len(going_on) <= room && apart < together
    }
}
