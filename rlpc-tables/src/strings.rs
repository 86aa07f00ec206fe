//! Finds a string's index with a perfect hash function.
//!
//! Checked-in generated code holds tables for this hash, so it may never change. It is therefore
//! defined here, on standard SipHash, and not taken from `phf`, which makes no such promise. The
//! generator uses `phf` only to search for the tables.

use core::hash::Hasher;

use siphasher::sip128::{Hasher128, SipHasher13};

use crate::NO_SLOT;

/// Three hashes of `text`: the first picks a pair of displacements, which combine with the other
/// two to give the string's bucket.
#[inline]
#[must_use]
pub fn hash_string(text: &str, key: u64) -> [u32; 3] {
    let mut hasher = SipHasher13::new_with_keys(0, key);
    hasher.write(&(text.len() as u64).to_le_bytes());
    hasher.write(text.as_bytes());
    let hash = hasher.finish128();
    [(hash.h1 >> 32) as u32, hash.h1 as u32, hash.h2 as u32]
}

/// A perfect hash function over a code's strings.
#[derive(Clone, Copy, Debug)]
pub struct StringSlots<'a> {
    key: u64,
    displacements: &'a [(u32, u32)],
    indices: &'a [[u8; 4]],
}

impl<'a> StringSlots<'a> {
    /// Takes the hash's key, the displacements, and the index of the string in each bucket as a
    /// little-endian `u32`.
    #[must_use]
    pub const fn new(key: u64, displacements: &'a [(u32, u32)], indices: &'a [u8]) -> Self {
        Self { key, displacements, indices: indices.as_chunks().0 }
    }

    /// The index of `symbol` in `symbols`, or [`NO_SLOT`].
    #[inline]
    #[must_use]
    pub fn slot_of(&self, symbols: &[&str], symbol: &str) -> u32 {
        let [choice, first, second] = hash_string(symbol, self.key);
        let (factor, offset) =
            self.displacements[(choice % self.displacements.len() as u32) as usize];
        let mixed = first.wrapping_mul(factor).wrapping_add(second).wrapping_add(offset);
        let index = u32::from_le_bytes(self.indices[(mixed % self.indices.len() as u32) as usize]);
        if symbols[index as usize] == symbol { index } else { NO_SLOT }
    }
}
