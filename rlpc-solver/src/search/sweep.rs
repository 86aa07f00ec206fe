//! The relaxed program: one pass down the levels, without the rule that leaves never fall.
//!
//! Without that rule, all that matters about an unfinished tree is its capacity, so the pass keeps
//! one *state* for each capacity at each node: the cheapest way found to reach it. It keeps only
//! the states that one of its [`Bound`]s admits. There is a bound for each *goal*, or limit on
//! different lengths, so one pass serves several goals at once.
//!
//! The bounds start out fitted to the root. Wherever states pile up, they are fitted again.

use std::borrow::Cow;
use std::ops::Range;

use super::beam::{self, BeamTree};
use super::bound::Bound;
use super::graph::{Graph, Step};
use super::int::Int;
use super::ladder::Ladder;
use super::minima::{Arrivals, State};
use super::node::GraphNode;
use super::path::{self, Choice, Path};
use super::region::Region;

/// Work is counted in matrix entries read. Testing a step against a bound counts as this many.
const STEP_WORK: u64 = 32;

/// The work of refitting a bound, for each step.
const REFIT_WORK: u64 = 16 * STEP_WORK;

/// How far a refitted ceiling lies above its bound, as a multiple of the price of one node. If a
/// pass finds nothing under it, the next pass takes the next gap.
const REFIT_GAPS: &[f64] = &[1.0 / 256.0, 2.0, 256.0, f64::INFINITY];

/// A layer's states are tested on the [`Ladder`] once its load exceeds this multiple of `crowd`.
const LADDER_CROWDS: usize = 16;

/// The sweeps have used up their budget of work.
#[derive(Debug)]
pub(super) struct OverBudget;

/// The best path that finishes from each layer.
type ByLayer<N> = Vec<Option<Path<N>>>;

pub(super) struct Sweeper<'a, N> {
    graph: &'a Graph<'a, N>,
    crowd: usize,
    budget: u64,
    arrivals: Arrivals<N>,
    /// Present if the graph [prunes hard](Graph::prunes_hard).
    ladder: Option<Ladder<'a, N>>,
    /// By layer, then level.
    nodes: Vec<Vec<GraphNode<N>>>,
}

impl<'a, N: Int> Sweeper<'a, N> {
    /// The higher `crowd` is, the greater a cut's [load](Self::load) must be before the bounds are
    /// fitted again.
    pub(super) fn new(graph: &'a Graph<'a, N>, crowd: usize, budget: u64) -> Self {
        let arrivals = Arrivals::new(graph.symbols);
        let ladder = graph.prunes_hard.then(|| Ladder::new(graph));
        Self { graph, crowd, budget, arrivals, ladder, nodes: Vec::new() }
    }

    /// Finds the best path of `region` that finishes from each layer. The result includes each
    /// bound's best path, unless that costs more than its ceiling. `bounds` are in order of goal.
    pub(super) fn sweep(
        &mut self,
        region: &Region,
        bounds: &[Bound<N>],
    ) -> Result<ByLayer<N>, OverBudget> {
        // With a ladder, ceilings come from real paths, so there is no need to guess at them.
        let gaps = if self.ladder.is_some() { &[f64::INFINITY] } else { REFIT_GAPS };
        for &gap in gaps {
            let mut refitted = Cow::Borrowed(bounds);
            let by_layer = self.pass(region, &mut refitted, gap)?;
            let is_settled = |(given, used): (&Bound<N>, &Bound<N>)| {
                let best = path::best(&by_layer, given.goal);
                used.ceiling == given.ceiling || best.is_some_and(|path| path.cost <= used.ceiling)
            };
            if bounds.iter().zip(refitted.iter()).all(is_settled) {
                return Ok(by_layer);
            }
        }
        unreachable!("with an infinite gap, a ceiling falls only to the cost of a real path")
    }

    fn pass(
        &mut self,
        region: &Region,
        bounds: &mut Cow<'_, [Bound<N>]>,
        refit_gap: f64,
    ) -> Result<ByLayer<N>, OverBudget> {
        // A refit takes longer with more steps and more bounds, and so needs more states to pay.
        let least_crowd = self.crowd.saturating_mul(bounds.len() * self.graph.steps[0].len());
        let (graph, mut crowd) = (self.graph, least_crowd);
        let mut by_layer = vec![None; bounds[bounds.len() - 1].goal];
        self.nodes.clear();
        for (layer, best) in by_layer.iter_mut().enumerate() {
            self.nodes.push(Vec::with_capacity(graph.levels()));
            for level in 0..graph.levels() {
                let states = match (layer.checked_sub(graph.stride()), level) {
                    (_, 0) if layer == 0 => vec![State::ROOT],
                    (Some(source), 1..) => self.arrive(source, level, region, bounds)?,
                    _ => Vec::new(),
                };
                self.nodes[layer].push(GraphNode::new(graph, layer, level, states, bounds));
                for step in &graph.steps[level] {
                    path::keep_best(best, self.finish(layer, step, region, bounds));
                }
                let Some(cut) = graph.cut_ending_at(level) else { continue };
                let mut load = self.load(layer, cut.clone(), bounds);
                if self.ladder.is_some() && load > self.crowd.saturating_mul(LADDER_CROWDS) {
                    self.tighten(layer, region, bounds.to_mut());
                    load = self.load(layer, cut.clone(), bounds);
                }
                if load > crowd {
                    self.refit(layer, cut.clone(), bounds.to_mut(), refit_gap);
                    crowd = least_crowd.max(2 * self.load(layer, cut, bounds));
                }
            }
        }
        Ok(by_layer)
    }

