//! The `no_std` runtime of `rlpc`: bit I/O, streams and frames.
//!
//! Depend on `rlpc`, which re-exports what programs need from here and holds the guide.
//!
//! Three numbers name a symbol inside this crate:
//!
//! - its *index*, in declared order;
//! - its *rank*, in codeword order: by length, then by index;
//! - its *slot*, a small number that is cheap to compute from the symbol, such as a byte's own
//!   value or a variant's position. Encoding tables are indexed by slot.

#![no_std]
#![deny(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod alphabet;
pub mod bits;
mod bulk;
mod code;
mod code_ref;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
mod codebook;
mod codeword;
#[cfg(feature = "compress")]
#[doc(hidden)]
pub mod compress;
mod digits;
mod error;
mod frame;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod kernel;
mod lanes;
mod ranges;
#[doc(hidden)]
pub mod shared;
mod single;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
mod stored;
mod stream;
mod tables;
#[doc(hidden)]
pub mod v1;
#[doc(hidden)]
pub mod v2;
#[cfg_attr(not(feature = "compress"), allow(unreachable_pub))]
mod varint;

pub use bits::{BitRead, BitReader, BitWrite, BitWriter};
pub use code::Code;
pub use code_ref::CodeRef;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub use codebook::{Codebook, CodebookSymbol};
pub use codeword::Codeword;
pub use digits::{DigitCode, Digits};
#[cfg(feature = "std")]
pub use error::IoError;
pub use error::{Error, Position, Result, Unit};
pub use frame::{Frame, FrameBlocks, FrameInfo, FrameIter};
pub use kernel::kernel_name;
pub use ranges::{RangeCode, RangeValue};
