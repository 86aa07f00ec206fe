//! Readers and writers over `std::io`.

use std::io::{self, Chain, Cursor, ErrorKind, Read, Write};
use std::vec::Vec;

use super::order::BitOrder;
use super::reader::{self, BitReader, Source, peek_bytes};
use super::sink::{self, Sink};
use super::writer::BitWriter;
use crate::{Error, IoError, Result, Unit};

/// The bytes that a writer gathers before it writes.
const WRITE_BUFFER: usize = 4096;

/// A `std::io` reader or writer, as a [`Source`] or a [`Sink`].
///
/// A reader takes only the bytes that it needs, often one at a time, so give it a `BufReader`
/// where that matters. A writer gathers a few kilobytes; call `flush` to send them sooner, and
/// `finish` at the end, since dropping it loses them. `Interrupted` is retried. After any other
/// error, `WouldBlock` included, nothing is lost and the call can be made again.
///
/// ```
/// # use rlpc_runtime as rlpc;
/// use rlpc::{BitRead, BitReader, BitWrite, BitWriter, bits::Io};
///
/// let mut writer = BitWriter::new(Io::new(std::io::Cursor::new(Vec::new())));
/// writer.write_bits(1234, 12)?;
/// let mut file = writer.finish()?;
///
/// file.set_position(0);
/// assert_eq!(BitReader::new(Io::new(file)).read_bits(12)?, 1234);
/// # Ok::<(), rlpc::Error>(())
/// ```
#[derive(Debug)]
pub struct Io<T> {
    stream: T,
    /// Bytes read from the stream but not yet consumed, or bytes not yet written to it.
    buffer: Vec<u8>,
    /// The offset in the stream of the buffer's first byte.
    start: u64,
}

impl<T> Io<T> {
    /// Wraps a `Read` or a `Write`.
    pub const fn new(stream: T) -> Self {
        Self { stream, buffer: Vec::new(), start: 0 }
    }

    /// Drops the first `count` bytes of the buffer.
    fn advance(&mut self, count: usize) {
        self.buffer.drain(..count);
        self.start += count as u64;
    }
}

/// Runs `call` until it is not interrupted. `offset` is the byte that it reads or writes first.
fn retry<T>(offset: u64, mut call: impl FnMut() -> io::Result<T>) -> Result<T> {
    loop {
        match call() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result.map_err(|e| Error::Io(IoError::new(e, Unit::Byte.at(offset)))),
        }
    }
}

impl<R: Read> Io<R> {
    /// Drops the buffered bytes that come before `offset`.
    fn forget_before(&mut self, offset: u64) {
        self.advance((offset - self.start).min(self.buffer.len() as u64) as usize);
    }
}

impl<R: Read> Source for Io<R> {}

impl<R: Read> reader::sealed::Source for Io<R> {
    fn peek<O: BitOrder>(&mut self, position: u64, wanted: u32) -> Result<(u64, u32)> {
        self.forget_before(position / 8);
        let skipped = position % 8;
        let needed = (skipped + u64::from(wanted.min(64))).div_ceil(8) as usize;
        while self.buffer.len() < needed {
            let bytes = &mut [0; 9][self.buffer.len()..needed];
            match retry(self.start + self.buffer.len() as u64, || self.stream.read(bytes))? {
                0 => break,
                count => self.buffer.extend_from_slice(&bytes[..count]),
            }
        }
        Ok(peek_bytes::<O>(&self.buffer, skipped))
    }
}

impl<R: Read, O> BitReader<Io<R>, O> {
    /// The bytes of which no bit has been consumed: those that a failed read or a `peek` left
    /// behind, if any, and then the stream.
    pub fn into_unread(mut self) -> Chain<Cursor<Vec<u8>>, R> {
        self.source.forget_before(self.position.div_ceil(8));
        Cursor::new(self.source.buffer).chain(self.source.stream)
    }
}

impl<W: Write> Io<W> {
    fn write_buffer(&mut self) -> Result<()> {
        while !self.buffer.is_empty() {
            let count = retry(self.start, || match self.stream.write(&self.buffer) {
                Ok(0) => Err(ErrorKind::WriteZero.into()),
                result => result,
            })?;
            self.advance(count);
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.write_buffer()?;
        retry(self.start, || self.stream.flush())
    }
}

impl<W: Write> Sink for Io<W> {
    type Output = W;
}

impl<W: Write> sink::sealed::Sink<W> for Io<W> {
    #[inline]
    fn put(&mut self, _offset: u64, bytes: &[u8]) -> Result<()> {
        if self.buffer.len() >= WRITE_BUFFER {
            self.write_buffer()?;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    fn finish(mut self, _len: u64) -> Result<W> {
        self.flush()?;
        Ok(self.stream)
    }
}

impl<W: Write, O: BitOrder> BitWriter<Io<W>, O> {
    /// Writes every whole byte, and flushes the stream. To send the last bits too, `align` first.
    ///
    /// # Errors
    ///
    /// If the stream fails. What it did not take is kept for the next try.
    pub fn flush(&mut self) -> Result<()> {
        self.spill_bytes()?;
        self.sink.flush()
    }
}
