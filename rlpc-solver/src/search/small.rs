//! A search of a few microseconds, for the small problems that a block compressor solves.
//!
//! It finds the binary code of least mean length with at most a given number of different lengths,
//! when every length is allowed. The cost of finishing a tree then depends on its capacity and not
//! on its depth, so the search keeps one tree for each capacity. Each *round* lets the trees take
//! one more step, and so gives the best code with one more length. A step's *width* is the number
//! of bits that it adds, so its fanout is `2^width`.
//!
//! Most trees are never built. No tree can be finished more cheaply than by Huffman's method, and
//! one run of that method gives its cost for every capacity. A tree is dropped if its own cost plus
//! that bound is above a *ceiling*, and a round ends once it has found a code under its ceiling.
//!
//! The best tree always obeys the rule that `leaves` never falls. If it fell between two steps,
//! swapping those steps would give a greater capacity at the same cost and depth, which wins the
//! tie.
//!
//! All arithmetic is on integers, and nothing is allocated.

use super::int::Int;

/// The most symbols that this search takes.
pub(crate) const MAX_SYMBOLS: usize = 256;

/// The highest limit on different lengths that this search takes.
pub(crate) const MAX_ROUNDS: usize = 16;

/// `u64` holds every score if the total weight is below this. The greatest cost that the search
/// adds up is 24 times the total weight, and a score has 45 bits for it.
pub(crate) const NARROW_TOTAL: u128 = 1 << 40;

/// A step of this width finishes any tree.
const MAX_WIDTH: usize = MAX_SYMBOLS.ilog2() as usize;

/// For each width from 1, `1 / (2^width - 1)` in fixed point. Multiplying by it is quicker than
/// dividing, and is exact for numbers below [`MAX_SYMBOLS`].
const GAIN_RECIPROCALS: [usize; MAX_WIDTH] = {
    let (mut reciprocals, mut index) = ([0; MAX_WIDTH], 0);
    while index < MAX_WIDTH {
        reciprocals[index] = (1_usize << RECIPROCAL_BITS).div_ceil((2 << index) - 1);
        index += 1;
    }
    reciprocals
};
const RECIPROCAL_BITS: u32 = 16;

// A tree's *score* is one integer that orders trees by the tie rule: the lower, the better. From
// the high bits to the low, it holds the cost, the depth in 8 bits, and the tree's `LastStep`.
const DEPTH_UNIT: u64 = 1 << 11;
const COST_UNIT: u64 = DEPTH_UNIT << 8;

/// The step that completed a tree, packed so that the lesser of two wins a tie: it keeps more
/// leaves or, if they keep as many, it is wider.
#[derive(Clone, Copy)]
struct LastStep(u16);

impl LastStep {
    fn new(leaves: usize, width: usize) -> Self {
        Self(((MAX_SYMBOLS - 1 - leaves) * MAX_WIDTH + MAX_WIDTH - width) as u16)
    }

    fn from_score<N: Int>(score: N) -> Self {
        Self((score.low_bits() % DEPTH_UNIT) as u16)
    }

    fn to_score<N: Int>(self) -> N {
        N::widen(self.0.into())
    }

    fn leaves(self) -> usize {
        MAX_SYMBOLS - 1 - usize::from(self.0) / MAX_WIDTH
    }

    fn width(self) -> usize {
        MAX_WIDTH - usize::from(self.0) % MAX_WIDTH
    }
}

/// An unfinished tree that is waiting to take its next step.
#[derive(Clone, Copy)]
struct OpenTree<N> {
    /// Its cost and depth, without its last step.
    score: N,
    capacity: u16,
    /// The next step must keep more leaves than the last did, or one wider step would do as well.
    fewest_leaves: u16,
}

/// The search and its tables, which can be loaded with one problem after another.
#[derive(Clone)]
pub(crate) struct SmallSearch<N> {
    symbols: usize,
    /// For each count of leaves, what each bit of a step's width adds to a score.
    score_per_bit: [N; MAX_SYMBOLS],
    /// For each capacity, the cost of finishing the tree by Huffman's method, as a score.
    huffman_score: [N; MAX_SYMBOLS],
    /// For each capacity, the leaves that Huffman's method keeps in its next step.
    huffman_leaves: [u8; MAX_SYMBOLS],
    /// For each capacity, the best score of any tree so far.
    scores: [N; MAX_SYMBOLS],
    /// `scores`, as they stood before the current round.
    old_scores: [N; MAX_SYMBOLS],
    /// The first `open_count` are the trees that the latest round improved.
    open: [OpenTree<N>; MAX_SYMBOLS],
    open_count: usize,
    /// `open`, as it stood before the current round.
    parents: [OpenTree<N>; MAX_SYMBOLS],
    rounds: usize,
    /// `last_steps[s][capacity]` ends the best unfinished tree of at most `s` steps.
    last_steps: [[LastStep; MAX_SYMBOLS]; MAX_ROUNDS],
    /// `finished[s]` is the score of the best finished tree of at most `s` steps.
    finished: [N; MAX_ROUNDS + 1],
}

