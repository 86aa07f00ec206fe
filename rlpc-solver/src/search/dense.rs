//! The fallback for when branching takes too long: a dynamic program over every pair of leaves and
//! capacity. Its time is quadratic in the count of symbols, whatever the cost function.
//!
//! Each node of the graph has a table with the least cost of each capacity. The outer loop counts
//! `leaves` up from 0, and each of its iterations is a *turn*. A turn tries every step with exactly
//! that many leaves. The tables then hold only trees that have kept no more leaves, which enforces
//! the rule that `leaves` never falls.
//!
//! One bit records whether each update improved its cell. To trace a tree back, the program looks
//! for the last update that did.

use std::ops::RangeInclusive;

use super::bisect::first_where;
use super::graph::{Graph, Step};
use super::int::Int;
use super::path::{self, Choice, Path};

/// The most work that this program may take on. A release may raise this but never lower it, or it
/// would refuse problems that were solved before.
pub(super) const MAX_WORK: u64 = 1 << 29;

/// Work is counted in updates. Setting up a table's cell, or starting a step in a turn, counts as
/// this many.
const OVERHEAD: u64 = 16;

/// A step, and the layer from which it is taken.
type Arc<'a, N> = (usize, &'a Step<N>);

/// Every arc, in topological order. Of the arcs into a node, the longest comes last.
fn arcs<'a, N: Int>(graph: &'a Graph<'_, N>) -> Vec<Arc<'a, N>> {
    let mut arcs = Vec::new();
    for layer in 0..graph.layers() {
        let only_from_root = layer == 0 && graph.stride() > 0;
        for to in 1..graph.levels() {
            let sources = if only_from_root { 0..1 } else { layer..to };
            for from in sources.rev() {
                if let Some(step) = graph.steps[from].get(to - from - 1) {
                    arcs.push((layer, step));
                }
            }
        }
    }
    arcs
}

fn continues<N: Int>(graph: &Graph<'_, N>, (layer, step): Arc<'_, N>) -> bool {
    step.continues && layer + graph.stride() < graph.layers()
}

/// An upper bound on the work for `symbols` symbols, of which `weighted` have a weight above zero.
pub(super) fn work<N: Int>(graph: &Graph<'_, N>, symbols: usize, weighted: usize) -> u64 {
    let capacity = |level: usize| graph.most_capacity[level].min(symbols) as u64;
    let arc_work = |arc: Arc<'_, N>| {
        let (capacity, fanout) = (capacity(arc.1.from), arc.1.fanout as u64);
        let turns = if continues(graph, arc) { capacity.min(weighted as u64 + 1) } else { 0 };
        let falling_from = |first: u64| turns * (2 * first + 1 - turns) / 2;
        falling_from(capacity).min(falling_from(symbols as u64) / fanout)
            + OVERHEAD * symbols as u64
    };
    let cells = graph.layers() as u64 * (0..graph.levels()).map(capacity).sum::<u64>();
    OVERHEAD * cells + arcs(graph).into_iter().map(arc_work).sum::<u64>()
}

/// The most symbols for which the work is within the limit, whatever their weights.
pub(super) fn max_symbols<N: Int>(graph: &Graph<'_, N>) -> usize {
    first_where(2..graph.symbols, |symbols| work(graph, symbols, symbols) > MAX_WORK) - 1
}

/// The optimal code for each goal.
pub(super) fn solve<N: Int>(graph: &Graph<'_, N>, goals: RangeInclusive<usize>) -> Vec<Path<N>> {
    let mut program = Program { graph, arcs: arcs(graph), wins: vec![], turn_starts: vec![] };
    let endings = program.run();
    let trace = |(layer, ending): (usize, Option<Ending<N>>)| {
        let (cost, depth, choice, capacity) = ending?;
        let choices =
            path::trace(graph, layer, choice, capacity, |layer, level, capacity, leaves| {
                program.last_winner(layer, level, capacity, leaves)
            });
        Some(Path { cost, depth, choices })
    };
    let by_layer: Vec<_> = endings.into_iter().enumerate().map(trace).collect();
    let best = |goal| path::best(&by_layer, goal).expect("the longest length alone is a code");
    goals.map(best).cloned().collect()
}

/// A finished tree: its cost, depth and last choice, and its capacity before that.
type Ending<N> = (N, usize, Choice, usize);

