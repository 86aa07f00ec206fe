//! Results go to standard output or to a file, and messages to standard error.

use std::fmt::Write as _;
use std::fs;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result};
use clap::builder::styling::{AnsiColor, Style};
use rlpc_weights::printable;

use crate::out_file::{PendingFile, Target};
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
    let target = match Target::of(path)? {
        Target::Stream(mut stream) => return stream.write_all(contents),
        Target::File(target) => target,
    };
    if target.metadata().is_ok_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("the file is read-only"));
    }
    // Keep the modification time of a file that is up to date, so that nothing is rebuilt.
    if fs::read(&target).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    let new = PendingFile::new(target, None, true)?;
    new.file().write_all(contents)?;
    new.finish()
}

pub(crate) fn error(message: &str) {
    tell("error", AnsiColor::Red.on_default().bold(), message);
}

pub(crate) fn note(message: &str) {
    tell("note", Style::new().bold(), message);
}

pub(crate) fn warning(message: &str) {
    tell("warning", AnsiColor::Yellow.on_default().bold(), message);
}

/// Prints a message to standard error, in colour if that is a terminal and `NO_COLOR` is unset.
fn tell(level: &str, style: Style, message: &str) {
    // Indented lines continue a message. Any other line end comes from the input, and is escaped.
    let lines = Vec::from_iter(message.split("\n    ").map(printable));
    // There is nowhere left to report a failure of standard error.
    _ = writeln!(anstream::stderr(), "{style}{level}:{style:#} {}", lines.join("\n    "));
}
