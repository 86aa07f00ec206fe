//! Turns the places of a block's symbols into the parts of its nodes.
//!
//! The symbols under any node have consecutive places. So one comparison tells which lanes go on to
//! a child, and a lane minus the node's first place is its value.

use core::ops::Range;

use rlpc_tables::tree::{self, TreeNode};

use super::super::TREE_BLOCK;
use super::super::block::{PackBlocks, PackedBytes, pad, padded};
use super::MARGIN;
use crate::kernel::{Flow, GROUPS, HasPasses, Kernel, Passes, PlaneStep, TreePasses};

/// Packs the blocks of one tree.
pub(in super::super) struct TreePacker<'a> {
    passes: &'a dyn Passes<u8>,
    tree_passes: &'a dyn TreePasses,
    nodes: &'a [TreeNode],
}

impl<'a> TreePacker<'a> {
    pub(in super::super) fn new(kernel: &'a Kernel, nodes: &'a [TreeNode]) -> Self {
        Self { passes: u8::passes(kernel), tree_passes: kernel.tree_passes(), nodes }
    }
}

impl PackBlocks<u8> for TreePacker<'_> {
    const BLOCK: usize = TREE_BLOCK;

    fn with_scratch<R>(&self, count: usize, job: &mut dyn FnMut(&mut [u8]) -> R) -> R {
        super::with_scratch(self.nodes, count, job)
    }

    fn pack(&self, scratch: &mut [u8], count: usize, _: u32, out: &mut PackedBytes<'_>) {
        let (own, other) = scratch.split_at_mut(scratch.len() / 2);
        let mut block = BlockWriter { packer: self, bits: [0; TREE_BLOCK / 8], out };
        block.write(Subtree { nodes: self.nodes, place: 0 }, 0..count, own, other);
    }
}

/// A node and all that is under it.
#[derive(Clone, Copy)]
struct Subtree<'a> {
    nodes: &'a [TreeNode],
    /// The place of its first symbol.
    place: usize,
}

struct BlockWriter<'a, 'b> {
    packer: &'a TreePacker<'a>,
    /// A bitmap is made here and then copied. A pass writes the bits of whole chunks, which could
    /// run past the end of `out`.
    bits: [u8; TREE_BLOCK / 8],
    out: &'a mut PackedBytes<'b>,
}

impl BlockWriter<'_, '_> {
    /// Writes the parts of `subtree`, for the `lanes` of `own`. The lanes of its children go to
    /// `other`, after which all of `own` is free for their use.
    fn write(
        &mut self,
        subtree: Subtree<'_>,
        lanes: Range<usize>,
        own: &mut [u8],
        other: &mut [u8],
    ) {
        let count = lanes.len();
        if count == 0 {
            return;
        }
        let (node, lanes) = (subtree.nodes[0], &mut own[lanes.start..]);
        let below = Subtree { nodes: &subtree.nodes[1..], place: subtree.place + node.symbols() };
        if node != TreeNode::Fork {
            let onward = self.write_values(node, subtree.place as u32, count, lanes, other);
            return self.write(below, 0..onward, other, own);
        }

        let (first, second) = below.nodes.split_at(tree::first_subtree(below.nodes).len());
        let second = Subtree { nodes: second, place: below.place + tree::count_symbols(first) };
        // The padding goes to the second child, whose lanes fill `other` from its end.
        pad(lanes, count, u8::MAX.into());
        let (last, end) = ((second.place - 1) as u8, other.len() - MARGIN);
        let (passes, lanes) = (self.packer.tree_passes, &lanes[..padded(count)]);
        let onward = passes.split_fork(last, lanes, &mut self.bits, &mut other[..end]);
        self.write_bits(count, onward);
        let start = end - (count - onward);
        self.write(Subtree { nodes: first, ..below }, 0..onward, &mut other[..start], own);
        self.write(second, start..end, other, own);
    }

    /// Writes the part of a leaf or an escape, whose first symbol has `place`. Moves the lanes that
    /// go on to `child`, and returns their count.
    fn write_values(
        &mut self,
        node: TreeNode,
        place: u32,
        count: usize,
        lanes: &mut [u8],
        child: &mut [u8],
    ) -> usize {
        let TreePacker { passes, tree_passes, .. } = self.packer;
        let (width, symbols) = (node.width(), node.symbols() as u32);
        pad(lanes, count, place);
        let whole_chunks = &lanes[..padded(count)];
        let (onward, last_node) = match node {
            TreeNode::Leaf { width: 0, .. } => return 0,
            TreeNode::Escape { width: 1 } => {
                let bound = (place + 1) as u8;
                let onward = tree_passes.split_escape(bound, whole_chunks, &mut self.bits, child);
                self.write_bits(count, onward);
                return onward;
            }
            TreeNode::Escape { .. } => {
                let onward = passes.split(place + symbols, Flow::Apart(whole_chunks, child));
                self.out.push_count(onward);
                (onward, symbols)
            }
            _ => (0, symbols - 1),
        };
        if let Some(plane) = self.out.extend(count.div_ceil(GROUPS) * usize::from(width)) {
            let step = PlaneStep { width: width.into(), finished: place, last_node };
            passes.write_plane(step, lanes, plane);
        }
        onward
    }

    /// Writes the part of a fork or a one-bit escape. `onward` of its `count` bits are set.
    fn write_bits(&mut self, count: usize, onward: usize) {
        self.out.push_count(onward);
        if let Some(bitmap) = self.out.extend(count.div_ceil(8)) {
            bitmap.copy_from_slice(&self.bits[..bitmap.len()]);
        }
    }
}
