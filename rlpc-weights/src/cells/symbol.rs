//! Turns a symbol's cell into its name, which is the form that the fingerprint hashes.

use rlpc_solver::Decimal;

use super::escape::{code_point, hex_byte, quote, unescape};
use crate::options::SymbolClass;

/// What `7` means in a table of bytes.
#[derive(Clone, Copy)]
pub(crate) enum BareDigit {
    Number,
    Character,
    Ambiguous,
}

/// The name of the symbol that `text` spells, without regard to any other rows.
pub fn symbol_name(text: &str, class: SymbolClass) -> Result<String, String> {
    match class {
        SymbolClass::Text => unescape(text),
        SymbolClass::Char => character(text).map(String::from),
        SymbolClass::Byte => byte(text, BareDigit::Number).map(|byte| byte.to_string()),
        SymbolClass::Integer => {
            integer(text).ok_or_else(|| format!("{} is not an integer", quote(text)))
        }
        SymbolClass::Bool => boolean(text),
    }
}

/// Whether `text` is a symbol of this class in some table.
pub(crate) fn is_symbol(text: &str, class: SymbolClass) -> bool {
    class == SymbolClass::Text || symbol_name(text, class).is_ok()
}

pub(crate) fn byte(text: &str, bare_digit: BareDigit) -> Result<u8, String> {
    match (text.as_bytes(), bare_digit) {
        ([digit @ b'0'..=b'9'], BareDigit::Character) => return Ok(*digit),
        ([b'0'..=b'9'], BareDigit::Ambiguous) => {
            return Err(format!(
                "among bytes written as characters, `{text}` could be a digit or a number; \
                 write `'{text}'` for the digit, or `0x0{text}` for the number"
            ));
        }
        _ => {}
    }
    if let Some(number) = integer(text) {
        return number.parse().map_err(|_| format!("{} is not a byte: 0 to 255", quote(text)));
    }
    let literal = text.strip_prefix('b').filter(|rest| rest.starts_with('\'')).unwrap_or(text);
    let escaped = strip_apostrophes(literal).strip_prefix('\\').filter(|rest| rest.len() == 3);
    let ascii = || u8::try_from(character(literal).ok()?).ok().filter(u8::is_ascii);
    escaped.and_then(hex_byte).or_else(ascii).ok_or_else(|| {
        let text = quote(text);
        format!(
            "{text} is not a byte; write a number such as `97` or `0x61`, or one ASCII character"
        )
    })
}

fn character(text: &str) -> Result<char, String> {
    if let Some(c) = text.strip_prefix("U+").and_then(code_point) {
        return Ok(c);
    }
    let unescaped = unescape(strip_apostrophes(text))?;
    unescaped.parse().map_err(|_| {
        format!("{} is not one character; write it as `a`, `\\n` or `\\u{{E9}}`", quote(text))
    })
}

fn strip_apostrophes(text: &str) -> &str {
    text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(text)
}

/// The decimal form of an integer written as in Rust, or as a float.
fn integer(text: &str) -> Option<String> {
    let (sign, unsigned) = match text.strip_prefix(['-', '−']) {
        Some(unsigned) => ("-", unsigned),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let whole = whole_float(unsigned);
    let (radix, digits) = match unsigned.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, whole.as_deref().unwrap_or(unsigned)),
    };
    if !digits.starts_with(|c: char| c.is_digit(radix)) {
        return None;
    }
    let magnitude = u128::from_str_radix(&digits.replace('_', ""), radix).ok()?;
    Some(if magnitude == 0 { "0".to_owned() } else { format!("{sign}{magnitude}") })
}

/// The digits of a whole number that is written as a float, such as `7.0` or `7.00e+00`. `None` if
/// digits may have been rounded away, as in `1.23e+09`.
fn whole_float(text: &str) -> Option<String> {
    // A spreadsheet's scientific format keeps this many digits.
    const SURE_DIGITS: usize = 3;
    let Some((mantissa, _)) = text.split_once("e+").or(text.split_once("E+")) else {
        return text.strip_suffix(".0").or(text.strip_suffix(".00")).map(str::to_owned);
    };
    let digits = text.parse::<Decimal>().ok()?.to_string();
    (digits.len() <= mantissa.replace('.', "").len().max(SURE_DIGITS)).then_some(digits)
}

fn boolean(text: &str) -> Result<String, String> {
    match &*text.to_ascii_lowercase() {
        "true" | "1" => Ok("true".to_owned()),
        "false" | "0" => Ok("false".to_owned()),
        _ => Err(format!("{} is neither `true` nor `false`", quote(text))),
    }
}
