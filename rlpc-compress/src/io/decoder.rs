//! Reads files through `std::io::Read`.

use std::fmt;
use std::io::{self, BufRead, Read};

use rlpc_runtime::compress::ByteKernel;

use crate::CompressError;
use crate::chunk::ChunkDecoder;
use crate::file::{Buffer, FileRecord, RecordReader};

/// Decompresses what [`Encoder`](super::Encoder) wrote. Files that follow one another read as one.
///
/// It checks each chunk before it hands out any of that chunk's bytes. If the input is at fault,
/// the error holds a [`CompressError`], and later reads fail in the same way. An error from `R` is
/// passed on as it is, and the read may be repeated, unless it was `read_exact` or a read of text.
///
/// It reads whole chunks, so it needs no `BufReader`. To limit how much it produces, use
/// [`Read::take`]. After a file's last chunk it reads on, to see whether another file follows. So
/// on a socket, the end is reported only once the peer has closed it, unless you call
/// [`single_file`](Self::single_file).
pub struct Decoder<R> {
    records: RecordReader<R>,
    record: FileRecord,
    decoder: ChunkDecoder,
    /// The bytes of the latest chunk.
    output: Buffer,
    /// How many of those have been handed out.
    consumed: usize,
    /// Set if a chunk was damaged, so that no read can go on past it.
    failure: Option<CompressError>,
    stops_after_one_file: bool,
}

impl<R: Read> Decoder<R> {
    /// A decoder of `input`. It reads nothing until it is itself read.
    pub fn new(input: R) -> Self {
        Self {
            records: RecordReader::new(input),
            record: FileRecord::default(),
            decoder: ChunkDecoder::new(ByteKernel::best()),
            output: Buffer::default(),
            consumed: 0,
            failure: None,
            stops_after_one_file: false,
        }
    }

    /// Makes the decoder stop at the end of one file. Once a read has returned 0, the reader stands
    /// at the first byte after that file.
    ///
    /// ```
    /// # use rlpc_compress as rlpc;
    /// use std::io::Read;
    ///
    /// let mut bytes = rlpc::io::Encoder::new(Vec::new()).finish()?;
    /// bytes.extend(b"footer");
    ///
    /// let mut decoder = rlpc::io::Decoder::new(&bytes[..]).single_file();
    /// decoder.read_to_end(&mut Vec::new())?;
    /// assert_eq!(decoder.into_inner(), b"footer");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[must_use]
    pub fn single_file(self) -> Self {
        Self { stops_after_one_file: true, ..self }
    }

    /// The reader.
    pub fn get_ref(&self) -> &R {
        &self.records.input
    }

    /// The reader. Reading from it directly takes bytes out of the file.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.records.input
    }

    /// Gives the reader back. Decoded bytes that have not been read are lost.
    pub fn into_inner(self) -> R {
        self.records.input
    }
}

impl<R: Read> BufRead for Decoder<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.output.len() {
            if let Some(failure) = &self.failure {
                return Err(failure.clone().into());
            }
            let must_stop = self.stops_after_one_file && self.records.is_after_a_file();
            if must_stop || !self.records.read(&mut self.record)? {
                break;
            }
            self.output.clear();
            self.consumed = 0;
            self.failure = self.record.decode(&mut self.decoder, &mut self.output).err();
        }
        Ok(&self.output[self.consumed..])
    }

    fn consume(&mut self, count: usize) {
        self.consumed = self.output.len().min(self.consumed.saturating_add(count));
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if out.is_empty() {
            return Ok(0);
        }
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}

impl<R: fmt::Debug> fmt::Debug for Decoder<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("input", &self.records.input).finish_non_exhaustive()
    }
}
