//! Writes a file so that no reader, and no other writer, ever finds a part of it.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// Writes `text` to a temporary file of its own beside `path`, and renames that to `path`.
pub(super) fn replace_file(path: &Path, text: &str) -> io::Result<()> {
    let old_permissions = match path.metadata() {
        Ok(old) if old.is_file() => Some(old.permissions()),
        // A device or a pipe cannot be replaced, and has no contents to lose.
        Ok(_) => return fs::write(path, text),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = follow_links(path);
    let folder = target.parent().unwrap_or(&target);
    // `tempfile_in` would make the file private. This gives it the default permissions.
    let mut new = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Some(permissions) = old_permissions {
        new.as_file().set_permissions(permissions)?;
    }
    new.as_file_mut().write_all(text.as_bytes())?;
    new.as_file().sync_all()?;
    new.persist(target)?;
    Ok(())
}

/// Where the symbolic links at `path` lead, so that they are kept. Unlike `canonicalize`, this works
/// if no file is there yet. The caller has checked that the links form no loop.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    while let Ok(link) = path.read_link() {
        path.pop();
        path.push(link);
    }
    path
}
