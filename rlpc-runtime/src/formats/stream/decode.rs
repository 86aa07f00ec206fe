//! Decodes whole streams, and finds what is wrong with a damaged one.

use super::bit_len;
use super::fill::decode_some;
use crate::base::tables::Tables;
use crate::bits::window_at;
use crate::symbols::lanes::Output;
use crate::{Error, Result, Unit};

/// Refuses a count that `len` bytes cannot hold, before anything is allocated for it.
#[inline]
pub(crate) fn check_count(tables: &Tables<'_>, count: u64, len: usize) -> Result<()> {
    if count.saturating_mul(tables.shortest().length.into()) > bit_len(len) {
        return Err(Error::ImpossibleCount { count, bytes: len as u64 });
    }
    Ok(())
}

/// Decodes exactly `out.len()` symbols.
pub(crate) fn decode(tables: &Tables<'_>, bytes: &[u8], out: &mut Output<'_>) -> Result<()> {
    check_count(tables, out.len() as u64, bytes.len())?;
    let mut position = 0;
    let is_whole = decode_some(tables, bytes, &mut position, out) == out.len();
    match check_padding(bytes, position) {
        end if is_whole => end,
        // Padding is often an unused pattern too, but a count that is too high is the likelier
        // fault.
        Ok(()) => Err(Error::Truncated { at: Unit::Bit.at(position) }),
        Err(_) => Err(no_codeword(tables, bytes, position)),
    }
}

/// Decodes `out.len()` symbols from `position`, and moves it past them.
pub(crate) fn decode_at(
    tables: &Tables<'_>,
    bytes: &[u8],
    position: &mut u64,
    out: &mut Output<'_>,
) -> Result<()> {
    if decode_some(tables, bytes, position, out) < out.len() {
        return Err(no_codeword(tables, bytes, *position));
    }
    Ok(())
}

/// The rank of the codeword at `position`, which moves past it.
#[inline]
pub(crate) fn next_rank(tables: &Tables<'_>, bytes: &[u8], position: &mut u64) -> Result<u32> {
    match tables.decode(window_at(bytes, *position)) {
        Some((rank, length)) if *position + u64::from(length) <= bit_len(bytes.len()) => {
            *position += u64::from(length);
            Ok(rank)
        }
        _ => Err(no_codeword(tables, bytes, *position)),
    }
}

/// Moves `position` past `count` symbols.
#[inline]
pub(crate) fn skip(
    tables: &Tables<'_>,
    bytes: &[u8],
    position: &mut u64,
    count: usize,
) -> Result<()> {
    if count == 0 {
        return Ok(());
    }
    decode_at(tables, bytes, position, &mut Output::Symbols(count, &mut |_, _, _| {}))
}

/// Decodes until only padding is left, and returns the count.
pub(crate) fn decode_to_end(
    tables: &Tables<'_>,
    bytes: &[u8],
    out: &mut Output<'_>,
) -> Result<usize> {
    check_unambiguous(tables)?;
    let mut position = 0;
    let count = decode_some(tables, bytes, &mut position, out);
    let mut needed = count as u64;
    if count == out.len() && check_padding(bytes, position).is_err() {
        while next_rank(tables, bytes, &mut position).is_ok() {
            needed += 1;
        }
    }
    check_end(tables, bytes, position)?;
    if needed > count as u64 {
        return Err(Error::BufferTooSmall { needed, available: count as u64, unit: Unit::Symbol });
    }
    Ok(count)
}

/// Refuses a code in which padding could read as a symbol.
#[inline]
pub(crate) fn check_unambiguous(tables: &Tables<'_>) -> Result<()> {
    let last = tables.longest();
    if last.length < 8 && last.rank((1 << last.length) - 1).is_some() {
        return Err(Error::AmbiguousPadding);
    }
    Ok(())
}

/// Checks that only padding follows `position`, where no whole codeword starts.
#[inline]
pub(crate) fn check_end(tables: &Tables<'_>, bytes: &[u8], position: u64) -> Result<()> {
    if bit_len(bytes.len()) - position >= 8 {
        return Err(no_codeword(tables, bytes, position));
    }
    check_padding(bytes, position)
}

/// Why no whole codeword starts at `position`.
#[cold]
fn no_codeword(tables: &Tables<'_>, bytes: &[u8], position: u64) -> Error {
    let at = Unit::Bit.at(position);
    match tables.decode(window_at(bytes, position)) {
        Some(_) => Error::Truncated { at },
        None => Error::UnusedPattern { at },
    }
}

/// Checks that what follows `position` is at most seven ones.
#[inline]
pub fn check_padding(bytes: &[u8], position: u64) -> Result<()> {
    let end = position.div_ceil(8);
    if end < bytes.len() as u64 {
        return Err(Error::TrailingBytes { at: Unit::Byte.at(end) });
    }
    let padding = (1 << (8 * end - position)) - 1;
    if bytes.last().is_some_and(|last| last & padding != padding) {
        return Err(Error::BadPadding { at: Unit::Bit.at(position) });
    }
    Ok(())
}
