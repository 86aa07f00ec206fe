//! The fourth stage: rows become symbols and exact weights, with the checks that need every row.

pub(crate) mod total;
mod weights;

use std::collections::HashMap;

use rlpc_solver::Decimal;

use crate::cells::{quote, symbol_name};
use crate::columns::{plan::TablePlan, rows::RawRow};
use crate::error::{FileError, FileResult};
use crate::{options::SymbolClass, records::CellForm, records::RawCell};

#[derive(Clone, Debug, PartialEq)]
pub struct WeightEntry {
    /// The symbol as the fingerprint spells it: `97`, `true`, or the text itself.
    pub name: String,
    pub weight: Decimal,
    /// The line on which its row starts, counted from 1. Entries of a sample have none.
    pub line: Option<usize>,
}

/// At least one entry, in file order, and no two with one name.
pub(crate) fn interpret(rows: &[RawRow], plan: &TablePlan) -> FileResult<Vec<WeightEntry>> {
    let nothing = "found no weights; expected rows such as `the,120`, or JSON";
    rows.first().ok_or_else(|| FileError::at(None, nothing))?;
    let weights = weights::read(rows, plan.delimiter).map_err(|it| it.in_column(plan.weight))?;
    total::refuse(rows, &weights).map_err(|it| it.in_column(plan.symbol))?;

    let digits = digits_are_characters(rows, plan.class_named() == Some(SymbolClass::Char));
    // Where symbols have spaces around them, a lone space is an empty cell.
    let is_padded = rows.iter().any(|row| row.symbol.form == CellForm::Padded);
    let is_blank = |text: &str| text.is_empty() || (is_padded && text.trim_ascii().is_empty());
    let name = |RawCell { text, form }: &RawCell| match (form, plan.options.class) {
        (CellForm::Bare | CellForm::Padded, _) if is_blank(text) => {
            Err("the symbol is missing; write a space as `\\x20`".to_owned())
        }
        (CellForm::Verbatim, SymbolClass::Text) => Ok(text.to_string()),
        (_, SymbolClass::Byte) if matches!(text.as_bytes(), [b'0'..=b'9']) => match digits {
            Some(true) => Ok(text.as_bytes()[0].to_string()),
            Some(false) => Ok(text.to_string()),
            None => Err(format!(
                "among bytes written as characters, `{text}` could be a digit or a number; \
                 write `'{text}'` for the digit, or `0x0{text}` for the number"
            )),
        },
        (_, class) => symbol_name(text, class),
    };
    let refuse = |row: &RawRow, message| FileError::at(row.line, message).in_column(plan.symbol);
    let entry = |(row, weight): (&RawRow, _)| {
        let name = name(&row.symbol).map_err(|message| refuse(row, message))?;
        Ok(WeightEntry { name, weight, line: Some(row.line) })
    };
    let entries = rows.iter().zip(weights).map(entry).collect::<FileResult<Vec<_>>>()?;
    let mut lines = HashMap::with_capacity(rows.len());
    for (row, entry) in rows.iter().zip(&entries) {
        let Some(first) = lines.insert(&entry.name, row.line) else { continue };
        let cause = format!("already has a weight, on line {first}; give each symbol one");
        return Err(refuse(row, format!("the symbol {} {cause}", quote(&row.symbol.text))));
    }
    Ok(entries)
}

/// Whether a cell such as `7` is a character in a table of bytes, or `None` if that is unclear.
///
/// It is a number, unless other cells are bare characters such as `a`. Then it is a character if
/// all ten digits occur and no longer number does, since a list of numbers would hardly stop at 9.
fn digits_are_characters(rows: &[RawRow], is_headed_char: bool) -> Option<bool> {
    let cells = || rows.iter().take(256).map(|row| row.symbol.text.as_bytes());
    let digits = cells().filter(|cell| matches!(cell, [b'0'..=b'9'])).count();
    let characters = cells().filter(|cell| matches!(cell, [_] | [b'\\', _])).count() > digits;
    let numbers = cells().any(|cell| cell.len() != 1 && cell.iter().all(u8::is_ascii_digit));
    let are_characters = !numbers && (is_headed_char || (characters && digits >= 10));
    (are_characters || !characters).then_some(are_characters)
}
