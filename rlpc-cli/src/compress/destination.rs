//! Opens the output, and decides whether what is already there may be replaced.

use std::fs::{File, Metadata};
use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use same_file::Handle;

use crate::out_file::{PendingFile, Target};
use crate::output;
use crate::paths::is_standard;

pub(super) struct Destination {
    /// What messages call it.
    name: String,
    kind: DestinationKind,
}

enum DestinationKind {
    /// Standard output, a device or a pipe, which is written as the run goes.
    Stream(File),
    /// A regular file, which appears only once it is complete.
    File(Box<PendingFile>),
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
            DestinationKind::Stream(file) => file,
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
        let check_is_not_input = |output: io::Result<Handle>| {
            let is_input = original.is_some() && output.is_ok_and(|output| output == *source);
            ensure!(!is_input, "it is also the input");
            Ok(())
        };
        let target = match Target::of(path)? {
            Target::Stream(file) => {
                check_is_not_input(file.try_clone().and_then(Handle::from_file))?;
                return Ok(Self::Stream(file));
            }
            Target::File(target) => target,
        };
        check_is_not_input(Handle::from_path(&target))?;
        let exists = path.symlink_metadata().is_ok();
        ensure!(
            !exists || force || user_allows(path)?,
            "it already exists; use --force to overwrite it"
        );
        Ok(Self::File(Box::new(PendingFile::new(target, original, exists || force)?)))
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
