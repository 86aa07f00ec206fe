//! Trains, writes and reads the profiles of `rlpc`'s message codes.
//!
//! Depend on `rlpc` with its feature `serde`, which re-exports `Profile`. The rest of this crate is
//! for the project's own crates, and any release may change it.
//!
//! A profile holds the ranges and strings that training chose, with their counts, and not the raw
//! values. The macro only solves codeword lengths from it. So a profile yields the same code for
//! ever, while later releases are free to choose ranges better.

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod file;
#[cfg(feature = "train")]
mod train;

#[cfg(feature = "train")]
pub use train::{Profile, ProfileError};
