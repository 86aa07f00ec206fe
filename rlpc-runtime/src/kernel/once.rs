//! A table that is built when it is first needed, in memory that was set aside for it.

use alloc::boxed::Box;
use core::cell::UnsafeCell;
use core::mem::MaybeUninit;
use core::panic::RefUnwindSafe;
use core::sync::atomic::{AtomicU8, Ordering};

const EMPTY: u8 = 0;
const BUILDING: u8 = 1;
const READY: u8 = 2;

/// Bytes that are written once, by whichever thread first asks for them.
///
/// Unlike `OnceLock` it needs no `std`, has a size that is chosen at run time, and never waits.
/// Until the first call its memory is allocated but not touched.
pub(crate) struct OnceBytes {
    state: AtomicU8,
    bytes: UnsafeCell<Box<[MaybeUninit<u8>]>>,
}

// SAFETY: only the thread that moves `state` from `EMPTY` to `BUILDING` writes `bytes`, and no
// thread reads them before it has seen `READY`, which that thread stores afterwards.
unsafe impl Sync for OnceBytes {}

/// If `build` panics, the state stays `BUILDING`, so nobody sees half a table.
impl RefUnwindSafe for OnceBytes {}

impl OnceBytes {
    pub(crate) fn new(len: usize) -> Self {
        Self { state: AtomicU8::new(EMPTY), bytes: UnsafeCell::new(Box::new_uninit_slice(len)) }
    }

    /// The bytes, unless another thread is writing them now. The first call hands `build` zeros.
    #[inline]
    pub(crate) fn get_or_build(&self, build: impl FnOnce(&mut [u8])) -> Option<&[u8]> {
        if self.state.load(Ordering::Acquire) != READY && !self.try_build(build) {
            return None;
        }
        // SAFETY: the state is `READY`, so every byte is initialised and none is written again.
        Some(unsafe { &*(&raw const **self.bytes.get() as *const [u8]) })
    }

    #[cold]
    fn try_build(&self, build: impl FnOnce(&mut [u8])) -> bool {
        let claim =
            self.state.compare_exchange(EMPTY, BUILDING, Ordering::Acquire, Ordering::Relaxed);
        if claim.is_ok() {
            // SAFETY: this thread won the claim, so no other has a reference to the bytes.
            let bytes: &mut [MaybeUninit<u8>] = unsafe { &mut *self.bytes.get() };
            bytes.fill(MaybeUninit::new(0));
            // SAFETY: every byte has just been initialised.
            build(unsafe { &mut *(&raw mut *bytes as *mut [u8]) });
            self.state.store(READY, Ordering::Release);
        }
        claim.is_ok()
    }
}
