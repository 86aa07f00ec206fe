//! Primitives for AVX-512 with VBMI2, in which nearly every primitive is one instruction.

use core::arch::x86_64::*;

use super::bitmap::VectorBits;
use super::vector::{InstructionSet, PassCosts, Vector, by_lane};
use super::{Lane, shuffles};

cpufeatures::new!(
    features,
    "avx512f",
    "avx512bw",
    "avx512vl",
    "avx512vbmi",
    "avx512vbmi2",
    "bmi1",
    "bmi2",
    "movbe",
    "popcnt"
);

#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

// SAFETY: only `detect` makes one, after it has found every feature that this module uses.
unsafe impl InstructionSet for Avx512 {
    type Vector = __m512i;

    const NAME: &'static str = "AVX-512 VBMI2";
    /// Measured on Zen 5.
    const COSTS: PassCosts = PassCosts {
        descend: 25,
        arithmetic: 14,
        split: 25,
        merge: 21,
        table_part: 4,
        table_part_len: 64,
    };

    #[inline]
    fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }

    #[inline(always)]
    fn enter<R>(self, job: impl FnOnce() -> R) -> R {
        #[target_feature(
            enable = "avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,movbe,popcnt"
        )]
        fn compiled<R>(job: impl FnOnce() -> R) -> R {
            job()
        }
        // SAFETY: `detect` found these features.
        unsafe { compiled(job) }
    }
}

// SAFETY: each method touches at most 64 bytes, and a mask has one bit for each chosen lane.
unsafe impl Vector for __m512i {
    const BYTES: usize = 64;

    /// A bit for each lane.
    type Mask = u64;
    type Table = [Self; 4];

    #[inline]
    #[target_feature(enable = "avx512bw")]
    unsafe fn splat<L: Lane>(value: u32) -> Self {
        by_lane!(_mm512_set1_epi8, _mm512_set1_epi16, _mm512_set1_epi32; value as _)
    }

    #[inline]
    #[target_feature(enable = "avx512bw")]
    unsafe fn load<L: Lane>(from: *const L) -> Self {
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { _mm512_loadu_si512(from.cast()) }
    }

    #[inline]
    #[target_feature(enable = "avx512bw")]
    unsafe fn store<L: Lane>(self, to: *mut L) {
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { _mm512_storeu_si512(to.cast(), self) }
    }

    #[inline]
    #[target_feature(enable = "avx512bw")]
    unsafe fn and(self, other: Self) -> Self {
        _mm512_and_si512(self, other)
    }

    #[inline]
    #[target_feature(enable = "avx512bw")]
    unsafe fn or(self, other: Self) -> Self {
        _mm512_or_si512(self, other)
    }

    #[inline]
    #[target_feature(enable = "avx512bw")]
    unsafe fn add<L: Lane>(self, other: Self) -> Self {
        by_lane!(_mm512_add_epi8, _mm512_add_epi16, _mm512_add_epi32; self, other)
    }

    #[inline]
    #[target_feature(enable = "avx512bw")]
    unsafe fn sub<L: Lane>(self, other: Self) -> Self {
        by_lane!(_mm512_sub_epi8, _mm512_sub_epi16, _mm512_sub_epi32; self, other)
    }

    #[inline]
    #[target_feature(enable = "avx512bw")]
    unsafe fn min<L: Lane>(self, other: Self) -> Self {
        by_lane!(_mm512_min_epu8, _mm512_min_epu16, _mm512_min_epu32; self, other)
    }

    #[inline]
    #[target_feature(enable = "avx512bw")]
    unsafe fn max<L: Lane>(self, other: Self) -> Self {
        by_lane!(_mm512_max_epu8, _mm512_max_epu16, _mm512_max_epu32; self, other)
    }

    #[inline]
    #[target_feature(enable = "avx512bw")]
    unsafe fn shift_left<L: Lane>(self, bits: u32) -> Self {
        let count = _mm_cvtsi32_si128(bits as i32);
        let shifted = by_lane!(_mm512_sll_epi16, _mm512_sll_epi16, _mm512_sll_epi32; self, count);
        let own_bits = if L::BYTES == 1 { 0xFF << bits } else { -1 };
        _mm512_and_si512(shifted, _mm512_set1_epi8(own_bits as i8))
    }

    #[inline]
    #[target_feature(enable = "avx512bw")]
    unsafe fn shift_right<L: Lane>(self, bits: u32) -> Self {
        let count = _mm_cvtsi32_si128(bits as i32);
        let shifted = by_lane!(_mm512_srl_epi16, _mm512_srl_epi16, _mm512_srl_epi32; self, count);
        let own_bits = if L::BYTES == 1 { 0xFF >> bits } else { -1 };
        _mm512_and_si512(shifted, _mm512_set1_epi8(own_bits as i8))
    }

    #[inline]
    #[target_feature(enable = "avx512bw")]
    unsafe fn at_least<L: Lane>(self, bound: Self) -> u64 {
        match L::BYTES {
            1 => _mm512_cmpge_epu8_mask(self, bound),
            2 => _mm512_cmpge_epu16_mask(self, bound).into(),
            _ => _mm512_cmpge_epu32_mask(self, bound).into(),
        }
    }

