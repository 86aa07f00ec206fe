//! Turns the ranks of a block into planes.
//!
//! A plane's values come from undoing every later step. Then the lanes that have finished are
//! dropped, so each plane costs only what reaches it.

use super::block::{COLUMNS_LEN, pad, padded};
use super::steps::{MAX_STEPS, Steps};
use crate::kernel::{CHUNK, Flow, GROUPS, Lane, Lookup, Passes, PlaneStep};

/// The scratch lanes that a block of `count` symbols needs: its ranks, and those after fewer steps.
pub(super) const fn scratch_len(count: usize) -> usize {
    2 * (padded(count) + CHUNK)
}

/// A frame's bytes so far. Past the end of its buffer it only counts them.
pub(super) struct Output<'a> {
    pub(super) bytes: &'a mut [u8],
    pub(super) len: u64,
}

impl Output<'_> {
    /// Adds `len` bytes, and returns them if they fit.
    fn extend(&mut self, len: usize) -> Option<&mut [u8]> {
        let start = usize::try_from(self.len).ok();
        self.len += len as u64;
        self.bytes.get_mut(start?..)?.get_mut(..len)
    }
}

/// Packs the blocks of one code.
pub(super) struct Packer<'a, L> {
    passes: &'a dyn Passes<L>,
    steps: [PlaneStep; MAX_STEPS],
    step_count: usize,
}

impl<'a, L: Lane> Packer<'a, L> {
    pub(super) fn new(passes: &'a dyn Passes<L>, steps: Steps<'_>) -> Self {
        let mut packer = Self { passes, steps: [PlaneStep::default(); MAX_STEPS], step_count: 0 };
        for step in steps {
            packer.steps[packer.step_count] = step;
            packer.step_count += 1;
        }
        packer
    }

    /// Packs the `count` ranks at the start of `scratch`, none of which is above `highest`.
    pub(super) fn pack(
        &self,
        scratch: &mut [L],
        mut count: usize,
        highest: u32,
        out: &mut Output<'_>,
    ) {
        let (ranks, earlier) = scratch.split_at_mut(scratch.len() / 2);
        let steps = &self.steps[..self.step_count];
        let taken = &steps[..steps.partition_point(|step| step.finished <= highest)];
        let mut lowest = 0;
        pad(ranks, count, lowest);
        for (index, &step) in taken.iter().enumerate() {
            if step.finished > lowest {
                lowest = step.finished;
                count = self.passes.split(lowest, Flow::InPlace(&mut ranks[..padded(count)]));
                pad(ranks, count, lowest);
            }
            let columns = count.div_ceil(GROUPS);
            if (1..steps.len() - 1).contains(&index)
                && let Some(field) = out.extend(COLUMNS_LEN)
            {
                field.copy_from_slice(&(columns as u16).to_le_bytes());
            }
            let Some(plane) = out.extend(columns * step.width as usize) else { continue };
            let later = &taken[index + 1..];
            if later.is_empty() {
                self.passes.write_plane(step, ranks, plane);
            } else {
                self.undo(later, &ranks[..padded(count)], lowest, highest, earlier);
                self.passes.write_plane(step, earlier, plane);
            }
        }
    }

    /// Writes the ranks as they were before `steps`. They lie between `lowest` and `highest`.
    fn undo(&self, steps: &[PlaneStep], ranks: &[L], lowest: u32, highest: u32, earlier: &mut [L]) {
        /// The cost of undoing one step, on the scale of `Passes::lookup_cost`.
        const STEP: usize = 4;

        let len = highest + 1 - lowest;
        let by_steps = STEP * steps.len();
        let by_table = 256 * by_steps + ranks.len() * self.passes.lookup_cost(len) as usize;
        if L::BYTES > 1 || ranks.len() * by_steps <= by_table {
            return self.undo_each(steps, ranks, earlier);
        }
        let each: [L; 256] = core::array::from_fn(|offset| L::truncate(lowest + offset as u32));
        let mut table = [L::default(); 256];
        self.undo_each(steps, &each[..padded(len as usize)], &mut table);
        let entries = L::as_bytes(&table).and_then(<[u8]>::first_chunk);
        let lookup = entries.map(|entries| Lookup { first: lowest, len, entries });
        self.passes.merge(Flow::Apart(ranks, earlier), None, lookup);
    }

    fn undo_each(&self, steps: &[PlaneStep], ranks: &[L], earlier: &mut [L]) {
        let Some((&last, others)) = steps.split_last() else { return };
        self.passes.ascend(last, Flow::Apart(ranks, earlier));
        for &step in others.iter().rev() {
            self.passes.ascend(step, Flow::InPlace(&mut earlier[..ranks.len()]));
        }
    }
}
