//! The states that a pass has reached at one level of one layer, and the bounds that admit them.

use std::ops::Range;
use std::rc::Rc;

use super::bound::Bound;
use super::graph::{Graph, Step};
use super::int::Int;
use super::ladder::{Ladder, TreePosition};
use super::minima::State;
use super::path::Choice;

pub(super) struct GraphNode<N> {
    layer: usize,
    level: usize,
    /// By rising capacity. Emptied once the last step out of this node is taken.
    pub(super) states: Vec<State<N>>,
    /// Each state's capacity and how it was reached: all that tracing back needs.
    trail: Vec<(u32, Choice)>,
    /// For each of the pass's bounds, the most funds that a state has.
    pub(super) funds: Vec<f64>,
    /// Set once the states have been judged at their own prices. It has a bound for each goal and
    /// price that admitted a state, with the most funds that a state has under that bound.
    own_bounds: Option<Vec<(Bound<N>, f64)>>,
}

impl<N: Int> GraphNode<N> {
    /// A node of those `states` that some bound admits.
    pub(super) fn new(
        graph: &Graph<'_, N>,
        layer: usize,
        level: usize,
        states: Vec<State<N>>,
        bounds: &[Bound<N>],
    ) -> Self {
        let mut node =
            Self { layer, level, states, trail: Vec::new(), funds: Vec::new(), own_bounds: None };
        node.keep_admitted(graph, bounds);
        node
    }

    /// Drops the states that no bound admits.
    pub(super) fn keep_admitted(&mut self, graph: &Graph<'_, N>, bounds: &[Bound<N>]) {
        let node_space = graph.node_space[self.level];
        let needed: Vec<f64> = bounds.iter().map(|b| b.needed(self.layer, self.level)).collect();
        let mut most = vec![f64::NEG_INFINITY; bounds.len()];
        self.states.retain(|state| {
            let space = state.capacity as f64 * node_space;
            let (mut index, mut admitted) = (0, false);
            while index < bounds.len() {
                let funds = bounds[index].funds(state.cost, space);
                if funds >= needed[index] {
                    most[index] = most[index].max(funds);
                    admitted = true;
                }
                index += 1;
            }
            admitted
        });
        self.states.shrink_to_fit();
        self.trail = self.states.iter().map(|state| (state.capacity, state.choice)).collect();
        self.funds = most;
    }

    /// Drops the states that no bound admits once its price is moved to the best for that state.
    pub(super) fn keep_admitted_at_own_prices(
        &mut self,
        ladder: &Ladder<'_, N>,
        bounds: &[Bound<N>],
    ) {
        let graph = ladder.graph;
        let mut kept = vec![false; self.states.len()];
        let mut own_bounds: Vec<(Bound<N>, f64)> = Vec::new();
        for bound in bounds {
            let first_of_goal = own_bounds.len();
            for (index, position) in self.admitted_by(graph, bound) {
                let own = Bound { plans: Rc::clone(ladder.best_bound(position).1), ..*bound };
                let Some(funds) = self.funds_if_admitted(graph, &own, index) else { continue };
                kept[index] = true;
                // The best price falls as capacity rises, so states of one price are adjacent.
                match own_bounds[first_of_goal..].last_mut() {
                    Some((last, most)) if Rc::ptr_eq(&last.plans, &own.plans) => {
                        *most = most.max(funds);
                    }
                    _ => own_bounds.push((own, funds)),
                }
            }
        }
        let mut kept = kept.into_iter();
        self.states.retain(|_| kept.next() == Some(true));
        self.own_bounds = Some(own_bounds);
        self.keep_admitted(graph, bounds);
    }

    /// The index and position of each state that `bound` admits.
    pub(super) fn admitted_by(
        &self,
        graph: &Graph<'_, N>,
        bound: &Bound<N>,
    ) -> impl Iterator<Item = (usize, TreePosition)> {
        let layers_left = bound.goal.saturating_sub(self.layer);
        (0..self.states.len()).filter_map(move |index| {
            self.funds_if_admitted(graph, bound, index)?;
            let capacity = self.states[index].capacity as usize;
            Some((index, TreePosition { layers_left, level: self.level, capacity }))
        })
    }

    /// The counts of leaves with which some bound lets a state of this node take `step`.
    pub(super) fn window(
        &self,
        graph: &Graph<'_, N>,
        step: &Step<N>,
        bounds: &[Bound<N>],
    ) -> Option<Range<usize>> {
        let next_layer = self.layer + graph.stride();
        let window = |bound: &Bound<N>, funds: &f64| bound.window(graph, step, next_layer, *funds);
        let span = |a: Range<usize>, b: Range<usize>| a.start.min(b.start)..a.end.max(b.end);
        let shared = bounds.iter().zip(&self.funds).filter_map(|(b, funds)| window(b, funds));
        let shared = shared.reduce(span)?;
        let Some(own_bounds) = &self.own_bounds else { return Some(shared) };
        let own = own_bounds.iter().filter_map(|(b, funds)| window(b, funds)).reduce(span)?;
        Some(shared.start.max(own.start)..shared.end.min(own.end)).filter(|both| !both.is_empty())
    }

    /// The choice that reached the state of this capacity.
    pub(super) fn way_into(&self, capacity: usize) -> Choice {
        self.trail[self.trail.partition_point(|link| (link.0 as usize) < capacity)].1
    }

    fn funds_if_admitted(
        &self,
        graph: &Graph<'_, N>,
        bound: &Bound<N>,
        index: usize,
    ) -> Option<f64> {
        let state = &self.states[index];
        let funds =
            bound.funds(state.cost, f64::from(state.capacity) * graph.node_space[self.level]);
        (funds >= bound.needed(self.layer, self.level)).then_some(funds)
    }
}
