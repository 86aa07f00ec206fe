//! The tables that speed up one node. A later runtime may ignore them.
//!
//! They cover the arms and the spare. Whatever they lack, such as the escape or a long codeword, is
//! left to the node's [`CodeTable`](super::CodeTable).

use super::code::Record;
use super::key_hash;

/// Bits 8 and up hold a codeword and its field, and the low byte holds their length. A length of 0
/// means that these tables cannot code the value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Packed(u64);

impl Packed {
    /// The most bits that it holds. After that many, a window of 57 bits still has enough left to
    /// look up the next codeword.
    pub const MAX_LEN: u32 = 47;

    /// Takes the low 56 bits of `bits`.
    #[must_use]
    pub const fn new(bits: u64, len: u8) -> Self {
        Self(bits << 8 | len as u64)
    }

    /// The codeword and the field.
    #[inline(always)]
    #[must_use]
    pub const fn bits(self) -> u64 {
        self.0 >> 8
    }

    /// Their length.
    #[inline(always)]
    #[must_use]
    pub const fn bit_len(self) -> u32 {
        self.0 as u8 as u32
    }

    /// The same with `offset` added to the field. The sum wraps, so the offset may be negative.
    #[inline(always)]
    #[must_use]
    pub const fn plus(self, offset: u64) -> Self {
        Self(self.0.wrapping_add(offset << 8))
    }
}

/// All that coding needs of one arm, or of the spare.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// A range's first key, or a string's [`text_key`](super::text_key).
    pub first: u64,
    /// A range's last key. For a string: its start in the code's text, above a byte with its length.
    pub last: u64,
    /// What `first` is coded as.
    pub packed: Packed,
    /// What `first` would be coded as in the spare, if the spare holds every key between the range
    /// before and this one. `pack` subtracts from it, for a key in that gap.
    pub in_gap: Packed,
}

impl Entry {
    /// The entry as four little-endian words.
    pub fn to_bytes(self) -> impl Iterator<Item = u8> {
        [self.first, self.last, self.packed.0, self.in_gap.0].into_iter().flat_map(u64::to_le_bytes)
    }

    /// Where a string's entry says that the string is.
    #[inline(always)]
    #[must_use]
    pub fn string(self) -> Record {
        Record { first: self.last >> 8, size: self.last as u8 }
    }

    #[inline(always)]
    fn from_bytes(words: &[[u8; 8]; 4]) -> Self {
        let word = |place: usize| u64::from_le_bytes(words[place]);
        Self { first: word(0), last: word(1), packed: Packed(word(2)), in_gap: Packed(word(3)) }
    }

    /// What `key` is coded as. It lies in this range, or in the gap before it.
    #[inline(always)]
    fn pack(self, key: u64) -> Packed {
        // A branch here would be mispredicted.
        let packed = core::hint::select_unpredictable(key < self.first, self.in_gap, self.packed);
        packed.plus(key.wrapping_sub(self.first))
    }
}

/// A view of one node's tables.
#[derive(Clone, Copy, Debug)]
pub struct SpeedTables<'a> {
    entries: &'a [[[u8; 8]; 4]],
    index: &'a [u8],
    base: u64,
    shift: u32,
    decode: &'a [[u8; 2]],
    decode_shift: u32,
    direct: &'a [[u8; 4]],
    direct_base: u64,
}

impl<'a> SpeedTables<'a> {
    /// The most bits that index the table for decoding.
    pub const MAX_DECODE_BITS: u8 = 10;

    /// In the index of a string's node, a place that holds no string.
    pub const VACANT: u8 = u8::MAX;

    /// - `entries` has an [`Entry`] for each arm, then one for the keys after the last arm, whose
    ///   `last` is the greatest `u64`, and then one for the spare.
    /// - `index` leads from a value to its entry. For numbers it has a place for some values of
    ///   `(key - base) >> shift`, which holds the first arm that ends at or after those keys. For
    ///   strings it is a hash table with linear probing, whose size is a power of two.
    /// - `decode` has two bytes for each value of the next few bits: the number of an entry, and
    ///   the length of its codeword and field. That is 0 if the bits are too few to tell.
    #[must_use]
    pub const fn new(
        entries: &'a [u8],
        index: &'a [u8],
        base: u64,
        shift: u32,
        decode: &'a [u8],
    ) -> Self {
        let decode: &[[u8; 2]] = decode.as_chunks().0;
        let decode_shift = 64 - decode.len().ilog2();
        Self {
            entries: entries.as_chunks().0.as_chunks().0,
            index,
            base,
            shift,
            decode,
            decode_shift,
            direct: &[],
            direct_base: 0,
        }
    }

