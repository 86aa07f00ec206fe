//! What an instruction set supplies: a token, the primitives, and their costs.

use super::Lane;
use super::bitmap::{VectorBits, WORD_LANES, Word};

/// A token that proves that this CPU has an instruction set.
///
/// # Safety
///
/// A value may exist only if the CPU has every instruction that the methods of `Self::Vector` use,
/// and every feature that [`Self::enter`] enables.
pub(super) unsafe trait InstructionSet: Copy + Sync {
    type Vector: Vector;

    const NAME: &'static str;
    const COSTS: PassCosts;

    /// The token, if this CPU has the instruction set.
    fn detect() -> Option<Self>;

    /// Runs `job` in a function that is compiled for this instruction set, so that the primitives
    /// can be inlined into it. The job must be `#[inline(always)]`.
    fn enter<R>(self, job: impl FnOnce() -> R) -> R;
}

/// How long one kernel's passes take over 64 bytes of lanes, in tenths of a cycle.
///
/// Frames use these to choose between ways of doing the same work. A wrong figure costs time, but
/// never changes a result.
#[derive(Clone, Copy)]
pub(crate) struct PassCosts {
    /// `descend` or `descend_small`, in which only some lanes take the step.
    pub(crate) descend: u32,
    /// `descend_all` or `ascend`, which do a little arithmetic and move nothing between lanes.
    pub(crate) arithmetic: u32,
    pub(crate) split: u32,
    /// `merge` with a tail, and no table.
    pub(crate) merge: u32,
    /// What a table adds to `merge`, for each `table_part_len` of its entries.
    pub(crate) table_part: u32,
    /// A power of two from 16 to 256. Smaller tables are no faster than one of this length.
    pub(crate) table_part_len: u32,
}

impl PassCosts {
    /// What a table of `len` entries adds to `merge`.
    #[inline]
    pub(crate) fn table(&self, len: u32) -> u32 {
        self.table_part * ((len + self.table_part_len - 1) >> self.table_part_len.trailing_zeros())
    }
}

/// The primitives, on a vector of unsigned lanes of type `L`. Arithmetic wraps in each lane.
///
/// # Safety
///
/// The passes compute addresses from what an implementation tells them, so it must keep these
/// promises:
///
/// - `BYTES` is 16, 32 or 64, and no method touches more than `BYTES` bytes at a pointer.
/// - Each method that returns a count of chosen lanes returns exactly that.
/// - The arithmetic and the comparison are exact, since masks are made from their results.
pub(super) unsafe trait Vector: Copy {
    /// The size of a vector.
    const BYTES: usize;
    /// Whether `split` should make each mask a few vectors before it uses it. That hides the
    /// latency of turning a mask into the addresses of its shuffles.
    const MAKES_MASKS_EARLY: bool = false;

    /// The result of a comparison. The lanes for which it was true are called *chosen*.
    type Mask: Copy;
    /// A table of bytes, held ready for [`Self::look_up`].
    type Table;

    /// The low bits of `value` in every lane.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set.
    unsafe fn splat<L: Lane>(value: u32) -> Self;

    /// # Safety
    ///
    /// The CPU must have the instruction set. `from` must be valid for reading `BYTES` bytes, and
    /// need not be aligned.
    unsafe fn load<L: Lane>(from: *const L) -> Self;

    /// # Safety
    ///
    /// The CPU must have the instruction set. `to` must be valid for writing `BYTES` bytes, and
    /// need not be aligned.
    unsafe fn store<L: Lane>(self, to: *mut L);

    /// The bits that are set in both.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set.
    unsafe fn and(self, other: Self) -> Self;

    /// The bits that are set in either.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set.
    unsafe fn or(self, other: Self) -> Self;

    /// The sum of each pair of lanes.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set.
    unsafe fn add<L: Lane>(self, other: Self) -> Self;

    /// The difference of each pair of lanes.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set.
    unsafe fn sub<L: Lane>(self, other: Self) -> Self;

    /// The lesser of each pair of lanes.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set.
    unsafe fn min<L: Lane>(self, other: Self) -> Self;

    /// The greater of each pair of lanes.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set.
    unsafe fn max<L: Lane>(self, other: Self) -> Self;

    /// Shifts each lane left by 0 to 8 bits.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set.
    unsafe fn shift_left<L: Lane>(self, bits: u32) -> Self;

    /// Shifts each lane right by 0 to 8 bits.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set.
    unsafe fn shift_right<L: Lane>(self, bits: u32) -> Self;

    /// Chooses the lanes that are no less than those of `bound`.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set.
    unsafe fn at_least<L: Lane>(self, bound: Self) -> Self::Mask;

    /// As `at_least::<u8>`, where every byte of both vectors is below 128. x86 compares only signed
    /// bytes in one instruction.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set.
    #[inline(always)]
    unsafe fn small_at_least(self, bound: Self) -> Self::Mask {
        // SAFETY: the caller vouches for the CPU.
        unsafe { self.at_least::<u8>(bound) }
    }

    /// Writes the chosen lanes next to each other, and returns their count. It may fill the rest of
    /// a vector after them with anything.
    ///
    /// # Safety
    ///
    /// As for [`Self::store`], but `to` must be aligned for `L`. `mask` must come from comparing
    /// lanes of type `L`.
    unsafe fn compress<L: Lane>(self, mask: Self::Mask, to: *mut L) -> usize;

