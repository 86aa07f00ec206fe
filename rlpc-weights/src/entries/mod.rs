//! The fourth stage: cells become symbols and exact weights, with the checks that need every row.

pub(crate) mod total;
mod weights;

use std::collections::HashMap;

use rlpc_solver::Decimal;

use crate::cells::escape::quote;
use crate::cells::symbol::{BareDigit, byte, symbol_name};
use crate::columns::plan::TablePlan;
use crate::columns::rows::CellPairs;
use crate::error::{FileError, FileResult, Reading};
use crate::options::{Delimiter, ReadOptions, SymbolClass};
use crate::records::{CellForm, RawCell};

/// A symbol and its weight.
#[derive(Clone, Debug, PartialEq)]
pub struct WeightEntry {
    /// The symbol as the fingerprint spells it: `97`, `true`, or the text itself.
    pub name: String,
    /// The exact weight.
    pub weight: Decimal,
    /// The line on which the symbol stands, counted from 1. Entries of a sample have none.
    pub line: Option<usize>,
}

impl WeightEntry {
    /// A suggestion to use `options`, with this entry as the example of what they give.
    pub(crate) fn reading(&self, options: ReadOptions, is_former: bool) -> Reading {
        let example = format!("{} weighs {}", quote(&self.name), self.weight);
        Reading { options, example, is_former }
    }
}

/// At least one entry, in file order, and no two with one name.
pub(crate) fn interpret(
    pairs: &CellPairs<'_>,
    plan: &TablePlan<'_>,
) -> FileResult<Vec<WeightEntry>> {
    let (shape, symbols) = (plan.shape, &pairs.symbols);
    if symbols.is_empty() {
        return Err(FileError::at(
            None,
            "found no weights; expected rows such as `the,120`, or JSON",
        ));
    }
    let place = |cell: &RawCell<'_>, column: usize, message: String| FileError {
        cell: (shape.delimiter != Delimiter::Json).then_some(column + 1),
        ..FileError::at(cell.line, message)
    };
    let in_symbol = |(row, message): (usize, String)| place(&symbols[row], shape.symbol, message);
    let weights = weights::read_all(&pairs.weights, shape.delimiter)
        .map_err(|(row, message)| place(&pairs.weights[row], shape.weight, message))?;
    total::refuse(symbols, &weights).map_err(in_symbol)?;

    let digit = bare_digit(symbols, plan.class_in_heading() == Some(SymbolClass::Char));
    // Where symbols have spaces around them, a lone space is an empty cell.
    let is_padded = symbols.iter().any(|cell| cell.form == CellForm::Padded);
    let name = |cell: &RawCell<'_>| match (cell.form, shape.class) {
        (CellForm::Bare | CellForm::Padded, _)
            if cell.text.is_empty() || (is_padded && cell.text.trim_ascii().is_empty()) =>
        {
            Err("the symbol is missing; write a space as `\\x20`".to_owned())
        }
        (CellForm::Nested, _) => Err(format!("{} is not a symbol", quote(&cell.text))),
        (CellForm::Verbatim, SymbolClass::Text) => Ok(cell.text.to_string()),
        (_, SymbolClass::Byte) => byte(&cell.text, digit).map(|byte| byte.to_string()),
        (_, class) => symbol_name(&cell.text, class),
    };
    let mut entries = Vec::with_capacity(symbols.len());
    for (row, (cell, weight)) in symbols.iter().zip(weights).enumerate() {
        let name = name(cell).map_err(|message| in_symbol((row, message)))?;
        entries.push(WeightEntry { name, weight, line: Some(cell.line) });
    }

    let mut lines = HashMap::with_capacity(entries.len());
    for (row, (cell, entry)) in symbols.iter().zip(&entries).enumerate() {
        if let Some(first) = lines.insert(&entry.name, cell.line) {
            let cause = format!("already has a weight, on line {first}; give each symbol one");
            return Err(in_symbol((row, format!("the symbol {} {cause}", quote(&cell.text)))));
        }
    }
    Ok(entries)
}

/// What a cell such as `7` means in a table of bytes.
///
/// It is a number, unless other cells are bare characters such as `a`. Then it is a character if
/// all ten digits occur and no longer number does, since a list of numbers would hardly stop at 9.
/// Otherwise it is ambiguous.
fn bare_digit(symbols: &[RawCell<'_>], is_headed_char: bool) -> BareDigit {
    let (mut characters, mut digits, mut numbers) = (false, 0, false);
    for cell in symbols {
        match cell.text.as_bytes() {
            [b'0'..=b'9'] => digits += 1,
            [_] | [b'\\', _] => characters = true,
            longer => numbers |= longer.iter().all(u8::is_ascii_digit),
        }
    }
    match (characters, numbers) {
        (_, false) if is_headed_char => BareDigit::Character,
        (false, _) => BareDigit::Number,
        (true, false) if digits >= 10 => BareDigit::Character,
        (true, _) => BareDigit::Ambiguous,
    }
}
