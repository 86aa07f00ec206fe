//! The model of how long a tree takes to unpack.
//!
//! The figures were measured with AVX2 on Zen 5, and rounded. They decide which code a declaration
//! yields, so no release may change them.

use std::cmp::Ordering;
use std::ops::Add;

use ethnum::U256;
use rlpc_tables::tree::TreeNode;

/// The time for the symbols that reach a node, in tenths of a cycle for each 32 of them.
#[inline(always)]
pub(super) const fn cycles_per_symbol(node: TreeNode) -> u32 {
    /// By width, from 0.
    const LEAF: [u32; 9] = [4, 11, 12, 14, 14, 24, 38, 66, 114];
    /// By width, from 1.
    const ESCAPE: [u32; 5] = [34, 40, 42, 42, 54];
    match node {
        TreeNode::Leaf { width, .. } => LEAF[width as usize],
        TreeNode::Escape { width } => ESCAPE[width as usize - 1],
        TreeNode::Fork => 45,
    }
}

/// The time to start on a node, whatever reaches it. It is spread over all the symbols of a block,
/// and is in the same units.
pub(super) const CYCLES_PER_NODE: u32 = 3;

/// A tree's bits and its cycles, each summed over the symbols' weights.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Score {
    pub(super) bits: u128,
    pub(super) cycles: u128,
}

impl Score {
    /// The score of `node` without its children, when `weight` out of the `total` reaches it.
    #[inline(always)]
    pub(super) fn of(node: TreeNode, weight: u128, total: u128) -> Self {
        Self {
            bits: weight * node.width() as u128,
            cycles: weight * cycles_per_symbol(node) as u128 + total * CYCLES_PER_NODE as u128,
        }
    }
}

impl Add for Score {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { bits: self.bits + other.bits, cycles: self.cycles + other.cycles }
    }
}

/// An exact rate of exchange: so many `cycles` are worth so many `bits`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Price {
    pub(super) bits: u128,
    pub(super) cycles: u128,
}

impl Price {
    /// Cycles only break ties.
    pub(super) const ZERO: Self = Self { bits: 0, cycles: 1 };
    /// Bits only break ties.
    pub(super) const INFINITE: Self = Self { bits: 1, cycles: 0 };

    /// The price at which a `smaller` tree and a `faster` one cost the same.
    pub(super) fn at_which_tie(smaller: Score, faster: Score) -> Self {
        Self { bits: faster.bits - smaller.bits, cycles: smaller.cycles - faster.cycles }
    }

    /// Whether `score` is better than `other`. It is if it costs less at this price, or costs the
    /// same with fewer cycles, or has the same cycles with fewer bits.
    #[inline(always)]
    pub(super) fn prefers(self, score: Score, other: Score) -> bool {
        // Most calls need no product: a tree that is neither smaller nor faster cannot win.
        if score.bits >= other.bits && score.cycles >= other.cycles {
            return false;
        }
        let cost = |score: Score| {
            U256::new(score.bits) * self.cycles + U256::new(score.cycles) * self.bits
        };
        let order = cost(score).cmp(&cost(other));
        order.then((score.cycles, score.bits).cmp(&(other.cycles, other.bits))) == Ordering::Less
    }
}