    /// Replaces the chosen lanes with the lanes at `from`, in order. Returns the new vector, and
    /// the count of lanes that it took.
    ///
    /// # Safety
    ///
    /// As for [`Self::load`], but `from` must be aligned for `L`. `mask` must come from comparing
    /// lanes of type `L`.
    unsafe fn expand<L: Lane>(self, mask: Self::Mask, from: *const L) -> (Self, usize);

    /// Gives each lane that holds `bound` or more the next byte at `from`, and each other lane
    /// zero. Returns the new vector, and the count of bytes that it took.
    ///
    /// # Safety
    ///
    /// As for `load::<u8>`. No lane of `bound` may be zero, or a lane could take several bytes.
    #[inline(always)]
    unsafe fn spread_bytes<L: Lane>(self, bound: Self, from: *const u8) -> (Self, usize) {
        // SAFETY: the caller keeps the same promises.
        unsafe { spread_bytes_by_expand::<Self, L>(self, bound, from) }
    }

    /// The mask for lanes of `u8` that has lane `i` chosen if bit `i % 8` of byte `i / 8` is set.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set. `bits` must be valid for reading `BYTES / 8` bytes.
    unsafe fn load_mask(bits: *const u8) -> Self::Mask;

    /// The reverse of [`Self::load_mask`].
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set. `bits` must be valid for writing `BYTES / 8` bytes,
    /// and `mask` must come from comparing lanes of `u8`.
    unsafe fn store_mask(mask: Self::Mask, bits: *mut u8);

    /// Calls `visit` with each vector's share of `word`, and the index of its first lane.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set.
    #[inline(always)]
    unsafe fn each_in_word(word: &Word, mut visit: impl FnMut(usize, VectorBits<Self>)) {
        // SAFETY: the caller vouches for the CPU.
        let (prepared, mut lane) = (unsafe { Self::splat::<u8>(0) }, 0);
        while lane < WORD_LANES {
            visit(lane, VectorBits { bits: word.as_ptr().wrapping_add(lane / 8), prepared });
            lane += Self::BYTES;
        }
    }

    /// As `expand::<u8>`, with the lanes that `bits` choose.
    ///
    /// # Safety
    ///
    /// As for [`Self::expand`]. `bits` must come from [`Self::each_in_word`].
    #[inline(always)]
    unsafe fn expand_by_bits(self, bits: VectorBits<Self>, from: *const u8) -> (Self, usize) {
        // SAFETY: the caller keeps the same promises, and a word has the bits of whole vectors.
        unsafe { self.expand(Self::load_mask(bits.bits), from) }
    }

    /// Fills the lanes that `bits` choose, as in [`Self::load_mask`], with the bytes from `front`
    /// upwards. Fills the other lanes with the bytes below `back`, downwards. Returns the vector,
    /// and the count of chosen lanes.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set, and `bits` must come from [`Self::each_in_word`]. The
    /// `BYTES` bytes from `front` on, and the `BYTES` bytes before `back`, must be valid for reading.
    unsafe fn interleave(
        bits: VectorBits<Self>,
        front: *const u8,
        back: *const u8,
    ) -> (Self, usize);

    /// The reverse of [`Self::interleave`]. It returns the count of chosen lanes, and may fill the
    /// rest of a vector on each side with anything.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set, and `mask` must come from comparing lanes of `u8`.
    /// The `BYTES` bytes from `front` on, and the `BYTES` bytes before `back`, must be valid for
    /// writing.
    unsafe fn deinterleave(self, mask: Self::Mask, front: *mut u8, back: *mut u8) -> usize;

    /// Prepares the first `SIZE` entries for [`Self::look_up`]. `SIZE` is a multiple of 16, and
    /// from 128 on a multiple of 64.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set.
    unsafe fn table<const SIZE: usize>(entries: &[u8; 256]) -> Self::Table;

    /// Replaces each byte with its entry. A byte of `SIZE` or more may give anything.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set.
    unsafe fn look_up<const SIZE: usize>(self, table: &Self::Table) -> Self;
}

/// [`Vector::spread_bytes`], for any instruction set and any lanes.
///
/// # Safety
///
/// As for that method.
#[inline(always)]
pub(super) unsafe fn spread_bytes_by_expand<V: Vector, L: Lane>(
    lanes: V,
    bound: V,
    from: *const u8,
) -> (V, usize) {
    // SAFETY: the caller vouches for the CPU and for `from`.
    unsafe {
        // This is 1 in a chosen lane and 0 in the others, so it chooses only their low bytes.
        let flags =
            lanes.min::<L>(bound).sub::<L>(lanes.min::<L>(bound.sub::<L>(V::splat::<L>(1))));
        let (spread, taken) = flags.expand(flags.at_least::<u8>(V::splat::<u8>(1)), from);
        debug_assert!(taken <= V::BYTES / L::BYTES, "a lane took more than one byte");
        (spread, taken)
    }
}

/// Calls the one of three functions that suits the lanes `L`.
#[allow(unused_macros, reason = "only some targets' kernels use it")]
macro_rules! by_lane {
    ($u8:ident, $u16:ident, $u32:ident; $($argument:expr),*) => {
        match L::BYTES {
            1 => $u8($($argument),*),
            2 => $u16($($argument),*),
            _ => $u32($($argument),*),
        }
    };
}
#[allow(unused_imports, reason = "only some targets' kernels use it")]
pub(super) use by_lane;
