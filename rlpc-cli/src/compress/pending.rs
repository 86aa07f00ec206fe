//! A file that is written under a temporary name, so that a failed run leaves nothing behind.

use std::fs::{File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tempfile::NamedTempFile;

/// Until [`finish`](Self::finish) is called, the file is removed on drop, or if a signal ends the
/// program.
pub(super) struct PendingFile {
    temporary: NamedTempFile,
    target: PathBuf,
    may_overwrite: bool,
    /// When the input was last modified.
    modified: Option<SystemTime>,
}

impl PendingFile {
    /// As with gzip, the file gets the permissions and the time of the `original`, if there is one.
    pub(super) fn new(
        path: &Path,
        original: Option<&Metadata>,
        may_overwrite: bool,
    ) -> io::Result<Self> {
        // If `path` is a symbolic link, replace the file that it points to and keep the link.
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(&target);
        let old = target.metadata().ok();
        let model = original.or(old.as_ref());

        let signals = signals::catch()?;
        let temporary = tempfile::Builder::new()
            .prefix(".rlpc-")
            .make_in(folder, |path| create(path, model))?;
        signals::remove_on(signals, temporary.path().to_owned())?;
        let modified = original.and_then(|original| original.modified().ok());
        Ok(Self { temporary, target, may_overwrite, modified })
    }

    pub(super) fn file(&self) -> &File {
        self.temporary.as_file()
    }

    pub(super) fn finish(self) -> io::Result<()> {
        // Some file systems keep no times, which is no reason to throw the data away.
        _ = self.modified.map(|time| self.file().set_modified(time));
        if !self.may_overwrite {
            return Ok(self.temporary.persist_noclobber(&self.target).map(drop)?);
        }
        // The old contents must not be lost before the new ones are on the disk.
        if self.target.exists() {
            self.file().sync_all()?;
        }
        Ok(self.temporary.persist(&self.target).map(drop)?)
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

#[cfg(unix)]
mod signals {
    use std::io::{self, IsTerminal};
    use std::path::PathBuf;
    use std::{fs, thread};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    /// Holds back the signals that would end the program, until [`remove_on`] deals with them.
    pub(super) fn catch() -> io::Result<Signals> {
        // `nohup` sets `SIGHUP` to be ignored, and catching it here would undo that. But `nohup`
        // also redirects output away from a terminal. So catch it only if some output is a
        // terminal.
        let hang_up = (io::stdout().is_terminal() || io::stderr().is_terminal()).then_some(SIGHUP);
        Signals::new([SIGINT, SIGTERM, SIGXFSZ].into_iter().chain(hang_up))
    }

    /// When one of `signals` comes, removes `path` and then lets the signal end the program.
    pub(super) fn remove_on(mut signals: Signals, path: PathBuf) -> io::Result<()> {
        let watch = move || {
            // `SIGXFSZ` means that the file passed `ulimit -f`. The write then fails too, and that
            // error is reported in the usual way.
            for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
                _ = fs::remove_file(&path);
                _ = emulate_default_handler(signal);
            }
        };
        thread::Builder::new().spawn(watch).map(drop)
    }
}

#[cfg(not(unix))]
mod signals {
    use std::io;
    use std::path::PathBuf;

    pub(super) struct Signals;

    pub(super) fn catch() -> io::Result<Signals> {
        Ok(Signals)
    }

    pub(super) fn remove_on(_: Signals, _: PathBuf) -> io::Result<()> {
        Ok(())
    }
}
