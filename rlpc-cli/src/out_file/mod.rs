//! What every subcommand needs to write a named output safely.
//!
//! `target` finds out what a path stands for. If that is a regular file, `pending` writes it under
//! a temporary name, and `signals` removes that if the program is interrupted.

mod pending;
#[cfg(unix)]
mod signals;
mod target;

pub(crate) use self::pending::PendingFile;
pub(crate) use self::target::Target;

/// Other systems have no signals to catch.
#[cfg(not(unix))]
mod signals {
    use std::io;

    use tempfile::NamedTempFile;

    pub(super) fn remove_on_signal(
        create: impl FnOnce() -> io::Result<NamedTempFile>,
    ) -> io::Result<NamedTempFile> {
        create()
    }

    pub(super) fn unless_signalled<T>(action: impl FnOnce() -> T) -> T {
        action()
    }
}
