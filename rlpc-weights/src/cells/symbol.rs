//! Turns a symbol's cell into its name, which is the form that the fingerprint hashes.

use rlpc_solver::Decimal;

use super::escape::{code_point, hex_byte, quote, unescape};
use crate::error::{FileError, FileResult};
use crate::options::SymbolClass::{self, Bool, Byte, Char, Integer, Text};

/// The name of the symbol that `text` spells, without regard to any other rows.
pub fn symbol_name(text: &str, class: SymbolClass) -> Result<String, String> {
    parse_symbol(text, class).map_err(|error| error.message)
}

pub(crate) fn is_symbol(text: &str, class: SymbolClass) -> bool {
    class == Text || parse_symbol(text, class).is_ok()
}

/// Like [`symbol_name`], with an error that the caller gives a place.
pub(crate) fn parse_symbol(text: &str, class: SymbolClass) -> FileResult<String> {
    match class {
        Text => unescape(text),
        Char => character(text).map(String::from),
        Byte => byte(text).map(|byte| byte.to_string()),
        Integer => integer(text).ok_or_else(|| symbol_error(text, "is not an integer")),
        Bool => boolean(text).map(|value| value.to_string()),
    }
}

fn symbol_error(text: &str, cause: &str) -> FileError {
    FileError::at(None, format!("{} {cause}", quote(text)))
}

fn boolean(text: &str) -> FileResult<bool> {
    if text == "1" || text.eq_ignore_ascii_case("true") {
        Ok(true)
    } else if text == "0" || text.eq_ignore_ascii_case("false") {
        Ok(false)
    } else {
        Err(symbol_error(text, "is neither `true` nor `false`"))
    }
}

fn byte(text: &str) -> FileResult<u8> {
    if let Some(number) = integer(text) {
        return number.parse().map_err(|_| symbol_error(text, "is not a byte: 0 to 255"));
    }
    let literal = text.strip_prefix('b').filter(|rest| rest.starts_with('\'')).unwrap_or(text);
    let escaped = strip_apostrophes(literal).strip_prefix('\\').filter(|rest| rest.len() == 3);
    let ascii = character(literal).ok().filter(char::is_ascii).map(|c| c as u8);
    let cause = "is not a byte; write a number such as `97` or `0x61`, or one ASCII character";
    escaped.and_then(hex_byte).or(ascii).ok_or_else(|| symbol_error(text, cause))
}

fn character(text: &str) -> FileResult<char> {
    let named = text.strip_prefix("U+").and_then(code_point);
    let written = unescape(strip_apostrophes(text))?.parse().ok();
    let cause = r"is not one character; write it as `a`, `\n` or `\u{E9}`";
    named.or(written).ok_or_else(|| symbol_error(text, cause))
}

fn strip_apostrophes(text: &str) -> &str {
    text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(text)
}

/// The decimal form of an integer written as in Rust, or as a float.
fn integer(text: &str) -> Option<String> {
    let sign = if text.starts_with(['-', '−']) { "-" } else { "" };
    let unsigned = text.strip_prefix(['+', '-', '−']).unwrap_or(text);
    let whole = whole_float(unsigned);
    let (radix, digits) = match unsigned.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, whole.as_deref().unwrap_or(unsigned)),
    };
    // A second sign or an underscore may not come first.
    if !digits.starts_with(|c: char| c.is_digit(radix)) {
        return None;
    }
    let magnitude = u128::from_str_radix(&digits.replace('_', ""), radix).ok()?;
    Some(if magnitude == 0 { "0".to_owned() } else { format!("{sign}{magnitude}") })
}

/// The digits of a whole number that is written as a float, such as `7.0` or `7.00e+00`. `None` if
/// digits may have been rounded away, as in `1.23e+09`.
fn whole_float(text: &str) -> Option<String> {
    let Some((mantissa, _)) = text.split_once("e+").or(text.split_once("E+")) else {
        return text.strip_suffix(".0").or(text.strip_suffix(".00")).map(str::to_owned);
    };
    let digits = text.parse::<Decimal>().ok()?.to_string();
    // A spreadsheet's scientific format keeps three digits.
    (digits.len() <= mantissa.replace('.', "").len().max(3)).then_some(digits)
}
