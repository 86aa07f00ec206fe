//! Writes one section of a chunk, with the best method for it.

use rlpc_runtime::compress::{ByteCode, ByteKernel};
use rlpc_solver::ByteSolver;

use super::count::SampleCounts;
use super::layout::{RUN_LEVELS, method};
use super::{choose, runs};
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

/// Runs are slower to write and to read than a code, so by default they are tried only if at most
/// this percentage of the bytes end a run.
const FEW_ENTRIES: usize = 6;

/// The percentage for the symbols of numbers. It is higher, since size matters more than speed there.
const MANY_ENTRIES: usize = 35;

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
    /// How many thousandths more bits than Huffman's a fitted code may take.
    tolerance: u64,
    /// How many levels of runs a section may have.
    run_levels: u8,
    /// Runs are tried only if at most this percentage of a section's bytes end a run.
    most_entries: usize,
}

impl SectionEncoder {
    #[inline]
    pub(super) fn new(options: &CompressOptions) -> Self {
        let CompressOptions { kernel, max_distinct, .. } = *options;
        let declared = options.declared().map(|stored| SectionCode::new(kernel, stored.to_vec()));
        let tries_trees = options.is_version_2() && max_distinct.is_none();
        let run_levels = if options.is_version_2() && declared.is_none() { RUN_LEVELS } else { 0 };
        let (tolerance, most_entries) = (choose::TOLERANCE, FEW_ENTRIES);
        Self { kernel, max_distinct, declared, tries_trees, tolerance, run_levels, most_entries }
    }

    /// The encoder for the three sections inside a section of runs. This one must allow runs.
    pub(super) fn for_entries(&self) -> Self {
        self.for_inner_sections(self.run_levels - 1, FEW_ENTRIES)
    }

    /// The encoder for the symbols of a chunk of numbers.
    pub(super) fn for_symbols(&self) -> Self {
        self.for_inner_sections(RUN_LEVELS, MANY_ENTRIES)
    }

    /// Inner sections do not hold the user's bytes, so a declared code would not suit them.
    fn for_inner_sections(&self, run_levels: u8, most_entries: usize) -> Self {
        let tolerance = choose::TIGHT_TOLERANCE;
        Self { declared: None, tolerance, run_levels, most_entries, ..*self }
    }

    /// Appends `section` to `out`, with no code from any other section.
    pub(super) fn append(&self, section: &[u8], out: &mut Vec<u8>) {
        let start = out.len();
        out.resize(start + 1 + section.len(), 0);
        let size = self.encode(section, &mut None, &mut out[start..]);
        out.truncate(start + size);
    }

    /// Writes `section` at the start of `out`, and returns its size: at most one byte more than
    /// `section` has. `previous` is the code that the reader holds for this section.
    pub(super) fn encode(
        &self,
        section: &[u8],
        previous: &mut Option<SectionCode>,
        out: &mut [u8],
    ) -> usize {
        if is_one_byte_repeated(section) {
            out[..2].copy_from_slice(&[method::REPEATED, section[0]]);
            return 2;
        }
        let most = section.len() - section.len() / LEAST_SAVING;
        let runs = (self.run_levels > 0).then(|| runs::encode(self, section, self.most_entries));
        let runs = runs.flatten().filter(|runs| runs.len() <= most);
        let most = runs.as_ref().map_or(most, Vec::len);
        // A code takes at least a bit for each byte.
        if 8 * most > section.len()
            && let Some((method, size)) = self.with_a_code(section, previous, &mut out[1..most])
        {
            out[0] = method;
            return 1 + size;
        }
        if let Some(runs) = runs {
            out[..runs.len()].copy_from_slice(&runs);
            return runs.len();
        }
        out[0] = method::STORED;
        out[1..][..section.len()].copy_from_slice(section);
        1 + section.len()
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
            None => choose::fewest_lengths(&mut solver, section.len(), out.len(), self.tolerance),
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
