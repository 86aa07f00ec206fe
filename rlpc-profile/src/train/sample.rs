//! Keeps an even sample of a stream of values, in their order, in bounded memory.

/// With fewer values than this, none are held out.
pub(super) const FEWEST_TO_SPLIT: usize = 8;

/// Up to `MOST` values. It has them all until there are more, and then about every second one, every
/// fourth one, and so on.
///
/// A hash of a value's position decides whether it stays. A fixed stride could fall in step with a
/// pattern in the data, such as two sensors that take turns.
#[derive(Clone)]
pub(super) struct Sample<T, const MOST: usize> {
    /// Each value, and how many times the sample can be halved before that value is dropped.
    kept: Vec<(T, u8)>,
    seen: u64,
    halvings: u8,
}

impl<T, const MOST: usize> Default for Sample<T, MOST> {
    fn default() -> Self {
        Self { kept: Vec::new(), seen: 0, halvings: 0 }
    }
}

impl<T, const MOST: usize> Sample<T, MOST> {
    /// Offers the next value, which is made only if it is kept.
    pub(super) fn add(&mut self, make: impl FnOnce() -> T) {
        self.seen += 1;
        let survives = scramble(self.seen).leading_zeros() as u8;
        while survives >= self.halvings && self.kept.len() == MOST {
            self.halvings += 1;
            self.kept.retain(|&(_, survives)| survives >= self.halvings);
        }
        if survives >= self.halvings {
            self.kept.push((make(), survives));
        }
    }

    /// How many values were offered.
    pub(super) fn seen(&self) -> u64 {
        self.seen
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &T> + Clone {
        self.kept.iter().map(|(value, _)| value)
    }
}

/// The first three quarters of `values`, to fit a code to, and the last quarter, to measure it on.
pub(super) fn split<T>(values: &[T]) -> Option<(&[T], &[T])> {
    (values.len() >= FEWEST_TO_SPLIT).then(|| values.split_at(values.len() - values.len() / 4))
}

/// A hash whose high bits show no pattern for consecutive numbers.
fn scramble(number: u64) -> u64 {
    let mix = |bits: u64| (bits ^ bits >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    mix(mix(mix(number)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_bounded_in_order_and_even() {
        let mut sample = Sample::<u32, 1024>::default();
        (0..100_000).for_each(|value| sample.add(|| value));
        let kept = Vec::from_iter(sample.iter().copied());
        assert!(kept.is_sorted() && (450..=1024).contains(&kept.len()));
        for is_in_half in [|value: &&u32| **value < 50_000, |value: &&u32| value.is_multiple_of(2)]
        {
            let percent = 100 * kept.iter().filter(is_in_half).count() / kept.len();
            assert!((44..56).contains(&percent), "{percent}");
        }
    }
}
