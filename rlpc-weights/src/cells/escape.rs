//! The escape syntax of symbols, in both directions. It is that of Rust's literals.

use std::borrow::Cow;

/// Characters that are unsafe at the start of a cell. A spreadsheet runs the cell as a formula or
/// drops the character, or the line looks like a comment.
const RISKY_STARTS: [char; 10] = ['=', '+', '-', '@', '＝', '＋', '－', '＠', '\'', '#'];

/// Writes the text `name` as a cell that reads back as `name` whatever the delimiter, and that is
/// neither a formula in a spreadsheet nor a command to a terminal.
pub fn escape(name: &str) -> Cow<'_, str> {
    if name.is_empty() {
        return Cow::Borrowed("\"\"");
    }
    escape_where(name, |at, c| {
        matches!(c, '\\' | '"' | ',' | ';' | ' ')
            || is_invisible(c)
            || (at == 0 && RISKY_STARTS.contains(&c))
    })
}

/// Escapes only the characters of `text` that a terminal would hide or obey.
pub fn printable(text: &str) -> Cow<'_, str> {
    escape_where(text, |_, c| is_invisible(c))
}

/// A piece of the file as a message quotes it: short, and safe on a terminal.
pub(crate) fn quote(text: &str) -> String {
    let shown = start(text, 40);
    format!("`{}{}`", printable(shown), if shown.len() < text.len() { "..." } else { "" })
}

/// The first `count` characters of `text`, or all of it.
pub(crate) fn start(text: &str, count: usize) -> &str {
    let is_long = text.len() > count;
    is_long.then(|| text.char_indices().nth(count)).flatten().map_or(text, |(end, _)| &text[..end])
}

/// Controls, blanks other than the space, and the marks that hide or reorder text.
fn is_invisible(c: char) -> bool {
    c.is_control()
        || (c.is_whitespace() && c != ' ')
        || matches!(c,
        '\u{AD}' | '\u{61C}' | '\u{180E}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}'
        | '\u{2060}'..='\u{206F}' | '\u{FEFF}' | '\u{FFF9}'..='\u{FFFF}' | '\u{E0000}'..='\u{E007F}')
}

pub(crate) fn escape_where(text: &str, needs_escape: impl Fn(usize, char) -> bool) -> Cow<'_, str> {
    if !text.char_indices().any(|(at, c)| needs_escape(at, c)) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        match c {
            _ if !needs_escape(at, c) => escaped.push(c),
            '\\' | '\n' | '\r' | '\t' => escaped.extend(c.escape_default()),
            '\0'..='\x7F' => escaped += &format!("\\x{:02X}", u32::from(c)),
            _ => escaped += &format!("\\u{{{:X}}}", u32::from(c)),
        }
    }
    Cow::Owned(escaped)
}

/// The text that `cell` stands for.
pub(super) fn unescape(cell: &str) -> Result<String, String> {
    if cell == "\\" {
        return Ok(cell.to_owned());
    }
    let mut text = String::new();
    let mut rest = cell;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let (c, after) = split_escape(escaped).ok_or_else(|| bad_escape(cell, escaped))?;
        text += plain;
        text.push(c);
        rest = after;
    }
    Ok(text + rest)
}

/// The value of the two hexadecimal digits that follow the `x` at the start of `escaped`.
pub(super) fn hex_byte(escaped: &str) -> Option<u8> {
    hex(escaped.strip_prefix('x')?.get(..2)?)?.try_into().ok()
}

/// The character with the code point `digits`, in hexadecimal.
pub(super) fn code_point(digits: &str) -> Option<char> {
    char::from_u32(hex(digits)?)
}

fn hex(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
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
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            Some((code_point(digits)?, rest))
        }
        _ => None,
    }
}

fn bad_escape(cell: &str, escaped: &str) -> String {
    let cell = quote(cell);
    match hex_byte(escaped) {
        Some(byte) => format!(
            "{cell} holds a byte that is not text; write `\\u{{{byte:X}}}` for the character, \
             or make the symbols `u8`"
        ),
        None => format!(
            "{cell} holds a backslash that starts no escape; write `\\\\` for a backslash, \
             or one of `\\n`, `\\r`, `\\t`, `\\x20` and `\\u{{E9}}`"
        ),
    }
}
