//! Passes that sort bytes by whether they belong to a set, or whether their *tags* lie in a range.
//!
//! A set is a bitmap of up to 32 bytes: the value `v` is a member if bit `v % 8` of byte `v / 8` is
//! set. So a value's top five bits choose a byte of the bitmap and its low three choose a bit in
//! that, and two small look-ups test a whole vector.

use core::ops::RangeInclusive;

use super::CHUNK;
use super::vector::{InstructionSet, Vector};

/// The passes of this module, for one instruction set.
pub(crate) trait Filters {
    /// Copies the members of `set` among `bytes` to the start of `out`, and returns their count.
    ///
    /// # Panics
    ///
    /// Unless `bytes` is whole chunks, and `out` is at least as long.
    fn keep_members(&self, set: &[u8; 32], bytes: &[u8], out: &mut [u8]) -> usize;

    /// Looks at the first `len` of `bytes`, which is at most 256. Moves those whose *position* is
    /// in `set` to the start of `taken`, and the others to the start of `bytes`. Returns how many
    /// it took. `set` must have no position from `len` on, or the result means nothing.
    ///
    /// # Panics
    ///
    /// Unless both slices have room for `len` rounded up to whole chunks.
    fn partition(&self, set: &[u8], len: usize, bytes: &mut [u8], taken: &mut [u8]) -> usize;

    /// Copies each of `bytes` whose tag is `chosen` to the start of `out`, and returns their count.
    ///
    /// # Panics
    ///
    /// Unless `tags` is whole chunks, and the other slices are at least as long.
    fn collect(
        &self,
        tags: &[u8],
        chosen: RangeInclusive<u8>,
        bytes: &[u8],
        out: &mut [u8],
    ) -> usize;

    /// The reverse of [`Self::collect`]: gives the next of `bytes` to each lane of `out` whose tag is
    /// `chosen`, and returns their count. The other lanes keep their values.
    ///
    /// # Panics
    ///
    /// As for [`Self::collect`].
    fn spread(
        &self,
        tags: &[u8],
        chosen: RangeInclusive<u8>,
        bytes: &[u8],
        out: &mut [u8],
    ) -> usize;
}

impl<I: InstructionSet> Filters for I {
    fn keep_members(&self, set: &[u8; 32], bytes: &[u8], out: &mut [u8]) -> usize {
        assert!(bytes.len().is_multiple_of(CHUNK) && out.len() >= bytes.len());
        // SAFETY: `self` exists only if the CPU has its instructions, and the lengths were checked.
        self.enter(
            #[inline(always)]
            move || unsafe { keep_members::<I::Vector>(set, bytes, out) },
        )
    }

    fn partition(&self, set: &[u8], len: usize, bytes: &mut [u8], taken: &mut [u8]) -> usize {
        let len = len.next_multiple_of(CHUNK);
        let (positions, bytes, taken) = (&POSITIONS[..len], &mut bytes[..len], &mut taken[..len]);
        // SAFETY: `self` exists only if the CPU has its instructions. All three slices were just
        // cut to the same whole number of chunks.
        self.enter(
            #[inline(always)]
            move || unsafe { partition::<I::Vector>(set, positions, bytes, taken) },
        )
    }

    fn collect(
        &self,
        tags: &[u8],
        chosen: RangeInclusive<u8>,
        bytes: &[u8],
        out: &mut [u8],
    ) -> usize {
        let (bytes, out) = (bytes[..tags.len()].as_ptr(), out[..tags.len()].as_mut_ptr());
        let mut count = 0;
        // SAFETY: `self` exists only if the CPU has its instructions. A whole vector lies at `at` in
        // each slice, and `count` is at most `at`.
        each_mask(
            *self,
            tags,
            chosen,
            #[inline(always)]
            move |at, mask| unsafe {
                count += I::Vector::load(bytes.add(at)).compress(mask, out.add(count));
                count
            },
        )
    }

    fn spread(
        &self,
        tags: &[u8],
        chosen: RangeInclusive<u8>,
        bytes: &[u8],
        out: &mut [u8],
    ) -> usize {
        let (bytes, out) = (bytes[..tags.len()].as_ptr(), out[..tags.len()].as_mut_ptr());
        let mut count = 0;
        // SAFETY: as in `collect`.
        each_mask(
            *self,
            tags,
            chosen,
            #[inline(always)]
            move |at, mask| unsafe {
                let (lanes, taken) = I::Vector::load(out.add(at)).expand(mask, bytes.add(count));
                lanes.store(out.add(at));
                count += taken;
                count
            },
        )
    }
}

