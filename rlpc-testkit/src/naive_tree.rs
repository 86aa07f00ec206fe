//! The oracle for codes that are trees. As `naive` does, it shares nothing with the real coder.

use alloc::boxed::Box;
use alloc::{vec, vec::Vec};

use fastrand::Rng;

use crate::naive::{plane, varint};

/// A node and all that is under it. Each node lists its symbols in codeword order.
#[derive(Clone, Debug)]
pub enum NaiveTree {
    /// A width, and up to 2<sup>width</sup> symbols.
    Leaf(u8, Vec<u32>),
    /// A width, one symbol fewer than 2<sup>width</sup>, and the child.
    Escape(u8, Vec<u32>, Box<Self>),
    /// Two children.
    Fork(Box<Self>, Box<Self>),
}

impl NaiveTree {
    /// A tree for `symbols`. It is up to `depth` nodes deep, and has up to `bits` in a codeword.
    /// At least 8 must be left for a leaf.
    pub fn random(rng: &mut Rng, symbols: &[u32], depth: u8, bits: u8) -> Self {
        let sorted = |symbols: &[u32]| {
            let mut symbols = symbols.to_vec();
            symbols.sort_unstable();
            symbols
        };
        let (width, may_go_on) = (rng.u8(1..=5), depth > 1 && symbols.len() > 1 && bits >= 8 + 5);
        match rng.u8(..5) {
            0 | 1 if may_go_on && symbols.len() >= 1 << width => {
                let (own, rest) = symbols.split_at((1 << width) - 1);
                Self::Escape(
                    width,
                    sorted(own),
                    Self::random(rng, rest, depth - 1, bits - width).into(),
                )
            }
            0..4 if may_go_on => {
                let (first, second) = symbols.split_at(rng.usize(1..symbols.len()));
                let mut child = |symbols| Self::random(rng, symbols, depth - 1, bits - 1).into();
                Self::Fork(child(first), child(second))
            }
            _ => {
                // A codeword has at least one bit, and a leaf may be wider than it needs to be.
                let least =
                    symbols.len().next_power_of_two().ilog2().max((bits == 64).into()) as u8;
                Self::Leaf(
                    if rng.u8(..4) == 0 { rng.u8(least..=8) } else { least },
                    sorted(symbols),
                )
            }
        }
    }

    fn parts(&self) -> (u8, &[u32], Vec<&Self>) {
        match self {
            Self::Leaf(width, symbols) => (*width, symbols, vec![]),
            Self::Escape(width, symbols, child) => (*width, symbols, vec![child]),
            Self::Fork(first, second) => (1, &[], vec![first, second]),
        }
    }

    /// The length of `symbol`, or 0 if it is a whole leaf of no bits. `None` if it is not here.
    pub fn length(&self, symbol: u32) -> Option<u8> {
        let (width, own, children) = self.parts();
        let below = children.iter().find_map(|child| child.length(symbol));
        below.or(own.contains(&symbol).then_some(0)).map(|below| width + below)
    }

    fn preorder(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.parts().2.into_iter().flat_map(Self::preorder)).collect()
    }

    /// The stored code, whose candidates are `0..candidates`.
    pub fn stored(&self, candidates: u32) -> Vec<u8> {
        let nodes: Vec<_> = self.preorder().into_iter().map(Self::parts).collect();
        let mut bytes = vec![3];
        bytes.extend(nodes.iter().map(|(width, _, children)| 16 * children.len() as u8 + width));
        let (mut left, mut absent) = (Vec::from_iter(0..candidates), Vec::from_iter(0..candidates));
        absent.retain(|&symbol| self.length(symbol).is_none());
        bytes.extend([(left.len() - absent.len() - 1) as u8, 1, 0]);
        bytes.extend(varint(left.len() - 1, 1));
        let groups = [&absent[..]].into_iter().chain(nodes.iter().rev().map(|node| node.1));
        for group in groups.filter(|group| !group.is_empty()) {
            if group.len() < left.len() {
                bytes.extend(bitmap(left.iter().map(|symbol| group.contains(symbol))));
            }
            left.retain(|symbol| !group.contains(symbol));
        }
        bytes
    }

    /// The block that holds `symbols`.
    pub fn block(&self, symbols: &[u32]) -> Vec<u8> {
        if symbols.is_empty() {
            return Vec::new();
        }
        let (width, own, children) = self.parts();
        let mut is_onward = vec![false; 1 + *symbols.iter().max().unwrap() as usize];
        for (symbol, is_onward) in (0..).zip(&mut is_onward) {
            *is_onward = children.first().is_some_and(|child| child.length(symbol).is_some());
        }
        let is_onward = |symbol: &u32| is_onward[*symbol as usize];
        let (onward, mut others): (Vec<u32>, Vec<u32>) =
            symbols.iter().copied().partition(is_onward);
        others.reverse();

        let mut block = Vec::new();
        if !children.is_empty() {
            block.extend((onward.len() as u16).to_le_bytes());
        }
        if width == 1 && !children.is_empty() {
            block.extend(bitmap(symbols.iter().map(is_onward)));
        } else {
            let value = |symbol: &u32| own.binary_search(symbol).unwrap_or(own.len()) as u8;
            block.extend(plane(width.into(), &Vec::from_iter(symbols.iter().map(value))));
        }
        for (child, symbols) in children.iter().zip([onward, others]) {
            block.extend(child.block(&symbols));
        }
        block
    }
}

fn bitmap(bits: impl Iterator<Item = bool>) -> Vec<u8> {
    let byte = |bits: &[bool]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
    Vec::from_iter(bits).chunks(8).map(byte).collect()
}
