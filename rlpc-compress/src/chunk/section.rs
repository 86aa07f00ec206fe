//! Writes one section of a chunk, with the best method for it.

use rlpc_runtime::compress::{ByteCode, ByteKernel};
use rlpc_solver::ByteSolver;

use super::choose;
use super::count::SampleCounts;
use super::layout::method;
use crate::CompressOptions;

/// A section is coded only if that saves more than `1 / LEAST_SAVING` of its size. A smaller saving
/// is not worth the time to unpack it.
const LEAST_SAVING: usize = 128;

/// If a sample says that Huffman's code saves under `1 / SMALL_SAVING` of the size, every byte is
/// counted. The sample's error would use up much of so small a saving.
const SMALL_SAVING: u64 = 32;

/// If the options allow this many lengths or more, every byte is counted. The last lengths gain so
/// little that a sample's error could make the output larger than with fewer.
const MANY_LENGTHS: usize = 4;

/// A code, in each form that writing needs.
#[derive(Clone)]
pub(super) struct SectionCode {
    stored: Vec<u8>,
    tables: ByteCode,
}

impl SectionCode {
    /// The tables are read from the stored form, so they cannot differ from a reader's.
    #[inline]
    fn new(kernel: ByteKernel, stored: Vec<u8>) -> Self {
        let (tables, _) = ByteCode::read(kernel, &stored).expect("the code was just stored");
        Self { stored, tables }
    }

    /// How many bits this code needs for these counts, or `None` if it lacks a byte that occurs.
    fn bits(&self, counts: &[u32; 256]) -> Option<u64> {
        let lengths = self.tables.lengths();
        let pairs = || counts.iter().zip(&lengths);
        let is_lacking = pairs().any(|(&count, &length)| count > 0 && length == 0);
        (!is_lacking)
            .then(|| pairs().map(|(&count, &bits)| u64::from(count) * u64::from(bits)).sum())
    }
}

pub(super) struct SectionEncoder {
    pub(super) kernel: ByteKernel,
    max_distinct: Option<usize>,
    declared: Option<SectionCode>,
    tries_trees: bool,
}

impl SectionEncoder {
    #[inline]
    pub(super) fn new(options: &CompressOptions) -> Self {
        let CompressOptions { kernel, max_distinct, .. } = *options;
        let declared = options.declared().map(|stored| SectionCode::new(kernel, stored.to_vec()));
        let tries_trees = options.allows_trees() && max_distinct.is_none();
        Self { kernel, max_distinct, declared, tries_trees }
    }

    /// Writes `section` at the start of `out`, and returns its size: at most one byte more than
    /// `section` has. `previous` is the code that the reader holds for this section.
    pub(super) fn encode(
        &self,
        section: &[u8],
        previous: &mut Option<SectionCode>,
        out: &mut [u8],
    ) -> usize {
        let (method, body) = out.split_first_mut().expect("there is room for the worst case");
        let body = &mut body[..section.len()];
        let room = section.len() - 1 - section.len() / LEAST_SAVING;
        let size;
        (*method, size) = if is_one_byte_repeated(section) {
            body[0] = section[0];
            (method::REPEATED, 1)
        } else if let Some(coded) = self.with_a_code(section, previous, &mut body[..room]) {
            coded
        } else {
            body.copy_from_slice(section);
            (method::STORED, section.len())
        };
        1 + size
    }

    /// Tries the declared code, and then the better of the previous code and a newly fitted one.
    /// Returns the method and the size, or `None` if the section does not fit `out` with any.
    fn with_a_code(
        &self,
        section: &[u8],
        previous: &mut Option<SectionCode>,
        out: &mut [u8],
    ) -> Option<(u8, usize)> {
        let with_declared = self.declared.as_ref().and_then(|declared| match previous {
            Some(code) if code.stored == declared.stored => {
                self.with_previous_code(section, code, out)
            }
            _ => self.with_new_code(section, declared.clone(), previous, out),
        });
        if with_declared.is_some() {
            return with_declared;
        }

        let mut sample = SampleCounts::of(section);
        if sample.is_nearly_uniform() {
            return None;
        }
        let mut counts = sample.estimate(self.kernel, section);
        let mut solver = ByteSolver::new();
        solver.load(&counts);
        let plain_bits = 8 * section.len() as u64;
        let needs_exact_counts = self.max_distinct.is_some_and(|most| most >= MANY_LENGTHS)
            || solver.huffman_bits() > plain_bits - plain_bits / SMALL_SAVING;
        if needs_exact_counts && sample.rate > 1 {
            sample = SampleCounts::exact(section);
            counts = sample.estimate(self.kernel, section);
            solver.load(&counts);
        }
        let distinct = match self.max_distinct {
            Some(most) if most >= MANY_LENGTHS => {
                choose::smallest_lengths(&mut solver, section.len(), most)
            }
            Some(most) => most,
            None => choose::fewest_lengths(&mut solver, section.len(), out.len()),
        };
        let bits = solver.bits(distinct);
        let tree = self
            .tries_trees
            .then(|| choose::tree(self.kernel, &solver, section.len(), bits, distinct));
        let stored = tree.flatten().unwrap_or_else(|| ByteCode::store(&solver.lengths(distinct)));

        // The new code is overfitted to the sample, so `counts` underestimates its size. The error
        // is about one bit in the sample for each different byte, and it is scaled up with the
        // counts.
        let overfit = solver.symbols() * (sample.rate - 1);
        let new_bits = bits + (8 * stored.len() + overfit) as u64;
        match previous {
            Some(code) if code.bits(&counts).is_some_and(|bits| bits <= new_bits) => {
                self.with_previous_code(section, code, out)
            }
            _ if new_bits > 8 * out.len() as u64 => None,
            _ => self.with_new_code(section, SectionCode::new(self.kernel, stored), previous, out),
        }
    }

    fn with_previous_code(
        &self,
        section: &[u8],
        code: &SectionCode,
        out: &mut [u8],
    ) -> Option<(u8, usize)> {
        Some((method::PREVIOUS_CODE, code.tables.pack(self.kernel, section, out)?))
    }

    /// The code becomes the `previous` one only if the section fits, since only then is it stored.
    #[inline]
    fn with_new_code(
        &self,
        section: &[u8],
        code: SectionCode,
        previous: &mut Option<SectionCode>,
        out: &mut [u8],
    ) -> Option<(u8, usize)> {
        let (stored, blocks) = out.split_at_mut_checked(code.stored.len())?;
        let size = stored.len() + code.tables.pack(self.kernel, section, blocks)?;
        stored.copy_from_slice(&code.stored);
        *previous = Some(code);
        Some((method::NEW_CODE, size))
    }
}

/// Comparing a slice with itself, shifted by one, is quick and stops at the first difference.
fn is_one_byte_repeated(section: &[u8]) -> bool {
    section[1..] == section[..section.len() - 1]
}
