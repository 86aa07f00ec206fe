//! The cheapest way to finish a tree when code space has a price and no limit.
//!
//! A real tree must fit its leaves into the code space that it has left. Suppose that it could
//! instead buy any amount of space at a fixed price. Its steps would then be independent: each
//! keeps the symbols that save more than their space costs, and the cheapest way on from a node is
//! a shortest path. We call that path a *plan*.
//!
//! A plan's cost, less the price of the space that the tree already owns, is a lower bound on the
//! real cost of finishing, whatever the price. This is Lagrange's relaxation of Kraft's inequality.
//! The bound is highest at the price where the plan buys exactly the space that the tree owns.

use std::ops::{Range, RangeInclusive};

use super::bisect::first_where;
use super::graph::{Graph, Step};
use super::int::Int;

/// The prices that are tried. The highest is above any cost that the solver can hold.
pub(super) const PRICES: Range<f64> = 1.0..1e100;

/// Some steps that buy the space for their leaves.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// What the steps pay, with the price of `space` included.
    pub(super) cost: f64,
    /// The share of the code space that they buy.
    pub(super) space: f64,
}

const IMPOSSIBLE: Plan = Plan { cost: f64::INFINITY, space: 0.0 };

/// The cheapest plan from each node, at one price.
pub(super) struct Plans {
    /// The price of the whole code space.
    pub(super) price: f64,
    /// Indexed by the count of layers that the tree may still use, and then by level.
    cheapest: Vec<Vec<Plan>>,
}

impl Plans {
    /// Computes the plans at this `price`. To save time, it covers only the trees that are at
    /// `first_level` or deeper, have a goal in `goals`, and may use at most `most_left` more
    /// layers.
    pub(super) fn new<N: Int>(
        graph: &Graph<'_, N>,
        price: f64,
        first_level: usize,
        goals: RangeInclusive<usize>,
        most_left: usize,
    ) -> Self {
        let cheapest = vec![vec![IMPOSSIBLE; graph.levels()]; goals.end() + 1];
        let mut plans = Self { price, cheapest };
        for step in graph.steps[first_level..].iter().rev().flatten() {
            let taken = plans.take(graph, step, plans.best_leaves(graph, step));
            let finish = plans.finish(graph, step);
            // Every step goes down at least one level, so few layers are spent at a shallow one.
            for left in goals.start().saturating_sub(step.from).max(1)..most_left + 1 {
                let onward = plans.cheapest[left - graph.stride()][step.to];
                let then =
                    if step.continues && onward.cost < finish.cost { onward } else { finish };
                let (cost, held) = (taken.cost + then.cost, &mut plans.cheapest[left][step.from]);
                if cost < held.cost {
                    *held = Plan { cost, space: taken.space + then.space };
                }
            }
        }
        plans
    }

    /// The cheapest plan from `level`, for a tree that may use `layers_left` more layers.
    pub(super) fn cheapest(&self, layers_left: usize, level: usize) -> Plan {
        self.cheapest[layers_left][level]
    }

    /// The count of leaves for which `step` is cheapest.
    pub(super) fn best_leaves<N: Int>(&self, graph: &Graph<'_, N>, step: &Step<N>) -> usize {
        let break_even = self.price * graph.leaf_space(step) / step.rise.approximate();
        let (candidates, break_even) = (graph.most_capacity[step.from] - 1, break_even as u64);
        first_where(0..candidates, |leaves| graph.instance.weights[leaves] <= break_even)
    }

    /// The plan of `step` alone, with this many leaves.
    pub(super) fn take<N: Int>(&self, graph: &Graph<'_, N>, step: &Step<N>, leaves: usize) -> Plan {
        let space = leaves as f64 * graph.leaf_space(step);
        let cost = step.rise.approximate() * graph.tail_weight[leaves].approximate();
        Plan { cost: cost + self.price * space, space }
    }

    /// Buys every symbol a codeword at the level where `step` ends.
    pub(super) fn finish<N: Int>(&self, graph: &Graph<'_, N>, step: &Step<N>) -> Plan {
        if graph.most_capacity[step.to] < graph.symbols {
            return IMPOSSIBLE;
        }
        let space = graph.symbols as f64 * graph.node_space[step.to];
        Plan { cost: self.price * space, space }
    }
}
