//! The table that defines one node's code. It is small enough for firmware.
//!
//! The code's symbols are numbered in this order, and a symbol's number is its *slot*:
//!
//! 1. The *arms*, in ascending order: ranges of keys, variants or frequent strings.
//! 2. The *spare*, if there is one. For numbers it is a wide range that serves where no arm does.
//!    For strings it means that the string is spelled out with trained codes.
//! 3. The *escape*, which is followed by the default code.
//! 4. `None`, if the node is the content of an `Option`.
//!
//! The table is a byte string with these parts:
//!
//! | part | bytes |
//! |---|---|
//! | the width of a key in bytes, the count of arms, the count of spares, the last slot | 4 |
//! | a [`Record`] for each arm and the spare: a little-endian key, then a byte | that width + 1 each |
//! | the rank of each slot, and then the slot of each rank | 1 each |
//! | for each length in use, shortest first: the length, and its count of codewords less 1 | 2 each |

use crate::Level;

/// An arm or the spare.
#[derive(Clone, Copy, Debug, Default)]
pub struct Record {
    /// A range's first key, or where a frequent string starts in the code's text.
    pub first: u64,
    /// The bits of the field that follows a range's codeword, or the string's length in bytes.
    pub size: u8,
}

impl Record {
    /// The offset of `key` in this range, if the field can hold it.
    #[inline]
    #[must_use]
    pub fn offset_of(self, key: u64) -> Option<u64> {
        key.checked_sub(self.first).filter(|offset| offset.unbounded_shr(self.size.into()) == 0)
    }
}

/// What a [`CodeTable`] is written from.
#[derive(Clone, Copy, Debug)]
pub struct CodeTableParts<'a> {
    /// The arms, and then the spare if there is one.
    pub records: &'a [Record],
    /// How many of those are arms.
    pub arms: usize,
    /// The code's levels.
    pub levels: &'a [Level],
    /// The rank of each slot.
    pub ranks: &'a [u32],
    /// The slot of each rank.
    pub slots: &'a [usize],
}

impl CodeTableParts<'_> {
    /// Appends the table to `out`.
    pub fn write(self, out: &mut impl Extend<u8>) {
        let highest = self.records.iter().fold(1, |bits, record| bits | record.first);
        let width = highest.ilog2() as usize / 8 + 1;
        let spares = self.records.len() - self.arms;
        out.extend([width, self.arms, spares, self.ranks.len() - 1].map(|number| number as u8));
        for record in self.records {
            out.extend(record.first.to_le_bytes().into_iter().take(width).chain([record.size]));
        }
        out.extend(self.ranks.iter().map(|&rank| rank as u8));
        out.extend(self.slots.iter().map(|&slot| slot as u8));
        out.extend(self.levels.iter().flat_map(|level| [level.length, (level.count - 1) as u8]));
    }
}

/// A view of one node's table. Its methods give `None` and never panic if the bytes are wrong, since
/// a panic would bring formatting code into firmware.
#[derive(Clone, Copy, Debug)]
pub struct CodeTable<'a> {
    width: usize,
    /// The count of arms, which is also the slot of the spare.
    pub arms: usize,
    /// The slot of the escape.
    pub escape: usize,
    records: &'a [u8],
    ranks: &'a [u8],
    slots: &'a [u8],
    levels: &'a [[u8; 2]],
}

impl<'a> CodeTable<'a> {
    /// A view of what [`CodeTableParts::write`] wrote. A node with no code has no bytes.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    #[must_use]
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let (&[width, arms, spares, last_slot], rest) = bytes.split_first_chunk()?;
        let (width, arms) = (usize::from(width), usize::from(arms));
        let escape = arms + usize::from(spares);
        let (records, rest) = rest.split_at_checked((width + 1) * escape)?;
        let (ranks, rest) = rest.split_at_checked(usize::from(last_slot) + 1)?;
        let (slots, levels) = rest.split_at_checked(ranks.len())?;
        Some(Self { width, arms, escape, records, ranks, slots, levels: levels.as_chunks().0 })
    }

    /// The arm or the spare in `slot`.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    #[must_use]
    pub fn record(&self, slot: usize) -> Option<Record> {
        let rest = self.records.get(slot * (self.width + 1)..)?;
        let (key, after_key) = rest.split_at_checked(self.width)?;
        let first = match rest.first_chunk() {
            // One load is faster than the loop, but takes more flash.
            Some(&word) if cfg!(not(target_os = "none")) => {
                u64::from_le_bytes(word) & !u64::MAX.unbounded_shl(8 * self.width as u32)
            }
            _ => key.iter().rfold(0, |first, &byte| first << 8 | u64::from(byte)),
        };
        Some(Record { first, size: *after_key.first()? })
    }

    /// The slot of the last arm for which `is_at_or_before` holds. As for `partition_point`, it must
    /// be true up to some arm and false after it.
    #[inline]
    pub fn search(&self, is_at_or_before: impl Fn(Record) -> bool) -> Option<usize> {
        // The arms before `low` are at or before, and those from `high` on are after.
        let (mut low, mut high) = (0, self.arms);
        while low < high {
            let middle = (low + high) / 2;
            let is_low = is_at_or_before(self.record(middle)?);
            (low, high) =
                core::hint::select_unpredictable(is_low, (middle + 1, high), (low, middle));
        }
        low.checked_sub(1)
    }

    /// The codeword of `slot` as a number, and its length.
    #[must_use]
    pub fn codeword(&self, slot: usize) -> Option<(u32, u32)> {
        let mut rank = u32::from(*self.ranks.get(slot)?);
        self.walk_levels(|first, length, count| match rank.checked_sub(count) {
            Some(rest) => {
                rank = rest;
                None
            }
            None => Some((first.wrapping_add(rank), length)),
        })
    }

    /// The slot of the codeword at the top of `window`, and its length.
    #[must_use]
    pub fn decode(&self, window: u64) -> Option<(usize, u8)> {
        let mut first_rank = 0;
        self.walk_levels(|first, length, count| {
            let offset = ((window >> 32) as u32).wrapping_shr(32_u32.wrapping_sub(length));
            let offset = offset.wrapping_sub(first);
            if offset >= count {
                first_rank += count as usize;
                return None;
            }
            Some((usize::from(*self.slots.get(first_rank + offset as usize)?), length as u8))
        })
    }

    /// Calls `visit` with each level's first codeword, length and count, until it finds something.
    #[inline(always)]
    fn walk_levels<T>(&self, mut visit: impl FnMut(u32, u32, u32) -> Option<T>) -> Option<T> {
        let (mut next, mut shorter) = (0_u32, 0);
        self.levels.iter().find_map(|&[length, last]| {
            let (length, count) = (u32::from(length), u32::from(last) + 1);
            let first = next.unbounded_shl(length.wrapping_sub(shorter));
            (next, shorter) = (first.wrapping_add(count), length);
            visit(first, length, count)
        })
    }
}
