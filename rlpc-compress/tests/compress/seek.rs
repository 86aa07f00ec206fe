//! Seeking in a `Decoder`.

use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};

use fastrand::Rng;
use rlpc_compress::io::{Decoder, Encoder};
use rlpc_compress::{CompressError, CompressErrorKind, CompressOptions};

use crate::{CHUNK, encode, record_starts, text};

/// A file with a flush after each of these counts of bytes, and what it holds.
fn flushed(options: &CompressOptions, pieces: &[usize]) -> (Vec<u8>, Vec<u8>) {
    let plain = text(pieces.iter().sum());
    let (mut encoder, mut rest) = (Encoder::with_options(Vec::new(), options), &plain[..]);
    for &len in pieces {
        encoder.write_all(rest.split_off(..len).unwrap()).and_then(|()| encoder.flush()).unwrap();
    }
    (encoder.finish().unwrap(), plain)
}

fn read_at(source: &mut (impl Read + Seek), to: SeekFrom, len: u64) -> io::Result<(u64, Vec<u8>)> {
    let (position, mut bytes) = (source.seek(to)?, Vec::new());
    source.take(len).read_to_end(&mut bytes)?;
    Ok((position, bytes))
}

/// Counts the bytes that are read, and fails once when `calls_left` runs out.
struct Disk<'a> {
    file: Cursor<&'a [u8]>,
    bytes_read: usize,
    calls_left: usize,
}

impl<'a> Disk<'a> {
    fn new(file: &'a [u8], calls_left: usize) -> Self {
        Self { file: Cursor::new(file), bytes_read: 0, calls_left }
    }

    fn count_call(&mut self) -> io::Result<()> {
        self.calls_left = self.calls_left.wrapping_sub(1);
        if self.calls_left == usize::MAX { Err(ErrorKind::TimedOut.into()) } else { Ok(()) }
    }
}

impl Read for Disk<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.count_call()?;
        self.file.read(out).inspect(|count| self.bytes_read += count)
    }
}

impl Seek for Disk<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.count_call()?;
        self.file.seek(to)
    }
}

#[test]
fn it_moves_as_a_cursor_does_over_several_files_of_both_versions() {
    let old = CompressOptions::new().version(1).unwrap();
    let (files, plains): (Vec<_>, Vec<_>) = [
        flushed(&old, &[3 * CHUNK + 5, 70, 6 * CHUNK]),
        flushed(&old, &[]),
        flushed(&CompressOptions::new(), &[300; 20]),
        flushed(&CompressOptions::new(), &[2 * CHUNK]),
    ]
    .into_iter()
    .unzip();
    let (mut input, plain) =
        (Cursor::new([b"before", &files.concat()[..]].concat()), plains.concat());
    input.set_position(6);
    let (mut decoder, mut cursor) = (Decoder::new(input), Cursor::new(&plain));
    decoder.read_exact(&mut [0; 10]).and(cursor.read_exact(&mut [0; 10])).unwrap();

    let (rng, len) = (&mut Rng::with_seed(1), plain.len() as u64);
    for _ in 0..100 {
        let to = match rng.u8(..6) {
            0 => SeekFrom::Start(rng.u64(..len + len / 8)),
            1 => SeekFrom::Start(plains[0].len() as u64 + rng.u64(..7000) - 3),
            2 => SeekFrom::Start(rng.u64(..4) * CHUNK as u64),
            3 => SeekFrom::End(rng.i64(-2..2) * rng.i64(0..200_000)),
            _ => SeekFrom::Current(rng.i64(-1..2) * rng.i64(0..200_000)),
        };
        let count = rng.u64(..2) * rng.u64(..3000);
        let (ours, theirs) = (read_at(&mut decoder, to, count), read_at(&mut cursor, to, count));
        assert!(ours.ok() == theirs.ok(), "{to:?}");
        assert_eq!(decoder.stream_position().unwrap(), cursor.position());
    }
    assert_eq!(read_at(&mut decoder, SeekFrom::Start(u64::MAX), 1).unwrap(), (u64::MAX, vec![]));
    assert_eq!(decoder.seek(SeekFrom::Current(1)).unwrap_err().kind(), ErrorKind::InvalidInput);
}

#[test]
fn a_seek_before_the_start_changes_nothing() {
    let (file, plain) = flushed(&CompressOptions::new(), &[500]);
    let mut decoder = Decoder::new(Cursor::new(file));
    for to in [SeekFrom::Current(-8), SeekFrom::End(-501)] {
        decoder.seek(SeekFrom::Start(7)).unwrap();
        assert_eq!(decoder.seek(to).unwrap_err().kind(), ErrorKind::InvalidInput);
        let mut rest = Vec::new();
        decoder.read_to_end(&mut rest).unwrap();
        assert_eq!(rest, plain[7..]);
    }
}

