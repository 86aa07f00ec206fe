//! Counts keys in bounded memory.

use std::collections::BTreeMap;

use rlpc_tables::message::field_bits;

/// The most bins that a histogram keeps. Past that, it joins neighbours until half are left.
const MOST_BINS: usize = 4096;

/// The keys from `first` to `last`, and how often they were seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bin {
    pub(super) first: u64,
    pub(super) last: u64,
    pub(super) count: u64,
}

impl Bin {
    pub(super) fn holds(&self, other: &Self) -> bool {
        self.first <= other.first && other.last <= self.last
    }

    pub(super) fn field_bits(&self) -> u32 {
        field_bits(self.first, self.last)
    }

    /// Whether the field of this range can hold `key`. It may reach past the range's end.
    pub(super) fn field_holds(&self, key: u64) -> bool {
        key >= self.first && field_bits(self.first, key) <= self.field_bits()
    }
}

/// Bins that do not overlap, by their first key. Each starts as one key.
#[derive(Clone, Default)]
pub(super) struct Histogram(BTreeMap<u64, Bin>);

impl Histogram {
    pub(super) fn add(&mut self, key: u64, count: u64) {
        if let Some((_, bin)) =
            self.0.range_mut(..=key).next_back().filter(|(_, bin)| key <= bin.last)
        {
            bin.count += count;
            return;
        }
        self.0.insert(key, Bin { first: key, last: key, count });
        if self.0.len() > MOST_BINS {
            self.0 = self.bins(MOST_BINS / 2).into_iter().map(|bin| (bin.first, bin)).collect();
        }
    }

    /// At most `most` bins, in ascending order.
    pub(super) fn bins(&self, most: usize) -> Vec<Bin> {
        join(&Vec::from_iter(self.0.values().copied()), most)
    }
}

/// A bin for each different key, in ascending order.
pub(super) fn count(mut keys: Vec<u64>) -> Vec<Bin> {
    keys.sort_unstable();
    let bin = |same: &[u64]| Bin { first: same[0], last: same[0], count: same.len() as u64 };
    keys.chunk_by(u64::eq).map(bin).collect()
}

/// Joins neighbours until only `most` bins are left, which must be at least one. Rare neighbours are
/// joined first, so a common key keeps a bin of its own.
pub(super) fn join(bins: &[Bin], most: usize) -> Vec<Bin> {
    // The greatest count of a joined bin.
    let mut limit = 0;
    loop {
        let (mut joined, mut excess) = (Vec::<Bin>::new(), bins.len().saturating_sub(most));
        for &bin in bins {
            match joined.last_mut().filter(|before| excess > 0 && before.count + bin.count <= limit)
            {
                Some(before) => {
                    *before = Bin { first: before.first, count: before.count + bin.count, ..bin };
                    excess -= 1;
                }
                None => joined.push(bin),
            }
        }
        if excess == 0 {
            return joined;
        }
        limit += limit / 4 + 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_is_bounded_and_a_common_key_stays_apart() {
        let mut histogram = Histogram::default();
        for step in 0..50_000_u64 {
            histogram.add(step.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1, 1);
            histogram.add(1 << 63, 1);
            assert!(histogram.0.len() <= MOST_BINS);
        }
        let bins = histogram.bins(100);
        assert_eq!(bins.iter().map(|bin| bin.count).sum::<u64>(), 100_000);
        assert!(bins.contains(&Bin { first: 1 << 63, last: 1 << 63, count: 50_000 }));
    }
}
