//! Where a message's bits come from: any reader, or one slice.

use core::ops::Range;

use rlpc_runtime::{BitRead, Result};

/// A reader, with the calls that decoding by table makes. `glance` and `take_at_hand` run for every
/// field, so they cannot fail, and see only the bits *at hand*: those that are already fetched.
pub(super) trait MessageBits: BitRead {
    /// A window whose first ten bits are the next ones, as far as those are at hand.
    fn glance(&self) -> u64;

    /// Consumes `len` bits and returns them as a number, unless `len` is 0 or they are not at hand.
    fn take_at_hand(&mut self, len: u32) -> Option<u64>;

    /// Fetches bits, but waits for no more than one. Returns whether it now has more at hand.
    fn refill(&mut self) -> Result<bool>;
}

/// The bits of any reader, through a copy of its window.
///
/// A message of a series usually fits one window. It then costs the reader one `peek` and one
/// `consume`, instead of one of each for every field.
pub(super) struct ReaderBits<'a, R: ?Sized> {
    reader: &'a mut R,
    /// Its top `valid` bits are the next ones.
    window: u64,
    valid: u32,
    /// How many bits the reader last showed. Those that are no longer valid have been used here, and
    /// the reader has yet to consume them.
    shown: u32,
}

impl<'a, R: BitRead + ?Sized> ReaderBits<'a, R> {
    /// As many bits as a reader in memory can show without a second load.
    const FULL: u32 = 56;

    #[inline(always)]
    pub(super) fn new(reader: &'a mut R) -> Self {
        // A reader that knows its length is in memory, so it cannot block or fail.
        let is_in_memory = !cfg!(rlpc_small) && reader.rlpc_remaining().is_some();
        let (window, valid) =
            if is_in_memory { reader.peek(Self::FULL).unwrap_or_default() } else { (0, 0) };
        Self { reader, window, valid, shown: valid }
    }

    /// Makes the reader consume the bits that have been used.
    #[inline(always)]
    pub(super) fn catch_up(&mut self) {
        self.reader.consume(self.used());
        self.shown = self.valid;
    }

    #[inline(always)]
    fn used(&self) -> u32 {
        self.shown - self.valid
    }

    #[inline(never)]
    fn fetch(&mut self, wanted: u32) -> Result<()> {
        self.catch_up();
        let is_in_memory = self.reader.rlpc_remaining().is_some();
        (self.window, self.valid) =
            self.reader.peek(if is_in_memory { wanted.max(Self::FULL) } else { wanted })?;
        self.shown = self.valid;
        Ok(())
    }
}

impl<R: BitRead + ?Sized> MessageBits for ReaderBits<'_, R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn glance(&self) -> u64 {
        self.window
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_at_hand(&mut self, len: u32) -> Option<u64> {
        if len.wrapping_sub(1) >= self.valid {
            return None;
        }
        let window = self.window;
        (self.window, self.valid) = (window.wrapping_shl(len), self.valid - len);
        Some(window.wrapping_shr(len.wrapping_neg()))
    }

    #[inline]
    fn refill(&mut self) -> Result<bool> {
        let before = self.valid;
        self.fetch(1).map(|()| self.valid > before)
    }
}

impl<R: BitRead + ?Sized> BitRead for ReaderBits<'_, R> {
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    fn peek(&mut self, wanted: u32) -> Result<(u64, u32)> {
        if wanted > self.valid {
            self.fetch(wanted)?;
        }
        Ok((self.window, self.valid))
    }

    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    fn consume(&mut self, count: u32) {
        (self.window, self.valid) = (self.window.unbounded_shl(count), self.valid - count);
    }

    #[inline]
    fn position(&self) -> u64 {
        self.reader.position() + u64::from(self.used())
    }

    #[inline]
    fn rlpc_remaining(&self) -> Option<u64> {
        self.reader.rlpc_remaining().map(|remaining| remaining - u64::from(self.used()))
    }
}

/// The bits of one short message, or of a packet.
///
/// A `BitReader` refills when it runs low, and takes a slow path near the end of its bytes. In a
/// message of a dozen bytes, both branches are mispredicted. This reader loads a word after every field instead, from
/// an address that it keeps inside the bytes without a branch.
pub(super) struct SliceBits<'a> {
    /// The message, with zeros after it if it has under eight bytes.
    bytes: &'a [u8],
    position: u64,
    /// The position after the last bit that may be read.
    end: u64,
    /// At least 57 bits from `position` on.
    window: u64,
    /// At least the first ten of those bits. They come from shifting the last window, so a table
    /// lookup need not wait for the next load.
    soon: u64,
}

impl<'a> SliceBits<'a> {
    /// Reads these `bits` of `message`. If it has under eight bytes, it is copied into `short`, which
    /// must be all zeros.
    #[inline]
    pub(super) fn new(message: &'a [u8], bits: Range<u64>, short: &'a mut [u8; 8]) -> Self {
        let bytes = if message.len() < short.len() {
            short.iter_mut().zip(message).for_each(|(place, &byte)| *place = byte);
            short
        } else {
            message
        };
        let window = window_at(bytes, bits.start);
        Self { bytes, position: bits.start, end: bits.end, window, soon: window }
    }
}

/// At least 57 bits of `bytes` from `position` on, and zeros past the end. If no bits are left,
/// the result is arbitrary.
#[cfg_attr(not(debug_assertions), inline(always))]
fn window_at(bytes: &[u8], position: u64) -> u64 {
    let Some(last_start) = bytes.len().checked_sub(8) else { return 0 };
    let start = ((position / 8) as usize).min(last_start);
    let word = bytes[start..].first_chunk().map_or(0, |&word| u64::from_be_bytes(word));
    word.wrapping_shl((position as u32).wrapping_sub((start as u32).wrapping_mul(8)))
}

impl MessageBits for SliceBits<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn glance(&self) -> u64 {
        self.soon
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_at_hand(&mut self, len: u32) -> Option<u64> {
        let position = self.position + u64::from(len);
        if len == 0 || position > self.end {
            return None;
        }
        let window = self.window;
        self.soon = window.wrapping_shl(len);
        self.window = window_at(self.bytes, position);
        self.position = position;
        Some(window.wrapping_shr(len.wrapping_neg()))
    }

    #[inline]
    fn refill(&mut self) -> Result<bool> {
        Ok(false)
    }
}

impl BitRead for SliceBits<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn peek(&mut self, wanted: u32) -> Result<(u64, u32)> {
        let left = self.end - self.position;
        if wanted <= 57 || left <= 57 {
            return Ok((if left == 0 { 0 } else { self.window }, left.min(57) as u32));
        }
        Ok((self.window | window_at(self.bytes, self.position + 32) >> 32, left.min(64) as u32))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn consume(&mut self, count: u32) {
        self.position += u64::from(count);
        self.window = window_at(self.bytes, self.position);
        self.soon = self.window;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn position(&self) -> u64 {
        self.position
    }

    #[inline]
    fn rlpc_remaining(&self) -> Option<u64> {
        Some(self.end - self.position)
    }
}
