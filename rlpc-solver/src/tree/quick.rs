//! A search for trees that is quick enough for each chunk that a compressor writes.
//!
//! The full program has a state for each run of symbols. This one has a state for each *suffix*,
//! because it tries only small first children: a leaf, or one node above leaves. A tree is then a
//! chain of [`Link`]s that ends in a leaf. The search runs at eight prices side by side, in the
//! lanes of a vector.
//!
//! Its trees are nearly as fast as the best, and they are stored with the data. So unlike the full
//! program, it may change from one release to the next.

use std::hint::select_unpredictable;

use rlpc_tables::tree::TreeNode::{self, Escape, Fork};
use rlpc_tables::tree::{MAX_DEPTH, MAX_SYMBOLS};

use super::is_within_limits;
use super::model::{CYCLES_PER_NODE, cycles_per_symbol};

/// The bits that one unit of the model's time is worth.
const PRICES: Lanes = [0.0003, 0.0006, 0.001, 0.0016, 0.0024, 0.0036, 0.006, 0.012];

/// A value for each of [`PRICES`].
type Lanes = [f32; 8];

/// The top of a tree for a suffix. It has two groups of symbols, of which the first may be empty.
/// It leaves one child open, for the rest of the suffix.
#[derive(Clone, Copy)]
struct Link {
    /// In preorder.
    nodes: &'static [TreeNode],
    /// Where its groups end, counted from its first symbol.
    ends: [usize; 2],
    /// The bits for a symbol of the first group, of the second, and of the rest.
    bits: [u8; 3],
    /// The same, with the time added at each price.
    costs: [Lanes; 3],
}

const fn leaf(width: u8) -> TreeNode {
    TreeNode::Leaf { width, symbols: 1 << width }
}

const ESCAPES: [Link; 5] = [
    Link::new(&[Escape { width: 1 }]),
    Link::new(&[Escape { width: 2 }]),
    Link::new(&[Escape { width: 3 }]),
    Link::new(&[Escape { width: 4 }]),
    Link::new(&[Escape { width: 5 }]),
];

/// In order of the symbols in the first child.
static FORKS: [Link; 16] = [
    Link::new(&[Fork, leaf(1)]),
    Link::new(&[Fork, Escape { width: 1 }, leaf(1)]),
    Link::new(&[Fork, leaf(2)]),
    Link::new(&[Fork, Escape { width: 1 }, leaf(2)]),
    Link::new(&[Fork, Fork, leaf(1), leaf(2)]),
    Link::new(&[Fork, leaf(3)]),
    Link::new(&[Fork, Escape { width: 1 }, leaf(3)]),
    Link::new(&[Fork, Fork, leaf(1), leaf(3)]),
    Link::new(&[Fork, Fork, leaf(2), leaf(3)]),
    Link::new(&[Fork, leaf(4)]),
    Link::new(&[Fork, Fork, leaf(2), leaf(4)]),
    Link::new(&[Fork, Fork, leaf(3), leaf(4)]),
    Link::new(&[Fork, leaf(5)]),
    Link::new(&[Fork, Fork, leaf(4), leaf(5)]),
    Link::new(&[Fork, leaf(6)]),
    Link::new(&[Fork, leaf(7)]),
];

/// A fork wastes the fewest bits if its first child has half of the weight. So a suffix tries only
/// this many neighbours in [`FORKS`], around the first that has.
const FORKS_TRIED: usize = 6;

impl Link {
    const fn new(nodes: &'static [TreeNode]) -> Self {
        let (top, last) = (nodes[0], nodes[nodes.len() - 1]);
        let (paths, first): ([&[TreeNode]; 2], usize) = match *nodes {
            [_, escape, _] => ([&[top, escape], nodes], escape.symbols()),
            [_, _, leaf, _] => ([&[top, Fork, leaf], &[top, Fork, last]], leaf.symbols()),
            _ => ([nodes, nodes], 0),
        };
        let (near, far, rest) = (cost_of(paths[0]), cost_of(paths[1]), cost_of(&[top]));
        Self {
            nodes,
            ends: [first, first + last.symbols()],
            bits: [near.0, far.0, rest.0],
            costs: [near.1, far.1, rest.1],
        }
    }

    /// The weights of its first group, of its second, and of the rest. `tails` starts at its first
    /// symbol.
    #[inline(always)]
    fn weights(&self, tails: &[f32]) -> [f32; 3] {
        let (middle, rest) = (tails[self.ends[0]], tails[self.ends[1]]);
        [tails[0] - middle, middle - rest, rest]
    }
}

/// The bits for a symbol that goes through the nodes of `path`, and its cost at each price.
const fn cost_of(path: &[TreeNode]) -> (u8, Lanes) {
    let (mut bits, mut cycles, mut index) = (0, 0, 0);
    while index < path.len() {
        bits += path[index].width();
        cycles += cycles_per_symbol(path[index]);
        index += 1;
    }
    let (mut costs, mut lane) = (PRICES, 0);
    while lane < costs.len() {
        costs[lane] = bits as f32 + PRICES[lane] * cycles as f32;
        lane += 1;
    }
    (bits, costs)
}

/// The cost of a symbol in a leaf of each width.
static LEAF_COSTS: [Lanes; 9] = {
    let (mut costs, mut width) = ([PRICES; 9], 0);
    while width < costs.len() {
        costs[width] = cost_of(&[leaf(width as u8)]).1;
        width += 1;
    }
    costs
};

/// How the best tree for a suffix starts: an index into [`ESCAPES`] and then [`FORKS`], or this.
const LEAF: u32 = u32::MAX;

/// The best tree so far for one suffix, at each price.
struct Best {
    /// These leave out the fixed cost of the last leaf, which is the same for every tree.
    costs: Lanes,
    choices: [u32; PRICES.len()],
}

