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

use rlpc_tables::message::{Kind, MAX_ARMS, field_bits};

use crate::file::ideal_codeword_bits;
use crate::train::histogram::{self, Bin, Histogram};

/// A range must save this many bits over all the training values. It is about the size of its entry
/// in the tables.
pub(in crate::train) const ARM_BITS: f64 = 80.0;

/// The most bins that the dynamic program takes. Its time grows with their square.
pub(super) const MOST_BINS: usize = 1024;

/// A guess at the length of the escape's codeword.
const ESCAPE_BITS: f64 = 10.0;

/// An estimate of the codeword length of a symbol that occurs `count` times in `total`. `libm`
/// gives the same result on every platform, and so training does too.
pub(in crate::train) fn codeword_bits(count: u64, total: u64) -> f64 {
    ideal_codeword_bits(count, total, libm::log2)
}

/// A node's ranges, with the counts of the values that they take.
pub(in crate::train) struct ChosenRanges {
    pub(in crate::train) ranges: Vec<Bin>,
    pub(in crate::train) spare: Option<Bin>,
    /// The count of values that neither takes.
    pub(in crate::train) other: u64,
}

/// The shares of some values that no range takes, apart from the spare.
#[derive(Clone, Copy, Default)]
pub(super) struct Misses {
    spare: f64,
    escape: f64,
}

impl Misses {
    pub(super) fn max(self, other: Self) -> Self {
        Self { spare: self.spare.max(other.spare), escape: self.escape.max(other.escape) }
    }
}

impl ChosenRanges {
    /// The ranges for keys of this `kind` that are coded as they are.
    pub(in crate::train) fn of(kind: Kind, keys: &Histogram) -> Self {
        let bins = keys.bins(MOST_BINS);
        let escape_bits = bins.last().map_or(0, |bin| kind.default_bits(bin.last));
        let max_key = kind.max_key();
        KeySpace { bins, without_key: 0, max_key, escape_bits, is_float: false }.choose(MOST_BINS)
    }

    pub(in crate::train) fn total(&self) -> u64 {
        self.ranges.iter().chain(&self.spare).map(|range| range.count).sum::<u64>() + self.other
    }

    /// A function that estimates the bits for a key, given those of its default code.
    pub(in crate::train) fn pricing(&self) -> impl Fn(Option<u64>, u32) -> f64 {
        let total = self.total();
        move |key, escape_bits| {
            let range = key.and_then(|key| self.range_of(key).or(self.spare_of(key)));
            let (count, bits) =
                range.map_or((self.other, escape_bits), |r| (r.count, r.field_bits()));
            codeword_bits(count, total) + f64::from(bits)
        }
    }

    /// The misses among the values that these ranges were fitted to.
    pub(super) fn misses(&self) -> Misses {
        let share = |count: u64| count as f64 / self.total().max(1) as f64;
        Misses {
            spare: share(self.spare.map_or(0, |spare| spare.count)),
            escape: share(self.other),
        }
    }

    /// The misses among other `keys`.
    pub(super) fn misses_of(&self, keys: impl ExactSizeIterator<Item = Option<u64>>) -> Misses {
        let (mut misses, share) = (Misses::default(), 1.0 / keys.len() as f64);
        for key in keys.filter(|key| key.and_then(|key| self.range_of(key)).is_none()) {
            match key.and_then(|key| self.spare_of(key)) {
                Some(_) => misses.spare += share,
                None => misses.escape += share,
            }
        }
        misses
    }

    /// Scales the counts to about `total`, of which the spare and the escape get their `misses`.
    pub(super) fn reweighted(mut self, misses: Misses, total: u64) -> Self {
        let count_of = |share: f64| libm::round(share * total as f64) as u64;
        let hits: u64 = self.ranges.iter().map(|range| range.count).sum();
        let share_each = (1.0 - misses.spare - misses.escape) / hits as f64;
        self.ranges.iter_mut().for_each(|r| r.count = count_of(share_each * r.count as f64));
        self.spare.iter_mut().for_each(|spare| spare.count = count_of(misses.spare));
        Self { other: count_of(misses.escape), ..self }
    }

    fn range_of(&self, key: u64) -> Option<&Bin> {
        let before = &self.ranges[..self.ranges.partition_point(|range| range.first <= key)];
        before.last().filter(|range| range.field_holds(key))
    }

    fn spare_of(&self, key: u64) -> Option<&Bin> {
        self.spare.as_ref().filter(|spare| spare.field_holds(key))
    }
}

/// The keys to choose ranges for.
pub(super) struct KeySpace {
    pub(super) bins: Vec<Bin>,
    /// The count of values that must take the escape.
    pub(super) without_key: u64,
    pub(super) max_key: u64,
    /// The most bits that the default code takes for one of the values.
    pub(super) escape_bits: u32,
    /// Whether the keys are the bits of floats.
    pub(super) is_float: bool,
}

impl KeySpace {
    /// The best ranges that can be made of `most_bins` bins.
    pub(super) fn choose(&self, most_bins: usize) -> ChosenRanges {
        let total = self.bins.iter().map(|bin| bin.count).sum();
        // Counters and clocks move on, so the spare is four times as wide as its values. For the
        // bits of floats that is a vast range, so they get it only if they have no fine ranges.
        let spare = self.spare(total, if self.is_float && most_bins > 0 { 0 } else { 2 });
        let mut costs = Costs { total, spare, spare_bits: 2.0, escape_bits: self.escape_bits };
        if most_bins == 0 {
            return self.with_ranges(Vec::new(), spare);
        }
        let bins = histogram::join(&self.bins, most_bins);
        if spare.is_some() {
            // The spare's codeword depends on how much is left to it, so start with a guess.
            let guess = self.with_ranges(costs.cut(&bins, ARM_BITS), spare);
            costs.spare_bits = codeword_bits(guess.spare.map_or(0, |spare| spare.count), total);
        }
        self.with_ranges(costs.cut_to_fit(&bins), spare)
    }

