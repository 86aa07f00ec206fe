//! Adds advice to an error: a note on what the file seems to be, or options that would read it.

use crate::cells::quote;
use crate::columns::choice::choose;
use crate::columns::codewords::{self, MAY_BE_LISTED};
use crate::columns::plan::TablePlan;
use crate::columns::rows;
use crate::columns::shape::ColumnPair;
use crate::entries::{WeightEntry, interpret};
use crate::error::{FileError, FileErrorKind, Reading};
use crate::options::Delimiter::{
    Colon, Comma, FirstSpace, Json, LastSpace, Pipe, Semicolon, Spaces, Tab,
};
use crate::options::ReadOptions;
use crate::records::RawRecord;
use crate::text::MAY_BE_DATA;

/// Only this many of a table's columns are tried.
const MAX_COLUMNS: usize = 32;
/// At most this many other pairs of columns are offered.
const MAX_PAIRS: usize = 6;

/// `error`, which arose under `plan`, with whatever advice applies.
pub(crate) fn advise(error: FileError, plan: &TablePlan) -> FileError {
    let is_prose = is_prose(plan, &error);
    let mut candidates = match error.kind {
        FileErrorKind::QuoteOrEscape => {
            vec![ReadOptions { verbatim: true, ..plan.options.clone() }]
        }
        _ if is_prose => Vec::new(),
        _ => candidates(plan),
    };
    candidates.extend(with_colons(plan));
    let mut error = offer(error, plan, candidates);

    if error.readings.is_empty() {
        let at_fault = plan.records.iter().filter(|it| Some(it.line) == error.line && !is_prose);
        let mut suspects = plan.records.first().into_iter().chain(at_fault);
        if let Some(clearer) = suspects.find_map(other_format) {
            return clearer;
        }
    }
    let has_colons = error.readings.iter().any(|it| it.options.delimiter == Some(Colon));
    if !plan.is_sure() && codewords::has_heading(plan) {
        error.message += &format!(". A column is headed `codeword`: {MAY_BE_LISTED}");
    } else if is_prose && plan.delimiter() != Json && !has_colons {
        error.message += &format!(". Few lines look like rows: {MAY_BE_DATA}");
    } else if let Some(first_row) = plan.preamble.first_valid_row
        && error.line.is_none_or(|line| line < first_row)
    {
        error.message += &format!(
            ". If there are titles above line {first_row}, remove them. If an earlier version \
             skipped them, that also keeps its code"
        );
    }
    if plan.delimiter() == Json {
        error.cell = None;
    }
    error
}

/// The options for cells that end at colons, if the file has any. That delimiter is never detected,
/// so it is worth a try whatever the error.
fn with_colons(failed: &TablePlan) -> Option<ReadOptions> {
    let may_have_colons = !matches!(failed.delimiter(), Colon | Json) && failed.head.contains(':');
    may_have_colons.then(|| ReadOptions { delimiter: Some(Colon), ..failed.options.clone() })
}

/// Whether under a quarter of the lines look like rows. A file of up to three lines is too short to
/// tell, so an error that names one of its lines is left to speak for itself.
fn is_prose(plan: &TablePlan, error: &FileError) -> bool {
    let lines = plan.records.iter().filter(|record| !record.line_mark().is_present()).count();
    4 * plan.row_like_lines() < lines && (lines > 3 || error.line.is_none())
}

/// An error that says what to do, if `record` shows the file to be in some other format.
fn other_format(record: &RawRecord) -> Option<FileError> {
    let line = record.source;
    let cause = if line.contains(char::is_numeric) {
        return None;
    } else if line.starts_with("```") || line.starts_with("~~~") {
        "this line is a Markdown code fence; remove the fences"
    } else if line.starts_with(['┌', '╭', '│']) {
        "this table is drawn with box characters; export it as CSV instead"
    } else if line.starts_with("\"rlpc_profile\"") {
        "this is a profile: use `profile(..)`, `profile_file` or `--profile`"
    } else {
        return None;
    };
    Some(FileError::at(record.line, cause))
}

