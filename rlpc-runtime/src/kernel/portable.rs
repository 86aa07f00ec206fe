//! Primitives for any CPU: plain loops over an array, which the compiler vectorises if it can.

use super::Lane;
use super::bitmap::VectorBits;
use super::vector::{InstructionSet, PassCosts, Vector};

/// Long enough that the compiler treats the loops as loops. It unrolls shorter ones, and then often
/// fails to put them back into vectors.
const BYTES: usize = 64;

#[derive(Clone, Copy, Debug)]
pub struct Portable;

// SAFETY: its primitives use no special instruction.
unsafe impl InstructionSet for Portable {
    type Vector = Array;

    const NAME: &'static str = "portable";
    /// Measured on Zen 5.
    const COSTS: PassCosts = PassCosts {
        descend: 1100,
        arithmetic: 100,
        split: 800,
        merge: 1000,
        table_part: 500,
        table_part_len: 256,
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

#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(super) struct Array([u8; BYTES]);

impl Array {
    #[inline(always)]
    fn lanes<L: Lane>(&mut self) -> &mut [L] {
        // SAFETY: the array is aligned for any lane, and any bytes are a value of one.
        unsafe { core::slice::from_raw_parts_mut(self.0.as_mut_ptr().cast(), BYTES / L::BYTES) }
    }

    /// Applies `op` to each pair of lanes.
    #[inline]
    fn zip<L: Lane>(mut self, mut other: Self, op: impl Fn(u32, u32) -> u32) -> Self {
        let (ours, theirs) = (self.lanes::<L>(), other.lanes::<L>());
        for index in 0..BYTES / L::BYTES {
            ours[index] = L::truncate(op(ours[index].into(), theirs[index].into()));
        }
        self
    }
}

// SAFETY: each method touches at most `BYTES` bytes, and counts each chosen lane once.
unsafe impl Vector for Array {
    const BYTES: usize = BYTES;

    /// 1 in a chosen lane, and 0 in the others.
    type Mask = Self;
    type Table = [u8; 256];

    #[inline]
    unsafe fn splat<L: Lane>(value: u32) -> Self {
        let mut vector = Self([0; BYTES]);
        vector.lanes().fill(L::truncate(value));
        vector
    }

    #[inline]
    unsafe fn load<L: Lane>(from: *const L) -> Self {
        // SAFETY: the caller's pointer is valid for a whole vector.
        Self(unsafe { from.cast::<[u8; BYTES]>().read() })
    }

    #[inline]
    unsafe fn store<L: Lane>(self, to: *mut L) {
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { to.cast::<[u8; BYTES]>().write(self.0) }
    }

    #[inline]
    unsafe fn and(self, other: Self) -> Self {
        self.zip::<u8>(other, |a, b| a & b)
    }

    #[inline]
    unsafe fn or(self, other: Self) -> Self {
        self.zip::<u8>(other, |a, b| a | b)
    }

    #[inline]
    unsafe fn add<L: Lane>(self, other: Self) -> Self {
        self.zip::<L>(other, u32::wrapping_add)
    }

    #[inline]
    unsafe fn sub<L: Lane>(self, other: Self) -> Self {
        self.zip::<L>(other, u32::wrapping_sub)
    }

    #[inline]
    unsafe fn min<L: Lane>(self, other: Self) -> Self {
        self.zip::<L>(other, u32::min)
    }

    #[inline]
    unsafe fn max<L: Lane>(self, other: Self) -> Self {
        self.zip::<L>(other, u32::max)
    }

    #[inline]
    unsafe fn shift_left<L: Lane>(self, bits: u32) -> Self {
        self.zip::<L>(self, |lane, _| lane << bits)
    }

    #[inline]
    unsafe fn shift_right<L: Lane>(self, bits: u32) -> Self {
        self.zip::<L>(self, |lane, _| lane >> bits)
    }

    #[inline]
    unsafe fn at_least<L: Lane>(self, bound: Self) -> Self {
        self.zip::<L>(bound, |lane, bound| (lane >= bound).into())
    }

    // The loops that cannot be vectorised are never inlined, so that the compiler can still
    // vectorise the code around their calls.
    #[inline(never)]
    unsafe fn compress<L: Lane>(mut self, mut mask: Self, to: *mut L) -> usize {
        debug_assert!(to.is_aligned());
        let mut count = 0;
        for (&mut lane, &mut chosen) in self.lanes::<L>().iter_mut().zip(mask.lanes::<L>()) {
            // SAFETY: the pointer is valid for a vector, and `count` is at most this lane's index.
            unsafe { to.add(count).write(lane) };
            count += chosen.into() as usize & 1;
        }
        count
    }

    #[inline(never)]
    unsafe fn expand<L: Lane>(mut self, mut mask: Self, from: *const L) -> (Self, usize) {
        debug_assert!(from.is_aligned());
        let mut count = 0;
        for (lane, &mut chosen) in self.lanes::<L>().iter_mut().zip(mask.lanes::<L>()) {
            // SAFETY: the pointer is valid for a vector, and `count` is at most this lane's index.
            let next = unsafe { from.add(count).read() };
            *lane = core::hint::select_unpredictable(chosen.into() != 0, next, *lane);
            count += chosen.into() as usize & 1;
        }
        (self, count)
    }

    #[inline]
    unsafe fn load_mask(bits: *const u8) -> Self {
        // SAFETY: the caller's pointer is valid for a bit for each lane.
        let bits = unsafe { bits.cast::<[u8; BYTES / 8]>().read() };
        let mut mask = Self([0; BYTES]);
        for (lanes, byte) in mask.0.as_chunks_mut::<8>().0.iter_mut().zip(bits) {
            *lanes = core::array::from_fn(|bit| byte >> bit & 1);
        }
        mask
    }

    #[inline]
    unsafe fn store_mask(mask: Self, bits: *mut u8) {
        for (index, lanes) in mask.0.as_chunks::<8>().0.iter().enumerate() {
            let byte = lanes.iter().rev().fold(0, |byte, &chosen| byte << 1 | chosen);
            // SAFETY: the caller's pointer is valid for a bit for each lane.
            unsafe { bits.add(index).write(byte) };
        }
    }

    #[inline(never)]
    unsafe fn interleave(
        VectorBits { bits, .. }: VectorBits<Self>,
        front: *const u8,
        back: *const u8,
    ) -> (Self, usize) {
        // SAFETY: the caller's pointer is valid for a bit for each lane.
        let bits = u64::from_le_bytes(unsafe { bits.cast::<[u8; BYTES / 8]>().read() });
        let (mut lanes, mut count) = (Self([0; BYTES]), 0);
        for (index, lane) in lanes.0.iter_mut().enumerate() {
            let is_chosen = bits >> index & 1 == 1;
            // SAFETY: each side is valid for a vector, and has given at most `index` bytes.
            *lane = unsafe {
                let side = core::hint::select_unpredictable(is_chosen, front, back.sub(index + 1));
                side.add(count).read()
            };
            count += usize::from(is_chosen);
        }
        (lanes, count)
    }

    #[inline(never)]
    unsafe fn deinterleave(self, mask: Self, front: *mut u8, back: *mut u8) -> usize {
        let mut count = 0;
        for (index, (&lane, &chosen)) in self.0.iter().zip(&mask.0).enumerate() {
            // SAFETY: each side is valid for a vector, and has taken at most `index` bytes.
            unsafe {
                front.add(count).write(lane);
                back.sub(index + 1).add(count).write(lane);
            }
            count += usize::from(chosen & 1);
        }
        count
    }

    #[inline]
    unsafe fn table<const SIZE: usize>(entries: &[u8; 256]) -> [u8; 256] {
        *entries
    }

    #[inline(never)]
    unsafe fn look_up<const SIZE: usize>(mut self, table: &[u8; 256]) -> Self {
        for byte in &mut self.0 {
            *byte = table[usize::from(*byte)];
        }
        self
    }
}
