//! Range codes: a codeword picks a range of values, and a plain field picks one of them.

mod arms;
mod value;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

pub use self::arms::{Arm, Arms};
pub use self::value::RangeValue;
use crate::{BitRead, BitWrite, Result};

/// The link between a range code and its tables. Only generated code implements it.
pub trait HasArms<T: RangeValue>: Send + Sync {
    /// The code's tables.
    fn rlpc_arms(&self) -> Arms<'_, T>;
}

/// A code for integers or characters, in which one codeword can stand for many values.
///
/// A declaration with a range or `_` among its pairs implements this in place of `Code`. It is not
/// for programs to implement. Each pair is an *arm*, as in a `match`, and has one codeword:
///
/// | arm | its codeword is followed by |
/// |---|---|
/// | `7` | nothing |
/// | `10..=19` | the value's offset from 10, in the fewest bits that hold 9 |
/// | `_`, the *escape* | the value, in its type's full width |
///
/// The calls are those of `Code` for streams, with the same padding. There are no frames.
pub trait RangeCode<T: RangeValue>: HasArms<T> {
    /// A hash of each arm and its codeword. It changes when the code does.
    fn fingerprint(&self) -> u32 {
        self.rlpc_arms().fingerprint()
    }

    /// Writes one value.
    ///
    /// # Errors
    ///
    /// If no arm holds the value, or a `BitWriter` has no room for it; nothing is written then. Or
    /// if the writer fails in another way, which may leave the codeword without its field.
    #[inline]
    fn write<W: BitWrite + ?Sized>(&self, writer: &mut W, value: T) -> Result<()>
    where
        Self: Sized,
    {
        self.rlpc_arms().write(writer, value)
    }

    /// Reads one value.
    ///
    /// # Errors
    ///
    /// If the bits start no codeword, end too soon, or are not what `write` would write for any
    /// value; or if the reader fails. If the bits end or the reader fails within 64 bits, nothing
    /// is consumed.
    #[inline]
    fn read<R: BitRead + ?Sized>(&self, reader: &mut R) -> Result<T>
    where
        Self: Sized,
    {
        self.rlpc_arms().read(reader)
    }

    /// The size in bytes of the stream that holds `values`.
    ///
    /// # Errors
    ///
    /// If no arm holds one of them.
    fn encoded_len(&self, values: &[T]) -> Result<usize> {
        self.rlpc_arms().encoded_len(values)
    }

    /// Encodes `values` as a stream.
    ///
    /// # Errors
    ///
    /// If no arm holds one of them.
    #[cfg(feature = "alloc")]
    fn encode(&self, values: &[T]) -> Result<Vec<u8>> {
        let mut bytes = alloc::vec![0; self.encoded_len(values)?];
        self.encode_into(values, &mut bytes)?;
        Ok(bytes)
    }

    /// Encodes `values` as a stream at the start of `out`, and returns its size in bytes. The bytes
    /// after it are left as they were.
    ///
    /// # Errors
    ///
    /// If no arm holds one of them, or `out` is shorter than [`Self::encoded_len`].
    fn encode_into(&self, values: &[T], out: &mut [u8]) -> Result<usize> {
        self.rlpc_arms().encode_into(values, out)
    }

    /// Decodes a stream of exactly `count` values.
    ///
    /// # Errors
    ///
    /// Unless `bytes` is `count` values with nothing after them but padding.
    #[cfg(feature = "alloc")]
    fn decode(&self, bytes: &[u8], count: usize) -> Result<Vec<T>> {
        self.rlpc_arms().decode(bytes, count)
    }

    /// Decodes a stream of exactly `out.len()` values.
    ///
    /// # Errors
    ///
    /// Unless `bytes` is that many values with nothing after them but padding.
    fn decode_into(&self, bytes: &[u8], out: &mut [T]) -> Result<()> {
        self.rlpc_arms().decode_into(bytes, out)
    }
}
