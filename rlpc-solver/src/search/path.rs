//! A finished tree, as the steps that built it.

use super::graph::Graph;
use super::instance::Counts;
use super::int::Int;

/// What a tree chose for one step: the level that it stepped from, and the leaves that it kept.
///
/// Of two choices that lead to the same state, the lesser wins a tie, since it has fewer long
/// codewords. It keeps more leaves or, if they keep as many, it had them all at a shallower level.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Choice(u32);

impl Choice {
    /// The level is in the low byte. The leaves are above it, inverted so that more sort first.
    pub(super) const fn new(from: usize, leaves: usize) -> Self {
        Self(!(leaves as u32) << 8 | from as u32)
    }

    /// The level that the step leaves.
    pub(super) fn from(self) -> usize {
        (self.0 & 0xFF) as usize
    }

    pub(super) fn leaves(self) -> usize {
        (!self.0 >> 8) as usize
    }
}

/// A finished tree. Paths are compared field by field, which is the tie rule, so the least is the
/// best.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Path<N> {
    pub(super) cost: N,
    /// The level at which the tree ends.
    pub(super) depth: usize,
    /// From the last step back to the root.
    pub(super) choices: Vec<Choice>,
}

impl<N: Int> Path<N> {
    /// The two successive choices between which the leaves fall furthest, shallower first. A path
    /// is a code only if there are none.
    pub(super) fn fall(&self) -> Option<(Choice, Choice)> {
        let pairs = self.choices.windows(2).map(|pair| (pair[1], pair[0]));
        let falls = pairs.filter(|(above, below)| above.leaves() > below.leaves());
        falls.max_by_key(|(above, below)| above.leaves() - below.leaves())
    }

    /// How many codewords have each length. The path must have no fall.
    pub(super) fn counts(&self, graph: &Graph<'_, N>) -> Counts {
        let (mut level, mut leaves) = (self.depth, graph.symbols);
        let mut counts = Counts::new();
        for choice in &self.choices {
            if leaves > choice.leaves() {
                counts.push((graph.length(level), leaves - choice.leaves()));
            }
            (level, leaves) = (choice.from(), choice.leaves());
        }
        counts.reverse();
        counts
    }
}

/// Follows a finished tree back to the root, and returns its choices from last to first.
///
/// The tree made its `last` choice in `layer`, when it had this `capacity`. The search supplies
/// `way_into(layer, level, capacity, most_leaves)`: the choice by which it reached that state.
pub(super) fn trace<N: Int>(
    graph: &Graph<'_, N>,
    mut layer: usize,
    last: Choice,
    mut capacity: usize,
    way_into: impl Fn(usize, usize, usize, usize) -> Choice,
) -> Vec<Choice> {
    let (mut choices, mut below) = (vec![last], last);
    while below.from() > 0 {
        let above = way_into(layer, below.from(), capacity, below.leaves());
        let step = &graph.steps[above.from()][below.from() - above.from() - 1];
        capacity = above.leaves() + (capacity - above.leaves()) / step.fanout;
        (layer, below) = (layer - graph.stride(), above);
        choices.push(above);
    }
    choices
}

/// The best of the paths that finish from the first `goal` layers.
pub(super) fn best<N: Int>(by_layer: &[Option<Path<N>>], goal: usize) -> Option<&Path<N>> {
    by_layer[..goal].iter().flatten().min()
}

/// Replaces `best` if `rival` is less.
pub(super) fn keep_best<T: Ord>(best: &mut Option<T>, rival: Option<T>) {
    if rival.is_some() && (best.is_none() || rival < *best) {
        *best = rival;
    }
}
