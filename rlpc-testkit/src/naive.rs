//! The oracle: a coder that works a bit at a time, and shares nothing with the real one.
//!
//! A symbol is its index in the list of lengths. Only `alloc` is used, so this runs on bare metal.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

use crate::naive_tree::NaiveTree;

const STEPS_BLOCK: usize = 8192;
const TREE_BLOCK: usize = 16_384;
const SHORT_FRAME: usize = 128;
const TILE: usize = 512;

type Bits = Vec<bool>;

/// A canonical code, with each codeword spelled out as bits.
pub struct Naive {
    codewords: Vec<Bits>,
    symbols: BTreeMap<Bits, u32>,
    /// Where each step starts and ends in a codeword.
    steps: Vec<(usize, usize)>,
    fingerprint: u32,
    /// The tree that its blocks follow, if they do not go by steps.
    pub tree: Option<NaiveTree>,
}

impl Naive {
    /// The code with these lengths, whose frames carry `fingerprint`.
    pub fn new(lengths: &[u8], fingerprint: u32) -> Self {
        let mut order: Vec<usize> = (0..lengths.len()).filter(|&i| lengths[i] > 0).collect();
        order.sort_by_key(|&symbol| lengths[symbol]);
        let (mut codewords, mut symbols) = (vec![Bits::new(); lengths.len()], BTreeMap::new());
        let (mut next, mut depth, mut steps) = (0u128, 0, Vec::new());
        for symbol in order {
            let length = usize::from(lengths[symbol]);
            next <<= length - depth;
            while depth < length {
                steps.push((depth, length.min(depth + 8)));
                depth = length.min(depth + 8);
            }
            codewords[symbol] = (0..length).rev().map(|bit| next >> bit & 1 == 1).collect();
            symbols.insert(codewords[symbol].clone(), symbol as u32);
            next += 1;
        }
        Self { codewords, symbols, steps, fingerprint, tree: None }
    }

    /// The codeword of each of `symbols`.
    pub fn words(&self, symbols: &[u32]) -> Vec<&[bool]> {
        symbols.iter().map(|&symbol| &self.codewords[symbol as usize][..]).collect()
    }

    /// The longest pattern of ones, if that is no codeword and so is unused.
    pub fn unused_pattern(&self) -> Option<Bits> {
        let ones = vec![true; self.longest()];
        (!self.symbols.contains_key(&ones)).then_some(ones)
    }

    fn longest(&self) -> usize {
        self.steps.last().unwrap().1
    }

    /// The stream that holds `words`, with its padding.
    pub fn stream(words: &[&[bool]]) -> Vec<u8> {
        let mut bits = words.concat();
        bits.resize(bits.len().next_multiple_of(8), true);
        bits.chunks(8).map(number).collect()
    }

    /// The symbols of a stream of `count`, if it is one.
    pub fn decode(&self, bytes: &[u8], count: usize) -> Option<Vec<u32>> {
        let mut bits =
            bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1));
        let (mut symbols, mut word) = (Vec::new(), Bits::new());
        while symbols.len() < count {
            word.push(bits.next().filter(|_| word.len() < self.longest())?);
            if let Some(&symbol) = self.symbols.get(&word) {
                symbols.push(symbol);
                word.clear();
            }
        }
        let padding: Bits = bits.collect();
        (padding.len() < 8 && !padding.contains(&false)).then_some(symbols)
    }

    /// The frame that holds `words`. `max_size` is `max_packed_len` for that many, which sets the
    /// width of the size and of the index entries.
    pub fn frame(&self, words: &[&[bool]], max_size: usize) -> Vec<u8> {
        let blocks: Vec<Vec<u8>> = if words.len() < SHORT_FRAME {
            vec![Self::stream(words)]
        } else {
            let len = if self.tree.is_some() { TREE_BLOCK } else { STEPS_BLOCK };
            words.chunks(len).map(|words| self.block(words)).collect()
        };
        let size_len = varint(max_size, 1).len();
        let mut frame = vec![if self.tree.is_some() { 2 } else { 1 }];
        frame.extend(self.fingerprint.to_le_bytes());
        frame.extend(varint(words.len(), 1));
        let mut end = frame.len() + size_len * blocks.len();
        frame.extend(varint(end + blocks.iter().map(Vec::len).sum::<usize>(), size_len));
        for block in &blocks[..blocks.len() - 1] {
            end += block.len();
            frame.extend(&(end as u64).to_le_bytes()[..size_len]);
        }
        frame.extend(blocks.concat());
        frame
    }

    fn block(&self, words: &[&[bool]]) -> Vec<u8> {
        if let Some(tree) = &self.tree {
            return tree.block(&Vec::from_iter(words.iter().map(|&word| self.symbols[word])));
        }
        let mut block = Vec::new();
        for &(start, end) in &self.steps {
            let going_on = words.iter().filter(|word| word.len() > start);
            let values: Vec<u8> = going_on.map(|word| number(&word[start..end])).collect();
            if !values.is_empty() && start > 0 && end < self.longest() {
                block.extend((values.len().div_ceil(8) as u16).to_le_bytes());
            }
            block.extend(plane(end - start, &values));
        }
        block
    }
}

pub(crate) fn plane(width: usize, values: &[u8]) -> Vec<u8> {
    let mut plane = Vec::new();
    for tile in values.chunks(TILE) {
        let columns = tile.len().div_ceil(8);
        let mut rows = vec![0; width * columns];
        for (index, value) in tile.iter().enumerate() {
            for bit in 0..width {
                let place = index / columns * width + bit;
                rows[place / 8 * columns + index % columns] |= (value >> bit & 1) << (place % 8);
            }
        }
        plane.extend(rows);
    }
    plane
}

fn number(bits: &[bool]) -> u8 {
    bits.iter().fold(0, |number, &bit| number << 1 | u8::from(bit))
}

pub(crate) fn varint(mut value: usize, min_len: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value >= 128 || bytes.len() + 1 < min_len {
        bytes.push(value as u8 | 128);
        value >>= 7;
    }
    bytes.push(value as u8);
    bytes
}
