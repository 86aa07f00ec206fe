//! Canonical codewords, described by one [`Level`] for each length in use.
//!
//! The codewords of one length are consecutive numbers, so a level needs only the first of them and
//! their count. The lengths 1, 3, 3 give the codewords `0`, `100` and `101`, and these levels:
//!
//! | `length` | `count` | `first_rank` | `first_codeword` |
//! |--:|--:|--:|--:|
//! | 1 | 1 | 0 | `0b0` |
//! | 3 | 2 | 1 | `0b100` |

use core::fmt;

/// The codewords of one length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    /// Their length, in digits.
    pub length: u8,
    /// How many there are: at least one.
    pub count: u32,
    /// The rank of the first codeword, which is the count of shorter codewords.
    pub first_rank: u32,
    /// The first codeword, as a number.
    pub first_codeword: u64,
}

impl Level {
    /// The codeword that has `rank`, which belongs to this level.
    #[inline]
    #[must_use]
    pub const fn codeword(&self, rank: u32) -> u64 {
        self.first_codeword + (rank - self.first_rank) as u64
    }

    /// The rank of a prefix of this length, if it is a codeword.
    #[inline]
    #[must_use]
    pub const fn rank(&self, prefix: u64) -> Option<u32> {
        let offset = prefix.wrapping_sub(self.first_codeword);
        if offset < self.count as u64 { Some(self.first_rank + offset as u32) } else { None }
    }

    /// The rank and the length of the binary codeword at the top of `window`, if it is of this level.
    #[inline]
    #[must_use]
    pub fn decode(&self, window: u64) -> Option<(u32, u8)> {
        let prefix = window.wrapping_shr(u64::BITS.wrapping_sub(self.length.into()));
        Some((self.rank(prefix)?, self.length))
    }

    /// This level's part of a list that is in rank order.
    #[inline]
    #[must_use]
    pub fn part_of<'a, T>(&self, ranked: &'a [T]) -> &'a [T] {
        &ranked[self.first_rank as usize..][..self.count as usize]
    }
}

/// Why no prefix code has the given lengths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LengthsError {
    /// There are no lengths.
    Empty,
    /// The lengths ask for more codewords than there are.
    Oversubscribed {
        /// The shortest length at which codewords run out.
        length: u8,
    },
}

impl fmt::Display for LengthsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str("a code needs a symbol with a length above 0"),
            Self::Oversubscribed { length } => {
                write!(f, "no prefix code has these lengths: codewords run out at length {length}")
            }
        }
    }
}

/// Calls `push` with each level of the code that has these `lengths`, shortest first.
///
/// The caller has checked that there are at most [`MAX_SYMBOLS`](crate::MAX_SYMBOLS) lengths, that
/// none is 0, and that each codeword fits 64 bits.
///
/// # Errors
///
/// If no prefix code has these lengths.
#[inline]
pub fn build(radix: u16, lengths: &[u8], push: impl FnMut(Level)) -> Result<(), LengthsError> {
    let in_use = lengths.iter().fold(0_u64, |bits, &length| bits | 1 << length_index(length));
    build_from_counts(radix, in_use, |length| count_of(length, lengths), push)
}

/// As [`build`], given how many codewords have each length. Bit `n` of `in_use` is set if any have
/// the length `n + 1`.
///
/// # Errors
///
/// If no prefix code has these lengths.
#[inline]
pub fn build_from_counts(
    radix: u16,
    mut in_use: u64,
    count_of: impl Fn(u8) -> u32,
    mut push: impl FnMut(Level),
) -> Result<(), LengthsError> {
    if in_use == 0 {
        return Err(LengthsError::Empty);
    }

    // Of the `patterns` that have `depth` digits, the first `taken` begin with a codeword.
    let (mut taken, mut patterns) = (0_u128, 1_u128);
    let mut depth = 0;
    let mut first_rank = 0;
    while in_use != 0 {
        let length = in_use.trailing_zeros() as u8 + 1;
        let count = count_of(length);
        let fanout = u128::from(radix).pow((length - depth).into());
        let first_codeword = taken * fanout;
        taken = first_codeword + u128::from(count);
        patterns *= fanout;
        if taken > patterns {
            return Err(LengthsError::Oversubscribed { length });
        }
        push(Level { length, count, first_rank, first_codeword: first_codeword as u64 });
        first_rank += count;
        depth = length;
        in_use &= in_use - 1;
    }
    Ok(())
}

/// How many of `lengths` are `length`. One such pass for each length in use is faster than a
/// histogram, since the compiler can compare and add a vector of bytes at a time.
#[inline]
fn count_of(length: u8, lengths: &[u8]) -> u32 {
    let count = |part: &[u8]| part.iter().map(|&each| u8::from(each == length)).sum::<u8>();
    lengths.chunks(128).map(|part| u32::from(count(part))).sum()
}

/// The rank of each symbol, in declared order, given the `levels` that [`build`] made of `lengths`.
#[inline]
pub fn ranks(levels: &[Level], lengths: &[u8]) -> impl Iterator<Item = u32> {
    let mut next_rank = [0; 64];
    for level in levels {
        next_rank[length_index(level.length)] = level.first_rank;
    }
    lengths.iter().map(move |&length| {
        let rank = next_rank[length_index(length)];
        next_rank[length_index(length)] = rank + 1;
        rank
    })
}

/// The ranks of the symbols that have these `indices` in declared order, in a code of up to 256.
#[inline]
pub fn ranks_at(levels: &[Level], lengths: &[u8], indices: &[u8]) -> impl Iterator<Item = u8> {
    let mut all = [0; 256];
    all.iter_mut().zip(ranks(levels, lengths)).for_each(|(place, rank)| *place = rank as u8);
    indices.iter().map(move |&index| all[usize::from(index)])
}

/// Maps the lengths 1 to 64 to an index that needs no bounds check in an array of 64.
#[inline]
fn length_index(length: u8) -> usize {
    usize::from(length.wrapping_sub(1) % 64)
}

/// The level that holds `rank`, unless that is past the last symbol.
#[inline]
#[must_use]
pub const fn find(levels: &[Level], rank: u32) -> Option<&Level> {
    // Counting has no branch that depends on the rank, which the CPU would often mispredict.
    let mut passed = 0;
    let mut rest = levels;
    while let [level, longer @ ..] = rest {
        passed += (rank >= level.first_rank + level.count) as usize;
        rest = longer;
    }
    if passed < levels.len() { Some(&levels[passed]) } else { None }
}

/// The rank and the length of the binary codeword at the top of `window`.
#[inline]
#[must_use]
pub fn decode(levels: &[Level], window: u64) -> Option<(u32, u8)> {
    levels.iter().find_map(|level| level.decode(window))
}
