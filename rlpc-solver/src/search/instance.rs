//! The search's input and output.

use ethnum::U256;

use crate::{Error, lengths};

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

impl Instance<'_> {
    /// Drops the lengths that no optimal code of at most `limit` different lengths reaches.
    pub(super) fn cut(self, limit: usize) -> Self {
        let symbols = self.weights.len();
        // Baer's Theorem 1: an unfinished tree has an internal node at its last level, so each step
        // adds at least `fanout - 1` to its capacity. An optimal tree ends as soon as its capacity
        // is enough.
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
    pub(super) fn fanout(&self, digits: u8) -> usize {
        usize::from(self.radix).saturating_pow(digits.into()).min(self.weights.len())
    }

    /// Whether the cost per digit never falls from one allowed length to the next.
    pub(super) fn is_convex(&self) -> bool {
        self.lengths.windows(3).zip(self.costs.windows(3)).all(|(length, cost)| {
            let scaled = |rise: U256, digits: u8| rise.saturating_mul(digits.into());
            scaled(cost[1] - cost[0], length[2] - length[1])
                <= scaled(cost[2] - cost[1], length[1] - length[0])
        })
    }

    pub(super) fn check_width(&self, total: U256) -> Result<(), Error> {
        let fits = |cost: &U256| cost.saturating_mul(total) < U256::MAX;
        let (fitting, rest) = self.lengths.split_at(self.costs.partition_point(fits));
        let Some(&length) = rest.first() else { return Ok(()) };
        let holds_symbols = |&longest: &u8| self.fanout(longest) == self.weights.len();
        Err(Error::CostTooLarge { length, longest: fitting.last().copied().filter(holds_symbols) })
    }
}
