//! The calls that every binary code offers.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::codes::bulk;
use crate::formats::single;
use crate::formats::stream;
use crate::symbols::alphabet::{Alphabet, AsAlphabet};
use crate::symbols::lanes::Output;
use crate::{BitRead, BitWrite, CodeRef, Codeword, Frame, Result};

/// A binary prefix code over symbols of type `S`.
///
/// A struct from `reserved_code!`, an enum's `CODE` and a `Codebook` all implement it; it is not
/// for programs to implement. All but [`read`](Self::read) and [`write`](Self::write) work through
/// `&dyn Code<S>`, and [`code_ref`](Self::code_ref) gives a value that has those two as well.
///
/// Symbols are coded in one of two forms:
///
/// - A *stream* ([`encode`](Self::encode), [`decode`](Self::decode)) is the codewords one after
///   another, most significant bit first, then up to seven ones as padding.
/// - A *frame* ([`pack`](Self::pack), [`unpack`](Self::unpack), [`open`](Self::open)) holds the
///   same bits arranged for vector instructions, behind a header with its count and fingerprint.
///
/// Neither has a checksum: damaged bytes give an error or other symbols of the alphabet. The
/// `_into` calls, `read` and `write` need no allocator. After an `_into` call fails, its output
/// holds nothing of use.
pub trait Code<S>: Alphabet<S> + AsAlphabet<S> {
    /// The alphabet, in declared order. A symbol that was given length 0 is not in it.
    fn symbols(&self) -> &[S] {
        self.declared_symbols()
    }

    /// The length in bits of each symbol's codeword, in declared order.
    fn lengths(&self) -> &[u8] {
        self.declared_lengths()
    }

    /// The codeword of `symbols()[index]`, or `None` past the end.
    fn codeword_at(&self, index: usize) -> Option<Codeword> {
        single::codeword(self, self.declared_symbols().get(index)?)
    }

    /// The codeword of `symbol`, or `None` if it is not in the alphabet.
    #[inline]
    fn codeword(&self, symbol: S) -> Option<Codeword> {
        single::codeword(self, &symbol)
    }

    /// The symbol whose codeword starts at the top bit of `window`, and that codeword's length.
    /// `None` means that the bits start no codeword.
    #[inline]
    fn decode_word(&self, window: u64) -> Option<(S, u8)> {
        single::decode_word(self, window)
    }

    /// A hash of each symbol's name and codeword. It changes when the code does, and a frame
    /// carries it.
    fn fingerprint(&self) -> u32 {
        self.tables().fingerprint()
    }

