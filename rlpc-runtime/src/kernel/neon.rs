//! Primitives for NEON, which every 64-bit Arm CPU with an operating system has.

use core::arch::aarch64::*;

use super::bitmap::VectorBits;
use super::vector::{InstructionSet, PassCosts, Vector};
use super::{Lane, shuffles};

#[derive(Clone, Copy, Debug)]
pub struct Neon;

// SAFETY: this module is compiled only for targets that have NEON.
unsafe impl InstructionSet for Neon {
    type Vector = uint8x16_t;

    const NAME: &'static str = "NEON";
    /// Estimated from the count of instructions.
    const COSTS: PassCosts = PassCosts {
        descend: 180,
        arithmetic: 50,
        split: 200,
        merge: 140,
        table_part: 12,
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

/// Calls the one of three intrinsics that suits the lanes `L`, on two vectors of bytes.
macro_rules! lanewise {
    ($u8:ident, $u16:ident, $u32:ident; $a:expr, $b:expr) => {
        match L::BYTES {
            1 => $u8($a, $b),
            2 => vreinterpretq_u8_u16($u16(vreinterpretq_u16_u8($a), vreinterpretq_u16_u8($b))),
            _ => vreinterpretq_u8_u32($u32(vreinterpretq_u32_u8($a), vreinterpretq_u32_u8($b))),
        }
    };
}

/// Shifts left, or right if `bits` is negative.
#[inline]
#[target_feature(enable = "neon")]
fn shift<L: Lane>(lanes: uint8x16_t, bits: i8) -> uint8x16_t {
    match L::BYTES {
        1 => vshlq_u8(lanes, vdupq_n_s8(bits)),
        2 => vreinterpretq_u8_u16(vshlq_u16(vreinterpretq_u16_u8(lanes), vdupq_n_s16(bits.into()))),
        _ => vreinterpretq_u8_u32(vshlq_u32(vreinterpretq_u32_u8(lanes), vdupq_n_s32(bits.into()))),
    }
}

#[inline]
#[target_feature(enable = "neon")]
fn row(bytes: &[u8; 16]) -> uint8x16_t {
    // SAFETY: the array is a vector.
    unsafe { vld1q_u8(bytes.as_ptr()) }
}

/// A bit for each byte of `mask`, and the count of those that are set.
#[inline]
#[target_feature(enable = "neon")]
fn bits_and_count(mask: uint8x16_t) -> (u16, usize) {
    // NEON has no `movemask`. Three rounds of pairwise addition give four sums of eight bytes.
    // The first two add up a different bit for each chosen byte, which makes the 16-bit mask.
    // The other two add up the mask's own bytes, which are -1, and so give minus the count.
    let pairs = vpaddq_u8(vandq_u8(mask, row(&shuffles::BIT_OF_LANE)), mask);
    let fours = vpaddq_u8(pairs, pairs);
    let sums = vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)));
    (sums as u16, usize::from(((sums >> 16) + (sums >> 24)).wrapping_neg() as u8))
}

/// Moves the bytes of `lanes` that `bits` choose to the front, and the others to the back in
/// reverse.
#[inline]
#[target_feature(enable = "neon")]
fn sort(lanes: uint8x16_t, bits: u16) -> uint8x16_t {
    let [first, second] = shuffles::compress(bits);
    vqtbl1q_u8(vqtbl1q_u8(lanes, row(first)), row(second))
}

// SAFETY: each method touches at most 16 bytes. The counts are of chosen bytes, of which a chosen
// lane has `L::BYTES`.
unsafe impl Vector for uint8x16_t {
    const BYTES: usize = 16;

