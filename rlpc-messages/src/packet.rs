//! Packets: short series that can each be read alone.
//!
//! A packet is the code's version byte, the messages, and an *end mark*: a zero bit, and then ones up
//! to the end of a byte. So the packet's last zero bit shows where its messages end.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use rlpc_runtime::{BitWrite, BitWriter, Error, Unit};
use serde_core::Serialize;
use serde_core::de::DeserializeOwned;

use crate::decode::{self, BesideDeserialize, TextBuffer};
use crate::encode::{self, Discard};
use crate::error::{MessageError, MessageErrorKind};
use crate::history::HasHistory;
use crate::series::{Series, SeriesCode};

const VERSION_BITS: u64 = 8;

/// The fewest bits in an end mark.
const MARK_BITS: u64 = 1;

/// A packet that is being filled with messages in the code `C`, from [`SeriesCode::packet`].
#[must_use = "the packet is whole only after `finish`"]
pub struct Packet<'a, C: HasHistory> {
    series: Series<C>,
    writer: BitWriter<&'a mut [u8]>,
}

impl<'a, C: HasHistory> Packet<'a, C> {
    pub(crate) fn new(code: C, buffer: &'a mut [u8]) -> Self {
        let mut writer = BitWriter::new(buffer);
        // If even this does not fit, `push` reports it.
        let _ = writer.write_bits(code.rlpc_tree().version.into(), VERSION_BITS as u32);
        Self { series: Series::new(code), writer }
    }

    /// Adds a message, or returns `false` if the packet has no room left for it. Then send this
    /// packet, and push the message to the next.
    ///
    /// Unless it returns `Ok(true)`, the packet is as it was, and can take another message.
    ///
    /// It may call the message's `Serialize` twice, first for the size, and both calls must write the
    /// same. So copy a value that can change meanwhile, such as an atomic counter, before you push it.
    ///
    /// # Errors
    ///
    /// If the message would not fit an empty packet either, or as
    /// [`MessageCode::encoded_bits`](crate::MessageCode::encoded_bits).
    #[inline]
    pub fn push<M: Serialize + ?Sized>(&mut self, message: &M) -> Result<bool, MessageError>
    where
        C: SeriesCode<M>,
    {
        let start = self.writer.position();
        let mut outcome = self.series.write_leaving(MARK_BITS, &mut self.writer, message);
        if outcome.is_ok() && self.writer.position() == start {
            // A message such as `()` takes no bits. It gets one, so that the reader can count it.
            let room = self.writer.rlpc_check_room(1 + MARK_BITS);
            outcome = room.and_then(|()| self.writer.write_bits(0, 1)).map_err(MessageError::from);
        }
        match outcome {
            Ok(()) => Ok(true),
            Err(MessageError { kind: MessageErrorKind::Bits(_), .. }) => {
                self.check_fits_alone(message).map(|()| false)
            }
            Err(error) => Err(error),
        }
    }

    /// Checks that `message` would fit if this packet were empty.
    #[cold]
    fn check_fits_alone<M: Serialize + ?Sized>(&self, message: &M) -> Result<(), MessageError> {
        let (code, mut blank) = (&self.series.code, C::BLANK);
        let available = self.writer.position() + self.writer.remaining();
        let packet_bits = |bits: u64| bits.max(1).saturating_add(VERSION_BITS + MARK_BITS);
        if code.rlpc_tree().max_bits.is_some_and(|bits| packet_bits(bits) <= available) {
            return Ok(());
        }
        let needed = packet_bits(encode::run(code, message, blank.as_mut(), &mut Discard)?);
        if needed > available {
            let (needed, available) = (needed.div_ceil(8), available / 8);
            return Err(Error::BufferTooSmall { needed, available, unit: Unit::Byte }.into());
        }
        Ok(())
    }

    /// Marks the packet's end, and returns its size in bytes. The rest of the buffer is as it was.
    ///
    /// A packet with no messages takes two bytes. If the buffer is shorter, the size is 0.
    #[must_use = "only this many bytes of the buffer are the packet"]
    pub fn finish(mut self) -> usize {
        let marked = self.writer.write_bits(0, MARK_BITS as u32);
        marked.and_then(|()| self.writer.finish()).map_or(0, |bytes| bytes.len())
    }
}

impl<C: HasHistory> fmt::Debug for Packet<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Packet").field("bits", &self.writer.position()).finish_non_exhaustive()
    }
}

/// An iterator over the messages of a packet, from [`SeriesCode::read_packet`]. It ends after an
/// error.
#[must_use = "a packet is decoded only as its messages are taken"]
pub struct PacketReader<'a, C: HasHistory, M: ?Sized> {
    series: Series<C>,
    bytes: &'a [u8],
    /// The bit at which the next message starts.
    position: u64,
    /// The bit at which the end mark starts.
    end: u64,
    message_type: PhantomData<fn(&M)>,
}

impl<'a, C: HasHistory, M: ?Sized> PacketReader<'a, C, M> {
    pub(crate) fn new(code: C, bytes: &'a [u8]) -> Result<Self, MessageError> {
        let len = bytes.len() as u64;
        let end = match *bytes {
            [found, ..] if found != code.rlpc_tree().version => {
                let kind =
                    MessageErrorKind::WrongVersion { expected: code.rlpc_tree().version, found };
                return Err(MessageError::of_whole_message(kind));
            }
            [_, .., last] if last != u8::MAX => {
                8 * len - u64::from(last.trailing_ones()) - MARK_BITS
            }
            _ => return Err(Error::Truncated { at: Unit::Byte.at(len) }.into()),
        };
        let series = Series::new(code);
        Ok(Self { series, bytes, position: VERSION_BITS, end, message_type: PhantomData })
    }
}

impl<C: HasHistory, M: DeserializeOwned> PacketReader<'_, C, M> {
    /// As `next`, with the caller's buffer as in
    /// [`MessageCode::decode_with`](crate::MessageCode::decode_with).
    pub fn next_with(&mut self, scratch: &mut [u8]) -> Option<Result<M, MessageError>> {
        self.next_through(TextBuffer::Given(scratch))
    }

    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    fn next_through(&mut self, scratch: TextBuffer<'_>) -> Option<Result<M, MessageError>> {
        let Self { series: Series { code, history, .. }, bytes, position, end, .. } = self;
        if position >= end {
            return None;
        }
        let (outcome, after) =
            decode::from_part(code, bytes, *position..*end, history.as_mut(), scratch);
        // A message that takes no bits is followed by one.
        *position = if outcome.is_ok() { after.max(*position + 1) } else { *end };
        Some(outcome)
    }
}

impl<C: HasHistory, M: DeserializeOwned> Iterator for PacketReader<'_, C, M> {
    type Item = Result<M, MessageError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        M::beside_deserialize(|| self.next_through(TextBuffer::Own(&mut None)))
    }
}

impl<C: HasHistory, M: DeserializeOwned> FusedIterator for PacketReader<'_, C, M> {}

impl<C: HasHistory, M: ?Sized> fmt::Debug for PacketReader<'_, C, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PacketReader").field("position", &self.position).finish_non_exhaustive()
    }
}
