//! Compresses arrays of integers and floats, and gives every value back bit for bit.
//!
//! Each chunk is searched for decimal places, a common unit and small differences, and what is left
//! is coded by ranges. The result is bare chunks, as from [`compress`](crate::compress). For a file
//! with checksums, give [`CompressOptions::numbers`] to an [`Encoder`](crate::io::Encoder).
//!
//! ```
//! # use rlpc_compress as rlpc;
//! let times: Vec<i64> = (0..10_000).map(|i| 1_700_000_000_000 + 250 * i + i % 3).collect();
//! let packed = rlpc::numbers::compress(&times);
//! assert!(packed.len() < 1500);
//! assert_eq!(rlpc::numbers::decompress::<i64>(&packed, 10_000)?, times);
//! # Ok::<(), rlpc::CompressError>(())
//! ```

use rlpc_runtime::compress::ByteKernel;
use rlpc_tables::message::Kind;

use crate::bare::{read_into, read_to_vec};
use crate::{CompressError, CompressOptions, Element};

/// A type whose arrays can be compressed: an integer of 8 to 64 bits, `f32` or `f64`.
pub trait Number: Copy + sealed::Sealed {}

pub(crate) mod sealed {
    use super::Kind;

    /// `Pod` is not a supertrait, so that it is no part of the public interface.
    pub trait Sealed: Copy + Default {
        #[doc(hidden)]
        const KIND: Kind;

        #[doc(hidden)]
        fn as_bytes(values: &[Self]) -> &[u8];

        #[doc(hidden)]
        fn as_bytes_mut(values: &mut [Self]) -> &mut [u8];
    }
}

macro_rules! numbers {
    ($($type:ty: $kind:ident),*) => {
        /// In the order of the numbers that stand for them in a chunk's header.
        pub(crate) const KINDS: &[Kind] = &[$(Kind::$kind),*];

        $(
            impl Number for $type {}

            impl sealed::Sealed for $type {
                const KIND: Kind = Kind::$kind;

                fn as_bytes(values: &[Self]) -> &[u8] {
                    bytemuck::cast_slice(values)
                }

                fn as_bytes_mut(values: &mut [Self]) -> &mut [u8] {
                    bytemuck::cast_slice_mut(values)
                }
            }
        )*
    };
}

numbers!(u8: U8, u16: U16, u32: U32, u64: U64, i8: I8, i16: I16, i32: I32, i64: I64, f32: F32, f64: F64);

/// The bytes of a number of this `kind`.
pub(crate) fn size_of_kind(kind: Kind) -> usize {
    kind.key_bits() as usize / 8
}

/// The element of the same size, for a chunk whose numbers are smaller as sections.
pub(crate) fn element_of_kind(kind: Kind) -> Element {
    match size_of_kind(kind) {
        1 => Element::U8,
        2 => Element::U16,
        4 if kind.is_float() => Element::F32,
        4 => Element::U32,
        _ => Element::F64,
    }
}

/// Compresses `values`. The result records their type.
#[must_use]
pub fn compress<T: Number>(values: &[T]) -> Vec<u8> {
    let options = CompressOptions::new().numbers::<T>();
    if cfg!(target_endian = "little") {
        return options.compress(T::as_bytes(values));
    }
    let mut copy = values.to_vec();
    swap_if_big_endian(&mut copy);
    options.compress(T::as_bytes(&copy))
}

/// Restores what [`compress`] was given, unless that is more than `limit` values.
///
/// # Errors
///
/// As for [`decompress`](crate::decompress), or if `packed` does not hold whole numbers of the type
/// `T`.
pub fn decompress<T: Number>(packed: &[u8], limit: usize) -> Result<Vec<T>, CompressError> {
    let mut values = read_to_vec(packed, limit, Some(T::KIND))?;
    swap_if_big_endian(&mut values);
    Ok(values)
}

/// As [`decompress`], into the start of `out`. Returns the count of values.
///
/// # Errors
///
/// As for [`decompress`], or if the values do not fit. `out` may then hold anything.
pub fn decompress_into<T: Number>(packed: &[u8], out: &mut [T]) -> Result<usize, CompressError> {
    let count = read_into(ByteKernel::best(), packed, Some(T::KIND), T::as_bytes_mut(out))?
        / size_of::<T>();
    swap_if_big_endian(&mut out[..count]);
    Ok(count)
}

fn swap_if_big_endian<T: Number>(values: &mut [T]) {
    if cfg!(target_endian = "big") {
        T::as_bytes_mut(values).chunks_exact_mut(size_of::<T>()).for_each(<[u8]>::reverse);
    }
}
