//! Prepares a code's table of ranks, places or slots for vector look-ups.

/// A table of up to 256 bytes, padded so that 256 bytes can be loaded starting at any entry.
pub(super) struct PaddedTable([u8; 512]);

impl PaddedTable {
    /// Pads with 255. In a table of ranks or places that marks an unknown symbol: 255 is valid only
    /// if the code has 256 symbols, and then no padding is looked up.
    pub(super) fn new(entries: &[u8]) -> Self {
        let mut bytes = [u8::MAX; 512];
        bytes[..entries.len()].copy_from_slice(entries);
        Self(bytes)
    }

    /// The table that gives the position of each of `entries`, which are distinct.
    pub(super) fn inverse(entries: impl Iterator<Item = u8>) -> Self {
        let mut table = Self::new(&[]);
        for (position, entry) in entries.enumerate() {
            table.0[usize::from(entry)] = position as u8;
        }
        table
    }

    /// The entries from `first` on.
    #[inline]
    pub(super) fn starting_at(&self, first: u8) -> &[u8; 256] {
        self.0[first.into()..].first_chunk().expect("256 bytes follow each entry")
    }
}

impl FromIterator<u8> for PaddedTable {
    fn from_iter<I: IntoIterator<Item = u8>>(entries: I) -> Self {
        let mut table = Self::new(&[]);
        table.0.iter_mut().zip(entries).for_each(|(place, entry)| *place = entry);
        table
    }
}
