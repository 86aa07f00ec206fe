//! Each record's checksum depends on the records before it.

use super::layout::HEADER_LEN;

/// What a record's checksum needs to know of the file before that record.
#[derive(Clone, Copy, Default)]
pub(super) struct Chain {
    /// The checksum of the record before, or of the file's header.
    checksum: u32,
    /// How many decompressed bytes come before the record. Version 1 leaves this out.
    position: Option<u64>,
}

impl Chain {
    /// For the first record after a file's `header`.
    pub(super) fn start(header: &[u8]) -> Self {
        let version = header[HEADER_LEN - 1];
        Self { checksum: crc32fast::hash(header), position: (version > 1).then_some(0) }
    }

    /// The checksum of the record whose size field and chunk are `covered`.
    pub(super) fn checksum_of(self, covered: &[u8]) -> u32 {
        let mut hasher = crc32fast::Hasher::new_with_initial(self.checksum);
        if let Some(position) = self.position {
            hasher.update(&position.to_le_bytes());
        }
        hasher.update(covered);
        hasher.finalize()
    }

    /// For the record after one that has this `checksum`, and holds `len` decompressed bytes.
    pub(super) fn after(self, checksum: u32, len: usize) -> Self {
        Self { checksum, position: self.position.map(|position| position + len as u64) }
    }
}
