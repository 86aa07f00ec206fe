//! What an output's path stands for.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::iter;
use std::path::{self, Path, PathBuf};

use same_file::Handle;

use crate::paths::is_standard;

pub(crate) enum Target {
    /// An open descriptor, a device or a pipe. It cannot be replaced, so it is written directly.
    Stream(File),
    /// The absolute path of a regular file, which may not exist yet. Symbolic links have been
    /// followed, so that replacing the file keeps them.
    File(PathBuf),
}

impl Target {
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        if is_standard(path) || path == Path::new("/dev/stdout") {
            return Self::standard(Handle::stdout()?);
        }
        // This also refuses a loop of links, so the chain below has an end.
        let old = match path.metadata() {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            old => Some(old?),
        };
        if old.as_ref().is_some_and(|old| old.is_dir()) {
            return Err(io::Error::other("it is a folder"));
        }
        let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
        let mut chain = Vec::from_iter(iter::successors(Some(path::absolute(path)?), follow));
        let is_regular = old.is_none_or(|old| old.is_file());

        // A descriptor may lead to a regular file, as after `>> log`, which must keep its contents.
        match chain.iter().find_map(|step| Descriptor::named_by(step)) {
            Some(Descriptor::Stdout) => Self::standard(Handle::stdout()?),
            Some(Descriptor::Stderr) => Self::standard(Handle::stderr()?),
            None if is_regular => Ok(Self::File(chain.pop().expect("it starts with `path`"))),
            _ => File::options().write(true).append(is_regular).open(path).map(Self::Stream),
        }
    }

    fn standard(handle: Handle) -> io::Result<Self> {
        handle.as_file().try_clone().map(Self::Stream)
    }
}

enum Descriptor {
    Stdout,
    Stderr,
    /// Another of this process's descriptors, or one of another process.
    Other,
}

impl Descriptor {
    /// The descriptor that a path such as `/dev/fd/3` or `/proc/1/fd/1` names.
    fn named_by(path: &Path) -> Option<Self> {
        let folder = path.parent()?.canonicalize().ok()?;
        let is_own = Path::new("/dev/fd").canonicalize().is_ok_and(|own| own == folder);
        match path.file_name()?.to_str()? {
            "1" if is_own => Some(Self::Stdout),
            "2" if is_own => Some(Self::Stderr),
            _ if is_own || folder.starts_with("/proc") && folder.ends_with("fd") => {
                Some(Self::Other)
            }
            _ => None,
        }
    }
}