    /// Chooses the spare: a range over all but the lowest and the highest 0.5% of the values, whose
    /// field has `extra_bits` more than those need. There is no spare unless that field is a few bits
    /// shorter than the default code.
    fn spare(&self, total: u64, extra_bits: u32) -> Option<Bin> {
        /// The first of `bins` that is left when up to `outliers` values are dropped from the front.
        fn after<'a>(
            mut bins: impl Iterator<Item = &'a Bin>,
            mut outliers: u64,
        ) -> Option<&'a Bin> {
            bins.find(|bin| outliers.checked_sub(bin.count).map(|left| outliers = left).is_none())
        }

        let first = after(self.bins.iter(), total / 200)?.first;
        let last = after(self.bins.iter().rev(), total / 200)?.last;
        let bits = field_bits(first, last) + extra_bits;
        let span = 1_u64.checked_shl(bits)? - 1;
        if bits + 3 > self.escape_bits || span >= self.max_key {
            return None;
        }
        let first = first.saturating_sub((span - (last - first)) / 2).min(self.max_key - span);
        Some(Bin { first, last: first + span, count: 0 })
    }

    /// Leaves the keys that are outside `ranges` to the `spare` or the escape.
    fn with_ranges(&self, ranges: Vec<Bin>, mut spare: Option<Bin>) -> ChosenRanges {
        let mut other = self.without_key;
        for bin in &self.bins {
            let next = ranges.get(ranges.partition_point(|range| range.last < bin.first));
            if !next.is_some_and(|range| range.holds(bin)) {
                let spare = spare.as_mut().filter(|spare| spare.holds(bin));
                *spare.map_or(&mut other, |spare| &mut spare.count) += bin.count;
            }
        }
        ChosenRanges { ranges, spare, other }
    }
}

/// What values cost inside a range and outside one.
struct Costs {
    total: u64,
    spare: Option<Bin>,
    /// The length of the spare's codeword.
    spare_bits: f64,
    escape_bits: u32,
}

impl Costs {
    /// The bits for the values of `bin` if no range takes them.
    fn if_left(&self, bin: &Bin) -> f64 {
        let bits = match self.spare.filter(|spare| spare.holds(bin)) {
            Some(spare) => self.spare_bits + f64::from(spare.field_bits()),
            None => ESCAPE_BITS + f64::from(self.escape_bits),
        };
        bin.count as f64 * bits
    }

    /// The bits that `range` saves on those of `bins` that it holds.
    fn saving(&self, range: &Bin, bins: &[Bin]) -> f64 {
        let from_first = &bins[bins.partition_point(|bin| bin.first < range.first)..];
        let if_left: f64 =
            from_first.iter().take_while(|b| range.holds(b)).map(|b| self.if_left(b)).sum();
        let bits = codeword_bits(range.count, self.total) + f64::from(range.field_bits());
        if_left - range.count as f64 * bits - ARM_BITS
    }

    /// The best ranges of which there are no more than a node can have.
    ///
    /// A higher price for a range gives fewer and wider ones. But ranges that are equally useful all
    /// vanish at the same price, so this also tries the most useful ones at each lower price.
    fn cut_to_fit(&self, bins: &[Bin]) -> Vec<Bin> {
        let (mut best, mut arm_bits) = ((f64::MIN, Vec::new()), ARM_BITS);
        loop {
            let all = self.cut(bins, arm_bits);
            let mut ranges =
                Vec::from_iter(all.iter().map(|range| (self.saving(range, bins), *range)));
            ranges.sort_by(|a, b| b.0.total_cmp(&a.0));
            ranges.truncate(MAX_ARMS);
            let saving = ranges.iter().map(|(saving, _)| saving).sum();
            if saving > best.0 {
                best = (saving, ranges.into_iter().map(|(_, range)| range).collect());
            }
            if all.len() <= MAX_ARMS {
                best.1.sort_by_key(|range| range.first);
                return best.1;
            }
            arm_bits *= 2.0;
        }
    }

    /// The ranges with the least total cost, where each costs `arm_bits`.
    fn cut(&self, bins: &[Bin], arm_bits: f64) -> Vec<Bin> {
        // `best[n]` is the least cost of the first `n` bins. If the last of them ends a range in that
        // solution, it also has the bin at which the range starts.
        let mut best: Vec<(f64, Option<usize>)> = vec![(0.0, None)];
        for (end, bin) in bins.iter().enumerate() {
            let mut least = (best[end].0 + self.if_left(bin), None);
            let mut count = 0;
            for start in (0..=end).rev() {
                count += bins[start].count;
                let field = f64::from(field_bits(bins[start].first, bin.last));
                let without_codewords = best[start].0 + arm_bits + count as f64 * field;
                // Skip the logarithm if this range loses even with a one-bit codeword.
                if without_codewords + count as f64 >= least.0 {
                    continue;
                }
                let cost = without_codewords + count as f64 * codeword_bits(count, self.total);
                if cost < least.0 {
                    least = (cost, Some(start));
                }
            }
            best.push(least);
        }

        let (mut ranges, mut rest) = (Vec::new(), bins);
        while let Some(bin) = rest.last() {
            let start = best[rest.len()].1;
            if let Some(start) = start {
                let count = rest[start..].iter().map(|bin| bin.count).sum();
                ranges.push(Bin { first: rest[start].first, last: bin.last, count });
            }
            rest = &rest[..start.unwrap_or(rest.len() - 1)];
        }
        ranges.reverse();
        ranges
    }
}
