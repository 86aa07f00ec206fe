//! Picks one symbol out of a block.
//!
//! A symbol's index in a child is the count of earlier symbols that go to the same child. So this
//! only counts bits and values along the symbol's path, and makes no other symbol.

use rlpc_tables::tree::TreeNode;

use super::super::block::{BlockBytes, Damage, ensure, plane_value};
use super::parts::{Part, Parts};
use crate::kernel::{Bitmap, CHUNK, GROUPS, HasPasses, Kernel, TILE, TILE_COLUMNS};

/// The place of the symbol at `index`, in a block of `count` symbols.
pub(in super::super) fn place_at(
    kernel: &Kernel,
    nodes: &[TreeNode],
    block: BlockBytes<'_>,
    mut count: usize,
    mut index: usize,
) -> Result<u8, Damage> {
    let mut parts = Parts::new(nodes, block);
    loop {
        let part = parts.next(count)?;
        let (width, columns) = (usize::from(part.node.width()), count.div_ceil(GROUPS));
        let is_bitmap = matches!(part.node, TreeNode::Fork | TreeNode::Escape { width: 1 });
        let value = match width {
            0 => 0,
            _ if is_bitmap => part.bytes[index / 8] >> (index % 8) & 1,
            _ => plane_value(part.bytes, width, columns, index)?,
        };
        if usize::from(value) < part.node.symbols() {
            return Ok(part.place + value);
        }
        let onward_before = match part.node {
            TreeNode::Leaf { .. } => return Err(Damage),
            _ if is_bitmap => kernel.tree_passes().count_ones(&Bitmap::new(part.bytes, index)),
            _ => count_escapes(kernel, &part, columns, index),
        };
        if value == 0 {
            // This is a fork's second child, which holds its symbols backwards.
            parts.skip_subtree(part.onward)?;
            count -= part.onward;
            index = count.checked_sub(index - onward_before + 1).ok_or(Damage)?;
        } else {
            ensure(onward_before < part.onward)?;
            (count, index) = (part.onward, onward_before);
        }
    }
}

/// How many of the first `len` values of an escape's plane are all ones.
fn count_escapes(kernel: &Kernel, part: &Part<'_>, columns: usize, len: usize) -> usize {
    /// The values that are read at a time.
    const BATCH: usize = 2 * TILE;

    let (width, all_ones) = (part.node.width(), part.node.symbols() as u8);
    let mut values = [0; BATCH + CHUNK];
    let count_in = |run: &[u8]| run.iter().map(|&value| u8::from(value == all_ones)).sum::<u8>();
    let count_from = |start: usize| {
        let (skipped, len) = (start / GROUPS, BATCH.min(len - start));
        let columns = (columns - skipped).min(len.div_ceil(TILE) * TILE_COLUMNS);
        let bytes = &part.bytes[skipped * usize::from(width)..];
        u8::passes(kernel).read_plane(width.into(), columns, 0, bytes, &mut values);
        // A run of 128 is summed in bytes, which the compiler does a vector at a time.
        values[..len].chunks(128).map(|run| usize::from(count_in(run))).sum::<usize>()
    };
    (0..len).step_by(BATCH).map(count_from).sum()
}
