//! Where a message's bits come from: any reader, or one slice.

use rlpc_runtime::{BitRead, Result};
use rlpc_tables::message::{Packed, SpeedTables};

/// A reader, with the two calls that decoding by table makes for nearly every field.
pub(super) trait MessageBits: BitRead {
    /// A window whose first ten bits are the next ones, as far as the reader holds them, and how many
    /// of its bits are valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn glance(&mut self) -> Result<(u64, u32)> {
        self.peek(1)
    }

    /// Consumes the codeword and the field of `len` bits that a table found for `glance`, and returns
    /// them as a number. `None` means that `len` is 0, or that the bits may not be there.
    ///
    /// A second peek could show more bits than the table was given, so `len` is judged by `glance`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_found(&mut self, glance: (u64, u32), len: u32) -> Result<Option<u64>> {
        let (mut window, mut valid) = glance;
        // Ask for more only if the codeword is certain, or a socket might wait for bits in vain.
        if len > valid && valid >= SpeedTables::MAX_DECODE_BITS.into() {
            (window, valid) = self.peek(len.min(Packed::MAX_LEN))?;
        }
        if len.wrapping_sub(1) >= valid {
            return Ok(None);
        }
        self.consume(len);
        Ok(Some(window >> (64 - len)))
    }
}

impl<R: BitRead + ?Sized> MessageBits for &mut R {}

/// The bits of one short message.
///
/// A `BitReader` refills when it runs low, and takes a slow path near the end of its bytes. In a
/// message of a dozen bytes, both branches are mispredicted. This reader loads a word after every field instead, from
/// an address that it keeps inside the bytes without a branch.
pub(super) struct SliceBits<'a> {
    /// The message, with zeros after it if it has under eight bytes.
    bytes: &'a [u8],
    position: u64,
    /// The message's size in bits.
    end: u64,
    /// At least 57 bits from `position` on.
    window: u64,
    /// At least the first ten of those bits. They come from shifting the last window, so a table
    /// lookup need not wait for the next load.
    soon: u64,
}

impl<'a> SliceBits<'a> {
    /// A message of under eight bytes is copied into `short`, which must be all zeros.
    #[inline]
    pub(super) fn new(message: &'a [u8], short: &'a mut [u8; 8]) -> Self {
        let bytes = if message.len() < short.len() {
            short.iter_mut().zip(message).for_each(|(place, &byte)| *place = byte);
            short
        } else {
            message
        };
        let window = window_at(bytes, 0);
        Self { bytes, position: 0, end: 8 * message.len() as u64, window, soon: window }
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
    fn glance(&mut self) -> Result<(u64, u32)> {
        Ok((self.soon, (self.end - self.position).min(SpeedTables::MAX_DECODE_BITS.into()) as u32))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_found(&mut self, _: (u64, u32), len: u32) -> Result<Option<u64>> {
        let position = self.position + u64::from(len);
        if len == 0 || position > self.end {
            return Ok(None);
        }
        let window = self.window;
        self.soon = window.wrapping_shl(len);
        self.window = window_at(self.bytes, position);
        self.position = position;
        Ok(Some(window.wrapping_shr(len.wrapping_neg())))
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
