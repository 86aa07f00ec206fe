//! Counts keys in bounded memory.

use std::collections::BTreeMap;

/// The most bins that a histogram keeps. Past that, it joins neighbours until half are left.
const MOST_BINS: usize = 4096;

/// The keys from `first` to `last`, and how often they were seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bin {
    pub(super) first: u64,
    pub(super) last: u64,
    pub(super) count: u64,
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

    /// At most `most` bins, in ascending order. Rare neighbours are joined first, so a common key
    /// keeps a bin of its own.
    pub(super) fn bins(&self, most: usize) -> Vec<Bin> {
        let mut limit = 0;
        loop {
            let mut joined: Vec<Bin> = Vec::new();
            for &bin in self.0.values() {
                match joined.last_mut().filter(|before| before.count + bin.count <= limit) {
                    Some(before) => {
                        *before =
                            Bin { first: before.first, count: before.count + bin.count, ..bin }
                    }
                    None => joined.push(bin),
                }
            }
            if joined.len() <= most {
                return joined;
            }
            limit += limit / 4 + 1;
        }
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
