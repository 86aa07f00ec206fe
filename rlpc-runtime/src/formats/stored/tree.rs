//! The stored form of a code that is a tree.
//!
//! The tree's nodes come before the candidates. The groups then stand for nodes, and not for
//! lengths. They go from the last node to the first, since the last ones usually have the most
//! symbols. For example, a fork whose leaves have `b`, and `a` and `e`:
//!
//! | bytes | meaning |
//! |---|---|
//! | `03 21 00 01 02` | a tree: a fork, a leaf of 0 bits and one of 1 bit; 3 symbols, stored as 2 |
//! | `01 61 04` | a span from `a`, with 4 more values |
//! | `0C` | `c` and `d` have no codeword |
//! | `05` | the second leaf takes `a` and `e`, of `a`, `b` and `e`; the first takes what is left |

use alloc::vec::Vec;

use rlpc_tables::tree::{self, TreeNode, TreeWalk};

use super::{Partition, StoredReader, damaged, push_bitmap};
use crate::Result;

/// The first byte of a stored tree.
pub(super) const TREE: u8 = 3;

/// In the groups that [`push_groups`] takes, this stands for a candidate with no codeword.
pub(crate) const NO_NODE: u16 = u16::MAX;

/// Appends all that comes before the candidates.
pub(crate) fn push_shape(nodes: &[TreeNode], out: &mut Vec<u8>) {
    out.push(TREE);
    out.extend(nodes.iter().map(|node| node.tag()));
    out.push((tree::count_symbols(nodes) - 1) as u8);
}

/// The index of the node that holds each place.
pub(crate) fn node_of_each_place(nodes: &[TreeNode]) -> impl Iterator<Item = u16> {
    nodes.iter().zip(0..).flat_map(|(node, index)| core::iter::repeat_n(index, node.symbols()))
}

/// Appends all that comes after the candidates. `groups` has the index of each one's node.
pub(crate) fn push_groups(nodes: &[TreeNode], mut groups: Vec<u16>, out: &mut Vec<u8>) {
    if groups.len() > tree::count_symbols(nodes) {
        push_bitmap(&mut groups, NO_NODE, out);
    }
    for index in (first_with_symbols(nodes) + 1..nodes.len()).rev() {
        if nodes[index] != TreeNode::Fork {
            push_bitmap(&mut groups, index as u16, out);
        }
    }
}

fn first_with_symbols(nodes: &[TreeNode]) -> usize {
    nodes.iter().take_while(|&&node| node == TreeNode::Fork).count()
}

/// A tree whose groups have not been read yet, so that each leaf still claims to be full.
pub(crate) struct StoredShape {
    nodes: Vec<TreeNode>,
    pub(crate) symbols: usize,
}

impl StoredReader<'_> {
    /// Reads what [`push_shape`] wrote.
    pub(super) fn read_shape(&mut self) -> Result<StoredShape> {
        self.take(1)?;
        let (mut nodes, mut walk) = (Vec::with_capacity(16), TreeWalk::new());
        while !walk.is_complete() {
            let (start, tag) = (self.position, self.take(1)?[0]);
            // Each leaf and escape has a symbol, and there are fewer forks than leaves. So a tree
            // has under twice as many nodes as symbols.
            let is_allowed = |&node: &TreeNode| {
                nodes.len() < 2 * tree::MAX_SYMBOLS && walk.visit(node).is_some_and(|bits| bits > 0)
            };
            let node = TreeNode::from_tag(tag).filter(is_allowed);
            nodes.push(node.ok_or_else(|| damaged(start))?);
        }
        Ok(StoredShape { nodes, symbols: usize::from(self.take(1)?[0]) + 1 })
    }

    /// Puts the candidate that belongs in each place into `placed`, and returns the tree's nodes.
    /// `taken` is working space, as long as `candidates`.
    #[inline]
    pub(crate) fn read_places<T: Copy>(
        &mut self,
        StoredShape { mut nodes, symbols }: StoredShape,
        [candidates, taken, placed]: [&mut [T]; 3],
        partition: impl Partition<T>,
    ) -> Result<Vec<TreeNode>> {
        let (start, mut left) = (self.position, self.candidates);
        if left > symbols {
            left -= self.read_bitmap(start, left, candidates, taken, &partition)?;
        }
        if left != symbols {
            return Err(damaged(start));
        }
        let first = first_with_symbols(&nodes);
        for (index, node) in nodes.iter_mut().enumerate().rev() {
            let start = self.position;
            let group = match node {
                TreeNode::Fork => continue,
                _ if index == first => &candidates[..left],
                _ => {
                    let count = self.read_bitmap(start, left, candidates, taken, &partition)?;
                    &taken[..count]
                }
            };
            match node {
                TreeNode::Leaf { symbols, .. } if group.len() <= usize::from(*symbols) => {
                    *symbols = group.len() as u16;
                }
                _ if group.len() == node.symbols() => {}
                _ => return Err(damaged(start)),
            }
            left -= group.len();
            placed[left..][..group.len()].copy_from_slice(group);
        }
        Ok(nodes)
    }
}
