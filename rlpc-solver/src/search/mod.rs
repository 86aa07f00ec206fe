//! The search for an optimal code, on checked and sorted input.
//!
//! A code is a tree that grows from one allowed length, or *level*, to a deeper one. Names map to
//! Baer's paper like this:
//!
//! | here | paper | meaning |
//! |---|---|---|
//! | `leaves` | υ | codewords no longer than this level |
//! | `capacity` | υ + η | codewords that the tree would hold if it ended at this level |
//! | `fanout` | D^Δ | nodes on the deeper level under each internal node of this one |
//! | `rise` | φ(λ′) − φ(λ″) | what the step adds to the cost of each longer codeword |
//! | `tail_weight` | 1 − F | the weight of all symbols but the heaviest `leaves` |
//!
//! A step keeps `leaves < capacity` nodes as codewords, pays `rise * tail_weight[leaves]`, and
//! reaches the capacity `leaves + (capacity - leaves) * fanout`. The tree is finished once its
//! capacity holds every symbol. One rule ties the steps together: `leaves` never falls.
//!
//! Three methods find the same code. [`huffman`] serves where the lengths do not bind. [`branch`]
//! serves nearly everything else, and [`dense`] takes over when branching runs long.

mod bound;
mod branch;
mod dense;
mod graph;
mod huffman;
mod int;
mod minima;
mod path;
mod region;
pub(crate) mod small;
mod sweep;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use ethnum::U256;

use self::graph::Graph;
use self::int::Int;
use self::small::SmallSearch;
use self::sweep::OverBudget;
use crate::{Error, lengths};

/// The most work that branching may take on a cost that is not convex. It may rise, but never fall.
const MAX_BRANCH_WORK: u64 = 1 << 26;

/// A unit of branching's work takes about as long as this many of the dense program's.
const BRANCH_UNIT: u64 = 8;

/// A limit on different lengths from here up often does not bind, so solve without it first.
const LOOSE_LIMIT: usize = 8;

/// Each length in use, in rising order, and how many codewords have it.
pub(crate) type Counts = Vec<(u8, usize)>;

/// A valid problem, in whole numbers.
#[derive(Clone, Copy)]
pub(crate) struct Instance<'a> {
    /// In falling order.
    pub(crate) weights: &'a [u64],
    /// In rising order. The last has a codeword for every symbol.
    pub(crate) lengths: &'a [u8],
    /// One for each length, never falling.
    pub(crate) costs: &'a [U256],
    pub(crate) radix: u16,
}

/// The optimal binary code of least mean length for each limit on the count of different lengths,
/// with every length allowed. Returns `None` unless the problem suits the search in [`small`].
pub(crate) fn solve_small(weights: &[u64], limits: RangeInclusive<usize>) -> Option<Vec<Counts>> {
    fn solve_in<N: Int>(weights: &[u64], limits: RangeInclusive<usize>) -> Vec<Counts> {
        let mut search = SmallSearch::<N>::new();
        search.load(weights.iter().rev().copied());
        let code = |limit| {
            let mut counts: Counts = search.falling_counts(limit).collect();
            counts.reverse();
            counts
        };
        limits.map(code).collect()
    }

    if !(2..=small::MAX_SYMBOLS).contains(&weights.len()) || *limits.end() > small::MAX_ROUNDS {
        return None;
    }
    Some(match total_weight(weights) {
        ..small::NARROW_TOTAL => solve_in::<u64>(weights, limits),
        _ => solve_in::<u128>(weights, limits),
    })
}

fn total_weight(weights: &[u64]) -> u128 {
    weights.iter().map(|&weight| u128::from(weight)).sum()
}

/// The optimal code for each limit on the count of different lengths.
pub(crate) fn solve(
    instance: Instance<'_>,
    limits: RangeInclusive<usize>,
) -> Result<Vec<Counts>, Error> {
    let instance = instance.cut(*limits.end());
    let total = U256::new(total_weight(instance.weights));
    instance.check_width(total.max(U256::ONE))?;
    let costs = int::reduce(instance.costs);
    let instance = Instance { costs: &costs, ..instance };
    let levels = instance.lengths.len();
    let binding = levels.min(*limits.start())..=levels.min(*limits.end());
    let highest = total.max(U256::ONE) * costs[levels - 1].max(U256::ONE);
    let mut codes = match highest.saturating_add(U256::ONE).leading_zeros() {
        _ if levels == 1 => vec![vec![(instance.lengths[0], instance.weights.len())]],
        192.. => solve_in::<u64>(instance, binding)?,
        128.. => solve_in::<u128>(instance, binding)?,
        _ => solve_in::<U256>(instance, binding)?,
    };
    codes.resize(limits.count(), codes[codes.len() - 1].clone());
    Ok(codes)
}

