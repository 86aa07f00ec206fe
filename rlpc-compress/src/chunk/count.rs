//! Estimates how often each byte occurs in a section.
//!
//! Counting every byte would take longer than packing it, and a few thousand bytes already give a
//! code within a fraction of a percent of the best. So a long section is *sampled*. But every byte
//! that occurs needs a codeword, so a vector pass then finds the bytes that the sample missed.

use rlpc_runtime::compress::ByteKernel;

/// A section is cut into runs of this many bytes, and the sample takes one run in every `rate`.
pub(super) const RUN: usize = 32;

/// A sample has at least this many bytes, unless it is the whole section.
const SMALLEST_SAMPLE: usize = 2048;

/// If a sample has at least this many different bytes, all 256 get a codeword. That wastes little,
/// and saves the search for missed bytes.
const NEARLY_ALL: usize = 224;

/// The search for missed bytes reads the section in pieces of this size.
const SEARCH_STEP: usize = 4096;

/// The counts of a sample of a section.
pub(super) struct SampleCounts {
    counts: [u32; 256],
    /// The section has this many bytes for each one in the sample. It is a power of two.
    pub(super) rate: usize,
}

impl SampleCounts {
    pub(super) fn of(section: &[u8]) -> Self {
        // A longer section can afford a larger sample, so the sample doubles each time the section
        // grows eightfold: a section of 4 KiB gets a sample of 2 KiB, one of 16 KiB gets 4, and one
        // of 128 KiB gets 8.
        let most = (section.len() / SMALLEST_SAMPLE).max(1);
        let rate = 1 << (most.ilog2() - most.ilog2() / 3);
        Self::at_rate(section, rate)
    }

    /// The counts of the whole section.
    pub(super) fn exact(section: &[u8]) -> Self {
        Self::at_rate(section, 1)
    }

    fn at_rate(section: &[u8], rate: usize) -> Self {
        // Neighbouring bytes are often equal. With only one table, each increment would have to
        // wait for the one before it.
        let mut tables = [[0_u32; 256]; 4];
        let mut add = |run: &[u8]| {
            for (index, &byte) in run.iter().enumerate() {
                tables[index % 4][usize::from(byte)] += 1;
            }
        };
        scattered_runs(section, rate).for_each(|run| add(run));
        if rate == 1 {
            add(section.as_chunks::<RUN>().1);
        }
        let counts = std::array::from_fn(|byte| tables.iter().map(|table| table[byte]).sum());
        Self { counts, rate }
    }

    /// The byte that the sample has most of.
    pub(super) fn commonest(&self) -> u8 {
        (0..=u8::MAX).max_by_key(|&byte| self.counts[usize::from(byte)]).unwrap_or(0)
    }

    /// Whether the bytes are so evenly spread that no code could save more than about 1/128.
    ///
    /// This tests the chance that two bytes of the sample are equal, which is 1/256 for random
    /// bytes.
    pub(super) fn is_nearly_uniform(&self) -> bool {
        let total: u32 = self.counts.iter().sum();
        let squares: u64 = self.counts.iter().map(|&count| u64::from(count).pow(2)).sum();
        let (equal_pairs, pairs) = (squares - u64::from(total), u64::from(total).pow(2));
        256 * equal_pairs < pairs + pairs / 16
    }

    /// An estimate of each byte's count in the whole `section`. It is above 0 for each that occurs.
    pub(super) fn estimate(&self, kernel: ByteKernel, section: &[u8]) -> [u32; 256] {
        let mut counts = self.counts.map(|count| count * self.rate as u32);
        if self.rate == 1 {
            return counts;
        }
        if counts.iter().filter(|&&count| count > 0).count() >= NEARLY_ALL {
            return counts.map(|count| count.max(1));
        }
        let missed: [u8; 32] = std::array::from_fn(|row| {
            (0..8).fold(0, |bits, bit| bits | u8::from(counts[8 * row + bit] == 0) << bit)
        });
        let (aligned, left_over) = section.split_at(section.len() & !(ByteKernel::ALIGNMENT - 1));
        let mut found = [0; SEARCH_STEP];
        for piece in aligned.chunks(SEARCH_STEP) {
            let count = kernel.keep_members(&missed, piece, &mut found);
            found[..count].iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        }
        left_over.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        counts
    }
}

/// One run from each window of `rate` runs, where `rate` is a power of two.
///
/// Its place in the window is pseudo-random. If the data is records of a fixed size, the same place
/// in each window could hit the same field every time.
pub(super) fn scattered_runs(bytes: &[u8], rate: usize) -> impl Iterator<Item = &[u8; RUN]> {
    (0_u32..)
        .zip(bytes.as_chunks().0.chunks(rate))
        .map(move |(number, window)| window.get(scatter(number) & (rate - 1)).unwrap_or(&window[0]))
}

/// A pseudo-random number of 16 bits for each `index`.
#[inline]
pub(super) fn scatter(index: u32) -> usize {
    (index.wrapping_mul(0x9E37_79B9) >> 16) as usize
}
