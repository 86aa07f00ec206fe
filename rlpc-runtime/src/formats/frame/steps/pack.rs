//! Turns the ranks of a block into planes.
//!
//! Each plane is written from the lanes that take its step, so it costs only what reaches it. A
//! lane holds a symbol's final rank, but the plane needs its rank just after that step. So the
//! later steps are undone first, in a copy of the lanes.
//!
//! # Example
//!
//! Take the code `a` = 00, `b` = 01, `c` = 100, `d` = 101, `e` = 110, whose first step has 2 bits
//! and whose second has 1.
//!
//! ```text
//! symbols                  a d b e c
//! ranks                    0 3 1 4 2
//! ascend                   0 2 1 3 2      undoes the second step, and gives the first plane
//! split                    3 4 2          keeps the ranks of 2 or more, which take the second step
//! low bit of rank - 2      1 0 0          the second plane
//! ```

use super::super::block::{PackBlocks, PackedBytes, pad, padded};
use super::super::{SMALL_BLOCK, STEPS_BLOCK};
use super::{MAX_STEPS, PlaneSteps};
use crate::kernel::{CHUNK, Flow, GROUPS, Lane, Lookup, Passes, PlaneStep, with_scratch};

/// The scratch lanes that a block of `count` symbols needs: its ranks, and a copy to undo steps in.
const fn scratch_len(count: usize) -> usize {
    2 * (padded(count) + CHUNK)
}

/// Packs the blocks of one code.
pub(in super::super) struct StepPacker<'a, L> {
    passes: &'a dyn Passes<L>,
    steps: [PlaneStep; MAX_STEPS],
    step_count: usize,
}

impl<'a, L: Lane> StepPacker<'a, L> {
    pub(in super::super) fn new(passes: &'a dyn Passes<L>, steps: PlaneSteps<'_>) -> Self {
        let mut packer = Self { passes, steps: [PlaneStep::default(); MAX_STEPS], step_count: 0 };
        for step in steps {
            packer.steps[packer.step_count] = step;
            packer.step_count += 1;
        }
        packer
    }
}

impl<L: Lane> PackBlocks<L> for StepPacker<'_, L> {
    const BLOCK: usize = STEPS_BLOCK;

    fn with_scratch<R>(&self, count: usize, job: &mut dyn FnMut(&mut [L]) -> R) -> R {
        with_scratch::<L, _, { scratch_len(SMALL_BLOCK) }, { scratch_len(STEPS_BLOCK) }>(
            scratch_len(count),
            job,
        )
    }

    fn pack(&self, scratch: &mut [L], mut count: usize, highest: u32, out: &mut PackedBytes<'_>) {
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
            if (1..steps.len() - 1).contains(&index) {
                out.push_count(columns);
            }
            let Some(plane) = out.extend(columns * step.width as usize) else { continue };
            let later = &taken[index + 1..];
            let undone = self.undo(step, later, &ranks[..padded(count)], highest, earlier);
            self.passes.write_plane(step, if undone { earlier } else { ranks }, plane);
        }
    }
}

impl<L: Lane> StepPacker<'_, L> {
    /// Writes to `earlier` the `ranks` as they were just after `step`, before the `later` steps.
    /// Returns false, and writes nothing, if `ranks` will do as they are.
    ///
    /// `write_plane` treats every rank above `step`'s last as that one. So nothing needs undoing
    /// for the codewords under the last node, which are often most of the code.
    fn undo(
        &self,
        step: PlaneStep,
        later: &[PlaneStep],
        ranks: &[L],
        highest: u32,
        earlier: &mut [L],
    ) -> bool {
        /// The fixed cost of starting a pass, on the scale of `PassCosts`.
        const PASS_OVERHEAD: u32 = 300;

        // Find the rank of the first codeword under `step`'s last node, by following zero bits from
        // that node. Only the steps on that path need undoing.
        let (mut first_under_last, mut needed) = (step.last_rank(), 0);
        for next in later {
            if first_under_last <= next.finished {
                break;
            }
            first_under_last = next.finished + ((first_under_last - next.finished) << next.width);
            needed += 1;
        }
        let later = &later[..needed];
        if later.is_empty() {
            return false;
        }

        let (first, costs) = (step.finished, self.passes.costs());
        let len = first_under_last.min(highest) + 1 - first;
        let by_steps = costs.arithmetic * later.len() as u32;
        let saving = (ranks.len() / CHUNK) as u32 * by_steps.saturating_sub(costs.table(len));
        match (L::as_bytes(ranks), L::as_bytes_mut(earlier)) {
            (Some(ranks), Some(earlier)) if saving > PASS_OVERHEAD * (1 + later.len() as u32) => {
                // Undo the steps once for each rank, and look the lanes up in the result.
                let each: [L; 256] = core::array::from_fn(|at| L::truncate(first + at as u32));
                let mut table = [L::default(); 256];
                self.ascend(later, &each[..padded(len as usize)], &mut table);
                let entries = L::as_bytes(&table).and_then(<[u8]>::first_chunk);
                let entries = entries.expect("these lanes are bytes");
                self.passes.look_up(Flow::Apart(ranks, earlier), Lookup { first, len, entries });
            }
            _ => self.ascend(later, ranks, earlier),
        }
        true
    }

    /// Undoes `steps` from the last to the first, with a pass for each.
    fn ascend(&self, steps: &[PlaneStep], ranks: &[L], earlier: &mut [L]) {
        let Some((&last, others)) = steps.split_last() else { return };
        self.passes.ascend(last, Flow::Apart(ranks, earlier));
        for &step in others.iter().rev() {
            self.passes.ascend(step, Flow::InPlace(&mut earlier[..ranks.len()]));
        }
    }
}