impl<N: Int> SmallSearch<N> {
    pub(crate) const fn new() -> Self {
        let no_trees = [OpenTree { score: N::ZERO, capacity: 0, fewest_leaves: 0 }; MAX_SYMBOLS];
        Self {
            symbols: 0,
            score_per_bit: [N::ZERO; MAX_SYMBOLS],
            huffman_score: [N::ZERO; MAX_SYMBOLS],
            huffman_leaves: [0; MAX_SYMBOLS],
            scores: [N::ZERO; MAX_SYMBOLS],
            old_scores: [N::ZERO; MAX_SYMBOLS],
            open: no_trees,
            open_count: 0,
            parents: no_trees,
            rounds: 0,
            last_steps: [[LastStep(0); MAX_SYMBOLS]; MAX_ROUNDS],
            finished: [N::ZERO; MAX_ROUNDS + 1],
        }
    }

    /// Starts on a new problem of 2 to [`MAX_SYMBOLS`] weights, given from lightest to heaviest.
    pub(crate) fn load(&mut self, rising_weights: impl ExactSizeIterator<Item = u64>) {
        let symbols = rising_weights.len();
        assert!((2..=MAX_SYMBOLS).contains(&symbols));
        // Two spare entries let Huffman's method look past the end of the list.
        let mut weights = [N::MAX; MAX_SYMBOLS + 2];
        let mut tail_weight = N::ZERO;
        for (index, weight) in rising_weights.enumerate() {
            weights[index] = N::widen(weight) * N::widen(COST_UNIT);
            tail_weight = tail_weight + weights[index];
            self.score_per_bit[symbols - 1 - index] = tail_weight + N::widen(DEPTH_UNIT);
        }
        self.symbols = symbols;
        self.run_huffman(&weights);
        self.scores[..symbols].fill(N::MAX);
        self.old_scores[..symbols].fill(N::MAX);
        self.open[0] = OpenTree { score: N::ZERO, capacity: 1, fewest_leaves: 0 };
        self.open_count = 1;
        self.rounds = 0;
        self.finished[0] = N::MAX;
    }

    /// Each length of the best code of at most `limit` different lengths, from longest to shortest,
    /// and how many codewords have it.
    pub(crate) fn falling_counts(&mut self, limit: usize) -> impl Iterator<Item = (u8, usize)> {
        let score = self.best_score(limit);
        let mut length = (score.low_bits() % COST_UNIT / DEPTH_UNIT) as u8;
        let mut step = LastStep::from_score(score);
        let (mut capacity, mut leaves) = (self.symbols, self.symbols);
        self.last_steps[..limit].iter().rev().map_while(move |last_steps| {
            let count = (leaves > 0).then(|| (length, leaves - step.leaves()))?;
            leaves = step.leaves();
            length -= step.width() as u8;
            capacity = leaves + (capacity - leaves).div_ceil(1 << step.width());
            step = last_steps[capacity];
            Some(count)
        })
    }

    /// Runs any rounds that `limit` still needs, and returns the score of its best code.
    fn best_score(&mut self, limit: usize) -> N {
        while self.rounds < limit {
            self.finished[self.rounds + 1] = match self.rounds {
                0 => self.finish_open_trees(N::MAX),
                _ => self.run_round(),
            };
            self.rounds += 1;
        }
        self.finished[limit]
    }

    /// Lets the open trees take one more step, and returns the score of the best code so far.
    fn run_round(&mut self) -> N {
        let parent_count = self.open_count;
        self.parents[..parent_count].copy_from_slice(&self.open[..parent_count]);
        self.old_scores[..self.symbols].copy_from_slice(&self.scores[..self.symbols]);

        // The lower the ceiling, the fewer trees are built. One more length usually closes about
        // half of the gap to Huffman's cost, so try that first. If no code lies under this guess,
        // try again under the best code that was found.
        let mut best = self.finished[self.rounds];
        let gap = best - self.huffman_score[1];
        let mut ceiling = best - (gap >> 1) + (gap >> 4);
        loop {
            self.grow_parents(parent_count, ceiling);
            self.collect_improved_trees();
            best = self.finish_open_trees(best);
            if best <= ceiling {
                return best;
            }
            ceiling = best;
        }
    }

    /// Merges the two lightest trees until one is left. The forest of `capacity` trees along the
    /// way is the cheapest way to hang all the symbols under that many nodes.
    fn run_huffman(&mut self, weights: &[N; MAX_SYMBOLS + 2]) {
        let mut subtrees = [N::MAX; MAX_SYMBOLS + 2];
        let (mut leaf, mut subtree, mut total) = (0, 0, N::ZERO);
        for (merge, capacity) in (1..self.symbols).rev().enumerate() {
            // Both lists are sorted, so these two comparisons find the lightest pair without a
            // branch.
            let first = (weights[leaf], subtrees[subtree + 1]);
            let second = (weights[leaf + 1], subtrees[subtree]);
            let leaves_taken = usize::from(first.0 <= first.1) + usize::from(second.0 <= second.1);
            subtrees[merge] = first.0.min(first.1) + second.0.min(second.1);
            leaf += leaves_taken;
            subtree += 2 - leaves_taken;
            total = total + subtrees[merge];
            self.huffman_score[capacity] = total;
            self.huffman_leaves[capacity] = (self.symbols - leaf) as u8;
        }
    }

