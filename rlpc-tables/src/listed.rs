//! The look-up table of a code whose codewords are listed, and so need not be canonical.
//!
//! The *root* is indexed by the first few bits of input. Where longer codewords share those bits,
//! its entry links to a *subtable*, which is indexed by the next few. Each is sized by how many
//! codewords it holds, so the whole takes under 48 bytes a symbol, however long they are. A codeword
//! that is too long for its subtable is left for the caller to search for.
//!
//! An entry is a little-endian `u32`:
//!
//! | low byte | the other three | meaning |
//! |---|---|---|
//! | 0 | 0 | an unused pattern, or a codeword that is too long for the table |
//! | a length, 1 to 64 | a rank | that codeword |
//! | 128 plus a subtable's bits | the index of its first entry | a link |

use core::ops::Range;

const LINK: u32 = 0x80;
const MAX_ROOT_BITS: u32 = 12;

/// A codeword at the top of a window, with zeros after it. These sort as their digits do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ListedCodeword {
    /// The bits.
    pub window: u64,
    /// How many there are, from 1 to 64.
    pub length: u8,
}

impl ListedCodeword {
    /// How many of this codeword's bits `window` starts with, up to all of them.
    #[inline]
    #[must_use]
    pub fn shared_bits(self, window: u64) -> u32 {
        (self.window ^ window).leading_zeros().min(self.length.into())
    }

    /// Whether `window` starts with this codeword.
    #[inline]
    #[must_use]
    pub fn starts(self, window: u64) -> bool {
        self.shared_bits(window) == self.length.into()
    }
}

/// Finds the rank and the length of a listed codeword in one or two loads.
#[derive(Clone, Copy, Debug)]
pub struct ListedTable<'a> {
    root_bits: u32,
    entries: &'a [[u8; 4]],
}

impl<'a> ListedTable<'a> {
    /// A view of the `bytes` that [`Self::build`] wrote, with the `root_bits` that it returned.
    #[inline]
    #[must_use]
    pub const fn new(root_bits: u32, bytes: &'a [u8]) -> Self {
        Self { root_bits, entries: bytes.as_chunks().0 }
    }

    /// Appends the table to `bytes`, and returns the bits that index its root. The `codewords` are
    /// sorted, there is at least one, and none is a prefix of another.
    pub fn build(codewords: &[ListedCodeword], bytes: &mut impl Extend<u8>) -> u32 {
        let root_bits = longest(codewords).min(bits_to_count(codewords) + 2).min(MAX_ROOT_BITS);
        let root_cells = || cells(codewords, 0..codewords.len(), 0, root_bits);
        let subtable_bits = |ranks: &Range<usize>| {
            let group = &codewords[ranks.clone()];
            longest(group).saturating_sub(root_bits).min(bits_to_count(group) + 1)
        };

        let mut next_subtable = 1 << root_bits;
        for ranks in root_cells() {
            let entry = match subtable_bits(&ranks) {
                0 => leaf(codewords, &ranks, root_bits),
                bits => {
                    let link = next_subtable << 8 | LINK | bits;
                    next_subtable += 1 << bits;
                    link
                }
            };
            bytes.extend(entry.to_le_bytes());
        }
        for group in root_cells() {
            let bits @ 1.. = subtable_bits(&group) else { continue };
            for ranks in cells(codewords, group, root_bits, bits) {
                bytes.extend(leaf(codewords, &ranks, root_bits + bits).to_le_bytes());
            }
        }
        root_bits
    }

    /// The rank and the length of the codeword that starts `window`. The length is 0 if that
    /// codeword is too long for the table, or if there is none.
    #[inline(always)]
    #[must_use]
    pub fn look_up(self, window: u64) -> (u32, u32) {
        let mut entry = self.entry(field(window, 0, self.root_bits));
        if entry & LINK != 0 {
            let offset = field(window, self.root_bits, entry % LINK);
            entry = self.entry((entry >> 8).wrapping_add(offset));
        }
        (entry >> 8, entry & 0xFF)
    }

    #[inline(always)]
    fn entry(self, index: u32) -> u32 {
        self.entries.get(index as usize).map_or(0, |&entry| u32::from_le_bytes(entry))
    }
}

/// The `bits` bits of `window` that follow its first `skipped`.
#[inline(always)]
fn field(window: u64, skipped: u32, bits: u32) -> u32 {
    window.wrapping_shl(skipped).wrapping_shr(bits.wrapping_neg()) as u32
}

fn longest(codewords: &[ListedCodeword]) -> u32 {
    codewords.iter().map(|codeword| codeword.length.into()).max().unwrap_or(0)
}

fn bits_to_count(codewords: &[ListedCodeword]) -> u32 {
    codewords.len().next_power_of_two().ilog2()
}

/// For each entry of a table that is indexed by `bits` bits after the first `skipped`, the ranks of
/// the codewords that agree with its index. The table holds the codewords of `ranks`.
fn cells(
    codewords: &[ListedCodeword],
    mut ranks: Range<usize>,
    skipped: u32,
    bits: u32,
) -> impl Iterator<Item = Range<usize>> {
    let first_cell = move |rank: usize| field(codewords[rank].window, skipped, bits);
    let last_cell = move |rank: usize| {
        let ones_after = u64::MAX.unbounded_shr(codewords[rank].length.into());
        field(codewords[rank].window | ones_after, skipped, bits)
    };
    (0..1 << bits).map(move |cell| {
        ranks.start += ranks.clone().take_while(|&rank| last_cell(rank) < cell).count();
        let count = ranks.clone().take_while(|&rank| first_cell(rank) <= cell).count();
        ranks.start..ranks.start + count
    })
}

/// The entry for the codewords of `ranks`, once `known_bits` bits of input have been looked at.
fn leaf(codewords: &[ListedCodeword], ranks: &Range<usize>, known_bits: u32) -> u32 {
    match codewords[ranks.clone()] {
        [only] if u32::from(only.length) <= known_bits => {
            (ranks.start as u32) << 8 | u32::from(only.length)
        }
        _ => 0,
    }
}
