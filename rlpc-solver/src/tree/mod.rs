//! The fastest code within a size, as a tree of leaves, escapes and forks.
//!
//! The symbols are sorted by falling weight, and each node of a tree covers a run of them. A tree
//! has a [`Score`]: its bits, and its cycles by a fixed model. For any *price* of a cycle in bits,
//! [`program`] finds the tree with the least `bits + price * cycles`. Those trees are the
//! candidates. They are the corners of the lower convex hull of all trees' scores:
//!
//! ```text
//! cycles │ x  price 0: Huffman's bits
//!        │  x    .
//!        │    x     .   .         the dots are trees that are best at no price
//!        │        x       .
//!        │               x  the fastest tree
//!        └──────────┼───────── bits
//!                 limit           the answer is the last corner before the limit
//! ```
//!
//! Take a corner on each side of the limit, and the price at which the two tie. The best tree at
//! that price is either a corner between them, which replaces one, or it shows that they are
//! neighbours. So the search needs no tolerance, and ends after about ten programs.

mod model;
mod program;
mod quick;
#[cfg(test)]
mod tests;

use ethnum::U256;
use rlpc_tables::tree::{self, TreeNode, TreeWalk};

use self::model::{Price, Score};
use self::program::Program;
pub use self::quick::QuickTrees;
use crate::weights::Ranking;
use crate::{Decimal, Error};

/// A percentage is rounded to this many decimal places.
const PERCENT_PLACES: u32 = 9;
/// 100%, in those units.
const WHOLE: u128 = 100 * 10_u128.pow(PERCENT_PLACES);

/// A code that is a tree. Only for the crates of `rlpc` itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SolvedTree {
    /// The nodes in preorder.
    pub nodes: Vec<TreeNode>,
    /// For each place in the tree, the index of its symbol in the list of weights. Within a node,
    /// these rise.
    pub positions: Vec<u8>,
}

impl SolvedTree {
    /// `positions` has the symbols by falling weight.
    fn new(nodes: Vec<TreeNode>, mut positions: Vec<u8>) -> Self {
        tree::places(&nodes).for_each(|places| positions[places].sort_unstable());
        Self { nodes, positions }
    }

    /// Each symbol's codeword length, in the order of the weights.
    #[must_use]
    pub fn lengths(&self) -> Vec<u8> {
        let mut lengths = vec![0; self.positions.len()];
        for (&position, length) in self.positions.iter().zip(tree::lengths(&self.nodes)) {
            lengths[usize::from(position)] = length;
        }
        lengths
    }
}

/// A corner of the hull.
#[derive(Clone)]
struct Candidate {
    nodes: Vec<TreeNode>,
    score: Score,
}

/// Whether a tree is within the limits on depth and on length.
fn is_within_limits(nodes: &[TreeNode]) -> bool {
    let mut walk = TreeWalk::new();
    nodes.iter().all(|&node| walk.visit(node).is_some())
}

/// The fastest candidate whose bits are at most `percent` over Huffman's.
pub(crate) fn solve(ranking: &Ranking, percent: &Decimal) -> Result<SolvedTree, Error> {
    let symbols = ranking.weights.len();
    if !percent.is_amount() {
        return Err(Error::InvalidPercent { percent: percent.clone() });
    }
    if symbols > tree::MAX_SYMBOLS {
        return Err(Error::TooManyForTree { symbols });
    }
    if symbols == 1 {
        // A codeword has at least one bit.
        return Ok(SolvedTree::new(vec![TreeNode::Leaf { width: 1, symbols: 1 }], vec![0]));
    }

    let mut program = Program::new(&ranking.weights);
    let (smallest, fastest) = (program.solve(Price::ZERO), program.solve(Price::INFINITE));
    let huffman = smallest.score.bits;
    let allowed = percent.scaled(PERCENT_PLACES.into()).unwrap_or(U256::MAX);
    let excess = allowed.saturating_mul(huffman.into()) / WHOLE;
    let is_small_enough = |tree: &Candidate| tree.score.bits - huffman <= excess;
    let best = match excess == 0 {
        true => smallest,
        false if is_small_enough(&fastest) => fastest.clone(),
        false => bisect(&mut program, smallest, fastest.clone(), is_small_enough).0,
    };
    if !is_within_limits(&best.nodes) {
        let shallow = bisect(&mut program, best, fastest, |tree| !is_within_limits(&tree.nodes)).1;
        let least = ((shallow.score.bits - huffman) * WHOLE).div_ceil(huffman);
        return Err(Error::TreeTooDeep { least_billionths: least as u64 });
    }
    Ok(SolvedTree::new(best.nodes, ranking.positions().map(|position| position as u8).collect()))
}

/// Two neighbouring corners, of which the smaller passes `test` and the faster does not. It starts
/// from any two such corners.
fn bisect(
    program: &mut Program,
    mut smaller: Candidate,
    mut faster: Candidate,
    test: impl Fn(&Candidate) -> bool,
) -> (Candidate, Candidate) {
    loop {
        let between = program.solve(Price::at_which_tie(smaller.score, faster.score));
        // Of the trees that tie at a price, the program gives the fastest.
        if between.score == faster.score {
            return (smaller, faster);
        }
        if test(&between) {
            smaller = between;
        } else {
            faster = between;
        }
    }
}
