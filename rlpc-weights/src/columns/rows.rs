//! Applies a plan to a file's records, and keeps the two cells of each row that matter.

use rlpc_solver::MAX_SYMBOLS;

use super::{header::TableHeader, plan::TablePlan};
use crate::cells::{quote, start};
use crate::error::{FileError, FileResult, fail};
use crate::records::{CellForm, RawCell, RawRecord};
use crate::{options::Delimiter, text::BYTE_ORDER_MARK};

pub(crate) const STRAY_QUOTE: &str = r"has a quote that does not close; write that as `\x22`";
const EXTRA_CELL: &str = "has a cell with no heading; quote any cell that holds the delimiter";
const LATE_HEADER: &str = "is a header below a row; if that row is a title, put it all in quotes";
const COMMENT: &str = "could be a comment; remove it, or write a symbol's `#` as `\\x23`";
const OPEN_QUOTE: &str = "a quote in this comment hides rows below it; remove the quote. \
                          To keep the code of an earlier version, remove those rows too";

pub(crate) struct RawRow<'a> {
    pub(crate) line: usize,
    pub(crate) symbol: RawCell<'a>,
    pub(crate) weight: RawCell<'a>,
}

/// The rows among `records`, and the line numbers of the other records.
pub(crate) fn collect<'a>(
    records: impl Iterator<Item = RawRecord<'a>>,
    plan: &TablePlan,
) -> FileResult<(Vec<RawRow<'a>>, Vec<u32>)> {
    if let Some(doubt) = &plan.doubt {
        return Err(doubt.clone());
    }
    // In a word list that quotes nothing, a quote is part of its word.
    let is_csv = matches!(plan.delimiter, Delimiter::Comma | Delimiter::Semicolon);
    let (mut has_quoting, mut stray_quote) = (is_csv && !plan.options.names_a_column(), None);
    let (mut titles, mut rows, mut skipped) = (&plan.records[..plan.start], Vec::new(), Vec::new());
    for row in records {
        // The plan lacks some comments, so whatever stands above one of its titles is skipped too.
        let is_title = titles.first().is_some_and(|next| row.line < next.line || row == *next);
        titles = titles.strip_prefix(std::slice::from_ref(&row)).unwrap_or(titles);
        // Files that are joined end to end repeat their header.
        let is_header = plan.header.record.source == row.source.trim_start_matches(BYTE_ORDER_MARK);
        let is_skipped = is_title || is_header || plan.is_remark(&row);
        if is_skipped && row.text(0).starts_with('#') && row.cells.iter().any(runs_past_comments) {
            return fail(row.line, OPEN_QUOTE);
        } else if is_skipped {
            skipped.push(row.line as u32);
            continue;
        } else if rows.len() == MAX_SYMBOLS {
            return fail(row.line, format!("a code can have at most {MAX_SYMBOLS} symbols"));
        }
        has_quoting |= row.cells.iter().any(|cell| cell.form == CellForm::Quoted);
        let stray = row.cells.iter().position(|cell| cell.form == CellForm::StrayQuote);
        stray_quote = stray_quote.or_else(|| Some(error(&row, stray?, STRAY_QUOTE)));
        if has_quoting && let Some(error) = stray_quote {
            return Err(error);
        }
        check(&row, plan)?;
        let [symbol, weight] = [plan.symbol, plan.weight].map(|column| row.cells[column].clone());
        rows.push(RawRow { line: row.line, symbol, weight });
    }
    Ok((rows, skipped))
}

/// Whether `cell`, which is in a comment, runs on into a line that is no comment.
fn runs_past_comments(RawCell { text, .. }: &RawCell) -> bool {
    let is_row = |line: &str| !line.is_empty() && !line.starts_with('#');
    text.ends_with(['\r', '\n']) || text.split(['\r', '\n']).skip(1).map(str::trim).any(is_row)
}

/// Fails unless `row` has just the cells that `plan` expects.
fn check(row: &RawRecord, plan: &TablePlan) -> FileResult<()> {
    let TablePlan { symbol, weight, ref options, .. } = *plan;
    // An extra cell is an error, since it may be part of a symbol or a weight that was split at a
    // delimiter. But if the user has named the columns, text after the weight is a note.
    let may_have_notes = options.names_a_column() && symbol < weight;
    let is_note = |text: &str| may_have_notes && !text.starts_with(|c: char| c.is_ascii_digit());
    let is_header = || TableHeader::new(row.clone(), options.class, true).names_both();
    let is_row = || plan.is_row_in_any_table(start(row.source, 1000));
    let is_bare = || matches!(row.cells[0].form, CellForm::Bare | CellForm::Padded);
    let (column, cause) = match row.filled().find(|&column| column >= plan.width) {
        Some(extra) if !is_note(row.text(extra)) => (extra, EXTRA_CELL),
        _ if row.cells.len() == 1 && is_row() => (0, "has a different delimiter from the table"),
        _ if row.cells.len() <= symbol => (symbol, "has no symbol"),
        _ if row.cells.len() <= weight => (weight, "has no weight"),
        _ if row.cells[symbol].form == CellForm::Unusable => (symbol, row.text(symbol)),
        _ if row.cells[weight].form == CellForm::Unusable => (weight, row.text(weight)),
        _ if symbol == 0 && row.text(0).starts_with("# ") && is_bare() => (0, COMMENT),
        _ if row.text(weight).starts_with(char::is_alphabetic) && is_header() => (0, LATE_HEADER),
        _ if row.line < plan.header.record.line => (0, "is above the header"),
        _ => return Ok(()),
    };
    Err(error(row, column, cause))
}

fn error(row: &RawRecord, column: usize, cause: &str) -> FileError {
    FileError::at(row.line, format!("the row {} {cause}", quote(row.source))).in_column(column)
}
