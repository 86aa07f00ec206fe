//! A fast entry point to the search, for a compressor that needs a new code for each block of
//! bytes.

use std::fmt;

use crate::search::small::SmallSearch;

/// Counts below this are sorted by counting. A small block has few counts above it.
const SMALL_COUNT: usize = 64;

/// Solves for one set of byte counts after another, and allocates nothing. Only for the crates of
/// `rlpc` itself.
///
/// Its codes are those that [`Problem::solve`](crate::Problem::solve) gives for the bytes that
/// occur. Each further length takes more work, which is done when it is first asked for and then
/// kept. So a caller that wants few lengths can stop as soon as it is near enough to Huffman's
/// code. The solver takes about 27 KB. Making one only fills those with zeros, so a caller can make
/// one on the stack for each block.
///
/// ```
/// let mut counts = [0; 256];
/// counts[..6].copy_from_slice(&[8, 4, 0, 2, 1, 1]);
/// let mut solver = rlpc_solver::ByteSolver::new();
/// solver.load(&counts);
/// assert_eq!([solver.bits(1), solver.bits(2), solver.huffman_bits()], [48, 32, 30]);
/// assert_eq!(solver.lengths(2)[..6], [1, 3, 0, 3, 3, 3]);
/// ```
#[derive(Clone)]
pub struct ByteSolver {
    search: SmallSearch<u64>,
    /// How many different bytes occur.
    symbols: usize,
    /// The first `symbols` entries are the bytes that occur, rarest first. Each is `count << 8 |
    /// !byte`, so of two equal counts the higher byte comes first, as the tie rule needs.
    ranking: [u64; 256],
}

impl ByteSolver {
    /// The highest `max_distinct`. It keeps every codeword within 64 bits.
    pub const MAX_DISTINCT: usize = 8;

    /// A solver in which no byte occurs.
    #[inline]
    #[must_use]
    pub fn new() -> Self {
        // As a constant, this is one fill with zeros. Otherwise each table is filled and then
        // moved.
        const { Self { search: SmallSearch::new(), symbols: 0, ranking: [0; 256] } }
    }

    /// Starts on a new problem: how often each byte occurs.
    pub fn load(&mut self, counts: &[u32; 256]) {
        self.rank(counts);
        if self.symbols > 1 {
            self.search.load(self.ranking[..self.symbols].iter().map(|entry| entry >> 8));
        }
    }

    /// How many different bytes occur.
    #[must_use]
    pub fn symbols(&self) -> usize {
        self.symbols
    }

    /// The bytes that occur with their counts, rarest first.
    #[inline]
    pub fn ranked(&self) -> impl DoubleEndedIterator<Item = (u8, u32)> + ExactSizeIterator {
        self.ranking[..self.symbols].iter().map(|&entry| (!entry as u8, (entry >> 8) as u32))
    }

    /// The bits that the bytes take in Huffman's code, which no count of lengths can beat.
    #[must_use]
    pub fn huffman_bits(&self) -> u64 {
        self.trivial_bits().unwrap_or_else(|| self.search.huffman_cost())
    }

    /// The bits that the bytes take in the best code of at most `max_distinct` different lengths.
    ///
    /// # Panics
    ///
    /// If `max_distinct` is 0 or above [`MAX_DISTINCT`](Self::MAX_DISTINCT).
    pub fn bits(&mut self, max_distinct: usize) -> u64 {
        Self::check(max_distinct);
        self.trivial_bits().unwrap_or_else(|| self.search.cost(max_distinct))
    }

    /// Each byte's length in the best code of at most `max_distinct` different lengths, or 0 if the
    /// byte does not occur. A lone byte gets length 1.
    ///
    /// # Panics
    ///
    /// If `max_distinct` is 0 or above [`MAX_DISTINCT`](Self::MAX_DISTINCT).
    pub fn lengths(&mut self, max_distinct: usize) -> [u8; 256] {
        Self::check(max_distinct);
        let mut lengths = [0; 256];
        let mut bytes = self.ranking[..self.symbols].iter().map(|&entry| usize::from(!entry as u8));
        let mut assign = |(length, count)| {
            bytes.by_ref().take(count).for_each(|byte| lengths[byte] = length);
        };
        match self.symbols {
            0 | 1 => assign((1, self.symbols)),
            _ => self.search.falling_counts(max_distinct).for_each(assign),
        }
        lengths
    }

    fn check(max_distinct: usize) {
        let most = Self::MAX_DISTINCT;
        assert!((1..=most).contains(&max_distinct), "`max_distinct` must be from 1 to {most}");
    }

    /// The bits that the bytes take, if too few different ones occur to need a search.
    fn trivial_bits(&self) -> Option<u64> {
        (self.symbols < 2)
            .then(|| self.ranking[..self.symbols].iter().map(|entry| entry >> 8).sum())
    }

    /// Fills `ranking`. A counting sort places the small counts, which takes no comparisons, and
    /// leaves all the others in its last bucket to be sorted in the usual way.
    fn rank(&mut self, counts: &[u32; 256]) {
        let mut entries = [0; 256];
        let mut symbols = 0;
        for (group, counts) in counts.as_chunks::<8>().0.iter().enumerate().rev() {
            if *counts == [0; 8] {
                continue;
            }
            for (index, &count) in counts.iter().enumerate().rev() {
                entries[symbols] = u64::from(count) << 8 | u64::from(!(group * 8 + index) as u8);
                symbols += usize::from(count > 0);
            }
        }
        self.symbols = symbols;

        let bucket = |entry: u64| (entry >> 8).min(SMALL_COUNT as u64) as usize;
        let mut starts = [0_u16; SMALL_COUNT + 1];
        entries[..symbols].iter().for_each(|&entry| starts[bucket(entry)] += 1);
        let mut start = 0;
        for slot in &mut starts {
            start += std::mem::replace(slot, start);
        }
        let first_large = usize::from(starts[SMALL_COUNT]);
        for &entry in &entries[..symbols] {
            let slot = &mut starts[bucket(entry)];
            self.ranking[usize::from(*slot)] = entry;
            *slot += 1;
        }
        self.ranking[first_large..symbols].sort_unstable();
    }
}

impl Default for ByteSolver {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for ByteSolver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ByteSolver").field("symbols", &self.symbols).finish_non_exhaustive()
    }
}
