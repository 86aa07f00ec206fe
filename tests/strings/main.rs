//! `packed_strings!`: its declarations, the packer behind them, and their errors.

#![cfg(all(feature = "strings", feature = "std"))]

mod declarations;
mod packing;
