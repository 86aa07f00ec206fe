//! The stored form of a code: its symbols and their lengths, in as few bytes as is quick to read.
//!
//! It starts with a list of *candidates*. Usually those are a *span* of consecutive values, some of
//! which may have no codeword. The candidates are then dealt into *groups*, one for each length, where
//! length 0 means no codeword. A group has one bit for each candidate that no earlier group took,
//! and the last group takes all that are left. The largest group comes first, so most candidates cost
//! only one or two bits.
//!
//! For example, `a` to `e` with the lengths 1, 3, 3, 0, 3:
//!
//! | bytes | meaning |
//! |---|---|
//! | `01 61 04` | a span from `a`, with 4 more values |
//! | `03 16` | length 3 takes `b`, `c` and `e`, which are bits 1, 2 and 4 |
//! | `00 02` | length 0 takes `d`, the second of `a` and `d` |
//! | `81` | the last group, of length 1, takes `a` |
//!
//! `docs/format.md` defines every byte.

use alloc::vec::Vec;

use crate::varint::{self, VarintError};
use crate::{Error, Result, Unit};

/// The first byte, where the candidates are a span. Other values are free for later forms.
const SPAN: u8 = 1;
/// The first byte, where each candidate is given as its distance from the one before.
const LIST: u8 = 2;
/// Marks the length of the last group.
const LAST_GROUP: u8 = 0x80;
/// There can be a group for each length from 0 to 64.
pub(crate) const MAX_GROUPS: usize = 65;

/// Appends the code in which the value `first + i` has `lengths[i]` bits.
pub(crate) fn write_span(first: u32, lengths: &[u8], out: &mut Vec<u8>) {
    out.push(SPAN);
    push_varint(first.into(), out);
    push_varint(lengths.len() as u64 - 1, out);
    write_groups(lengths, out);
}

/// Appends the code in which `symbols[i]` has `lengths[i]` bits.
pub(crate) fn write_list(symbols: impl Iterator<Item = u32>, lengths: &[u8], out: &mut Vec<u8>) {
    out.push(LIST);
    push_varint(lengths.len() as u64 - 1, out);
    let mut previous = 0;
    for symbol in symbols.map(i64::from) {
        // The sign goes in the lowest bit, so that a small distance either way is a small number.
        let distance = symbol - previous;
        push_varint((distance << 1 ^ distance >> 63) as u64, out);
        previous = symbol;
    }
    write_groups(lengths, out);
}

fn push_varint(value: u64, out: &mut Vec<u8>) {
    let start = out.len();
    out.resize(start + usize::from(varint::len(value)), 0);
    varint::write(value, &mut out[start..]);
}

fn write_groups(lengths: &[u8], out: &mut Vec<u8>) {
    let mut counts = [0_usize; MAX_GROUPS];
    lengths.iter().for_each(|&length| counts[usize::from(length)] += 1);
    let groups = (0..MAX_GROUPS as u8).filter(|&length| counts[usize::from(length)] > 0);
    let mut groups: Vec<u8> = groups.collect();
    groups.sort_by_key(|&length| core::cmp::Reverse(counts[usize::from(length)]));

    let Some((last, others)) = groups.split_last() else { return };
    let mut left = lengths.to_vec();
    for &length in others {
        out.push(length);
        // Which candidates a group takes is hard to predict, so this loop does not branch on it.
        let (candidates, mut kept) = (left.len(), 0);
        for start in (0..candidates).step_by(8) {
            let mut bits = 0;
            for index in start..candidates.min(start + 8) {
                let own_length = left[index];
                bits |= u8::from(own_length == length) << (index % 8);
                left[kept] = own_length;
                kept += usize::from(own_length != length);
            }
            out.push(bits);
        }
        left.truncate(kept);
    }
    out.push(last | LAST_GROUP);
}

/// The candidates of one length.
#[derive(Clone, Copy, Default)]
pub(crate) struct Group {
    pub(crate) length: u8,
    /// Where they start, in the list that [`StoredReader::read_groups`] fills.
    pub(crate) start: u32,
    pub(crate) count: u32,
}

/// Reads a stored code in three stages: [`new`](Self::new), the candidates, and the groups.
pub(crate) struct StoredReader<'a> {
    bytes: &'a [u8],
    /// How many bytes have been read.
    pub(crate) position: usize,
    /// The first value of a span, or `None` for a list.
    first: Option<u64>,
    pub(crate) candidates: usize,
}

