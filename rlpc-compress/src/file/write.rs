//! Writes a file in two stages. Any thread can make a record, but each checksum continues the one
//! before it, so those are filled in afterwards and in order.

use super::chain::Chain;
use super::layout::{FIELD_LEN, HEADER_LEN, read_field};
use crate::buffer::Buffer;
use crate::chunk::{ChunkEncoder, ChunkHeader, MAX_OVERHEAD};
use crate::signature::MAGIC;

/// Appends a record for one chunk of `bytes`, with room for its checksum.
pub(crate) fn append_record(
    encoder: &mut ChunkEncoder,
    bytes: &[u8],
    is_last: bool,
    out: &mut Buffer,
) {
    let start = out.len();
    let record = out.grow(FIELD_LEN + bytes.len() + MAX_OVERHEAD + FIELD_LEN);
    let size = encoder.encode(bytes, is_last, &mut record[FIELD_LEN..]);
    record[..FIELD_LEN].copy_from_slice(&(size as u32).to_le_bytes());
    out.truncate(start + FIELD_LEN + size + FIELD_LEN);
}

/// The checksum of a file so far.
pub(crate) struct Checksums(Chain);

impl Checksums {
    /// Starts a file of this `version`, and appends its header to `out`.
    pub(crate) fn start(version: u8, out: &mut Buffer) -> Self {
        let header = out.grow(HEADER_LEN);
        header[..MAGIC.len()].copy_from_slice(&MAGIC);
        header[MAGIC.len()] = version;
        Self(Chain::start(header))
    }

    /// Fills in the checksums of the file's next `records`.
    pub(crate) fn fill_in(&mut self, mut records: &mut [u8]) {
        while !records.is_empty() {
            let (covered, rest) = records.split_at_mut(FIELD_LEN + read_field(records) as usize);
            let (header, _) =
                ChunkHeader::read(&covered[FIELD_LEN..]).expect("the chunk was just written");
            let checksum = self.0.checksum_of(covered);
            self.0 = self.0.after(checksum, header.len);
            rest[..FIELD_LEN].copy_from_slice(&checksum.to_le_bytes());
            records = &mut rest[FIELD_LEN..];
        }
    }
}
