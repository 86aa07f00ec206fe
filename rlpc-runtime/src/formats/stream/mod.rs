//! Streams: codewords one after another, most significant bit first, then up to seven ones.
//!
//! Each direction has a fast loop, which runs while a margin of input and output remains and stops
//! at anything unusual, and a careful one, which finishes the job and finds every error. Both work
//! on lanes, which stand for symbols of any type.

mod decode;
mod encode;
mod fill;
mod runs;
mod wide;

pub use decode::check_padding;
pub(crate) use decode::{check_count, decode, decode_at, decode_to_end, next_rank, skip};
#[cfg(feature = "alloc")]
pub(crate) use decode::{check_end, check_unambiguous};
pub(crate) use encode::{encode, encode_bytes, encoded_len};
#[cfg(feature = "alloc")]
pub(crate) use fill::{decode_some, most_symbols};

/// Whether a call may spend some KiB of stack on tables that speed up a long stream. Firmware and
/// operating system kernels cannot afford that.
const HAS_LARGE_STACK: bool =
    cfg!(all(any(target_pointer_width = "64", target_family = "wasm"), not(target_os = "none")));

/// The symbols that are converted to or from lanes at a time. The encoder's fast loop takes 16 or
/// 24 in a round, and both divide the larger count.
const BATCH: usize = if HAS_LARGE_STACK { 528 } else { 16 };

#[inline(always)]
const fn bit_len(len: usize) -> u64 {
    len as u64 * 8
}
