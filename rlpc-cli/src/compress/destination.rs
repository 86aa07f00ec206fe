//! Opens the output, and decides whether what is already there may be replaced.

use std::fs::{File, Metadata};
use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use same_file::Handle;

use super::pending::PendingFile;
use crate::output;
use crate::paths::is_standard;

pub(super) struct Destination {
    /// What messages call it.
    name: String,
    kind: DestinationKind,
}

enum DestinationKind {
    /// Standard output, a device or a pipe, which is written as the run goes.
    Stream(Handle),
    /// A regular file, which appears only once it is complete.
    File(PendingFile),
}

impl Destination {
    /// Refuses to write over `source`, or over any other file unless `force` or the user allows it.
    pub(super) fn open(path: &Path, source: &Handle, force: bool) -> Result<Self> {
        let name =
            if is_standard(path) { "standard output".into() } else { path.display().to_string() };
        let kind = DestinationKind::open(path, source, force);
        Ok(Self { kind: kind.with_context(|| cannot_write(&name))?, name })
    }

    pub(super) fn file(&self) -> &File {
        match &self.kind {
            DestinationKind::Stream(handle) => handle.as_file(),
            DestinationKind::File(pending) => pending.file(),
        }
    }

    /// The start of any message about a failure to write.
    pub(super) fn cannot_write(&self) -> String {
        cannot_write(&self.name)
    }

    /// Gives a regular file its name. If this is never called, the file is removed.
    pub(super) fn finish(self) -> Result<()> {
        let DestinationKind::File(pending) = self.kind else { return Ok(()) };
        pending.finish().with_context(|| cannot_write(&self.name))
    }
}

impl DestinationKind {
    fn open(path: &Path, source: &Handle, force: bool) -> Result<Self> {
        // Only a regular file is protected. A terminal or a socket can be both input and output.
        let original = source.as_file().metadata().ok().filter(Metadata::is_file);
        let check_is_not_input = |handle: &Handle| {
            ensure!(original.is_none() || handle != source, "it is also the input");
            Ok(())
        };
        let old = path.metadata().ok();
        if is_standard(path) || path == Path::new("/dev/stdout") {
            let handle = Handle::stdout()?;
            check_is_not_input(&handle)?;
            return Ok(Self::Stream(handle));
        }
        if let Some(old) = old.as_ref().filter(|old| !old.is_file()) {
            ensure!(!old.is_dir(), "it is a folder");
            return Ok(Self::Stream(Handle::from_file(File::options().write(true).open(path)?)?));
        }

        if let Ok(handle) = Handle::from_path(path) {
            check_is_not_input(&handle)?;
        }
        let exists = path.symlink_metadata().is_ok();
        ensure!(
            !exists || force || user_allows(path)?,
            "it already exists; use --force to overwrite it"
        );
        Ok(Self::File(PendingFile::new(path, original.as_ref(), exists || force)?))
    }
}

/// Asks whether to overwrite `path`, if there is a terminal to ask at.
fn user_allows(path: &Path) -> io::Result<bool> {
    if !io::stdin().is_terminal() || !io::stderr().is_terminal() {
        return Ok(false);
    }
    output::note(&format!("{} already exists; overwrite it? (y or n)", path.display()));
    let mut answer = String::new();
    io::stdin().read_line(&mut answer)?;
    Ok(matches!(answer.trim().to_lowercase().as_str(), "y" | "yes"))
}

fn cannot_write(name: &str) -> String {
    format!("cannot write {name}")
}
