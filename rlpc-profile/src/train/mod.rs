//! Trains a profile.
//!
//! `observer` walks each message and grows a tree of `ObservedNode`s, with a `journal` in case the
//! message fails. Each node keeps its `values` in bounded memory: a `sample` of its numbers, and
//! counts of its `texts`. `complete` adds the paths that no message had.
//!
//! On saving, `fit` chooses each node's code, `entries` lists the nodes for the file, `layout` makes
//! its text, and `replace` writes it.

mod complete;
mod entries;
mod fit;
mod histogram;
mod journal;
mod layout;
mod observed;
mod observer;
mod replace;
mod sample;
mod texts;
mod values;

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use self::observed::ObservedTree;
use self::observer::Learn;
use self::replace::replace_file;
use crate::file::json::{JsonProfile, VERSION};

/// Watches messages of one type, and saves what the macro needs to make a code for them.
///
/// For each field it learns which ranges of numbers, which strings and which variants are common.
/// For a number it also learns its decimal places, its unit, and whether its change is cheaper to
/// code than its value. It judges each choice on the last quarter of the data, so give it the messages
/// in the order in which they were recorded.
///
/// The same messages in the same order always give the same file. A `HashMap` or a `HashSet` has
/// another order on each run, so with one of those the file may differ a little.
///
/// Memory is bounded, however many messages it sees and however large they are. A field keeps a
/// sample of 16,384 numbers or 4,096 strings, and only the first 4,096 fields are trained.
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

    /// Learns from one message that stands alone.
    ///
    /// A path at which values of different types have different shapes, as under a trait object, is
    /// left untrained.
    ///
    /// # Errors
    ///
    /// If one type gives two shapes, as an untagged enum does; or if the message nests over 256 deep, or uses a
    /// feature of serde that needs a self-describing format; or if its `Serialize` fails. The
    /// profile is then as it was.
    pub fn add<M: Serialize + ?Sized>(&mut self, message: &M) -> Result<(), ProfileError> {
        self.add_series([message])
    }

    /// Learns from one sender's messages, in the order in which it sent them. Call it once for each
    /// sender.
    ///
    /// # Errors
    ///
    /// As [`add`](Self::add). The profile then has the messages before the one that failed.
    pub fn add_series(
        &mut self,
        messages: impl IntoIterator<Item: Serialize>,
    ) -> Result<(), ProfileError> {
        self.tree.moment.series += 1;
        let mut messages = messages.into_iter();
        messages.try_for_each(|message| observer::observe(&mut self.tree, &message, Learn::Values))
    }

    /// Adds every field and variant of `M` that the messages did not show, and checks that its
    /// `Deserialize` reads what its `Serialize` writes. Call it after the messages have been added.
    ///
    /// The profile then describes the whole type. So a change anywhere in the type is noticed, and a
    /// decoder that has only the profile can read any message. The exception is a type that holds
    /// itself through `serialize_with`, or through several `transparent` wrappers. Its profile may stay
    /// incomplete.
    ///
    /// It makes up values of `M` through `Deserialize`. For a type that checks its contents, such as
    /// a UUID, it uses values from the messages.
    ///
    /// # Errors
    ///
    /// If `Serialize` and `Deserialize` disagree, or either needs a self-describing format; if two
    /// variants of an enum have one name; if the type refuses every value that is made up for some
    /// path; or if it has over 4,096 paths. The profile is then as it was.
    pub fn complete<M: Serialize + DeserializeOwned>(&mut self) -> Result<(), ProfileError> {
        self.tree = complete::complete::<M>(self.tree.clone())?;
        Ok(())
    }

    /// The text that [`save`](Self::save) writes.
    #[must_use]
    pub fn to_json(&self) -> String {
        let (is_complete, entries) = (self.tree.is_complete, entries::of(&self.tree));
        layout::file(&JsonProfile { version: VERSION, is_complete, entries })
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
            .field("messages", &self.tree.nodes[0].values.count)
            .finish_non_exhaustive()
    }
}

/// Why a [`Profile`] could not learn from a message or a type, and in which field.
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
