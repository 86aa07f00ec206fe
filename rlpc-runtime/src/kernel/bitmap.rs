//! The bits of a fork or of a one-bit escape. Lane `i` has bit `i % 8` of byte `i / 8`.

use super::vector::Vector;

/// A pass takes the bits of this many lanes at a time.
pub(crate) const WORD_LANES: usize = 128;

/// The bits of [`WORD_LANES`] lanes.
pub(super) type Word = [u8; WORD_LANES / 8];

/// One vector's share of a [`Word`].
#[derive(Clone, Copy)]
pub(super) struct VectorBits<V> {
    pub(super) bits: *const u8,
    /// What the instruction set has worked out from them, if it does that for a whole word at once.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code, reason = "only AVX2 does"))]
    pub(super) prepared: V,
}

/// Some bits, which a pass can read a whole word at a time.
pub(crate) struct Bitmap<'a> {
    words: &'a [Word],
    /// Any bits after the last whole word, and then zeros.
    rest: Option<Word>,
}

impl<'a> Bitmap<'a> {
    /// The first `len` bits of `bytes`.
    #[inline]
    pub(crate) fn new(bytes: &'a [u8], len: usize) -> Self {
        let (whole, after) = bytes.split_at(len / WORD_LANES * size_of::<Word>());
        let rest = (!len.is_multiple_of(WORD_LANES)).then(|| {
            let word = match after.first_chunk() {
                Some(&word) => u128::from_le_bytes(word),
                None => after.iter().rev().fold(0, |word, &byte| word << 8 | u128::from(byte)),
            };
            (word & ((1 << (len % WORD_LANES)) - 1)).to_le_bytes()
        });
        Self { words: whole.as_chunks().0, rest }
    }

    /// Its count of bits, rounded up to whole words.
    #[inline]
    pub(super) fn reach(&self) -> usize {
        WORD_LANES * (self.words.len() + usize::from(self.rest.is_some()))
    }

    #[inline(always)]
    pub(super) fn count_ones(&self) -> usize {
        // The compiler makes a slower loop of `u128::count_ones`.
        let ones = |bytes: &[u8]| {
            let halves = bytes.as_chunks().0.iter();
            halves.map(|&half| u64::from_ne_bytes(half).count_ones() as usize).sum::<usize>()
        };
        ones(self.words.as_flattened()) + ones(self.rest.as_slice().as_flattened())
    }

    /// Calls `visit` for each vector of lanes in order, with the index of its first lane.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set of `V`.
    #[inline(always)]
    pub(super) unsafe fn each_vector<V: Vector>(
        &self,
        mut visit: impl FnMut(usize, VectorBits<V>),
    ) {
        let mut at = 0;
        for words in [self.words, self.rest.as_slice()] {
            for word in words {
                // SAFETY: the caller vouches for the CPU.
                unsafe {
                    V::each_in_word(
                        word,
                        #[inline(always)]
                        |lane, bits| visit(at + lane, bits),
                    );
                }
                at += WORD_LANES;
            }
        }
    }
}
