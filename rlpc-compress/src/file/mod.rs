//! A file: a header, and then *records*, the last of which holds the last chunk.
//!
//! ```text
//! header    magic number (5 bytes), version (1)
//! record    size of the chunk (4), the chunk, checksum (4)
//! ```
//!
//! A record's checksum is the CRC-32 of the file from its first byte to the end of that chunk, with
//! the earlier checksum fields left out. So it covers the chunk's position too, and a lost or
//! swapped chunk is caught.
//!
//! From version 2, the CRC-32 also takes in each chunk's offset in the decompressed bytes. A seek
//! does not check the records that it skips, but if they gave it a wrong offset, the next one that
//! it reads fails its check.

mod chain;
mod layout;
mod read;
mod skip;
mod write;

pub(crate) use read::{FileRecord, RecordReader};
pub(crate) use skip::Bookmark;
pub(crate) use write::{Checksums, append_record};
