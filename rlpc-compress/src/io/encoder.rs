//! Writes a file through `std::io::Write`.

use std::fmt;
use std::io::{self, ErrorKind, Write};

use super::AutoFinishEncoder;
use crate::buffer::Buffer;
use crate::chunk::{ChunkEncoder, MAX_CHUNK};
use crate::file::{Checksums, append_record};
use crate::{CompressError, CompressOptions};

/// Compresses what is written to it, and writes that to `W` as a file with checksums.
///
/// Call [`finish`](Self::finish) at the end. An encoder that is dropped before then writes nothing
/// more, and its file reads as truncated.
///
/// It holds one chunk of input and one of output, so it needs no `BufWriter`. How the input is
/// divided among writes does not change the file, but [`flush`](Write::flush) ends a chunk early.
///
/// If `W` fails, as with [`WouldBlock`](ErrorKind::WouldBlock), then `write`, `flush` and
/// `try_finish` return the error and lose nothing, so they may be repeated. `write_all` and `write!`
/// may not: they do not say how much of their input was taken.
#[must_use = "the file is incomplete until `finish` is called"]
pub struct Encoder<W> {
    output: W,
    records: RecordQueue,
    /// Input that does not yet fill a chunk.
    input: Vec<u8>,
    is_finished: bool,
    /// Whether the options agree with one another. If not, every call returns this error.
    options_check: Result<(), CompressError>,
}

/// Makes records, and holds them until the writer has taken them.
struct RecordQueue {
    encoder: ChunkEncoder,
    checksums: Checksums,
    bytes: Buffer,
    /// How many of `bytes` the writer has taken.
    sent: usize,
    /// If a flush ended a chunk inside an element, how many bytes of that element are still to
    /// come.
    rest_of_element: usize,
}

impl<W: Write> Encoder<W> {
    /// An encoder with the default options.
    pub fn new(output: W) -> Self {
        Self::with_options(output, &CompressOptions::new())
    }

    /// An encoder with these options.
    pub fn with_options(output: W, options: &CompressOptions) -> Self {
        let (encoder, mut bytes) = (ChunkEncoder::new(options), Buffer::default());
        let checksums = Checksums::start(options.version, &mut bytes);
        let records = RecordQueue { encoder, checksums, bytes, sent: 0, rest_of_element: 0 };
        Self {
            output,
            records,
            input: Vec::new(),
            is_finished: false,
            options_check: options.check(),
        }
    }

    /// Writes the rest of the file and its end mark, flushes the writer, and returns it.
    ///
    /// # Errors
    ///
    /// If the writer fails. To keep the encoder after a failure, use
    /// [`try_finish`](Self::try_finish).
    pub fn finish(mut self) -> io::Result<W> {
        self.try_finish()?;
        Ok(self.output)
    }

    /// As [`finish`](Self::finish), but it can be repeated after a failure. No more can be written
    /// once it has been called.
    ///
    /// # Errors
    ///
    /// If the writer fails.
    pub fn try_finish(&mut self) -> io::Result<()> {
        if !self.is_finished {
            self.records.push(&self.input, true);
            self.input.clear();
            self.is_finished = true;
        }
        self.flush()
    }

    /// Wraps the encoder so that it finishes its file when it is dropped. This is for a place where
    /// [`finish`](Self::finish) cannot be called, such as a `Box<dyn Write>`.
    pub fn auto_finish(self) -> AutoFinishEncoder<W> {
        AutoFinishEncoder(self)
    }

    /// The writer.
    pub fn get_ref(&self) -> &W {
        &self.output
    }

    /// The writer. Writing to it directly damages the file.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.output
    }
}

impl<W: Write> Write for Encoder<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_finished {
            return Err(io::Error::other("the encoder has already finished its file"));
        }
        self.options_check.clone()?;
        self.records.send(&mut self.output)?;
        let missing = self.records.next_chunk_len() - self.input.len();
        let taken = &bytes[..bytes.len().min(missing)];
        if taken.len() < missing {
            self.input.extend_from_slice(taken);
        } else if self.input.is_empty() {
            self.records.push(taken, false);
        } else {
            self.input.extend_from_slice(taken);
            self.records.push(&self.input, false);
            self.input.clear();
        }
        Ok(taken.len())
    }

    /// Sends everything that has been written, so that a reader can decode it now.
    fn flush(&mut self) -> io::Result<()> {
        self.options_check.clone()?;
        if !self.input.is_empty() {
            self.records.push(&self.input, false);
            self.input.clear();
        }
        self.records.send(&mut self.output)?;
        loop {
            match self.output.flush() {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => return result,
            }
        }
    }
}

impl RecordQueue {
    /// If a flush cut an element in two, the next chunk holds only the rest of that element. Later
    /// chunks then start on an element's first byte again.
    fn next_chunk_len(&self) -> usize {
        if self.rest_of_element > 0 { self.rest_of_element } else { MAX_CHUNK }
    }

    fn push(&mut self, chunk: &[u8], is_last: bool) {
        let start = self.bytes.len();
        append_record(&mut self.encoder, chunk, is_last, &mut self.bytes);
        self.checksums.fill_in(&mut self.bytes[start..]);
        let size = self.encoder.element.unwrap_or_default().size();
        self.rest_of_element = (self.rest_of_element + size - chunk.len() % size) % size;
    }

    /// As `write_all`, but it remembers how far it got.
    fn send(&mut self, output: &mut impl Write) -> io::Result<()> {
        while self.sent < self.bytes.len() {
            match output.write(&self.bytes[self.sent..]) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(count) => self.sent += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.bytes.clear();
        self.sent = 0;
        Ok(())
    }
}

impl<W: fmt::Debug> fmt::Debug for Encoder<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("output", &self.output).finish_non_exhaustive()
    }
}
