//! The escape syntax of symbols, in both directions. It is that of Rust's literals.

use crate::error::{FileError, FileErrorKind, FileResult};

/// Characters that are unsafe at the start of a cell. A spreadsheet runs the cell as a formula or
/// drops the character, or the line looks like a comment.
const RISKY_STARTS: [char; 10] = ['=', '+', '-', '@', '＝', '＋', '－', '＠', '\'', '#'];

/// Writes the text `name` as a cell that reads back as `name` whatever the delimiter, and that is
/// neither a formula in a spreadsheet nor a command to a terminal.
pub fn escape(name: &str) -> String {
    let is_risky = |c| matches!(c, '\\' | '"' | ',' | ';' | ' ') || is_invisible(c);
    let cell = escape_where(name, |at, c| is_risky(c) || (at == 0 && RISKY_STARTS.contains(&c)));
    if cell.is_empty() { "\"\"".to_owned() } else { cell }
}

/// Escapes only the characters of `text` that a terminal would hide or obey.
pub fn printable(text: &str) -> String {
    escape_where(text, |_, c| is_invisible(c))
}

/// A piece of the file as a message quotes it: short, and safe on a terminal.
pub(crate) fn quote(text: &str) -> String {
    let shown = start(text, 40);
    format!("`{}{}`", printable(shown), if shown.len() < text.len() { "..." } else { "" })
}

/// The first `count` characters of `text`, or all of it.
pub(crate) fn start(text: &str, count: usize) -> &str {
    text.char_indices().nth(count).map_or(text, |(end, _)| &text[..end])
}

/// Controls, blanks other than the space, and the marks that hide or reorder text.
fn is_invisible(c: char) -> bool {
    c.is_control()
        || (c.is_whitespace() && c != ' ')
        || matches!(c,
        '\u{AD}' | '\u{61C}' | '\u{180E}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}'
        | '\u{2060}'..='\u{206F}' | '\u{FEFF}' | '\u{FFF9}'..='\u{FFFF}' | '\u{E0000}'..='\u{E007F}')
}

pub(crate) fn escape_where(text: &str, needs_escape: impl Fn(usize, char) -> bool) -> String {
    let spell = |(at, c): (usize, char)| match c {
        _ if !needs_escape(at, c) => c.to_string(),
        '\\' | '\n' | '\r' | '\t' => c.escape_default().to_string(),
        '\0'..='\x7F' => format!("\\x{:02X}", u32::from(c)),
        _ => format!("\\u{{{:X}}}", u32::from(c)),
    };
    text.char_indices().map(spell).collect()
}

pub(super) fn unescape(cell: &str) -> FileResult<String> {
    // A cell that is just a backslash stands for itself.
    if cell == "\\" {
        return Ok(cell.to_owned());
    }
    let (mut text, mut rest) = (String::new(), cell);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let (c, after) = split_escape(escaped).ok_or_else(|| bad_escape(cell, escaped))?;
        text += plain;
        text.push(c);
        rest = after;
    }
    Ok(text + rest)
}

/// The byte that the start of `escaped` names, as `xE9` does.
pub(super) fn hex_byte(escaped: &str) -> Option<u8> {
    code_point(escaped.strip_prefix('x')?.get(..2)?)?.try_into().ok()
}

pub(super) fn code_point(digits: &str) -> Option<char> {
    // `from_str_radix` would take a sign.
    if digits.starts_with('+') {
        return None;
    }
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

/// The character that the text after a backslash names, and the text after that.
fn split_escape(escaped: &str) -> Option<(char, &str)> {
    let (letter, rest) = escaped.split_at_checked(1)?;
    match letter {
        "n" => Some(('\n', rest)),
        "r" => Some(('\r', rest)),
        "t" => Some(('\t', rest)),
        // Elsewhere `\012` is octal, so a digit may not follow.
        "0" if !rest.starts_with(|c: char| c.is_ascii_digit()) => Some(('\0', rest)),
        "\\" | "'" | "\"" => Some((letter.chars().next()?, rest)),
        "x" => Some((hex_byte(escaped).filter(u8::is_ascii)?.into(), &rest[2..])),
        "u" => {
            let (digits, after) = rest.strip_prefix('{')?.split_once('}')?;
            Some((code_point(digits)?, after))
        }
        _ => None,
    }
}

fn bad_escape(cell: &str, escaped: &str) -> FileError {
    let fix = match hex_byte(escaped) {
        Some(byte) => &format!(r"write `\u{{{byte:X}}}` for a character, or make the symbols `u8`"),
        None => r"write `\\` for a backslash, or one of `\n`, `\r`, `\t`, `\x20` and `\u{E9}`",
    };
    let message = format!("{} holds a backslash that starts no valid escape; {fix}", quote(cell));
    FileError::at(None, message).of_kind(FileErrorKind::QuoteOrEscape)
}
