//! Finds each node's part of a block.

use rlpc_tables::tree::{self, TreeNode};

use super::super::block::{BlockBytes, Damage, ensure};
use crate::kernel::GROUPS;

/// The bits of one node.
pub(super) struct Part<'a> {
    pub(super) node: TreeNode,
    /// The place of the node's first symbol.
    pub(super) place: u8,
    /// From the start of its plane or bitmap to the end of the input.
    pub(super) bytes: &'a [u8],
    /// How many symbols go on to its first child.
    pub(super) onward: usize,
}

/// The nodes that are still to come in a block, and their bytes.
pub(super) struct Parts<'a> {
    nodes: &'a [TreeNode],
    /// The place of the next node's first symbol.
    place: usize,
    block: BlockBytes<'a>,
}

impl<'a> Parts<'a> {
    #[inline]
    pub(super) fn new(nodes: &'a [TreeNode], block: BlockBytes<'a>) -> Self {
        Self { nodes, place: 0, block }
    }

    /// The part of the next node, which `count` symbols reach. `count` must not be 0.
    #[inline(always)]
    pub(super) fn next(&mut self, count: usize) -> Result<Part<'a>, Damage> {
        let (node, place) = (self.nodes[0], self.place as u8);
        self.pass_over(&self.nodes[..1]);
        let plane_len = count.div_ceil(GROUPS) * usize::from(node.width());
        let onward = if node.children() > 0 { self.block.take_count()? } else { 0 };
        let bytes = self.block.take(plane_len)?;
        ensure(onward <= count)?;
        Ok(Part { node, place, bytes, onward })
    }

    /// Skips the next node and all that is under it. `count` symbols reach it.
    pub(super) fn skip_subtree(&mut self, count: usize) -> Result<(), Damage> {
        if count == 0 {
            self.pass_over(tree::first_subtree(self.nodes));
            return Ok(());
        }
        let Part { node, onward, .. } = self.next(count)?;
        let counts = [onward, count - onward];
        counts[..node.children()].iter().try_for_each(|&count| self.skip_subtree(count))
    }

    /// Checks that the block has no more bytes.
    #[inline]
    pub(super) fn check_end(&self) -> Result<(), Damage> {
        ensure(self.block.len == 0)
    }

    /// Moves past `nodes`, which are the next ones.
    #[inline]
    fn pass_over(&mut self, nodes: &[TreeNode]) {
        self.nodes = &self.nodes[nodes.len()..];
        self.place += tree::count_symbols(nodes);
    }
}
