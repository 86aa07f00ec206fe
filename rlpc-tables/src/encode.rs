//! Finds the codeword of a slot with one look-up.

use crate::Level;

/// A [`Word`] for each slot up to the highest, as a little-endian `u64`.
#[derive(Clone, Copy, Debug, Default)]
pub struct EncodeTable<'a>(&'a [[u8; 8]]);

impl<'a> EncodeTable<'a> {
    /// The table of a code that has none. Every slot is missing from it.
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

/// A codeword in the top bits of a number, and its length in the lowest byte. One load then serves
/// an encoder's shift, its `or` and its sum of lengths.
#[derive(Clone, Copy, Debug)]
pub struct Word(u64);

impl Word {
    const LONGEST: u8 = 32;

    /// Stands for an empty slot, or a codeword of over 32 bits. Its length is too long for any
    /// group of words, so one test of their sum finds it.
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

    /// The codewords of four items one after another as a window, and the sum of their lengths.
    /// The window is valid only if that sum is at most 56.
    #[inline(always)]
    pub fn join<T: Copy>(items: &[T; 4], word_of: impl Fn(T) -> Self) -> (u64, u32) {
        let mut window = 0_u64;
        let mut length = 0;
        for &item in items.iter().rev() {
            // Lengths get into the window too, but never leave its lowest byte.
            let Self(word) = word_of(item);
            window = window.wrapping_shr(word as u32) | word;
            length += word as u32;
        }
        (window & !0xFF, length)
    }
}
