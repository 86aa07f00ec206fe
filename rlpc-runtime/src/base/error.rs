//! What can go wrong at run time, and where.

use core::fmt;

use rlpc_tables::levels::LengthsError;
use rlpc_tables::tree::TooDeep;

/// A result whose error is [`Error`] unless another is named.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// What a position or a size counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// Bits.
    Bit,
    /// Bytes.
    Byte,
    /// Digits of a code whose radix is above 2.
    Digit,
    /// Symbols.
    Symbol,
}

/// A place in a call's input, or in a reader or a writer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    /// How many units come before it.
    pub offset: u64,
    /// What `offset` counts.
    pub unit: Unit,
}

impl Unit {
    /// The position that `offset` of these units precede.
    #[must_use]
    pub const fn at(self, offset: u64) -> Position {
        Position { offset, unit: self }
    }
}

/// Why a call failed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A symbol to be encoded is not in the code's alphabet.
    UnknownSymbol {
        /// The symbol's place in the input, or the writer's position.
        at: Position,
    },
    /// The output does not fit its buffer.
    BufferTooSmall {
        /// The size that the whole buffer needs.
        needed: u64,
        /// The size that it has.
        available: u64,
        /// What the sizes count.
        unit: Unit,
    },
    /// The input ends too soon.
    Truncated {
        /// The start of the item that is cut short. For a frame or a stored code, it is the end of
        /// the input.
        at: Position,
    },
    /// Whole bytes follow the end of a stream or a frame.
    TrailingBytes {
        /// The first of them.
        at: Position,
    },
    /// The bits after a stream's last codeword are not all ones.
    BadPadding {
        /// The start of the padding.
        at: Position,
    },
    /// The input holds a pattern that starts no codeword.
    UnusedPattern {
        /// The start of the pattern.
        at: Position,
    },
    /// The bytes are too few for the count, even if every symbol has the shortest codeword.
    ImpossibleCount {
        /// The count of symbols.
        count: u64,
        /// The bytes that should hold them.
        bytes: u64,
    },
    /// There is not enough memory for the vector that a decoder would return.
    OutOfMemory {
        /// The count of symbols in it.
        count: u64,
    },
    /// The code needs a count to decode, because padding would read as one of its codewords.
    AmbiguousPadding,
    /// A frame has a format version that this release does not know.
    UnknownVersion {
        /// The frame's version.
        version: u8,
    },
    /// A frame was packed with another code.
    WrongCode {
        /// This code's fingerprint.
        expected: u32,
        /// The frame's fingerprint.
        found: u32,
    },
    /// The parts of a frame contradict one another.
    DamagedFrame {
        /// The start of the field or block at fault.
        at: Position,
    },
    /// A position lies past the end of a frame or a reader.
    OutOfRange {
        /// The position that was asked for.
        at: Position,
        /// The length of the frame or the reader, in the same unit.
        len: u64,
    },
    /// A field has more than 64 bits.
    FieldTooWide {
        /// The bits that were asked for.
        count: u32,
        /// The position of the reader or the writer.
        at: Position,
    },
    /// A value does not fit its field.
    ValueTooWide {
        /// The value.
        value: u64,
        /// The bits of its field.
        count: u32,
        /// The position of the writer.
        at: Position,
    },
    /// A digit is not below the code's radix.
    BadDigit {
        /// The digit.
        digit: u8,
        /// The code's radix.
        radix: u16,
        /// The digit's place.
        at: Position,
    },
    /// A new code has no symbols, or none with a length above 0.
    EmptyAlphabet,
    /// A new code has more symbols than its symbol type can tell apart, or than 2<sup>20</sup>, or
    /// than the 256 of a tree.
    TooManySymbols {
        /// The most that it may have.
        limit: usize,
    },
    /// A symbol of a new code is listed twice.
    DuplicateSymbol {
        /// Its second place in the list.
        at: Position,
    },
    /// A codeword of a new code would be wider than 64 bits.
    LengthTooLong {
        /// Its length.
        length: u8,
        /// Its place in the list.
        at: Position,
    },
    /// The lengths of a new code ask for more codewords than there are.
    Oversubscribed {
        /// The shortest length at which codewords run out.
        length: u8,
    },
    /// `Codebook::fit` was given a `max_distinct` of 0.
    ZeroDistinct,
    /// `Codebook::fit_within` was given a percentage that is negative, NaN or infinite.
    InvalidPercent,
    /// `Codebook::fit_within` was given so small a percentage that the tree would be too deep.
    #[non_exhaustive]
    TreeTooDeep {
        /// The least percentage that works, in billionths of 1%.
        least_billionths: u64,
    },
    /// A stored code starts with a byte that this release does not know.
    #[non_exhaustive]
    UnknownStoredCode {
        /// That byte, which says what form the rest has.
        form: u8,
    },
    /// The parts of a stored code contradict one another.
    #[non_exhaustive]
    DamagedStoredCode {
        /// The start of the field at fault.
        at: Position,
    },
    /// A stored code has a symbol that does not fit the symbol type.
    #[non_exhaustive]
    SymbolTooLarge {
        /// The highest value of that type.
        highest: u32,
        /// The start of the field that gives the symbol.
        at: Position,
    },
    /// A source or a sink of the program's own failed. `rlpc` never returns this by itself.
    Device {
        /// What happened.
        reason: &'static str,
        /// The position of the reader or the writer.
        at: Position,
    },
    /// The bits were read, but do not encode a valid value. A program's own decoder can report this
    /// with [`Error::invalid_value`].
    #[non_exhaustive]
    InvalidValue {
        /// What is wrong with the value.
        reason: &'static str,
        /// The start of the value.
        at: Position,
    },
    /// A `std::io` reader or writer failed.
    #[cfg(feature = "std")]
    Io(IoError),
}

