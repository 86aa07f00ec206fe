//! The error of a build script.

use std::fmt::{self, Debug, Display};

/// Why a [`Builder`](crate::Builder) gave no code, or its code no stream: what is at fault, and
/// the fix.
///
/// `Debug` prints the same sentence as `Display`, so it reads well when `main` returns it.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    message: String,
}

impl Error {
    pub(super) fn new(name: &str, cause: impl Display) -> Self {
        Self { message: format!("cannot generate `{name}`: {cause}") }
    }

    pub(super) fn encoding(name: &str, cause: impl Display) -> Self {
        Self { message: format!("cannot encode with `{name}`: {cause}") }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
