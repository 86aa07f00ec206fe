//! Finds what stands above a table's data: titles, comments and the header.

use super::header::TableHeader;
use super::lines::{LineRules, has_number};
use crate::cells::{is_error_value, is_placeholder, starts_like_number};
use crate::options::{Delimiter, ReadOptions};
use crate::records::comment::uncommented;
use crate::records::{RawRecord, table};

/// With more titles than this, the file is prose, or its rows are not understood.
const MAX_TITLES: usize = 100;

#[derive(Default)]
pub(crate) struct Preamble<'a> {
    pub(crate) header: TableHeader<'a>,
    /// The index of the record at which the data starts.
    pub(super) data_start: usize,
    /// The line of the first valid row, if lines above it were taken for mistyped rows.
    pub(crate) first_valid_row: Option<usize>,
}

/// Finds the preamble among the first `records` of a table.
pub(super) fn find<'a>(
    records: &[RawRecord<'a>],
    rules: &LineRules,
    options: &ReadOptions,
) -> Preamble<'a> {
    let mut preamble = Preamble::default();
    let mut mistyped_rows = Vec::new();
    let mut titles = 0;
    for (index, record) in records.iter().enumerate() {
        let weight = record.text(rules.shape.columns.weight);
        let has_weight = starts_like_number(weight) || is_placeholder(weight);
        if let Some(header) = known_header(record, &preamble.header, rules, options) {
            preamble.header = header;
            preamble.data_start = index + 1;
        } else if rules.is_remark(record) {
            continue;
        } else if has_weight || preamble.header.is_known {
            preamble.first_valid_row = Some(record.line);
            break;
        } else if titles >= MAX_TITLES || rules.delimiter == Delimiter::Json {
            break;
        } else if rules.is_mistyped_row(record, &preamble.header) {
            mistyped_rows.push(index);
        } else {
            if could_head(record, &records[index + 1..], rules) {
                preamble.header = TableHeader::presumed(record.clone(), options.class);
            }
            preamble.data_start = index + 1;
        }
        titles += 1;
    }
    match first_in_data(&mistyped_rows, records, &preamble.header, rules) {
        Some(data_start) => Preamble { data_start, ..preamble },
        None => Preamble { first_valid_row: None, ..preamble },
    }
}

/// Whether `title` has the form of a header for the records `below` it. A header has no numbers,
/// and it has as many cells as a row, or lacks one for the row's index.
fn could_head(title: &RawRecord, below: &[RawRecord], rules: &LineRules) -> bool {
    let Some(row) = below.iter().find(|record| !rules.is_remark(record)) else { return false };
    let missing_cells = row.cells.len().checked_sub(title.cells.len());
    matches!(missing_cells, Some(0 | 1)) && title.filled().count() > 1 && !has_number(title.source)
}

/// The first of `mistyped_rows`, which are indices into `records`, that belongs to the data.
///
/// All those below the header do. Above it, one line such as `Table 1` is a title, and so is each
/// line such as `Year: 2024`.
fn first_in_data(
    mistyped_rows: &[usize],
    records: &[RawRecord],
    header: &TableHeader,
    rules: &LineRules,
) -> Option<usize> {
    let is_row = |index: usize| {
        let line = records[index].source;
        rules.is_row_in_any_table(line) && !line.contains([':', '='])
    };
    let has_several_rows = mistyped_rows.iter().filter(|&&index| is_row(index)).count() > 1;
    mistyped_rows.iter().copied().find(|&index| {
        let is_below_header = header.line().is_none_or(|line| records[index].line > line);
        is_below_header || (has_several_rows && is_row(index))
    })
}

/// `line` as a header, if its headings are known and it should replace the header `above` it.
pub(super) fn known_header<'a>(
    line: &RawRecord<'a>,
    above: &TableHeader,
    rules: &LineRules,
    options: &ReadOptions,
) -> Option<TableHeader<'a>> {
    let is_remark = rules.is_remark(line);
    if above.is_known && (is_remark || has_given_headings(&above.record, options)) {
        return None;
    }
    // A header may be in a comment, as in `# count,byte`.
    let cells = if is_remark {
        table::records(uncommented(line.source), rules.delimiter, false).next()?.cells
    } else {
        line.cells.clone()
    };
    let header = TableHeader::known(RawRecord { cells, ..*line }, options.class);
    if has_given_headings(&header.record, options) || header.record.is_json_keys() {
        return Some(header);
    }
    if has_data(&header.record, rules) || header.record.filled().count() < 2 {
        return None;
    }
    let is_header = match rules.delimiter {
        Delimiter::FirstSpace | Delimiter::LastSpace => false,
        // Among spaces, `Top words` is a title.
        Delimiter::Spaces => header.names_both(),
        // Below a header, `name,abc` is a faulty row. Comments and prose may mention any word.
        _ if above.is_known || is_remark || is_prose(&header) => header.names_both(),
        _ => header.names_either(),
    };
    is_header.then_some(header)
}

/// Whether `record` holds a number, or a spreadsheet's error in place of one.
fn has_data(record: &RawRecord, rules: &LineRules) -> bool {
    record.is_like_row()
        || starts_like_number(record.text(rules.shape.columns.weight))
        || record.cells.iter().any(|cell| is_error_value(&cell.text))
}

/// Whether `header` reads like a sentence, such as `Word counts, by chapter, English`.
fn is_prose(header: &TableHeader) -> bool {
    let text = uncommented(header.record.source);
    let is_wordy = header.record.filled().count() > 2 || text.contains(char::is_numeric);
    is_wordy && header.may_be_prose() && text.contains(", ")
}

/// Whether the user has named any column by its heading, and `record` has all those headings.
fn has_given_headings(record: &RawRecord, options: &ReadOptions) -> bool {
    let has_heading = |heading: &str| record.cells.iter().any(|cell| cell.text == heading);
    record.cells.len() > 1
        && options.headings().next().is_some()
        && options.headings().all(has_heading)
}
