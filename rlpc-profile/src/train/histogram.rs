//! Counts keys in bounded memory.

use std::collections::BTreeMap;

/// The most cells that a histogram keeps. Past that, it joins neighbours until half are left.
const MOST_CELLS: usize = 4096;

/// The keys from `first` to `last`, and how often they were seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    pub(super) first: u64,
    pub(super) last: u64,
    pub(super) count: u64,
}

/// Cells that do not overlap, by their first key. Each starts as one key.
#[derive(Clone, Default)]
pub(super) struct Histogram(BTreeMap<u64, Cell>);

impl Histogram {
    pub(super) fn add(&mut self, key: u64, count: u64) {
        if let Some((_, cell)) =
            self.0.range_mut(..=key).next_back().filter(|(_, cell)| key <= cell.last)
        {
            cell.count += count;
            return;
        }
        self.0.insert(key, Cell { first: key, last: key, count });
        if self.0.len() > MOST_CELLS {
            self.0 =
                self.cells(MOST_CELLS / 2).into_iter().map(|cell| (cell.first, cell)).collect();
        }
    }

    /// At most `most` cells, in ascending order. Rare neighbours are joined first, so a common key
    /// keeps a cell of its own.
    pub(super) fn cells(&self, most: usize) -> Vec<Cell> {
        let mut limit = 0;
        loop {
            let mut joined: Vec<Cell> = Vec::new();
            for &cell in self.0.values() {
                match joined.last_mut().filter(|before| before.count + cell.count <= limit) {
                    Some(before) => {
                        *before =
                            Cell { first: before.first, count: before.count + cell.count, ..cell }
                    }
                    None => joined.push(cell),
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
            assert!(histogram.0.len() <= MOST_CELLS);
        }
        let cells = histogram.cells(100);
        assert_eq!(cells.iter().map(|cell| cell.count).sum::<u64>(), 100_000);
        assert!(cells.contains(&Cell { first: 1 << 63, last: 1 << 63, count: 50_000 }));
    }
}
