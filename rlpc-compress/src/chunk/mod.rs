//! One chunk: a header, a section for each byte of an element, and any part of an element left
//! over.
//!
//! A chunk of numbers has either those sections or a body of ranges, whichever is smaller.
//!
//! A section may reuse the code that the same section of an earlier chunk stored. Both sides forget
//! their codes after every [`GROUP`] chunks, so that threads can work on separate groups.
//! `docs/format.md` defines every byte.

mod choose;
mod count;
mod decode;
mod encode;
mod entropy;
mod fields;
mod guess;
mod layout;
mod numbers;
mod runs;
mod section;
mod select;

pub(crate) use decode::ChunkDecoder;
pub(crate) use encode::ChunkEncoder;
pub(crate) use layout::{ChunkHeader, GROUP, MAX_CHUNK, MAX_OVERHEAD};
