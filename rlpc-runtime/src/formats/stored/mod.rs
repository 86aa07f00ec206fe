//! The stored form of a code: its symbols and their lengths, compact and quick to read.
//!
//! It starts with the *candidates*, which are the values that may have a codeword. They are either
//! listed one by one or, more often, given as a *span* of consecutive values.
//!
//! A *group* follows for each length in use, where length 0 means no codeword. A group is a bitmap
//! over the candidates that no earlier group took, and a set bit gives that candidate the group's
//! length. The last group needs no bitmap, since it takes all that are left. The largest group
//! comes first, so most candidates cost only one or two bits.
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
//! A code that is a [`tree`] has a form of its own. `docs/format.md` defines every byte.

pub(crate) mod tree;

use alloc::vec::Vec;

use rlpc_tables::MAX_SYMBOLS;

use self::tree::{StoredShape, TREE};
use crate::base::varint::{self, VarintError};
use crate::{Error, Result, Unit};

/// The first byte if the candidates are a span.
const SPAN: u8 = 1;
/// The first byte if the candidates are listed, each as its distance from the one before.
const LIST: u8 = 2;
/// This bit is set in the length byte of the last group.
const LAST_GROUP: u8 = 0x80;
/// There can be a group for each length from 0 to 64.
pub(crate) const MAX_GROUPS: usize = 65;
/// The most values in a span. It bounds the memory that a damaged count can make a reader take.
pub(crate) const MAX_SPAN: u32 = 1 << 24;

/// Appends the `count` candidates from `first` on.
pub(crate) fn push_span(first: u32, count: usize, out: &mut Vec<u8>) {
    out.push(SPAN);
    varint::push(out, first.into());
    varint::push(out, count as u64 - 1);
}

/// Appends `symbols` as the candidates.
pub(crate) fn push_list(symbols: impl ExactSizeIterator<Item = u32>, out: &mut Vec<u8>) {
    out.push(LIST);
    varint::push(out, symbols.len() as u64 - 1);
    let mut previous = 0;
    for symbol in symbols.map(i64::from) {
        // Zigzag encoding: the sign goes in the lowest bit, so a small distance takes few bytes.
        let distance = symbol - previous;
        varint::push(out, (distance << 1 ^ distance >> 63) as u64);
        previous = symbol;
    }
}

/// Appends the groups that give the candidates these `lengths`.
pub(crate) fn push_groups(lengths: &[u8], out: &mut Vec<u8>) {
    let mut counts = [0_usize; MAX_GROUPS];
    lengths.iter().for_each(|&length| counts[usize::from(length)] += 1);
    let groups = (0..MAX_GROUPS as u8).filter(|&length| counts[usize::from(length)] > 0);
    let mut groups: Vec<u8> = groups.collect();
    groups.sort_by_key(|&length| core::cmp::Reverse(counts[usize::from(length)]));

    let Some((last, others)) = groups.split_last() else { return };
    let mut left = lengths.to_vec();
    for &length in others {
        out.push(length);
        push_bitmap(&mut left, length, out);
    }
    out.push(last | LAST_GROUP);
}

/// Appends the bitmap of one `group`, and removes its members from the candidates that are `left`.
fn push_bitmap<T: Copy + PartialEq>(left: &mut Vec<T>, group: T, out: &mut Vec<u8>) {
    // Which candidates a group takes is hard to predict, so this loop does not branch on it.
    let (candidates, mut kept) = (left.len(), 0);
    for start in (0..candidates).step_by(8) {
        let mut bits = 0;
        for index in start..candidates.min(start + 8) {
            let own_group = left[index];
            bits |= u8::from(own_group == group) << (index % 8);
            left[kept] = own_group;
            kept += usize::from(own_group != group);
        }
        out.push(bits);
    }
    left.truncate(kept);
}

/// Splits off one group: `partition(bits, left, candidates, taken)` looks at the first `left`
/// candidates. It moves those whose bit is set to the start of `taken`, and the others to the start
/// of `candidates`, all in order. It returns how many it took.
pub(crate) trait Partition<T>: Fn(&[u8], usize, &mut [T], &mut [T]) -> usize {}

impl<T, F: Fn(&[u8], usize, &mut [T], &mut [T]) -> usize> Partition<T> for F {}

/// The candidates of one length.
#[derive(Clone, Copy, Default)]
pub(crate) struct StoredGroup {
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
    /// The highest value that the symbol type holds.
    highest: u32,
    /// The first value of a span, or `None` for a list.
    first: Option<u32>,
    pub(crate) candidates: usize,
}

