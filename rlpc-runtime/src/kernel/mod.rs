//! The vector loops behind frames, and the only `unsafe` in `rlpc`.
//!
//! Each loop is written once, in `passes` and `planes`, over the trait `Vector`. An instruction
//! set supplies that trait's primitives, and a token that can only be made on a CPU that has it.
//! Everything that this module exports is safe: a pass checks its slices once, then runs unchecked.

#![allow(unsafe_code)]

mod is_byte;
mod lane;
mod passes;
mod planes;
mod portable;
mod scratch;
mod step;
mod vector;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx512;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
))]
mod shuffles;

pub(crate) use is_byte::IsByte;
pub(crate) use lane::Lane;
pub(crate) use passes::{Flow, Lookup, Passes};
pub(crate) use planes::{GROUPS, TILE, TILE_COLUMNS};
pub(crate) use scratch::with_scratch;
pub(crate) use step::PlaneStep;
use vector::InstructionSet;

/// Passes take whole chunks of this many lanes, which any vector divides.
pub(crate) const CHUNK: usize = 64;

/// Declares [`Kernel`] from the instruction sets, fastest first.
macro_rules! kernels {
    ($($(#[$condition:meta])? $variant:ident($token:ty),)*) => {
        /// An instruction set that this CPU has.
        #[derive(Clone, Copy, Debug)]
        pub(crate) enum Kernel {
            $($(#[$condition])? $variant($token),)*
        }

        impl Kernel {
            /// Every kernel that this CPU can run, fastest first.
            #[inline]
            pub(crate) fn available() -> impl Iterator<Item = Self> {
                [$($(#[$condition])? <$token>::detect().map(Self::$variant),)*].into_iter().flatten()
            }

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $($(#[$condition])? Self::$variant(_) => <$token>::NAME,)*
                }
            }

            /// Runs `job`, compiled for this instruction set. It must be `#[inline(always)]`.
            #[inline(always)]
            pub(crate) fn enter<R>(self, job: impl FnOnce() -> R) -> R {
                match self {
                    $($(#[$condition])? Self::$variant(token) => token.enter(job),)*
                }
            }

            /// Only `Lane::passes` calls this, so that passes are compiled once, in this crate.
            fn passes<L: Lane>(&self) -> &dyn Passes<L> {
                match self {
                    $($(#[$condition])? Self::$variant(token) => token,)*
                }
            }
        }
    };
}

kernels! {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx512(avx512::Avx512),
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx2(avx2::Avx2),
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    Neon(neon::Neon),
    Portable(portable::Portable),
}

impl Kernel {
    /// The fastest kernel that this CPU can run.
    #[inline]
    pub(crate) fn best() -> Self {
        Self::available().next().unwrap_or(Self::Portable(portable::Portable))
    }
}

/// The name of the kernel that packs and unpacks frames on this CPU, such as `"AVX2"`.
///
/// It is for reports: every kernel writes the same bytes, and accepts the same input.
#[must_use]
pub fn kernel_name() -> &'static str {
    Kernel::best().name()
}
