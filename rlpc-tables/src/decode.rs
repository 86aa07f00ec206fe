//! Decodes one codeword of up to eight bits with one look-up.
//!
//! The table has the same size for every code. A program that switches codes for each symbol then
//! loads no shift count and checks no bound, and a hundred tables fit the first-level cache.

use crate::Level;

/// Two arrays, each indexed by the next eight bits: a slot, and the length of its codeword. The
/// length is 0 where the codeword is longer, or where the bits start none.
#[derive(Clone, Copy, Debug)]
pub struct DecodeTable<'a>(&'a [u8; DecodeTable::LEN]);

impl<'a> DecodeTable<'a> {
    /// How many bits index the table.
    pub const BITS: u8 = 8;

    /// The table's size in bytes.
    pub const LEN: usize = 2 << Self::BITS;

    /// Builds the table of a binary code, given its slots in rank order. `out` starts as zeros.
    #[inline]
    pub fn fill(levels: &[Level], ranked_slots: &[u8], out: &mut [u8; DecodeTable::LEN]) {
        let (mut slot_entries, mut length_entries) = out.split_at_mut(Self::LEN / 2);
        for level in levels.iter().take_while(|level| level.length <= Self::BITS) {
            let slots = level.part_of(ranked_slots);
            // Each codeword gets an entry for every value of the bits that follow it.
            let spare_bits = Self::BITS - level.length;
            let (entries, lengths);
            (entries, slot_entries) = slot_entries.split_at_mut(slots.len() << spare_bits);
            (lengths, length_entries) = length_entries.split_at_mut(entries.len());
            lengths.fill(level.length);
            match spare_bits {
                0 => repeat_each::<1>(slots, entries),
                1 => repeat_each::<2>(slots, entries),
                2 => repeat_each::<4>(slots, entries),
                3 => repeat_each::<8>(slots, entries),
                4 => repeat_each::<16>(slots, entries),
                5 => repeat_each::<32>(slots, entries),
                6 => repeat_each::<64>(slots, entries),
                _ => repeat_each::<128>(slots, entries),
            }
        }
    }

    /// A view of what [`Self::fill`] wrote.
    #[inline]
    #[must_use]
    pub const fn new(bytes: &'a [u8; DecodeTable::LEN]) -> Self {
        Self(bytes)
    }

    /// The slot of the codeword at the top of `window`, and its length or else 0.
    #[inline(always)]
    #[must_use]
    pub fn get(self, window: u64) -> (u8, u8) {
        let index = (window >> (64 - Self::BITS)) as usize;
        (self.0[index], self.0[Self::LEN / 2 + index])
    }
}

/// Writes `N` entries for each slot. With a constant `N` that is a wide store, and not a loop.
#[inline(always)]
fn repeat_each<const N: usize>(slots: &[u8], entries: &mut [u8]) {
    for (entries, &slot) in entries.as_chunks_mut::<N>().0.iter_mut().zip(slots) {
        *entries = [slot; N];
    }
}
