//! The first stage decodes a file: UTF-8, or the UTF-16 that spreadsheets and PowerShell write.

use std::io::{self, Read};
use std::{fs::File, path::Path, str::Utf8Error};

use crate::error::{FileError, FileResult, fail};

/// The size of the largest weights file. Samples have no limit.
const MAX_FILE_BYTES: usize = 64 << 20;
pub(crate) const MAY_BE_DATA: &str = "if this file is the data itself, count it with `sample(..)`, or `--sample` on the command line";
const WORKBOOK: &str = "this is a workbook or an archive, not text; save the table as CSV";
const UTF_32: &str = "the text is UTF-32; save it as UTF-8";
pub(crate) const BYTE_ORDER_MARK: char = '\u{FEFF}';

pub fn open(path: &Path) -> FileResult<File> {
    File::open(path).map_err(|error| unreadable(error).in_file(&path.to_string_lossy()))
}

pub(crate) fn unreadable(error: io::Error) -> FileError {
    FileError::at(None, format!("cannot read the file: {error}"))
}

/// Reads and decodes the whole input, less its byte-order mark.
pub fn read(input: impl Read) -> FileResult<String> {
    let mut bytes = Vec::new();
    input.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    let too_large = format!("a weights file may hold at most 64 MiB; {MAY_BE_DATA}");
    let mut text = match bytes[..] {
        _ if bytes.len() > MAX_FILE_BYTES => fail(None, too_large),
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => fail(None, WORKBOOK),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => fail(None, UTF_32),
        [0xFF, 0xFE, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(&bytes, u16::from_be_bytes),
        _ if is_utf16(&bytes, u16::from_le_bytes) => utf16(&bytes, u16::from_le_bytes),
        _ if is_utf16(&bytes, u16::from_be_bytes) => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes).map_err(|it| not_utf8(it.as_bytes(), it.utf8_error(), 1)),
    }?;
    // DOS tools end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1A').len());
    text.drain(..text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len());
    Ok(text)
}

/// Whether most of the first characters are ASCII in UTF-16, as delimiters and weights make them.
fn is_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let (pairs, _) = bytes[..bytes.len().min(1024)].as_chunks();
    2 * pairs.iter().filter(|&&pair| matches!(unit(pair), 1..=0x7F)).count() > pairs.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> FileResult<String> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let decoded = char::decode_utf16(pairs.iter().copied().map(unit));
    let text: String = decoded.map_while(Result::ok).collect();
    let is_whole = odd_byte.is_empty() && text.encode_utf16().count() == pairs.len();
    let message = "the text starts as UTF-16 but breaks off here; save it as UTF-8";
    if is_whole { Ok(text) } else { fail(1 + line_ends(text.as_bytes()), message) }
}

/// An error with the line of the invalid byte. `bytes` start on `line`.
pub(crate) fn not_utf8(bytes: &[u8], error: Utf8Error, line: usize) -> FileError {
    let (valid, rest) = bytes.split_at(error.valid_up_to());
    let message = format!("the text is not UTF-8 (byte 0x{:02X}); save it as UTF-8", rest[0]);
    FileError::at(line + line_ends(valid), message)
}

/// The number of line ends in `bytes`, each an LF, a CR or a CRLF.
pub(crate) fn line_ends(mut bytes: &[u8]) -> usize {
    // Macros run unoptimised, where a plain loop is many times faster than an iterator.
    let mut count = 0;
    while let [byte, after @ ..] = bytes {
        count += (*byte == b'\n' || (*byte == b'\r' && !matches!(after, [b'\n', ..]))) as usize;
        bytes = after;
    }
    count
}
