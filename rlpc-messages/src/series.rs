//! Messages that are coded by how they differ from those before them.

use core::fmt;

use rlpc_runtime::{BitRead, BitWrite};
use serde_core::Serialize;
use serde_core::de::DeserializeOwned;

use crate::code::MessageCode;
use crate::decode::{self, BesideDeserialize, TextBuffer};
use crate::encode;
use crate::error::{MessageError, MessageErrorKind};
use crate::history::HasHistory;
use crate::packet::{Packet, PacketReader};

/// A message code's calls for several messages in order, such as one sensor's readings.
///
/// Where the profile was trained with `add_series`, a number may be coded as its change from the
/// message before. Use [packets](Self::packet) on a link that may lose some, and a
/// [series](Self::series) in a log or on a connection that loses nothing. Neither needs an allocator.
///
/// A declaration with `weights = profile(..)` implements it; it is not for programs to implement.
pub trait SeriesCode<M: ?Sized>: MessageCode<M> + HasHistory + Sized {
    /// The first byte of every packet. It comes from the fingerprint, unless the declaration has
    /// `version`.
    fn version(&self) -> u8 {
        self.rlpc_tree().version
    }

    /// The most bits that one message can take, alone or in a series, if there is a bound.
    ///
    /// A string, a sequence or a map has one only with `max_items`. An enum has one only if the
    /// profile is complete, and an untrained path has none.
    fn max_bits(&self) -> Option<u64> {
        self.rlpc_tree().max_bits
    }

    /// Begins a packet at the start of `buffer`. The packet can grow to the buffer's size.
    fn packet<'a>(&self, buffer: &'a mut [u8]) -> Packet<'a, Self> {
        Packet::new(*self, buffer)
    }

    /// The messages of the packet that fills `bytes`.
    ///
    /// # Errors
    ///
    /// If the packet has another [version](Self::version), or no mark at its end.
    fn read_packet<'a>(&self, bytes: &'a [u8]) -> Result<PacketReader<'a, Self, M>, MessageError> {
        PacketReader::new(*self, bytes)
    }

    /// Begins to write a series, or to read one.
    fn series(&self) -> Series<Self> {
        Series::new(*self)
    }
}

/// One end of a series of messages in the code `C`, from [`SeriesCode::series`].
///
/// It remembers the last numbers that it wrote or read. So the reader must get every message, in
/// order, and each direction of a connection needs a series of its own. A series has no version byte
/// and does not mark its end.
pub struct Series<C: HasHistory> {
    pub(crate) code: C,
    pub(crate) history: C::History,
    /// Whether a read has failed, which may have left part of its message in the history.
    has_failed: bool,
}

impl<C: HasHistory> Series<C> {
    pub(crate) fn new(code: C) -> Self {
        Self { code, history: C::BLANK, has_failed: false }
    }

    /// Writes the next message, with no padding.
    ///
    /// # Errors
    ///
    /// As [`MessageCode::write`]. The series is then as it was.
    #[inline]
    pub fn write<M: Serialize + ?Sized, W: BitWrite + ?Sized>(
        &mut self,
        writer: &mut W,
        message: &M,
    ) -> Result<(), MessageError>
    where
        C: SeriesCode<M>,
    {
        self.write_leaving(0, writer, message)
    }

    /// As [`Self::write`], but the writer must have room for `spare_bits` after the message.
    #[inline]
    pub(crate) fn write_leaving<M: Serialize + ?Sized>(
        &mut self,
        spare_bits: u64,
        writer: &mut (impl BitWrite + ?Sized),
        message: &M,
    ) -> Result<(), MessageError> {
        let mut before = self.history;
        let outcome = encode::write(
            &self.code,
            message,
            writer,
            spare_bits,
            self.history.as_mut(),
            |history| {
                history.iter_mut().zip(before.as_mut()).for_each(|(now, before)| *now = *before);
            },
        );
        outcome.inspect_err(|_| self.history = before)
    }

    /// Reads the next message, and leaves the reader at the bit after it.
    ///
    /// # Errors
    ///
    /// As [`MessageCode::read`]. Later messages depend on the one that failed, so every later read
    /// fails too. To be able to try again, as when more bytes may arrive, keep a clone of the series.
    #[inline]
    pub fn read<M: DeserializeOwned, R: BitRead + ?Sized>(
        &mut self,
        reader: &mut R,
    ) -> Result<M, MessageError>
    where
        C: SeriesCode<M>,
    {
        M::beside_deserialize(|| self.read_through(reader, TextBuffer::Own(&mut None)))
    }

    /// As [`Self::read`], with the caller's buffer as in [`MessageCode::decode_with`].
    ///
    /// # Errors
    ///
    /// As [`Self::read`].
    pub fn read_with<M: DeserializeOwned, R: BitRead + ?Sized>(
        &mut self,
        reader: &mut R,
        scratch: &mut [u8],
    ) -> Result<M, MessageError>
    where
        C: SeriesCode<M>,
    {
        self.read_through(reader, TextBuffer::Given(scratch))
    }

    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    fn read_through<M: DeserializeOwned>(
        &mut self,
        reader: &mut (impl BitRead + ?Sized),
        scratch: TextBuffer<'_>,
    ) -> Result<M, MessageError> {
        if self.has_failed {
            return Err(MessageError::of_whole_message(MessageErrorKind::SeriesBroken));
        }
        let outcome = decode::from_reader(&self.code, reader, self.history.as_mut(), scratch);
        self.has_failed = outcome.is_err();
        outcome
    }
}

impl<C: HasHistory> Clone for Series<C> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<C: HasHistory> fmt::Debug for Series<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Series").finish_non_exhaustive()
    }
}
