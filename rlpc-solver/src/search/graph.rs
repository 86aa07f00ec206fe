//! The levels of a code tree, and the steps between them that an optimal tree may take.
//!
//! Level 0 is the root, and level `i` is the `i`th allowed length. With no limit on different
//! lengths, a tree visits the levels one after another. With a limit, a step may skip levels, and
//! the search must also know how many steps a tree has taken: that count is the tree's *layer*.
//! Without a limit, every tree is in layer 0. A *node* of the graph is one level in one layer.

use std::ops::Range;

use super::instance::Instance;
use super::int::Int;

/// A way from one level to a deeper one.
#[derive(Clone, Copy)]
pub(super) struct Step<N> {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) fanout: usize,
    pub(super) rise: N,
    /// Whether the tree may take another step after this one.
    pub(super) continues: bool,
}

impl<N> Step<N> {
    /// The most leaves that this step can keep and still make room for every symbol, in a tree of
    /// `capacity < symbols`. It is `None` if even keeping no leaf makes too little room.
    pub(super) fn finishing_leaves(&self, capacity: usize, symbols: usize) -> Option<usize> {
        capacity.checked_sub((symbols - capacity).div_ceil(self.fanout - 1))
    }
}

pub(super) struct Graph<'a, N> {
    pub(super) instance: Instance<'a>,
    pub(super) symbols: usize,
    /// How many symbols have a weight above zero. Before its last step, an optimal tree has no
    /// more leaves than this: more would save nothing, and leave less room for the longest.
    pub(super) weighted: usize,
    /// The weight of all but the heaviest `i` symbols, for `i` up to `symbols`.
    pub(super) tail_weight: Vec<N>,
    /// For each level, how many nodes it can have, but no more than there are symbols.
    pub(super) most_capacity: Vec<usize>,
    /// For each level, the share of the code space under one node.
    pub(super) node_space: Vec<f64>,
    /// The steps out of each level, nearest first.
    pub(super) steps: Vec<Vec<Step<N>>>,
    /// The most steps that a tree may take.
    pub(super) limit: Option<usize>,
    /// Whether the search also uses [`is_wasteful`](Self::is_wasteful) and the ladder of prices.
    /// Both are right for any cost. But a cost that is not convex has a limit on work, and any
    /// change to the work that it takes could refuse a problem that an earlier release solved.
    pub(super) prunes_hard: bool,
}

impl<'a, N: Int> Graph<'a, N> {
    pub(super) fn new(instance: Instance<'a>, limit: Option<usize>) -> Self {
        let symbols = instance.weights.len();
        let mut tail_weight = vec![N::ZERO; symbols + 1];
        let (tails, mut index) = (tail_weight.as_mut_slice(), symbols);
        while index > 0 {
            index -= 1;
            tails[index] = tails[index + 1].plus(N::widen(instance.weights[index]));
        }
        let lengths = [0].iter().chain(instance.lengths);
        let nodes = |&length: &u8| u128::from(instance.radix).pow(length.into()) as f64;
        let mut graph = Self {
            instance,
            symbols,
            weighted: instance.weights.partition_point(|&weight| weight > 0),
            tail_weight,
            most_capacity: lengths.clone().map(|&length| instance.fanout(length)).collect(),
            node_space: lengths.map(nodes).map(f64::recip).collect(),
            steps: Vec::new(),
            limit,
            prunes_hard: limit.is_some() && instance.is_convex(),
        };
        graph.steps = (0..graph.levels()).map(|from| graph.steps_from(from)).collect();
        graph
    }

    pub(super) fn levels(&self) -> usize {
        self.instance.lengths.len() + 1
    }

    pub(super) fn length(&self, level: usize) -> u8 {
        level.checked_sub(1).map_or(0, |index| self.instance.lengths[index])
    }

    /// How many layers an unfinished tree can be in.
    pub(super) fn layers(&self) -> usize {
        self.limit.unwrap_or(1)
    }

    /// How many layers a step advances.
    pub(super) fn stride(&self) -> usize {
        usize::from(self.limit.is_some())
    }

    /// The steps that end at `level` and may be followed by another step, longest first.
    pub(super) fn steps_into(&self, level: usize) -> impl Iterator<Item = &Step<N>> {
        let sources = self.steps[..level].iter().zip(1..);
        let steps = sources.filter_map(move |(steps, nearest)| steps.get(level - nearest));
        steps.filter(|step| step.continues)
    }

    /// Whether `step` is the longest step out of its level that can leave a tree unfinished.
    pub(super) fn is_longest_continuing(&self, step: &Step<N>) -> bool {
        self.steps[step.from].get(step.to - step.from).is_none_or(|longer| !longer.continues)
    }

    /// The *cut* whose last level is `level`, if there is one. A cut is a range of levels in one
    /// layer that no tree can get past without visiting one of them.
    pub(super) fn cut_ending_at(&self, level: usize) -> Option<Range<usize>> {
        match self.limit {
            None => (!self.is_flat(level)).then_some(level..level + 1),
            Some(_) => (level + 1 == self.levels()).then_some(0..level + 1),
        }
    }

    /// The extra code space that a codeword takes as a leaf at the start of `step`, compared with
    /// one at its end.
    pub(super) fn leaf_space(&self, step: &Step<N>) -> f64 {
        self.node_space[step.from] - self.node_space[step.to]
    }

    /// Whether `step` keeps so many leaves, in a tree that takes another step, that the code cannot
    /// be optimal.
    ///
    /// The lightest of the leaves could move down to the step's end. That frees `fanout - 1` nodes
    /// there, and as many deeper symbols can move up into them. No new length is needed, so if they
    /// save at least what the leaf loses, the new code is cheaper or wins the tie. In particular, a
    /// long run of equal weights has leaves only in the last two levels that a code uses.
    pub(super) fn is_wasteful(&self, step: &Step<N>, leaves: usize, new_capacity: usize) -> bool {
        if !self.prunes_hard || leaves == 0 {
            return false;
        }
        // The next step keeps fewer than `new_capacity` leaves, so the symbols that would move up
        // weigh at least as much as these.
        let lifted = new_capacity - 1..self.symbols.min(new_capacity + step.fanout - 2);
        let lifted_weight = self.tail_weight[lifted.start] - self.tail_weight[lifted.end];
        let loss = step.rise * N::widen(self.instance.weights[leaves - 1]);
        loss <= self.steps[step.to][0].rise * lifted_weight
    }

    fn cost(&self, level: usize) -> N {
        N::narrow(self.instance.costs[level.saturating_sub(1)])
    }

    /// Whether the next length costs no more. Leaves here could then move down for free and make
    /// room for longer ones, so an optimal tree with leaves here ends at the next level or before.
    fn is_flat(&self, level: usize) -> bool {
        level > 0 && level + 1 < self.levels() && self.cost(level) == self.cost(level + 1)
    }

    fn steps_from(&self, from: usize) -> Vec<Step<N>> {
        let mut steps = Vec::new();
        for to in from + 1..self.levels() {
            let fanout = self.instance.fanout(self.length(to) - self.length(from));
            let is_last = self.is_flat(from) || fanout == self.symbols;
            let continues = !is_last && to + 1 < self.levels();
            steps.push(Step { from, to, fanout, rise: self.cost(to) - self.cost(from), continues });
            if is_last || (self.limit.is_none() && !self.is_flat(to)) {
                break;
            }
        }
        steps
    }
}
