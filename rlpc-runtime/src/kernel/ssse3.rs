//! Primitives for SSSE3, for x86 CPUs without AVX2. The oldest of them also lack SSE4.1 and
//! `popcnt`, so this uses neither.

use core::arch::x86_64::*;

use super::bitmap::VectorBits;
use super::shuffles::count_ones;
use super::vector::{InstructionSet, PassCosts, Vector, by_lane};
use super::{Lane, shuffles};

cpufeatures::new!(features, "ssse3");

#[derive(Clone, Copy, Debug)]
pub struct Ssse3(());

// SAFETY: only `detect` makes one, after it has found every feature that this module uses.
unsafe impl InstructionSet for Ssse3 {
    type Vector = __m128i;

    const NAME: &'static str = "SSSE3";
    /// Measured on Zen 5.
    const COSTS: PassCosts = PassCosts {
        descend: 170,
        arithmetic: 50,
        split: 160,
        merge: 130,
        table_part: 30,
        table_part_len: 16,
    };

    #[inline]
    fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }

    #[inline(always)]
    fn enter<R>(self, job: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "ssse3")]
        fn compiled<R>(job: impl FnOnce() -> R) -> R {
            job()
        }
        // SAFETY: `detect` found this feature.
        unsafe { compiled(job) }
    }
}

#[inline]
#[target_feature(enable = "ssse3")]
fn row(bytes: &[u8; 16]) -> __m128i {
    // SAFETY: the array is the size of a vector.
    unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) }
}

/// How much each lane of `a` exceeds that of `b`, or 0 if it does not. This stands in for the
/// unsigned minimum and maximum of wide lanes, which came with SSE4.1.
#[inline]
#[target_feature(enable = "ssse3")]
fn excess<L: Lane>(a: __m128i, b: __m128i) -> __m128i {
    match L::BYTES {
        1 => _mm_subs_epu8(a, b),
        2 => _mm_subs_epu16(a, b),
        _ => {
            // Flipping the top bits turns a signed comparison into an unsigned one.
            let top = _mm_set1_epi32(i32::MIN);
            let is_greater = _mm_cmpgt_epi32(_mm_xor_si128(a, top), _mm_xor_si128(b, top));
            _mm_and_si128(_mm_sub_epi32(a, b), is_greater)
        }
    }
}

/// A mask, both as a vector for blends and as bits for indexing tables.
#[derive(Clone, Copy)]
pub(super) struct ByteMask16 {
    /// Ones in each byte of a chosen lane, and zeros in the others.
    bytes: __m128i,
    /// A bit for each of those bytes.
    bits: u16,
}

impl ByteMask16 {
    #[inline]
    #[target_feature(enable = "ssse3")]
    fn new(bytes: __m128i) -> Self {
        Self { bytes, bits: _mm_movemask_epi8(bytes) as u16 }
    }

    /// Moves the chosen bytes of `lanes` to the front, and the others to the back in reverse.
    #[inline]
    #[target_feature(enable = "ssse3")]
    fn sort(self, lanes: __m128i) -> __m128i {
        let [first, second] = shuffles::compress(self.bits);
        _mm_shuffle_epi8(_mm_shuffle_epi8(lanes, row(first)), row(second))
    }
}

/// The sum of the two arrays from `shuffles::expand`.
#[inline]
#[target_feature(enable = "ssse3")]
fn expanding_shuffle(bits: u16) -> __m128i {
    let [high, low] = shuffles::expand(bits);
    _mm_add_epi8(row(high), row(low))
}

// SAFETY: each method touches at most 16 bytes. A chosen lane sets one bit of `movemask` for each
// of its bytes, so the count of those bits over `L::BYTES` is the count of chosen lanes.
unsafe impl Vector for __m128i {
    const BYTES: usize = 16;

