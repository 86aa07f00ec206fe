//! Random access to a frame.

use core::fmt;

use super::FrameInfo;
use super::read::CheckedFrame;
use crate::Result;
use crate::symbols::alphabet::MakeBatch;
use crate::symbols::lanes::Output;

/// A frame that is open for random access: see [`Code::open`](crate::Code::open).
///
/// Reaching an index costs at most one block's work, however long the frame. A block is 8,192
/// symbols, or 16,384 for a tree. Only the blocks that are read are checked. A frame is `Copy`,
/// `Send` and `Sync`, so threads can each unpack a range of it.
///
/// ```
/// # use rlpc_runtime as rlpc;
/// use rlpc::{Code, Codebook};
///
/// let book = Codebook::<u8>::from_lengths([1, 2, 2])?;
/// let bytes = book.pack(&[0, 1, 2].repeat(10_000))?;
/// let frame = book.open(&bytes)?;
/// assert_eq!((frame.len(), frame.get(20_000)?), (30_000, 2));
/// let mut range = [0; 4];
/// frame.unpack_range_into(9_000, &mut range)?;
/// assert_eq!(range, [0, 1, 2, 0]);
/// # Ok::<(), rlpc::Error>(())
/// ```
pub struct Frame<'a, S> {
    pub(super) code: &'a dyn MakeBatch<S>,
    pub(super) checked: CheckedFrame<'a>,
}

impl<'a, S> Frame<'a, S> {
    pub(crate) fn new(code: &'a dyn MakeBatch<S>, checked: CheckedFrame<'a>) -> Self {
        Self { code, checked }
    }

    /// The count of symbols.
    #[must_use]
    pub const fn len(&self) -> usize {
        self.checked.count
    }

    /// Whether there are no symbols.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The symbol at `index`. For more than a few neighbours, unpack their range.
    ///
    /// # Errors
    ///
    /// If `index` is past the end, or the bytes that lead to it are damaged.
    #[inline]
    pub fn get(&self, index: usize) -> Result<S> {
        let rank = self.checked.rank_at(&self.code.tables(), index)?;
        Ok(self.code.symbol_at_rank(rank))
    }

    /// Fills `out` with the symbols from `start` on. It decodes every block that the range touches,
    /// so it is fastest when both ends are multiples of 16,384. To read a whole frame in parts, use
    /// [`Self::blocks`] or [`Self::iter`].
    ///
    /// # Errors
    ///
    /// If the range passes the end, or a block that it touches is damaged.
    #[inline]
    pub fn unpack_range_into(&self, start: usize, out: &mut [S]) -> Result<()> {
        let tables = &self.code.tables();
        Output::lend(self.code, tables, out, |out| self.checked.unpack_range(tables, start, out))
    }
}

impl<S> Clone for Frame<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Frame<'_, S> {}

impl<S> fmt::Debug for Frame<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let info: &FrameInfo = &self.checked.info;
        f.debug_struct("Frame")
            .field("fingerprint", &format_args!("{:#010X}", info.fingerprint()))
            .field("count", &info.count())
            .field("size", &info.size())
            .finish_non_exhaustive()
    }
}
