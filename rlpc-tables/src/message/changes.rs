//! The table that decodes a number's change with one load. A later runtime may ignore it.

/// Serves the last code of a number that has differences, which nearly all of a series uses.
///
/// It has an entry for each value of the next [`Self::INDEX_BITS`] bits. An entry is a little-endian
/// `i32`. Its low byte is the length of a codeword with its field, or 0 if the table cannot decode
/// those bits. The rest is a *bias*. Read as a number and added to the bias, the codeword and its
/// field give the key's distance from `origin`, in units.
#[derive(Clone, Copy, Debug)]
pub struct ChangeTable<'a> {
    entries: &'a [u8; ChangeTable::SIZE],
    origin: u64,
    unit: u64,
}

impl<'a> ChangeTable<'a> {
    /// How many bits choose an entry.
    pub const INDEX_BITS: u8 = 9;

    /// The bytes of all the entries.
    pub const SIZE: usize = 4 << Self::INDEX_BITS;

    /// `unit` is 1 if the code has none.
    #[must_use]
    pub const fn new(entries: &'a [u8; ChangeTable::SIZE], origin: u64, unit: u64) -> Self {
        Self { entries, origin, unit }
    }

    /// The entry for this `bias` and `len`, if the bias fits.
    #[must_use]
    pub fn entry(bias: i128, len: u8) -> Option<[u8; 4]> {
        i32::try_from(bias << 8 | i128::from(len)).ok().map(i32::to_le_bytes)
    }

    /// The key whose codeword is at the top of `window`, if the table has it. `take` gets a length,
    /// and returns so many bits unless the length is 0 or they are not there.
    #[inline(always)]
    pub fn decode(&self, window: u64, take: impl FnOnce(u32) -> Option<u64>) -> Option<u64> {
        let index = (window >> (64 - Self::INDEX_BITS)) as usize;
        let entry = i32::from_le_bytes(self.entries.as_chunks().0[index]);
        let units = take(u32::from(entry as u8))?.wrapping_add_signed((entry >> 8).into());
        Some(units.wrapping_mul(self.unit).wrapping_add(self.origin))
    }
}
