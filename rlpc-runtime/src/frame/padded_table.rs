//! Prepares a code's table of ranks or of slots for vector look-ups.

/// A table of up to 256 bytes, padded so that a vector can load 256 from any of its entries on.
pub(super) struct PaddedTable([u8; 512]);

impl PaddedTable {
    /// The padding is 255. As a rank that is past the last one, unless every slot is in use.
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
