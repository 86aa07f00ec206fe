//! Chooses how many different lengths a section's code has.
//!
//! Each further length makes the section smaller, by less and less. It also costs another round of
//! the solver, and another pass in packing and unpacking. So lengths are added only until the code
//! is close to Huffman's.

use rlpc_solver::ByteSolver;

/// A code is close enough if it takes at most this many thousandths more bits than Huffman's.
const TOLERANCE: u64 = 35;

/// The count of lengths for the counts that `solver` is loaded with.
pub(super) fn count_of_lengths(solver: &mut ByteSolver) -> usize {
    let huffman = solver.huffman_bits();
    let enough = huffman + huffman * TOLERANCE / 1000;
    (1..ByteSolver::MAX_DISTINCT)
        .find(|&count| solver.bits(count) <= enough)
        .unwrap_or(ByteSolver::MAX_DISTINCT)
}
