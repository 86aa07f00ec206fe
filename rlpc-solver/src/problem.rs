//! A problem as the user states it, and its checks.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::search::{self, Counts, Instance};
use crate::weights::{self, Ranking};
use crate::{Cost, Decimal, Error, Lengths, Solution, SolvedTree, lengths, tree};

/// No code has more different lengths than this.
const MAX_DISTINCT: usize = 64;

/// Weights, and the constraints on a code for them. Cloning shares the weights.
///
/// Setting an option never fails: whatever is wrong is reported by [`solve`](Self::solve).
///
/// ```
/// use rlpc_solver::{Cost, Problem};
///
/// let problem = Problem::new([50, 20, 20, 10]).lengths(1..=8);
/// assert_eq!(problem.solve()?.lengths(), [1, 2, 3, 3]);
/// assert_eq!(problem.cost(Cost::power(2.0)).solve()?.lengths(), [2, 2, 2, 2]);
/// # Ok::<(), rlpc_solver::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Problem {
    weights: Result<Arc<Vec<u64>>, Error>,
    lengths: Lengths,
    max_distinct: usize,
    radix: u16,
    cost: Cost,
}

impl Problem {
    /// A problem with one weight for each symbol: binary, of any lengths, and of least mean length.
    ///
    /// Weights are exact. They are scaled together by the smallest power of ten that makes them
    /// whole or, if the largest would then pass `u64::MAX`, by the largest power at which it fits
    /// after rounding half up. A symbol of weight zero still gets a codeword.
    pub fn new(weights: impl IntoIterator<Item: Into<Decimal>>) -> Self {
        Self {
            weights: weights::to_whole(weights.into_iter().map(Into::into)),
            lengths: Lengths::default(),
            max_distinct: MAX_DISTINCT,
            radix: 2,
            cost: Cost::default(),
        }
    }

    /// Allows only these codeword lengths, such as `[1, 2, 4, 8]`, `1..=12` or `3..`.
    pub fn lengths(self, lengths: impl Into<Lengths>) -> Self {
        Self { lengths: lengths.into(), ..self }
    }

    /// Uses at most this many different lengths: the best ones out of those allowed.
    pub fn max_distinct(self, count: usize) -> Self {
        Self { max_distinct: count.min(MAX_DISTINCT), ..self }
    }

    /// Makes codewords of digits in this base, from 2 to 256. Lengths then count digits.
    pub fn radix(self, radix: u16) -> Self {
        Self { radix, ..self }
    }

    /// Minimises the mean of this function of length.
    pub fn cost(self, cost: Cost) -> Self {
        Self { cost, ..self }
    }

    /// Finds the optimal code.
    ///
    /// # Errors
    ///
    /// If a weight or an option is invalid, the lengths cannot hold the symbols, or the problem is
    /// past one of the solver's limits.
    pub fn solve(&self) -> Result<Solution, Error> {
        Ok(self.solve_each(self.max_distinct..=self.max_distinct)?.swap_remove(0))
    }

    /// Finds the optimal codes of at most 1, 2, ... `up_to` different lengths, in one pass.
    ///
    /// A limit set by [`max_distinct`](Self::max_distinct) holds for each of them. No code has more
    /// than 64 lengths, so the list ends there.
    ///
    /// ```
    /// let codes = rlpc_solver::Problem::new([8, 4, 2, 1, 1]).trade_off(4)?;
    /// let means: Vec<f64> = codes.iter().map(|code| code.mean_length()).collect();
    /// assert_eq!(means, [3.0, 2.0, 2.0, 1.875]);
    /// # Ok::<(), rlpc_solver::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve), and if `up_to` is 0.
    pub fn trade_off(&self, up_to: usize) -> Result<Vec<Solution>, Error> {
        let mut solutions = self.solve_each(1..=up_to.min(self.max_distinct))?;
        solutions.resize(up_to.min(MAX_DISTINCT), solutions[solutions.len() - 1].clone());
        Ok(solutions)
    }