#[test]
fn it_reads_only_the_group_that_it_needs() {
    let plain = text(CHUNK).repeat(17);
    let file = encode(&CompressOptions::new(), &plain);
    let mut decoder = Decoder::new(Disk::new(&file, usize::MAX - 1));
    let (_, bytes) = read_at(&mut decoder, SeekFrom::Start(16 * CHUNK as u64 + 9), 50).unwrap();
    assert_eq!(bytes, plain[9..59]);
    assert!(decoder.get_ref().bytes_read < file.len() / 7);
}

#[test]
fn a_single_file_ends_before_what_follows_it() {
    let (file, plain) = flushed(&CompressOptions::new(), &[100, 200]);
    let mut decoder = Decoder::new(Cursor::new([&file[..], b"footer"].concat())).single_file();
    assert_eq!(read_at(&mut decoder, SeekFrom::End(-5), 99).unwrap(), (295, plain[295..].to_vec()));
    assert_eq!(read_at(&mut decoder, SeekFrom::End(0), 99).unwrap(), (300, vec![]));
    assert_eq!(decoder.into_inner().position(), file.len() as u64);
}

#[test]
fn damage_to_a_size_or_a_length_never_shifts_the_bytes() {
    let (file, plain) = flushed(&CompressOptions::new(), &[2 * CHUNK + 900, 1, 2, 3, 4, 5, 600]);
    let (starts, target) = (record_starts(&file), plain.len() - 100);
    for (chunk, &start) in starts[..4].iter().enumerate() {
        for bit in 0..64 {
            let mut damaged = file.clone();
            damaged[start + bit / 8] ^= 1 << (bit % 8);
            let mut decoder = Decoder::new(Cursor::new(damaged));
            match read_at(&mut decoder, SeekFrom::Start(target as u64), 100) {
                Ok((_, bytes)) => assert!(bytes == plain[target..] && chunk == 1 && bit >= 32),
                Err(error) => {
                    let error: CompressError = error.downcast().unwrap();
                    assert!(error.chunk() >= Some(chunk as u64), "{error}");
                    assert!(chunk == 1 || error.offset() == Some(start as u64), "{error}");
                    assert!(decoder.read(&mut [0]).is_err());
                }
            }
        }
    }
}

#[test]
fn a_lost_or_repeated_record_or_a_length_that_reads_as_full_is_an_error() {
    let (file, _) = flushed(&CompressOptions::new(), &[CHUNK + CHUNK / 2, 18 * CHUNK]);
    let starts = record_starts(&file);
    let mut lengthened = file.clone();
    // The last byte of the second chunk's length, after the size field and the chunk's kind.
    assert_eq!(std::mem::replace(&mut lengthened[starts[1] + 7], 8), 4);
    for damaged in [
        [&file[..starts[3]], &file[starts[4]..]].concat(),
        [&file[..starts[4]], &file[starts[3]..]].concat(),
        lengthened,
    ] {
        for to in [SeekFrom::Start(10 * CHUNK as u64), SeekFrom::End(-1)] {
            let error = read_at(&mut Decoder::new(Cursor::new(&damaged)), to, 1).unwrap_err();
            let kind = error.downcast::<CompressError>().unwrap().kind();
            assert_eq!(kind, CompressErrorKind::WrongChecksum);
        }
    }
}

#[test]
fn a_seek_gets_past_a_damaged_group_but_not_past_a_cut() {
    let (mut file, plain) = flushed(&CompressOptions::new(), &[9 * CHUNK]);
    let starts = record_starts(&file);
    file[starts[1] + 1000] ^= 1;
    let mut decoder = Decoder::new(Cursor::new(&file));
    let error = read_at(&mut decoder, SeekFrom::Start(CHUNK as u64 + 1), 1).unwrap_err();
    assert_eq!(error.downcast::<CompressError>().unwrap().offset(), Some(starts[1] as u64));
    assert_eq!(read_at(&mut decoder, SeekFrom::End(-9), 9).unwrap().1, plain[plain.len() - 9..]);

    let mut decoder = Decoder::new(Cursor::new(&file[..starts[3] - 50]));
    let error: CompressError = decoder.seek(SeekFrom::End(0)).unwrap_err().downcast().unwrap();
    assert_eq!((error.kind(), error.chunk()), (CompressErrorKind::Truncated, Some(2)));
}

#[test]
fn a_seek_can_be_repeated_after_the_reader_fails() {
    let (file, plain) = flushed(&CompressOptions::new(), &[2 * CHUNK + 50, 200]);
    let (to, expected) = (SeekFrom::Current(2 * CHUNK as i64 + 60), &plain[2 * CHUNK + 61..][..9]);
    for calls in 0..30 {
        let mut decoder = Decoder::new(Disk::new(&file, calls));
        assert_eq!(decoder.read(&mut [0]).or_else(|_| decoder.read(&mut [0])).unwrap(), 1);
        decoder.seek(to).or_else(|_| decoder.seek(to)).unwrap();
        let mut bytes = [0; 9];
        let count = decoder.read(&mut bytes).or_else(|_| decoder.read(&mut bytes)).unwrap();
        assert_eq!(&bytes[..count], expected, "after {calls} calls");
    }
}
