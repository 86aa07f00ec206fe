//! What can go wrong with a message, and in which of its fields.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, string::String, string::ToString};
use core::fmt::{self, Display};

use rlpc_runtime::Error;

/// The most items that take no bits, such as `()`, in all the sequences and maps of one message.
pub(crate) const MAX_EMPTY_ITEMS: u32 = 1 << 16;

/// Why a message could not be encoded or decoded, and where in its type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MessageError {
    pub(crate) kind: MessageErrorKind,
    pub(crate) path: &'static str,
    /// The text of a [`MessageErrorKind::Custom`].
    pub(crate) reason: Stop,
    /// The advice for a [`MessageErrorKind::TypeChanged`].
    pub(crate) mismatch: Mismatch,
    /// The limit behind a [`MessageErrorKind::TooDeep`].
    pub(crate) max_depth: u16,
}

/// How a type differs from its profile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mismatch {
    /// In a way that only another profile mends.
    Shape,
    /// It has a new field, with no default.
    NoDefault,
    /// It lacks a field that `removed` does not list.
    NotRemoved,
    /// It has a number that cannot hold the value that was written.
    TooNarrow,
}

impl Mismatch {
    fn advice(self) -> &'static str {
        match self {
            Self::Shape => {
                "train the profile again, or to read old messages, undo the change or add an `alias`"
            }
            Self::NoDefault => "give that field `#[serde(default)]`",
            Self::NotRemoved => {
                "list this path in `removed` if the field is gone, or add an `alias` if it was renamed"
            }
            Self::TooNarrow => "this value needs a wider type of number",
        }
    }
}

/// The cause of a [`MessageError`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MessageErrorKind {
    /// The buffer is too small, the bytes are cut short or damaged, or a reader or a writer failed.
    Bits(Error),
    /// The type is no longer the one that the profile was trained on.
    #[non_exhaustive]
    TypeChanged {
        /// A field or a variant of the type that the profile lacks in that place, if that is why.
        name: Option<&'static str>,
    },
    /// The type uses a feature of serde that needs a self-describing format.
    #[non_exhaustive]
    Unsupported {
        /// The feature, or those that it could be.
        feature: &'static str,
    },
    /// Values nest deeper than `max_depth`, which is 256 unless the declaration lowers it.
    TooDeep,
    /// The message's sequences and maps have over 65,536 items that take no bits, such as `()`.
    TooManyEmptyItems,
    /// A string or a byte string is longer than the scratch buffer.
    #[non_exhaustive]
    ScratchTooSmall {
        /// Its size in bytes.
        needed: u64,
        /// The buffer's size.
        available: u64,
    },
    /// The type's own `Serialize` or `Deserialize` failed, as when a fixed vector is full.
    Custom,
    /// The message's sequences, maps and strings have more items than `max_items` allows.
    #[non_exhaustive]
    TooManyItems {
        /// The declaration's `max_items`.
        limit: u64,
    },
    /// A packet was written with another code.
    #[non_exhaustive]
    WrongVersion {
        /// This code's version.
        expected: u8,
        /// The packet's first byte.
        found: u8,
    },
    /// An earlier message of the series could not be read, and this one depends on it.
    SeriesBroken,
}

impl MessageError {
    pub(crate) fn of_whole_message(kind: MessageErrorKind) -> Self {
        let (reason, mismatch) = (Stop::default(), Mismatch::Shape);
        Self { kind, path: "message", reason, mismatch, max_depth: 0 }
    }

    /// The cause.
    #[must_use]
    pub fn kind(&self) -> &MessageErrorKind {
        &self.kind
    }

    /// The path of the field, as the profile spells it, such as `message.position.x`. Inside a part
    /// that training never reached, it is the path of that part.
    #[must_use]
    pub fn path(&self) -> &'static str {
        self.path
    }
}

/// An error of the message as a whole.
impl From<Error> for MessageError {
    fn from(error: Error) -> Self {
        Self::of_whole_message(MessageErrorKind::Bits(error))
    }
}

impl Display for MessageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "in `{}`: ", self.path)?;
        match &self.kind {
            MessageErrorKind::Bits(error) => error.fmt(f),
            MessageErrorKind::TypeChanged { name } => {
                f.write_str("the type no longer fits its profile")?;
                if let Some(name) = name {
                    write!(f, ", which does not have `{name}` in this place")?;
                }
                write!(f, "; {}", self.mismatch.advice())
            }
            MessageErrorKind::Unsupported { feature } => {
                write!(f, "{feature} needs a self-describing format, and messages are not one")
            }
            MessageErrorKind::TooDeep => write!(f, "values nest over {} deep", self.max_depth),
            MessageErrorKind::TooManyEmptyItems => {
                write!(f, "the message has over {MAX_EMPTY_ITEMS} items that take no bits")
            }
            MessageErrorKind::ScratchTooSmall { needed, available } => write!(
                f,
                "a string has {needed} bytes, and the scratch buffer {available}; give \
                 `decode_with`, `read_with` or `next_with` a larger one"
            ),
            MessageErrorKind::Custom => self.reason.fmt(f),
            MessageErrorKind::TooManyItems { limit } => write!(
                f,
                "the message's sequences, maps and strings pass `max_items`, which is {limit}"
            ),
            MessageErrorKind::SeriesBroken => {
                f.write_str("an earlier message of the series could not be read")
            }
            MessageErrorKind::WrongVersion { expected, found } => write!(
                f,
                "the packet has version {found}, and this code reads only version {expected}"
            ),
        }
    }
}

impl core::error::Error for MessageError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match &self.kind {
            // This error's own text already has that of `error`.
            MessageErrorKind::Bits(error) => error.source(),
            _ => None,
        }
    }
}

/// The error that passes through serde. The walk keeps its cause and place, so that this is at most
/// one word, and every field's `Result` stays in registers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stop {
    /// What the type's own code said, if it made this error.
    #[cfg(feature = "alloc")]
    #[expect(clippy::box_collection, reason = "a `Box<str>` would take two words")]
    text: Option<Box<String>>,
}

impl Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "alloc")]
        if let Some(text) = &self.text {
            return f.write_str(text);
        }
        f.write_str("the type's `Serialize` or `Deserialize` refused the value")
    }
}

impl core::error::Error for Stop {}

impl serde_core::ser::Error for Stop {
    #[cold]
    fn custom<T: Display>(_text: T) -> Self {
        Self {
            #[cfg(feature = "alloc")]
            text: Some(Box::new(_text.to_string())),
        }
    }
}

impl serde_core::de::Error for Stop {
    #[cold]
    fn custom<T: Display>(text: T) -> Self {
        serde_core::ser::Error::custom(text)
    }
}
