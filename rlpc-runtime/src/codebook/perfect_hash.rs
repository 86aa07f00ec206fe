//! Finds the rank of a symbol among symbols that lie far apart, with no search.
//!
//! A first hash puts each symbol in a small *bucket*. Each bucket has a multiplier of its own for a
//! second hash, chosen so that no two symbols share an entry of the table.

use alloc::{vec, vec::Vec};

use rlpc_tables::NO_SLOT;

/// An attempt gives up, and the next takes another first hash, after trying this many entries for
/// each symbol. So symbols that were chosen to collide cost little time.
const TRIES_PER_SYMBOL: usize = 64;

/// A symbol and its rank.
type RankEntry = (u32, u32);

const EMPTY: RankEntry = (0, NO_SLOT);

pub(super) struct PerfectHash {
    first_multiplier: u64,
    /// The multiplier of each bucket. Both counts, of buckets and of entries, are powers of two.
    multipliers: Vec<u64>,
    entries: Vec<RankEntry>,
}

impl PerfectHash {
    /// Takes one or more distinct symbols, in rank order.
    pub(super) fn new(ranked: impl Iterator<Item = u32>) -> Self {
        let mut pairs: Vec<RankEntry> = ranked.zip(0..).collect();
        // Odd numbers that look random: a linear congruential generator, less its weakest bits.
        let mut state = 0_u64;
        let mut next_multiplier = || {
            state = state.wrapping_mul(0xD134_2543_DE82_EF95).wrapping_add(0x9E37_79B9_7F4A_7C15);
            state >> 8 | 1
        };
        // At most half of the entries get used, so nearly every attempt succeeds.
        loop {
            if let Some(hash) = Self::attempt(&mut pairs, &mut next_multiplier) {
                return hash;
            }
        }
    }

    fn attempt(pairs: &mut [RankEntry], next_multiplier: &mut dyn FnMut() -> u64) -> Option<Self> {
        let len = (2 * pairs.len()).next_power_of_two();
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
        // An unknown symbol may land on a spare entry, and must not match it.
        entries.iter_mut().filter(|entry| **entry == EMPTY).for_each(|entry| *entry = pairs[0]);
        Some(Self { first_multiplier, multipliers, entries })
    }

    /// A function that gives the rank of a symbol, if any. It keeps the fields in registers.
    #[inline(always)]
    pub(super) fn finder(&self) -> impl Fn(u32) -> Option<u32> {
        let (first, multipliers, entries) =
            (self.first_multiplier, &*self.multipliers, &*self.entries);
        // This shows the compiler that no hash is out of bounds.
        assert!(!multipliers.is_empty() && !entries.is_empty());
        #[inline(always)]
        move |symbol| {
            let multiplier = multipliers[hash(symbol, first, multipliers.len())];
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
