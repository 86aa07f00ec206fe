//! Picks one symbol out of a block.
//!
//! A symbol's place in a plane is the count of earlier symbols that take that step. So this decodes
//! only the symbols before it, and only for as many steps as the symbol itself takes.

use super::super::block::{Damage, pad, padded};
use super::super::{SMALL_BLOCK, STEPS_BLOCK};
use super::block::{Block, Plane};
use crate::kernel::{CHUNK, Flow, Lane, Passes, TILE, with_scratch};

/// The scratch lanes for the tiles that hold `count` values, twice: for ranks, and for values.
const fn scratch_len(count: usize) -> usize {
    2 * (count.next_multiple_of(TILE) + CHUNK)
}

/// The rank of the symbol at `index`.
#[inline]
pub(in super::super) fn rank_at<L: Lane>(
    passes: &dyn Passes<L>,
    mut block: Block<'_>,
    index: usize,
) -> Result<u32, Damage> {
    let first = block.first_plane()?;
    let rank = first.step.take(0, first.value(index)?).ok_or(Damage)?;
    if block.is_finished(rank) {
        return Ok(rank);
    }
    with_scratch::<L, _, { scratch_len(SMALL_BLOCK) }, { scratch_len(STEPS_BLOCK) }>(
        scratch_len(index),
        &mut |scratch| follow(passes, &mut block, first, index, rank, scratch),
    )
}

/// Takes one symbol's remaining steps, and returns its final rank. `rank` is its rank after the
/// `first` plane, and `before` is its index in that plane.
fn follow<L: Lane>(
    passes: &dyn Passes<L>,
    block: &mut Block<'_>,
    first: Plane<'_>,
    mut before: usize,
    mut rank: u32,
    scratch: &mut [L],
) -> Result<u32, Damage> {
    first.read_ranks(passes, before, scratch);
    pad(scratch, before, 0);
    first.check_ranks(passes, &scratch[..padded(before)], false)?;
    let (lanes, free) = scratch.split_at_mut(scratch.len() / 2);
    let values = L::reuse(free);
    let mut lowest = 0;
    loop {
        let plane = block.next_plane()?.ok_or(Damage)?;
        if plane.step.finished > lowest {
            lowest = plane.step.finished;
            before = passes.split(lowest, Flow::InPlace(&mut lanes[..padded(before)]));
            pad(lanes, before, lowest);
        }
        rank = plane.step.take(rank, plane.value(before)?).ok_or(Damage)?;
        if block.is_finished(rank) {
            return Ok(rank);
        }
        plane.read(passes, before, values);
        pad(values, before, 0);
        plane.rank_of(passes.descend_all(plane.step, &mut lanes[..padded(before)], values))?;
    }
}
