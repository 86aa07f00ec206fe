//! Reads files through `std::io::Read`.

use std::fmt;
use std::io::{self, BufRead, Read};

use rlpc_runtime::compress::ByteKernel;

use super::seek::GroupIndex;
use crate::CompressError;
use crate::buffer::Buffer;
use crate::chunk::ChunkDecoder;
use crate::file::{FileRecord, RecordReader};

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
///
/// Where `R` implements [`Seek`](io::Seek), so does the decoder. A seek decodes at most 1 MiB.
pub struct Decoder<R> {
    pub(super) records: RecordReader<R>,
    pub(super) record: FileRecord,
    pub(super) decoder: ChunkDecoder,
    /// The bytes of the latest chunk.
    pub(super) output: Buffer,
    /// How many of those have been handed out.
    pub(super) consumed: usize,
    /// The offset of the next byte to hand out, among all the decompressed bytes.
    pub(super) position: u64,
    pub(super) state: State,
    pub(super) index: GroupIndex,
    stops_after_one_file: bool,
}

/// Whether a decoder can go on to another chunk. Only a seek leads back to `Reading`.
pub(super) enum State {
    Reading,
    /// A chunk was damaged.
    Failed(CompressError),
    /// A seek went to the end, or past it.
    AtEnd,
    /// A seek failed, and left the reader somewhere on its way.
    Lost,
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
            position: 0,
            state: State::Reading,
            index: GroupIndex::default(),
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

    pub(super) fn is_after_its_only_file(&self) -> bool {
        self.stops_after_one_file && self.records.is_after_a_file()
    }

    pub(super) fn drop_output(&mut self) {
        self.output.clear();
        self.consumed = 0;
    }
}

impl<R: Read> BufRead for Decoder<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.output.len() {
            match &self.state {
                State::Reading => {}
                State::Failed(error) => return Err(error.clone().into()),
                State::AtEnd => break,
                State::Lost => return Err(io::Error::other("cannot read after a failed seek")),
            }
            if self.is_after_its_only_file() || !self.records.read(&mut self.record)? {
                break;
            }
            self.drop_output();
            if let Err(error) = self.record.decode(&mut self.decoder, &mut self.output) {
                self.state = State::Failed(error);
            }
        }
        Ok(&self.output[self.consumed..])
    }

    fn consume(&mut self, count: usize) {
        let count = count.min(self.output.len() - self.consumed);
        self.consumed += count;
        self.position += count as u64;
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
