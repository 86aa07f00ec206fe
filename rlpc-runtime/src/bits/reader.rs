//! Reads bits from bytes.

use core::marker::PhantomData;

use super::order::{BitOrder, LsbFirst, MsbFirst};
use super::traits::{BitRead, take_bits};
use crate::{Error, Result, Unit};

/// What a [`BitReader`] reads: a borrowed slice, array or vector of bytes, or an `Io`.
#[diagnostic::on_unimplemented(
    message = "a `BitReader` cannot read from `{Self}`",
    note = "give it borrowed bytes, such as `&bytes[..]`; wrap a file or a socket in `rlpc::bits::Io::new(..)`"
)]
pub trait Source: sealed::Source {}

pub(super) mod sealed {
    pub trait Source {
        /// A reader refills its window when it holds fewer bits than this, even if it needs fewer.
        const LOW_WATER: u32 = 1;

        /// How many bits follow `position`, if that is known.
        fn remaining(&self, _position: u64) -> Option<u64> {
            None
        }

        /// As `BitRead::peek`, at `position`.
        fn peek<O: super::BitOrder>(
            &mut self,
            position: u64,
            wanted: u32,
        ) -> crate::Result<(u64, u32)>;
    }
}

/// Reads bits from a [`Source`]. The methods that read are in the trait [`BitRead`].
///
/// ```
/// # use rlpc_runtime as rlpc;
/// use rlpc::{BitRead, BitReader};
///
/// let mut reader = BitReader::new(&[0b101_11111, 0xAB]);
/// assert_eq!(reader.read_bits(3)?, 0b101);
/// reader.align()?;
/// assert_eq!(reader.unread_bytes(), [0xAB]);
/// # Ok::<(), rlpc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BitReader<R, O = MsbFirst> {
    pub(super) source: R,
    pub(super) position: u64,
    /// The unconsumed bits of the last refill. Shifting them is much quicker than a new load, whose
    /// address would depend on the length of the codeword just read.
    window: u64,
    valid: u32,
    order: PhantomData<O>,
}

impl<R: Source> BitReader<R> {
    /// A reader that takes the most significant bit of each byte first.
    pub const fn new(source: R) -> Self {
        Self { source, position: 0, window: 0, valid: 0, order: PhantomData }
    }
}

impl<R: Source> BitReader<R, LsbFirst> {
    /// A reader in DEFLATE's order, [`LsbFirst`].
    pub const fn lsb_first(source: R) -> Self {
        Self { source, position: 0, window: 0, valid: 0, order: PhantomData }
    }
}

impl<'a, T: AsRef<[u8]> + ?Sized, O> BitReader<&'a T, O> {
    /// How many bits are left, padding included.
    #[must_use]
    pub fn remaining(&self) -> u64 {
        bits_after(self.source.as_ref(), self.position)
    }

    /// Moves to `position`, counted in bits from the start.
    ///
    /// # Errors
    ///
    /// If that is past the end. The reader stays where it was.
    pub fn seek(&mut self, position: u64) -> Result<()> {
        let len = bits_after(self.source.as_ref(), 0);
        if position > len {
            return Err(Error::OutOfRange { at: Unit::Bit.at(position), len });
        }
        (self.position, self.valid) = (position, 0);
        Ok(())
    }

    /// The bytes of which no bit has been read.
    #[must_use]
    pub fn unread_bytes(&self) -> &'a [u8] {
        bytes_from(self.source.as_ref(), self.position.div_ceil(8))
    }
}

impl<R: Source, O: BitOrder> BitRead for BitReader<R, O> {
    #[inline(always)]
    fn peek(&mut self, wanted: u32) -> Result<(u64, u32)> {
        if self.valid < wanted.max(R::LOW_WATER) {
            (self.window, self.valid) = self.source.peek::<O>(self.position, wanted)?;
        }
        Ok((self.window, self.valid))
    }

    #[inline(always)]
    fn consume(&mut self, count: u32) {
        self.position += u64::from(count);
        (self.window, self.valid) =
            (self.window.wrapping_shl(count), self.valid.saturating_sub(count));
    }

    #[inline(always)]
    fn position(&self) -> u64 {
        self.position
    }

    #[inline]
    fn read_bits(&mut self, count: u32) -> Result<u64> {
        take_bits(self, count).map(|bits| O::field(bits, count))
    }

    #[inline]
    fn rlpc_remaining(&self) -> Option<u64> {
        self.source.remaining(self.position)
    }
}

impl<T: AsRef<[u8]> + ?Sized> Source for &T {}

impl<T: AsRef<[u8]> + ?Sized> sealed::Source for &T {
    const LOW_WATER: u32 = 12;

    #[inline]
    fn remaining(&self, position: u64) -> Option<u64> {
        Some(bits_after((*self).as_ref(), position))
    }

    #[inline(always)]
    fn peek<O: BitOrder>(&mut self, position: u64, wanted: u32) -> Result<(u64, u32)> {
        let (bytes, skipped) = ((*self).as_ref(), (position % 8) as u32);
        Ok(match bytes_from(bytes, position / 8).first_chunk() {
            Some(word) if wanted <= 57 => {
                (O::bytes(u64::from_be_bytes(*word)) << skipped, 64 - skipped)
            }
            _ => peek_near_end::<O>(bytes, position),
        })
    }
}

#[cold]
#[inline(never)]
fn peek_near_end<O: BitOrder>(bytes: &[u8], position: u64) -> (u64, u32) {
    peek_bytes::<O>(bytes, position)
}

#[inline(always)]
fn bytes_from(bytes: &[u8], offset: u64) -> &[u8] {
    usize::try_from(offset).ok().and_then(|offset| bytes.get(offset..)).unwrap_or_default()
}

#[inline(always)]
fn bits_after(bytes: &[u8], position: u64) -> u64 {
    (bytes.len() as u64 * 8).saturating_sub(position)
}

/// Up to 64 bits of `bytes` from `position` on, as a window, and how many of them are valid.
#[inline]
pub(super) fn peek_bytes<O: BitOrder>(bytes: &[u8], position: u64) -> (u64, u32) {
    let rest = bytes_from(bytes, position / 8);
    let word = match (rest.first_chunk(), bytes.last_chunk()) {
        (Some(word), _) => u64::from_be_bytes(*word),
        (None, Some(last)) => u64::from_be_bytes(*last).unbounded_shl(64 - 8 * rest.len() as u32),
        (None, None) => rest.iter().rev().fold(0, |word, &byte| word >> 8 | u64::from(byte) << 56),
    };
    let ninth = O::bytes(rest.get(8).map_or(0, |&byte| byte.into()));
    let skipped = position % 8;
    let window = O::bytes(word) << skipped | ninth << skipped >> 8;
    (window, bits_after(bytes, position).min(64) as u32)
}

/// The 64 bits of a stream at `position`, with zeros past its end.
#[inline(always)]
pub(crate) fn window_at(bytes: &[u8], position: u64) -> u64 {
    peek_bytes::<MsbFirst>(bytes, position).0
}
