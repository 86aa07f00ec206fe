//! Recognises a column of codewords. Their digits would pass for weights, and give some other code.

use super::plan::TablePlan;
use super::shape::ColumnPair;
use crate::cells::start;
use crate::error::{FileError, FileErrorKind};
use crate::options::Delimiter;
use crate::records::comment::uncommented;
use crate::records::{RawRecord, table};

pub(crate) const MAY_BE_LISTED: &str = "to use the codewords as they are, declare the code with \
                                        `codewords = file(..)`, or `codewords_file` in a build script";
/// Only this many characters of a heading are looked at.
const MAX_CHARACTERS: usize = 100;

/// An error if `plan` reads a table of codewords, and the user has not named a column of weights.
pub(crate) fn objection(plan: &TablePlan) -> Option<FileError> {
    if plan.options.weight.is_some() {
        return None;
    }
    // Between spaces, `0 00110101` may have been taken for a count and then its symbol.
    let ColumnPair { symbol, weight } = plan.columns();
    let heading = plan.header().at(weight);
    let has_counts = heading.as_weight.is_some() || heading.is_like_count;
    let is_swapped = plan.delimiter() == Delimiter::FirstSpace
        && !has_counts
        && is_heading(plan.header().record.text(symbol));
    let column = if is_swapped { symbol } else { weight };
    let line = heading_line(plan, column)?;
    let message = format!("this column holds codewords, not weights; {MAY_BE_LISTED}");
    Some(FileError::at(line, message).in_column(column).of_kind(FileErrorKind::Codewords))
}

/// The line that says that `column` holds codewords, if one does.
fn heading_line(plan: &TablePlan, column: usize) -> Option<usize> {
    let header = &plan.header().record;
    if is_heading(header.text(column)) {
        return Some(header.line);
    }
    // `codewords` or `codeword length` may head counts, so here the cells must agree.
    let mut above_rows = [header].into_iter().chain(lines_above_rows(plan));
    let mention = above_rows.find(|it| mentions_codewords(it, column, plan.delimiter()))?;
    has_bit_strings(plan, column).then_some(mention.line)
}

/// Whether any column is headed `codeword`.
pub(crate) fn has_heading(plan: &TablePlan) -> bool {
    lines_above_rows(plan).flat_map(|line| &line.cells).any(|cell| is_heading(&cell.text))
}

fn is_heading(text: &str) -> bool {
    letters(text) == "codeword"
}

fn lines_above_rows<'p>(plan: &'p TablePlan) -> impl Iterator<Item = &'p RawRecord<'p>> {
    let first_row = plan.body.rows.first().map_or(0, |row| row.line);
    plan.records.iter().take_while(move |record| record.line < first_row)
}

/// Whether `record`, which may be a comment, has the word `codeword` in `column`.
fn mentions_codewords(record: &RawRecord, column: usize, delimiter: Delimiter) -> bool {
    let mentions = |it: &RawRecord| letters(it.text(column)).contains("codeword");
    if record.line_mark().is_present() {
        table::records(uncommented(record.source), delimiter, false).any(|it| mentions(&it))
    } else {
        mentions(record)
    }
}

/// Whether `column` has only the digits 0 and 1, and a cell with a leading zero, as no count has.
fn has_bit_strings(plan: &TablePlan, column: usize) -> bool {
    let cells = || plan.body.column(column);
    cells().all(|cell| cell.bytes().all(|byte| b"01_ ".contains(&byte)))
        && cells().any(|cell| cell.len() > 1 && cell.starts_with('0'))
}

/// The letters of `heading` in lower case, so that `Code word` and `code_word` are `codeword`.
fn letters(heading: &str) -> String {
    start(heading, MAX_CHARACTERS).to_lowercase().replace(|c: char| !c.is_alphabetic(), "")
}
