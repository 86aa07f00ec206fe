//! Working space on the stack.

use super::Lane;

/// Vectors that straddle two cache lines take twice as long to store.
#[cfg(not(target_pointer_width = "16"))]
#[repr(align(64))]
struct Aligned<T>(T);

/// Calls `job` with `len` zeroed lanes on the stack. They are part of an array of `SMALL` lanes if
/// that is enough, and otherwise of `LARGE`, so that a short frame needs little stack.
#[inline(always)]
pub(crate) fn with_scratch<L: Lane, R, const SMALL: usize, const LARGE: usize>(
    len: usize,
    job: &mut dyn FnMut(&mut [L]) -> R,
) -> R {
    if len <= SMALL { lend::<L, R, SMALL>(len, job) } else { lend::<L, R, LARGE>(len, job) }
}

/// With a 16-bit `usize` the arrays are too large to compile. This stub is never reached: there a
/// use of frames fails to build, and streams use no scratch space.
#[cfg(target_pointer_width = "16")]
fn lend<L: Lane, R, const N: usize>(_: usize, _: &mut dyn FnMut(&mut [L]) -> R) -> R {
    unreachable!()
}

#[cfg(not(target_pointer_width = "16"))]
#[inline(never)]
fn lend<L: Lane, R, const N: usize>(len: usize, job: &mut dyn FnMut(&mut [L]) -> R) -> R {
    let mut space = core::mem::MaybeUninit::<Aligned<[L; N]>>::uninit();
    let lanes = space.as_mut_ptr().cast::<L>();
    assert!(len <= N);
    // SAFETY: the first `len` lanes lie in `space`, and zero bytes are a value of a `Lane`.
    job(unsafe {
        lanes.write_bytes(0, len);
        core::slice::from_raw_parts_mut(lanes, len)
    })
}
