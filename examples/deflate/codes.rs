//! What RFC 1951 fixes, for the reader and the writer alike.

use rlpc::reserved_code;

/// Symbols below this are bytes, and those above it start a match.
pub(crate) const END_OF_BLOCK: u16 = 256;

/// The kinds of block.
pub(crate) const STORED: u64 = 0;
pub(crate) const FIXED: u64 = 1;
pub(crate) const DYNAMIC: u64 = 2;

/// A dynamic block sends its codes' lengths in a code of their own, whose lengths come in this order.
pub(crate) const LENGTH_ORDER: [usize; 19] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

reserved_code! {
    /// The bytes, the end and the match lengths of a fixed block.
    pub(crate) struct FixedLiterals: u16;
    symbols = 0..288,
    codeword_lengths = [
        8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8,
        8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8,
        8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8,
        8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8,
        8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8,
        8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8,
        9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9,
        9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9,
        9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9,
        9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9,
        9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 7, 7, 7, 7, 7, 7, 7, 7,
        7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 8, 8, 8, 8, 8, 8, 8, 8,
    ],
}

reserved_code! {
    /// The match distances of a fixed block: five bits for a range, and then the offset in it. The
    /// weights play no part, since the lengths are given.
    ///
    /// Match lengths cannot be declared in this way, because they share one code with the bytes.
    pub(crate) struct FixedDistances: usize;
    weights = {
        1 => 1, 2 => 1, 3 => 1, 4 => 1, 5..=6 => 1, 7..=8 => 1, 9..=12 => 1, 13..=16 => 1,
        17..=24 => 1, 25..=32 => 1, 33..=48 => 1, 49..=64 => 1, 65..=96 => 1, 97..=128 => 1,
        129..=192 => 1, 193..=256 => 1, 257..=384 => 1, 385..=512 => 1, 513..=768 => 1,
        769..=1024 => 1, 1025..=1536 => 1, 1537..=2048 => 1, 2049..=3072 => 1, 3073..=4096 => 1,
        4097..=6144 => 1, 6145..=8192 => 1, 8193..=12288 => 1, 12289..=16384 => 1,
        16385..=24576 => 1, 24577..=32768 => 1,
    },
    codeword_lengths = [5; 30],
}
