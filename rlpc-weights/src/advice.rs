//! Adds advice to an error: a note on what the file seems to be, or options that would read it.

use crate::cells::{BAD_ESCAPE, quote};
use crate::columns::{choice::choose, plan::TablePlan, rows};
use crate::error::{FileError, Reading};
use crate::options::Delimiter::{Comma, FirstSpace, Json, LastSpace, Pipe, Semicolon, Spaces, Tab};
use crate::{entries::interpret, options::ReadOptions, text::MAY_BE_DATA};

/// How files of other kinds start, and what to do with them.
const OTHER_KINDS: [(&[&str], &str); 3] = [
    (&["```", "~~~"], "this line is a Markdown code fence; remove the fences"),
    (&["┌", "╭", "│"], "this table is drawn with box characters; export it as CSV instead"),
    (&["\"rlpc_profile\""], "this is a profile: use `profile(..)`, `profile_file` or `--profile`"),
];

pub(crate) fn advise(mut error: FileError, plan: &TablePlan) -> FileError {
    let lines = plan.records.iter().filter(|record| !record.source.starts_with('#')).count();
    let is_prose = 4 * plan.row_like_lines() < lines && (lines > 3 || error.line.is_none());
    if error.message.contains(rows::STRAY_QUOTE) || error.message.contains(BAD_ESCAPE) {
        error = offer(error, plan, vec![ReadOptions { verbatim: true, ..plan.options.clone() }]);
    } else if !is_prose {
        error = offer(error, plan, candidates(plan));
    }
    let at_fault = plan.records.iter().filter(|it| Some(it.line) == error.line && !is_prose);
    for record in plan.records.iter().take(1).chain(at_fault) {
        let may_be_row = record.source.contains(char::is_numeric);
        let is_start = |start: &&str| record.source.starts_with(start) && !may_be_row;
        let kind = OTHER_KINDS.iter().find(|(starts, _)| starts.iter().any(is_start));
        if let Some((_, cause)) = kind.filter(|_| error.readings.is_empty()) {
            return FileError::at(record.line, *cause);
        }
    }
    if is_prose && plan.delimiter != Json {
        error.message += &format!(". Few lines look like rows: {MAY_BE_DATA}");
    } else if let Some(line) = plan.first_valid_row.filter(|&line| error.line < Some(line)) {
        let effect = "If an earlier version skipped them, that also keeps its code";
        error.message += &format!(". If there are titles above line {line}, remove them. {effect}");
    }
    FileError { cell: error.cell.filter(|_| plan.delimiter != Json), ..error }
}

/// Offers each of `all` that reads the head of `plan`'s file, unless an earlier one reads it alike.
pub(crate) fn offer(mut error: FileError, plan: &TablePlan, all: Vec<ReadOptions>) -> FileError {
    let read = |plan: TablePlan| {
        interpret(&rows::collect(plan.records.iter().cloned(), &plan).ok()?.0, &plan).ok()
    };
    let (former, mut seen) = (plan.former.and_then(|it| read(plan.recut(it))), Vec::new());
    for options in all {
        let entries = read(choose(plan.head, plan.delimiter == Json, &options));
        let Some(entries) = entries.filter(|entries| !seen.contains(entries)) else { continue };
        let entry = entries.iter().find(|entry| entry.line == error.line).unwrap_or(&entries[0]);
        let example = format!("{} weighs {}", quote(&entry.name), entry.weight);
        let is_former = former.as_ref() == Some(&entries);
        error.readings.push(Reading { options, example, is_former });
        seen.push(entries);
    }
    error
}

/// The options that are worth a try, the likeliest first.
fn candidates(failed: &TablePlan) -> Vec<ReadOptions> {
    // If most rows have a weight, the columns are right and one row is wrong, so there are no
    // options to suggest. The exception is a space-delimited file whose symbols contain spaces.
    if failed.doubt.is_none() && failed.is_numeric(failed.weight) {
        let phrases = failed.with_delimiter(LastSpace);
        return Vec::from_iter(failed.delimiter.is_space().then_some(phrases));
    }
    let plan = failed.recut(if failed.delimiter == FirstSpace { Spaces } else { failed.delimiter });
    let width = plan.body.first().map_or(0, |row| row.cells.len()).min(32);
    let numbers = Vec::from_iter((0..width).filter(|&column| plan.is_numeric(column)));
    let pairs = (0..width).flat_map(|symbol| numbers.iter().map(move |&weight| [symbol, weight]));
    let mut pairs = Vec::from_iter(pairs.filter(|&[a, b]| a != b && plan.could_read(a, b)));
    // Symbols are more often words than numbers, and more often stand before their weights.
    let has_words = pairs.iter().any(|[symbol, _]| !numbers.contains(symbol));
    pairs.retain(|[symbol, _]| !(has_words && numbers.contains(symbol)));
    pairs.sort_by_key(|[symbol, weight]| weight < symbol);
    let pairs = pairs.into_iter().take(6).chain([[plan.symbol, plan.weight]]);
    let mut all = Vec::from_iter(pairs.map(|pair| plan.with_columns(pair)));
    // With one numeric column and no header, the other cells are probably the words of one symbol.
    // Then other delimiters come before other columns.
    let is_phrase = width > 2 && numbers.len() == 1 && plan.header.record.cells.is_empty();
    let at = if is_phrase { 0 } else { all.len() };
    let delimiters = [Pipe, Spaces, Comma, Semicolon, Tab, FirstSpace, LastSpace];
    all.splice(at..at, delimiters.map(|delimiter| failed.with_delimiter(delimiter)));
    all
}
