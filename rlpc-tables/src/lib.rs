//! The tables of `rlpc`'s prefix codes: how each is built, and how it is read.
//!
//! The code generator and `Codebook` both build their tables here, so the two cannot disagree.
//! Nothing here allocates; the caller supplies the memory.
//!
//! Depend on `rlpc` instead: this crate is for the project's own crates.
//!
//! Generated code holds these tables and may be checked in, so a released layout is kept for ever.
//! A better layout is added beside it under a new name, and a later runtime may then ignore an old
//! table that only adds speed.
//!
//! A symbol's *rank* is its place in codeword order: by length, and then in declared order. Its
//! *slot* is a small number that is cheap to compute from the symbol, such as a `u8`'s own value or
//! the position of an enum's variant. The tables below hold slots as bytes, so only a code of up to
//! 256 symbols can have them.
//!
//! The [`Level`]s and the [`Fingerprint`] define a code. The other tables only make it faster:
//!
//! | table | indexed by | gives |
//! |---|---|---|
//! | [`DecodeTable`] | the next 8 bits of input | one slot, and the length of its codeword |
//! | [`EncodeTable`] | a slot | its codeword |
//! | [`RunTable`] | the next few bits of input | up to four slots |
//!
//! A code whose codewords are listed has none of these, but a [`ListedTable`].
//!
//! A *window* is a `u64` that holds the next bits of input or output, with the first bit on top.

#![no_std]
#![forbid(unsafe_code)]

mod decode;
mod encode;
mod fingerprint;
pub mod levels;
mod listed;
#[cfg(feature = "messages")]
pub mod message;
#[cfg(feature = "strings")]
pub mod packed;
mod runs;
mod strings;
pub mod tree;
#[doc(hidden)]
pub mod utf16;

pub use decode::DecodeTable;
pub use encode::{EncodeTable, RankWords, Word};
pub use fingerprint::Fingerprint;
pub use levels::Level;
pub use listed::{ListedCodeword, ListedTable};
pub use runs::{RunTable, SlotRun};
pub use strings::{StringSlots, hash_string};

/// The most symbols that a code may have: 2^20, or fewer if `usize` cannot count that many.
pub const MAX_SYMBOLS: usize = 1024_usize.saturating_mul(1024);

/// The slot or the rank of a value that is not in the alphabet. Any number past the code's last
/// means the same.
pub const NO_SLOT: u32 = u32::MAX;
