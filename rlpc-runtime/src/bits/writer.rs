//! Writes bits into bytes.

use core::marker::PhantomData;

use super::order::{BitOrder, LsbFirst, MsbFirst};
use super::sink::{FixedSink, Sink};
use super::traits::BitWrite;
use crate::{Codeword, Error, Result, Unit};

/// Writes bits to a [`Sink`]. The methods that write are in the trait [`BitWrite`].
///
/// It holds some bits back, so the output is whole only after [`finish`](Self::finish).
///
/// ```
/// # use rlpc_runtime as rlpc;
/// use rlpc::{BitWrite, BitWriter};
///
/// let mut buffer = [0; 2];
/// let mut writer = BitWriter::new(&mut buffer);
/// writer.write_bits(0b101, 3)?;
/// assert!(writer.write_bits(0, 14).is_err()); // too long, and nothing is written
/// assert_eq!(writer.finish()?, [0b101_11111]);
/// # Ok::<(), rlpc::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "the output is whole only after `finish`"]
pub struct BitWriter<W, O = MsbFirst> {
    pub(super) sink: W,
    /// The bytes that the sink has taken.
    written: u64,
    /// The top `held` bits are written but not yet handed to the sink. There are fewer than 64.
    pending: u64,
    held: u32,
    order: PhantomData<O>,
}

impl<W: Sink> BitWriter<W> {
    /// A writer that fills each byte from its most significant bit.
    pub const fn new(sink: W) -> Self {
        Self::with_order(sink)
    }
}

impl<W: Sink> BitWriter<W, LsbFirst> {
    /// A writer in DEFLATE's order, [`LsbFirst`].
    pub const fn lsb_first(sink: W) -> Self {
        Self::with_order(sink)
    }
}

impl<W: FixedSink, O: BitOrder> BitWriter<W, O> {
    /// How many more bits fit.
    #[must_use]
    pub fn remaining(&self) -> u64 {
        self.sink.capacity().map_or(u64::MAX, |bytes| bytes as u64 * 8) - self.position()
    }
}

impl<W: Sink, O: BitOrder> BitWriter<W, O> {
    const fn with_order(sink: W) -> Self {
        Self { sink, written: 0, pending: 0, held: 0, order: PhantomData }
    }

    /// Pads with ones to a whole byte, and returns the output: see [`Sink`].
    ///
    /// # Errors
    ///
    /// If an `Io` sink fails. To be able to try again, call `align` and `flush` first.
    #[inline(always)]
    pub fn finish(mut self) -> Result<W::Output> {
        self.pending |= u64::MAX >> self.held;
        self.held = self.held.next_multiple_of(8);
        self.spill_bytes()?;
        self.sink.finish(self.written)
    }

    /// Hands every whole byte to the sink.
    #[inline(always)]
    pub(super) fn spill_bytes(&mut self) -> Result<()> {
        let whole = (self.held / 8).min(8);
        self.sink.put(self.written, &O::bytes(self.pending).to_be_bytes()[..whole as usize])?;
        self.written += u64::from(whole);
        (self.pending, self.held) = (self.pending.unbounded_shl(8 * whole), self.held % 8);
        Ok(())
    }

    /// Writes the top `count` bits of `window`, 1 to 64 of them. Its other bits must be zeros.
    #[inline(always)]
    fn push(&mut self, window: u64, count: u32) -> Result<()> {
        self.rlpc_check_room(count.into())?;
        let (joined, held) = (self.pending | window >> self.held, self.held + count);
        if held < 64 {
            (self.pending, self.held) = (joined, held);
        } else {
            self.sink.put(self.written, &O::bytes(joined).to_be_bytes())?;
            self.written += 8;
            (self.pending, self.held) = (window << 1 << (63 - self.held), held - 64);
        }
        Ok(())
    }
}

impl<W: Sink, O: BitOrder> BitWrite for BitWriter<W, O> {
    #[inline]
    fn write_bits(&mut self, value: u64, count: u32) -> Result<()> {
        let at = Unit::Bit.at(self.position());
        match count {
            65.. => Err(Error::FieldTooWide { count, at }),
            _ if value.unbounded_shr(count) != 0 => Err(Error::ValueTooWide { value, count, at }),
            0 => Ok(()),
            _ => self.push(O::field(value, count) << (64 - count), count),
        }
    }

    #[inline(always)]
    fn position(&self) -> u64 {
        self.written * 8 + u64::from(self.held)
    }

    #[inline(always)]
    fn write_codeword(&mut self, codeword: Codeword) -> Result<()> {
        self.push(codeword.window(), codeword.len().into())
    }

    #[inline(always)]
    fn rlpc_check_room(&self, count: u64) -> Result<()> {
        let needed = self.position() + count;
        match self.sink.capacity().map(|bytes| bytes as u64 * 8) {
            Some(available) if needed > available => {
                Err(Error::BufferTooSmall { needed, available, unit: Unit::Bit })
            }
            _ => Ok(()),
        }
    }
}
