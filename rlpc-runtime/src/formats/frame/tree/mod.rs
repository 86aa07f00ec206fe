//! The blocks of version 2, which follow a code's tree. `rlpc_tables::tree` describes its nodes.
//!
//! A block holds the bits of each node in preorder, for the symbols that reach the node. All of
//! those are at the same point of the tree, so unpacking never has to sort lanes. It finishes a
//! node's children first, and then merges their symbols by the node's bits.
//!
//! # Example
//!
//! ```text
//! fork ─┬─ leaf: a b             symbols   c  a  g  b  d  a
//!       └─ escape: c d e         fork      0  1  0  1  0  1      1 is for the first child
//!          └─ leaf: f g          leaf      0  1  0               a b a
//!                                escape    01 11 00              d, the child's next symbol, c
//!                                leaf      1                     g
//! ```
//!
//! A fork's second child holds its symbols backwards: `d g c` above. The two children then fill one
//! buffer from its two ends, and one running count of set bits finds the next symbol of both.

mod pack;
mod parts;
mod pick;
mod unpack;

pub(super) use pack::TreePacker;
pub(super) use pick::place_at;
use rlpc_tables::tree::{MAX_DEPTH, TreeNode};
pub(super) use unpack::TreeUnpacker;

use super::block::{COUNT_LEN, padded};
use super::{SMALL_BLOCK, TREE_BLOCK};
use crate::kernel::{self, CHUNK, GROUPS, WORD_LANES};

/// The most bytes that a node adds to its symbols' bits: a count, and the filling of a column.
pub(super) const NODE_OVERHEAD: usize = COUNT_LEN + GROUPS - 1;

/// The room that a pass may need after a node's lanes.
const MARGIN: usize = CHUNK + WORD_LANES;

/// The scratch bytes for a block of `count` symbols, whose tree has at most `depth` levels.
///
/// They are two buffers that take turns: a node's lanes are in one, its children's in the other,
/// and its grandchildren's in the first again. A fork leaves a gap of up to [`MARGIN`] between its
/// children, so each buffer needs a margin for every second level, and some room at its end.
const fn scratch_len(count: usize, depth: usize) -> usize {
    2 * (padded(count) + MARGIN * (depth / 2 + 2))
}

fn with_scratch<R>(nodes: &[TreeNode], count: usize, job: &mut dyn FnMut(&mut [u8]) -> R) -> R {
    const SMALL: usize = scratch_len(SMALL_BLOCK, MAX_DEPTH);
    const LARGE: usize = scratch_len(TREE_BLOCK, MAX_DEPTH);
    kernel::with_scratch::<u8, _, SMALL, LARGE>(scratch_len(count, nodes.len().min(MAX_DEPTH)), job)
}
