//! Exact solver for reserved-length prefix codes: weights and constraints in, one codeword length
//! for each symbol out.
//!
//! It solves the three problems of Baer's "Reserved-Length Prefix Coding" in any combination and
//! any radix: a set of allowed lengths, a limit on how many different lengths are used, and a cost
//! that is any rising function of length.
//!
//! ```
//! use rlpc_solver::Problem;
//!
//! let benford = [0.301, 0.176, 0.125, 0.097, 0.079, 0.067, 0.058, 0.051, 0.046];
//! let solution = Problem::new(benford).lengths([1, 2, 4, 8]).solve()?;
//! assert_eq!(solution.lengths(), [2, 2, 4, 4, 4, 4, 4, 4, 4]);
//! assert!((solution.mean_length() - 3.046).abs() < 1e-9);
//! # Ok::<(), rlpc_solver::Error>(())
//! ```
//!
//! A problem has one answer, on every platform and in every release. Symbols are sorted by falling
//! weight, equals in their given order, and lengths never fall along that order. Of the cheapest
//! codes, the answer has the least maximum length, then the fewest codewords of that length, and
//! so on down.

#![forbid(unsafe_code)]

mod bytes;
mod cost;
mod decimal;
mod error;
mod lengths;
mod problem;
mod search;
mod solution;
mod tree;
mod weights;

#[doc(hidden)]
pub use bytes::ByteSolver;
pub use cost::Cost;
pub use decimal::{Decimal, ParseDecimalError};
pub use error::Error;
pub use lengths::Lengths;
#[doc(hidden)]
pub use lengths::check as check_length;
pub use problem::Problem;
pub use solution::Solution;
#[doc(hidden)]
pub use tree::{QuickTrees, SolvedTree};

/// The most symbols that a problem may have.
pub const MAX_SYMBOLS: usize = 1 << 20;
