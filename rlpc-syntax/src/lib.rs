//! The parser and expander behind the macros of `rlpc`. Depend on that crate instead: this one is
//! for the project's own crates, and any release may change it.
//!
//! It turns the macros' input into a spec, and an error in the spec back into a span.
//! `rlpc-codegen` solves and prints the code. This is an ordinary library, so tests, fuzz targets
//! and the command can call it too.

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod cfg_attr;
#[doc(hidden)]
pub mod expand;
#[doc(hidden)]
pub mod parse;
#[cfg(feature = "strings")]
#[doc(hidden)]
pub mod strings;
#[doc(hidden)]
pub mod tag;
