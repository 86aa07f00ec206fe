//! The table that defines a node code. It is small enough for firmware.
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

/// A view of one such table. Its methods give `None` and never panic if the bytes are wrong, since
/// a panic would bring formatting code into firmware.
#[derive(Clone, Copy, Debug)]
pub struct CodeTable<'a> {
    width: usize,
    /// The count of arms, which is also the slot of the spare.
    pub arms: usize,
    /// The slot of the escape.
    pub escape: usize,
    /// The records, and the rest of the table after them.
    records: &'a [u8],
    ranks: &'a [u8],
    slots: &'a [u8],
    levels: &'a [[u8; 2]],
}

impl<'a> CodeTable<'a> {
    /// A view of what [`CodeTableParts::write`] wrote. A node with no code has no bytes.
    #[inline]
    #[must_use]
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let (&[width, arms, spares, last_slot], records) = bytes.split_first_chunk()?;
        let (width, arms) = (usize::from(width), usize::from(arms));
        let escape = arms + usize::from(spares);
        let rest = records.get((width + 1) * escape..)?;
        let (ranks, rest) = rest.split_at_checked(usize::from(last_slot) + 1)?;
        let (slots, levels) = rest.split_at_checked(ranks.len())?;
        Some(Self { width, arms, escape, records, ranks, slots, levels: levels.as_chunks().0 })
    }

    /// The arm or the spare in `slot`.
    #[inline]
    #[must_use]
    pub fn record(&self, slot: usize) -> Option<Record> {
        if slot >= self.escape {
            return None;
        }
        // Eight bytes can always be loaded. A record has at least two, and after the last come at
        // least two each of ranks, slots and levels.
        let rest = self.records.get(slot * (self.width + 1)..)?;
        let word = u64::from_le_bytes(*rest.first_chunk()?);
        let key_mask = u64::MAX.wrapping_shr(u64::BITS.wrapping_sub(8 * self.width as u32));
        Some(Record { first: word & key_mask, size: *rest.get(self.width)? })
    }

    /// The slot of the last arm for which `is_at_or_before` holds. It must be true up to some arm
    /// and false after it.
    // Release 0.1.1 offers this. `rlpc-messages` has a search of its own, which takes less flash.
    pub fn search(&self, is_at_or_before: impl Fn(Record) -> bool) -> Option<usize> {
        (0..self.arms).rfind(|&slot| self.record(slot).is_some_and(&is_at_or_before))
    }

    /// The codeword of `slot` as a number, and its length.
    #[must_use]
    pub fn codeword(&self, slot: usize) -> Option<(u32, u32)> {
        let rank = u32::from(*self.ranks.get(slot)?);
        let level = self.levels().find(|level| rank < level.first_rank + level.count)?;
        Some((level.codeword(rank) as u32, level.length.into()))
    }

    /// The slot of the codeword at the top of `window`, and its length.
    #[must_use]
    pub fn decode(&self, window: u64) -> Option<(usize, u8)> {
        let (rank, length) = self.levels().find_map(|level| level.decode(window))?;
        Some((usize::from(*self.slots.get(rank as usize)?), length))
    }

    /// The levels, shortest first. The table holds only the length and the count of each, and the
    /// rest follows from the level before.
    #[inline(always)]
    fn levels(&self) -> impl Iterator<Item = Level> {
        let (mut next_codeword, mut next_rank, mut last_length) = (0_u32, 0, 0);
        self.levels.iter().map(move |&[length, count_less_one]| {
            let count = u32::from(count_less_one) + 1;
            let first = next_codeword.unbounded_shl(u32::from(length).wrapping_sub(last_length));
            let level =
                Level { length, count, first_rank: next_rank, first_codeword: first.into() };
            next_codeword = first.wrapping_add(count);
            next_rank += count;
            last_length = length.into();
            level
        })
    }
}
