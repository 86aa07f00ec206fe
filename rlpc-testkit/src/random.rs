//! Seeded codes, messages and damage. Only `alloc` is used, so this runs on bare metal.

use alloc::{vec, vec::Vec};
use core::fmt::Debug;

use fastrand::Rng;
use rlpc_runtime::{Code, Codebook, CodebookSymbol};

use crate::naive::Naive;
use crate::naive_tree::NaiveTree;

/// A code whose symbols are `0..`, as the runtime and the oracle each see it.
pub struct Case<S> {
    /// The code in the runtime.
    pub book: Codebook<S>,
    /// The code in the oracle.
    pub naive: Naive,
    /// The symbols of each length, shortest first.
    levels: Vec<Vec<u32>>,
}

/// A type that the symbols of a [`Case`] can have.
pub trait CaseSymbol: CodebookSymbol + Debug + Default + TryFrom<u32, Error: Debug> {}
impl<S: CodebookSymbol + Debug + Default + TryFrom<u32, Error: Debug>> CaseSymbol for S {}

impl<S: CaseSymbol> Case<S> {
    /// The code with these lengths.
    pub fn new(lengths: &[u8]) -> Self {
        Self::with_book(Codebook::from_lengths(lengths).unwrap(), lengths)
    }

    /// The code that is this tree. Its symbols are below `candidates`.
    pub fn of_tree(tree: NaiveTree, candidates: u32) -> Self {
        let lengths =
            Vec::from_iter((0..candidates).map(|symbol| tree.length(symbol).unwrap_or(0)));
        let book = Codebook::from_bytes(&tree.stored(candidates)).unwrap().0;
        let mut case = Self::with_book(book, &lengths);
        case.naive.tree = Some(tree);
        case
    }

    fn with_book(book: Codebook<S>, lengths: &[u8]) -> Self {
        let mut levels = vec![Vec::new(); 64];
        for (symbol, &length) in (0..).zip(lengths).filter(|&(_, &length)| length > 0) {
            levels[usize::from(length) - 1].push(symbol);
        }
        levels.retain(|level| !level.is_empty());
        Self { naive: Naive::new(lengths, book.fingerprint()), book, levels }
    }

    /// A code of up to `most` symbols: complete or not, with few lengths or many, near or far
    /// apart. Unless `most` is large, one in three is a tree.
    pub fn random(rng: &mut Rng, most: usize) -> Self {
        if most <= 400 && rng.u8(..3) == 0 {
            let mut symbols = Vec::from_iter(0..most as u32);
            rng.shuffle(&mut symbols);
            symbols.truncate(rng.usize(1..=most + most / 4).min(256));
            let depth = *rng.choice(&[1, 3, 5, 8, 32]).unwrap();
            return Self::of_tree(NaiveTree::random(rng, &symbols, depth, 64), most as u32);
        }
        let target = if rng.u8(..4) == 0 { most } else { rng.usize(1..=most) };
        let (mut lengths, mut length, mut free) = (Vec::new(), 0, 1u128);
        let (widest, level_count) = (*rng.choice(&[1, 2, 4, 8, 20]).unwrap(), rng.u8(1..=12));
        for level in 1.. {
            let step = rng.u8(1..=widest).min(64 - length);
            (length, free) = (length + step, free << step);
            let left = (target - lengths.len()) as u128;
            let is_last = length == 64 || level >= level_count && free >= left;
            let count =
                if is_last { left.min(free) } else { rng.u128(..free.min(left.div_ceil(2) + 1)) };
            lengths.resize(lengths.len() + count as usize, length);
            free -= count;
            if is_last || lengths.len() == target {
                break;
            }
        }
        if rng.bool() {
            lengths.resize(rng.usize(lengths.len()..=most), 0);
        }
        rng.shuffle(&mut lengths);
        Self::new(&lengths)
    }

    /// `count` random symbols. The share of them that is longer than each length is random too,
    /// from none to all.
    pub fn message(&self, rng: &mut Rng, count: usize) -> Vec<u32> {
        let odds: Vec<u8> = self
            .levels
            .iter()
            .map(|_| *rng.choice(&[0, 1, 8, 20, 32, 50, 63, 64]).unwrap())
            .collect();
        let draw = |_| {
            let stop = odds.iter().position(|&odds| rng.u8(..64) >= odds);
            *rng.choice(&self.levels[stop.unwrap_or(odds.len() - 1)]).unwrap()
        };
        (0..count).map(draw).collect()
    }
}

/// Converts the oracle's symbols to the runtime's type.
pub fn typed<S: CaseSymbol>(symbols: &[u32]) -> Vec<S> {
    symbols.iter().map(|&symbol| S::try_from(symbol).unwrap()).collect()
}

/// A count at or beside the edge of a column, a vector, a tile, a buffer or a block.
pub fn count_near_an_edge(rng: &mut Rng) -> usize {
    let edge: usize = match rng.u8(..8) {
        0 => rng.usize(..128),
        1 => 128,
        2 => 8 * rng.usize(16..100),
        3 | 4 => 16 * rng.usize(8..130),
        5 => 512 * rng.usize(1..8),
        6 => 8192 * rng.usize(1..=2),
        _ => 8192 * rng.usize(1..=2) + 64 * rng.usize(..20),
    };
    (edge + rng.usize(..3)).saturating_sub(1)
}

/// Changes a few bits or bytes.
pub fn damage(rng: &mut Rng, bytes: &mut [u8]) {
    for _ in 0..rng.usize(1..4).min(bytes.len()) {
        let byte = &mut bytes[rng.usize(..bytes.len())];
        *byte = if rng.bool() { *byte ^ 1 << rng.u8(..8) } else { rng.u8(..) };
    }
}
