//! Branch and bound over the relaxed program, which restores the rule that leaves never fall.
//!
//! The relaxed program in [`sweep`](super::sweep) ignores that rule, so its best path may not be a
//! code. If it is not, the [`Region`] is split so that neither part holds that path, and the search
//! goes on with whichever part has the cheapest path. The first path that is a code is the best.
//!
//! The search runs under a ceiling on cost, just above the lower bound. A code found under the
//! ceiling is optimal. If there is none, the search runs again under a higher one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;
use std::slice;

use super::bound::Bound;
use super::graph::Graph;
use super::int::Int;
use super::path::{self, Path};
use super::region::Region;
use super::sweep::{OverBudget, Sweeper};

/// How hard the search prunes. This decides its work, and never its result.
pub(super) struct Pruning {
    /// How far each ceiling in turn lies above the lower bound, as a multiple of the price of the
    /// whole code space. The last is infinite.
    pub(super) gaps: &'static [f64],
    /// How many states make a *crowd*: enough that a new price for the bound is worth the time.
    pub(super) crowd: usize,
}

pub(super) const PRUNING: Pruning = Pruning {
    gaps: &[1e-8, 1e-6, 3e-5, 5e-4, 4e-3, 0.02, 0.1, 0.5, 4.0, 64.0, f64::INFINITY],
    crowd: 512,
};

/// The optimal code for each goal, if it takes no more work than `budget`.
pub(super) fn solve<N: Int>(
    graph: &Graph<'_, N>,
    goals: RangeInclusive<usize>,
    pruning: &Pruning,
    budget: u64,
) -> Result<Vec<Path<N>>, OverBudget> {
    let mut sweeper = Sweeper::new(graph, pruning.crowd, budget);
    let whole = Region::whole(graph);
    let first_goal = *goals.start();
    let mut open: Vec<Bound<N>> = goals.map(|goal| Bound::new(graph, goal)).collect();
    let mut by_goal = vec![None; open.len()];
    for &gap in pruning.gaps {
        open.iter_mut().for_each(|bound| bound.set_gap(graph, gap));
        let by_layer = sweeper.sweep(&whole, &open)?;
        for bound in std::mem::take(&mut open) {
            match refine(&mut sweeper, &bound, whole.clone(), &by_layer)? {
                Some(code) => by_goal[bound.goal - first_goal] = Some(code),
                None => open.push(bound),
            }
        }
        if open.is_empty() {
            break;
        }
    }
    Ok(by_goal.into_iter().map(|code| code.expect("the longest length alone is a code")).collect())
}

/// The best code of a region under the ceiling, given the region's best relaxed paths.
fn refine<N: Int>(
    sweeper: &mut Sweeper<'_, N>,
    bound: &Bound<N>,
    region: Region,
    by_layer: &[Option<Path<N>>],
) -> Result<Option<Path<N>>, OverBudget> {
    let entry = |by_layer: &[Option<Path<N>>], region: Region| {
        let path = path::best(by_layer, bound.goal).filter(|path| path.cost <= bound.ceiling)?;
        Some(Reverse((path.clone(), region)))
    };
    let mut queue = BinaryHeap::from_iter(entry(by_layer, region));
    while let Some(Reverse((path, region))) = queue.pop() {
        let Some(fall) = path.fall() else { return Ok(Some(path)) };
        for part in region.split(fall) {
            queue.extend(entry(&sweeper.sweep(&part, slice::from_ref(bound))?, part));
        }
    }
    Ok(None)
}
