//! Moves over records without decoding them, and returns to places that it has passed.

use std::io::{self, Read, Seek, SeekFrom};

use super::chain::Chain;
use super::layout::{FIELD_LEN, read_field};
use super::read::{FileRecord, RecordReader};
use crate::chunk::{ChunkHeader, MAX_CHUNK};
use crate::error::ChunkPlace;

/// The most bytes in a chunk's header. Even the smallest record has this many after its size field,
/// counting its checksum, so reading them never runs into the next record.
const PEEK_LEN: usize = 5;

/// A record below this size is always checked, which takes about as long as skipping it. Small
/// records also lie close together, so a damaged size could easily point at the start of a later one.
const SMALLEST_UNCHECKED: usize = 8 << 10;

/// The state of a [`RecordReader`] between two records. The default is the start of the input.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bookmark {
    chain: Option<Chain>,
    place: ChunkPlace,
}

impl<R: Read + Seek> RecordReader<R> {
    /// Where the next record starts. The last call must have succeeded.
    pub(crate) fn bookmark(&self) -> Bookmark {
        Bookmark { chain: self.chain, place: self.place }
    }

    /// The position that the input had when this reader was made. `record` is the one that every
    /// call has been given.
    pub(crate) fn origin(&mut self, record: &FileRecord) -> io::Result<u64> {
        let partial = if self.is_resuming { record.bytes.len() as u64 } else { 0 };
        let origin = self.input.stream_position()?.checked_sub(self.place.offset + partial);
        origin.ok_or_else(|| io::Error::other("the decoder's reader was moved by other code"))
    }

    pub(crate) fn return_to(&mut self, origin: u64, bookmark: Bookmark) -> io::Result<()> {
        self.input.seek(SeekFrom::Start(origin + bookmark.place.offset))?;
        (self.chain, self.place, self.is_resuming) = (bookmark.chain, bookmark.place, false);
        Ok(())
    }

    /// Moves past the next record and returns its chunk's header, or `None` if the input ends after
    /// a whole file. After an error, call [`return_to`](Self::return_to) before anything else.
    ///
    /// A wrong length would shift every later byte, so a record is checked unless its chunk has the
    /// full length. The bytes that were read to find that out stay in `record`, and `is_resuming`
    /// tells `read` to keep them.
    pub(crate) fn skip(&mut self, record: &mut FileRecord) -> io::Result<Option<ChunkHeader>> {
        if !std::mem::replace(&mut self.is_resuming, true) {
            record.bytes.clear();
        }
        if let Some(chain) = self.chain
            && record.bytes.fill(&mut self.input, FIELD_LEN + PEEK_LEN)?
        {
            let size = self.chunk_size(record)?;
            if let Ok((header, _)) = ChunkHeader::read(&record.bytes[FIELD_LEN..])
                && header.len == MAX_CHUNK
                && !header.is_last
                && size >= SMALLEST_UNCHECKED
            {
                self.input.seek_relative((size - PEEK_LEN) as i64)?;
                // System calls are most of the time, so one read also gets the next record's start.
                record.bytes.clear();
                record.bytes.fill(&mut self.input, FIELD_LEN + FIELD_LEN + PEEK_LEN)?;
                self.fill(&mut record.bytes, FIELD_LEN)?;
                self.chain = Some(chain.after(read_field(&record.bytes), header.len));
                self.place.advance(FIELD_LEN + size + FIELD_LEN);
                let next_len = record.bytes.len() - FIELD_LEN;
                record.bytes.copy_within(FIELD_LEN.., 0);
                record.bytes.truncate(next_len);
                return Ok(Some(header));
            }
        }
        if !self.read(record)? {
            return Ok(None);
        }
        Ok(Some(record.check()?.0))
    }
}
