//! The test that rules out nearly every state: can it still be finished under a ceiling on cost?
//!
//! The lower bound is a Lagrangian relaxation: code space has a *price* in place of a limit. A
//! state's *funds* are the ceiling minus its cost so far, plus the price of the code space that it
//! has. The state is dropped if its funds do not pay for the cheapest of the [`Plans`].
//!
//! Floats decide how much is searched and never what is found: both sides of the test are sums of
//! positive terms, and the margin is far above their rounding error.

use std::ops::Range;
use std::rc::Rc;

use super::bisect::first_where;
use super::graph::{Graph, Step};
use super::int::Int;
use super::minima::State;
use super::plans::{PRICES, Plans};

/// Funds are raised by this factor. It adds over a hundred times the rounding error of a sum of 64
/// steps.
const MARGIN: f64 = 1.0 + 1e-11;

/// Bisection of the price stops when only this many low bits of the float are undecided.
const LOOSE_BITS: u32 = 36;

/// A price is fitted to no more than this many states of a node, evenly spaced.
const SAMPLE: usize = 256;

/// The levels of a cut that have any states, in rising order, each with its states. See
/// [`Graph::cut_ending_at`].
pub(super) type Cut<'a, N> = [(usize, &'a [State<N>])];

#[derive(Clone)]
pub(super) struct Bound<N> {
    /// How many layers the tree may use.
    pub(super) goal: usize,
    /// The bound *admits*, or keeps, every state that could lead to a tree of this cost or less.
    pub(super) ceiling: N,
    pub(super) plans: Rc<Plans>,
}

impl<N: Int> Bound<N> {
    /// A bound at the best price for the root, with no ceiling yet.
    pub(super) fn new(graph: &Graph<'_, N>, goal: usize) -> Self {
        Self { goal, ceiling: N::MAX, plans: fit_plans(graph, goal, 0, &[(0, &[State::ROOT])]) }
    }

    /// Puts the ceiling `gap` times the price above the lower bound.
    pub(super) fn set_gap(&mut self, graph: &Graph<'_, N>, gap: f64) {
        self.ceiling = self.ceiling_over(graph, 0, 0, &State::ROOT, gap);
    }

    /// Chooses a new price, to suit the states of a `cut` in `layer`. Where weights fall steeply,
    /// deep choices matter too little for the root's bound to tell them apart.
    ///
    /// The ceiling falls to `gap` times the price of a node above an estimate of the optimum.
    pub(super) fn refit(&mut self, graph: &Graph<'_, N>, layer: usize, cut: &Cut<'_, N>, gap: f64) {
        self.plans = fit_plans(graph, self.goal, layer, cut);
        for &(level, states) in cut {
            // The state with the least bound can lie far from the plan, and be a poor guide.
            let wanted =
                self.plans.cheapest(self.goal - layer, level).space / graph.node_space[level];
            let holding = states.partition_point(|state| f64::from(state.capacity) < wanted);
            let state = &states[holding.min(states.len() - 1)];
            self.ceiling = self.ceiling.min(self.ceiling_over(graph, layer, level, state, gap));
        }
    }

    /// What a state may still spend, with `space` as its share of the code space.
    #[inline(always)]
    pub(super) fn funds(&self, cost: N, space: f64) -> f64 {
        if !cost.at_most(self.ceiling) {
            return f64::NEG_INFINITY;
        }
        (self.ceiling.minus(cost).approximate() + self.plans.price * space) * MARGIN
    }

    /// The funds that a state at this node needs in order to be admitted.
    pub(super) fn needed(&self, layer: usize, level: usize) -> f64 {
        self.plans.cheapest(self.goal.saturating_sub(layer), level).cost
    }

    /// Whether a state with these funds may finish the tree with `step`.
    pub(super) fn may_finish(&self, graph: &Graph<'_, N>, step: &Step<N>, funds: f64) -> bool {
        let taken = self.plans.take(graph, step, self.plans.best_leaves(graph, step));
        taken.cost + self.plans.finish(graph, step).cost <= funds
    }

    /// The counts of leaves with which a state that has these `funds` can afford to take `step`
    /// into `layer`.
    pub(super) fn window(
        &self,
        graph: &Graph<'_, N>,
        step: &Step<N>,
        layer: usize,
        funds: f64,
    ) -> Option<Range<usize>> {
        let spare = funds - self.needed(layer, step.to);
        let fits = |leaves| self.plans.take(graph, step, leaves).cost <= spare;
        let best = self.plans.best_leaves(graph, step);
        fits(best).then(|| {
            let end = graph.most_capacity[step.from];
            first_where(0..best, fits)..first_where(best..end, |leaves| !fits(leaves))
        })
    }

    /// The lower bound on the trees through `state`, plus `gap` times the price of one node.
    fn ceiling_over(
        &self,
        graph: &Graph<'_, N>,
        layer: usize,
        level: usize,
        state: &State<N>,
        gap: f64,
    ) -> N {
        let node_price = self.plans.price * graph.node_space[level];
        let floor = self.needed(layer, level) - f64::from(state.capacity) * node_price;
        let allowed = N::saturate((floor.max(0.0) + gap * node_price).ceil());
        state.cost + allowed.min(N::MAX - state.cost)
    }
}

/// The plans at the price that gives the highest bound for a cut of `layer`: the price at which the
/// cheapest plan just fills the space of the state with the least bound.
fn fit_plans<N: Int>(
    graph: &Graph<'_, N>,
    goal: usize,
    layer: usize,
    cut: &Cut<'_, N>,
) -> Rc<Plans> {
    let spent = cut.iter().map(|(_, states)| states[0].cost).fold(N::MAX, N::min);
    // Positive floats are ordered as their bits are, so this bisects the exponent first.
    let (mut low, mut high) = (PRICES.start.to_bits(), PRICES.end.to_bits());
    loop {
        let middle = low.midpoint(high);
        let plans = Plans::new(graph, f64::from_bits(middle), cut[0].0, goal..=goal, goal - layer);
        let (mut least, mut overfull) = (f64::INFINITY, false);
        for &(level, states) in cut {
            let plan = plans.cheapest(goal - layer, level);
            for state in states.iter().step_by(states.len().div_ceil(SAMPLE)) {
                let space = f64::from(state.capacity) * graph.node_space[level];
                let bound = (state.cost - spent).approximate() + plan.cost - plans.price * space;
                if bound < least {
                    (least, overfull) = (bound, plan.space > space);
                }
            }
        }
        if overfull {
            low = middle
        } else {
            high = middle
        }
        if (high - low) >> LOOSE_BITS == 0 {
            return Rc::new(plans);
        }
    }
}
