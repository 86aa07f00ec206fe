//! Applies a plan to a file's records, and keeps the two cells of each row that matter.

use rlpc_solver::MAX_SYMBOLS;

use super::headings::{Heading, names_both_columns};
use super::lines::RowShape;
use super::plan::TablePlan;
use crate::cells::escape::quote;
use crate::error::{FileError, FileResult};
use crate::options::Delimiter;
use crate::records::{CellForm, RawCell, RawRecord};
use crate::text::BYTE_ORDER_MARK;

/// A file's symbols and weights as written.
#[derive(Default)]
pub(crate) struct CellPairs<'a> {
    pub(crate) symbols: Vec<RawCell<'a>>,
    pub(crate) weights: Vec<RawCell<'a>>,
    /// The numbers of the lines that are neither blank nor rows.
    pub(crate) skipped: Vec<u32>,
}

impl<'a> CellPairs<'a> {
    /// The pairs in the plan's own records.
    pub(crate) fn of_head(plan: &TablePlan<'a>) -> FileResult<Self> {
        Self::collect(plan.head.records.iter().cloned().map(Ok), plan)
    }

    pub(crate) fn collect(
        records: impl Iterator<Item = FileResult<RawRecord<'a>>>,
        plan: &TablePlan<'_>,
    ) -> FileResult<Self> {
        let (shape, header) = (plan.shape, plan.preamble.header.as_ref().map(|it| it.source));
        let is_csv = matches!(shape.delimiter, Delimiter::Comma | Delimiter::Semicolon);
        // In a word list that quotes nothing, a quote is part of its word.
        let (mut has_quoting, mut stray_quote) = (is_csv && !shape.is_named, None);
        let mut pairs = Self::default();
        for (index, row) in records.enumerate() {
            let mut row = row?;
            if pairs.skipped.len() > 2 * MAX_SYMBOLS {
                return Err(FileError::at(row.line, "over two million lines are not rows"));
            }
            // Files that are joined end to end repeat their header.
            let is_header = header == Some(row.source.trim_start_matches(BYTE_ORDER_MARK));
            if index < plan.preamble.len || is_header || shape.is_comment_or_rule(&row) {
                pairs.skipped.push(row.line as u32);
                continue;
            }
            has_quoting |= row.cells.iter().any(|cell| cell.form == CellForm::Quoted);
            let stray = row.cells.iter().position(|cell| cell.form == CellForm::StrayQuote);
            stray_quote = stray_quote.or_else(|| Some(error(&row, stray?, STRAY_QUOTE)));
            stray_quote.take_if(|_| has_quoting).map_or(Ok(()), Err)?;
            check(&row, shape)?;
            if pairs.symbols.len() == MAX_SYMBOLS {
                let message = format!("a code can have at most {MAX_SYMBOLS} symbols");
                return Err(FileError::at(row.line, message));
            }
            pairs.symbols.push(std::mem::take(&mut row.cells[shape.symbol]));
            pairs.weights.push(std::mem::take(&mut row.cells[shape.weight]));
        }
        Ok(pairs)
    }
}

const STRAY_QUOTE: &str = "opens a quote that does not close; write a quote in a symbol as `\\x22`";
const EXTRA_CELL: &str = "has a cell with no heading; quote any cell that holds the delimiter";
const LATE_HEADER: &str = "is a header below a row; if that row is a title, put it all in quotes";
const COMMENT: &str = "could be a comment; remove it, or write a symbol's `#` as `\\x23`";

/// Fails unless `row` has just the cells that `shape` expects.
fn check(row: &RawRecord<'_>, shape: RowShape) -> FileResult<()> {
    // An extra cell is an error, since it may be part of a symbol or a weight that was split at a
    // delimiter. But if the user has named the columns, text after the weight is a note.
    let may_have_notes = shape.is_named && shape.symbol < shape.weight;
    let is_note = |text: &str| may_have_notes && !text.starts_with(|c: char| c.is_ascii_digit());
    let is_header = || !row.has_number() && names_both_columns(&Heading::all(row, shape.class));
    let is_bare = |cell: &RawCell<'_>| matches!(cell.form, CellForm::Bare | CellForm::Padded);
    let (column, cause) = match row.filled().find(|&column| column >= shape.width) {
        Some(extra) if !is_note(row.text(extra)) => (extra, EXTRA_CELL),
        _ if row.cells.len() == 1 && shape.is_row_in_any_table(row.source) => {
            (0, "has a different delimiter from the other rows")
        }
        _ if row.cells.len() <= shape.symbol => (shape.symbol, "has no symbol"),
        _ if row.cells.len() <= shape.weight => (shape.weight, "has no weight"),
        _ if shape.symbol == 0 && row.text(0).starts_with("# ") && is_bare(&row.cells[0]) => {
            (0, COMMENT)
        }
        _ if row.text(shape.weight).starts_with(char::is_alphabetic) && is_header() => {
            (0, LATE_HEADER)
        }
        _ => return Ok(()),
    };
    Err(error(row, column, cause))
}

fn error(row: &RawRecord<'_>, column: usize, cause: &str) -> FileError {
    FileError::at(row.line, format!("the row {} {cause}", quote(row.source))).in_column(column)
}
