//! Finds codewords for encoding: by slot in an [`EncodeTable`], or by rank with [`RankWords`].

use crate::Level;

/// A [`Word`] for each slot up to the highest, as a little-endian `u64`.
#[derive(Clone, Copy, Debug, Default)]
pub struct EncodeTable<'a>(&'a [[u8; 8]]);

impl<'a> EncodeTable<'a> {
    /// A table with no entries, which gives [`Word::MISSING`] for every slot.
    pub const EMPTY: Self = Self(&[]);

    /// The size in bytes of a table for `slot_count` slots.
    #[must_use]
    pub const fn len_for(slot_count: usize) -> usize {
        8 * slot_count
    }

    /// Builds the table of a binary code, given its slots in rank order.
    #[inline]
    pub fn fill(levels: &[Level], ranked_slots: &[u8], out: &mut [u8]) {
        let words: &mut [[u8; 8]] = out.as_chunks_mut().0;
        words.fill(Word::MISSING.0.to_le_bytes());
        for level in levels.iter().take_while(|level| level.length <= Word::LONGEST) {
            let Word(mut word) = Word::new(level.first_codeword, level.length);
            for &slot in level.part_of(ranked_slots) {
                words[usize::from(slot)] = word.to_le_bytes();
                word = word.wrapping_add(1 << (64 - level.length));
            }
        }
    }

    /// A view of what [`Self::fill`] wrote.
    #[inline]
    #[must_use]
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    /// Whether there is an entry for each of the 256 slots.
    #[inline]
    #[must_use]
    pub const fn covers_every_byte(self) -> bool {
        self.0.len() >= 256
    }

    /// The word of `slot`.
    #[inline(always)]
    #[must_use]
    pub fn get(self, slot: u32) -> Word {
        let entry = usize::try_from(slot).ok().and_then(|slot| self.0.get(slot));
        entry.map_or(Word::MISSING, |&word| Word(u64::from_le_bytes(word)))
    }
}

/// Gives the [`Word`]s of ranks, for a binary code that is too large for an [`EncodeTable`].
///
/// Within a level, words are evenly spaced. So a word is `base + rank * unit`, with two numbers
/// that depend only on the level.
#[derive(Clone, Debug)]
pub struct RankWords<'a> {
    /// The levels whose codewords fit a word.
    levels: &'a [Level],
    /// The base and the unit of each level. The entries after the last level give
    /// [`Word::MISSING`].
    lines: [(u64, u64); 64],
}

impl<'a> RankWords<'a> {
    /// Prepares for the code that has these `levels`.
    #[inline]
    #[must_use]
    pub fn new(levels: &'a [Level]) -> Self {
        let levels = &levels[..levels.partition_point(|level| level.length <= Word::LONGEST)];
        let mut lines = [(Word::MISSING.0, 0); 64];
        for (line, level) in lines.iter_mut().zip(levels) {
            let (Word(first), unit) =
                (Word::new(level.first_codeword, level.length), 1 << (64 - level.length));
            *line = (first.wrapping_sub(u64::from(level.first_rank).wrapping_mul(unit)), unit);
        }
        Self { levels, lines }
    }

    /// Writes the word of each rank. A rank past the last gets [`Word::MISSING`].
    pub fn look_up<R: Copy + Ord + Into<u32> + TryFrom<u32>>(
        &self,
        ranks: &[R],
        words: &mut [Word],
    ) {
        const PART: usize = 128;
        for (ranks, words) in ranks.chunks(PART).zip(words.chunks_mut(PART)) {
            // Count the levels that end before each rank. The compiler vectorises these loops.
            let mut passed = [0_u8; PART];
            for level in self.levels {
                let Ok(end) = R::try_from(level.first_rank + level.count) else { break };
                for (passed, &rank) in passed.iter_mut().zip(ranks) {
                    *passed += u8::from(rank >= end);
                }
            }
            for ((word, &rank), &level) in words.iter_mut().zip(ranks).zip(&passed) {
                let (base, unit) = self.lines[usize::from(level) % 64];
                *word = Word(base.wrapping_add(u64::from(rank.into()).wrapping_mul(unit)));
            }
        }
    }
}

/// A codeword in the top bits of a number, and its length in the lowest byte. An encoder gets
/// both with one load.
#[derive(Clone, Copy, Debug)]
pub struct Word(u64);

impl Word {
    const LONGEST: u8 = 32;

    /// Stands for an empty slot, or a codeword of over 32 bits. Its length is 255, so after
    /// [`Self::join`] one test of the total length shows whether any word was missing.
    pub const MISSING: Self = Self(255);

    /// The word for the codeword that is the low `length` bits of `codeword`.
    #[inline(always)]
    #[must_use]
    pub const fn new(codeword: u64, length: u8) -> Self {
        if length > Self::LONGEST {
            return Self::MISSING;
        }
        Self(codeword << (64 - length) | length as u64)
    }

    /// The codeword as a window, and its length, unless the word is [`Self::MISSING`].
    #[inline(always)]
    #[must_use]
    pub fn split(self) -> Option<(u64, u8)> {
        let length = self.0 as u32;
        (length <= Self::LONGEST.into()).then_some((self.0 >> 32 << 32, length as u8))
    }

    /// Concatenates the codewords of a few items. Returns them as a window, with the sum of their
    /// lengths. The window is valid only if that sum is at most 56.
    #[inline(always)]
    pub fn join<T: Copy>(items: &[T], word_of: impl Fn(T) -> Self) -> (u64, u32) {
        let mut window = 0_u64;
        let mut length = 0;
        for &item in items.iter().rev() {
            // The `or` also copies the length into the window's lowest byte, which is cleared
            // below.
            let Self(word) = word_of(item);
            window = window.wrapping_shr(word as u32) | word;
            length += word as u32;
        }
        (window & !0xFF, length)
    }
}
