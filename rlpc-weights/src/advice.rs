//! Adds advice to an error: options that would read the file, or a note on what the file seems to
//! be.
//!
//! Each set of options is tried on the start of the file before it is offered.

use crate::columns::choice::{Trial, choose, likeliest};
use crate::columns::plan::TablePlan;
use crate::columns::rows::CellPairs;
use crate::entries::{WeightEntry, interpret};
use crate::error::FileError;
use crate::options::{Delimiter, ReadOptions};
use crate::records::{FileHead, RawRecord};
use crate::text::MAY_BE_DATA;

/// Adds advice to `error`, which came from reading the file with `trial`'s plan.
pub(crate) fn advise(
    mut error: FileError,
    heads: &[FileHead<'_>],
    trial: &Trial<'_>,
    asked: &ReadOptions,
) -> FileError {
    let (plan, (head, rows)) = (&trial.plan, likeliest(heads));
    let lines = head.records.len();
    let is_prose = rows * 4 < lines && (lines > 3 || error.line.is_none());
    let at_fault = head.records.iter().filter(|it| Some(it.line) == error.line && !is_prose);
    let is_fence =
        |it: &&RawRecord<'_>| matches!(it.source.get(..3), Some("```" | "~~~")) && !it.has_number();
    if let Some(fence) = head.records.iter().take(1).chain(at_fault).find(is_fence) {
        return FileError::at(fence.line, "this line is a Markdown code fence; remove the fences");
    } else if 2 * head.records.iter().filter(|it| is_boxed(it.source)).count() > lines {
        let cause = "this table is drawn with box characters; export it as CSV instead, as \
                     `duckdb -csv` and `sqlite3 -csv` do";
        return FileError::at(None, cause);
    } else if is_prose && head.delimiter != Delimiter::Json {
        error.message += &format!(". Few lines look like rows: {MAY_BE_DATA}");
        return error;
    } else if let Some(line) = plan.preamble.first_valid_row.filter(|&it| error.line < Some(it)) {
        error.message += &format!(
            ". If there are titles above line {line}, remove them. That also keeps any code that \
             earlier versions gave by skipping those lines"
        );
    }
    // If most rows have a weight, the columns are right and one row is wrong, so there are no
    // options to suggest. The exception is a space-delimited file whose symbols contain spaces.
    let candidates = match plan.doubt.is_none() && plan.is_numeric(plan.shape.weight) {
        false => candidates(heads, plan, asked),
        true => Vec::from_iter(
            plan.shape.delimiter.is_space().then(|| cut_at(Delimiter::LastSpace, asked)),
        ),
    };
    let is_former = plan.doubt.is_some() && trial.former == Some(plan.shape.delimiter);
    let (former, mut seen) = (is_former.then(|| read_head(plan)).flatten(), Vec::new());
    for options in candidates {
        let plan = Some(choose(heads, &options).plan).filter(|plan| plan.doubt.is_none());
        if let Some(entries) = plan.as_ref().and_then(read_head).filter(|it| !seen.contains(it)) {
            error.readings.push(entries[0].reading(options, former.as_ref() == Some(&entries)));
            seen.push(entries);
        }
    }
    error
}

/// Whether `line` is between characters of Unicode's Box Drawing block, as `│ the │ 120 │` is.
fn is_boxed(line: &str) -> bool {
    let mut characters = line.trim_ascii().chars();
    [characters.next(), characters.next_back()].iter().all(|end| matches!(end, Some('─'..='╿')))
}

fn read_head(plan: &TablePlan<'_>) -> Option<Vec<WeightEntry>> {
    interpret(&CellPairs::of_head(plan).ok()?, plan).ok()
}

/// Other options to try after the plan `failed`, the likeliest first.
fn candidates(
    heads: &[FileHead<'_>],
    failed: &TablePlan<'_>,
    asked: &ReadOptions,
) -> Vec<ReadOptions> {
    let head = likeliest(heads).0;
    let plan = TablePlan::new(head, &cut_at(head.delimiter, asked));
    let width = plan.body.first().map_or(0, |row| row.cells.len()).min(32);
    let (numbers, words): (Vec<_>, Vec<_>) = (0..width).partition(|&at| plan.is_numeric(at));
    // Symbols are more often words than numbers, and more often stand before their weights.
    let pairs_for = |symbols: &[usize]| {
        let all = symbols.iter().flat_map(|&symbol| numbers.iter().map(move |&it| [symbol, it]));
        Vec::from_iter(all.filter(|&[symbol, it]| symbol != it && plan.could_read(symbol, it)))
    };
    let mut pairs =
        Some(pairs_for(&words)).filter(|it| !it.is_empty()).unwrap_or_else(|| pairs_for(&numbers));
    pairs.sort_by_key(|[symbol, weight]| weight < symbol);
    let mut all = Vec::from_iter(pairs.iter().take(6).map(|&it| with_columns(&plan, it, asked)));
    if failed.shape.delimiter != Delimiter::FirstSpace {
        all.push(with_columns(failed, [failed.shape.symbol, failed.shape.weight], asked));
    }
    // With one numeric column and no header, the other cells are probably the words of one symbol.
    // Then suggest other delimiters before other columns.
    let is_phrase = width > 2 && numbers.len() == 1 && plan.preamble.header.is_none();
    let at = if is_phrase { 0 } else { all.len() };
    let cut = heads.iter().filter(|it| {
        it.delimiter != Delimiter::Json && it.records.iter().any(RawRecord::has_number)
    });
    all.splice(at..at, cut.map(|head| cut_at(head.delimiter, asked)));
    all
}

fn cut_at(delimiter: Delimiter, options: &ReadOptions) -> ReadOptions {
    ReadOptions { delimiter: Some(delimiter), symbol: None, weight: None, ..*options }
}

/// `options`, with names for these columns of symbols and weights.
pub(crate) fn with_columns(
    plan: &TablePlan<'_>,
    pair: [usize; 2],
    options: &ReadOptions,
) -> ReadOptions {
    let [symbol, weight] = pair.map(|column| Some(plan.name_of(column)));
    ReadOptions { symbol, weight, ..*options }
}
