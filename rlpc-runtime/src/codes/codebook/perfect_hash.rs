//! Finds the rank of a symbol among symbols that lie far apart, with no search.
//!
//! A hash is some bits of the symbol times a multiplier, and no two symbols may share one. For
//! evenly spaced symbols, one multiplier soon turns up that serves them all. Otherwise a first hash
//! puts each symbol in a small *bucket*, and each bucket gets a multiplier of its own.

use alloc::{vec, vec::Vec};

use rlpc_tables::NO_SLOT;

/// The multipliers that are tried before symbols go into buckets.
const SINGLE_TRIES: usize = 16;
/// An attempt with buckets may probe this many entries for each symbol. It then gives up, and the
/// next attempt uses another first hash. So symbols that were chosen to collide cost little time.
const TRIES_PER_SYMBOL: usize = 64;

/// A symbol and its rank.
type RankEntry = (u32, u32);

const EMPTY: RankEntry = (0, NO_SLOT);

pub(super) struct PerfectHash {
    first_multiplier: u64,
    /// The multiplier of each bucket. Both counts, of buckets and of entries, are powers of two.
    /// There are no buckets if the first hash is enough.
    multipliers: Vec<u64>,
    entries: Vec<RankEntry>,
}

impl PerfectHash {
    /// Takes one or more distinct symbols, in rank order.
    pub(super) fn new(ranked: impl Iterator<Item = u32>) -> Self {
        let mut pairs: Vec<RankEntry> = ranked.zip(0..).collect();
        // Odd numbers that look random: a linear congruential generator, without its weak low bits.
        let mut state = 0_u64;
        let mut next_multiplier = || {
            state = state.wrapping_mul(0xD134_2543_DE82_EF95).wrapping_add(0x9E37_79B9_7F4A_7C15);
            state >> 8 | 1
        };
        let mut entries = vec![EMPTY; (2 * pairs.len()).next_power_of_two()];
        let len = entries.len();
        let single = (0..SINGLE_TRIES).map(|_| next_multiplier()).find(|&multiplier| {
            insert(&mut entries, &pairs, |symbol| hash(symbol, multiplier, len))
        });
        let mut table = match single {
            Some(first_multiplier) => Self { first_multiplier, multipliers: Vec::new(), entries },
            // At most half of the entries get used, so nearly every attempt succeeds.
            None => loop {
                if let Some(table) = Self::attempt(&mut pairs, len, &mut next_multiplier) {
                    break table;
                }
            },
        };
        // An unknown symbol may land on a spare entry, and must not match it.
        table
            .entries
            .iter_mut()
            .filter(|entry| **entry == EMPTY)
            .for_each(|entry| *entry = pairs[0]);
        table
    }

    fn attempt(
        pairs: &mut [RankEntry],
        len: usize,
        next_multiplier: &mut dyn FnMut() -> u64,
    ) -> Option<Self> {
        let (buckets, first_multiplier) = (len / 2, next_multiplier());
        let bucket_of = |pair: &RankEntry| hash(pair.0, first_multiplier, buckets);
        pairs.sort_unstable_by_key(bucket_of);

        let (mut multipliers, mut entries) = (vec![0; buckets], vec![EMPTY; len]);
        let mut tries_left = TRIES_PER_SYMBOL * pairs.len();
        for bucket in pairs.chunk_by(|a, b| bucket_of(a) == bucket_of(b)) {
            multipliers[bucket_of(&bucket[0])] = loop {
                tries_left = tries_left.checked_sub(bucket.len())?;
                let multiplier = next_multiplier();
                if insert(&mut entries, bucket, |symbol| hash(symbol, multiplier, len)) {
                    break multiplier;
                }
            };
        }
        Some(Self { first_multiplier, multipliers, entries })
    }

    #[inline]
    pub(super) fn has_buckets(&self) -> bool {
        !self.multipliers.is_empty()
    }

    /// The rank of `symbol`, if it has one.
    #[inline]
    pub(super) fn rank(&self, symbol: u32) -> Option<u32> {
        if self.has_buckets() {
            self.finder::<true>()(symbol)
        } else {
            self.finder::<false>()(symbol)
        }
    }

    /// [`Self::rank`] as a function for a loop, which keeps the fields in registers. `BUCKETS` must
    /// be what [`Self::has_buckets`] returns.
    #[inline(always)]
    pub(super) fn finder<const BUCKETS: bool>(&self) -> impl Fn(u32) -> Option<u32> {
        let (first, multipliers, entries) =
            (self.first_multiplier, &*self.multipliers, &*self.entries);
        // This also shows the compiler that no hash is out of bounds.
        assert!(multipliers.is_empty() != BUCKETS && !entries.is_empty());
        #[inline(always)]
        move |symbol| {
            let multiplier =
                if BUCKETS { multipliers[hash(symbol, first, multipliers.len())] } else { first };
            let (found, rank) = entries[hash(symbol, multiplier, entries.len())];
            if found == symbol { Some(rank) } else { None }
        }
    }
}

/// A place below `len`, which is a power of two. These bits of the product depend on every bit of
/// the symbol.
#[inline(always)]
fn hash(symbol: u32, multiplier: u64, len: usize) -> usize {
    (u64::from(symbol).wrapping_mul(multiplier) >> 32) as usize & (len - 1)
}

/// Puts all of `bucket` in `entries`, or none of it if some place is taken.
fn insert(entries: &mut [RankEntry], bucket: &[RankEntry], place: impl Fn(u32) -> usize) -> bool {
    for (done, &pair) in bucket.iter().enumerate() {
        if entries[place(pair.0)] != EMPTY {
            bucket[..done].iter().for_each(|pair| entries[place(pair.0)] = EMPTY);
            return false;
        }
        entries[place(pair.0)] = pair;
    }
    true
}
