//! The calls that every message code offers.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use rlpc_runtime::{BitRead, BitWrite, Error, Unit};
use rlpc_tables::message::Predictor;
use serde_core::Serialize;
use serde_core::de::DeserializeOwned;

use crate::decode::{self, TextBuffer};
use crate::encode::{self, Discard};
use crate::error::MessageError;
use crate::tree::HasTree;

/// A code for whole values of the type `M`, trained on a `Profile` of them.
///
/// A declaration with `weights = profile(..)` implements it; it is not for programs to implement.
/// Every value of the type can be coded, whether or not training saw it. A message has no header
/// and no checksum, so both ends need the same profile, and damaged bytes give an error or another
/// valid value.
///
/// Only [`encode`](Self::encode) needs an allocator. Values may nest 256 deep, or as deep as the
/// declaration's `max_depth`. Each struct, tuple, sequence, map and newtype is one level, and a `Some`
/// adds at most one.
///
/// These calls code each message alone. [`SeriesCode`](crate::SeriesCode) has those for several in
/// order.
pub trait MessageCode<M: ?Sized>: HasTree {
    /// A hash of every node's ranges, strings and codewords. It changes when the code does.
    fn fingerprint(&self) -> u32 {
        self.rlpc_tree().fingerprint
    }

    /// How many bits [`write`](Self::write) would write.
    ///
    /// # Errors
    ///
    /// If the type does not fit the profile, or the message passes a limit.
    fn encoded_bits(&self, message: &M) -> Result<u64, MessageError>
    where
        M: Serialize,
    {
        encode::alone(self, message, &mut Discard)
    }

    /// Encodes one message, padded with ones to whole bytes.
    ///
    /// # Errors
    ///
    /// As [`Self::encoded_bits`].
    #[cfg(feature = "alloc")]
    fn encode(&self, message: &M) -> Result<Vec<u8>, MessageError>
    where
        M: Serialize,
    {
        let mut bytes = Vec::new();
        let mut append = |part: &[u8], _: usize| bytes.extend_from_slice(part);
        encode::alone(self, message, &mut append)?;
        Ok(bytes)
    }

    /// Encodes one message at the start of `out`, padded with ones, and returns its size in bytes.
    /// The bytes after it are left as they were.
    ///
    /// # Errors
    ///
    /// As [`Self::encoded_bits`], or if `out` is too short. Part of the message may then be in `out`.
    fn encode_into(&self, message: &M, out: &mut [u8]) -> Result<usize, MessageError>
    where
        M: Serialize,
    {
        let available = out.len();
        let mut len = 0_usize;
        let mut append = |part: &[u8], _: usize| {
            let places = out.get_mut(len..).and_then(|rest| rest.get_mut(..part.len()));
            if let Some(places) = places {
                places.iter_mut().zip(part).for_each(|(place, &byte)| *place = byte);
            }
            len = len.saturating_add(part.len());
        };
        encode::alone(self, message, &mut append)?;
        if len > available {
            let (needed, available) = (len as u64, available as u64);
            return Err(Error::BufferTooSmall { needed, available, unit: Unit::Byte }.into());
        }
        Ok(len)
    }

    /// Writes one message, with no padding, so that others or other fields can follow it.
    ///
    /// It may call the message's `Serialize` twice, first for the size. Both calls must give the same.
    ///
    /// # Errors
    ///
    /// As [`Self::encoded_bits`], or if a `BitWriter` has no room for the whole message; nothing is
    /// written then. Or if the writer fails in another way, which may leave part of it.
    fn write<W: BitWrite + ?Sized>(&self, writer: &mut W, message: &M) -> Result<(), MessageError>
    where
        Self: Sized,
        M: Serialize,
    {
        let (tree, clear) = (self.rlpc_tree(), |history: &mut [_]| history.fill(Predictor::BLANK));
        tree.alone(|history| encode::write(self, message, writer, 0, history, clear))
    }

    /// Decodes one message that fills `bytes`.
    ///
    /// A string that is not among the profile's frequent ones is decoded through a buffer of 256
    /// bytes on the stack, or with the feature `alloc` through the heap if it is longer.
    ///
    /// # Errors
    ///
    /// Unless `bytes` is one message of this type with nothing after it but padding; or if a string
    /// does not fit the buffer, or the type does not fit the profile.
    fn decode(&self, bytes: &[u8]) -> Result<M, MessageError>
    where
        M: DeserializeOwned,
    {
        decode::from_bytes(self, bytes, TextBuffer::Own(&mut None))
    }

    /// As [`Self::decode`], with the caller's buffer for strings and byte strings. It never uses the
    /// heap for them.
    ///
    /// # Errors
    ///
    /// As [`Self::decode`].
    fn decode_with(&self, bytes: &[u8], scratch: &mut [u8]) -> Result<M, MessageError>
    where
        M: DeserializeOwned,
    {
        decode::from_bytes(self, bytes, TextBuffer::Given(scratch))
    }

    /// Reads one message, and leaves the reader at the bit after it.
    ///
    /// Padding can look like a message, so a loop over `read` needs a count.
    ///
    /// # Errors
    ///
    /// As [`Self::decode`], or if the reader fails. Part of the message may have been consumed.
    fn read<R: BitRead + ?Sized>(&self, reader: &mut R) -> Result<M, MessageError>
    where
        Self: Sized,
        M: DeserializeOwned,
    {
        let (tree, scratch) = (self.rlpc_tree(), &mut None);
        tree.alone(|history| decode::from_reader(self, reader, history, TextBuffer::Own(scratch)))
    }

    /// As [`Self::read`], with the caller's buffer as in [`Self::decode_with`].
    ///
    /// # Errors
    ///
    /// As [`Self::read`].
    fn read_with<R: BitRead + ?Sized>(
        &self,
        reader: &mut R,
        scratch: &mut [u8],
    ) -> Result<M, MessageError>
    where
        Self: Sized,
        M: DeserializeOwned,
    {
        let tree = self.rlpc_tree();
        tree.alone(|history| decode::from_reader(self, reader, history, TextBuffer::Given(scratch)))
    }
}
