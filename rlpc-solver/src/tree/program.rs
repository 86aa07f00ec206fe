//! The dynamic program that finds the best tree at one price.
//!
//! The best tree for a run of symbols is a leaf, an escape above the best tree for the rest of the
//! run, or a fork above the best trees for two parts of it. Of choices with the same score, the
//! first wins: the leaf, then escapes from the narrowest, then forks from the shortest first part.
//!
//! With 256 symbols there are 2.8 million forks to try, and macros run this unoptimised. So choices
//! are compared as floats, and as exact scores only where the floats are too close to tell. The
//! result is therefore exact, and does not depend on how floats are rounded.

use rlpc_tables::tree::{MAX_ESCAPE_WIDTH, TreeNode};

use super::Candidate;
use super::model::{CYCLES_PER_NODE, Price, Score, cycles_per_symbol};

/// Two costs are too close to tell if they differ by less than this share. A cost is the sum of
/// under 2,000 rounded terms, none of them negative, so its error is far smaller.
const TOLERANCE: f64 = 1e-10;

/// The root of a tree for some run of symbols.
#[derive(Clone, Copy)]
struct Choice {
    node: TreeNode,
    /// Where the run of its last child starts. For a leaf, it is the end of the whole run.
    split: usize,
}

/// The tables for one list of weights. They have an entry for each run, at `start * stride + end`.
pub(super) struct Program {
    /// The total weight before each symbol, and then that of all.
    before: Vec<u128>,
    stride: usize,
    choices: Vec<Choice>,
    scores: Vec<Score>,
    costs: Vec<f64>,
    /// `costs` again, at `end * stride + start`, so that both parts of a fork are read along rows.
    costs_by_end: Vec<f64>,
}

impl Program {
    /// `weights` must be in falling order.
    pub(super) fn new(weights: &[u64]) -> Self {
        let mut before = vec![0];
        for &weight in weights {
            before.push(before[before.len() - 1] + u128::from(weight));
        }
        let (stride, runs) = (before.len(), before.len().pow(2));
        Self {
            before,
            stride,
            choices: vec![Choice { node: TreeNode::Fork, split: 0 }; runs],
            scores: vec![Score::default(); runs],
            costs: vec![0.0; runs],
            costs_by_end: vec![0.0; runs],
        }
    }

    /// The best tree for all the symbols.
    pub(super) fn solve(&mut self, price: Price) -> Candidate {
        let (symbols, stride) = (self.stride - 1, self.stride);
        let prices = FloatPrices::new(price, self.before[symbols]);
        let tables = Tables { before: &self.before, stride, price };
        let (choices, scores) = (&mut self.choices[..], &mut self.scores[..]);
        let (costs, costs_by_end) = (&mut self.costs[..], &mut self.costs_by_end[..]);
        for start in (0..symbols).rev() {
            for end in start + 1..symbols + 1 {
                let run = Run { tables: &tables, scores, start, end };
                let (firsts, rests) = (&costs[start * stride..], &costs_by_end[end * stride..]);
                let (choice, cost) = run.best(&prices, firsts, rests);
                scores[start * stride + end] = run.score(choice);
                choices[start * stride + end] = choice;
                costs[start * stride + end] = cost;
                costs_by_end[end * stride + start] = cost;
            }
        }
        let mut nodes = Vec::new();
        self.push_nodes(0, symbols, &mut nodes);
        Candidate { nodes, score: self.scores[symbols] }
    }

    /// Appends the best tree for a run, in preorder.
    fn push_nodes(&self, start: usize, end: usize, nodes: &mut Vec<TreeNode>) {
        let Choice { node, split } = self.choices[start * self.stride + end];
        nodes.push(node);
        if node == TreeNode::Fork {
            self.push_nodes(start, split, nodes);
        }
        if split < end {
            self.push_nodes(split, end, nodes);
        }
    }
}

/// What stays the same for every run.
struct Tables<'a> {
    before: &'a [u128],
    stride: usize,
    price: Price,
}

/// What a bit, a cycle and a node each cost.
struct FloatPrices {
    bit: f64,
    cycle: f64,
    node: f64,
}

impl FloatPrices {
    fn new(price: Price, total: u128) -> Self {
        let (bit, cycle) = (price.cycles as f64, price.bits as f64);
        Self { bit, cycle, node: cycle * total as f64 * f64::from(CYCLES_PER_NODE) }
    }

    /// The cost of `node` alone, when `weight` reaches it.
    #[inline(always)]
    fn of(&self, node: TreeNode, weight: f64) -> f64 {
        let each = self.bit * node.width() as f64 + self.cycle * cycles_per_symbol(node) as f64;
        weight * each + self.node
    }
}

/// A run of symbols, all of whose shorter runs have been solved.
struct Run<'a> {
    tables: &'a Tables<'a>,
    scores: &'a [Score],
    start: usize,
    end: usize,
}

impl Run<'_> {
    /// The best choice and its cost. `firsts[i]` is the cost of the run from this one's start to
    /// `i`, and `rests[i]` that of the run from `i` to this one's end.
    fn best(&self, prices: &FloatPrices, firsts: &[f64], rests: &[f64]) -> (Choice, f64) {
        let Self { start, end, .. } = *self;
        let weight = self.weight() as f64;
        let leaf = TreeNode::leaf_of(end - start);
        let mut best = (Choice { node: leaf, split: end }, prices.of(leaf, weight));

        // An escape with only one symbol below it would be a full leaf.
        let mut width = 1;
        while width <= MAX_ESCAPE_WIDTH && start + (1 << width) < end {
            let (node, split) = (TreeNode::Escape { width }, start + (1 << width) - 1);
            self.offer(Choice { node, split }, prices.of(node, weight) + rests[split], &mut best);
            width += 1;
        }

        let (fork, mut split) = (prices.of(TreeNode::Fork, weight), start + 1);
        let mut too_costly = best.1 * (1.0 + TOLERANCE);
        while split < end {
            let cost = fork + firsts[split] + rests[split];
            if cost <= too_costly {
                self.offer(Choice { node: TreeNode::Fork, split }, cost, &mut best);
                too_costly = best.1 * (1.0 + TOLERANCE);
            }
            split += 1;
        }
        best
    }

    /// Replaces `best` if `choice` is better.
    #[inline(always)]
    fn offer(&self, choice: Choice, cost: f64, best: &mut (Choice, f64)) {
        if cost < best.1 * (1.0 - TOLERANCE)
            || cost <= best.1 * (1.0 + TOLERANCE)
                && self.tables.price.prefers(self.score(choice), self.score(best.0))
        {
            *best = (choice, cost);
        }
    }

    #[inline(always)]
    fn weight(&self) -> u128 {
        self.tables.before[self.end] - self.tables.before[self.start]
    }

    /// The exact score of the tree that starts with `choice`. An empty run scores nothing.
    fn score(&self, Choice { node, split }: Choice) -> Score {
        let Tables { before, stride, .. } = *self.tables;
        let first_end = if matches!(node, TreeNode::Fork) { split } else { self.start };
        Score::of(node, self.weight(), before[stride - 1])
            + self.scores[self.start * stride + first_end]
            + self.scores[split * stride + self.end]
    }
}
