//! Applies a plan to a file's records, and keeps the two cells of each row that matter.

use rlpc_solver::MAX_SYMBOLS;

use super::header::TableHeader;
use super::plan::TablePlan;
use super::shape::ColumnPair;
use crate::cells::{quote, start};
use crate::error::{FileError, FileErrorKind, FileResult, fail};
use crate::options::Delimiter;
use crate::records::comment::CommentMark;
use crate::records::{CellForm, RawCell, RawRecord};
use crate::text::BYTE_ORDER_MARK;

/// Only this many characters of a line are searched for another delimiter.
const MAX_SEARCHED: usize = 1000;

pub(crate) struct RawRow<'a> {
    pub(crate) line: usize,
    pub(crate) symbol: RawCell<'a>,
    pub(crate) weight: RawCell<'a>,
}

/// A file's records, sorted into rows and others.
#[derive(Default)]
pub(crate) struct RawTable<'a> {
    pub(crate) rows: Vec<RawRow<'a>>,
    /// The lines of the records that are not rows.
    pub(crate) skipped: Vec<u32>,
}

pub(crate) fn collect<'a>(
    records: impl Iterator<Item = RawRecord<'a>>,
    plan: &TablePlan,
) -> FileResult<RawTable<'a>> {
    if let Some(doubt) = &plan.doubt {
        return Err(doubt.clone());
    }
    let columns = plan.columns();
    let mut titles = PendingTitles(&plan.records[..plan.preamble.data_start]);
    let mut quotes = QuoteCheck::new(plan);
    let mut table = RawTable::default();
    for record in records {
        // Files that are joined end to end repeat their header.
        let is_header =
            plan.header().record.source == record.source.trim_start_matches(BYTE_ORDER_MARK);
        if titles.skips(&record) || is_header || plan.rules.is_remark(&record) {
            check_hides_no_row(&record)?;
            table.skipped.push(record.line as u32);
            continue;
        }
        if table.rows.len() == MAX_SYMBOLS {
            return fail(record.line, format!("a code can have at most {MAX_SYMBOLS} symbols"));
        }
        quotes.check(&record)?;
        check_cells(&record, plan)?;
        check_is_data(&record, plan)?;
        table.rows.push(RawRow {
            line: record.line,
            symbol: record.cells[columns.symbol].clone(),
            weight: record.cells[columns.weight].clone(),
        });
    }
    Ok(table)
}

/// The records above the data that have not been passed yet.
struct PendingTitles<'p>(&'p [RawRecord<'p>]);

impl PendingTitles<'_> {
    /// Whether `record`, the file's next one, stands above the data.
    fn skips(&mut self, record: &RawRecord) -> bool {
        let Some((next, later)) = self.0.split_first() else { return false };
        if record == next {
            self.0 = later;
            return true;
        }
        // The plan lacks some comments, so whatever stands above one of its titles is skipped too.
        record.line < next.line
    }
}

/// Refuses a quote that does not close, except in a word list that quotes nothing. There, a quote
/// is part of its word.
struct QuoteCheck {
    has_quoting: bool,
    first_stray_quote: Option<FileError>,
}

impl QuoteCheck {
    fn new(plan: &TablePlan) -> Self {
        let is_csv = matches!(plan.delimiter(), Delimiter::Comma | Delimiter::Semicolon);
        Self { has_quoting: is_csv && !plan.options.names_a_column(), first_stray_quote: None }
    }

    fn check(&mut self, row: &RawRecord) -> FileResult<()> {
        self.has_quoting |= row.cells.iter().any(|cell| cell.form == CellForm::Quoted);
        if self.first_stray_quote.is_none()
            && let Some(column) = row.cells.iter().position(|it| it.form == CellForm::StrayQuote)
        {
            let cause = r"has a quote that does not close; write that as `\x22`";
            let error = row_error(row, column, cause).of_kind(FileErrorKind::QuoteOrEscape);
            self.first_stray_quote = Some(error);
        }
        match &self.first_stray_quote {
            Some(error) if self.has_quoting => Err(error.clone()),
            _ => Ok(()),
        }
    }
}

/// Fails if `skipped` is a comment with a quoted cell that runs on into a line that is no comment.
fn check_hides_no_row(skipped: &RawRecord) -> FileResult<()> {
    let is_row = |line: &str| !line.is_empty() && !CommentMark::of(line).is_present();
    let hides_row = |cell: &RawCell| {
        let mut later_lines = cell.text.split(['\r', '\n']).skip(1).map(str::trim);
        cell.text.ends_with(['\r', '\n']) || later_lines.any(is_row)
    };
    if skipped.first_cell_mark().is_present() && skipped.cells.iter().any(hides_row) {
        let message = "a quote in this comment hides rows below it; remove the quote. To keep the \
                       code of an earlier version, remove those rows too";
        return fail(skipped.line, message);
    }
    Ok(())
}

/// Fails unless `row` has just the cells that `plan` expects.
fn check_cells(row: &RawRecord, plan: &TablePlan) -> FileResult<()> {
    let ColumnPair { symbol, weight } = plan.columns();
    // An extra cell is an error, since it may be part of a symbol or a weight that was split at a
    // delimiter. But if the user has named the columns, text after the weight is a note.
    let may_have_notes = plan.options.names_a_column() && symbol < weight;
    let is_note = |text: &str| may_have_notes && !text.starts_with(|c: char| c.is_ascii_digit());
    if let Some(extra) = row.filled().find(|&column| column >= plan.rules.shape.width)
        && !is_note(row.text(extra))
    {
        let cause = "has a cell with no heading; quote any cell that holds the delimiter";
        return Err(row_error(row, extra, cause));
    }
    if row.cells.len() == 1 && plan.rules.is_row_in_any_table(start(row.source, MAX_SEARCHED)) {
        return Err(row_error(row, 0, "has a different delimiter from the table"));
    }
    for (column, cause) in [(symbol, "has no symbol"), (weight, "has no weight")] {
        if column >= row.cells.len() {
            return Err(row_error(row, column, cause));
        }
    }
    for column in [symbol, weight] {
        if let CellForm::Unusable = row.cells[column].form {
            return Err(row_error(row, column, row.text(column)));
        }
    }
    Ok(())
}

/// Fails if `row` has the right cells, but may be a comment, a header or a title.
fn check_is_data(row: &RawRecord, plan: &TablePlan) -> FileResult<()> {
    let ColumnPair { symbol, weight } = plan.columns();
    let is_unquoted = matches!(row.cells[0].form, CellForm::Bare | CellForm::Padded);
    let cause = if symbol == 0 && is_unquoted && row.first_cell_mark() == CommentMark::Spaced {
        r"could be a comment; remove it, or write a symbol's `#` as `\x23`"
    } else if row.text(weight).starts_with(char::is_alphabetic)
        && TableHeader::known(row.clone(), plan.options.class).names_both()
    {
        "is a header below a row; if that row is a title, put it all in quotes"
    } else if plan.header().line().is_some_and(|line| row.line < line) {
        "is above the header"
    } else {
        return Ok(());
    };
    Err(row_error(row, 0, cause))
}

fn row_error(row: &RawRecord, column: usize, cause: &str) -> FileError {
    FileError::at(row.line, format!("the row {} {cause}", quote(row.source))).in_column(column)
}
