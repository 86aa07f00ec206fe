//! Reads the records of one file after another, and checks each before anyone decodes it.

use std::io::{self, Read};

use super::buffer::Buffer;
use super::layout::{FIELD_LEN, HEADER_LEN, MAX_CHUNK_SIZE, extend_checksum, read_field};
use crate::CompressError;
use crate::CompressErrorKind::{self, Damaged, Truncated};
use crate::chunk::{ChunkDecoder, ChunkHeader};
use crate::error::Place;
use crate::signature::{self, MAGIC, VERSION};

/// A record whose checksum is right.
#[derive(Default)]
pub(crate) struct Record {
    /// The whole record, with its size and its checksum.
    bytes: Buffer,
    place: Place,
    /// Whether it ends its file.
    pub(crate) is_last: bool,
}

impl Record {
    /// Appends the bytes that the chunk stands for to `out`, or nothing if it is malformed.
    pub(crate) fn decode(
        &self,
        decoder: &mut ChunkDecoder,
        out: &mut Buffer,
    ) -> Result<(), CompressError> {
        let (header, body) =
            read_chunk_header(&self.bytes).map_err(|kind| self.place.error(kind))?;
        let start = out.len();
        if decoder.decode(header, body, out.grow(header.len)) != Ok(body.len()) {
            out.truncate(start);
            return Err(self.place.error(Damaged));
        }
        Ok(())
    }
}

fn read_chunk_header(record: &[u8]) -> Result<(ChunkHeader, &[u8]), CompressErrorKind> {
    ChunkHeader::read(&record[FIELD_LEN..record.len() - FIELD_LEN]).map_err(|_| Damaged)
}

/// It reads no byte past the record that it returns. After an error the call can be repeated: a fault
/// in the input is then found again, and a failed read is tried again.
pub(crate) struct RecordReader<R> {
    pub(crate) input: R,
    /// What has been read of the next header or record.
    pending: Buffer,
    /// The checksum of the current file so far, or `None` where a header must come next.
    checksum: Option<u32>,
    /// Where `pending` starts.
    place: Place,
}

impl<R: Read> RecordReader<R> {
    pub(crate) fn new(input: R) -> Self {
        Self { input, pending: Buffer::default(), checksum: None, place: Place::default() }
    }

    /// Reads the next record into `record`, or returns false if the input ends after a whole file.
    pub(crate) fn read(&mut self, record: &mut Record) -> io::Result<bool> {
        if self.checksum.is_none() {
            self.read_file_header()?;
        }
        let Some(checksum) = self.checksum else { return Ok(false) };

        self.fill(FIELD_LEN)?;
        let size = read_field(&self.pending);
        if size > MAX_CHUNK_SIZE as u32 {
            return Err(self.error(Damaged));
        }
        let covered = FIELD_LEN + size as usize;
        self.fill(covered + FIELD_LEN)?;
        let checksum = extend_checksum(checksum, &self.pending[..covered]);
        if checksum != read_field(&self.pending[covered..]) {
            return Err(self.error(CompressErrorKind::WrongChecksum));
        }
        let (header, _) = read_chunk_header(&self.pending).map_err(|kind| self.error(kind))?;

        std::mem::swap(&mut record.bytes, &mut self.pending);
        record.place = self.place;
        record.is_last = header.is_last;
        self.pending.clear();
        self.place.advance(record.bytes.len());
        self.checksum = (!header.is_last).then_some(checksum);
        Ok(true)
    }

    /// Starts `checksum`, unless the input has ended where it may.
    fn read_file_header(&mut self) -> io::Result<()> {
        let is_whole = self.pending.fill(&mut self.input, HEADER_LEN)?;
        let (header, is_first) = (&self.pending[..], self.place.offset == 0);
        if header.is_empty() && !is_first {
            return Ok(());
        }
        if header.iter().zip(&MAGIC).any(|(found, expected)| found != expected) {
            let kind = if is_first {
                signature::other_format(header)
            } else {
                CompressErrorKind::TrailingBytes
            };
            return Err(self.error(kind));
        }
        if !is_whole {
            return Err(self.error(Truncated));
        }
        let version = header[MAGIC.len()];
        if version != VERSION {
            return Err(self.error(CompressErrorKind::UnknownVersion { version }));
        }
        self.checksum = Some(extend_checksum(0, header));
        self.place.offset += HEADER_LEN as u64;
        self.pending.clear();
        Ok(())
    }

    fn fill(&mut self, len: usize) -> io::Result<()> {
        if self.pending.fill(&mut self.input, len)? { Ok(()) } else { Err(self.error(Truncated)) }
    }

    fn error(&self, kind: CompressErrorKind) -> io::Error {
        self.place.error(kind).into()
    }
}
