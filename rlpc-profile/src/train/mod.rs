//! Trains a profile.
//!
//! `observer` walks each message and grows a tree of `ObservedNode`s. Each node summarises its
//! values in bounded memory: numbers in a `histogram`, and strings in `texts`. On saving, `ranges`
//! chooses each node's ranges, `entries` lists the nodes for the file, `layout` makes its text, and
//! `replace` writes it.

mod entries;
mod histogram;
mod layout;
mod observed;
mod observer;
mod ranges;
mod replace;
mod texts;

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use serde::Serialize;

use self::observed::ObservedTree;
use self::replace::replace_file;

/// Watches messages of one type, and saves what the macro needs to make a code for them.
///
/// For each field it learns which ranges of numbers, which strings and which variants are common.
/// The same messages in the same order always give the same file. Memory is bounded however many it
/// sees: a field keeps at most 4,096 numbers or strings, and only the first 4,096 fields are
/// trained.
///
/// **The file holds frequent strings and numbers from the messages**, and so does every program
/// that is built with it. Read it before you publish either.
///
/// ```
/// # use rlpc_profile as rlpc;
/// let mut profile = rlpc::Profile::new();
/// for message in [(7_u8, "ok"), (7, "ok"), (9, "low battery")] {
///     profile.add(&message)?;
/// }
/// assert!(profile.to_json().contains(r#""path": "message.1", "type": "string""#));
/// # Ok::<(), rlpc::ProfileError>(())
/// ```
#[derive(Clone, Default)]
pub struct Profile {
    tree: ObservedTree,
}

impl Profile {
    /// A profile that has seen no message.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Learns from one message.
    ///
    /// # Errors
    ///
    /// If the message has another shape than those before it, nests over 256 deep, or uses a
    /// feature of serde that needs a self-describing format; or if its `Serialize` fails. The
    /// profile is then as it was.
    pub fn add<M: Serialize + ?Sized>(&mut self, message: &M) -> Result<(), ProfileError> {
        observer::observe(&mut self.tree, message)
    }

    /// The text that [`save`](Self::save) writes.
    #[must_use]
    pub fn to_json(&self) -> String {
        layout::file(&entries::of(&self.tree))
    }

    /// Writes the profile to a file, for `weights = profile(..)`.
    ///
    /// The file appears whole or not at all. If several threads or programs save to one path, the
    /// last to finish wins.
    ///
    /// # Errors
    ///
    /// If the file cannot be written. The path is then as it was, since stored messages may depend
    /// on a file that is there.
    pub fn save(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let path = path.as_ref();
        replace_file(path, &self.to_json()).map_err(|error| {
            io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
        })
    }
}

impl fmt::Debug for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Profile")
            .field("messages", &self.tree.nodes[0].count)
            .finish_non_exhaustive()
    }
}

/// Why a [`Profile`] could not learn from a message, and in which field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProfileError {
    /// The innermost trained node fills this in as the error propagates.
    path: Option<String>,
    reason: String,
}

impl ProfileError {
    /// The path of the field, such as `message.position.x`.
    #[must_use]
    pub fn path(&self) -> &str {
        self.path.as_deref().unwrap_or_default()
    }
}

impl Display for ProfileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "in `{}`: {}", self.path(), self.reason)
    }
}

impl std::error::Error for ProfileError {}

impl serde::ser::Error for ProfileError {
    fn custom<T: Display>(reason: T) -> Self {
        Self { path: None, reason: reason.to_string() }
    }
}