    /// This compresses in a register and then stores, because Zen 4 runs the instruction that does
    /// both in slow microcode.
    #[inline]
    #[target_feature(enable = "avx512vbmi2,popcnt")]
    unsafe fn compress<L: Lane>(self, mask: u64, to: *mut L) -> usize {
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { compress_in_register::<L>(self, mask).store(to) };
        mask.count_ones() as usize
    }

    #[inline]
    #[target_feature(enable = "avx512vbmi2,popcnt")]
    unsafe fn expand<L: Lane>(self, mask: u64, from: *const L) -> (Self, usize) {
        // SAFETY: the caller's pointer is valid for a whole vector.
        let packed = unsafe { Self::load(from) };
        #[cfg(rlpc_bochs)]
        let packed = in_register(packed);
        let spread = by_lane!(
            _mm512_mask_expand_epi8, _mm512_mask_expand_epi16, _mm512_mask_expand_epi32;
            self, mask as _, packed
        );
        (spread, mask.count_ones() as usize)
    }

    #[inline]
    unsafe fn load_mask(bits: *const u8) -> u64 {
        // SAFETY: the caller's pointer is valid for eight bytes.
        unsafe { bits.cast::<u64>().read_unaligned() }
    }

    #[inline]
    unsafe fn store_mask(mask: u64, bits: *mut u8) {
        // SAFETY: the caller's pointer is valid for eight bytes.
        unsafe { bits.cast::<u64>().write_unaligned(mask) }
    }

    #[inline]
    #[target_feature(enable = "avx512vbmi,avx512vbmi2,popcnt")]
    unsafe fn interleave(
        VectorBits { bits, .. }: VectorBits<Self>,
        front: *const u8,
        back: *const u8,
    ) -> (Self, usize) {
        // SAFETY: the caller's pointers are valid for a mask, and for a vector on each side.
        unsafe {
            let (mask, others) = (Self::load_mask(bits), reverse(Self::load(back.sub(64))));
            _mm512_mask_expand_epi8(others, !mask, others).expand(mask, front)
        }
    }

    #[inline]
    #[target_feature(enable = "avx512vbmi,avx512vbmi2,popcnt")]
    unsafe fn deinterleave(self, mask: u64, front: *mut u8, back: *mut u8) -> usize {
        // SAFETY: the caller's pointers are valid for a vector on each side.
        unsafe {
            reverse(compress_in_register::<u8>(self, !mask)).store(back.sub(64));
            self.compress(mask, front)
        }
    }

    #[inline]
    #[target_feature(enable = "avx512bw")]
    unsafe fn table<const SIZE: usize>(entries: &[u8; 256]) -> [Self; 4] {
        // SAFETY: the entries are four vectors.
        unsafe { entries.as_ptr().cast::<[Self; 4]>().read_unaligned() }
    }

    #[inline]
    #[target_feature(enable = "avx512vbmi")]
    unsafe fn look_up<const SIZE: usize>(self, table: &[Self; 4]) -> Self {
        if SIZE <= 64 {
            return _mm512_permutexvar_epi8(self, table[0]);
        }
        let low = _mm512_permutex2var_epi8(table[0], self, table[1]);
        if SIZE <= 128 {
            return low;
        }
        let high = _mm512_permutex2var_epi8(table[2], self, table[3]);
        _mm512_mask_blend_epi8(_mm512_movepi8_mask(self), low, high)
    }
}

/// Moves the chosen lanes to the front. It merges into `lanes`, because on Zen the form that fills
/// with zeros waits for its destination register's previous value.
#[inline]
#[target_feature(enable = "avx512vbmi2")]
fn compress_in_register<L: Lane>(lanes: __m512i, mask: u64) -> __m512i {
    let packed = by_lane!(
        _mm512_mask_compress_epi8, _mm512_mask_compress_epi16, _mm512_mask_compress_epi32;
        lanes, mask as _, lanes
    );
    // Bochs 2.7, which tests this kernel on other CPUs, gets a full mask wrong.
    if cfg!(rlpc_bochs) && mask == u64::MAX { lanes } else { packed }
}

/// The bytes in reverse order.
#[inline]
#[target_feature(enable = "avx512vbmi")]
fn reverse(bytes: __m512i) -> __m512i {
    const FALLING: [u8; 64] = shuffles::falling_from(63);
    // SAFETY: the array is the size of a vector.
    _mm512_permutexvar_epi8(unsafe { __m512i::load(FALLING.as_ptr()) }, bytes)
}

/// Keeps a load out of the instruction that uses it: Bochs 2.7 expands wrongly from memory.
#[cfg(rlpc_bochs)]
#[inline]
#[target_feature(enable = "avx512f")]
fn in_register(mut vector: __m512i) -> __m512i {
    // SAFETY: the assembly is only a comment, so it does nothing.
    unsafe { core::arch::asm!("/* {} */", inout(zmm_reg) vector, options(nomem, nostack)) };
    vector
}
