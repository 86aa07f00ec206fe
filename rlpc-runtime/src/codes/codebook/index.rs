//! Finds the rank of a symbol, in a `Codebook` that has symbols above 255. Only writing needs this.

use alloc::{vec, vec::Vec};

use rlpc_tables::NO_SLOT;

use super::CodebookSymbol;
use super::perfect_hash::PerfectHash;
use crate::kernel::Lane;

pub(super) enum Index {
    /// The rank of each value up to the highest symbol.
    Dense(Vec<u32>),
    /// A hash table of the ranks, where a dense table would be mostly empty.
    Hashed(PerfectHash),
}

impl Index {
    /// Takes one or more distinct symbols, in rank order.
    #[cold]
    pub(super) fn new<S: CodebookSymbol>(ranked: &[S]) -> Self {
        let highest = highest(ranked);
        if u64::from(highest) >= (16 * ranked.len() as u64).max(4096) {
            return Self::Hashed(PerfectHash::new(ranked.iter().map(|&symbol| symbol.into())));
        }
        let mut ranks = vec![NO_SLOT; highest as usize + 1];
        ranked.iter().zip(0..).for_each(|(&symbol, rank)| ranks[symbol.into() as usize] = rank);
        Self::Dense(ranks)
    }

    /// The rank of `symbol`, if it has one.
    #[inline]
    pub(super) fn rank(&self, symbol: u32) -> Option<u32> {
        match self {
            Self::Dense(ranks) => dense_rank(ranks, symbol),
            Self::Hashed(hash) => hash.rank(symbol),
        }
    }

    /// Writes the rank of each symbol, or returns false at an unknown one.
    #[inline(never)]
    pub(super) fn find_all<S: CodebookSymbol, L: Lane>(
        &self,
        symbols: &[S],
        ranks: &mut [L],
    ) -> bool {
        match self {
            Self::Dense(table) => {
                let table = &table[..];
                find_by_eights(symbols, ranks, |symbol| dense_rank(table, symbol))
            }
            Self::Hashed(hash) if hash.has_buckets() => {
                find_by_eights(symbols, ranks, hash.finder::<true>())
            }
            Self::Hashed(hash) => find_by_eights(symbols, ranks, hash.finder::<false>()),
        }
    }
}

/// The highest of `symbols`.
pub(super) fn highest<S: CodebookSymbol>(symbols: &[S]) -> u32 {
    symbols.iter().fold(0, |highest, &symbol| highest.max(symbol.into()))
}

/// Writes the rank of each symbol, or returns false at an unknown one. It takes eight at a time,
/// because the compiler unrolls a loop that can end early only if that loop is short.
#[inline(always)]
fn find_by_eights<S: CodebookSymbol, L: Lane>(
    symbols: &[S],
    ranks: &mut [L],
    rank_of: impl Fn(u32) -> Option<u32>,
) -> bool {
    /// A plain `false` would be loaded into a register once for every symbol.
    #[cold]
    #[inline(never)]
    fn not_found() -> bool {
        core::hint::black_box(false)
    }

    macro_rules! find_each {
        ($symbols:expr, $lanes:expr) => {
            for (&symbol, lane) in $symbols.iter().zip($lanes) {
                match rank_of(symbol.into()) {
                    None => return not_found(),
                    Some(rank) => *lane = L::truncate(rank),
                }
            }
        };
    }
    let count = symbols.len().min(ranks.len());
    let (eights, rest) = symbols[..count].as_chunks::<8>();
    let (rank_eights, last_ranks) = ranks[..count].as_chunks_mut::<8>();
    for (symbols, ranks) in eights.iter().zip(rank_eights) {
        find_each!(symbols, ranks);
    }
    find_each!(rest, last_ranks);
    true
}

#[inline(always)]
fn dense_rank(ranks: &[u32], symbol: u32) -> Option<u32> {
    match ranks.get(usize::try_from(symbol).ok()?) {
        None | Some(&NO_SLOT) => None,
        Some(&rank) => Some(rank),
    }
}