/// The optimal code for each limit, up to the first that does not bind.
fn solve_in<N: Int>(
    instance: Instance<'_>,
    limits: RangeInclusive<usize>,
) -> Result<Vec<Counts>, Error> {
    let (first, last) = limits.into_inner();
    let unlimited = || match huffman::solve::<N>(instance) {
        Some(code) => Ok(code),
        None => Ok(search(&Graph::<N>::new(instance, None), 1..=1)?.swap_remove(0)),
    };
    let free = match first >= instance.lengths.len() {
        true => Some(unlimited()?),
        false => (last >= LOOSE_LIMIT).then(unlimited).and_then(Result::ok),
    };
    let binding = free.as_ref().map_or(last, |code| last.min(code.len() - 1));
    let mut codes = Vec::new();
    if first <= binding {
        codes = search(&Graph::<N>::new(instance, Some(binding)), first..=binding)?;
    }
    codes.extend(free.filter(|_| binding < last));
    Ok(codes)
}

/// The optimal code for each goal: a count of the graph's layers that the tree may use.
fn search<N: Int>(
    graph: &Graph<'_, N>,
    goals: RangeInclusive<usize>,
) -> Result<Vec<Counts>, Error> {
    let dense_work = dense::work(graph, graph.symbols, graph.weighted);
    let dense_fits = dense_work <= dense::MAX_WORK;
    let budget = match (dense_fits, graph.instance.is_convex()) {
        (true, _) => dense_work / BRANCH_UNIT,
        (false, true) => u64::MAX,
        (false, false) => MAX_BRANCH_WORK,
    };
    let paths = match branch::solve(graph, goals.clone(), &branch::PRUNING, budget) {
        Ok(paths) => paths,
        Err(OverBudget) if dense_fits => dense::solve(graph, goals),
        Err(OverBudget) => {
            let max_symbols = dense::max_symbols(graph);
            return Err(Error::TooMuchWork { symbols: graph.symbols, max_symbols });
        }
    };
    Ok(paths.iter().map(|path| path.counts(graph)).collect())
}

impl Instance<'_> {
    /// Drops the lengths that no optimal code of at most `limit` different lengths reaches.
    fn cut(self, limit: usize) -> Self {
        let symbols = self.weights.len();
        // Theorem 1: an unfinished level has an internal node, so each step gains `fanout - 1`
        // codewords or more, and an optimal tree ends as soon as it has enough.
        let (mut capacity, mut above) = (1, 0);
        let enough = self.lengths.iter().position(|&length| {
            capacity += self.fanout(length - above) - 1;
            above = length;
            capacity >= symbols
        });
        // No step need be longer than one that finds room for every symbol under a single node.
        let reach = lengths::shortest_holding(symbols, self.radix);
        let deepest = (0..limit).try_fold(0, |above, _| {
            self.lengths.iter().copied().find(|&length| length >= above + reach)
        });
        let within_limit = self.lengths.partition_point(|&l| l <= deepest.unwrap_or(u8::MAX));
        let kept = enough.map_or(within_limit, |last| within_limit.min(last + 1));
        Self { lengths: &self.lengths[..kept], costs: &self.costs[..kept], ..self }
    }

    /// The nodes that lie `digits` below one node, but no more than there are symbols: a step with
    /// that fanout already finishes any tree, with all but one of its nodes kept as leaves.
    fn fanout(&self, digits: u8) -> usize {
        usize::from(self.radix).saturating_pow(digits.into()).min(self.weights.len())
    }

    /// Whether the cost per digit never falls from one allowed length to the next.
    fn is_convex(&self) -> bool {
        self.lengths.windows(3).zip(self.costs.windows(3)).all(|(length, cost)| {
            let scaled = |rise: U256, digits: u8| rise.saturating_mul(digits.into());
            scaled(cost[1] - cost[0], length[2] - length[1])
                <= scaled(cost[2] - cost[1], length[1] - length[0])
        })
    }

    fn check_width(&self, total: U256) -> Result<(), Error> {
        let fits = |cost: &U256| cost.saturating_mul(total) < U256::MAX;
        let (fitting, rest) = self.lengths.split_at(self.costs.partition_point(fits));
        let Some(&length) = rest.first() else { return Ok(()) };
        let holds_symbols = |&longest: &u8| self.fanout(longest) == self.weights.len();
        Err(Error::CostTooLarge { length, longest: fitting.last().copied().filter(holds_symbols) })
    }
}
