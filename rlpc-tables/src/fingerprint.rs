//! The hash that tells one code from another. `docs/format.md` defines it.

use crate::tree::{self, Tree};

const OFFSET_BASIS: u32 = 0x811C_9DC5;
const PRIME: u32 = 0x0100_0193;

/// A 32-bit FNV-1a hash of a code's radix, and then of each symbol in rank order.
#[derive(Clone, Copy, Debug)]
pub struct Fingerprint(u32);

impl Fingerprint {
    /// Starts the fingerprint of a code in this radix.
    #[inline]
    #[must_use]
    pub fn new(radix: u16) -> Self {
        let mut fingerprint = Self(OFFSET_BASIS);
        fingerprint.add_bytes(&radix.to_le_bytes());
        fingerprint
    }

    /// Adds a symbol that has this name, and a codeword of this length.
    #[inline]
    pub fn add_symbol(&mut self, name: &str, length: u8) {
        self.add_bytes(&(name.len() as u32).to_le_bytes());
        self.add_bytes(name.as_bytes());
        self.add_bytes(&[length]);
    }

    /// As [`Self::add_symbol`] with the decimal form of `number`, but without formatting it. This
    /// hash takes much of the time to make a `Codebook`.
    #[inline(always)]
    pub fn add_number(&mut self, number: u32, length: u8) {
        let digit = |place: u32| b'0' + (number / place % 10) as u8;
        match number {
            ..10 => self.add_bytes(&[1, 0, 0, 0, digit(1)]),
            10..100 => self.add_bytes(&[2, 0, 0, 0, digit(10), digit(1)]),
            100..1000 => self.add_bytes(&[3, 0, 0, 0, digit(100), digit(10), digit(1)]),
            _ => {
                let count = number.ilog10() + 1;
                self.add_bytes(&count.to_le_bytes());
                (0..count).rev().for_each(|power| self.add_bytes(&[digit(10_u32.pow(power))]));
            }
        }
        self.add_bytes(&[length]);
    }

    /// Adds a code's tree, after all its symbols.
    #[inline]
    pub fn add_tree(&mut self, tree: Tree<'_>) {
        for (node, places) in tree.nodes.iter().zip(tree::places(tree.nodes)) {
            self.add_bytes(&[node.tag()]);
            self.add_bytes(&(places.len() as u16).to_le_bytes());
            self.add_bytes(&tree.ranks[places]);
        }
    }

    /// Adds bytes as they are.
    #[inline(always)]
    pub fn add_bytes(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u32::from(byte)).wrapping_mul(PRIME);
        }
    }

    /// The hash of all that has been added.
    #[inline]
    #[must_use]
    pub fn finish(self) -> u32 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::string::ToString;

    use super::Fingerprint;

    #[test]
    fn a_number_hashes_as_its_decimal_form() {
        let powers = (0..10).map(|power| 10_u32.pow(power));
        for number in (0..1_100).chain(powers.flat_map(|p| [p - 1, p])).chain([u32::MAX]) {
            let (mut by_value, mut by_name) = (Fingerprint::new(2), Fingerprint::new(2));
            by_value.add_number(number, 7);
            by_name.add_symbol(&number.to_string(), 7);
            assert_eq!(by_value.finish(), by_name.finish(), "{number}");
        }
    }
}
