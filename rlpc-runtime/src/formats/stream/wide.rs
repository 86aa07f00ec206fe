//! Decodes the ranks of a code that has no byte slots, and so no run table.
//!
//! Such a code has too many codewords to list, but few lengths. Codewords are canonical, so all
//! those of one length lie together, and the first few bits nearly always tell the length. The rank
//! is then the codeword's value minus an offset that depends only on that length.

use rlpc_tables::Level;

use crate::kernel::Lane;

/// How many bits index the table.
const BITS: u32 = 11;
/// The bits that a load of eight bytes is sure to give, at any bit position.
const LOADED_BITS: u32 = 57;

/// The length of the codeword that starts with each value of [`BITS`] bits.
pub(super) struct LengthTable {
    /// It is 0 where those bits can start two lengths, an unused pattern or a very long codeword.
    lengths: [u8; 1 << BITS],
    /// For each length, a codeword's value minus its rank. Only the low 32 bits matter. With an
    /// entry for every byte, it needs no bounds check.
    offsets: [u32; 256],
    /// How many codewords of the table surely fit in one load.
    per_load: usize,
}

impl LengthTable {
    pub(super) fn new(levels: &[Level]) -> Self {
        let mut table = Self { lengths: [0; _], offsets: [0; _], per_load: 1 };
        for level in levels.iter().take_while(|level| u32::from(level.length) <= LOADED_BITS) {
            // The entries that lie wholly within this level.
            let scale = |codeword: u64| u128::from(codeword) << BITS;
            let start = (scale(level.first_codeword) + (1 << level.length) - 1) >> level.length;
            let end = scale(level.first_codeword + u64::from(level.count)) >> level.length;
            if start < end {
                table.lengths[start as usize..end as usize].fill(level.length);
                table.offsets[usize::from(level.length)] =
                    (level.first_codeword as u32).wrapping_sub(level.first_rank);
                table.per_load = (LOADED_BITS / u32::from(level.length)) as usize;
            }
        }
        table
    }

    /// Decodes ranks until the table knows no length, or the input or `out` is nearly used up.
    /// Returns the count.
    pub(super) fn decode<L: Lane>(&self, bytes: &[u8], position: &mut u64, out: &mut [L]) -> usize {
        let (mut at, mut count) = (*position, 0);
        'loads: while let Some(input) = bytes[(at / 8) as usize..].first_chunk()
            && let Some(ranks) = out.get_mut(count..count + self.per_load)
        {
            let mut window = u64::from_be_bytes(*input) << (at % 8);
            for rank in ranks {
                let length = u32::from(self.lengths[(window >> (64 - BITS)) as usize]);
                if length == 0 {
                    break 'loads;
                }
                let codeword = (window >> (64 - length)) as u32;
                *rank = L::truncate(codeword.wrapping_sub(self.offsets[length as usize]));
                window <<= length;
                at += u64::from(length);
                count += 1;
            }
        }
        *position = at;
        count
    }
}
