//! What is wrong with a spec, and in which option.

use std::fmt::{self, Display};

/// An option of a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is the option of the same name")]
pub enum Key {
    Symbols,
    Weights,
    Lengths,
    MaxDistinct,
    WithinPercent,
    Cost,
    Radix,
    CodewordLengths,
    Codewords,
    Fingerprint,
    Optimize,
    Crate,
    MaxDepth,
    MaxItems,
    Version,
    Removed,
}

impl Key {
    /// Every option, with its name.
    pub const ALL: [(Self, &'static str); 16] = [
        (Self::Symbols, "symbols"),
        (Self::Weights, "weights"),
        (Self::Lengths, "lengths"),
        (Self::MaxDistinct, "max_distinct"),
        (Self::WithinPercent, "within_percent"),
        (Self::Cost, "cost"),
        (Self::Radix, "radix"),
        (Self::CodewordLengths, "codeword_lengths"),
        (Self::Codewords, "codewords"),
        (Self::Fingerprint, "fingerprint"),
        (Self::Optimize, "optimize"),
        (Self::Crate, "crate"),
        (Self::MaxDepth, "max_depth"),
        (Self::MaxItems, "max_items"),
        (Self::Version, "version"),
        (Self::Removed, "removed"),
    ];
}

impl Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::ALL[*self as usize].1)
    }
}

/// The part of a spec that is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpecPlace {
    /// The spec as a whole, as when an option is missing.
    Whole,
    /// An option's name, when the option should not be there at all.
    Name(Key),
    /// An option's whole value.
    Value(Key),
    /// An entry of an option's list or table, counted from 0.
    Entry(Key, usize),
    /// Two entries that conflict, the earlier first.
    Entries(Key, usize, usize),
    /// The entry of `lengths` or `cost` that holds this length.
    Length(Key, u8),
}

impl SpecPlace {
    /// The option that holds this place.
    pub fn key(self) -> Option<Key> {
        match self {
            Self::Whole => None,
            Self::Name(key)
            | Self::Value(key)
            | Self::Entry(key, _)
            | Self::Entries(key, ..)
            | Self::Length(key, _) => Some(key),
        }
    }

    pub(crate) fn fault(self, message: impl Display) -> Fault {
        Fault { place: self, message: message.to_string() }
    }
}

/// Why a spec gives no code. It displays as its place, then its message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// Where the mistake is.
    pub place: SpecPlace,
    /// The cause, and the fix.
    pub message: String,
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.place, self.place.key()) {
            (SpecPlace::Entry(key, index), _) => write!(f, "in `{key}`, at index {index}: ")?,
            (SpecPlace::Entries(key, earlier, later), _) => {
                write!(f, "in `{key}`, at indices {earlier} and {later}: ")?;
            }
            (_, Some(key)) => write!(f, "in `{key}`: ")?,
            (_, None) => {}
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}
