//! A `Codebook` to and from its stored form.

use alloc::{vec, vec::Vec};

use rlpc_tables::{MAX_SYMBOLS, tree};

use super::book::BookTree;
use super::{Codebook, CodebookSymbol};
use crate::formats::stored::tree::StoredShape;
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
    /// apart, or are not declared in rising order, they take a byte or more each instead. A code
    /// from `fit_within` also stores its tree, in a form that 0.1.1 refuses.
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
        let Some(BookTree { nodes, indices, .. }) = &self.0.tree else {
            return self.shorter_form(self.lengths(), 0, |lengths, out| {
                stored::push_groups(&lengths, out)
            });
        };
        let mut groups = vec![0; indices.len()];
        for (&index, node) in indices.iter().zip(stored::tree::node_of_each_place(nodes)) {
            groups[usize::from(index)] = node;
        }
        let mut bytes = Vec::new();
        stored::tree::push_shape(nodes, &mut bytes);
        let push_groups = |groups, out: &mut Vec<u8>| stored::tree::push_groups(nodes, groups, out);
        bytes.extend(self.shorter_form(&groups, stored::tree::NO_NODE, push_groups));
        bytes
    }

    /// The candidates and their groups, as a list or as a span. `groups` has each symbol's group,
    /// and `absent` is that of a value in a span that is not a symbol.
    fn shorter_form<G: Copy>(
        &self,
        groups: &[G],
        absent: G,
        push_groups: impl Fn(Vec<G>, &mut Vec<u8>),
    ) -> Vec<u8> {
        let (symbols, mut as_list) = (self.symbols(), Vec::new());
        stored::push_list(symbols.iter().map(|&symbol| symbol.into()), &mut as_list);
        push_groups(groups.to_vec(), &mut as_list);

        let (first, last): (u32, u32) = (symbols[0].into(), symbols[symbols.len() - 1].into());
        if !symbols.is_sorted() || last - first >= SPARSEST_SPAN * symbols.len() as u32 {
            return as_list;
        }
        let mut span_groups = vec![absent; (last - first) as usize + 1];
        for (&symbol, &group) in symbols.iter().zip(groups) {
            span_groups[(symbol.into() - first) as usize] = group;
        }
        let mut as_span = Vec::new();
        stored::push_span(first, span_groups.len(), &mut as_span);
        push_groups(span_groups, &mut as_span);
        if as_span.len() <= as_list.len() { as_span } else { as_list }
    }

    /// Reads the code that [`to_bytes`](Self::to_bytes) wrote at the start of `bytes`, and returns
    /// it with the count of bytes that it took. It has the same symbols in the same order, and so
    /// the same fingerprint. The symbol type may differ from the writer's, if the symbols fit it.
    ///
    /// A few bytes can describe 2<sup>20</sup> symbols of one length, whose tables take tens of
    /// megabytes. If the bytes are not trusted, choose the narrowest `S` that holds your symbols.
    ///
    /// If the code has symbols above 255, its first write allocates the table that finds them. A
    /// program that only reads never pays for that table.
    ///
    /// # Errors
    ///
    /// If the bytes are cut short or are not a stored code, or if a symbol does not fit `S`. There
    /// is no checksum, so damage may also give another code; a frame's fingerprint then catches
    /// that.
    pub fn from_bytes(bytes: &[u8]) -> Result<(Self, usize)> {
        let (mut reader, shape) = StoredReader::new(bytes, S::rlpc_truncate(u32::MAX).into())?;
        let mut symbols = vec![S::from(0); reader.candidates];
        reader.read_candidates(&mut symbols, S::rlpc_truncate)?;
        let (lengths, tree) = match shape {
            Some(shape) => {
                read_tree(&mut reader, shape).map(|(lengths, tree)| (lengths, Some(tree)))?
            }
            None => (read_lengths(&mut reader)?, None),
        };
        Ok((Self::for_reading(symbols, lengths, tree)?, reader.position))
    }
}

/// The length of each candidate.
fn read_lengths(reader: &mut StoredReader<'_>) -> Result<Vec<u8>> {
    let count = reader.candidates;
    let mut indices: Vec<u32> = (0..count as u32).collect();
    let (mut grouped, mut groups) = (vec![0; count], Vec::new());
    reader.read_groups(&mut indices, &mut grouped, partition, |group| groups.push(group))?;
    let mut lengths = vec![0; count];
    for group in groups {
        for &index in &grouped[group.start as usize..][..group.count as usize] {
            lengths[index as usize] = group.length;
        }
    }
    Ok(lengths)
}

/// The length of each candidate, and the tree.
fn read_tree(reader: &mut StoredReader<'_>, shape: StoredShape) -> Result<(Vec<u8>, BookTree)> {
    let count = reader.candidates;
    let mut indices: Vec<u32> = (0..count as u32).collect();
    let (mut taken, mut placed) = (vec![0; count], vec![0; shape.symbols]);
    let nodes = reader.read_places(shape, [&mut indices, &mut taken, &mut placed], partition)?;
    let mut lengths = vec![0; count];
    for (&index, length) in placed.iter().zip(tree::lengths(&nodes)) {
        lengths[index as usize] = length;
    }
    // A symbol's index does not count the candidates that have no place.
    let mut kept = placed.clone();
    kept.sort_unstable();
    let index_of = |candidate: &u32| kept.partition_point(|other| other < candidate) as u8;
    Ok((lengths, BookTree::new(nodes, placed.iter().map(index_of).collect())))
}

/// A [`stored::Partition`] of candidates' indices.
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
