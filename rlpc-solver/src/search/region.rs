//! A branch of the search: a range of leaves for each level.

use super::graph::{Graph, Step};
use super::int::Int;
use super::path::Choice;

/// The fewest and the most leaves allowed at each level. Neither falls as the level grows.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Region(Vec<(usize, usize)>);

impl Region {
    pub(super) fn whole<N: Int>(graph: &Graph<'_, N>) -> Self {
        Self(vec![(0, graph.weighted); graph.levels()])
    }

    /// The fewest leaves that `step` may keep.
    pub(super) fn fewest<N>(&self, step: &Step<N>) -> usize {
        self.0[step.to - 1].0
    }

    /// The most leaves that `step` may keep, unless it is a tree's last, which keeps all it can.
    pub(super) fn most<N>(&self, step: &Step<N>) -> usize {
        self.0[step.from].1
    }

    /// Splits the range of leaves at the level where they fall from `above` to `below`. Every code
    /// of this region is in one of the two parts, but a path with this fall is in neither.
    pub(super) fn split(self, (above, below): (Choice, Choice)) -> [Self; 2] {
        let (level, middle) = (below.from() - 1, above.leaves().midpoint(below.leaves()));
        let (mut low, mut high) = (self.clone(), self);
        low.0[..=level].iter_mut().for_each(|range| range.1 = range.1.min(middle));
        high.0[level..].iter_mut().for_each(|range| range.0 = range.0.max(middle + 1));
        [low, high]
    }
}
