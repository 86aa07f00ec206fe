//! The two orders in which bits fill a byte.
//!
//! Readers and writers work on *windows*: `u64`s whose most significant bit is the next bit of the
//! stream. `LsbFirst` uses the same windows, and reverses the bits of each stored byte and of each
//! plain field.

/// An order in which bits fill bytes: [`MsbFirst`] or [`LsbFirst`].
pub trait BitOrder: sealed::Order + Copy + core::fmt::Debug {}

/// Bytes fill from their high bit, and fields go high bit first. Streams use this order.
#[derive(Clone, Copy, Debug)]
pub enum MsbFirst {}

/// DEFLATE's order: bytes fill from their low bit and plain fields go low bit first, while
/// codewords still go first bit first.
#[derive(Clone, Copy, Debug)]
pub enum LsbFirst {}

impl BitOrder for MsbFirst {}
impl BitOrder for LsbFirst {}

pub(super) mod sealed {
    pub trait Order {
        /// Turns a big-endian word of stored bytes into a window, or back.
        fn bytes(word: u64) -> u64;
        /// Turns the value of a plain field into its bits in stream order, or back.
        fn field(value: u64, count: u32) -> u64;
    }
}

impl sealed::Order for MsbFirst {
    #[inline(always)]
    fn bytes(word: u64) -> u64 {
        word
    }

    #[inline(always)]
    fn field(value: u64, _count: u32) -> u64 {
        value
    }
}

impl sealed::Order for LsbFirst {
    #[inline(always)]
    fn bytes(word: u64) -> u64 {
        word.swap_bytes().reverse_bits()
    }

    #[inline(always)]
    fn field(value: u64, count: u32) -> u64 {
        value.reverse_bits().unbounded_shr(64 - count)
    }
}
