//! The first stage: a file's bytes become text. They are UTF-8, or
//! the UTF-16 that spreadsheets and PowerShell write.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{FileError, Result};

/// The size of the largest weights file. Samples have no limit.
const MAX_FILE_BYTES: usize = 64 << 20;

pub(crate) const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// The start of the character that holds the byte at `offset`, or the end of `text`.
/// `str` has this method only from Rust 1.91.
pub(crate) fn floor_char_boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// Opens a file, with an error that gives the path tried.
pub fn open(path: &Path) -> Result<File> {
    File::open(path).map_err(|error| unreadable(&error).in_file(&path.to_string_lossy()))
}

pub(crate) fn unreadable(error: &io::Error) -> FileError {
    FileError::new(format!("cannot read the file: {error}"))
}

/// Reads and decodes the whole input, less its byte-order mark.
pub(crate) fn read(input: impl Read) -> Result<String> {
    let mut bytes = Vec::new();
    let mut input = input.take(MAX_FILE_BYTES as u64 + 1);
    input.read_to_end(&mut bytes).map_err(|error| unreadable(&error))?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(FileError::new(format!(
            "a weights file may hold at most {} MiB; if this is the data itself, count it with \
             `sample(..)`, or `--sample` on the command line",
            MAX_FILE_BYTES >> 20
        )));
    }
    let mut text = decode(bytes)?;
    // DOS tools end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1A').len());
    text.drain(..text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len());
    Ok(text)
}

fn decode(bytes: Vec<u8>) -> Result<String> {
    match bytes[..] {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            Err(FileError::new("this is a workbook or an archive, not text; save the table as CSV"))
        }
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Err(FileError::new("the text is UTF-32; save it as UTF-8"))
        }
        [0xFF, 0xFE, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(&bytes, u16::from_be_bytes),
        _ if is_utf16(&bytes, u16::from_le_bytes) => utf16(&bytes, u16::from_le_bytes),
        _ if is_utf16(&bytes, u16::from_be_bytes) => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes).map_err(|error| {
            let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            not_utf8(1 + line_ends(valid), rest[0])
        }),
    }
}

/// Whether most of the first characters are ASCII in UTF-16, as delimiters and weights make them.
fn is_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let (pairs, _) = bytes[..bytes.len().min(1024)].as_chunks();
    2 * pairs.iter().filter(|&&pair| matches!(unit(pair), 1..=0x7F)).count() > pairs.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let broken = |before: &str| {
        let line = 1 + line_ends(before.as_bytes());
        FileError::at_line(line, "the text starts as UTF-16 but breaks off here; save it as UTF-8")
    };
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(decoded.map_err(|_| broken(&text))?);
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(broken(&text)) }
}

pub(crate) fn not_utf8(line: usize, byte: u8) -> FileError {
    FileError::at_line(line, format!("the text is not UTF-8 (byte 0x{byte:02X}); save it as UTF-8"))
}

/// The number of line ends in `bytes`, each an LF, a CR or a CRLF.
pub(crate) fn line_ends(bytes: &[u8]) -> usize {
    let ends_line = |&(at, &byte): &(usize, &u8)| {
        byte == b'\n' || (byte == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
    };
    bytes.iter().enumerate().filter(ends_line).count()
}

/// The first line of `text`, and what follows its line end.
pub(crate) fn split_line(text: &str) -> (&str, &str) {
    let (line, rest) = cut(text, b'\n');
    (line, rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or(rest))
}

/// Splits `text` before its first line end, or its first ASCII `delimiter`.
pub(crate) fn cut(text: &str, delimiter: u8) -> (&str, &str) {
    // Macros run unoptimised, where a plain loop is many times faster than a pattern or an iterator.
    let mut rest = text.as_bytes();
    while let [byte, after @ ..] = rest
        && !(*byte == delimiter || *byte == b'\n' || *byte == b'\r')
    {
        rest = after;
    }
    text.split_at(text.len() - rest.len())
}
