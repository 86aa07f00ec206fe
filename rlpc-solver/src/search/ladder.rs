//! A lower bound at each state's own price.
//!
//! One price serves a whole layer only while its states are alike. Where weights fall steeply they
//! are not: a layer spans dozens of levels, and the right price differs between its states by many
//! orders of magnitude. So this module keeps [`Plans`] for a *ladder* of prices, a few percent
//! apart, and judges each state at the rung that gives it the highest bound. A rung is computed
//! when it is first needed, and then serves every layer and every goal.

use std::cell::OnceCell;
use std::rc::Rc;

use super::bisect::first_where;
use super::graph::Graph;
use super::int::Int;
use super::plans::{PRICES, Plans};

/// Adjacent rungs differ by one in this bit of the price, which gives 16 rungs to each doubling.
const RUNG_BIT: u32 = 48;

/// Where an unfinished tree stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TreePosition {
    pub(super) layers_left: usize,
    pub(super) level: usize,
    pub(super) capacity: usize,
}

pub(super) struct Ladder<'a, N> {
    pub(super) graph: &'a Graph<'a, N>,
    /// By rising price.
    rungs: Vec<OnceCell<Rc<Plans>>>,
}

impl<'a, N: Int> Ladder<'a, N> {
    pub(super) fn new(graph: &'a Graph<'a, N>) -> Self {
        let count = (PRICES.end.to_bits() - PRICES.start.to_bits()) >> RUNG_BIT;
        Self { graph, rungs: vec![OnceCell::new(); count as usize] }
    }

    /// The highest lower bound on the cost of finishing from `position`, and the plans that give
    /// it.
    pub(super) fn best_bound(&self, position: TreePosition) -> (f64, &Rc<Plans>) {
        let space = position.capacity as f64 * self.graph.node_space[position.level];
        let plan = |rung| self.rung(rung).cheapest(position.layers_left, position.level);
        let bound = |rung| (plan(rung).cost - self.rung(rung).price * space, self.rung(rung));
        // The bound rises with the price for as long as the plan buys more space than the tree
        // owns.
        let fitting = first_where(1..self.rungs.len() - 1, |rung| plan(rung).space <= space);
        let (below, above) = (bound(fitting - 1), bound(fitting));
        if below.0 > above.0 { below } else { above }
    }

    fn rung(&self, index: usize) -> &Rc<Plans> {
        self.rungs[index].get_or_init(|| {
            let price = f64::from_bits(PRICES.start.to_bits() + ((index as u64) << RUNG_BIT));
            let layers = self.graph.layers();
            Rc::new(Plans::new(self.graph, price, 0, 1..=layers, layers))
        })
    }
}
