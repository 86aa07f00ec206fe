//! Solves for 1, 2, 3, ... lengths, until more would gain next to nothing, and for a few trees.

use rlpc::solver::{Decimal, Error, Problem, Solution, SolvedTree};
use rlpc_codegen::internal::{Fault, Spec, SymbolList, WeightSource};

use crate::figures::percent_over;
use crate::progress::StepSpinner;

/// The series ends once the mean length is within this many per cent of Huffman's.
const CLOSE_ENOUGH: f64 = 0.1;
/// The most distinct lengths that each successive run of the solver tries. No code has over 64.
const PASSES: [usize; 4] = [4, 8, 20, 64];

/// The percentages for which a tree is listed, unless the user gives one.
const PERCENTS: [f64; 5] = [0.5, 1.0, 2.0, 4.0, 8.0];

/// The fastest code within a size.
pub(super) struct TreeCode {
    pub(super) percent: f64,
    pub(super) tree: SolvedTree,
    pub(super) figures: Solution,
}

pub(super) struct Series {
    /// The best codes of at most 1, 2, 3, ... lengths.
    pub(super) codes: Vec<Solution>,
    pub(super) huffman: Solution,
    /// Empty unless the spec could have `within_percent`.
    pub(super) trees: Vec<TreeCode>,
}

impl Series {
    pub(super) fn solve(
        spec: &Spec,
        alphabet: &SymbolList,
        steps: &StepSpinner,
    ) -> Result<Self, Fault> {
        let blame = |error| spec.blame(&error);
        let problem = spec.problem(alphabet)?.max_distinct(usize::MAX);
        let unreserved = Problem::new(alphabet.weights.iter().flatten()).radix(spec.radix);
        steps.begin("solving for any number of lengths");
        let huffman = unreserved.solve().map_err(blame)?;
        let best = problem.solve().map_err(blame)?;

        let most = best.lengths_in_use().len().min(spec.max_distinct.unwrap_or(usize::MAX));
        let is_last = |code: &Solution| {
            let is_close = percent_over(code.mean_length(), huffman.mean_length()) <= CLOSE_ENOUGH;
            spec.max_distinct.is_none() && spec.cost.is_none() && is_close
        };
        // One run gives the best code for every count up to its limit, but a higher limit is
        // slower. So start low, and raise the limit only if the series has not ended.
        let mut codes = Vec::new();
        for count in PASSES.map(|count| count.min(most)) {
            steps.begin(&format!("solving for up to {count} lengths"));
            codes = problem.trade_off(count).map_err(blame)?;
            if let Some(last) = codes.iter().position(is_last).or((count == most).then_some(most)) {
                codes.truncate(last + 1);
                break;
            }
        }
        Ok(Self { codes, huffman, trees: trees(spec, &unreserved).map_err(blame)? })
    }
}

/// The tree for the spec's percentage, or else each different tree for [`PERCENTS`].
fn trees(spec: &Spec, problem: &Problem) -> Result<Vec<TreeCode>, Error> {
    let solve = |percent: &Decimal| {
        let tree = problem.solve_tree(percent)?;
        let percent = percent.to_string().parse().expect("a decimal reads as a float");
        Ok(TreeCode { percent, figures: problem.evaluate(&tree.lengths())?, tree })
    };
    if spec.radix != 2
        || spec.lengths.is_some()
        || spec.cost.is_some()
        || matches!(spec.weights, Some(WeightSource::Arms(_)))
    {
        return Ok(Vec::new());
    }
    if let Some(percent) = &spec.within_percent {
        return Ok(vec![solve(percent)?]);
    }
    // The weights were checked above, so an error here only says that they have no such tree.
    let mut trees: Vec<_> =
        PERCENTS.iter().filter_map(|&percent| solve(&percent.into()).ok()).collect();
    trees.dedup_by(|later, earlier| later.tree == earlier.tree);
    Ok(trees)
}
