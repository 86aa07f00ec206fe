//! Reads and writes the bytes that `docs/format.md` defines: single codewords, streams, frames and
//! stored codes.

pub(crate) mod frame;
pub(crate) mod single;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub(crate) mod stored;
pub(crate) mod stream;