    /// A measure of the work that these nodes are about to cause. It counts their states. Where
    /// steps skip levels, a few states can fill the whole next layer, so it also counts the choices
    /// of leaves that each node has for its shortest step.
    fn load(&self, layer: usize, levels: Range<usize>, bounds: &[Bound<N>]) -> usize {
        let graph = self.graph;
        let load = |(node, steps): (&GraphNode<N>, &Vec<Step<N>>)| {
            let capacity = node.states.last()?.capacity as usize;
            let step = steps.first().filter(|step| step.continues && graph.limit.is_some());
            let window = step.and_then(|step| node.window(graph, step, bounds));
            let choices = window.map_or(0, |window| (window.start..window.end.min(capacity)).len());
            Some(node.states.len() + choices)
        };
        self.nodes[layer][levels.clone()].iter().zip(&graph.steps[levels]).filter_map(load).sum()
    }

    /// Lowers each ceiling to the cost of a good path on from this layer, and then judges each of
    /// the layer's states at its own price.
    fn tighten(&mut self, layer: usize, region: &Region, bounds: &mut [Bound<N>]) {
        let Some(ladder) = &self.ladder else { return };
        for bound in &mut *bounds {
            let trees = self.nodes[layer].iter().flat_map(|node| {
                let admitted = node.admitted_by(ladder.graph, bound);
                admitted.map(|(index, at)| BeamTree::new(ladder, at, node.states[index].cost))
            });
            bound.ceiling = beam::lower_ceiling(ladder, region, trees.collect(), bound.ceiling);
        }
        for node in &mut self.nodes[layer] {
            node.keep_admitted_at_own_prices(ladder, bounds);
        }
    }

    /// Fits each bound's price to those of these nodes that it admits, and judges their states
    /// again.
    fn refit(&mut self, layer: usize, levels: Range<usize>, bounds: &mut [Bound<N>], gap: f64) {
        let graph = self.graph;
        for (index, bound) in bounds.iter_mut().enumerate() {
            let nodes = levels.clone().zip(&self.nodes[layer][levels.clone()]);
            let admitted = nodes.filter(|(_, node)| node.funds[index].is_finite());
            let cut: Vec<_> = admitted.map(|(level, node)| (level, &node.states[..])).collect();
            if let Some(&(first, _)) = cut.first() {
                self.arrivals.work +=
                    REFIT_WORK * graph.steps[first..].iter().flatten().count() as u64;
                bound.refit(graph, layer, &cut, gap);
            }
        }
        self.nodes[layer][levels].iter_mut().for_each(|node| node.keep_admitted(graph, bounds));
    }

    /// The states that the steps out of layer `source` reach at `level`.
    fn arrive(
        &mut self,
        source: usize,
        level: usize,
        region: &Region,
        bounds: &[Bound<N>],
    ) -> Result<Vec<State<N>>, OverBudget> {
        let graph = self.graph;
        for step in graph.steps_into(level) {
            let node = &mut self.nodes[source][step.from];
            self.arrivals.work += 1;
            if self.arrivals.work > self.budget {
                return Err(OverBudget);
            }
            if node.states.is_empty() {
                continue;
            }
            self.arrivals.work += STEP_WORK;
            if let Some(window) = node.window(graph, step, bounds) {
                let fewest = region.fewest(step).max(window.start);
                let most = region.most(step).min(window.end - 1);
                self.arrivals.extend(graph, step, &node.states, fewest..=most);
            }
            if graph.is_longest_continuing(step) {
                node.states = Vec::new();
            }
        }
        Ok(self.arrivals.take_frontier())
    }

    /// The best path that ends with `step`.
    fn finish(
        &mut self,
        layer: usize,
        step: &Step<N>,
        region: &Region,
        bounds: &[Bound<N>],
    ) -> Option<Path<N>> {
        let (graph, node) = (self.graph, &self.nodes[layer][step.from]);
        let fewest = region.fewest(step);
        let can_finish = |state: &State<N>| {
            let leaves = step.finishing_leaves(state.capacity as usize, graph.symbols);
            leaves.filter(|&leaves| leaves >= fewest)
        };
        can_finish(node.states.last()?)?;
        self.arrivals.work += STEP_WORK;
        let mut bounds = bounds.iter().zip(&node.funds);
        if !bounds.any(|(bound, &funds)| bound.may_finish(graph, step, funds)) {
            return None;
        }
        self.arrivals.work += node.states.len() as u64;
        let endings = node.states.iter().rev().map_while(|state| {
            let leaves = can_finish(state)?;
            let cost = state.cost + step.rise * graph.tail_weight[leaves];
            Some((cost, Choice::new(step.from, leaves), state.capacity))
        });
        let (cost, choice, capacity) = endings.min()?;
        let way_into =
            |layer: usize, level: usize, capacity, _| self.nodes[layer][level].way_into(capacity);
        let choices = path::trace(graph, layer, choice, capacity as usize, way_into);
        Some(Path { cost, depth: step.to, choices })
    }
}
