//! The first stage decodes a file: UTF-8, or the UTF-16 that spreadsheets and PowerShell write.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::str::Utf8Error;

use rlpc_tables::utf16::ByteOrder;

use crate::error::{FileError, FileErrorKind, FileResult, fail};

/// The size of the largest weights file. Samples have no limit.
const MAX_FILE_BYTES: usize = 64 << 20;
pub(crate) const MAY_BE_DATA: &str = "if this file is the data itself, count it with `sample(..)`, or `--sample` on the command line";
/// UTF-16 with no byte-order mark is recognised by this many bytes at its start.
const PROBE_BYTES: usize = 1024;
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
    if bytes.len() > MAX_FILE_BYTES {
        return fail(None, format!("a weights file may hold at most 64 MiB; {MAY_BE_DATA}"));
    }
    let mut text = decode(bytes)?;
    // DOS tools end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1A').len());
    text.drain(..text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len());
    Ok(text)
}

fn decode(bytes: Vec<u8>) -> FileResult<String> {
    match bytes[..] {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            fail(None, "this is a workbook or an archive, not text; save the table as CSV")
        }
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            fail(None, "the text is UTF-32; save it as UTF-8")
        }
        _ => match ByteOrder::of_mark(&bytes).or_else(|| unmarked_utf16(&bytes)) {
            Some(order) => from_utf16(&bytes, order),
            None => {
                String::from_utf8(bytes).map_err(|it| not_utf8(it.as_bytes(), it.utf8_error(), 1))
            }
        },
    }
}

/// The byte order in which most of the first characters are ASCII, as delimiters and weights are.
fn unmarked_utf16(bytes: &[u8]) -> Option<ByteOrder> {
    let probe = &bytes[..bytes.len().min(PROBE_BYTES)];
    [ByteOrder::Little, ByteOrder::Big].into_iter().find(|order| {
        let ascii = order.units(probe).filter(|unit| (1..=0x7F).contains(unit)).count();
        2 * ascii > order.units(probe).count()
    })
}

fn from_utf16(bytes: &[u8], order: ByteOrder) -> FileResult<String> {
    order.decode(bytes).collect::<Option<String>>().ok_or_else(|| {
        let valid: String = order.decode(bytes).map_while(|character| character).collect();
        let message = "the text starts as UTF-16 but breaks off here; save it as UTF-8";
        FileError::at(1 + line_ends(valid.as_bytes()), message)
    })
}

/// The offset at which `part`, which must be a slice of `whole`, starts.
pub(crate) fn offset_in(whole: &str, part: &str) -> usize {
    part.as_ptr().addr() - whole.as_ptr().addr()
}

/// An error with the line of the invalid byte. `bytes` start on `line`.
pub(crate) fn not_utf8(bytes: &[u8], error: Utf8Error, line: usize) -> FileError {
    let (valid, rest) = bytes.split_at(error.valid_up_to());
    let message = format!("the text is not UTF-8 (byte 0x{:02X}); save it as UTF-8", rest[0]);
    FileError::at(line + line_ends(valid), message).of_kind(FileErrorKind::NotText)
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
