//! Decodes a *run* of up to four codewords with one look-up.
//!
//! A table of `bits` bits has an entry for each value of that many bits of input. The entry holds
//! the whole codewords that those bits start with. It is stored as three arrays, one after another:
//!
//! | array | bytes an entry | holds |
//! |---|--:|---|
//! | slots | 4 | the run's slots, and then zeros |
//! | lengths | 1 | the run's length in bits; 0 if it is empty |
//! | counts | 1 | its count of codewords in the low nibble, and the first one's length in the high |

use crate::Level;

const ENTRY_LEN: usize = SlotRun::MAX_SYMBOLS + 2;

/// The first whole codewords of a window.
#[derive(Clone, Copy, Debug)]
pub struct SlotRun {
    /// Their slots.
    pub slots: [u8; Self::MAX_SYMBOLS],
    /// How many there are. It is 0 if the first codeword is too long for the table, or unused.
    pub count: usize,
    /// The sum of their lengths.
    pub bits: u32,
    /// The length of the first, or 0 if there is none.
    pub first_length: u8,
}

impl SlotRun {
    /// The most codewords in a run.
    pub const MAX_SYMBOLS: usize = 4;
}

/// A [`SlotRun`] for each value of the next few bits.
#[derive(Clone, Copy, Debug)]
pub struct RunTable<'a>(&'a [u8]);

impl<'a> RunTable<'a> {
    /// The most bits that index a table.
    pub const MAX_BITS: u32 = 12;

    /// The size in bytes of a table of `bits` bits.
    #[must_use]
    pub const fn len_for(bits: u32) -> usize {
        ENTRY_LEN << bits
    }

    /// The widest table that is of use to a code: a wider one would hold the same runs.
    #[must_use]
    pub fn useful_bits(levels: &[Level]) -> u32 {
        let longest = levels.last().map_or(1, |level| u32::from(level.length));
        (longest * SlotRun::MAX_SYMBOLS as u32).min(Self::MAX_BITS)
    }

    /// The width of the table that is stored with a code of `symbols` symbols. For example, that is
    /// 6 bits for 3 symbols, 9 bits for 24, and the full 12 for more than 64. A long stream builds
    /// a wider table when it is decoded.
    #[must_use]
    pub fn kept_bits(levels: &[Level], symbols: usize) -> u32 {
        let bits =
            if symbols > 64 { Self::MAX_BITS } else { symbols.next_power_of_two().ilog2() + 4 };
        bits.min(Self::useful_bits(levels))
    }

    /// Builds the table of a binary code, given its slots in rank order. `out` starts as zeros, and
    /// its size, from [`Self::len_for`], says how many bits the table has.
    pub fn fill(levels: &[Level], ranked_slots: &[u8], out: &mut [u8]) {
        let entries = out.len() / ENTRY_LEN;
        let (slots, rest) = out.split_at_mut(SlotRun::MAX_SYMBOLS * entries);
        let (lengths, counts) = rest.split_at_mut(entries);
        let slots = slots.as_chunks_mut().0;
        Filler { levels, ranked_slots, slots, lengths, counts }.fill(
            0,
            entries.ilog2() as u8,
            0,
            0,
            0,
        );
    }

    /// A view of what [`Self::fill`] wrote.
    ///
    /// # Panics
    ///
    /// If no table has the size of `bytes`.
    #[inline]
    #[must_use]
    pub const fn new(bytes: &'a [u8]) -> Self {
        let bits = Self(bytes).bits();
        assert!(
            matches!(bits, 1..=Self::MAX_BITS) && bytes.len() == Self::len_for(bits),
            "no run table has this size"
        );
        Self(bytes)
    }

    /// How many bits index the table.
    #[inline(always)]
    #[must_use]
    pub const fn bits(self) -> u32 {
        // The size is 6 times a power of two.
        self.0.len().trailing_zeros().wrapping_sub(1)
    }

    /// A function that gives the run at the top of a window. It finds the three arrays only once.
    #[inline(always)]
    pub fn reader(self) -> impl Fn(u64) -> SlotRun + Copy + 'a {
        let entries = 1 << self.bits();
        let shift = 64 - self.bits();
        let (slots, rest) = self.0.split_at(SlotRun::MAX_SYMBOLS * entries);
        let (lengths, counts) = rest.split_at(entries);
        // With equal lengths, one bounds check serves all three.
        let (slots, counts) = (&slots.as_chunks().0[..entries], &counts[..entries]);
        #[inline(always)]
        move |window| {
            let index = (window >> shift) as usize;
            SlotRun {
                slots: slots[index],
                count: usize::from(counts[index] & 7),
                bits: lengths[index].into(),
                first_length: counts[index] >> 4,
            }
        }
    }
}

/// A table that is being built.
struct Filler<'a> {
    levels: &'a [Level],
    ranked_slots: &'a [u8],
    slots: &'a mut [[u8; SlotRun::MAX_SYMBOLS]],
    lengths: &'a mut [u8],
    counts: &'a mut [u8],
}

impl Filler<'_> {
    /// Fills the entries that begin with the same codewords. They start at `start`, and differ in
    /// their last `spare_bits` bits. `length` and `count` describe the shared codewords as an entry
    /// would. The caller writes the slots of those codewords.
    ///
    /// What can follow a codeword depends only on its length. So this recurses for the first
    /// codeword of each length, and copies the result for the others.
    fn fill(&mut self, start: usize, spare_bits: u8, depth: usize, length: u8, count: u8) {
        let mut next = start;
        let levels = if depth < SlotRun::MAX_SYMBOLS { self.levels } else { &[] };
        for level in levels.iter().take_while(|level| level.length <= spare_bits) {
            let first_length = if depth == 0 { level.length << 4 } else { 0 };
            let bits_after = spare_bits - level.length;
            self.fill(next, bits_after, depth + 1, length + level.length, count + first_length + 1);

            let slots = level.part_of(self.ranked_slots);
            let each = 1 << bits_after;
            let all = next..next + each * slots.len();
            repeat_start(&mut self.lengths[all.clone()], each);
            repeat_start(&mut self.counts[all.clone()], each);
            repeat_start(&mut self.slots[all.clone()], each);
            for (entries, &slot) in self.slots[all.clone()].chunks_exact_mut(each).zip(slots) {
                // Whole entries, so that the compiler can write several at once.
                let placed = u32::from(slot) << (8 * depth);
                for entry in entries {
                    *entry = (u32::from_le_bytes(*entry) | placed).to_le_bytes();
                }
            }
            next = all.end;
        }
        // No further codeword fits in the rest.
        let rest = next..start + (1 << spare_bits);
        self.lengths[rest.clone()].fill(length);
        self.counts[rest].fill(count);
    }
}

/// Fills `items` with copies of its first `len`, doubling the filled part each time.
fn repeat_start<T: Copy>(items: &mut [T], mut len: usize) {
    while len < items.len() {
        items.copy_within(..len.min(items.len() - len), len);
        len *= 2;
    }
}
