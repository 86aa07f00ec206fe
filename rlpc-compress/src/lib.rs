//! The block compressor of `rlpc`: a fresh prefix code for each chunk, and files with checksums.
//!
//! Depend on `rlpc` with the feature `compress`, which re-exports this crate.
//!
//! The input is cut into *chunks* of up to 128 KiB. A chunk has a *section* for each byte of its
//! [`Element`], and each section is coded with a prefix code or stored as it is. [`compress`]
//! writes the chunks bare. [`io::Encoder`] writes them as a *file*, in which each has a size and a
//! checksum.
//!
//! The output depends only on the input and the options. Every choice is made with integers, on
//! counts that are the same for every kernel.

#![forbid(unsafe_code)]

mod bare;
mod buffer;
mod chunk;
mod element;
mod error;
mod file;
pub mod io;
pub mod numbers;
mod options;
#[doc(hidden)]
pub mod parallel;
mod pipeline;
mod signature;

#[doc(hidden)]
pub use bare::decompress_into_with;
pub use bare::{compress, compress_into, decompress, decompress_into, max_compressed_len};
pub use element::Element;
pub use error::{CompressError, CompressErrorKind};
pub use options::CompressOptions;
#[doc(hidden)]
pub use rlpc_runtime::compress::{ByteCode, ByteKernel};
