//! The vector loops behind frames, and the only `unsafe` code in `rlpc`.
//!
//! A block of symbols is coded in an array of *lanes*: one `u8`, `u16` or `u32` for each symbol. A
//! *pass* is one loop over that array. Each is written once, in `passes`, `planes` or `tree`,
//! over the trait `Vector`. An instruction set supplies that trait's primitives. It also has a *token* type,
//! whose values can be made only on a CPU that supports it. A *kernel* is the passes, compiled for
//! one instruction set.
//!
//! Everything that this module exports is safe. A pass checks the lengths of its slices once, and
//! then runs with no bounds checks.
//!
//! # Example
//!
//! Two primitives do the work that a plain loop cannot do quickly. Both take a mask that chooses
//! some lanes. `compress` packs those together, and `expand` does the reverse:
//!
//! ```text
//! lanes                  0 3 1 2 0 2
//! at_least(2)            . x . x . x     the mask
//! compress               3 2 2           the chosen lanes, in order
//! expand from 7 8 9      0 7 1 8 0 9     each chosen lane takes the next value
//! ```
//!
//! A decoder uses `expand` to hand the next bits of input to just those symbols whose codewords
//! have not ended. An encoder uses `compress` to drop the symbols whose codewords have.

#![allow(unsafe_code)]

mod bitmap;
#[cfg(feature = "compress")]
mod filter;
mod gather;
mod is_byte;
mod lane;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
mod once;
mod passes;
mod planes;
mod scratch;
#[allow(dead_code, reason = "each target uses only some of the tables")]
mod shuffles;
mod step;
mod tree;
mod vector;

pub(crate) use bitmap::{Bitmap, WORD_LANES};
pub(crate) use gather::gather;
pub(crate) use is_byte::IsByte;
pub(crate) use lane::Lane;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub(crate) use once::OnceBytes;
pub(crate) use passes::{Flow, Lookup, Passes};
pub(crate) use planes::{GROUPS, ReadablePlane, TILE, TILE_COLUMNS};
pub(crate) use scratch::with_scratch;
pub(crate) use step::PlaneStep;
pub(crate) use tree::TreePasses;
use vector::InstructionSet;

/// Passes work on whole chunks of this many lanes. Every vector's count of lanes divides it.
pub(crate) const CHUNK: usize = 64;

/// Declares the module of each instruction set, and [`Kernel`] with a variant for each.
macro_rules! kernels {
    ($($condition:meta => [$($module:ident::$token:ident),+],)*) => {
        $($(#[cfg($condition)] mod $module;)+)*

        /// An instruction set that this CPU has.
        #[derive(Clone, Copy, Debug)]
        #[allow(missing_docs, reason = "each variant has the name of its instruction set")]
        pub enum Kernel {
            $($(#[cfg($condition)] $token($module::$token),)+)*
        }

        impl Kernel {
            /// Every kernel that this CPU can run, fastest first. The last is the portable one.
            #[inline]
            pub fn available() -> impl Iterator<Item = Self> {
                [$($(#[cfg($condition)] $module::$token::detect().map(Self::$token),)+)*]
                    .into_iter()
                    .flatten()
            }

            /// As [`kernel_name`].
            #[must_use]
            pub fn name(self) -> &'static str {
                match self {
                    $($(#[cfg($condition)] Self::$token(_) => $module::$token::NAME,)+)*
                }
            }

            /// Runs `job`, compiled for this instruction set. It must be `#[inline(always)]`.
            #[inline(always)]
            pub(crate) fn enter<R>(self, job: impl FnOnce() -> R) -> R {
                match self {
                    $($(#[cfg($condition)] Self::$token(token) => token.enter(job),)+)*
                }
            }

            #[cfg(feature = "compress")]
            pub(crate) fn filters(&self) -> &dyn filter::Filters {
                match self {
                    $($(#[cfg($condition)] Self::$token(token) => token,)+)*
                }
            }

            /// It is not inlined, so that these passes are compiled once, in this crate.
            #[inline(never)]
            pub(crate) fn tree_passes(&self) -> &dyn TreePasses {
                match self {
                    $($(#[cfg($condition)] Self::$token(token) => token,)+)*
                }
            }

            /// Only `HasPasses::passes` calls this, so that passes are compiled once, in this
            /// crate.
            fn passes<L: Lane>(&self) -> &dyn Passes<L> {
                match self {
                    $($(#[cfg($condition)] Self::$token(token) => token,)+)*
                }
            }
        }
    };
}

// The targets that get each kernel, fastest first. `docs/performance.md` lists them for users.
// rustfmt does not see modules that a macro declares, so format these files by name.
kernels! {
    // Bare-metal and UEFI targets lack `sse2`, which means that they may not use vector registers.
    all(target_arch = "x86_64", target_feature = "sse2") =>
        [avx512::Avx512, avx2::Avx2, ssse3::Ssse3],
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little") => [neon::Neon],
    all(target_arch = "wasm32", target_feature = "simd128") => [simd128::Simd128],
    all() => [portable::Portable],
}

impl Kernel {
    /// The fastest kernel that this CPU can run.
    #[inline]
    pub(crate) fn best() -> Self {
        Self::available().next().unwrap_or(Self::Portable(portable::Portable))
    }
}

/// A lane type for which every kernel's passes are compiled.
pub(crate) trait HasPasses: Lane {
    /// The passes of `kernel` for lanes of this type.
    fn passes(kernel: &Kernel) -> &dyn Passes<Self>;
}

macro_rules! has_passes {
    ($($lane:ty),*) => {$(
        impl HasPasses for $lane {
            #[inline(never)]
            fn passes(kernel: &Kernel) -> &dyn Passes<Self> {
                kernel.passes()
            }
        }
    )*};
}

has_passes!(u8, u16, u32);

/// The name of the kernel that packs and unpacks frames on this CPU, such as `"AVX2"`.
///
/// It is for reports: every kernel writes the same bytes, and accepts the same input.
#[must_use]
pub fn kernel_name() -> &'static str {
    Kernel::best().name()
}