impl Best {
    /// Tries `link` above the best tree for the rest. `tails` and `costs` have an entry for this
    /// suffix and each shorter one.
    #[inline(always)]
    fn offer(
        &mut self,
        number: usize,
        link: &Link,
        tails: &[f32],
        costs: &[Lanes],
        node_cost: &Lanes,
    ) {
        let Some(below) = costs.get(link.ends[1]) else { return };
        let ([near, far, rest], nodes) = (link.weights(tails), link.nodes.len() as u8 as f32);
        for lane in 0..PRICES.len() {
            let own = near * link.costs[0][lane] + far * link.costs[1][lane];
            let cost = own + (rest * link.costs[2][lane] + nodes * node_cost[lane]) + below[lane];
            let is_better = cost < self.costs[lane];
            self.choices[lane] = select_unpredictable(is_better, number as u32, self.choices[lane]);
            self.costs[lane] = select_unpredictable(is_better, cost, self.costs[lane]);
        }
    }
}

/// The best tree at each of a few prices. Only for the crates of `rlpc` itself.
#[derive(Clone, Debug)]
pub struct QuickTrees {
    symbols: usize,
    node_bits: u32,
    /// The weight of each suffix. A chunk's counts add up to under 2<sup>24</sup>, so it is exact.
    tails: [f32; MAX_SYMBOLS + 1],
    choices: [[u32; PRICES.len()]; MAX_SYMBOLS],
}

impl QuickTrees {
    /// Searches for 2 to 256 `counts`, which must be in rising order. Each node is taken to cost
    /// `node_bits`, for its stored form and its padding.
    ///
    /// It is inlined so that the caller can compile it for wider vectors.
    #[inline(always)]
    #[must_use]
    pub fn search(counts: impl ExactSizeIterator<Item = u32>, node_bits: u32) -> Self {
        let symbols = counts.len();
        let (mut tails, mut total) = ([0.0; _], 0);
        for (tail, count) in tails[..symbols].iter_mut().rev().zip(counts) {
            total += count;
            *tail = total as f32;
        }
        let node_cycles = (total * CYCLES_PER_NODE) as f32;
        let node_cost = PRICES.map(|price| node_bits as f32 + price * node_cycles);

        let mut costs = [[0.0; PRICES.len()]; MAX_SYMBOLS];
        let mut choices = [[LEAF; PRICES.len()]; MAX_SYMBOLS];
        let mut balanced = 0;
        for start in (0..symbols).rev() {
            let (tails, left) = (&tails[start..], symbols - start);
            let leaf = &LEAF_COSTS[usize::from(TreeNode::leaf_of(left).width())];
            let mut best = Best { costs: leaf.map(|cost| tails[0] * cost), choices: [LEAF; _] };
            // Below this weight, no link could save the bits that it costs.
            if tails[0] > node_bits as f32 {
                balanced = first_balanced_fork(tails, balanced);
                let first = balanced.saturating_sub(FORKS_TRIED / 2).min(FORKS.len() - FORKS_TRIED);
                let escapes = ESCAPES.iter().enumerate();
                let forks = FORKS[first..][..FORKS_TRIED].iter().zip(ESCAPES.len() + first..);
                for (number, link) in escapes {
                    best.offer(number, link, tails, &costs[start..symbols], &node_cost);
                }
                for (link, number) in forks {
                    best.offer(number, link, tails, &costs[start..symbols], &node_cost);
                }
            }
            (costs[start], choices[start]) = (best.costs, best.choices);
        }
        Self { symbols, node_bits, tails, choices }
    }

    /// The fastest of the trees that take at most `limit` bits with their nodes, if any does.
    #[inline]
    #[must_use]
    pub fn fastest_within(&self, limit: u64) -> Option<Vec<TreeNode>> {
        let mut nodes = Vec::with_capacity(MAX_DEPTH);
        let mut fits = |lane| self.follow(lane, &mut nodes) <= limit && is_within_limits(&nodes);
        (0..PRICES.len()).rev().any(&mut fits).then_some(nodes)
    }

    /// Sets `nodes` to the tree for one price, and returns its bits.
    #[inline]
    fn follow(&self, lane: usize, nodes: &mut Vec<TreeNode>) -> u64 {
        nodes.clear();
        let (mut start, mut bits) = (0, 0);
        while self.choices[start][lane] != LEAF {
            let number = self.choices[start][lane] as usize;
            let link = ESCAPES.get(number).unwrap_or_else(|| &FORKS[number - ESCAPES.len()]);
            let groups = link.weights(&self.tails[start..]).into_iter().zip(link.bits);
            bits += groups.map(|(weight, bits)| weight as u32 * u32::from(bits)).sum::<u32>();
            nodes.extend(link.nodes);
            start += link.ends[1];
        }
        let leaf = TreeNode::leaf_of(self.symbols - start);
        nodes.push(leaf);
        bits += self.tails[start] as u32 * u32::from(leaf.width());
        u64::from(bits + nodes.len() as u32 * self.node_bits)
    }
}

/// The first of [`FORKS`] whose first child has half of a suffix's weight, or else the last.
/// Neighbouring suffixes have nearly the same one, so it starts from a `guess`.
#[inline(always)]
fn first_balanced_fork(tails: &[f32], mut guess: usize) -> usize {
    let has_half =
        |fork: usize| tails.get(FORKS[fork].ends[1]).is_none_or(|rest| 2.0 * rest <= tails[0]);
    while guess > 0 && has_half(guess - 1) {
        guess -= 1;
    }
    while guess < FORKS.len() - 1 && !has_half(guess) {
        guess += 1;
    }
    guess
}
