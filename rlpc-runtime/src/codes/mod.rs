//! The traits and types through which programs use a code.

pub(crate) mod bulk;
pub(crate) mod code;
pub(crate) mod code_ref;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub(crate) mod codebook;
pub(crate) mod digits;
#[cfg(any(target_os = "none", test))]
mod lean;
pub(crate) mod listed;
pub(crate) mod ranges;
#[cfg(feature = "strings")]
pub(crate) mod strings;
