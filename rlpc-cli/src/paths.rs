//! What a path on the command line stands for.

use std::path::Path;

/// Whether `path` stands for standard input or output.
pub(crate) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether `path` names a regular file, and will name the same one to another process.
pub(crate) fn is_persistent_file(path: &Path) -> bool {
    let is_descriptor = path.starts_with("/dev/fd") || path == Path::new("/dev/stdin");
    !is_standard(path) && !is_descriptor && path.is_file()
}

/// What messages call an input.
pub(crate) fn label(path: &Path) -> String {
    if is_standard(path) { "standard input".to_owned() } else { path.display().to_string() }
}

/// The nearest folder at or above `folder` that has a `Cargo.toml`.
pub(crate) fn crate_root(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|folder| folder.join("Cargo.toml").is_file())
}
