//! The sizes of a file's fields.

use crate::chunk::MAX_CHUNK;
use crate::signature::MAGIC;

/// The bytes of the magic number and the version.
pub(super) const HEADER_LEN: usize = MAGIC.len() + 1;

/// The bytes of a record's size field. Its checksum field has as many.
pub(super) const FIELD_LEN: usize = 4;

/// The largest compressed chunk that a record may hold.
pub(super) const MAX_CHUNK_SIZE: usize = MAX_CHUNK + 1024;

/// The size or the checksum at the start of `bytes`.
pub(super) fn read_field(bytes: &[u8]) -> u32 {
    u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]])
}
