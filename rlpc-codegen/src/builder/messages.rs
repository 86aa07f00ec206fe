//! The methods of a builder for a message code.

use std::path::Path;

use super::{Builder, Messages};
use crate::spec::WeightSource;

impl Builder<Messages> {
    /// Makes a `MessageCode` from the profile at a path relative to `Cargo.toml`.
    ///
    /// ```no_run
    /// rlpc_codegen::Builder::new("Wire")
    ///     .profile_file("wire.json")
    ///     .message_type("crate::Message")
    ///     .write("wire.rs")?;
    /// # Ok::<(), rlpc_codegen::Error>(())
    /// ```
    pub fn profile_file(mut self, path: impl AsRef<Path>) -> Self {
        self.spec.weights = Some(WeightSource::Profile(WeightSource::locate(path)));
        self
    }

    /// Sets the type of the messages, by a path that is valid where the generated file is included.
    /// Without this, the code accepts any type, and one that does not match the profile is an error
    /// at run time.
    pub fn message_type(mut self, path: impl Into<String>) -> Self {
        self.message_type = Some(path.into());
        self
    }

    /// Lets a message nest at most this many levels, from 1 to 256.
    pub fn max_depth(mut self, levels: u16) -> Self {
        self.spec.messages.max_depth = Some(levels);
        self
    }

    /// Lets a message have at most this many items in all its sequences, maps and strings.
    pub fn max_items(mut self, count: u32) -> Self {
        self.spec.messages.max_items = Some(count.into());
        self
    }

    /// Sets the first byte of a packet. It needs [`fingerprint`](Self::fingerprint) too.
    pub fn version(mut self, version: u8) -> Self {
        self.spec.messages.version = Some(version);
        self
    }

    /// Lists the fields of the profile that the type no longer has, such as `"message.pressure"`, so
    /// that a reader skips them.
    pub fn removed(mut self, paths: impl IntoIterator<Item: Into<String>>) -> Self {
        self.spec.messages.removed = Some(super::bounded(paths).map(Into::into).collect());
        self
    }
}
