//! The plain values that every other layer uses.

pub(crate) mod codeword;
pub(crate) mod error;
pub(crate) mod tables;
#[cfg_attr(not(feature = "compress"), allow(unreachable_pub))]
pub(crate) mod varint;
