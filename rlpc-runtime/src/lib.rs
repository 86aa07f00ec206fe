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

// The layers, from the bottom. Each imports only from those before it.
mod base;

pub mod bits;

mod kernel;

mod symbols;

mod formats;

mod codes;

mod hidden;

pub use base::codeword::Codeword;
#[cfg(feature = "std")]
pub use base::error::IoError;
pub use base::error::{Error, Position, Result, Unit};
pub use bits::{BitRead, BitReader, BitWrite, BitWriter};
pub use codes::code::Code;
pub use codes::code_ref::CodeRef;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub use codes::codebook::{Codebook, CodebookSymbol};
pub use codes::digits::{DigitCode, Digits};
pub use codes::listed::ListedCode;
pub use codes::ranges::{RangeCode, RangeValue};
#[cfg(feature = "strings")]
pub use codes::strings::{PackedStr, PackedStrings};
pub use formats::frame::{Frame, FrameBlocks, FrameInfo, FrameIter};
#[cfg(feature = "compress")]
#[doc(hidden)]
pub use hidden::compress;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub use hidden::internals;
#[cfg(feature = "strings")]
#[doc(hidden)]
pub use hidden::strings;
#[doc(hidden)]
pub use hidden::{shared, v1, v2};
pub use kernel::kernel_name;
