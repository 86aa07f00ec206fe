//! A `Codebook` to and from its stored form.

use alloc::{vec, vec::Vec};

use rlpc_tables::MAX_SYMBOLS;

use super::{Codebook, CodebookSymbol};
use crate::formats::stored::{self, StoredReader};
use crate::{Code, Result};

/// The span form is tried only if it covers at most this many values for each symbol. A span costs
/// a bit for each value in it and a list about a byte for each symbol, so a sparser span would
/// lose.
const SPARSEST_SPAN: u32 = stored::MAX_SPAN / MAX_SYMBOLS as u32;

impl<S: CodebookSymbol> Codebook<S> {
    /// The code in a compact form, to store beside its data. [`from_bytes`](Self::from_bytes) reads
    /// it.
    ///
    /// With few different lengths, each symbol's length takes about two bits. The symbols
    /// themselves take about a bit for each value from the lowest to the highest. If they lie far
    /// apart, or are not declared in rising order, they take a byte or more each instead.
    ///
    /// ```
    /// # use rlpc_runtime as rlpc;
    /// use rlpc::{Code, Codebook};
    ///
    /// let book = Codebook::<u8>::from_pairs([(b'a', 1), (b'b', 3), (b'c', 3), (b'e', 3)])?;
    /// let file = [book.to_bytes(), book.pack(b"abacae")?].concat();
    ///
    /// let (book, used) = Codebook::<u8>::from_bytes(&file)?;
    /// assert_eq!(book.unpack(&file[used..])?, b"abacae");
    /// # Ok::<(), rlpc::Error>(())
    /// ```
    #[must_use]
    pub fn to_bytes(&self) -> Vec<u8> {
        let (symbols, lengths) = (self.symbols(), self.lengths());
        let mut as_list = Vec::new();
        stored::write_list(symbols.iter().map(|&symbol| symbol.into()), lengths, &mut as_list);

        let (first, last): (u32, u32) = (symbols[0].into(), symbols[symbols.len() - 1].into());
        if !symbols.is_sorted() || last - first >= SPARSEST_SPAN * symbols.len() as u32 {
            return as_list;
        }
        let mut span_lengths = vec![0; (last - first) as usize + 1];
        for (&symbol, &length) in symbols.iter().zip(lengths) {
            span_lengths[(symbol.into() - first) as usize] = length;
        }
        let mut as_span = Vec::new();
        stored::write_span(first, &span_lengths, &mut as_span);
        if as_span.len() <= as_list.len() { as_span } else { as_list }
    }

    /// Reads the code that [`to_bytes`](Self::to_bytes) wrote at the start of `bytes`, and returns
    /// it with the count of bytes that it took. It has the same symbols in the same order, and so
    /// the same fingerprint. The symbol type may differ from the writer's, if the symbols fit it.
    ///
    /// A few bytes can describe 2<sup>20</sup> symbols of one length, whose tables take tens of
    /// megabytes. If the bytes are not trusted, choose the narrowest `S` that holds your symbols.
    ///
    /// # Errors
    ///
    /// If the bytes are cut short or are not a stored code, or if a symbol does not fit `S`. There
    /// is no checksum, so damage may also give another code; a frame's fingerprint then catches
    /// that.
    pub fn from_bytes(bytes: &[u8]) -> Result<(Self, usize)> {
        let mut reader = StoredReader::new(bytes, S::rlpc_truncate(u32::MAX).into())?;
        let count = reader.candidates;
        let mut symbols = vec![S::from(0); count];
        reader.read_candidates(&mut symbols, S::rlpc_truncate)?;

        let mut indices: Vec<u32> = (0..count as u32).collect();
        let (mut grouped, mut groups) = (vec![0; count], Vec::new());
        reader.read_groups(&mut indices, &mut grouped, partition, |group| groups.push(group))?;
        let mut lengths = vec![0; count];
        for group in groups {
            for &index in &grouped[group.start as usize..][..group.count as usize] {
                lengths[index as usize] = group.length;
            }
        }
        Ok((Self::new(symbols, lengths)?, reader.position))
    }
}

/// Splits off one group's candidates, as [`StoredReader::read_groups`] describes.
fn partition(bits: &[u8], left: usize, candidates: &mut [u32], taken: &mut [u32]) -> usize {
    let mut count = 0;
    for index in 0..left {
        // Each candidate is written to both lists and only one of them grows, which saves a branch.
        taken[count] = candidates[index];
        candidates[index - count] = candidates[index];
        count += usize::from(bits[index / 8] >> (index % 8) & 1);
    }
    count
}
