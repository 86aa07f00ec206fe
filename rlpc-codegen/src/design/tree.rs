//! Solves for the fastest code within a size, whose frames follow a tree.

use rlpc_solver::{Decimal, SolvedTree};

use crate::alphabet::SymbolList;
use crate::fault::{Fault, Key, SpecPlace};
use crate::spec::{Spec, WeightSource};

impl Spec {
    /// The tree for `percent`, which is the option `within_percent`.
    pub(super) fn solve_tree(
        &self,
        percent: &Decimal,
        alphabet: &SymbolList,
    ) -> Result<SolvedTree, Fault> {
        let others = [Key::Lengths, Key::MaxDistinct, Key::Cost, Key::Radix, Key::CodewordLengths];
        if let Some(key) = self.first_given(&others) {
            return Err(SpecPlace::Name(key).fault(format_args!(
                "`{key}` does not go with `within_percent`, which chooses a binary code's lengths \
                 by itself: remove one of the two"
            )));
        }
        if matches!(self.weights, Some(WeightSource::Arms(_))) {
            return Err(SpecPlace::Name(Key::WithinPercent).fault(
                "`within_percent` makes frames faster, and a range code has no frames: use \
                 `max_distinct` instead",
            ));
        }
        if alphabet.weights.is_none() {
            return Err(SpecPlace::Whole.fault("the symbols have no weights: add `weights`"));
        }
        self.problem(alphabet)?.solve_tree(percent).map_err(|error| self.blame(&error))
    }
}
