//! Chooses a node's ranges from the keys that training saw.
//!
//! A value costs the bits of its range's codeword and of its offset in that range. Each range also
//! costs room in the tables. A dynamic program splits the histogram's bins into the ranges with the
//! least total cost. It finds both lone values, such as a status of 404, and smooth spreads.
//!
//! It may also leave a bin to the *spare*: one wide range that overlaps the others, and takes the
//! values that they do not. The spare lets common values have their own codewords without cutting
//! the rest into small pieces, and it catches later values that fall in a gap or a little past the
//! ends.

use rlpc_tables::message::{Kind, MAX_ARMS};

use super::histogram::{Bin, Histogram};
use crate::file::field_bits;

/// A range must save this many bits over all the training messages. It is about the size of its
/// entry in the tables.
pub(super) const ARM_BITS: f64 = 80.0;

/// The most bins that the dynamic program takes. Its time grows with their square.
const MOST_BINS: usize = 1024;

/// A guess at the length of the escape's codeword.
const ESCAPE_BITS: f64 = 10.0;

/// A node's ranges, with the counts of the values that they take.
#[derive(Default)]
pub(super) struct ChosenRanges {
    pub(super) ranges: Vec<Bin>,
    pub(super) spare: Option<Bin>,
    /// The count of values that neither takes.
    pub(super) other: u64,
}

/// An estimate of the codeword length of a symbol that occurs `count` times in `total`. `libm`
/// gives the same result on every platform, and so training does too.
pub(super) fn codeword_bits(count: u64, total: u64) -> f64 {
    libm::log2(total as f64 / count.max(1) as f64).max(1.0)
}

pub(super) fn choose(kind: Kind, keys: &Histogram) -> ChosenRanges {
    let bins = keys.bins(MOST_BINS);
    let total = bins.iter().map(|bin| bin.count).sum();
    let spare = spare(kind, &bins, total);
    let mut arm_bits = ARM_BITS;
    // The spare's codeword depends on how much is left to it, so start with a guess and solve
    // again.
    let mut spare_bits = 2.0;
    let mut is_guess = spare.is_some();
    loop {
        let choice = cut(kind, &bins, total, spare, spare_bits, arm_bits);
        if choice.ranges.len() > MAX_ARMS {
            arm_bits *= 1.5;
        } else if is_guess {
            spare_bits = codeword_bits(choice.spare.map_or(0, |spare| spare.count), total);
            is_guess = false;
        } else {
            return choice;
        }
    }
}

/// Chooses the spare: a range over all but the lowest and the highest 0.5% of the values. For
/// integers it is made four times as wide, since counters and clocks move on. There is no spare
/// unless its offsets are a few bits shorter than the default code.
fn spare(kind: Kind, bins: &[Bin], total: u64) -> Option<Bin> {
    /// The first of `bins` that is left when up to `outliers` values are dropped from the front.
    fn after<'a>(mut bins: impl Iterator<Item = &'a Bin>, mut outliers: u64) -> Option<&'a Bin> {
        bins.find(|bin| outliers.checked_sub(bin.count).map(|left| outliers = left).is_none())
    }

    let first = after(bins.iter(), total / 200)?.first;
    let last = after(bins.iter().rev(), total / 200)?.last;
    let bits = field_bits(first, last) + if kind.is_float() { 0 } else { 2 };
    if bits + 3 > kind.default_bits(first).max(kind.default_bits(last)) || bits >= kind.key_bits() {
        return None;
    }
    let span = (1 << bits) - 1;
    let first = first.saturating_sub((span - (last - first)) / 2).min(kind.max_key() - span);
    Some(Bin { first, last: first + span, count: 0 })
}

/// The best choice, where the spare's codeword has `spare_bits` and a range costs `arm_bits`.
fn cut(
    kind: Kind,
    bins: &[Bin],
    total: u64,
    mut spare: Option<Bin>,
    spare_bits: f64,
    arm_bits: f64,
) -> ChosenRanges {
    let holds = |spare: &Bin, bin: &Bin| spare.first <= bin.first && bin.last <= spare.last;
    // `best[n]` is the least cost of the first `n` bins. If the last of them ends a range in that
    // solution, it also has the bin at which the range starts.
    let mut best: Vec<(f64, Option<usize>)> = vec![(0.0, None)];
    for (end, bin) in bins.iter().enumerate() {
        let bits_if_left = match spare.filter(|spare| holds(spare, bin)) {
            Some(spare) => spare_bits + f64::from(field_bits(spare.first, spare.last)),
            None => ESCAPE_BITS + f64::from(kind.default_bits(bin.last)),
        };
        let mut least = (best[end].0 + bin.count as f64 * bits_if_left, None);
        let mut count = 0;
        for start in (0..=end).rev() {
            count += bins[start].count;
            let field = f64::from(field_bits(bins[start].first, bin.last));
            // A codeword has at least one bit, which often rules a range out without a logarithm.
            let floor = best[start].0 + arm_bits + count as f64 * field;
            if floor + count as f64 >= least.0 {
                continue;
            }
            let cost = floor + count as f64 * codeword_bits(count, total);
            if cost < least.0 {
                least = (cost, Some(start));
            }
        }
        best.push(least);
    }

    let (mut ranges, mut other) = (Vec::new(), 0);
    let mut rest = bins;
    while let Some(bin) = rest.last() {
        let start = best[rest.len()].1;
        match (start, spare.as_mut().filter(|spare| holds(spare, bin))) {
            (Some(start), _) => {
                let count = rest[start..].iter().map(|bin| bin.count).sum();
                ranges.push(Bin { first: rest[start].first, last: bin.last, count });
            }
            (None, Some(spare)) => spare.count += bin.count,
            (None, None) => other += bin.count,
        }
        rest = &rest[..start.unwrap_or(rest.len() - 1)];
    }
    ranges.reverse();
    ChosenRanges { ranges, spare, other }
}
