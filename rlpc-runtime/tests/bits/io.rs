//! Readers and writers over `std::io`, on streams that dribble, stall and fail.

use std::cell::Cell;
use std::error::Error as _;
use std::io::{self, ErrorKind, Read, Write};
use std::num::ParseIntError;

use fastrand::Rng;
use rlpc_runtime::bits::Io;
use rlpc_runtime::{BitRead, BitReader, BitWrite, BitWriter, Error, Result, Unit};

use crate::script::{Order, Script};

/// A stream that moves a few bytes at a time, and is often interrupted or would block.
struct Fickle<T>(T, Rng);

impl<T> Fickle<T> {
    /// How many of `len` bytes to move in this call.
    fn allow(&mut self, len: usize) -> io::Result<usize> {
        match self.1.u8(..4) {
            0 => Err(ErrorKind::Interrupted.into()),
            1 => Err(ErrorKind::WouldBlock.into()),
            _ => Ok(len.min(self.1.usize(1..=len / 2 + 1))),
        }
    }
}

impl<R: Read> Read for Fickle<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.allow(out.len()).and_then(|len| self.0.read(&mut out[..len]))
    }
}

impl<W: Write> Write for Fickle<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.allow(bytes.len()).and_then(|len| self.0.write(&bytes[..len]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.allow(0).and_then(|_| self.0.flush())
    }
}

/// Repeats `call` for as long as it would block, and returns how often that was.
fn persist(mut call: impl FnMut() -> Result<()>) -> usize {
    let errors = std::iter::from_fn(|| call().err());
    errors.map(|error| assert_eq!(io::Error::from(error).kind(), ErrorKind::WouldBlock)).count()
}

#[test]
fn nothing_is_lost_to_short_calls_interruptions_or_blocking() {
    macro_rules! check {
        ($order:expr, $new:ident) => {
            // Long enough to fill the writer's buffer several times.
            let script = Script::random($order, 1, 5_000);
            let (bytes, items) = (script.bytes(), script.items.iter().map(|&(item, _)| item));

            let mut written = Vec::new();
            let mut writer = BitWriter::$new(Io::new(Fickle(&mut written, Rng::with_seed(2))));
            let stalls = items.clone().map(|item| persist(|| script.write(&mut writer, item)));
            assert!(stalls.sum::<usize>() > 0);
            persist(|| writer.align().and_then(|()| writer.flush()));
            drop(writer);
            assert!(written == bytes);

            let mut reader = BitReader::$new(Io::new(Fickle(&bytes[..], Rng::with_seed(3))));
            assert!(
                items.map(|item| persist(|| script.read(&mut reader, item))).sum::<usize>() > 0
            );
        };
    }
    check!(Order::MsbFirst, new);
    check!(Order::LsbFirst, lsb_first);
}

/// A stream that tells how many bytes it has been asked for.
struct Watched<'a>(&'a [u8], &'a Cell<u64>);

impl Read for Watched<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.1.set(self.1.get() + out.len() as u64);
        self.0.read(out)
    }
}

#[test]
fn a_reader_asks_for_no_byte_that_it_does_not_need() {
    for script in Script::several(Order::MsbFirst) {
        let (bytes, asked) = (script.bytes(), Cell::new(0));
        let mut reader = BitReader::new(Io::new(Watched(&bytes, &asked)));
        for &(item, end) in &script.items {
            script.read(&mut reader, item).unwrap();
            assert_eq!(asked.get(), end.div_ceil(8), "{item:?}");
        }
    }
}

#[test]
fn bytes_that_a_failed_read_took_are_still_there() {
    let mut reader = BitReader::new(Io::new(&[0xAB, 2, 3, 4][..]));
    assert_eq!(reader.read_bits(4), Ok(0xA));
    assert_eq!(reader.read_bits(29), Err(Error::Truncated { at: Unit::Bit.at(4) }));
    assert_eq!(reader.read_bits(5), Ok(0xB << 1));
    let mut rest = Vec::new();
    reader.into_unread().read_to_end(&mut rest).unwrap();
    assert_eq!(rest, [3, 4]);
}

#[test]
fn flush_sends_whole_bytes_and_finish_sends_the_rest() {
    let mut sent = Vec::new();
    let mut writer = BitWriter::new(Io::new(io::BufWriter::new(&mut sent)));
    writer.write_bits(0xABC, 12).and_then(|()| writer.flush()).unwrap();
    writer.write_bits(0, 1).unwrap();
    assert_eq!(**writer.finish().unwrap().get_ref(), [0xAB, 0xC7]);

    let mut writer = BitWriter::new(Io::new(&mut sent));
    writer.write_bits(0x123, 12).and_then(|()| writer.flush()).unwrap();
    drop(writer);
    assert_eq!(sent, [0xAB, 0xC7, 0x12]);
}

/// A stream whose every call fails, with a payload of a type that `rlpc` knows nothing of.
#[derive(Debug)]
struct Broken;

fn breakage<T>() -> io::Result<T> {
    Err(io::Error::new(ErrorKind::BrokenPipe, "x".parse::<u8>().unwrap_err()))
}

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        breakage()
    }
}

impl Write for Broken {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        breakage()
    }

    fn flush(&mut self) -> io::Result<()> {
        breakage()
    }
}

#[test]
fn an_error_arrives_intact_and_with_its_place() {
    let from_read = BitReader::new(Io::new([1, 2].chain(Broken))).read_bits(17).unwrap_err();
    let from_flush = BitWriter::new(Io::new(Broken)).finish().unwrap_err();
    let mut writer = BitWriter::new(Io::new(Broken));
    let from_write = (0..1_000).find_map(|_| writer.write_bits(0, 64).err()).unwrap();
    for (error, byte) in [(from_read, 2), (from_flush, 0), (from_write, 0)] {
        // The cause is the source, and is not repeated in the message.
        assert_eq!(error.to_string(), format!("I/O failed at byte {byte}"));
        let rlpc_runtime::Error::Io(inner) = &error else { panic!("{error:?}") };
        assert_eq!((inner.position().offset, inner.to_string()), (byte, error.to_string()));
        assert!(error.source().unwrap().is::<io::Error>());
        assert_eq!(io::Error::from(error.clone()).kind(), ErrorKind::BrokenPipe);
        assert!(io::Error::from(error).get_ref().unwrap().is::<ParseIntError>());
    }
}

#[test]
fn other_errors_become_io_errors_of_a_fitting_kind() {
    let kind = |result: Result<()>| io::Error::from(result.unwrap_err()).kind();
    let mut place = [0; 1];
    let mut full = BitWriter::new(Io::new(&mut place[..]));
    assert_eq!(kind(full.write_bits(0, 16).and_then(|()| full.flush())), ErrorKind::WriteZero);
    assert_eq!(kind(BitWriter::new([0; 1]).write_bits(0, 9)), ErrorKind::WriteZero);
    assert_eq!(kind(BitWriter::new([0; 1]).write_bits(2, 1)), ErrorKind::InvalidData);
    assert_eq!(kind(BitReader::new(&[0]).read_bits(9).map(drop)), ErrorKind::UnexpectedEof);
}
