//! Chooses the ranges of a chunk's keys, and the widths of their offsets.
//!
//! As in training a message code, a dynamic program cuts a histogram's bins into the ranges that cost
//! the fewest bits. Training tries a range between every pair of bins, which is too slow to do for each
//! chunk. Here a range has one of four widths, and its offsets take the whole width however short it is.
//! So the longest range that fits a width is usually the best, which leaves a few candidates at each bin.
//! A local search chooses the widths, and runs the dynamic program for each set that it tries.

use std::ops::Range;

use rlpc_tables::message::field_bits;

use super::bins::Bin;
use super::layout::{MAX_RANGES, MAX_WIDTHS};
use crate::chunk::entropy::{BIT, log2};

/// Costs are in fixed point, and this stands for one bit. Any chunk's cost then fits a `u32`.
const COST_BIT: u32 = 64;
const IMPOSSIBLE: u32 = 1 << 30;

/// About what a range adds to the table and to the stored code.
const RANGE_PRICE: u32 = 16 * COST_BIT;

/// Each plane takes a pass to read, so it must save `1 / PLANE_SHARE` of the size.
const PLANE_SHARE: u32 = 256;

/// There is a *drop* between two bins if the logarithm of the keys' density falls by this much. A range
/// that spans a drop wastes bits on its dense part, so one that starts after the drop is tried too.
const DROP: i64 = 3 * BIT as i64 / 2;

/// Some keys, and the width of their offsets.
#[derive(Clone, Copy)]
pub(super) struct KeyRange {
    pub(super) keys: Bin,
    pub(super) width: u32,
}

/// A set of widths, in which bit `w` stands for the width `w`.
type Widths = u128;

fn each_width(mut widths: Widths) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let lowest = (widths != 0).then(|| widths.trailing_zeros());
        widths &= widths.wrapping_sub(1);
        lowest
    })
}

/// The ranges for `bins`, in rising order. There is at least one bin.
pub(super) fn choose(bins: &[Bin]) -> Vec<KeyRange> {
    let mut search = Search::new(bins);
    let widest_bin = bins.iter().map(|bin| field_bits(bin.first, bin.last)).fold(0, u32::max);
    // A first guess: the middle half of the keys in a few dozen ranges, and the tails in wider ones.
    let middle = field_bits(search.quantile(1).first, search.quantile(3).last);
    let guesses =
        [middle.saturating_sub(5), middle.saturating_sub(3), middle, widest_bin.max(middle + 2)];
    let mut widths =
        guesses.iter().fold(0, |widths, &width| widths | 1 << width.min(search.full_width));
    loop {
        widths = search.improve(widths);
        let ranges = search.ranges(widths);
        if ranges.len() <= MAX_RANGES {
            return ranges;
        }
        search.price *= 2;
    }
}

/// A range that has one end at a given place between two bins.
#[derive(Clone, Copy)]
struct Candidate {
    /// The count of bins before its other end.
    other_end: u32,
    /// What its keys cost.
    cost: u32,
}

/// The ranges of one width that the dynamic program tries at one bin.
#[derive(Clone, Copy)]
struct Candidates {
    /// The longest that starts with the bin.
    starting: Candidate,
    /// The longest that ends with it, and the longest of those that has no drop inside.
    ending: [Candidate; 2],
}

struct Search<'a> {
    bins: &'a [Bin],
    /// The count of keys before each bin, and then of all.
    before: Vec<u32>,
    log2_total: u32,
    /// The width at which one range holds every key.
    full_width: u32,
    /// The cost of each range. It is doubled until there are at most [`MAX_RANGES`].
    price: u32,
    /// For each bin, the nearest one at or before it that follows a drop.
    after_drop: Vec<usize>,
    /// Indexed by width and then by bin. A width's list is empty until that width is tried.
    candidates: Vec<Vec<Candidates>>,
    /// The least cost of the first `n` bins, for the widths that were tried last.
    least: Vec<u32>,
}

impl<'a> Search<'a> {
    fn new(bins: &'a [Bin]) -> Self {
        let mut before = vec![0; bins.len() + 1];
        (0..bins.len()).for_each(|index| before[index + 1] = before[index] + bins[index].count);
        let full_width = field_bits(bins[0].first, bins[bins.len() - 1].last);
        let (candidates, least) =
            (vec![Vec::new(); full_width as usize + 1], vec![0; before.len()]);
        let density = |bin: Bin| {
            i64::from(log2(bin.count.into()))
                - i64::from(log2((bin.last - bin.first).saturating_add(1)))
        };
        let mut after_drop = vec![0; bins.len()];
        for index in 1..bins.len() {
            let with_gap = Bin { first: bins[index - 1].last + 1, ..bins[index] };
            let is_drop = density(bins[index - 1]) - density(with_gap) >= DROP;
            after_drop[index] = if is_drop { index } else { after_drop[index - 1] };
        }
        let log2_total = log2(before[bins.len()].into());
        Self {
            bins,
            before,
            log2_total,
            full_width,
            price: RANGE_PRICE,
            after_drop,
            candidates,
            least,
        }
    }

