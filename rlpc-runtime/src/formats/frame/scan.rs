//! Reads a frame from start to end with no allocator: a symbol at a time, or a block at a time.
//!
//! Both ways decode a block into a buffer, and keep it until its last symbol has been handed out.

use core::iter::FusedIterator;
use core::ops::Range;
use core::{array, fmt, mem};

use super::{Frame, STEPS_BLOCK, TREE_BLOCK};
use crate::Result;
use crate::kernel::Kernel;
use crate::symbols::alphabet::BATCH_LEN;
use crate::symbols::lanes::{Lanes, Output};

impl<'a, S> Frame<'a, S> {
    /// The symbols in order, with no allocator. A damaged block gives an error, which is the last
    /// item. The iterator holds 16 KiB and 512 symbols.
    ///
    /// ```
    /// # use rlpc_runtime as rlpc;
    /// # use rlpc::{Code, Codebook};
    /// # let book = Codebook::<u8>::from_lengths([1, 2, 2])?;
    /// let bytes = book.pack(&[0, 1, 2].repeat(10_000))?;
    /// let mut twos = 0;
    /// for symbol in book.open(&bytes)?.iter() {
    ///     twos += usize::from(symbol? == 2);
    /// }
    /// assert_eq!(twos, 10_000);
    /// # Ok::<(), rlpc::Error>(())
    /// ```
    #[must_use]
    pub fn iter(&self) -> FrameIter<'a, S> {
        FrameIter::new(*self)
    }

    /// The symbols in order, in slices of 8,192, with no allocator. This is the fastest way to scan
    /// a frame. The result holds one slice and 8 KiB.
    ///
    /// ```
    /// # use rlpc_runtime as rlpc;
    /// # use rlpc::{Code, Codebook};
    /// # let book = Codebook::<u8>::from_lengths([1, 2, 2])?;
    /// let bytes = book.pack(&[0, 1, 2].repeat(10_000))?;
    /// let (mut blocks, mut twos) = (book.open(&bytes)?.blocks(), 0);
    /// while let Some(block) = blocks.next_block()? {
    ///     twos += block.iter().filter(|&&symbol| symbol == 2).count();
    /// }
    /// assert_eq!(twos, 10_000);
    /// # Ok::<(), rlpc::Error>(())
    /// ```
    #[must_use]
    pub fn blocks(&self) -> FrameBlocks<'a, S> {
        FrameBlocks::new(*self)
    }

    /// Where a scan goes on after the symbols before `end`, unless those are all. A scan starts at
    /// 0 even in an empty frame, so that its body is checked.
    fn next_start(&self, end: usize) -> Option<usize> {
        (end < self.len()).then_some(end)
    }
}

impl<'a, S> IntoIterator for &Frame<'a, S> {
    type Item = Result<S>;
    type IntoIter = FrameIter<'a, S>;

    fn into_iter(self) -> FrameIter<'a, S> {
        self.iter()
    }
}

/// The blocks of a frame, in order: see [`Frame::blocks`].
///
/// It lends each block from a buffer of its own, so it cannot be an `Iterator`.
pub struct FrameBlocks<'a, S> {
    frame: Frame<'a, S>,
    /// The index of the next block's first symbol, or `None` after the last block.
    start: Option<usize>,
    buffer: [[S; BATCH_LEN]; SLICE_LEN / BATCH_LEN],
    /// A tree's block fills the buffer twice. The lanes of its second half wait here.
    waiting: [u8; TREE_BLOCK - SLICE_LEN],
    waiting_len: usize,
}

/// The most symbols that [`FrameBlocks`] lends at once.
const SLICE_LEN: usize = STEPS_BLOCK;

impl<'a, S> FrameBlocks<'a, S> {
    fn new(frame: Frame<'a, S>) -> Self {
        let buffer = array::from_fn(|_| frame.code.rlpc_make_batch());
        Self { frame, start: Some(0), buffer, waiting: [0; _], waiting_len: 0 }
    }

    /// The next 8,192 symbols or all that are left, or `None` after the last. That is a block in a
    /// frame of version 1, and half of one in version 2. The slice is never empty.
    ///
    /// # Errors
    ///
    /// If that block is damaged. The next call goes on with the block after it.
    pub fn next_block(&mut self) -> Result<Option<&[S]>> {
        let (Frame { code, checked }, slice) = (self.frame, self.buffer.as_flattened_mut());
        if let len @ 1.. = mem::take(&mut self.waiting_len) {
            let slice = &mut slice[..len];
            code.rlpc_to_symbols(checked.kernel, Lanes::U8(&self.waiting[..len]), slice);
            return Ok(Some(slice));
        }
        let Some(start) = self.start else { return Ok(None) };
        let len = checked.info.block_len().min(checked.count - start);
        self.start = self.frame.next_start(start + len);
        if len <= SLICE_LEN {
            self.frame.unpack_range_into(start, &mut slice[..len])?;
            return Ok((len > 0).then_some(&slice[..len]));
        }
        let mut divide = |kernel: Kernel, _: usize, block: Lanes<'_>| {
            let Lanes::U8(block) = block else { unreachable!("a tree's lanes are bytes") };
            let (first, second) = block.split_at(SLICE_LEN);
            code.rlpc_to_symbols(kernel, Lanes::U8(first), slice);
            self.waiting[..second.len()].copy_from_slice(second);
        };
        checked.unpack_range(&code.tables(), start, &mut Output::Symbols(len, &mut divide))?;
        self.waiting_len = len - SLICE_LEN;
        Ok(Some(slice))
    }
}

