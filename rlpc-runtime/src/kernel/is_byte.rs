//! Lets generic code treat a symbol as a `u8` where it is one, with no call through a pointer.

use core::marker::PhantomData;

/// A proof that `S` is `u8`. The only one that can be made is [`IsByte::PROOF`], and the type is
/// invariant in `S`, so it cannot become a proof about another type.
#[cfg_attr(
    not(all(feature = "alloc", target_has_atomic = "ptr")),
    expect(unreachable_pub, reason = "only the sealed trait of `Codebook` names it")
)]
pub struct IsByte<S>(PhantomData<fn(S) -> S>);

impl IsByte<u8> {
    pub(crate) const PROOF: Self = Self(PhantomData);
}

impl<S> IsByte<S> {
    /// `byte` itself.
    #[inline(always)]
    pub(crate) fn symbol(self, byte: u8) -> S {
        // SAFETY: `self` exists, so `S` is `u8`.
        unsafe { core::mem::transmute_copy(&byte) }
    }

    /// `symbol` itself.
    #[inline(always)]
    pub(crate) fn byte(self, symbol: &S) -> u8 {
        // SAFETY: `self` exists, so `S` is `u8`.
        unsafe { core::mem::transmute_copy(symbol) }
    }
}

impl<S> Clone for IsByte<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for IsByte<S> {}
