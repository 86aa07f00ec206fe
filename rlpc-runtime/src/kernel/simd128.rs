//! Primitives for WebAssembly's `simd128`. A module cannot detect it at run time, so this kernel
//! exists only in a build with `-C target-feature=+simd128`.

use core::arch::wasm32::*;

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

// SAFETY: each method touches at most 16 bytes. A chosen lane sets one bit of `bitmask` for each
// of its bytes, so the count of those bits over `L::BYTES` is the count of chosen lanes.
unsafe impl Vector for v128 {
    const BYTES: usize = 16;

    /// Ones in a chosen lane, and zeros in the others.
    type Mask = Self;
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
    unsafe fn at_least<L: Lane>(self, bound: Self) -> Self {
        by_lane!(u8x16_ge, u16x8_ge, u32x4_ge; self, bound)
    }

    #[inline]
    unsafe fn compress<L: Lane>(self, mask: Self, to: *mut L) -> usize {
        let bits = u8x16_bitmask(mask);
        let [first, second] = shuffles::compress(bits);
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { u8x16_swizzle(u8x16_swizzle(self, row(first)), row(second)).store(to) };
        bits.count_ones() as usize / L::BYTES
    }

    #[inline]
    unsafe fn expand<L: Lane>(self, mask: Self, from: *const L) -> (Self, usize) {
        let bits = u8x16_bitmask(mask);
        let [high, low] = shuffles::expand(bits);
        // SAFETY: the caller's pointer is valid for a whole vector.
        let packed = unsafe { Self::load(from) };
        let spread = u8x16_swizzle(packed, u8x16_add(row(high), row(low)));
        (v128_or(v128_andnot(self, mask), spread), bits.count_ones() as usize / L::BYTES)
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
