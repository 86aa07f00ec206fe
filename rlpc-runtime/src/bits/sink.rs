//! The places in memory that a writer fills.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::Deref;

use crate::Result;

/// What a [`BitWriter`](super::BitWriter) fills, and what its `finish` returns.
///
/// | sink | `finish` returns |
/// |---|---|
/// | `Vec<u8>`, or a mutable borrow of one | the same, with the bytes appended |
/// | `&mut [u8]`, `&mut [u8; N]` | the written part, as a slice |
/// | `[u8; N]` | the written part, as a [`Written`] |
/// | `Io<W>` | `W`, flushed |
#[diagnostic::on_unimplemented(
    message = "a `BitWriter` cannot write to `{Self}`",
    note = "give it a `Vec<u8>`, a `&mut [u8]` or an array; wrap a file or a socket in `rlpc::bits::Io::new(..)`"
)]
pub trait Sink: sealed::Sink<Self::Output> {
    /// What `finish` returns.
    type Output;
}

/// A [`Sink`] of a fixed size: a slice or an array.
pub trait FixedSink: Sink {}

pub(super) mod sealed {
    pub trait Sink<Output> {
        /// The most bytes that it takes, if there is a limit.
        fn capacity(&self) -> Option<usize> {
            None
        }

        /// Stores all of `bytes` at `offset`, or fails and stores none. The caller has checked that
        /// they fit.
        fn put(&mut self, offset: u64, bytes: &[u8]) -> crate::Result<()>;

        /// Ends the output, which has `len` bytes.
        fn finish(self, len: u64) -> crate::Result<Output>;
    }
}

/// What `finish` returns for a writer that owns an array. It dereferences to the written part.
#[derive(Clone, Copy, Debug)]
pub struct Written<const N: usize> {
    array: [u8; N],
    len: usize,
}

impl<const N: usize> Deref for Written<N> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.array[..self.len]
    }
}

impl<const N: usize> AsRef<[u8]> for Written<N> {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

macro_rules! fixed_sink {
    ([$($generics:tt)*] $sink:ty => $output:ty, |$buffer:ident, $len:ident| $finish:expr) => {
        impl<$($generics)*> Sink for $sink {
            type Output = $output;
        }

        impl<$($generics)*> FixedSink for $sink {}

        impl<$($generics)*> sealed::Sink<$output> for $sink {
            #[inline(always)]
            fn capacity(&self) -> Option<usize> {
                Some(self.len())
            }

            #[inline(always)]
            fn put(&mut self, offset: u64, bytes: &[u8]) -> Result<()> {
                // Not `copy_from_slice`, whose panics would bring formatting into small firmware.
                let places = self.get_mut(offset as usize..).and_then(|rest| rest.get_mut(..bytes.len()));
                if let Some(places) = places {
                    places.iter_mut().zip(bytes).for_each(|(place, &byte)| *place = byte);
                }
                Ok(())
            }

            #[inline]
            fn finish(self, len: u64) -> Result<$output> {
                let ($len, $buffer) = (self.len().min(len as usize), self);
                Ok($finish)
            }
        }
    };
}

fixed_sink!(['a] &'a mut [u8] => &'a mut [u8], |slice, len| &mut slice[..len]);
fixed_sink!(['a, const N: usize] &'a mut [u8; N] => &'a mut [u8], |array, len| &mut array[..len]);
fixed_sink!([const N: usize] [u8; N] => Written<N>, |array, len| Written { array, len });

macro_rules! growing_sink {
    ($sink:ty) => {
        #[cfg(feature = "alloc")]
        impl Sink for $sink {
            type Output = Self;
        }

        #[cfg(feature = "alloc")]
        impl sealed::Sink<Self> for $sink {
            #[inline(always)]
            fn put(&mut self, _offset: u64, bytes: &[u8]) -> Result<()> {
                self.extend_from_slice(bytes);
                Ok(())
            }

            fn finish(self, _len: u64) -> Result<Self> {
                Ok(self)
            }
        }
    };
}

growing_sink!(Vec<u8>);
growing_sink!(&mut Vec<u8>);
