//! Frames: the bits of a stream, moved so that vectors can decode them.
//!
//! A frame is a header, an index, and *blocks* of symbols. A block keeps the bits of its codewords
//! in *planes*. Values in a plane have one width, so each can be found without decoding the one
//! before it. `docs/format.md` defines the bytes. There are two layouts of a block:
//!
//! - [`steps`] is version 1. It has a plane for each of a code's lengths.
//! - [`tree`] is version 2. It has a plane or a bitmap for each node of a code's tree.
//!
//! This module is safe code that plans the work on each block; `kernel` has the loops.

#[cfg(feature = "compress")]
pub(crate) mod bare;
mod block;
mod header;
mod open;
mod padded_table;
mod read;
mod scan;
mod steps;
mod tree;
mod write;

pub use header::FrameInfo;
pub use open::Frame;
pub(crate) use read::CheckedFrame;
pub use scan::{FrameBlocks, FrameIter};
pub(crate) use write::{max_size, pack};

/// The symbols in every block but the last, in version 1. At this size a block's lanes fit the L1
/// cache, and its few bytes of overhead add under 0.5% even to highly compressible data.
pub(crate) const STEPS_BLOCK: usize = 8192;
/// The same in version 2. A tree has more parts, each of which takes a few bytes and some time to
/// start. Twice the symbols make it a tenth faster to unpack, and 0.3% smaller.
pub(crate) const TREE_BLOCK: usize = 2 * STEPS_BLOCK;
/// A frame of fewer symbols holds a stream, which is smaller and as fast.
const SHORT_FRAME: usize = 128;
/// Blocks of up to this many symbols use a smaller buffer on the stack.
const SMALL_BLOCK: usize = 1024;