/// An iterator over the symbols of a frame: see [`Frame::iter`].
pub struct FrameIter<'a, S> {
    /// The next few symbols. They are moved out, so a symbol need not be `Clone`.
    batch: array::IntoIter<S, BATCH_LEN>,
    frame: Frame<'a, S>,
    /// The rest of the current block. It is kept as lanes, since symbols could be much larger.
    lanes: LaneBuffer,
    /// The lanes that have not gone into a batch yet.
    unread: Range<usize>,
    /// The index of the first symbol after the lanes, or `None` after the last block or an error.
    start: Option<usize>,
}

/// Room for a block of lanes. To stay within 16 KiB, `u32` lanes get room for only half a block, so
/// each of their blocks is decoded twice.
enum LaneBuffer {
    U8([u8; TREE_BLOCK]),
    U16([u16; STEPS_BLOCK]),
    U32([u32; STEPS_BLOCK / 2]),
}

impl<'a, S> FrameIter<'a, S> {
    fn new(frame: Frame<'a, S>) -> Self {
        let lanes = match frame.code.tables().len() {
            ..=0x100 => LaneBuffer::U8([0; _]),
            0x101..=0x1_0000 => LaneBuffer::U16([0; _]),
            _ => LaneBuffer::U32([0; _]),
        };
        Self { batch: array::IntoIter::default(), frame, lanes, unread: 0..0, start: Some(0) }
    }

    /// Replaces the batch, which must be used up. Returns false at the end of the frame.
    #[inline(never)]
    fn refill(&mut self) -> Result<bool> {
        if self.unread.is_empty() {
            let Some(start) = self.start.take() else { return Ok(false) };
            self.decode_lanes(start)?;
        }
        let count = self.unread.len().min(BATCH_LEN);
        let lanes = self.lanes.get(self.unread.start..self.unread.start + count);
        self.unread.start += count;

        self.batch = self.frame.code.rlpc_make_batch().into_iter();
        if let Some(last_spare) = (BATCH_LEN - count).checked_sub(1) {
            self.batch.nth(last_spare);
        }
        self.frame.code.rlpc_to_symbols(
            self.frame.checked.kernel,
            lanes,
            self.batch.as_mut_slice(),
        );
        Ok(true)
    }

    fn decode_lanes(&mut self, start: usize) -> Result<()> {
        let (tables, checked) = (&self.frame.code.tables(), &self.frame.checked);
        let capacity = match &self.lanes {
            LaneBuffer::U32(lanes) => lanes.len(),
            _ => checked.info.block_len(),
        };
        let count = capacity.min(checked.count - start);
        let unpack = |out: &mut Output<'_>| checked.unpack_range(tables, start, out);
        match &mut self.lanes {
            LaneBuffer::U8(slots) if tables.has_byte_slots() => {
                unpack(&mut Output::Slots(&mut slots[..count]))?;
            }
            buffer => {
                let mut keep = |_: Kernel, at: usize, lanes: Lanes<'_>| buffer.set(at, lanes);
                unpack(&mut Output::Symbols(count, &mut keep))?;
            }
        }
        self.start = self.frame.next_start(start + count);
        self.unread = 0..count;
        Ok(())
    }
}

impl LaneBuffer {
    fn get(&self, range: Range<usize>) -> Lanes<'_> {
        match self {
            Self::U8(lanes) => Lanes::U8(&lanes[range]),
            Self::U16(lanes) => Lanes::U16(&lanes[range]),
            Self::U32(lanes) => Lanes::U32(&lanes[range]),
        }
    }

    fn set(&mut self, start: usize, lanes: Lanes<'_>) {
        match (self, lanes) {
            (Self::U8(to), Lanes::U8(from)) => to[start..][..from.len()].copy_from_slice(from),
            (Self::U16(to), Lanes::U16(from)) => to[start..][..from.len()].copy_from_slice(from),
            (Self::U32(to), Lanes::U32(from)) => to[start..][..from.len()].copy_from_slice(from),
            _ => unreachable!("the buffer has the narrowest lanes that hold the code's ranks"),
        }
    }
}

impl<S> Iterator for FrameIter<'_, S> {
    type Item = Result<S>;

    #[inline]
    fn next(&mut self) -> Option<Result<S>> {
        loop {
            if let Some(symbol) = self.batch.next() {
                return Some(Ok(symbol));
            }
            match self.refill() {
                Ok(true) => {}
                Ok(false) => return None,
                Err(error) => return Some(Err(error)),
            }
        }
    }

    /// A damaged block would end the iterator early, so the lower bound counts only the symbols
    /// that are already decoded.
    fn size_hint(&self) -> (usize, Option<usize>) {
        let decoded = self.batch.len() + self.unread.len();
        // An empty frame may still give an error.
        let undecoded = self.start.map_or(0, |start| (self.frame.len() - start).max(1));
        (decoded, Some(decoded + undecoded))
    }

    /// A plain loop over each batch, which the compiler can vectorise. `count`, `sum` and
    /// `for_each` all come here.
    #[inline]
    fn fold<B, F: FnMut(B, Result<S>) -> B>(mut self, mut total: B, mut add: F) -> B {
        loop {
            total = mem::take(&mut self.batch).fold(total, |sum, symbol| add(sum, Ok(symbol)));
            match self.refill() {
                Ok(true) => {}
                Ok(false) => return total,
                Err(error) => return add(total, Err(error)),
            }
        }
    }
}

impl<S> FusedIterator for FrameIter<'_, S> {}

impl<S> fmt::Debug for FrameIter<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrameIter").field("frame", &self.frame).finish_non_exhaustive()
    }
}

impl<S> fmt::Debug for FrameBlocks<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrameBlocks").field("frame", &self.frame).finish_non_exhaustive()
    }
}