    /// The bin that is so many quarters of the way through the keys.
    fn quantile(&self, quarters: u32) -> Bin {
        let rank = self.before[self.bins.len()] * quarters / 4;
        self.bins[self.before.partition_point(|&count| count <= rank) - 1]
    }

    /// Changes one width at a time, for as long as that lowers the cost.
    fn improve(&mut self, widths: Widths) -> Widths {
        let (mut best, mut tried) = ((self.cost(widths), widths), vec![widths]);
        while let Some(better) = self.neighbours(best.1).into_iter().find_map(|widths| {
            let is_new = !tried.contains(&widths);
            tried.push(widths);
            is_new.then(|| (self.cost(widths), widths)).filter(|trial| trial.0 < best.0)
        }) {
            best = better;
        }
        best.1
    }

    /// The sets that drop one of `widths`, move one by a bit, add one beside it, or replace the
    /// narrowest with 0. The last is the full width alone, which can cover all keys with one range.
    fn neighbours(&self, widths: Widths) -> Vec<Widths> {
        let mut sets = Vec::new();
        for width in each_width(widths) {
            let others = widths & !(1 << width);
            sets.push(others);
            for near in [width.saturating_sub(1), self.full_width.min(width + 1)] {
                sets.extend([others | 1 << near, widths | 1 << near]);
            }
        }
        sets.extend([widths & (widths - 1) | 1, 1 << self.full_width]);
        sets.retain(|set| (1..=MAX_WIDTHS).contains(&(set.count_ones() as usize)));
        sets
    }

    /// Runs the dynamic program. Returns its cost, and a charge for the time to read the planes.
    fn cost(&mut self, widths: Widths) -> u32 {
        each_width(widths).for_each(|width| self.list_candidates(width));
        // Repeating a width changes no result, and gives the inner loop a fixed length.
        let mut list = [widths.trailing_zeros(); MAX_WIDTHS];
        list.iter_mut().zip(each_width(widths)).for_each(|(place, width)| *place = width);
        let lists = list.map(|width| &self.candidates[width as usize][..self.bins.len()]);
        let least = &mut self.least[..];
        least[1..].fill(IMPOSSIBLE);
        for bin in 0..self.bins.len() {
            let (so_far, mut best) = (least[bin] + self.price, IMPOSSIBLE);
            for list in lists {
                let Candidates { starting, ending } = list[bin];
                let after = &mut least[starting.other_end as usize];
                *after = (so_far + starting.cost).min(*after);
                for Candidate { other_end, cost } in ending {
                    best = best.min(least[other_end as usize] + cost);
                }
            }
            least[bin + 1] = least[bin + 1].min(best + self.price);
        }
        let partial_planes = each_width(widths).filter(|width| width % 8 > 0).count() as u32;
        let cost = least[self.bins.len()];
        cost + cost / PLANE_SHARE * (partial_planes + widths.ilog2() / 8)
    }

    /// The cost of the keys in `bins` as one range of this `width`, or `IMPOSSIBLE` if there are none.
    #[inline]
    fn range_cost(&self, bins: Range<usize>, width: u32) -> u32 {
        let count = u64::from(self.before[bins.end] - self.before[bins.start]);
        if count == 0 {
            return IMPOSSIBLE;
        }
        let bits_each = self.log2_total - log2(count) + width * BIT;
        (count * u64::from(bits_each) / u64::from(BIT / COST_BIT)) as u32
    }

    fn list_candidates(&mut self, width: u32) {
        if !self.candidates[width as usize].is_empty() {
            return;
        }
        let (bins, longest_offset) = (self.bins, u64::MAX.unbounded_shr(u64::BITS - width));
        let (mut start, mut end) = (0, 0);
        let candidates = (0..bins.len()).map(|bin| {
            while start <= bin && bins[bin].last - bins[start].first > longest_offset {
                start += 1;
            }
            end = end.max(bin);
            while end < bins.len() && bins[end].last - bins[bin].first <= longest_offset {
                end += 1;
            }
            let from = |start: usize| Candidate {
                other_end: start as u32,
                cost: self.range_cost(start..bin + 1, width),
            };
            Candidates {
                starting: Candidate {
                    other_end: end as u32,
                    cost: self.range_cost(bin..end, width),
                },
                ending: [from(start), from(start.max(self.after_drop[bin]))],
            }
        });
        self.candidates[width as usize] = candidates.collect();
    }

    /// The best ranges with these `widths`, one of which holds the widest bin. The dynamic program
    /// stores only costs, so this works back from the last bin. At each step it takes the shortest range
    /// whose cost, added to the least cost before it, gives the least cost at its end.
    fn ranges(&mut self, widths: Widths) -> Vec<KeyRange> {
        self.cost(widths);
        let (mut ranges, mut end) = (Vec::new(), self.bins.len());
        for start in (0..self.bins.len()).rev() {
            let (first, last) = (self.bins[start].first, self.bins[end - 1].last);
            let needed = field_bits(first, last);
            let width = needed + (widths >> needed).trailing_zeros();
            if self.least[start] + self.range_cost(start..end, width) + self.price
                <= self.least[end]
            {
                let count = self.before[end] - self.before[start];
                ranges.push(KeyRange { keys: Bin { first, last, count }, width });
                end = start;
            }
        }
        ranges.reverse();
        ranges
    }
}
