//! Readers and writers that are slow, are interrupted, or fail.

use std::io::{self, ErrorKind, Read, Write};

use fastrand::Rng;
use rlpc_compress::io::{Decoder, Encoder};
use rlpc_compress::parallel::{self, RunError};
use rlpc_compress::{CompressErrorKind, CompressOptions};

use crate::{CHUNK, decode, encode, text};

/// Moves a few bytes at a time, and fails every third call or so with `error`.
struct Flaky<T> {
    inner: T,
    rng: Rng,
    error: ErrorKind,
}

impl<T> Flaky<T> {
    fn new(inner: T, error: ErrorKind) -> Self {
        Self { inner, rng: Rng::with_seed(1), error }
    }

    fn next_len(&mut self, most: usize) -> io::Result<usize> {
        match self.rng.u8(..3) {
            0 => Err(self.error.into()),
            1 => Ok(most.min(1)),
            _ => Ok(most.min(self.rng.usize(1..20_000))),
        }
    }
}

impl<T: Read> Read for Flaky<T> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let len = self.next_len(out.len())?;
        self.inner.read(&mut out[..len])
    }
}

impl<T: Write> Write for Flaky<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.next_len(bytes.len())?;
        self.inner.write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

/// A reader that fails at once.
struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(ErrorKind::ConnectionReset.into())
    }
}

fn until_it_does_not_block<T>(mut call: impl FnMut() -> io::Result<T>) -> T {
    loop {
        match call() {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            result => return result.unwrap(),
        }
    }
}

#[test]
fn short_and_failed_calls_lose_nothing() {
    let bytes = text(2 * CHUNK + 77);
    let file = encode(&CompressOptions::new(), &bytes);
    for error in [ErrorKind::Interrupted, ErrorKind::WouldBlock] {
        let (mut encoder, mut rest) = (Encoder::new(Flaky::new(Vec::new(), error)), &bytes[..]);
        while !rest.is_empty() {
            rest = &rest[until_it_does_not_block(|| encoder.write(rest))..];
        }
        until_it_does_not_block(|| encoder.try_finish());
        assert!(encoder.get_ref().inner == file);

        let (mut decoder, mut out) = (Decoder::new(Flaky::new(&file[..], error)), Vec::new());
        until_it_does_not_block(|| decoder.read_to_end(&mut out));
        assert!(out == bytes);
    }
}

#[test]
fn threads_retry_interrupted_calls() {
    fn flaky<T>(inner: T) -> Flaky<T> {
        Flaky::new(inner, ErrorKind::Interrupted)
    }
    let (bytes, mut file, mut out) = (text(9 * CHUNK), Vec::new(), Vec::new());
    parallel::compress(flaky(&bytes[..]), flaky(&mut file), &CompressOptions::new(), 2).unwrap();
    parallel::decompress(flaky(&file[..]), flaky(&mut out), 2).unwrap();
    assert!(out == bytes);
}

#[test]
fn a_full_disk_is_an_error() {
    let (bytes, options) = (text(9 * CHUNK), CompressOptions::new());
    let file = encode(&options, &bytes);
    for room in [0, 5, CHUNK, file.len() - 1] {
        let mut disk = vec![0; room];
        let mut encoder = Encoder::new(&mut disk[..]);
        _ = encoder.write_all(&bytes);
        assert_eq!(encoder.finish().unwrap_err().kind(), ErrorKind::WriteZero, "{room}");
        assert!(disk == file[..room]);

        let packing = parallel::compress(&bytes[..], &mut disk[..], &options, 2);
        let unpacking = parallel::decompress(&file[..], &mut disk[..], 2);
        assert!(matches!(
            [packing, unpacking],
            [Err(RunError::Output(_)), Err(RunError::Output(_))]
        ));
    }
}

#[test]
fn input_that_fails_gives_no_complete_file() {
    for len in [0, 100, 8 * CHUNK, 9 * CHUNK] {
        let (bytes, mut file) = (text(len), Vec::new());
        let result = parallel::compress(bytes.chain(Broken), &mut file, &CompressOptions::new(), 2);
        assert!(
            matches!(result, Err(RunError::Input(e)) if e.kind() == ErrorKind::ConnectionReset)
        );
        assert_eq!(decode(&file).1.unwrap().kind(), CompressErrorKind::Truncated);
    }
}
