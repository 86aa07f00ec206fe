//! Turns the parts of a block into lanes.

use rlpc_tables::tree::TreeNode;

use super::super::TREE_BLOCK;
use super::super::block::{BlockBytes, Damage, LastValues, UnpackBlocks, ensure, padded};
use super::super::padded_table::PaddedTable;
use super::parts::{Part, Parts};
use crate::kernel::{Bitmap, GROUPS, ReadablePlane, TILE, TreePasses, WORD_LANES};

/// Unpacks the blocks of one tree.
pub(in super::super) struct TreeUnpacker<'a> {
    pub(in super::super) passes: &'a dyn TreePasses,
    pub(in super::super) nodes: &'a [TreeNode],
    /// The lane of the symbol in each place.
    pub(in super::super) lanes: &'a PaddedTable,
}

impl UnpackBlocks<u8> for TreeUnpacker<'_> {
    const BLOCK: usize = TREE_BLOCK;
    const EXACT_MULTIPLE: usize = TILE;

    fn with_scratch<R>(&self, count: usize, job: &mut dyn FnMut(&mut [u8]) -> R) -> R {
        super::with_scratch(self.nodes, count, job)
    }

    fn unpack(
        &self,
        block: BlockBytes<'_>,
        count: usize,
        scratch: &mut [u8],
        out: Option<&mut [u8]>,
    ) -> Result<(), Damage> {
        let mut parts = Parts::new(self.nodes, block);
        let (own, other) = scratch.split_at_mut(scratch.len() / 2);
        self.finish(&mut parts, count, own, other, out)?;
        parts.check_end()
    }
}

impl TreeUnpacker<'_> {
    /// Makes the `count` symbols of the next node, at the start of `out` or else of `own`. Its
    /// children's symbols go to `other`, and all of `own` is free for their use until then.
    fn finish(
        &self,
        parts: &mut Parts<'_>,
        count: usize,
        own: &mut [u8],
        other: &mut [u8],
        out: Option<&mut [u8]>,
    ) -> Result<(), Damage> {
        if count == 0 {
            return parts.skip_subtree(0);
        }
        let part = parts.next(count)?;
        if part.node.children() > 0 {
            self.finish(parts, part.onward, other, own, None)?;
        }
        if part.node != TreeNode::Fork {
            return self.look_up(&part, count, other, out.unwrap_or(own));
        }
        // The pass reads whole words of the bitmap, so `children` must be that many lanes long. A
        // gap of one word between the two children ensures it.
        let (start, len) = (padded(part.onward) + WORD_LANES, count - part.onward);
        self.finish(parts, len, &mut other[start..], own, None)?;
        let (children, out) = (&other[..start + len], out.unwrap_or(own));
        ensure(self.passes.fork(&bitmap(&part, count)?, children, out) == part.onward)
    }

    /// Makes the `count` symbols of a leaf or an escape. An escape's `child` is finished.
    ///
    /// It is not inlined, so that `copy` takes no stack in the recursive caller.
    #[inline(never)]
    fn look_up(
        &self,
        part: &Part<'_>,
        count: usize,
        child: &[u8],
        out: &mut [u8],
    ) -> Result<(), Damage> {
        let (entries, columns) = (self.lanes.starting_at(part.place), count.div_ceil(GROUPS));
        let mut copy = None;
        match part.node {
            TreeNode::Leaf { width: 0, .. } => {
                out[..count].fill(entries[0]);
                return Ok(());
            }
            TreeNode::Leaf { width, symbols } => {
                let plane = ReadablePlane::new(width.into(), columns, part.bytes, &mut copy);
                ensure(u16::from(self.passes.leaf(&plane, entries, out)) < symbols)?;
            }
            TreeNode::Escape { width: width @ 2.. } => {
                let plane = ReadablePlane::new(width.into(), columns, part.bytes, &mut copy);
                ensure(self.passes.escape(&plane, entries, child, out) == part.onward)?;
            }
            _ => {
                let taken =
                    self.passes.one_bit_escape(&bitmap(part, count)?, entries[0], child, out);
                return ensure(taken == part.onward);
            }
        }
        // No two symbols have the same lane, so only the value 0 gives the first entry.
        LastValues::new(out, columns, entries[0]).check_filling(count)
    }
}

/// The `count` bits of a fork or a one-bit escape. The rest of their last byte must be zeros.
#[inline]
fn bitmap<'a>(part: &Part<'a>, count: usize) -> Result<Bitmap<'a>, Damage> {
    let last = count - 1;
    ensure(part.bytes[last / 8] >> (last % 8) <= 1)?;
    Ok(Bitmap::new(part.bytes, count))
}
