//! Prepares a code's table of ranks or of slots for vector look-ups.

/// A table of up to 256 bytes, padded so that 256 bytes can be loaded starting at any entry.
pub(super) struct PaddedTable([u8; 512]);

impl PaddedTable {
    /// Pads with 255. In a table of ranks that marks an unknown symbol: 255 is a valid rank only if
    /// the code has 256 symbols, and then no padding is looked up.
    pub(super) fn new(entries: &[u8]) -> Self {
        let mut bytes = [u8::MAX; 512];
        bytes[..entries.len()].copy_from_slice(entries);
        Self(bytes)
    }

    /// The entries from `first` on.
    #[inline]
    pub(super) fn starting_at(&self, first: u8) -> &[u8; 256] {
        self.0[first.into()..].first_chunk().expect("256 bytes follow each entry")
    }
}