/// Adds to `error` each of the `candidates` that reads the head of `plan`'s file, unless an earlier
/// one reads it alike.
pub(crate) fn offer(
    mut error: FileError,
    plan: &TablePlan,
    candidates: Vec<ReadOptions>,
) -> FileError {
    let former = plan.former.and_then(|delimiter| read_head(&plan.recut(delimiter)));
    let mut offered = Vec::new();
    for options in candidates {
        let trial = match plan.delimiter() {
            Json => choose(plan.head, &options.for_json()),
            _ => choose(plan.head, &options),
        };
        let Some(entries) = read_head(&trial).filter(|it| !offered.contains(it)) else { continue };
        // JSON is known by its brackets, so the user never names it.
        let delimiter = options.delimiter.filter(|&delimiter| delimiter != Json);
        error.readings.push(Reading {
            options: ReadOptions { delimiter, ..options },
            example: example(&entries, &error),
            is_former: former.as_ref() == Some(&entries),
        });
        offered.push(entries);
    }
    error
}

/// The entry on the line of `error`, or else the first, in words.
pub(crate) fn example(entries: &[WeightEntry], error: &FileError) -> String {
    let entry = entries.iter().find(|entry| entry.line == error.line).unwrap_or(&entries[0]);
    format!("{} weighs {}", quote(&entry.name), entry.weight)
}

fn read_head(plan: &TablePlan) -> Option<Vec<WeightEntry>> {
    let table = rows::collect(plan.records.iter().cloned(), plan).ok()?;
    interpret(&table.rows, plan).ok()
}

/// The options that are worth a try, the likeliest first.
fn candidates(failed: &TablePlan) -> Vec<ReadOptions> {
    // If most rows have a weight, the columns are right and one row is wrong, so there are no
    // options to suggest. The exception is a space-delimited file whose symbols contain spaces.
    if failed.is_sure() {
        let has_spaces = failed.delimiter().is_space();
        return if has_spaces {
            vec![failed.options_with_delimiter(LastSpace)]
        } else {
            Vec::new()
        };
    }
    let plan = match failed.delimiter() {
        FirstSpace => failed.recut(Spaces),
        delimiter => failed.recut(delimiter),
    };
    let width = plan.body.widths().next().unwrap_or(0).min(MAX_COLUMNS);
    let numeric: Vec<usize> = (0..width).filter(|&column| plan.body.is_numeric(column)).collect();
    let pairs = readable_pairs(&plan, width, &numeric).into_iter().take(MAX_PAIRS);
    let by_columns = pairs.chain([plan.columns()]).map(|pair| plan.options_with_columns(pair));
    let by_delimiter = [Pipe, Spaces, Comma, Semicolon, Tab, FirstSpace, LastSpace]
        .into_iter()
        .map(|delimiter| failed.options_with_delimiter(delimiter));
    // With one numeric column and no header, the other cells are probably the words of one symbol.
    let has_phrases = width > 2 && numeric.len() == 1 && plan.header().record.cells.is_empty();
    if has_phrases {
        by_delimiter.chain(by_columns).collect()
    } else {
        by_columns.chain(by_delimiter).collect()
    }
}

/// The pairs among the first `width` columns that could be read, the likeliest first. `numeric` are
/// the columns that hold numbers.
fn readable_pairs(plan: &TablePlan, width: usize, numeric: &[usize]) -> Vec<ColumnPair> {
    let mut pairs: Vec<ColumnPair> = (0..width)
        .flat_map(|symbol| numeric.iter().map(move |&weight| ColumnPair { symbol, weight }))
        .filter(|&pair| pair.symbol != pair.weight && plan.could_read(pair))
        .collect();
    // Symbols are more often words than numbers, and more often stand before their weights.
    let has_words = |pair: &ColumnPair| !numeric.contains(&pair.symbol);
    if pairs.iter().any(has_words) {
        pairs.retain(has_words);
    }
    pairs.sort_by_key(|pair| pair.has_weight_first());
    pairs
}
