//! Results go to standard output or to a file, and messages to standard error.

use std::fmt::Write as _;
use std::fs;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result};
use clap::builder::styling::{AnsiColor, Style};
use rlpc_weights::printable;

use crate::paths::is_standard;

/// Writes to standard output. A closed pipe, as after `| head`, is not an error.
pub(crate) fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("cannot write to standard output"),
    }
}

pub(crate) fn print(text: &str) -> Result<()> {
    stream(|out| out.write_all(text.as_bytes()))
}

/// Prints JSON. It also escapes the control and invisible characters that JSON allows unescaped,
/// since a terminal might act on them.
pub(crate) fn print_json(value: &serde_json::Value) -> Result<()> {
    let mut text = String::new();
    for character in format!("{value:#}\n").chars() {
        let mut buffer = [0; 4];
        let raw = &*character.encode_utf8(&mut buffer);
        if character == '\n' || printable(raw) == raw {
            text.push(character);
        } else {
            for unit in character.encode_utf16(&mut [0; 2]) {
                write!(text, "\\u{unit:04x}")?;
            }
        }
    }
    print(&text)
}

/// Replaces the file at `path` with `text` atomically. `-` is standard output.
pub(crate) fn save(path: &Path, text: &str) -> Result<()> {
    if is_standard(path) {
        return print(text);
    }
    replace(path, text.as_bytes()).with_context(|| format!("cannot write {}", path.display()))
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let old = path.metadata().ok();
    match &old {
        // A device or a pipe cannot be replaced, and has no contents to lose.
        Some(old) if !old.is_file() => return fs::write(path, contents),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::other("the file is read-only"));
        }
        // Keep the modification time of a file that is up to date, so that nothing is rebuilt.
        Some(_) if fs::read(path).is_ok_and(|old| old == contents) => return Ok(()),
        _ => {}
    }
    // If `path` is a symbolic link, replace the file that it points to and keep the link.
    let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().unwrap_or(&target);
    // `tempfile_in` would make the file private. This gives it the default permissions.
    let mut new = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    new.as_file_mut().write_all(contents)?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file().sync_all()?;
    new.persist(target)?;
    Ok(())
}

pub(crate) fn error(message: &str) {
    tell("error", AnsiColor::Red.on_default().bold(), message);
}

pub(crate) fn note(message: &str) {
    tell("note", Style::new().bold(), message);
}

/// Prints a message to standard error, in colour if that is a terminal and `NO_COLOR` is unset.
fn tell(level: &str, style: Style, message: &str) {
    // Indented lines continue a message. Any other line end comes from the input, and is escaped.
    let lines = Vec::from_iter(message.split("\n    ").map(printable));
    // There is nowhere left to report a failure of standard error.
    _ = writeln!(anstream::stderr(), "{style}{level}:{style:#} {}", lines.join("\n    "));
}