impl Error {
    /// An [`Error::InvalidValue`], for a decoder that finds bits which its format forbids.
    ///
    /// ```
    /// # use rlpc_runtime as rlpc;
    /// use rlpc::{BitRead, BitReader, Error, Unit};
    ///
    /// fn read_month(reader: &mut impl BitRead) -> rlpc::Result<u64> {
    ///     let at = Unit::Bit.at(reader.position());
    ///     match reader.read_bits(4)? {
    ///         month @ 1..=12 => Ok(month),
    ///         _ => Err(Error::invalid_value("a month is not from 1 to 12", at)),
    ///     }
    /// }
    ///
    /// let error = read_month(&mut BitReader::new(&[0xF0])).unwrap_err();
    /// assert_eq!(error.to_string(), "a month is not from 1 to 12, at bit 0");
    /// ```
    #[must_use]
    pub const fn invalid_value(reason: &'static str, at: Position) -> Self {
        Self::InvalidValue { reason, at }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bit => "bit",
            Self::Byte => "byte",
            Self::Digit => "digit",
            Self::Symbol => "symbol",
        })
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.unit, self.offset)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownSymbol { at } => write!(f, "the code has no such symbol, at {at}"),
            Self::BufferTooSmall { needed, available, unit } => {
                write!(
                    f,
                    "the buffer is too small: its size in {unit}s is {available}, \
                     and must be at least {needed}"
                )
            }
            Self::Truncated { at } => write!(f, "the input is cut short at {at}"),
            Self::TrailingBytes { at } => write!(f, "bytes follow the end of the data, from {at}"),
            Self::BadPadding { at } => write!(f, "the padding at {at} is not all ones"),
            Self::UnusedPattern { at } => write!(f, "the pattern at {at} starts no codeword"),
            Self::ImpossibleCount { count, bytes } => {
                write!(f, "{bytes} bytes are too few to hold {count} symbols")
            }
            Self::OutOfMemory { count } => write!(f, "not enough memory for {count} symbols"),
            Self::AmbiguousPadding => {
                f.write_str("padding could read as a symbol of this code; decode with a count")
            }
            Self::UnknownVersion { version } => {
                write!(
                    f,
                    "unknown frame version {version}: a newer release wrote it, \
                     or the input is not a frame"
                )
            }
            Self::WrongCode { expected, found } => {
                write!(
                    f,
                    "the frame was packed with the code {found:#010X}, \
                     but this code is {expected:#010X}"
                )
            }
            Self::DamagedFrame { at } => {
                write!(f, "the frame is damaged in the part that starts at {at}")
            }
            Self::OutOfRange { at, len } => write!(f, "{at} is out of range: the length is {len}"),
            Self::FieldTooWide { count, at } => {
                write!(f, "the field at {at} has {count} bits, and the limit is 64")
            }
            Self::ValueTooWide { value, count, at } => {
                write!(f, "{value} does not fit the {count}-bit field at {at}")
            }
            Self::BadDigit { digit, radix, at } => {
                write!(f, "{at} is {digit}, which is not below the radix {radix}")
            }
            Self::EmptyAlphabet => {
                f.write_str("there are no symbols to fit a code to, or none has a length above 0")
            }
            Self::TooManySymbols { limit } => {
                write!(f, "this code can have at most {limit} symbols")
            }
            Self::DuplicateSymbol { at } => write!(f, "{at} of the list repeats an earlier one"),
            Self::LengthTooLong { length, at } => {
                write!(f, "{at} has length {length}, but a codeword has at most 64 bits")
            }
            &Self::Oversubscribed { length } => LengthsError::Oversubscribed { length }.fmt(f),
            Self::ZeroDistinct => f.write_str("`max_distinct` must be at least 1"),
            Self::InvalidPercent => f.write_str("the percentage must be finite and not negative"),
            &Self::TreeTooDeep { least_billionths } => TooDeep { least_billionths }.fmt(f),
            Self::UnknownStoredCode { form } => {
                write!(
                    f,
                    "unknown form {form:#04X} of stored code: a newer release wrote it, \
                     or the input is not a stored code"
                )
            }
            Self::DamagedStoredCode { at } => write!(f, "the stored code is damaged at {at}"),
            Self::SymbolTooLarge { highest, at } => {
                write!(f, "the stored code has a symbol above {highest}, at {at}; use a wider type")
            }
            Self::Device { reason, at } | Self::InvalidValue { reason, at } => {
                write!(f, "{reason}, at {at}")
            }
            #[cfg(feature = "std")]
            Self::Io(error) => error.fmt(f),
        }
    }
}

