//! Codes one symbol at a time. Unlike the bulk loops, these few lines are inlined for each code.

use crate::symbols::alphabet::Alphabet;
use crate::{BitRead, BitWrite, Codeword, Error, Result, Unit};

/// The codeword of `symbol`, if it is in the alphabet.
#[inline(always)]
pub(crate) fn codeword<S>(code: &(impl Alphabet<S> + ?Sized), symbol: &S) -> Option<Codeword> {
    let slot = code.slot_of(symbol);
    match code.tables().encode_table.get(slot).split() {
        Some((window, length)) => Some(Codeword::from_window(window, length)),
        None => code.tables().codeword_of_rank(code.rlpc_rank_in_slot(slot)),
    }
}

/// The symbol at the top of `window`, and its length.
#[inline(always)]
pub(crate) fn decode_word<S>(code: &(impl Alphabet<S> + ?Sized), window: u64) -> Option<(S, u8)> {
    match code.tables().look_up(window) {
        (_, 0) => code.matched_decode(window),
        (slot, length) => Some((code.symbol_in_slot(slot), length)),
    }
}

/// Writes a symbol's codeword. `None` means that it has none.
#[inline(always)]
pub(crate) fn write(
    writer: &mut (impl BitWrite + ?Sized),
    codeword: Option<Codeword>,
) -> Result<()> {
    match codeword {
        Some(codeword) => writer.write_codeword(codeword),
        None => Err(Error::UnknownSymbol { at: Unit::Bit.at(writer.position()) }),
    }
}

/// The fast path of `read`: one table look-up in the bits that the reader already holds. Returns
/// the slot. Returns `None` and consumes nothing if the table does not know the codeword (length
/// 0), or if the reader holds only part of it.
#[inline(always)]
pub(crate) fn read_by_table(
    reader: &mut (impl BitRead + ?Sized),
    look_up: impl FnOnce(u64) -> (u8, u8),
) -> Result<Option<u8>> {
    let (window, valid) = reader.peek(1)?;
    let (slot, length) = look_up(window);
    if u32::from(length).wrapping_sub(1) >= valid {
        return Ok(None);
    }
    reader.consume(length.into());
    Ok(Some(slot))
}

/// Reads one codeword with `decode`.
#[inline(always)]
pub(crate) fn read_with<T>(
    reader: &mut (impl BitRead + ?Sized),
    decode: impl Fn(u64) -> Option<(T, u8)>,
) -> Result<T> {
    let (symbol, length) = peek_with(reader, decode)?;
    reader.consume(length.into());
    Ok(symbol)
}

/// Decodes the next codeword with `decode`, without consuming it. It never asks the reader for bits
/// past the end of that codeword, since a live stream could block on them.
#[inline(always)]
pub fn peek_with<T>(
    reader: &mut (impl BitRead + ?Sized),
    decode: impl Fn(u64) -> Option<(T, u8)>,
) -> Result<(T, u8)> {
    let mut wanted = 1;
    loop {
        let (window, valid) = reader.peek(wanted)?;
        // Zeros stand for the missing bits. Canonical codewords grow longer as they count up, and
        // unused patterns come last, so the true codeword is no shorter than the one found here.
        match decode(window) {
            Some((symbol, length)) if u32::from(length) <= valid => return Ok((symbol, length)),
            Some((_, length)) if valid >= wanted => wanted = length.into(),
            Some(_) => return Err(Error::Truncated { at: Unit::Bit.at(reader.position()) }),
            None => return Err(Error::UnusedPattern { at: Unit::Bit.at(reader.position()) }),
        }
    }
}

/// Reads one symbol.
#[inline(always)]
pub(crate) fn read<S>(code: &impl Alphabet<S>, reader: &mut (impl BitRead + ?Sized)) -> Result<S> {
    let tables = code.tables();
    if tables.can_look_up()
        && let Some(slot) = read_by_table(reader, |window| tables.look_up(window))?
    {
        return Ok(code.symbol_in_slot(slot));
    }
    read_with(reader, |window| code.matched_decode(window))
}