impl<'a> StoredReader<'a> {
    /// Reads as far as the count of candidates, and checks that the bytes can hold that many.
    #[inline]
    pub(crate) fn new(bytes: &'a [u8]) -> Result<Self> {
        let mut reader = Self { bytes, position: 0, first: None, candidates: 0 };
        reader.first = match reader.take(1)?[0] {
            SPAN => Some(reader.varint()?),
            LIST => None,
            form => return Err(Error::UnknownStoredCode { form }),
        };
        let count_position = reader.position;
        let candidates = u32::try_from(reader.varint()?).ok().and_then(|more| more.checked_add(1));
        let candidates = candidates.ok_or_else(|| damaged(count_position))?;

        // A listed candidate takes a byte. One of a span takes a bit, unless there is one group.
        let rest = &bytes[reader.position..];
        let is_one_group = rest.first().is_some_and(|length| length & LAST_GROUP != 0);
        let (most, error) = match reader.first {
            None => (rest.len() as u64, reader.truncated()),
            Some(_) if !is_one_group => (8 * rest.len() as u64, reader.truncated()),
            Some(_) => (rlpc_tables::MAX_SYMBOLS as u64, damaged(count_position)),
        };
        let fitting = usize::try_from(candidates).ok().filter(|_| u64::from(candidates) <= most);
        reader.candidates = fitting.ok_or(error)?;
        Ok(reader)
    }

    #[cfg(feature = "compress")]
    pub(crate) fn is_span(&self) -> bool {
        self.first.is_some()
    }

    /// Fills `out` with the candidates, each of which must be at most `highest`.
    #[inline]
    pub(crate) fn read_candidates<T>(
        &mut self,
        highest: u32,
        out: &mut [T],
        convert: impl Fn(u32) -> T,
    ) -> Result<()> {
        let too_high =
            |position: usize| Error::SymbolTooLarge { highest, at: Unit::Byte.at(position as u64) };
        if let Some(first) = self.first {
            if first.saturating_add(out.len() as u64 - 1) > highest.into() {
                return Err(too_high(1));
            }
            out.iter_mut()
                .enumerate()
                .for_each(|(i, place)| *place = convert(first as u32 + i as u32));
            return Ok(());
        }
        let mut previous = 0_u32;
        for place in out {
            let start = self.position;
            let folded = self.varint()?;
            let distance = (folded >> 1) as i64 ^ -((folded & 1) as i64);
            let symbol = distance.saturating_add(previous.into());
            if symbol < 0 {
                return Err(damaged(start));
            }
            previous = u32::try_from(symbol)
                .ok()
                .filter(|&s| s <= highest)
                .ok_or_else(|| too_high(start))?;
            *place = convert(previous);
        }
        Ok(())
    }

    /// Deals `candidates` into `grouped`, one group after another, and calls `found` with each group.
    /// Both slices have at least one entry for each candidate.
    ///
    /// `deal(bits, left, candidates, taken)` looks at the first `left` candidates. It moves those
    /// whose bit is set to the start of `taken`, and the others to the start of `candidates`, all in
    /// order. It returns how many it took.
    #[inline]
    pub(crate) fn read_groups<T: Copy>(
        &mut self,
        candidates: &mut [T],
        grouped: &mut [T],
        deal: impl Fn(&[u8], usize, &mut [T], &mut [T]) -> usize,
        mut found: impl FnMut(Group),
    ) -> Result<()> {
        let (mut seen_lengths, mut dealt) = (0_u128, 0);
        loop {
            let (start, mark) = (self.position, self.take(1)?[0]);
            let (length, is_last) = (mark & !LAST_GROUP, mark & LAST_GROUP != 0);
            if usize::from(length) >= MAX_GROUPS || seen_lengths >> length & 1 != 0 {
                return Err(damaged(start));
            }
            seen_lengths |= 1 << length;

            let left = self.candidates - dealt;
            let count = if is_last {
                grouped[dealt..][..left].copy_from_slice(&candidates[..left]);
                left
            } else {
                let bits = self.take(left.div_ceil(8))?;
                let spare_bits = bits[bits.len() - 1] >> 1 >> ((left - 1) % 8);
                if spare_bits != 0 {
                    return Err(damaged(start));
                }
                let count = deal(bits, left, candidates, &mut grouped[dealt..]);
                if count == 0 || count == left {
                    return Err(damaged(start));
                }
                count
            };
            found(Group { length, start: dealt as u32, count: count as u32 });
            dealt += count;
            if is_last {
                return Ok(());
            }
        }
    }

    #[inline]
    fn take(&mut self, len: usize) -> Result<&'a [u8]> {
        let taken = self.bytes[self.position..].get(..len).ok_or_else(|| self.truncated())?;
        self.position += len;
        Ok(taken)
    }

    #[inline]
    fn varint(&mut self) -> Result<u64> {
        let (value, len) = varint::read(&self.bytes[self.position..]).map_err(|why| match why {
            VarintError::Truncated => self.truncated(),
            VarintError::TooLong => damaged(self.position),
        })?;
        self.position += usize::from(len);
        Ok(value)
    }

    fn truncated(&self) -> Error {
        Error::Truncated { at: Unit::Byte.at(self.bytes.len() as u64) }
    }
}

fn damaged(position: usize) -> Error {
    Error::DamagedStoredCode { at: Unit::Byte.at(position as u64) }
}
