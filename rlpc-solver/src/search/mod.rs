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
//! # An example
//!
//! Take the weights 8, 4, 2, 1, 1 and the lengths 1 and 3, with the length itself as the cost. So
//! `tail_weight` is 16, 8, 4, 2, 1, 0. The root has capacity 1.
//!
//! | step | `leaves` | `fanout` | pays | new capacity |
//! |---|---|---|---|---|
//! | from the root to length 1 | 0 | 2 | 1 × 16 | 0 + 1 × 2 = 2 |
//! | from length 1 to length 3 | 1 | 4 | 2 × 8 | 1 + 1 × 4 = 5 |
//!
//! Five symbols now fit, so the tree is finished. Its lengths are 1, 3, 3, 3, 3, and the two steps
//! cost 32 in all. The second step could have kept no leaf instead. That would have paid 2 × 16 for
//! a capacity of 8, which is more than it needs.
//!
//! # The methods
//!
//! Four methods find the same code, and the problem decides which of them runs.
//!
//! | method | when it runs |
//! |---|---|
//! | [`small`] | Up to 256 symbols, a few different lengths, and no other option that changes the code. |
//! | [`huffman`] | Huffman's code happens to be allowed. |
//! | [`branch`] | Nearly everything else. |
//! | [`dense`] | Branching has run for too long. |
//!
//! To follow [`branch`], read [`graph`] for the steps, [`sweep`] for one pass over them, and
//! [`minima`] for one step of a pass. The rest only makes it quick: [`plans`] gives a lower bound,
//! [`bound`] and [`ladder`] use it to drop states, and [`beam`] gives an upper bound.

mod beam;
mod bisect;
mod bound;
mod branch;
mod dense;
mod graph;
mod huffman;
mod instance;
mod int;
mod ladder;
mod minima;
mod node;
mod path;
mod plans;
mod region;
pub(crate) mod small;
mod sweep;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use ethnum::U256;

use self::graph::Graph;
pub(crate) use self::instance::{Counts, Instance};
use self::int::Int;
use self::small::SmallSearch;
use self::sweep::OverBudget;
use crate::Error;

/// The most work that branching may take on a cost that is not convex. A release may raise this but
/// never lower it, or it would refuse problems that were solved before.
const MAX_BRANCH_WORK: u64 = 1 << 26;

/// A unit of branching's work takes about as long as this many of the dense program's.
const BRANCH_UNIT: u64 = 8;

/// A limit of this many different lengths or more often makes no difference, so the problem is
/// first solved without it.
const LOOSE_LIMIT: usize = 8;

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

/// The optimal code for each limit. The list ends early at the first limit that the unlimited code
/// meets, since that code is the answer for every higher limit too.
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
