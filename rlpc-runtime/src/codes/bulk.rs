//! The bodies of `Code`'s calls on slices of symbols.
//!
//! They take the code as a trait object, so each is compiled once for a type of symbol, however
//! many codes a program has. None may be inlined, which would copy it into each code again.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(feature = "alloc")]
use crate::Error;
use crate::formats::frame::{self, CheckedFrame};
use crate::formats::stream;
use crate::kernel::Kernel;
use crate::symbols::alphabet::{Alphabet, MakeBatch};
use crate::symbols::lanes::{Input, Output};
use crate::{Frame, Result};

#[inline(never)]
pub(crate) fn encoded_len<S>(code: &dyn Alphabet<S>, symbols: &[S]) -> Result<usize> {
    Input::lend(code, symbols, stream::encoded_len)
}

#[inline(never)]
pub(crate) fn encode_into<S>(
    code: &dyn Alphabet<S>,
    symbols: &[S],
    out: &mut [u8],
) -> Result<usize> {
    Input::lend(code, symbols, |tables, input| stream::encode(tables, input, out))
}

#[cfg(feature = "alloc")]
#[inline(never)]
pub(crate) fn encode<S>(code: &dyn Alphabet<S>, symbols: &[S]) -> Result<Vec<u8>> {
    let mut bytes = alloc::vec![0; encoded_len(code, symbols)?];
    encode_into(code, symbols, &mut bytes)?;
    Ok(bytes)
}

#[inline(never)]
pub(crate) fn decode_into<S>(code: &dyn Alphabet<S>, bytes: &[u8], out: &mut [S]) -> Result<()> {
    let tables = &code.rlpc_stream_tables();
    Output::lend(code, tables, out, |out| stream::decode(tables, bytes, out))
}

#[cfg(feature = "alloc")]
#[inline(never)]
pub(crate) fn decode<S>(code: &dyn Alphabet<S>, bytes: &[u8], count: usize) -> Result<Vec<S>> {
    stream::check_count(&code.tables(), count as u64, bytes.len())?;
    let mut symbols = grown(code, Vec::new(), count)?;
    decode_into(code, bytes, &mut symbols)?;
    Ok(symbols)
}

#[inline(never)]
pub(crate) fn decode_to_end_into<S>(
    code: &dyn Alphabet<S>,
    bytes: &[u8],
    out: &mut [S],
) -> Result<usize> {
    let tables = &code.rlpc_stream_tables();
    Output::lend(code, tables, out, |out| stream::decode_to_end(tables, bytes, out))
}

/// The vector grows as it fills. Allocating for the worst case, in which every codeword is the
/// shortest, could take many times the memory that is needed.
#[cfg(feature = "alloc")]
#[inline(never)]
pub(crate) fn decode_to_end<S>(code: &dyn Alphabet<S>, bytes: &[u8]) -> Result<Vec<S>> {
    let tables = code.rlpc_stream_tables();
    stream::check_unambiguous(&tables)?;
    let (mut symbols, mut position, mut count) = (Vec::new(), 0, 0);
    while count == symbols.len() {
        let most = stream::most_symbols(&tables, bytes, position);
        let room = most.min(count.max(bytes.len().saturating_mul(2)));
        if room == 0 {
            break;
        }
        symbols = grown(code, symbols, room)?;
        count += Output::lend(code, &tables, &mut symbols[count..], |out| {
            stream::decode_some(&tables, bytes, &mut position, out)
        });
    }
    symbols.truncate(count);
    stream::check_end(&tables, bytes, position).map(|()| symbols)
}

#[inline(never)]
pub(crate) fn max_packed_len<S>(code: &dyn Alphabet<S>, count: usize) -> usize {
    frame::max_size(&code.tables(), count as u64).try_into().unwrap_or(usize::MAX)
}

#[inline(never)]
pub(crate) fn pack_into<S>(
    kernel: Option<Kernel>,
    code: &dyn Alphabet<S>,
    symbols: &[S],
    out: &mut [u8],
) -> Result<usize> {
    require_wide_usize::<S>();
    let kernel = kernel.unwrap_or_else(Kernel::best);
    Input::lend(code, symbols, |tables, input| frame::pack(kernel, tables, input, out))
}