    type Mask = ByteMask16;
    /// Rows of 16 entries. All but rows 0 and 8 are xored with the row before.
    type Table = [Self; 16];

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn splat<L: Lane>(value: u32) -> Self {
        by_lane!(_mm_set1_epi8, _mm_set1_epi16, _mm_set1_epi32; value as _)
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn load<L: Lane>(from: *const L) -> Self {
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { _mm_loadu_si128(from.cast()) }
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn store<L: Lane>(self, to: *mut L) {
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { _mm_storeu_si128(to.cast(), self) }
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn and(self, other: Self) -> Self {
        _mm_and_si128(self, other)
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn or(self, other: Self) -> Self {
        _mm_or_si128(self, other)
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn add<L: Lane>(self, other: Self) -> Self {
        by_lane!(_mm_add_epi8, _mm_add_epi16, _mm_add_epi32; self, other)
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn sub<L: Lane>(self, other: Self) -> Self {
        by_lane!(_mm_sub_epi8, _mm_sub_epi16, _mm_sub_epi32; self, other)
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn min<L: Lane>(self, other: Self) -> Self {
        match L::BYTES {
            1 => _mm_min_epu8(self, other),
            2 => _mm_sub_epi16(self, excess::<L>(self, other)),
            _ => _mm_sub_epi32(self, excess::<L>(self, other)),
        }
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn max<L: Lane>(self, other: Self) -> Self {
        match L::BYTES {
            1 => _mm_max_epu8(self, other),
            2 => _mm_add_epi16(other, excess::<L>(self, other)),
            _ => _mm_add_epi32(other, excess::<L>(self, other)),
        }
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn shift_left<L: Lane>(self, bits: u32) -> Self {
        let count = _mm_cvtsi32_si128(bits as i32);
        let shifted = by_lane!(_mm_sll_epi16, _mm_sll_epi16, _mm_sll_epi32; self, count);
        let own_bits = if L::BYTES == 1 { 0xFF << bits } else { -1 };
        _mm_and_si128(shifted, _mm_set1_epi8(own_bits as i8))
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn shift_right<L: Lane>(self, bits: u32) -> Self {
        let count = _mm_cvtsi32_si128(bits as i32);
        let shifted = by_lane!(_mm_srl_epi16, _mm_srl_epi16, _mm_srl_epi32; self, count);
        let own_bits = if L::BYTES == 1 { 0xFF >> bits } else { -1 };
        _mm_and_si128(shifted, _mm_set1_epi8(own_bits as i8))
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn at_least<L: Lane>(self, bound: Self) -> ByteMask16 {
        if L::BYTES == 1 {
            return ByteMask16::new(_mm_cmpeq_epi8(_mm_min_epu8(self, bound), bound));
        }
        let (shortfall, zero) = (excess::<L>(bound, self), _mm_setzero_si128());
        ByteMask16::new(by_lane!(_mm_cmpeq_epi8, _mm_cmpeq_epi16, _mm_cmpeq_epi32; shortfall, zero))
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn small_at_least(self, bound: Self) -> ByteMask16 {
        ByteMask16::new(_mm_cmpgt_epi8(self, _mm_sub_epi8(bound, _mm_set1_epi8(1))))
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn compress<L: Lane>(self, mask: ByteMask16, to: *mut L) -> usize {
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { mask.sort(self).store(to) };
        count_ones(mask.bits) / L::BYTES
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn expand<L: Lane>(self, mask: ByteMask16, from: *const L) -> (Self, usize) {
        // SAFETY: the caller's pointer is valid for a whole vector.
        let spread = _mm_shuffle_epi8(unsafe { Self::load(from) }, expanding_shuffle(mask.bits));
        (_mm_or_si128(_mm_andnot_si128(mask.bytes, self), spread), count_ones(mask.bits) / L::BYTES)
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn load_mask(bits: *const u8) -> ByteMask16 {
        // SAFETY: the caller's pointer is valid for two bytes.
        let bits = unsafe { bits.cast::<u16>().read_unaligned() };
        // The shuffle is negative in just those places that are not chosen.
        ByteMask16 { bytes: _mm_cmpgt_epi8(expanding_shuffle(bits), _mm_set1_epi8(-1)), bits }
    }

    #[inline]
    unsafe fn store_mask(mask: ByteMask16, bits: *mut u8) {
        // SAFETY: the caller's pointer is valid for two bytes.
        unsafe { bits.cast::<u16>().write_unaligned(mask.bits) }
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn interleave(
        VectorBits { bits, .. }: VectorBits<Self>,
        front: *const u8,
        back: *const u8,
    ) -> (Self, usize) {
        // SAFETY: the caller's pointers are valid for a mask, and for a vector on each side.
        let (mask, chosen, others) =
            unsafe { (Self::load_mask(bits), Self::load(front), Self::load(back.sub(16))) };
        let shuffle = expanding_shuffle(mask.bits);
        let others =
            _mm_shuffle_epi8(others, _mm_add_epi8(shuffle, row(&shuffles::OTHERS_FROM_BACK)));
        (_mm_or_si128(_mm_shuffle_epi8(chosen, shuffle), others), count_ones(mask.bits))
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn deinterleave(self, mask: ByteMask16, front: *mut u8, back: *mut u8) -> usize {
        let sorted = mask.sort(self);
        // SAFETY: the caller's pointers are valid for a vector on each side.
        unsafe {
            sorted.store(front);
            sorted.store(back.sub(16));
        }
        count_ones(mask.bits)
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn table<const SIZE: usize>(entries: &[u8; 256]) -> [Self; 16] {
        let (rows, zero) = (entries.as_chunks().0, _mm_setzero_si128());
        let mut table = [zero; 16];
        for index in 0..SIZE / 16 {
            let before = if index % 8 == 0 { zero } else { row(&rows[index - 1]) };
            table[index] = _mm_xor_si128(row(&rows[index]), before);
        }
        table
    }

    /// This runs down a chain of rows, as is explained for AVX2. Bytes from 128 on are negative
    /// from the start, so they get a second chain, with their top bit flipped.
    #[inline]
    #[target_feature(enable = "ssse3")]
    unsafe fn look_up<const SIZE: usize>(self, table: &[Self; 16]) -> Self {
        let (mut index, mut found) = (self, _mm_setzero_si128());
        for (row, &entries) in table[..SIZE / 16].iter().enumerate() {
            if row == 8 {
                index = _mm_xor_si128(self, _mm_set1_epi8(i8::MIN));
            }
            found = _mm_xor_si128(found, _mm_shuffle_epi8(entries, index));
            index = _mm_subs_epi8(index, _mm_set1_epi8(16));
        }
        found
    }
}
