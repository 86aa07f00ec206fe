//! A pass that keeps only the bytes that belong to a set.
//!
//! The set is a bitmap of 32 bytes. A byte's top five bits choose a byte of the bitmap, and its low
//! three choose a bit in that, so two small look-ups test a whole vector.

use super::CHUNK;
use super::vector::{InstructionSet, Vector};

/// Copies the members of `set` among `bytes` to the start of `out`, and returns their count. The
/// value `v` is a member if bit `v % 8` of `set[v / 8]` is 1.
///
/// # Panics
///
/// Unless `bytes` is whole chunks, and `out` is at least as long.
pub(super) fn keep_members<I: InstructionSet>(
    instructions: I,
    set: &[u8; 32],
    bytes: &[u8],
    out: &mut [u8],
) -> usize {
    assert!(bytes.len().is_multiple_of(CHUNK) && out.len() >= bytes.len());
    let mut bitmap = [0; 256];
    bitmap[..32].copy_from_slice(set);
    // SAFETY: `instructions` exists only if the CPU has its instruction set, and the lengths of the
    // slices were checked above.
    instructions.enter(
        #[inline(always)]
        move || unsafe { run::<I::Vector>(&bitmap, bytes, out) },
    )
}

/// The byte with only bit `i` set, for each `i` below 8.
const SINGLE_BITS: [u8; 256] = {
    let (mut bits, mut index) = ([0; 256], 0);
    while index < 8 {
        bits[index] = 1 << index;
        index += 1;
    }
    bits
};

/// # Safety
///
/// The CPU must have `V`'s instructions, `bytes` must be whole chunks, and `out` must be as long.
#[inline(always)]
unsafe fn run<V: Vector>(bitmap: &[u8; 256], bytes: &[u8], out: &mut [u8]) -> usize {
    debug_assert!(bytes.len().is_multiple_of(V::BYTES) && out.len() >= bytes.len());
    // SAFETY: each load is of one whole piece of `bytes`. `kept` is at most the count of bytes before
    // that piece, so the vector that `compress` may write lies within `out`.
    unsafe {
        let (bitmap, single_bits) = (V::table::<32>(bitmap), V::table::<16>(&SINGLE_BITS));
        let (low_bits, one) = (V::splat::<u8>(7), V::splat::<u8>(1));
        let mut kept = 0;
        for piece in bytes.chunks_exact(V::BYTES) {
            let values = V::load(piece.as_ptr());
            let row = values.shift_right::<u8>(3).look_up::<32>(&bitmap);
            let bit = values.and(low_bits).look_up::<16>(&single_bits);
            kept += values.compress(row.and(bit).at_least::<u8>(one), out.as_mut_ptr().add(kept));
        }
        kept
    }
}