    /// Ones in a chosen lane, and zeros in the others.
    type Mask = Self;
    type Table = [uint8x16x4_t; 4];

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn splat<L: Lane>(value: u32) -> Self {
        match L::BYTES {
            1 => vdupq_n_u8(value as u8),
            2 => vreinterpretq_u8_u16(vdupq_n_u16(value as u16)),
            _ => vreinterpretq_u8_u32(vdupq_n_u32(value)),
        }
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn load<L: Lane>(from: *const L) -> Self {
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { vld1q_u8(from.cast()) }
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn store<L: Lane>(self, to: *mut L) {
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { vst1q_u8(to.cast(), self) }
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn and(self, other: Self) -> Self {
        vandq_u8(self, other)
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn or(self, other: Self) -> Self {
        vorrq_u8(self, other)
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn add<L: Lane>(self, other: Self) -> Self {
        lanewise!(vaddq_u8, vaddq_u16, vaddq_u32; self, other)
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn sub<L: Lane>(self, other: Self) -> Self {
        lanewise!(vsubq_u8, vsubq_u16, vsubq_u32; self, other)
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn min<L: Lane>(self, other: Self) -> Self {
        lanewise!(vminq_u8, vminq_u16, vminq_u32; self, other)
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn max<L: Lane>(self, other: Self) -> Self {
        lanewise!(vmaxq_u8, vmaxq_u16, vmaxq_u32; self, other)
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn shift_left<L: Lane>(self, bits: u32) -> Self {
        shift::<L>(self, bits as i8)
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn shift_right<L: Lane>(self, bits: u32) -> Self {
        shift::<L>(self, -(bits as i8))
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn at_least<L: Lane>(self, bound: Self) -> Self {
        lanewise!(vcgeq_u8, vcgeq_u16, vcgeq_u32; self, bound)
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn compress<L: Lane>(self, mask: Self, to: *mut L) -> usize {
        let (bits, count) = bits_and_count(mask);
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { sort(self, bits).store(to) };
        count / L::BYTES
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn expand<L: Lane>(self, mask: Self, from: *const L) -> (Self, usize) {
        let fours = vmulq_n_u32(vreinterpretq_u32_u8(mask), shuffles::COUNT_IN_FOURS);
        let mut counts = vreinterpretq_u8_u32(fours);
        for carry in &shuffles::CARRIES {
            counts = vaddq_u8(counts, vqtbl1q_u8(counts, row(carry)));
        }
        // SAFETY: the caller's pointer is valid for a whole vector.
        let packed = unsafe { Self::load(from) };
        // The count at a chosen byte includes that byte. Adding its mask, -1, makes it an index.
        let spread = vqtbl1q_u8(packed, vaddq_u8(counts, mask));
        (vbslq_u8(mask, spread, self), usize::from(vgetq_lane_u8::<15>(counts)) / L::BYTES)
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn load_mask(bits: *const u8) -> Self {
        // SAFETY: the caller's pointer is valid for two bytes.
        let own_bytes = unsafe { vcombine_u8(vld1_dup_u8(bits), vld1_dup_u8(bits.add(1))) };
        vtstq_u8(own_bytes, row(&shuffles::BIT_OF_LANE))
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn store_mask(mask: Self, bits: *mut u8) {
        // SAFETY: the caller's pointer is valid for two bytes.
        unsafe { bits.cast::<u16>().write_unaligned(bits_and_count(mask).0) }
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn interleave(
        VectorBits { bits, .. }: VectorBits<Self>,
        front: *const u8,
        back: *const u8,
    ) -> (Self, usize) {
        // SAFETY: the caller's pointers are valid for two bytes of bits, and for a vector on each
        // side.
        let (bits, chosen, others) = unsafe {
            (bits.cast::<u16>().read_unaligned(), Self::load(front), Self::load(back.sub(16)))
        };
        let [high, low] = shuffles::expand(bits);
        let shuffle = vaddq_u8(row(high), row(low));
        let others = vqtbl1q_u8(others, vaddq_u8(shuffle, row(&shuffles::OTHERS_FROM_BACK)));
        (vqtbx1q_u8(others, chosen, shuffle), shuffles::count_ones(bits))
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn deinterleave(self, mask: Self, front: *mut u8, back: *mut u8) -> usize {
        let (bits, count) = bits_and_count(mask);
        let sorted = sort(self, bits);
        // SAFETY: the caller's pointers are valid for a vector on each side.
        unsafe {
            sorted.store(front);
            sorted.store(back.sub(16));
        }
        count
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn table<const SIZE: usize>(entries: &[u8; 256]) -> [uint8x16x4_t; 4] {
        // SAFETY: the entries are four times four vectors.
        unsafe { entries.as_ptr().cast::<[uint8x16x4_t; 4]>().read_unaligned() }
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn look_up<const SIZE: usize>(self, table: &[uint8x16x4_t; 4]) -> Self {
        let uint8x16x4_t(a, b, c, _) = table[0];
        let mut found = match SIZE / 16 {
            1 => vqtbl1q_u8(a, self),
            2 => vqtbl2q_u8(uint8x16x2_t(a, b), self),
            3 => vqtbl3q_u8(uint8x16x3_t(a, b, c), self),
            _ => vqtbl4q_u8(table[0], self),
        };
        for (quarter, &entries) in table.iter().enumerate().take(SIZE.div_ceil(64)).skip(1) {
            found = vqtbx4q_u8(found, entries, vsubq_u8(self, vdupq_n_u8(64 * quarter as u8)));
        }
        found
    }
}
