//! Reads the records of one file after another.
//!
//! Reading only finds where each record ends. Any thread can then check it and decode it.

use std::io::{self, BufRead, ErrorKind, Read};

use super::chain::Chain;
use super::layout::{FIELD_LEN, HEADER_LEN, MAX_CHUNK_SIZE, read_field};
use crate::CompressError;
use crate::CompressErrorKind::{self, Damaged, Truncated};
use crate::buffer::Buffer;
use crate::chunk::{ChunkDecoder, ChunkHeader};
use crate::error::ChunkPlace;
use crate::signature::{self, MAGIC, VERSION};

/// A whole record, which has not been checked.
#[derive(Default)]
pub(crate) struct FileRecord {
    /// Its size, its chunk and its checksum.
    pub(super) bytes: Buffer,
    /// It is taken from the records before, so that each record can be checked by itself.
    chain: Chain,
    place: ChunkPlace,
}

impl FileRecord {
    /// Checks the record, and appends its decompressed bytes to `out`. On an error it appends
    /// nothing, and no later record can be trusted.
    pub(crate) fn decode(
        &self,
        decoder: &mut ChunkDecoder,
        out: &mut Buffer,
    ) -> Result<(), CompressError> {
        let (header, body) = self.check()?;
        let start = out.len();
        if decoder.decode(header, body, out.grow(header.len)) != Ok(body.len()) {
            out.truncate(start);
            return Err(self.place.error(Damaged));
        }
        Ok(())
    }

    /// Checks the checksum, and returns the chunk's header and the bytes after that.
    pub(super) fn check(&self) -> Result<(ChunkHeader, &[u8]), CompressError> {
        let covered = &self.bytes[..self.bytes.len() - FIELD_LEN];
        if self.chain.checksum_of(covered) != self.stored_checksum() {
            return Err(self.place.error(CompressErrorKind::WrongChecksum));
        }
        self.chunk().ok_or_else(|| self.place.error(Damaged))
    }

    /// Whether it claims to end its file.
    pub(crate) fn is_last(&self) -> bool {
        self.chunk().is_some_and(|(header, _)| header.is_last)
    }

    fn chunk(&self) -> Option<(ChunkHeader, &[u8])> {
        ChunkHeader::read(&self.bytes[FIELD_LEN..self.bytes.len() - FIELD_LEN]).ok()
    }

    fn stored_checksum(&self) -> u32 {
        read_field(&self.bytes[self.bytes.len() - FIELD_LEN..])
    }
}

/// Cuts the input into records, and never reads past the one that it returns.
///
/// After an error, `read` can be called again with the same `FileRecord`. If the input was at
/// fault, the same error comes back. If the reader failed, reading goes on where it stopped.
pub(crate) struct RecordReader<R> {
    pub(crate) input: R,
    /// Whether the caller's buffer holds part of a header or a record. A call leaves one there if it
    /// fails, and `skip` does when it reads ahead.
    pub(super) is_resuming: bool,
    /// For the next record, or `None` where a file's header must come next.
    pub(super) chain: Option<Chain>,
    /// Where the next header or record starts.
    pub(super) place: ChunkPlace,
}

impl<R: Read> RecordReader<R> {
    pub(crate) fn new(input: R) -> Self {
        Self { input, is_resuming: false, chain: None, place: ChunkPlace::default() }
    }

    /// Reads the next record into `record`, or returns false if the input ends after a whole file.
    pub(crate) fn read(&mut self, record: &mut FileRecord) -> io::Result<bool> {
        if !std::mem::replace(&mut self.is_resuming, true) {
            record.bytes.clear();
        }
        if self.chain.is_none() {
            self.read_file_header(&mut record.bytes)?;
        }
        let Some(chain) = self.chain else {
            self.is_resuming = false;
            return Ok(false);
        };

        self.fill(&mut record.bytes, FIELD_LEN)?;
        let size = self.chunk_size(record)?;
        self.fill(&mut record.bytes, FIELD_LEN + size + FIELD_LEN)?;

        record.chain = chain;
        record.place = self.place;
        self.is_resuming = false;
        self.place.advance(record.bytes.len());
        // A record with no valid header fails its own check, so its length does not matter.
        let (len, is_last) =
            record.chunk().map_or((0, false), |(header, _)| (header.len, header.is_last));
        self.chain = (!is_last).then(|| chain.after(record.stored_checksum(), len));
        Ok(true)
    }

    /// Whether a file's last record has been read, and no header after it.
    pub(crate) fn is_after_a_file(&self) -> bool {
        self.chain.is_none() && self.place.offset > 0
    }

    /// Reads and checks a file's header, and starts `chain` with it. If the input ends cleanly
    /// after an earlier file, `chain` stays `None`. On success, `header` is left empty.
    fn read_file_header(&mut self, header: &mut Buffer) -> io::Result<()> {
        let is_whole = header.fill(&mut self.input, HEADER_LEN)?;
        let is_first = self.place.offset == 0;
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
        if !(1..=VERSION).contains(&version) {
            return Err(self.error(CompressErrorKind::UnknownVersion { version }));
        }
        self.chain = Some(Chain::start(header));
        self.place.offset += HEADER_LEN as u64;
        header.clear();
        Ok(())
    }

    /// The size field of a `record` that has been read at least that far.
    pub(super) fn chunk_size(&self, record: &FileRecord) -> io::Result<usize> {
        let size = read_field(&record.bytes);
        if size <= MAX_CHUNK_SIZE as u32 { Ok(size as usize) } else { Err(self.error(Damaged)) }
    }

    pub(super) fn fill(&mut self, buffer: &mut Buffer, len: usize) -> io::Result<()> {
        if buffer.fill(&mut self.input, len)? { Ok(()) } else { Err(self.error(Truncated)) }
    }

    fn error(&self, kind: CompressErrorKind) -> io::Error {
        self.place.error(kind).into()
    }
}

impl<R: BufRead> RecordReader<R> {
    /// After a file, skips the zeros with which a tape or a block device fills its last block.
    pub(crate) fn skip_padding(&mut self) -> io::Result<()> {
        while self.is_after_a_file() {
            let zeros = match self.input.fill_buf() {
                Ok(bytes) => bytes.iter().take_while(|&&byte| byte == 0).count(),
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
            };
            if zeros == 0 {
                break;
            }
            self.input.consume(zeros);
            self.place.offset += zeros as u64;
        }
        Ok(())
    }
}
