//! The files to measure on, and their codes.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use rlpc::{Code, Codebook, CodebookSymbol};
use rlpc_solver::Problem;

use crate::rival::{Rival, Streams};

/// A shorter file would measure a call's overhead, and not its loops.
const SHORTEST: usize = 4096;

/// A size is near a peer's if it is at most this many times as large.
pub(crate) const NEAR: f64 = 1.01;

#[derive(Clone)]
pub(crate) struct SampleFile {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

impl SampleFile {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let bytes =
            std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        ensure!(bytes.len() >= SHORTEST, "{} has under {SHORTEST} bytes", path.display());
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, bytes })
    }

    /// The sample, cut or repeated to `len` bytes.
    pub(crate) fn resized(&self, len: usize) -> Self {
        let mut bytes = self.bytes.repeat(len.div_ceil(self.bytes.len()));
        bytes.truncate(len);
        Self { name: self.name.clone(), bytes }
    }

    /// Each byte that occurs, and its count.
    pub(crate) fn counts(&self) -> BTreeMap<u8, u64> {
        count(BTreeMap::new(), &self.bytes)
    }

    /// The best code for the bytes that occur, with at most `distinct` lengths.
    pub(crate) fn code(&self, distinct: usize) -> Result<Codebook<u8>> {
        best_code(&self.counts(), distinct)
    }

    /// The code with the fewest lengths whose frame is near the size of `rival`, or else Huffman's.
    pub(crate) fn code_near(&self, rival: &Rival<'_>) -> Result<Codebook<u8>> {
        for distinct in 1..64 {
            let book = self.code(distinct)?;
            if book.pack(&self.bytes)?.len() as f64 <= NEAR * rival.size() as f64 {
                return Ok(book);
            }
        }
        self.code(64)
    }

    /// The fastest tree with at most `percent` more bits than Huffman's code.
    pub(crate) fn tree(&self, percent: f64) -> Result<Codebook<u8>> {
        Ok(Codebook::fit_within(&self.bytes, percent)?)
    }

    /// The tree for the greatest percentage, in twentieths up to 2, whose frame has at most `size`
    /// bytes.
    pub(crate) fn tree_up_to(&self, size: usize) -> Result<Codebook<u8>> {
        for twentieths in (0..=40).rev() {
            let book = self.tree(f64::from(twentieths) / 20.0)?;
            if book.pack(&self.bytes)?.len() <= size {
                return Ok(book);
            }
        }
        bail!("no tree packs {} in {size} bytes", self.name)
    }

    pub(crate) fn rival(&self, streams: Streams) -> Result<Rival<'_>> {
        Rival::new(&self.bytes, streams)
            .map_err(|why| anyhow!("huff0 refuses {}: {why}", self.name))
    }
}

pub(crate) fn count<S: Copy + Ord>(
    mut counts: BTreeMap<S, u64>,
    symbols: &[S],
) -> BTreeMap<S, u64> {
    symbols.iter().for_each(|&symbol| *counts.entry(symbol).or_default() += 1);
    counts
}

pub(crate) fn best_code<S: CodebookSymbol>(
    counts: &BTreeMap<S, u64>,
    distinct: usize,
) -> Result<Codebook<S>> {
    let solution = Problem::new(counts.values()).max_distinct(distinct).solve()?;
    Ok(Codebook::from_pairs(counts.keys().copied().zip(solution.lengths().iter().copied()))?)
}

/// The lengths in use, as `4, 6, 10`, or the count of them if there are many.
pub(crate) fn lengths_in_use(lengths: &[u8]) -> String {
    let distinct: std::collections::BTreeSet<u8> = lengths.iter().copied().collect();
    if distinct.len() > 7 {
        return format!("{} lengths", distinct.len());
    }
    distinct.iter().map(u8::to_string).collect::<Vec<_>>().join(", ")
}