    /// Finishes each open tree in one step, and returns the best score, or `best` if that is lower.
    fn finish_open_trees(&self, mut best: N) -> N {
        for tree in &self.open[..self.open_count] {
            let capacity = usize::from(tree.capacity);
            for width in self.narrowest_finish(capacity)..MAX_WIDTH + 1 {
                // Stop if a step this wide would lose even with all nodes but one kept as leaves.
                if tree.score + self.step_score(capacity - 1, width) > best {
                    break;
                }
                let leaves = self.finishing_leaves(capacity, width);
                let score = tree.score + self.step_score(leaves, width);
                best = best.min(score + LastStep::new(leaves, width).to_score());
            }
        }
        best
    }

    /// Lets the first `count` parents take every step that may lead to a code under the ceiling.
    fn grow_parents(&mut self, count: usize, ceiling: N) {
        for index in 0..count {
            let tree = self.parents[index];
            let (capacity, fewest) = (usize::from(tree.capacity), usize::from(tree.fewest_leaves));
            if tree.score + self.huffman_score[capacity] > ceiling {
                continue;
            }
            // The bound is convex in the count of leaves, and least at Huffman's count. So work
            // outwards from there, and stop on each side at the first count that fails.
            let start = usize::from(self.huffman_leaves[capacity]).max(fewest);
            for leaves in start..capacity {
                if !self.grow(tree, leaves, ceiling) {
                    break;
                }
            }
            // With fewer leaves than this, even a step of one bit would finish the tree.
            let fewest = fewest.max((2 * capacity + 1).saturating_sub(self.symbols));
            for leaves in (fewest..start).rev() {
                if !self.grow(tree, leaves, ceiling) {
                    break;
                }
            }
        }
    }

    /// Takes ever wider steps that keep `leaves`, until one finishes the tree or its bound passes
    /// the ceiling, as the bound of every wider step then would. Returns false if the bound of the
    /// narrowest step passes the ceiling.
    #[inline(always)]
    fn grow(&mut self, tree: OpenTree<N>, leaves: usize, ceiling: N) -> bool {
        let mut score = tree.score;
        let mut nodes = usize::from(tree.capacity) - leaves;
        let score_per_bit = self.score_per_bit[leaves];
        let symbols = self.symbols.min(MAX_SYMBOLS);
        for width in 1.. {
            score = score + score_per_bit;
            nodes *= 2;
            let capacity = leaves + nodes;
            if capacity >= symbols {
                break;
            }
            if score + self.huffman_score[capacity] > ceiling {
                return width > 1;
            }
            let held = &mut self.scores[capacity];
            *held = (score + LastStep::new(leaves, width).to_score()).min(*held);
        }
        true
    }

    /// Opens the trees that this round improved. It leaves out any tree that has a rival of greater
    /// capacity and no greater cost and depth, since the rival ends with fewer long codewords.
    fn collect_improved_trees(&mut self) {
        let (mut count, mut rival) = (0, N::MAX);
        for capacity in (2..self.symbols).rev() {
            let step = LastStep::from_score(self.scores[capacity]);
            let improved = self.scores[capacity] < self.old_scores[capacity];
            self.last_steps[self.rounds][capacity] = step;
            // Every tree is written, and only those to keep are counted, which saves a branch.
            let score = self.scores[capacity] - step.to_score();
            let fewest_leaves = step.leaves() as u16 + 1;
            self.open[count] = OpenTree { score, capacity: capacity as u16, fewest_leaves };
            count += usize::from(improved & (score < rival));
            rival = rival.min(score);
        }
        self.open_count = count;
    }

    fn step_score(&self, leaves: usize, width: usize) -> N {
        self.score_per_bit[leaves] * N::widen(width as u64)
    }

    /// The least width that finishes a tree of this capacity.
    fn narrowest_finish(&self, capacity: usize) -> usize {
        let width = (self.symbols.ilog2() - capacity.ilog2()) as usize;
        width + usize::from(capacity << width < self.symbols)
    }

    /// The most leaves with which a step of this width finishes a tree of this capacity.
    fn finishing_leaves(&self, capacity: usize, width: usize) -> usize {
        // Each node that is not kept as a leaf adds `2^width - 1` to the capacity.
        let missing = self.symbols - capacity;
        capacity - 1 - (((missing - 1) * GAIN_RECIPROCALS[width - 1]) >> RECIPROCAL_BITS)
    }
}

impl SmallSearch<u64> {
    /// The sum of weight times length in the best code of at most `limit` different lengths.
    pub(crate) fn cost(&mut self, limit: usize) -> u64 {
        self.best_score(limit) / COST_UNIT
    }

    /// The sum of weight times length in Huffman's code.
    pub(crate) fn huffman_cost(&self) -> u64 {
        self.huffman_score[1] / COST_UNIT
    }
}