    /// Finds the fastest tree whose mean length is at most `percent` over Huffman's. It ignores
    /// every option. Only for the crates of `rlpc` itself.
    ///
    /// # Errors
    ///
    /// If a weight or the percentage is invalid, or the tree would pass a limit.
    #[doc(hidden)]
    pub fn solve_tree(&self, percent: &Decimal) -> Result<SolvedTree, Error> {
        tree::solve(&Ranking::new(self.checked_weights()?), percent)
    }

    /// Measures a code that is already chosen, under this problem's weights, radix and cost.
    ///
    /// The lengths need not meet the constraints, nor Kraft's inequality. Length 0 leaves a symbol
    /// out of every figure.
    ///
    /// # Errors
    ///
    /// If the weights, radix or cost are invalid, a length is too long or has no cost, or there is
    /// not one length for each weight.
    pub fn evaluate(&self, lengths: &[u8]) -> Result<Solution, Error> {
        let weights = self.checked_weights()?;
        if weights.len() != lengths.len() {
            return Err(Error::CountMismatch { weights: weights.len(), lengths: lengths.len() });
        }
        let mut used = [false; 256];
        lengths.iter().for_each(|&length| used[usize::from(length)] = true);
        let used: Lengths = (1..=u8::MAX).filter(|&length| used[usize::from(length)]).collect();
        let used = used.resolve(self.radix)?;
        let costs = self.cost.rounded(&used)?;
        if let Some(at) = costs.iter().position(|&cost| cost == ethnum::U256::MAX) {
            return Err(Error::CostTooLarge { length: used[at], longest: None });
        }
        let used = used.into_iter().zip(costs);
        Ok(Solution::new(weights, lengths.to_vec(), used, self.radix, &self.cost))
    }

    /// The weights, once they, the radix and the cost are known to be valid.
    fn checked_weights(&self) -> Result<&Arc<Vec<u64>>, Error> {
        let weights = self.weights.as_ref().map_err(Error::clone)?;
        if !(2..=256).contains(&self.radix) {
            return Err(Error::InvalidRadix { radix: self.radix });
        }
        self.cost.check(self.radix)?;
        Ok(weights)
    }

    /// The allowed lengths in rising order, once they are known to hold the symbols.
    fn allowed_lengths(&self, symbols: usize) -> Result<Vec<u8>, Error> {
        let mut allowed = self.lengths.resolve(self.radix)?;
        allowed.retain(|&length| self.cost.allows(length));
        let longest = *allowed.last().ok_or(Error::NoLengths)?;
        let needed = lengths::shortest_holding(symbols, self.radix);
        if longest < needed {
            return Err(Error::LengthsTooShort { symbols, longest, needed });
        }
        Ok(allowed)
    }

    /// One solution for each limit on the count of different lengths.
    fn solve_each(&self, limits: RangeInclusive<usize>) -> Result<Vec<Solution>, Error> {
        let weights = self.checked_weights()?;
        if *limits.end() == 0 {
            return Err(Error::ZeroDistinct);
        }
        let lengths = self.allowed_lengths(weights.len())?;
        let costs = self.cost.rounded(&lengths)?;
        let ranking = Ranking::new(weights);
        let instance = Instance {
            weights: &ranking.weights,
            lengths: &lengths,
            costs: &costs,
            radix: self.radix,
        };
        let codes = match self.solve_small(instance, limits.clone()) {
            Some(codes) => codes,
            None => search::solve(instance, limits)?,
        };
        let priced = |&(length, _): &(u8, usize)| {
            (length, costs[lengths.partition_point(|&shorter| shorter < length)])
        };
        let solution = |counts: &Counts| {
            let used = counts.iter().map(priced);
            Solution::new(weights, ranking.assign(counts), used, self.radix, &self.cost)
        };
        Ok(codes.iter().map(solution).collect())
    }

    /// The answers of the quick search for small problems, if it applies. That search allows every
    /// length, so its result is discarded if it uses a length that this problem does not allow.
    fn solve_small(
        &self,
        instance: Instance<'_>,
        limits: RangeInclusive<usize>,
    ) -> Option<Vec<Counts>> {
        if self.radix != 2 || !self.cost.is_length() {
            return None;
        }
        let codes = search::solve_small(instance.weights, limits)?;
        codes.iter().flatten().all(|(length, _)| instance.lengths.contains(length)).then_some(codes)
    }
}