    /// Adds a table with a [`Self::direct_place`] for each key from `base` on.
    #[must_use]
    pub const fn with_direct(self, base: u64, direct: &'a [u8]) -> Self {
        Self { direct: direct.as_chunks().0, direct_base: base, ..self }
    }

    /// What [`Self::search_key`] gives for `key`, in four bytes: the length, the number of the entry,
    /// and the little-endian bits. The length is 0 if they do not fit.
    #[must_use]
    pub fn direct_place(&self, key: u64) -> [u8; 4] {
        match self.search_key(key) {
            Some((number, packed)) if packed.bit_len() <= u16::BITS => {
                let [low, high] = (packed.bits() as u16).to_le_bytes();
                [packed.bit_len() as u8, number as u8, low, high]
            }
            _ => [0; 4],
        }
    }

    /// As [`Self::index_key`] with one load, if the direct table can code `key`.
    #[inline(always)]
    #[must_use]
    pub fn direct_key(&self, key: u64) -> Option<(usize, Packed)> {
        let place = usize::try_from(key.wrapping_sub(self.direct_base)).ok()?;
        let &[len, number, low, high] = self.direct.get(place)?;
        (len > 0).then(|| (number.into(), Packed::new(u16::from_le_bytes([low, high]).into(), len)))
    }

    /// The entry that has this number.
    #[inline(always)]
    #[must_use]
    pub fn entry(&self, number: usize) -> Option<Entry> {
        self.entries.get(number).map(Entry::from_bytes)
    }

    /// The number of the spare's entry.
    #[inline(always)]
    #[must_use]
    pub fn spare(&self) -> usize {
        self.entries.len().wrapping_sub(1)
    }

    /// The number of `key`'s entry, and what `key` is coded as, whose length may be 0. It tries only
    /// the entry that the index names and the next, so `None` calls for [`Self::search_key`].
    #[inline(always)]
    #[must_use]
    pub fn index_key(&self, key: u64) -> Option<(usize, Packed)> {
        let place = usize::try_from(key.checked_sub(self.base)?.wrapping_shr(self.shift)).ok()?;
        let number = usize::from(*self.index.get(place)?);
        let pair = self.entries.get(number..number + 2)?;
        let step = usize::from(key > Entry::from_bytes(&pair[0]).last);
        let entry = Entry::from_bytes(&pair[step]);
        (key <= entry.last).then(|| (number + step, entry.pack(key)))
    }

    /// As [`Self::index_key`] for any key, by a binary search.
    #[must_use]
    pub fn search_key(&self, key: u64) -> Option<(usize, Packed)> {
        let (_spare, sorted) = self.entries.split_last()?;
        let number = sorted.partition_point(|entry| Entry::from_bytes(entry).last < key);
        Some((number, self.entry(number)?.pack(key)))
    }

    /// The entry of the string that has this `text_key`, and of which `is_same` holds.
    #[inline(always)]
    pub fn find_text(&self, key: u64, is_same: impl Fn(Entry) -> bool) -> Option<Entry> {
        for place in Self::probe(key, self.index.len()) {
            // A vacant place is past every entry, and ends the search.
            let entry = self.entry(usize::from(*self.index.get(place)?))?;
            if entry.first == key && is_same(entry) {
                return Some(entry);
            }
        }
        None
    }

    /// The places, in an index of `len`, where the string with this `text_key` may be.
    #[inline(always)]
    pub fn probe(key: u64, len: usize) -> impl Iterator<Item = usize> {
        let start = (key_hash(key) >> 20) as usize;
        (0..len).map(move |step| (start + step) & (len - 1))
    }

    /// The number of the entry whose codeword is at the top of `window`, and the length of that
    /// codeword and its field, or else 0.
    #[inline(always)]
    #[must_use]
    pub fn look_up(&self, window: u64) -> Option<(usize, u32)> {
        let &[number, len] = self.decode.get(window.wrapping_shr(self.decode_shift) as usize)?;
        Some((number.into(), len.into()))
    }
}
