//! What a code needs of a source or a sink of bits.

use crate::{Codeword, Error, Result, Unit};

/// A source of bits, with look-ahead.
///
/// A read that fails consumes nothing. An implementation reports its own failures as
/// [`Error::Device`] or `Error::Io`.
pub trait BitRead {
    /// The next bits, without consuming them: a window whose top bit is the next one, and how many
    /// of its bits are valid. The rest of the window is zeros.
    ///
    /// At least `wanted` bits (at most 64) are valid, unless the input ends before that. More may
    /// be valid, but the source must not block to get them.
    ///
    /// # Errors
    ///
    /// If the source fails. The end of the input is not an error.
    fn peek(&mut self, wanted: u32) -> Result<(u64, u32)>;

    /// Consumes `count` bits, which the last [`peek`](Self::peek) showed as valid.
    fn consume(&mut self, count: u32);

    /// How many bits precede the next one.
    fn position(&self) -> u64;

    /// Reads a plain field of 0 to 64 bits: high bit first, unless the reader has another order.
    ///
    /// # Errors
    ///
    /// If `count` is above 64, fewer bits remain, or the source fails.
    #[inline]
    fn read_bits(&mut self, count: u32) -> Result<u64> {
        take_bits(self, count)
    }

    /// Skips to the next byte boundary, without checking the skipped bits.
    ///
    /// # Errors
    ///
    /// If the input ends inside the byte, or the source fails.
    fn align(&mut self) -> Result<()> {
        self.read_bits(bits_to_boundary(self.position())).map(drop)
    }

    /// How many bits are left, if that is known. Only the crates of `rlpc` may call or override it.
    #[doc(hidden)]
    #[inline]
    fn rlpc_remaining(&self) -> Option<u64> {
        None
    }
}

/// A sink for bits.
///
/// A write that fails changes nothing. An implementation reports a lack of room as
/// [`Error::BufferTooSmall`], and other failures as [`Error::Device`] or `Error::Io`.
pub trait BitWrite {
    /// Writes `value` as a plain field of 0 to 64 bits: high bit first, unless the writer has
    /// another order.
    ///
    /// # Errors
    ///
    /// If `count` is above 64, `value` does not fit it, or the sink is full or fails.
    fn write_bits(&mut self, value: u64, count: u32) -> Result<()>;

    /// How many bits have been written.
    fn position(&self) -> u64;

    /// Writes a codeword, first bit first. A writer whose plain fields go low bit first must
    /// override this.
    ///
    /// # Errors
    ///
    /// If the sink is full or fails.
    #[inline]
    fn write_codeword(&mut self, codeword: Codeword) -> Result<()> {
        self.write_bits(codeword.bits(), codeword.len().into())
    }

    /// Pads with ones to the next byte boundary.
    ///
    /// # Errors
    ///
    /// If the sink fails.
    fn align(&mut self) -> Result<()> {
        let count = bits_to_boundary(self.position());
        self.write_bits((1 << count) - 1, count)
    }

    /// Fails if `count` more bits are sure not to fit, so that a value in several parts can be
    /// written whole or not at all. Only the crates of `rlpc` may call or override it.
    #[doc(hidden)]
    #[inline]
    fn rlpc_check_room(&self, _count: u64) -> Result<()> {
        Ok(())
    }
}

const fn bits_to_boundary(position: u64) -> u32 {
    (position.wrapping_neg() % 8) as u32
}

/// The next `count` bits as a number, the first one highest.
#[inline(always)]
pub(super) fn take_bits(reader: &mut (impl BitRead + ?Sized), count: u32) -> Result<u64> {
    let at = Unit::Bit.at(reader.position());
    if count > 64 {
        return Err(Error::FieldTooWide { count, at });
    }
    let (window, valid) = reader.peek(count)?;
    if valid < count {
        return Err(Error::Truncated { at });
    }
    reader.consume(count);
    Ok(window.unbounded_shr(64 - count))
}

impl<R: BitRead + ?Sized> BitRead for &mut R {
    #[inline]
    fn peek(&mut self, wanted: u32) -> Result<(u64, u32)> {
        (**self).peek(wanted)
    }

    #[inline]
    fn consume(&mut self, count: u32) {
        (**self).consume(count);
    }

    #[inline]
    fn position(&self) -> u64 {
        (**self).position()
    }

    #[inline]
    fn read_bits(&mut self, count: u32) -> Result<u64> {
        (**self).read_bits(count)
    }

    #[inline]
    fn rlpc_remaining(&self) -> Option<u64> {
        (**self).rlpc_remaining()
    }

    fn align(&mut self) -> Result<()> {
        (**self).align()
    }
}

impl<W: BitWrite + ?Sized> BitWrite for &mut W {
    #[inline]
    fn write_bits(&mut self, value: u64, count: u32) -> Result<()> {
        (**self).write_bits(value, count)
    }

    #[inline]
    fn position(&self) -> u64 {
        (**self).position()
    }

    #[inline]
    fn write_codeword(&mut self, codeword: Codeword) -> Result<()> {
        (**self).write_codeword(codeword)
    }

    #[inline]
    fn rlpc_check_room(&self, count: u64) -> Result<()> {
        (**self).rlpc_check_room(count)
    }

    fn align(&mut self) -> Result<()> {
        (**self).align()
    }
}
