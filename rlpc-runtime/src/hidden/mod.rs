//! What other code needs from this crate, but programs do not name.
//!
//! Generated code uses `v1` and `v2`, which are kept for ever. The rest is for the project's own
//! crates, and any release may change it.

#[cfg(feature = "compress")]
pub mod compress;
#[cfg(feature = "internals")]
pub mod internals;
pub mod shared;
#[cfg(feature = "strings")]
pub mod strings;
pub mod v1;
pub mod v2;
