//! The macros' output, as tokens.

mod missing_files;
mod mutations;
mod snapshots;