/// Calls `visit` with the offset of each vector of `tags`, and the mask of its lanes that are `chosen`.
/// Returns the last result, or 0.
#[inline(always)]
fn each_mask<I: InstructionSet>(
    set: I,
    tags: &[u8],
    chosen: RangeInclusive<u8>,
    mut visit: impl FnMut(usize, <I::Vector as Vector>::Mask) -> usize,
) -> usize {
    assert!(tags.len().is_multiple_of(CHUNK) && !chosen.is_empty());
    let (first, last) = chosen.into_inner();
    // SAFETY: `set` exists only if the CPU has its instructions, and `tags` is whole vectors.
    set.enter(
        #[inline(always)]
        move || unsafe {
            let span = I::Vector::splat::<u8>((last - first).into());
            let (first, mut result) = (I::Vector::splat::<u8>(first.into()), 0);
            for at in (0..tags.len()).step_by(I::Vector::BYTES) {
                // A tag below the range wraps around, and so lands above it.
                let distances = I::Vector::load(tags.as_ptr().add(at)).sub::<u8>(first);
                result = visit(at, span.at_least::<u8>(distances));
            }
            result
        },
    )
}

/// The numbers from 0 to 255.
static POSITIONS: [u8; 256] = {
    let (mut positions, mut index) = ([0; 256], 0);
    while index < 256 {
        positions[index] = index as u8;
        index += 1;
    }
    positions
};

/// The byte with only bit `i` set, for each `i` below 8.
static SINGLE_BITS: [u8; 256] = {
    let (mut bits, mut index) = ([0; 256], 0);
    while index < 8 {
        bits[index] = 1 << index;
        index += 1;
    }
    bits
};

/// A set, held ready for vectors to look up.
struct SetTables<V: Vector> {
    bitmap: V::Table,
    single_bits: V::Table,
}

impl<V: Vector> SetTables<V> {
    /// # Safety
    ///
    /// The CPU must have `V`'s instructions.
    #[inline(always)]
    unsafe fn new(set: &[u8]) -> Self {
        let mut bitmap = [0; 256];
        bitmap[..set.len()].copy_from_slice(set);
        // SAFETY: the caller vouches for the CPU.
        unsafe {
            Self { bitmap: V::table::<32>(&bitmap), single_bits: V::table::<16>(&SINGLE_BITS) }
        }
    }

    /// A vector that is 0 in just those lanes whose value is not a member.
    ///
    /// # Safety
    ///
    /// The CPU must have `V`'s instructions.
    #[inline(always)]
    unsafe fn test(&self, values: V) -> V {
        // SAFETY: the caller vouches for the CPU.
        unsafe {
            let row = values.shift_right::<u8>(3).look_up::<32>(&self.bitmap);
            row.and(values.and(V::splat::<u8>(7)).look_up::<16>(&self.single_bits))
        }
    }
}

/// # Safety
///
/// The CPU must have `V`'s instructions, `bytes` must be whole chunks, and `out` must be as long.
#[inline(always)]
unsafe fn keep_members<V: Vector>(set: &[u8], bytes: &[u8], out: &mut [u8]) -> usize {
    debug_assert!(bytes.len().is_multiple_of(V::BYTES) && out.len() >= bytes.len());
    // SAFETY: each load is of one whole piece of `bytes`. `kept` is at most the count of bytes
    // before that piece, so the vector that `compress` may write lies within `out`.
    unsafe {
        let (set, one) = (SetTables::<V>::new(set), V::splat::<u8>(1));
        let mut kept = 0;
        for piece in bytes.chunks_exact(V::BYTES) {
            let values = V::load(piece.as_ptr());
            kept +=
                values.compress(set.test(values).at_least::<u8>(one), out.as_mut_ptr().add(kept));
        }
        kept
    }
}

/// # Safety
///
/// The CPU must have `V`'s instructions, and `positions`, `bytes` and `taken` must have one length,
/// which is a multiple of `CHUNK`.
#[inline(always)]
unsafe fn partition<V: Vector>(
    set: &[u8],
    positions: &[u8],
    bytes: &mut [u8],
    taken: &mut [u8],
) -> usize {
    let len = positions.len();
    debug_assert!(len.is_multiple_of(V::BYTES) && bytes.len() == len && taken.len() == len);
    let (bytes, taken) = (bytes.as_mut_ptr(), taken.as_mut_ptr());
    // SAFETY: a whole vector lies at `at` in each slice. Both counts are at most `at`, so a vector
    // that `compress` writes lies within its slice, and overwrites no byte that is still to be
    // loaded.
    unsafe {
        let (set, zero, one) = (SetTables::<V>::new(set), V::splat::<u8>(0), V::splat::<u8>(1));
        let (mut took, mut kept) = (0, 0);
        for at in (0..len).step_by(V::BYTES) {
            let (values, found) =
                (V::load(bytes.add(at)), set.test(V::load(positions.as_ptr().add(at))));
            took += values.compress(found.at_least::<u8>(one), taken.add(took));
            kept += values.compress(zero.at_least::<u8>(found), bytes.add(kept));
        }
        took
    }
}
