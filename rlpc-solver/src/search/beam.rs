//! A beam search, which finds a nearly optimal path quickly. The optimum costs no more than that
//! path, so its cost is a safe ceiling.
//!
//! A ceiling that is merely guessed from the lower bound can be too low, and the pass is then
//! wasted. With steep weights no guess is good enough: the choices near the root cost 10^18 and
//! those in the tail cost 1, and a ceiling must be right to the last few digits to rule out any of
//! those.

use super::bisect::first_where;
use super::graph::Step;
use super::int::Int;
use super::ladder::{Ladder, TreePosition};
use super::region::Region;

/// How many trees the search keeps in each layer.
const WIDTH: usize = 64;

/// An unfinished tree. The most promising sorts first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct BeamTree<N> {
    /// `cost`, plus the lower bound on the cost of finishing.
    bound: N,
    position: TreePosition,
    cost: N,
}

impl<N: Int> BeamTree<N> {
    pub(super) fn new(ladder: &Ladder<'_, N>, position: TreePosition, cost: N) -> Self {
        let rest = N::saturate(ladder.best_bound(position).0.max(0.0).floor());
        Self { bound: cost + rest.min(N::MAX - cost), position, cost }
    }
}

/// The cost of the best path in `region` that the search finds from these trees of one layer, or
/// `ceiling` if that is lower. It takes only steps that the sweep may take too.
pub(super) fn lower_ceiling<N: Int>(
    ladder: &Ladder<'_, N>,
    region: &Region,
    mut beam: Vec<BeamTree<N>>,
    mut ceiling: N,
) -> N {
    let graph = ladder.graph;
    while !beam.is_empty() {
        beam.sort_unstable();
        beam.dedup_by_key(|tree| tree.position);
        beam.truncate(WIDTH);
        for tree in std::mem::take(&mut beam) {
            let TreePosition { level, capacity, .. } = tree.position;
            for step in &graph.steps[level] {
                let cost = |leaves: usize| tree.cost + step.rise * graph.tail_weight[leaves];
                if tree.bound >= ceiling || cost(capacity - 1) >= ceiling {
                    break;
                }
                let finishing = step.finishing_leaves(capacity, graph.symbols);
                if let Some(leaves) = finishing.filter(|&leaves| leaves >= region.fewest(step)) {
                    ceiling = ceiling.min(cost(leaves));
                }
                if step.continues && tree.position.layers_left > graph.stride() {
                    let children = best_children(ladder, region, tree, step);
                    beam.extend(children.filter(|child| child.bound < ceiling));
                }
            }
        }
    }
    ceiling
}

/// Of the unfinished trees that `step` makes from `tree`, the one with the least bound and its two
/// neighbours.
fn best_children<N: Int>(
    ladder: &Ladder<'_, N>,
    region: &Region,
    tree: BeamTree<N>,
    step: &Step<N>,
) -> impl Iterator<Item = BeamTree<N>> {
    let (graph, from) = (ladder.graph, tree.position);
    let new_capacity = move |leaves| leaves + (from.capacity - leaves) * step.fanout;
    let child = move |leaves: usize| {
        let layers_left = from.layers_left - graph.stride();
        let position = TreePosition { layers_left, level: step.to, capacity: new_capacity(leaves) };
        BeamTree::new(ladder, position, tree.cost + step.rise * graph.tail_weight[leaves])
    };
    let finishing = step.finishing_leaves(from.capacity, graph.symbols);
    let start = region.fewest(step).max(finishing.map_or(0, |leaves| leaves + 1));
    let allowed = start..from.capacity.min(region.most(step) + 1);
    let end = first_where(allowed, |leaves| graph.is_wasteful(step, leaves, new_capacity(leaves)));
    // The bound is convex in the count of leaves, so its minimum is where it stops falling.
    let stops_falling = |leaves| child(leaves).bound <= child(leaves + 1).bound;
    let best = first_where(start..end.saturating_sub(1), stops_falling);
    (best.saturating_sub(1).max(start)..end.min(best + 2)).map(child)
}
