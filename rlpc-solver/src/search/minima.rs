//! One step of the relaxed program: the cheapest way to reach each capacity.
//!
//! Each node that a step does not keep as a leaf adds `gain = fanout - 1` to the capacity. So a
//! step never changes `capacity % gain`, and each remainder is a separate problem.
//!
//! Picture one remainder as a matrix of costs. There is a column for each state before the step,
//! and row `r` stands for the new capacity `remainder + r * gain`. The step from a state to a row
//! keeps `key - r` leaves, where `key = capacity + capacity / gain`. With a fanout of 4, for
//! example, capacity 5 has remainder 2 and key 6. It reaches row 2, or capacity 8, by keeping 4
//! leaves.
//!
//! We want the minimum of each row. Because `tail_weight` is convex, the matrix is Monge: the best
//! column never moves left as the row grows. So the search solves the middle row, and then each
//! half with only the columns on its side.

use std::ops::RangeInclusive;

use super::bisect::first_where;
use super::graph::{Graph, Step};
use super::int::Int;
use super::path::Choice;

/// The best way found to an unfinished tree of some capacity, at some node.
#[derive(Clone, Copy)]
pub(super) struct State<N> {
    pub(super) cost: N,
    pub(super) capacity: u32,
    pub(super) choice: Choice,
}

impl<N: Int> State<N> {
    pub(super) const ROOT: Self = Self { cost: N::ZERO, capacity: 1, choice: Choice::new(0, 0) };
}

/// Collects the ways into one node, and keeps the best for each capacity.
pub(super) struct Arrivals<N> {
    /// For each capacity, one more than its index in `states`, or 0.
    slots: Vec<u32>,
    states: Vec<State<N>>,
    /// How many matrix entries have been read.
    pub(super) work: u64,
}

impl<N: Int> Arrivals<N> {
    pub(super) fn new(symbols: usize) -> Self {
        Self { slots: vec![0; symbols], states: Vec::new(), work: 0 }
    }

    /// Takes `step` from each of `states`, with every count of leaves in `leaves`.
    pub(super) fn extend(
        &mut self,
        graph: &Graph<'_, N>,
        step: &Step<N>,
        states: &[State<N>],
        leaves: RangeInclusive<usize>,
    ) {
        let gain = step.fanout - 1;
        let column = |state: &State<N>| {
            let capacity = state.capacity as usize;
            let (own_row, remainder) = (capacity / gain, capacity % gain);
            let key = capacity + own_row;
            let mut first_row = key.saturating_sub(*leaves.end()).max(own_row + 1);
            let last_unfinished = (graph.symbols - 1 - remainder) / gain;
            let last_row = key.checked_sub(*leaves.start())?.min(last_unfinished);
            // A higher row keeps fewer leaves, so the wasteful rows come first.
            let is_useful = |row| !graph.is_wasteful(step, key - row, remainder + row * gain);
            if first_row <= last_row && !is_useful(first_row) {
                first_row = first_where(first_row..last_row + 1, is_useful);
            }
            let column = Column { cost: state.cost, remainder, key, first_row, last_row };
            (first_row <= last_row).then_some(column)
        };
        let mut columns: Vec<_> = states.iter().filter_map(column).collect();
        if gain > 1 {
            columns.sort_by_key(|column| column.remainder);
        }
        self.work += states.len() as u64;
        let mut matrix = Matrix { arrivals: self, step, tail_weight: &graph.tail_weight };
        for class in columns.chunk_by(|a, b| a.remainder == b.remainder) {
            matrix.search(class, 0, usize::MAX);
        }
    }

    fn offer(&mut self, state: State<N>) {
        let slot = &mut self.slots[state.capacity as usize];
        if *slot == 0 {
            self.states.push(state);
            *slot = self.states.len() as u32;
            return;
        }
        let held = &mut self.states[*slot as usize - 1];
        if state.cost < held.cost || (state.cost == held.cost && state.choice < held.choice) {
            *held = state;
        }
    }

    /// Empties this, and returns its Pareto frontier by rising capacity. A state is dropped if
    /// another has more capacity at no more cost, since that one can finish with fewer of the
    /// longest codewords.
    pub(super) fn take_frontier(&mut self) -> Vec<State<N>> {
        let mut capacities: Vec<u32> = self.states.iter().map(|state| state.capacity).collect();
        capacities.sort_unstable();
        let mut frontier: Vec<State<N>> = Vec::with_capacity(capacities.len());
        for capacity in capacities {
            let slot = std::mem::take(&mut self.slots[capacity as usize]);
            let state = self.states[slot as usize - 1];
            while frontier.pop_if(|smaller| smaller.cost >= state.cost).is_some() {}
            frontier.push(state);
        }
        self.states.clear();
        frontier
    }
}

/// A state, and the rows that it can reach. Among the columns of one remainder, `key`, `first_row`
/// and `last_row` never fall from one column to the next.
struct Column<N> {
    cost: N,
    remainder: usize,
    key: usize,
    first_row: usize,
    last_row: usize,
}

struct Matrix<'a, N> {
    arrivals: &'a mut Arrivals<N>,
    step: &'a Step<N>,
    tail_weight: &'a [N],
}

impl<N: Int> Matrix<'_, N> {
    /// Offers, in rising order, the best entry of each row from `first_row` to `last_row`.
    fn search(&mut self, columns: &[Column<N>], first_row: usize, last_row: usize) {
        let ([first, ..], [.., last]) = (columns, columns) else { return };
        let (first_row, last_row) = (first_row.max(first.first_row), last_row.min(last.last_row));
        if first_row > last_row {
            return;
        }
        if let [only] = columns {
            return (first_row..=last_row).for_each(|row| self.offer(only, row));
        }
        let row = first_row.midpoint(last_row);
        match self.best_column(columns, row) {
            Ok(best) => {
                self.search(&columns[..=best], first_row, row - 1);
                self.offer(&columns[best], row);
                self.search(&columns[best..], row + 1, last_row);
            }
            Err(split) => {
                self.search(&columns[..split], first_row, row - 1);
                self.search(&columns[split..], row + 1, last_row);
            }
        }
    }

    /// The cheapest column of a row. A tie goes to the last, which keeps the most leaves. If no
    /// column reaches the row, the error is the count of columns that end before it.
    fn best_column(&mut self, columns: &[Column<N>], row: usize) -> Result<usize, usize> {
        let (mut best, mut least) = (None, N::MAX);
        let mut index = 0;
        while index < columns.len() && columns[index].first_row <= row {
            if row <= columns[index].last_row {
                let cost = self.cost(&columns[index], row);
                if cost.at_most(least) {
                    (best, least) = (Some(index), cost);
                }
            }
            index += 1;
        }
        self.arrivals.work += index as u64;
        best.ok_or(index)
    }

    #[inline(always)]
    fn cost(&self, column: &Column<N>, row: usize) -> N {
        column.cost.plus(self.step.rise.times(self.tail_weight[column.key - row]))
    }

    fn offer(&mut self, column: &Column<N>, row: usize) {
        self.arrivals.work += 1;
        self.arrivals.offer(State {
            cost: self.cost(column, row),
            capacity: (column.remainder + row * (self.step.fanout - 1)) as u32,
            choice: Choice::new(self.step.from, column.key - row),
        });
    }
}