impl<'a> StoredReader<'a> {
    /// Reads as far as the count of candidates, none of which may be above `highest`. The caller
    /// can then allocate for that many: the count is within the format's limits, and `bytes` is
    /// long enough to describe them. For a tree, it also returns the shape.
    #[inline]
    pub(crate) fn new(bytes: &'a [u8], highest: u32) -> Result<(Self, Option<StoredShape>)> {
        let mut reader = Self { bytes, position: 0, highest, first: None, candidates: 0 };
        let shape = match bytes.first() {
            Some(&TREE) => Some(reader.read_shape()?),
            _ => None,
        };
        let first = match reader.take(1)?[0] {
            SPAN => Some(reader.varint()?),
            LIST => None,
            _ if shape.is_some() => return Err(damaged(reader.position - 1)),
            form => return Err(Error::UnknownStoredCode { form }),
        };
        let count_position = reader.position;
        let count = reader.varint()?.saturating_add(1);

        // A span needs no bits if it is all one group, and then each candidate is a symbol.
        let rest = &bytes[reader.position..];
        let is_one_group = match &shape {
            Some(shape) => count == shape.symbols as u64,
            None => rest.first().is_some_and(|length| length & LAST_GROUP != 0),
        };
        let (limit, fewest_bytes) = match first {
            None => (MAX_SYMBOLS as u64, count),
            Some(_) if is_one_group => (MAX_SYMBOLS as u64, 0),
            Some(_) => (MAX_SPAN.into(), count.div_ceil(8)),
        };
        let allowed = usize::try_from(count).ok().filter(|_| count <= limit);
        reader.candidates = allowed.ok_or_else(|| damaged(count_position))?;
        if (rest.len() as u64) < fewest_bytes {
            return Err(reader.truncated());
        }
        if first.is_some_and(|first| first.saturating_add(count - 1) > highest.into()) {
            return Err(reader.too_large(1));
        }
        reader.first = first.map(|first| first as u32);
        Ok((reader, shape))
    }

    #[cfg(feature = "compress")]
    pub(crate) fn is_span(&self) -> bool {
        self.first.is_some()
    }

    /// Fills `out`, which has an entry for each candidate.
    #[inline]
    pub(crate) fn read_candidates<T>(
        &mut self,
        out: &mut [T],
        convert: impl Fn(u32) -> T,
    ) -> Result<()> {
        if let Some(first) = self.first {
            out.iter_mut().enumerate().for_each(|(i, place)| *place = convert(first + i as u32));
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
                .filter(|&s| s <= self.highest)
                .ok_or_else(|| self.too_large(start))?;
            *place = convert(previous);
        }
        Ok(())
    }

    /// Sorts `candidates` by group into `grouped`, and calls `found` with each group.
    /// Both slices have at least one entry for each candidate.
    #[inline]
    pub(crate) fn read_groups<T: Copy>(
        &mut self,
        candidates: &mut [T],
        grouped: &mut [T],
        partition: impl Partition<T>,
        mut found: impl FnMut(StoredGroup),
    ) -> Result<()> {
        let (mut seen_lengths, mut placed) = (0_u128, 0);
        loop {
            let (start, mark) = (self.position, self.take(1)?[0]);
            let (length, is_last) = (mark & !LAST_GROUP, mark & LAST_GROUP != 0);
            if usize::from(length) >= MAX_GROUPS || seen_lengths >> length & 1 != 0 {
                return Err(damaged(start));
            }
            seen_lengths |= 1 << length;

            let left = self.candidates - placed;
            let count = if is_last {
                grouped[placed..][..left].copy_from_slice(&candidates[..left]);
                left
            } else {
                self.read_bitmap(start, left, candidates, &mut grouped[placed..], &partition)?
            };
            found(StoredGroup { length, start: placed as u32, count: count as u32 });
            placed += count;
            if is_last {
                return Ok(());
            }
        }
    }

    /// Reads the bitmap of the group that begins at `start`, and splits it off the `left`
    /// candidates. It must take some and leave some.
    #[inline]
    fn read_bitmap<T>(
        &mut self,
        start: usize,
        left: usize,
        candidates: &mut [T],
        taken: &mut [T],
        partition: &impl Partition<T>,
    ) -> Result<usize> {
        let bits = self.take(left.div_ceil(8))?;
        let spare_bits = bits[bits.len() - 1] >> 1 >> ((left - 1) % 8);
        if spare_bits != 0 {
            return Err(damaged(start));
        }
        let count = partition(bits, left, candidates, taken);
        if count == 0 || count == left { Err(damaged(start)) } else { Ok(count) }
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

    fn too_large(&self, position: usize) -> Error {
        Error::SymbolTooLarge { highest: self.highest, at: Unit::Byte.at(position as u64) }
    }

    fn truncated(&self) -> Error {
        Error::Truncated { at: Unit::Byte.at(self.bytes.len() as u64) }
    }
}

fn damaged(position: usize) -> Error {
    Error::DamagedStoredCode { at: Unit::Byte.at(position as u64) }
}
