//! The macros' output, as tokens.

mod mutations;
mod snapshots;