#[doc(hidden)]
impl From<LengthsError> for Error {
    fn from(error: LengthsError) -> Self {
        match error {
            LengthsError::Empty => Self::EmptyAlphabet,
            LengthsError::Oversubscribed { length } => Self::Oversubscribed { length },
        }
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            #[cfg(feature = "std")]
            Self::Io(error) => Some(error.get_ref()),
            _ => None,
        }
    }
}

#[cfg(feature = "std")]
pub use io::IoError;

#[cfg(feature = "std")]
mod io {
    use std::{fmt, io, sync::Arc};

    use super::{Error, Position};

    /// A `std::io::Error`, intact, with its place. It is shared so that [`Error`] can be cloned
    /// and compared; it equals only its clones.
    #[derive(Clone, Debug)]
    pub struct IoError {
        error: Arc<io::Error>,
        at: Position,
    }

    impl IoError {
        /// Wraps an error that a source or a sink met at `at`.
        #[must_use]
        pub fn new(error: io::Error, at: Position) -> Self {
            Self { error: Arc::new(error), at }
        }

        /// The error as the source or the sink returned it.
        #[must_use]
        pub fn get_ref(&self) -> &io::Error {
            &self.error
        }

        /// Where the source or the sink was when it failed.
        #[must_use]
        pub fn position(&self) -> Position {
            self.at
        }
    }

    /// Says where I/O failed. The cause is this error's `source`, so a report prints it once.
    impl fmt::Display for IoError {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "I/O failed at {}", self.at)
        }
    }

    impl std::error::Error for IoError {
        fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
            Some(self.get_ref())
        }
    }

    impl PartialEq for IoError {
        fn eq(&self, other: &Self) -> bool {
            Arc::ptr_eq(&self.error, &other.error)
        }
    }

    impl Eq for IoError {}

    /// Gives an I/O error back as it came, and wraps any other in one of a fitting kind.
    impl From<Error> for io::Error {
        fn from(error: Error) -> Self {
            let kind = match error {
                Error::Io(IoError { error, .. }) => {
                    return Arc::try_unwrap(error).unwrap_or_else(|e| Self::new(e.kind(), e));
                }
                Error::Truncated { .. } => io::ErrorKind::UnexpectedEof,
                Error::BufferTooSmall { .. } => io::ErrorKind::WriteZero,
                Error::OutOfMemory { .. } => io::ErrorKind::OutOfMemory,
                Error::Device { .. } => io::ErrorKind::Other,
                _ => io::ErrorKind::InvalidData,
            };
            Self::new(kind, error)
        }
    }
}
