//! The layout of the bytes of `packed_strings!`. It may change, since the macro and the runtime
//! always come from the same release.
//!
//! The bytes hold the codewords of each different string, then the dictionary, the index and
//! [`PADDING`]. The first three are bit-packed, high bit first, and a *position* counts bits.
//!
//! The dictionary has an entry for each symbol. Each is a number, and all have the same width:
//!
//! | number | the symbol stands for |
//! |---|---|
//! | 0 | the end of a string |
//! | 1 + a scalar value | that character |
//! | `first_pair + (left << symbol_bits) + right` | the symbol `left`, and then the symbol `right` |

/// The most symbols that a dictionary may have. With this many, every entry still fits a `u32`.
pub const MAX_SYMBOLS: u16 = 65_000;

/// The most symbols that a reader has to set aside. It expands the left half of a pair first, and
/// keeps the right half on a stack of this size.
pub const MAX_DEPTH: u8 = 8;

/// The count of zero bytes at the end, which let [`window`] load eight bytes at any position.
pub const PADDING: usize = 7;

/// The bits from `position` on, with the first on top. At least 57 of them are valid.
#[inline]
#[must_use]
pub fn window(bytes: &[u8], position: u32) -> u64 {
    let word = bytes.get((position / 8) as usize..).and_then(<[u8]>::first_chunk);
    word.map_or(0, |&word| u64::from_be_bytes(word) << (position % 8))
}

/// Where the parts of one declaration's bytes are.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The count of strings.
    pub len: u32,
    /// For each symbol, the number of its entry.
    pub dictionary: Numbers,
    /// What those numbers mean.
    pub entries: EntryLayout,
    /// For each string, the position of its first codeword.
    pub index: Numbers,
}

/// A bit-packed array of numbers.
#[derive(Clone, Copy, Debug)]
pub struct Numbers {
    /// The position of the first.
    pub start: u32,
    /// The bits of each, from 1 to 32.
    pub width: u8,
}

impl Numbers {
    /// The number at `index`.
    #[inline]
    #[must_use]
    pub fn get(self, bytes: &[u8], index: u32) -> u32 {
        let width = u32::from(self.width);
        (window(bytes, self.start + index * width) >> 32) as u32 >> (32 - width)
    }
}

/// What a symbol stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// The end of a string.
    End,
    /// One character.
    Char(char),
    /// Two other symbols, in this order.
    Pair(u16, u16),
}

/// How one dictionary writes its entries as numbers.
#[derive(Clone, Copy, Debug)]
pub struct EntryLayout {
    /// The least number that stands for a pair.
    pub first_pair: u32,
    /// The bits that any symbol fits in.
    pub symbol_bits: u8,
}

impl EntryLayout {
    /// The layout for this many `symbols`, with no character above `highest`.
    #[must_use]
    pub const fn new(symbols: u16, highest: char) -> Self {
        let symbol_bits = (u16::BITS - symbols.saturating_sub(1).leading_zeros()) as u8;
        Self { first_pair: highest as u32 + 2, symbol_bits }
    }

    /// The number that stands for `entry`.
    #[must_use]
    pub const fn number(self, entry: Entry) -> u32 {
        match entry {
            Entry::End => 0,
            Entry::Char(character) => character as u32 + 1,
            Entry::Pair(left, right) => {
                self.first_pair + ((left as u32) << self.symbol_bits) + right as u32
            }
        }
    }

    /// The entry that `number` stands for.
    #[inline]
    #[must_use]
    pub fn entry(self, number: u32) -> Entry {
        let Some(both) = number.checked_sub(self.first_pair) else {
            return number.checked_sub(1).and_then(char::from_u32).map_or(Entry::End, Entry::Char);
        };
        let left = both >> self.symbol_bits;
        Entry::Pair(left as u16, (both - (left << self.symbol_bits)) as u16)
    }
}