#[cfg(feature = "alloc")]
#[inline(never)]
pub(crate) fn pack<S>(code: &dyn Alphabet<S>, symbols: &[S]) -> Result<Vec<u8>> {
    // If the code has one very long codeword, `max_packed_len` is many times the likely size. So
    // try a smaller buffer first, and grow it to the size that the error asks for.
    let likely = symbols.len().saturating_mul(2).saturating_add(64);
    let mut len = max_packed_len(code, symbols.len()).min(likely);
    loop {
        let mut bytes = alloc::vec![0; len];
        match pack_into(None, code, symbols, &mut bytes) {
            Err(Error::BufferTooSmall { needed, .. }) if needed <= isize::MAX as u64 => {
                len = needed as usize;
            }
            result => {
                bytes.truncate(result?);
                bytes.shrink_to_fit();
                return Ok(bytes);
            }
        }
    }
}

#[inline(never)]
pub(crate) fn unpack_into<S>(
    kernel: Option<Kernel>,
    code: &dyn Alphabet<S>,
    bytes: &[u8],
    out: &mut [S],
) -> Result<usize> {
    require_wide_usize::<S>();
    let kernel = kernel.unwrap_or_else(Kernel::best);
    let tables = &code.tables();
    Output::lend(code, tables, out, |out| {
        CheckedFrame::new(kernel, tables, bytes)?.unpack(tables, out)
    })
}

#[cfg(feature = "alloc")]
#[inline(never)]
pub(crate) fn unpack<S>(code: &dyn Alphabet<S>, bytes: &[u8]) -> Result<Vec<S>> {
    let count = CheckedFrame::new(Kernel::best(), &code.tables(), bytes)?.count;
    let mut symbols = grown(code, Vec::new(), count)?;
    unpack_into(None, code, bytes, &mut symbols)?;
    Ok(symbols)
}

#[inline(never)]
pub(crate) fn open<'a, S>(
    kernel: Option<Kernel>,
    code: &'a dyn MakeBatch<S>,
    bytes: &'a [u8],
) -> Result<Frame<'a, S>> {
    require_wide_usize::<S>();
    let kernel = kernel.unwrap_or_else(Kernel::best);
    Ok(Frame::new(code, CheckedFrame::new(kernel, &code.tables(), bytes)?))
}

/// Fails the build if frames are used on a 16-bit target, which cannot address a block's lanes. It
/// is generic so that the assertion is evaluated only in a program that calls it.
#[inline(always)]
#[expect(clippy::extra_unused_type_parameters, reason = "it delays the check until a use")]
fn require_wide_usize<S>() {
    const {
        assert!(
            usize::BITS >= 32,
            "frames need a `usize` of at least 32 bits, and so does `dyn Code`, which has their \
             calls: use streams, or `read` and `write`, and `CodeRef` in place of `dyn Code`"
        );
    }
}

/// Appends `more` placeholders to `symbols`, for a decoder to overwrite. The input decides how
/// many, so a lack of memory is an error and not a panic.
#[cfg(feature = "alloc")]
fn grown<S>(code: &dyn Alphabet<S>, mut symbols: Vec<S>, more: usize) -> Result<Vec<S>> {
    let count = symbols.len().saturating_add(more);
    symbols.try_reserve_exact(more).map_err(|_| Error::OutOfMemory { count: count as u64 })?;
    code.rlpc_fill(&mut symbols, count);
    Ok(symbols)
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::*;
    use crate::Codebook;

    #[test]
    fn a_vector_that_no_memory_could_hold_is_an_error() {
        let (book, count) = (Codebook::<u32>::from_lengths([1]).unwrap(), usize::MAX / 4);
        assert_eq!(
            grown(&book, Vec::new(), count),
            Err(Error::OutOfMemory { count: count as u64 })
        );
    }
}