    /// This code as a value of one concrete type, which any binary code over `S` can have.
    fn code_ref(&self) -> CodeRef<'_, S> {
        CodeRef::new(self.rlpc_as_alphabet(), &self.tables(), None)
    }

    /// Writes one symbol.
    ///
    /// # Errors
    ///
    /// If the symbol is not in the alphabet, or the writer fails. Nothing is written then.
    #[inline]
    fn write<W: BitWrite + ?Sized>(&self, writer: &mut W, symbol: S) -> Result<()>
    where
        Self: Sized,
    {
        single::write(writer, single::codeword(self, &symbol))
    }

    /// Reads one symbol.
    ///
    /// Padding can look like symbols, so a loop over `read` needs a count or an end symbol.
    ///
    /// # Errors
    ///
    /// If the bits start no codeword or end inside one, or the reader fails. Nothing is consumed
    /// then.
    #[inline]
    fn read<R: BitRead + ?Sized>(&self, reader: &mut R) -> Result<S>
    where
        Self: Sized,
    {
        single::read(self, reader)
    }

    /// The size in bytes of the stream that holds `symbols`.
    ///
    /// # Errors
    ///
    /// If a symbol is not in the alphabet.
    fn encoded_len(&self, symbols: &[S]) -> Result<usize> {
        bulk::encoded_len(self.rlpc_as_alphabet(), symbols)
    }

    /// Encodes `symbols` as a stream.
    ///
    /// # Errors
    ///
    /// If a symbol is not in the alphabet.
    #[cfg(feature = "alloc")]
    fn encode(&self, symbols: &[S]) -> Result<Vec<u8>> {
        bulk::encode(self.rlpc_as_alphabet(), symbols)
    }

    /// Encodes `symbols` as a stream at the start of `out`, and returns its size in bytes. The
    /// bytes after it are left as they were.
    ///
    /// # Errors
    ///
    /// If a symbol is not in the alphabet, or `out` is shorter than [`Self::encoded_len`].
    fn encode_into(&self, symbols: &[S], out: &mut [u8]) -> Result<usize> {
        match self.as_slots(symbols).filter(|_| self.tables().has_byte_slots()) {
            // Bytes skip `bulk`, whose two indirect calls would slow down a short stream.
            Some(slots) => stream::encode_bytes(|| self.tables(), slots, out),
            None => bulk::encode_into(self.rlpc_as_alphabet(), symbols, out),
        }
    }

    /// Decodes a stream of exactly `count` symbols.
    ///
    /// # Errors
    ///
    /// Unless `bytes` is `count` codewords with nothing after them but padding.
    #[cfg(feature = "alloc")]
    fn decode(&self, bytes: &[u8], count: usize) -> Result<Vec<S>> {
        bulk::decode(self.rlpc_as_alphabet(), bytes, count)
    }

    /// Decodes a stream of exactly `out.len()` symbols.
    ///
    /// # Errors
    ///
    /// As [`Self::decode`].
    fn decode_into(&self, bytes: &[u8], out: &mut [S]) -> Result<()> {
        match self.as_slots_mut(out) {
            Some(slots) if self.tables().has_byte_slots() => {
                stream::decode(&self.rlpc_stream_tables(), bytes, &mut Output::Slots(slots))
            }
            _ => bulk::decode_into(self.rlpc_as_alphabet(), bytes, out),
        }
    }

    /// Decodes a stream with no count, as HPACK does: it ends where only padding is left.
    ///
    /// # Errors
    ///
    /// If a codeword of up to seven bits is all ones, since padding would read as that symbol; or
    /// unless `bytes` is whole codewords with nothing after them but padding.
    #[cfg(feature = "alloc")]
    fn decode_to_end(&self, bytes: &[u8]) -> Result<Vec<S>> {
        bulk::decode_to_end(self.rlpc_as_alphabet(), bytes)
    }

    /// As [`Self::decode_to_end`], at the start of `out`. Returns the count of symbols.
    ///
    /// # Errors
    ///
    /// As [`Self::decode_to_end`], or if `out` is too short.
    fn decode_to_end_into(&self, bytes: &[u8], out: &mut [S]) -> Result<usize> {
        match self.as_slots_mut(out) {
            Some(slots) if self.tables().has_byte_slots() => {
                stream::decode_to_end(&self.rlpc_stream_tables(), bytes, &mut Output::Slots(slots))
            }
            _ => bulk::decode_to_end_into(self.rlpc_as_alphabet(), bytes, out),
        }
    }

    /// A size in bytes that holds the frame of any `count` symbols, and so their stream too.
    fn max_packed_len(&self, count: usize) -> usize {
        bulk::max_packed_len(self.rlpc_as_alphabet(), count)
    }

    /// Packs `symbols` as a frame.
    ///
    /// # Errors
    ///
    /// If a symbol is not in the alphabet.
    #[cfg(feature = "alloc")]
    fn pack(&self, symbols: &[S]) -> Result<Vec<u8>> {
        bulk::pack(self.rlpc_as_alphabet(), symbols)
    }

    /// Packs `symbols` as a frame at the start of `out`, and returns its size in bytes. The bytes
    /// after it are left as they were.
    ///
    /// # Errors
    ///
    /// If a symbol is not in the alphabet, or `out` is too short. [`Self::max_packed_len`] is
    /// always enough.
    fn pack_into(&self, symbols: &[S], out: &mut [u8]) -> Result<usize> {
        bulk::pack_into(None, self.rlpc_as_alphabet(), symbols, out)
    }

    /// Unpacks a frame.
    ///
    /// # Errors
    ///
    /// Unless `bytes` is one whole frame of this code. To take one of several, cut it at
    /// [`FrameInfo::size`](crate::FrameInfo::size).
    #[cfg(feature = "alloc")]
    fn unpack(&self, bytes: &[u8]) -> Result<Vec<S>> {
        bulk::unpack(self.rlpc_as_alphabet(), bytes)
    }

    /// Unpacks a frame at the start of `out`, and returns the count of symbols.
    ///
    /// # Errors
    ///
    /// As [`Self::unpack`], or if `out` is too short.
    fn unpack_into(&self, bytes: &[u8], out: &mut [S]) -> Result<usize> {
        bulk::unpack_into(None, self.rlpc_as_alphabet(), bytes, out)
    }

    /// Opens a frame for random access. Only its header is read.
    ///
    /// # Errors
    ///
    /// Unless the header is that of a frame of this code, of the size of `bytes`.
    fn open<'a>(&'a self, bytes: &'a [u8]) -> Result<Frame<'a, S>> {
        bulk::open(None, self.rlpc_as_batch_maker(), bytes)
    }
}

impl<S> Code<S> for CodeRef<'_, S> {
    #[inline]
    fn code_ref(&self) -> CodeRef<'_, S> {
        *self
    }

    #[inline]
    fn codeword(&self, symbol: S) -> Option<Codeword> {
        self.find_codeword(symbol)
    }

    #[inline]
    fn write<W: BitWrite + ?Sized>(&self, writer: &mut W, symbol: S) -> Result<()> {
        single::write(writer, self.find_codeword(symbol))
    }

    #[inline(always)]
    fn read<R: BitRead + ?Sized>(&self, reader: &mut R) -> Result<S> {
        self.read_symbol(reader)
    }
}
