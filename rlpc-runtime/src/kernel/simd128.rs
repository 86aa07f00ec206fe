//! Primitives for WebAssembly's `simd128`. A module cannot detect it at run time, so this kernel
//! exists only in a build with `-C target-feature=+simd128`.

use core::arch::wasm32::*;

use super::bitmap::VectorBits;
use super::vector::{InstructionSet, PassCosts, Vector, by_lane};
use super::{Lane, shuffles};

#[derive(Clone, Copy, Debug)]
pub struct Simd128;

// SAFETY: this module is compiled only for targets that have `simd128`.
unsafe impl InstructionSet for Simd128 {
    type Vector = v128;

    const NAME: &'static str = "simd128";
    /// Estimated for V8 on Zen 5.
    const COSTS: PassCosts = PassCosts {
        descend: 190,
        arithmetic: 60,
        split: 180,
        merge: 150,
        table_part: 45,
        table_part_len: 16,
    };

    #[inline]
    fn detect() -> Option<Self> {
        Some(Self)
    }

    #[inline(always)]
    fn enter<R>(self, job: impl FnOnce() -> R) -> R {
        job()
    }
}

#[inline]
fn row(bytes: &[u8; 16]) -> v128 {
    // SAFETY: the array is the size of a vector.
    unsafe { v128_load(bytes.as_ptr().cast()) }
}

/// A mask, both as a vector for blends and as bits for indexing tables.
#[derive(Clone, Copy)]
pub(super) struct ByteMask {
    /// Ones in each byte of a chosen lane, and zeros in the others.
    bytes: v128,
    /// A bit for each of those bytes.
    bits: u16,
}

/// Moves the bytes of `lanes` that `bits` choose to the front, and the others to the back in
/// reverse.
#[inline]
fn sort(lanes: v128, bits: u16) -> v128 {
    let [first, second] = shuffles::compress(bits);
    u8x16_swizzle(u8x16_swizzle(lanes, row(first)), row(second))
}

/// The sum of the two arrays from `shuffles::expand`.
#[inline]
fn expanding_shuffle(bits: u16) -> v128 {
    let [high, low] = shuffles::expand(bits);
    u8x16_add(row(high), row(low))
}

// SAFETY: each method touches at most 16 bytes. A chosen lane sets one bit of `bitmask` for each
// of its bytes, so the count of those bits over `L::BYTES` is the count of chosen lanes.
unsafe impl Vector for v128 {
    const BYTES: usize = 16;

    type Mask = ByteMask;
    /// Rows of 16 entries.
    type Table = [Self; 16];

    #[inline]
    unsafe fn splat<L: Lane>(value: u32) -> Self {
        by_lane!(u8x16_splat, u16x8_splat, u32x4_splat; value as _)
    }

    #[inline]
    unsafe fn load<L: Lane>(from: *const L) -> Self {
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { v128_load(from.cast()) }
    }

    #[inline]
    unsafe fn store<L: Lane>(self, to: *mut L) {
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { v128_store(to.cast(), self) }
    }

    #[inline]
    unsafe fn and(self, other: Self) -> Self {
        v128_and(self, other)
    }

    #[inline]
    unsafe fn or(self, other: Self) -> Self {
        v128_or(self, other)
    }

    #[inline]
    unsafe fn add<L: Lane>(self, other: Self) -> Self {
        by_lane!(u8x16_add, u16x8_add, u32x4_add; self, other)
    }

    #[inline]
    unsafe fn sub<L: Lane>(self, other: Self) -> Self {
        by_lane!(u8x16_sub, u16x8_sub, u32x4_sub; self, other)
    }

    #[inline]
    unsafe fn min<L: Lane>(self, other: Self) -> Self {
        by_lane!(u8x16_min, u16x8_min, u32x4_min; self, other)
    }

    #[inline]
    unsafe fn max<L: Lane>(self, other: Self) -> Self {
        by_lane!(u8x16_max, u16x8_max, u32x4_max; self, other)
    }

