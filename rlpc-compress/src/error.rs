//! What can go wrong in compressing or decompressing, and where.

use std::{error, fmt, io};

/// Why a call failed, and where in the compressed input.
///
/// An [`io::Error`] from [`Decoder`](crate::io::Decoder) holds one of these if the input is at
/// fault. [`io::Error::downcast`] takes it out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CompressError {
    kind: CompressErrorKind,
    place: Option<ChunkPlace>,
}

/// The cause of a [`CompressError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompressErrorKind {
    /// The input ends before its last chunk does.
    Truncated,
    /// A chunk of a file does not match its checksum: it is damaged, or it is not the chunk that
    /// was written after the one before it.
    WrongChecksum,
    /// The parts of a chunk contradict one another.
    Damaged,
    /// Bytes follow the last chunk, and they do not start another file.
    TrailingBytes,
    /// The input is not in the format that this call reads.
    #[non_exhaustive]
    OtherFormat {
        /// What it seems to be, such as `"a gzip file"`, if its first bytes tell.
        name: Option<&'static str>,
    },
    /// The input has a format version that this release does not know, or the options ask for one.
    #[non_exhaustive]
    UnknownVersion {
        /// That version.
        version: u8,
    },
    /// The output would be longer than the limit that [`decompress`](crate::decompress) or
    /// [`numbers::decompress`](crate::numbers::decompress) was given.
    #[non_exhaustive]
    LimitExceeded {
        /// That limit, as it was given.
        limit: usize,
        /// Whether it counts values, as in [`numbers`](crate::numbers). Otherwise it counts bytes.
        counts_values: bool,
    },
    /// The output does not fit its buffer.
    #[non_exhaustive]
    BufferTooSmall {
        /// The buffer's length.
        available: usize,
        /// Whether it counts values, as in [`numbers`](crate::numbers). Otherwise it counts bytes.
        counts_values: bool,
    },
    /// There is not enough memory for the output.
    OutOfMemory,
    /// `max_distinct` is 0.
    ZeroDistinct,
    /// An option needs a later format version than the one that was asked for.
    NeedsLaterVersion,
    /// The input was not compressed as numbers of the type that was asked for.
    #[non_exhaustive]
    WrongType {
        /// That type, such as `"i64"`.
        expected: &'static str,
        /// The type that the input has, or `None` if it was compressed as bytes.
        found: Option<&'static str>,
    },
    /// The input was compressed as numbers, but ends with only some of the bytes of one.
    PartialNumber,
}

/// Where a chunk starts in the compressed input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ChunkPlace {
    /// How many chunks come before it.
    pub(crate) chunk: u64,
    /// How many bytes come before it.
    pub(crate) offset: u64,
}

impl ChunkPlace {
    pub(crate) fn error(self, kind: CompressErrorKind) -> CompressError {
        CompressError { kind, place: Some(self) }
    }

    /// Moves past a chunk of `size` bytes.
    pub(crate) fn advance(&mut self, size: usize) {
        self.chunk += 1;
        self.offset += size as u64;
    }
}

impl CompressError {
    /// An error with no place, because it did not come from reading compressed input.
    pub(crate) fn new(kind: CompressErrorKind) -> Self {
        Self { kind, place: None }
    }

    /// The cause.
    #[must_use]
    pub fn kind(&self) -> CompressErrorKind {
        self.kind
    }

    /// The chunk that was being read, counted from 0. Every error in decompressing has one.
    #[must_use]
    pub fn chunk(&self) -> Option<u64> {
        self.place.map(|place| place.chunk)
    }

    /// How many bytes of compressed input come before that chunk, or before a file's header if the
    /// fault is there.
    #[must_use]
    pub fn offset(&self) -> Option<u64> {
        self.place.map(|place| place.offset)
    }
}

impl fmt::Display for CompressErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = |counts_values: bool| if counts_values { "values" } else { "bytes" };
        match *self {
            Self::Truncated => f.write_str("the input is truncated"),
            Self::WrongChecksum => {
                f.write_str("the checksum is wrong: a chunk is damaged, missing or out of order")
            }
            Self::Damaged => f.write_str("the input is damaged"),
            Self::TrailingBytes => f.write_str("other bytes follow the end of the compressed data"),
            Self::OtherFormat { name: Some(name) } => write!(f, "the input looks like {name}"),
            Self::OtherFormat { name: None } => f.write_str("the input was not compressed by rlpc"),
            Self::UnknownVersion { version } => {
                write!(f, "unknown format version {version}: a newer release of rlpc may read it")
            }
            Self::LimitExceeded { limit, counts_values } => {
                write!(f, "the output would exceed its limit of {limit} {}", unit(counts_values))
            }
            Self::BufferTooSmall { available, counts_values } => {
                let unit = unit(counts_values);
                write!(f, "the output does not fit its buffer of {available} {unit}")
            }
            Self::OutOfMemory => f.write_str("not enough memory for the output"),
            Self::WrongType { expected, found } => {
                let found = found.unwrap_or("plain bytes");
                write!(f, "the input holds {found}, not numbers of type {expected}")
            }
            Self::PartialNumber => f.write_str("the input ends with only part of a number"),
            Self::ZeroDistinct => f.write_str("`max_distinct` must be at least 1"),
            Self::NeedsLaterVersion => f.write_str(
                "format version 1 cannot hold arrays of numbers, the elements f16 and f64, or a code \
                 from `within_percent` or `fit_within`: use version 2",
            ),
        }
    }
}

impl fmt::Display for CompressError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind.fmt(f)?;
        let Some(ChunkPlace { chunk, offset }) = self.place else { return Ok(()) };
        write!(f, " (chunk {chunk}, at byte offset {offset})")
    }
}

impl error::Error for CompressError {}

/// Wraps the error. Truncation becomes `UnexpectedEof`, and other bad input becomes `InvalidData`.
impl From<CompressError> for io::Error {
    fn from(error: CompressError) -> Self {
        let kind = match error.kind {
            CompressErrorKind::Truncated => io::ErrorKind::UnexpectedEof,
            CompressErrorKind::BufferTooSmall { .. } => io::ErrorKind::WriteZero,
            CompressErrorKind::OutOfMemory => io::ErrorKind::OutOfMemory,
            CompressErrorKind::ZeroDistinct | CompressErrorKind::NeedsLaterVersion => {
                io::ErrorKind::InvalidInput
            }
            _ => io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