struct Program<'a, N> {
    graph: &'a Graph<'a, N>,
    arcs: Vec<Arc<'a, N>>,
    /// A bit for each turn, arc and count of internal nodes.
    wins: Vec<u8>,
    /// The first bit of each turn.
    turn_starts: Vec<usize>,
}

impl<N: Int> Program<'_, N> {
    /// The best ending from each layer.
    fn run(&mut self) -> Vec<Option<Ending<N>>> {
        let (graph, levels) = (self.graph, self.graph.levels());
        let table = |node: usize| vec![N::MAX; graph.most_capacity[node % levels] + 1];
        let mut tables: Vec<Vec<N>> = (0..graph.layers() * levels).map(table).collect();
        tables[0][1] = N::ZERO;
        let mut endings = vec![None; graph.layers()];
        let mut bit = 0;
        for leaves in 0..graph.symbols {
            self.turn_starts.push(bit);
            for &(layer, step) in &self.arcs {
                let (from, toll) =
                    (layer * levels + step.from, step.rise * graph.tail_weight[leaves]);
                let updates = self.updates((layer, step), leaves);
                if updates > 0 {
                    let (before, after) = tables.split_at_mut(from + 1);
                    let target = &mut after[(layer + graph.stride()) * levels + step.to - from - 1];
                    self.wins.resize((bit + updates).div_ceil(8), 0);
                    let source = &before[from][leaves + 1..=leaves + updates];
                    let target = &mut target[leaves + step.fanout..];
                    relax(source, toll, target, step.fanout, &mut self.wins, bit);
                    bit += updates;
                }
                let capacity = leaves + (graph.symbols - leaves).div_ceil(step.fanout);
                if let Some(&cost) = tables[from].get(capacity).filter(|&&cost| cost != N::MAX) {
                    let ending = (cost + toll, step.to, Choice::new(step.from, leaves), capacity);
                    path::keep_best(&mut endings[layer], Some(ending));
                }
            }
        }
        endings
    }

    /// How many counts of internal nodes, from 1 up, leave the tree unfinished after this arc.
    fn updates(&self, arc: Arc<'_, N>, leaves: usize) -> usize {
        let (graph, step) = (self.graph, arc.1);
        if leaves > graph.weighted || !continues(graph, arc) {
            return 0;
        }
        let available = graph.most_capacity[step.from].saturating_sub(leaves);
        available.min((graph.symbols - 1 - leaves) / step.fanout)
    }

    /// The choice that last improved a table's cell, up to and including turn `most_leaves`.
    fn last_winner(
        &self,
        layer: usize,
        level: usize,
        capacity: usize,
        most_leaves: usize,
    ) -> Choice {
        let winner_of_turn = |leaves: usize| {
            let (mut bit, mut winner) = (self.turn_starts[leaves], None);
            for &(source, step) in &self.arcs {
                let updates = self.updates((source, step), leaves);
                let internal = (capacity - leaves) / step.fanout;
                if (source + self.graph.stride(), step.to) == (layer, level)
                    && leaves + internal * step.fanout == capacity
                    && (1..=updates).contains(&internal)
                {
                    let at = bit + internal - 1;
                    if self.wins[at / 8] >> (at % 8) & 1 == 1 {
                        winner = Some(Choice::new(step.from, leaves));
                    }
                }
                bit += updates;
            }
            winner
        };
        (0..=most_leaves).rev().find_map(winner_of_turn).expect("a finite cost has a winner")
    }
}

/// Offers each cost of `source`, plus `toll`, to every `fanout`th cell of `target`. A tie goes to
/// the newcomer, which keeps more leaves. The loop calls nothing, so it is quick unoptimised too.
fn relax<N: Int>(
    source: &[N],
    toll: N,
    target: &mut [N],
    fanout: usize,
    wins: &mut [u8],
    first: usize,
) {
    let (mut index, mut cell, count) = (0, 0, source.len());
    while index < count {
        if !N::MAX.at_most(source[index]) {
            let cost = source[index].plus(toll);
            if cost.at_most(target[cell]) {
                target[cell] = cost;
                wins[(first + index) >> 3] |= 1 << ((first + index) & 7);
            }
        }
        index += 1;
        cell += fanout;
    }
}
