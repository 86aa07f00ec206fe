//! The best `Codebook` for some data.

use alloc::{vec, vec::Vec};

use rlpc_solver::{Error as SolveError, Problem};
use rlpc_tables::{MAX_SYMBOLS, tree};

use super::book::BookTree;
use super::{Codebook, CodebookSymbol};
use crate::{Error, Result};

impl<S: CodebookSymbol> Codebook<S> {
    /// The code that gives `symbols` the fewest bits, with at most `max_distinct` different
    /// lengths. It needs the feature `compress`.
    ///
    /// Only the values that occur get a codeword, and they are declared in rising order. So it is
    /// the code that a declaration yields from those values and their counts.
    ///
    /// ```
    /// # use rlpc_runtime as rlpc;
    /// use rlpc::{Code, Codebook};
    ///
    /// let book = Codebook::<u16>::fit(&[500, 7, 500, 500, 9000, 7, 500], 3)?;
    /// assert_eq!(book.symbols(), [7, 500, 9000]);
    /// assert_eq!(book.lengths(), [2, 1, 2]);
    /// # Ok::<(), rlpc::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `symbols` is empty or has more than 2<sup>20</sup> different values, or `max_distinct` is
    /// 0.
    pub fn fit(symbols: &[S], max_distinct: usize) -> Result<Self> {
        let (values, counts) = count(symbols);
        match values.len() {
            _ if max_distinct == 0 => return Err(Error::ZeroDistinct),
            0 => return Err(Error::EmptyAlphabet),
            1..=MAX_SYMBOLS => {}
            _ => return Err(Error::TooManySymbols { limit: MAX_SYMBOLS }),
        }
        let solution = Problem::new(counts).max_distinct(max_distinct).solve();
        let solution = solution.expect("the counts and the limit were checked above");
        Self::new(values, solution.lengths().to_vec(), None)
    }

    /// The code that unpacks `symbols` fastest, with at most `percent` more bits than Huffman's
    /// code. It needs the feature `compress`.
    ///
    /// It is the code that `within_percent` yields from the values that occur, in rising order, and
    /// their counts. Its frames have version 2. The search takes up to a few tens of milliseconds,
    /// so fit one code to a whole file, and leave short blocks to `compress`.
    ///
    /// ```
    /// # use rlpc_runtime as rlpc;
    /// use rlpc::{Code, Codebook, FrameInfo};
    ///
    /// let text = b"the fastest code within a size".repeat(100);
    /// let book = Codebook::<u8>::fit_within(&text, 1.0)?;
    /// let frame = book.pack(&text)?;
    /// assert_eq!(FrameInfo::parse(&frame)?.version(), 2);
    /// assert_eq!(book.unpack(&frame)?, text);
    /// # Ok::<(), rlpc::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `symbols` is empty or has more than 256 different values, or `percent` is negative or not
    /// finite. Or if `percent` is so near 0 that the tree would be over 32 nodes deep, which takes
    /// millions of very skewed symbols.
    pub fn fit_within(symbols: &[S], percent: f64) -> Result<Self> {
        let (values, counts) = count(symbols);
        let tree =
            Problem::new(counts).solve_tree(&percent.into()).map_err(|error| match error {
                SolveError::NoWeights => Error::EmptyAlphabet,
                SolveError::InvalidPercent { .. } => Error::InvalidPercent,
                SolveError::TreeTooDeep { least_billionths } => {
                    Error::TreeTooDeep { least_billionths }
                }
                _ => Error::TooManySymbols { limit: tree::MAX_SYMBOLS },
            })?;
        Self::new(values, tree.lengths(), Some(BookTree::new(tree.nodes, tree.positions)))
    }
}

/// The values that occur, in rising order, and how often each does.
fn count<S: CodebookSymbol>(symbols: &[S]) -> (Vec<S>, Vec<u64>) {
    let highest: u32 = symbols.iter().copied().max().map_or(0, Into::into);
    // A table with an entry for each value is quicker than sorting, unless it is mostly empty.
    if u64::from(highest) > (symbols.len() as u64 * 4).clamp(256, 4 << 20) {
        let mut sorted = symbols.to_vec();
        sorted.sort_unstable();
        return sorted.chunk_by(S::eq).map(|run| (run[0], run.len() as u64)).unzip();
    }
    let mut counts = vec![0_u64; highest as usize + 1];
    symbols.iter().for_each(|&symbol| counts[symbol.into() as usize] += 1);
    (0..).map(S::rlpc_truncate).zip(counts).filter(|&(_, count)| count > 0).unzip()
}