    #[inline]
    unsafe fn shift_left<L: Lane>(self, bits: u32) -> Self {
        // WebAssembly takes a shift's count modulo the lane's width, so bytes cannot shift by 8.
        let shifted = by_lane!(u16x8_shl, u16x8_shl, u32x4_shl; self, bits);
        let own_bits: u32 = if L::BYTES == 1 { 0xFF << bits } else { 0xFF };
        v128_and(shifted, u8x16_splat(own_bits as u8))
    }

    #[inline]
    unsafe fn shift_right<L: Lane>(self, bits: u32) -> Self {
        let shifted = by_lane!(u16x8_shr, u16x8_shr, u32x4_shr; self, bits);
        let own_bits: u32 = if L::BYTES == 1 { 0xFF >> bits } else { 0xFF };
        v128_and(shifted, u8x16_splat(own_bits as u8))
    }

    #[inline]
    unsafe fn at_least<L: Lane>(self, bound: Self) -> ByteMask {
        let bytes = by_lane!(u8x16_ge, u16x8_ge, u32x4_ge; self, bound);
        ByteMask { bytes, bits: u8x16_bitmask(bytes) }
    }

    #[inline]
    unsafe fn compress<L: Lane>(self, mask: ByteMask, to: *mut L) -> usize {
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { sort(self, mask.bits).store(to) };
        mask.bits.count_ones() as usize / L::BYTES
    }

    #[inline]
    unsafe fn expand<L: Lane>(self, mask: ByteMask, from: *const L) -> (Self, usize) {
        // SAFETY: the caller's pointer is valid for a whole vector.
        let spread = u8x16_swizzle(unsafe { Self::load(from) }, expanding_shuffle(mask.bits));
        (v128_or(v128_andnot(self, mask.bytes), spread), mask.bits.count_ones() as usize / L::BYTES)
    }

    #[inline]
    unsafe fn load_mask(bits: *const u8) -> ByteMask {
        // SAFETY: the caller's pointer is valid for two bytes.
        let bits = unsafe { bits.cast::<u16>().read_unaligned() };
        // The shuffle is negative in just those places that are not chosen.
        ByteMask { bytes: i8x16_gt(expanding_shuffle(bits), i8x16_splat(-1)), bits }
    }

    #[inline]
    unsafe fn store_mask(mask: ByteMask, bits: *mut u8) {
        // SAFETY: the caller's pointer is valid for two bytes.
        unsafe { bits.cast::<u16>().write_unaligned(mask.bits) }
    }

    #[inline]
    unsafe fn interleave(
        VectorBits { bits, .. }: VectorBits<Self>,
        front: *const u8,
        back: *const u8,
    ) -> (Self, usize) {
        // SAFETY: the caller's pointers are valid for a mask, and for a vector on each side.
        let (bits, chosen, others) =
            unsafe { (Self::load_mask(bits).bits, Self::load(front), Self::load(back.sub(16))) };
        let shuffle = expanding_shuffle(bits);
        let others = u8x16_swizzle(others, u8x16_add(shuffle, row(&shuffles::OTHERS_FROM_BACK)));
        (v128_or(u8x16_swizzle(chosen, shuffle), others), bits.count_ones() as usize)
    }

    #[inline]
    unsafe fn deinterleave(self, mask: ByteMask, front: *mut u8, back: *mut u8) -> usize {
        let sorted = sort(self, mask.bits);
        // SAFETY: the caller's pointers are valid for a vector on each side.
        unsafe {
            sorted.store(front);
            sorted.store(back.sub(16));
        }
        mask.bits.count_ones() as usize
    }

    #[inline]
    unsafe fn table<const SIZE: usize>(entries: &[u8; 256]) -> [Self; 16] {
        // SAFETY: the entries are the size of 16 vectors.
        unsafe { entries.as_ptr().cast::<[Self; 16]>().read_unaligned() }
    }

    /// A swizzle gives zero for an index of 16 or more, so each byte finds an entry in one row
    /// only.
    #[inline]
    unsafe fn look_up<const SIZE: usize>(self, table: &[Self; 16]) -> Self {
        let (mut index, mut found) = (self, u8x16_splat(0));
        for &entries in &table[..SIZE / 16] {
            found = v128_or(found, u8x16_swizzle(entries, index));
            index = u8x16_sub(index, u8x16_splat(16));
        }
        found
    }
}
