//! Guesses what a chunk is an array of, from a sample of its bytes.
//!
//! The sample is split into sections as the chunk would be, and each section's size is estimated
//! from its entropy. Comparing one, two, four and eight sections gives the element's size. Comparing
//! the integer and the float of that size then tells whether to rotate.

use rlpc_runtime::compress::ByteKernel;

use super::count::{RUN, scattered_runs};
use super::entropy::{BIT, slow_log2};
use crate::Element;

/// The sample has at most this many runs.
const SAMPLE_RUNS: usize = 128;

/// The most bytes in a sample: its runs, and one more word.
const MAX_SAMPLE: usize = SAMPLE_RUNS * RUN + 8;

/// A wider element is slower to read, so it must save more than `1 / LEAST_GAIN` of the size.
const LEAST_GAIN: u32 = 256;

/// Eight sections must save this much on each byte of the sample, in units of [`BIT`]. With so few
/// bytes in each, their estimate can be too low by nearly as much.
const LEAST_GAIN_OF_F64: u32 = BIT / 8;

/// `n * log2(n)` for each count that a sample can have, in units of [`BIT`].
static N_LOG_N: [u32; MAX_SAMPLE + 1] = {
    let (mut table, mut n) = ([0; MAX_SAMPLE + 1], 1);
    while n <= MAX_SAMPLE {
        table[n] = n as u32 * slow_log2(n as u32);
        n += 1;
    }
    table
};

/// What the sample says of a chunk.
#[derive(Clone, Copy)]
pub(super) enum Guess {
    Bytes,
    /// The two best elements, the more promising first.
    Numbers([Estimate; 2]),
}

#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub(super) element: Element,
    /// The sample's compressed size with that element, in units of [`BIT`].
    pub(super) size: u32,
}

impl Guess {
    /// For a chunk of this `version` of the format. `chunk` must have at least eight bytes.
    pub(super) fn of(kernel: ByteKernel, chunk: &[u8], version: u8) -> Self {
        let sample = sample(kernel, chunk);
        let eighths = counts_by_offset(&sample);
        let [a, b, c, d] = std::array::from_fn(|byte| sum(&eighths[byte], &eighths[byte + 4]));
        let (low, high) = (sum(&a, &c), sum(&b, &d));
        let as_u8 = coded_size(&sum(&low, &high));
        let as_u16 = coded_size(&low) + coded_size(&high);
        let as_u32 = [a, b, c, d].iter().map(coded_size).sum();

        let clearly_beats = |wide: u32, narrow: u32| wide < narrow - narrow / LEAST_GAIN;
        let (integer, size, float) = if clearly_beats(as_u32, as_u16.min(as_u8)) {
            (Element::U32, as_u32, Element::F32)
        } else if clearly_beats(as_u16, as_u8) {
            (Element::U16, as_u16, Element::Bf16)
        } else {
            return Self::Bytes;
        };
        let estimate = |element: Element| {
            let counts = &section_counts(kernel, element, &sample)[..element.size()];
            Estimate { element, size: counts.iter().map(coded_size).sum() }
        };
        let mut float = estimate(float);
        // If rotating two bytes changes nothing, they may be BF16 values at an odd offset. Rotating
        // four bytes then puts every second exponent into one byte.
        if integer == Element::U16 && float.size.abs_diff(size) <= size / LEAST_GAIN {
            float = std::cmp::min_by_key(float, estimate(Element::F32), |float| float.size);
        }
        let mut estimates = [Estimate { element: integer, size }, float];
        estimates.sort_by_key(|estimate| estimate.size);
        // `F64` is the only element of eight bytes, so it serves integers too.
        if integer == Element::U32 && Element::of_version(version).contains(&Element::F64) {
            let (size, best) = (eighths.iter().map(coded_size).sum(), estimates[0]);
            if size + LEAST_GAIN_OF_F64 * (sample.len() as u32) < best.size {
                estimates = [Estimate { element: Element::F64, size }, best];
            }
        }
        Self::Numbers(estimates)
    }
}

/// Runs from all over `chunk`, and then a word that differs from the chunk's first in every bit that
/// ever varies.
///
/// A constant section costs nothing, but with one odd byte it costs a bit for every byte. Thanks to
/// the last word, a section is constant in the sample only if it is constant in the chunk.
fn sample(kernel: ByteKernel, chunk: &[u8]) -> Vec<u8> {
    let rate = (chunk.len() / RUN).div_ceil(SAMPLE_RUNS).next_power_of_two();
    let mut sample = Vec::with_capacity(MAX_SAMPLE);
    scattered_runs(chunk, rate).for_each(|run| sample.extend_from_slice(run));

    let words = chunk.as_chunks().0;
    let first = u64::from_le_bytes(words[0]);
    let varying = kernel.enter(
        #[inline(always)]
        || words.iter().fold(0, |bits, &word| bits | u64::from_le_bytes(word) ^ first),
    );
    sample.extend((first ^ varying).to_le_bytes());
    sample
}

/// How often each byte occurs at each offset in the words of `sample`.
fn counts_by_offset(sample: &[u8]) -> [[u16; 256]; 8] {
    let mut counts = [[0; 256]; 8];
    for word in sample.as_chunks::<8>().0 {
        for (table, &byte) in counts.iter_mut().zip(word) {
            table[usize::from(byte)] += 1;
        }
    }
    counts
}

/// How often each byte occurs in each section of `sample`, for an element of two or four bytes.
fn section_counts(kernel: ByteKernel, element: Element, sample: &[u8]) -> [[u16; 256]; 4] {
    let sections = &mut [0; MAX_SAMPLE][..sample.len()];
    element.split(kernel, sample, sections);
    // Each quarter is counted in a table of its own, so that equal bytes do not wait for one another.
    let quarter = sample.len() / 4;
    let [a, b, c, d] = std::array::from_fn(|index| &sections[index * quarter..][..quarter]);
    let mut counts = [[0; 256]; 4];
    for (((&a, &b), &c), &d) in a.iter().zip(b).zip(c).zip(d) {
        for (table, byte) in counts.iter_mut().zip([a, b, c, d]) {
            table[usize::from(byte)] += 1;
        }
    }
    if element.size() == 2 {
        (counts[0], counts[1]) = (sum(&counts[0], &counts[1]), sum(&counts[2], &counts[3]));
    }
    counts
}

fn sum(left: &[u16; 256], right: &[u16; 256]) -> [u16; 256] {
    std::array::from_fn(|byte| left[byte] + right[byte])
}

/// An estimate of what a section with these counts takes, in units of [`BIT`].
fn coded_size(counts: &[u16; 256]) -> u32 {
    let n_log_n = |count: u16| N_LOG_N[usize::from(count)];
    let total: u16 = counts.iter().sum();
    let commonest = counts.iter().fold(0, |most, &count| count.max(most));
    if commonest == total {
        return 0;
    }
    let terms: u32 = counts.iter().map(|&count| n_log_n(count)).sum();
    let size = if 2 * commonest > total {
        // The entropy is too low here, since no codeword is shorter than a bit. Every byte takes
        // one bit that tells the commonest from the rest, and only the rest take more.
        u32::from(total) * BIT + n_log_n(total - commonest) - (terms - n_log_n(commonest))
    } else {
        n_log_n(total) - terms
    };
    // A sample's entropy is too low by about 0.75 bits for each different byte in it.
    let different: u16 = counts.iter().map(|&count| u16::from(count > 0)).sum();
    (size + u32::from(different) * BIT * 3 / 4).min(u32::from(total) * 8 * BIT)
}
