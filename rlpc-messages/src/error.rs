//! What can go wrong with a message, and in which of its fields.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, string::String, string::ToString};
use core::fmt::{self, Display};

use rlpc_runtime::Error;
use rlpc_tables::message::MAX_DEPTH;

/// The most items that take no bits, such as `()`, in all the sequences and maps of one message.
pub(crate) const MAX_EMPTY_ITEMS: u32 = 1 << 16;

/// Why a message could not be encoded or decoded, and where in its type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MessageError {
    pub(crate) kind: MessageErrorKind,
    pub(crate) path: &'static str,
    /// The text of a [`MessageErrorKind::Custom`].
    pub(crate) reason: Stop,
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
    /// Values nest over 256 deep.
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
}

impl MessageError {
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
        Self { kind: MessageErrorKind::Bits(error), path: "message", reason: Stop::default() }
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
                f.write_str("; train the profile again")
            }
            MessageErrorKind::Unsupported { feature } => {
                write!(f, "{feature} needs a self-describing format, and messages are not one")
            }
            MessageErrorKind::TooDeep => write!(f, "values nest over {MAX_DEPTH} deep"),
            MessageErrorKind::TooManyEmptyItems => {
                write!(f, "the message has over {MAX_EMPTY_ITEMS} items that take no bits")
            }
            MessageErrorKind::ScratchTooSmall { needed, available } => write!(
                f,
                "a string has {needed} bytes, and the scratch buffer {available}; give \
                 `decode_with` or `read_with` a larger one"
            ),
            MessageErrorKind::Custom => self.reason.fmt(f),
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
