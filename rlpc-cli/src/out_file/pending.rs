//! A file that is written under a temporary name, so that a failed run leaves nothing behind.

use std::fs::{File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tempfile::NamedTempFile;

use super::signals;

/// Until [`finish`](Self::finish) is called, the file is removed on drop, or if a signal ends the
/// program.
pub(crate) struct PendingFile {
    temporary: NamedTempFile,
    target: PathBuf,
    may_overwrite: bool,
    /// The file whose permissions and owner this one takes.
    model: Option<Metadata>,
    /// When the input was last modified.
    modified: Option<SystemTime>,
    _signal_check: SignalCheck,
}

/// Ends the program when it is dropped, if a signal has come. Ctrl-C may cut the input short too,
/// and the run must then end by the signal and not with an error about the input.
struct SignalCheck;

impl Drop for SignalCheck {
    fn drop(&mut self) {
        signals::unless_signalled(|| ());
    }
}

impl PendingFile {
    /// As with gzip, the file gets the permissions, the owner and the time of the `original`. With
    /// no original, it keeps the permissions and the owner of the file that it replaces.
    pub(crate) fn new(
        target: PathBuf,
        original: Option<Metadata>,
        may_overwrite: bool,
    ) -> io::Result<Self> {
        let modified = original.as_ref().and_then(|original| original.modified().ok());
        let model = original.or_else(|| target.metadata().ok());
        let temporary = signals::remove_on_signal(|| {
            let folder = target.parent().unwrap_or(&target);
            let create = |path: &Path| create(path, model.as_ref());
            tempfile::Builder::new().prefix(".rlpc-").make_in(folder, create)
        })?;
        Ok(Self { temporary, target, may_overwrite, model, modified, _signal_check: SignalCheck })
    }

    pub(crate) fn file(&self) -> &File {
        self.temporary.as_file()
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        // Some file systems keep no times, which is no reason to throw the data away.
        _ = self.modified.map(|time| self.file().set_modified(time));
        // This comes last, since only a file's owner can be sure to change it.
        if let Some(model) = &self.model {
            copy_owner(model, self.file());
        }
        // The old contents must not be lost before the new ones are on the disk.
        if self.may_overwrite && self.target.exists() {
            self.file().sync_all()?;
        }
        let renamed = signals::unless_signalled(|| match self.may_overwrite {
            true => self.temporary.persist(&self.target),
            false => self.temporary.persist_noclobber(&self.target),
        });
        Ok(renamed.map(drop)?)
    }
}

/// Creates a file with the permissions of `model`. It starts out private, so that it is never
/// readable by more users than `model` is.
#[cfg(unix)]
fn create(path: &Path, model: Option<&Metadata>) -> io::Result<File> {
    use std::fs::Permissions;
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};

    let mode = if model.is_some() { 0o600 } else { 0o666 };
    let file = File::options().write(true).create_new(true).mode(mode).open(path)?;
    if let Some(model) = model {
        // If the file cannot have the model's group, its own group must not get those permissions.
        let has_same_group = fchown(&file, None, Some(model.gid())).is_ok();
        let allowed = if has_same_group { 0o777 } else { 0o707 };
        _ = file.set_permissions(Permissions::from_mode(model.mode() & allowed));
    }
    Ok(file)
}

#[cfg(not(unix))]
fn create(path: &Path, _model: Option<&Metadata>) -> io::Result<File> {
    File::create_new(path)
}

/// Gives `file` to the owner of `model`, if that is allowed. Usually only root may.
#[cfg(unix)]
fn copy_owner(model: &Metadata, file: &File) {
    use std::os::unix::fs::{MetadataExt, fchown};

    _ = fchown(file, Some(model.uid()), None);
}

#[cfg(not(unix))]
fn copy_owner(_model: &Metadata, _file: &File) {}
