//! A column of symbols as the names that the fingerprint hashes.

use std::collections::HashMap;

use crate::cells::{parse_symbol, quote};
use crate::columns::rows::RawRow;
use crate::error::{FileError, FileResult, fail};
use crate::options::SymbolClass;
use crate::records::{CellForm, RawCell};

/// A table of bytes has at most this many rows.
const BYTE_VALUES: usize = 256;

/// The name of each row's symbol. `headed` is the class that the column's heading names.
pub(super) fn read(
    rows: &[RawRow],
    class: SymbolClass,
    headed: Option<SymbolClass>,
) -> FileResult<Vec<String>> {
    let style = SymbolStyle {
        class,
        lone_digit: lone_digit(rows, headed),
        is_padded: rows.iter().any(|row| row.symbol.form == CellForm::Padded),
    };
    let name = |row: &RawRow| {
        style.name(&row.symbol).map_err(|error| FileError { line: Some(row.line), ..error })
    };
    let names = rows.iter().map(name).collect::<FileResult<Vec<_>>>()?;
    check_distinct(rows, &names)?;
    Ok(names)
}

/// How a column as a whole writes its symbols.
struct SymbolStyle {
    class: SymbolClass,
    lone_digit: LoneDigit,
    /// Whether symbols have spaces around them. Then a lone space is an empty cell.
    is_padded: bool,
}

/// What a cell such as `7` means in a table of bytes.
#[derive(Clone, Copy)]
enum LoneDigit {
    Number,
    Character,
    Unclear,
}

impl SymbolStyle {
    fn name(&self, cell: &RawCell) -> FileResult<String> {
        let text = &*cell.text;
        let is_blank = text.is_empty() || (self.is_padded && text.trim_ascii().is_empty());
        if is_blank && matches!(cell.form, CellForm::Bare | CellForm::Padded) {
            return fail(None, r"the symbol is missing; write a space as `\x20`");
        }
        match self.class {
            SymbolClass::Text if cell.form == CellForm::Verbatim => Ok(text.to_owned()),
            SymbolClass::Byte if is_lone_digit(text.as_bytes()) => self.digit_name(text),
            class => parse_symbol(text, class),
        }
    }

    fn digit_name(&self, digit: &str) -> FileResult<String> {
        match self.lone_digit {
            LoneDigit::Number => Ok(digit.to_owned()),
            LoneDigit::Character => Ok(digit.as_bytes()[0].to_string()),
            LoneDigit::Unclear => {
                let message = format!(
                    "among bytes written as characters, `{digit}` could be a digit or a number; \
                     write `'{digit}'` for the digit, or `0x0{digit}` for the number"
                );
                fail(None, message)
            }
        }
    }
}

fn is_lone_digit(cell: &[u8]) -> bool {
    matches!(cell, [b'0'..=b'9'])
}

/// A lone digit is a number, unless other cells are bare characters such as `a`. Then it is a
/// character if all ten digits occur and no longer number does, since a list of numbers would
/// hardly stop at 9.
fn lone_digit(rows: &[RawRow], headed: Option<SymbolClass>) -> LoneDigit {
    let cells = || rows.iter().take(BYTE_VALUES).map(|row| row.symbol.text.as_bytes());
    let has_ten_digits = cells().filter(|cell| is_lone_digit(cell)).count() >= 10;
    let has_characters =
        cells().any(|cell| matches!(cell, [_] | [b'\\', _]) && !is_lone_digit(cell));
    let has_numbers = cells().any(|cell| cell.len() != 1 && cell.iter().all(u8::is_ascii_digit));
    if !has_numbers && (headed == Some(SymbolClass::Char) || (has_characters && has_ten_digits)) {
        LoneDigit::Character
    } else if has_characters {
        LoneDigit::Unclear
    } else {
        LoneDigit::Number
    }
}

fn check_distinct(rows: &[RawRow], names: &[String]) -> FileResult<()> {
    let mut first_lines = HashMap::with_capacity(rows.len());
    for (row, name) in rows.iter().zip(names) {
        if let Some(first) = first_lines.insert(name, row.line) {
            let symbol = quote(&row.symbol.text);
            let message = format!(
                "the symbol {symbol} already has a weight, on line {first}; give each symbol one"
            );
            return fail(row.line, message);
        }
    }
    Ok(())
}
