//! Frames: the bits of a stream, moved so that vectors can decode them.
//!
//! A frame is a header, an index, and *blocks* of symbols. A block holds a *plane* with the first
//! bits of every codeword, then one with the next bits of those that have more, and so on. Values
//! in a plane have one width, so each can be found without decoding the one before it.
//! `docs/format.md` defines the bytes.
//!
//! For example, the codewords `0`, `100`, `0`, `11001` and `101` have three planes:
//!
//! ```text
//! stream          0 100 0 11001 101
//! first plane     0 1   0 1     1         one bit of every codeword
//! second plane      00    10    01        two more of those that go on
//! third plane               01            and two more of the one that is left
//! ```
//!
//! This module is safe code that plans the work on each block; `kernel` has the loops. `unpack` and
//! `pack` each begin with an example of that work.

#[cfg(feature = "compress")]
pub(crate) mod bare;
mod block;
mod header;
mod open;
mod pack;
mod padded_table;
mod pick;
mod read;
mod scan;
mod steps;
mod unpack;
mod write;

pub use header::FrameInfo;
pub use open::Frame;
pub(crate) use read::CheckedFrame;
pub use scan::{FrameBlocks, FrameIter};
pub(crate) use write::{max_size, pack};

/// The symbols in every block but the last. At this size a block's lanes fit the L1 cache, and its
/// few bytes of overhead add under 0.5% even to highly compressible data.
const BLOCK: usize = 8192;
/// A frame of fewer symbols holds a stream, which is smaller and as fast.
const SHORT_FRAME: usize = 128;
/// Blocks of up to this many symbols use a smaller buffer on the stack.
const SMALL_BLOCK: usize = 1024;

/// The index has an entry between each two blocks.
const fn index_entries(count: usize) -> usize {
    count.saturating_sub(1) / BLOCK
}
