//! Counts a chunk's keys exactly, usually in one pass and without sorting them.
//!
//! A key's *bucket* is its distance from a typical key, rounded as a float would be: buckets hold one
//! key each near the middle, and double in size as the distance does. Each remembers its least and its
//! greatest key, so a lone key far from the middle is still known exactly. If too many keys crowd into far
//! buckets, as hashes of a few names do, they are sorted instead.

/// A chunk gets a bucket for every few keys, within these bounds.
const KEYS_PER_BUCKET: usize = 4;
const FEWEST_BUCKETS: usize = 2048;
const MOST_BUCKETS: usize = 8192;

/// A bucket is *crowded* if its keys are not all equal, and are over `1 / CROWD` of the chunk's keys.
const CROWD: usize = 256;

/// The keys are sorted instead if over `1 / MOST_CROWDED` of them are in crowded buckets.
const MOST_CROWDED: usize = 16;

/// The typical key is the median of about this many.
const MEDIAN_SAMPLE: usize = 31;

/// The interval `first..=last`, and how many of the chunk's keys lie in it.
#[derive(Clone, Copy)]
pub(super) struct Bin {
    pub(super) first: u64,
    pub(super) last: u64,
    pub(super) count: u32,
}

/// Holds memory from one chunk to the next.
#[derive(Default)]
pub(super) struct Histogram {
    /// In rising order. Some are empty.
    pub(super) buckets: Vec<Bin>,
    /// The bucket of each key.
    pub(super) places: Vec<u16>,
}

impl Histogram {
    /// Counts `keys`, of which there is at least one.
    #[inline(always)]
    pub(super) fn count(&mut self, keys: &[u64]) {
        let scale = Scale::of(keys);
        self.places.clear();
        self.places.resize(keys.len(), 0);
        self.buckets.clear();
        self.buckets.resize(scale.len, Bin { first: u64::MAX, last: 0, count: 0 });
        let buckets = &mut self.buckets[..];
        if scale.is_exact() {
            for (place, &key) in self.places.iter_mut().zip(keys) {
                *place = (key - scale.least) as u16;
                buckets[usize::from(*place)].count += 1;
            }
            for (bucket, key) in buckets.iter_mut().zip(scale.least..=scale.greatest) {
                (bucket.first, bucket.last) = (key, key);
            }
            return;
        }
        for (place, &key) in self.places.iter_mut().zip(keys) {
            *place = scale.below.wrapping_add_signed(scale.signed_bucket(key)) as u16;
            let bucket = &mut buckets[usize::from(*place)];
            *bucket = Bin {
                first: bucket.first.min(key),
                last: bucket.last.max(key),
                count: bucket.count + 1,
            };
        }
        let crowds = buckets
            .iter()
            .filter(|bucket| bucket.first < bucket.last)
            .map(|bucket| bucket.count as usize);
        if crowds.filter(|&count| count > keys.len() / CROWD).sum::<usize>()
            > keys.len() / MOST_CROWDED
        {
            self.count_by_sorting(keys);
        }
    }

    fn count_by_sorting(&mut self, keys: &[u64]) {
        self.buckets = sorted_bins(keys.to_vec(), keys.len().div_ceil(FEWEST_BUCKETS) as u32);
        for (place, &key) in self.places.iter_mut().zip(keys) {
            *place = self.buckets.partition_point(|bucket| bucket.last < key) as u16;
        }
    }

    /// The buckets that are not empty. If there are more than `most`, rare neighbours are joined, which
    /// leaves at most about twice that many.
    pub(super) fn bins(&self, most: usize) -> Vec<Bin> {
        let used = || self.buckets.iter().copied().filter(|bucket| bucket.count > 0);
        join_rare(
            used(),
            if used().count() > most { self.places.len().div_ceil(most) as u32 } else { 0 },
        )
    }
}

/// The bins of `keys`, joined as by [`join_rare`].
pub(super) fn sorted_bins(mut keys: Vec<u64>, limit: u32) -> Vec<Bin> {
    keys.sort_unstable();
    let bin = |same: &[u64]| Bin { first: same[0], last: same[0], count: same.len() as u32 };
    join_rare(keys.chunk_by(u64::eq).map(bin), limit)
}

/// Joins neighbours as long as their count stays within `limit`, so a common key keeps its own bin.
fn join_rare(bins: impl Iterator<Item = Bin>, limit: u32) -> Vec<Bin> {
    let mut joined = Vec::<Bin>::new();
    for bin in bins {
        match joined.last_mut().filter(|before| before.count + bin.count <= limit) {
            Some(before) => (before.last, before.count) = (bin.last, before.count + bin.count),
            None => joined.push(bin),
        }
    }
    joined
}

/// Maps keys to buckets, and keeps their order.
#[derive(Clone, Copy)]
struct Scale {
    least: u64,
    middle: u64,
    greatest: u64,
    /// How many bits of a distance are kept after its highest.
    precision: u32,
    /// The count of buckets below the middle key's.
    below: usize,
    /// The count of all buckets.
    len: usize,
}

impl Scale {
    /// The finest scale that has few enough buckets.
    #[inline(always)]
    fn of(keys: &[u64]) -> Self {
        let bounds =
            |(least, greatest): (u64, u64), &key: &u64| (least.min(key), greatest.max(key));
        let (least, greatest) = keys.iter().fold((u64::MAX, 0), bounds);
        let mut sample = Vec::from_iter(keys.iter().step_by(keys.len().div_ceil(MEDIAN_SAMPLE)));
        sample.sort_unstable();
        let middle = *sample[sample.len() / 2];

        let most = (keys.len() / KEYS_PER_BUCKET).clamp(FEWEST_BUCKETS, MOST_BUCKETS);
        let mut scale = Self { least, middle, greatest, precision: most.ilog2(), below: 0, len: 0 };
        loop {
            scale.below = scale.signed_bucket(least).unsigned_abs();
            scale.len = scale.below + scale.signed_bucket(greatest).unsigned_abs() + 1;
            if scale.len <= most {
                return scale;
            }
            scale.precision -= 1;
        }
    }

    /// Whether each key has a bucket of its own.
    fn is_exact(self) -> bool {
        self.greatest - self.least < self.len as u64
    }

    /// The bucket of `key`, counted from the middle key's. There is no branch, since a key is as likely
    /// to be on one side as on the other.
    #[inline(always)]
    fn signed_bucket(self, key: u64) -> isize {
        let mirror = u64::from(key < self.middle).wrapping_neg();
        let distance = key.wrapping_sub(self.middle) ^ mirror;
        let dropped = (distance | 1 << self.precision).ilog2() - self.precision;
        (((u64::from(dropped) << self.precision) + (distance >> dropped)) ^ mirror) as isize
    }
}
