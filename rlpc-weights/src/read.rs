//! Runs the stages on a weights file.

use std::io::Read;

use crate::advice::{advise, example, offer};
use crate::cells::start;
use crate::columns::choice::choose;
use crate::columns::codewords;
use crate::columns::plan::{MAX_RECORDS, TablePlan};
use crate::columns::rows::{self, RawRow, RawTable};
use crate::entries::{WeightEntry, interpret, total};
use crate::error::{FileError, FileErrorKind, FileResult, Reading, fail};
use crate::options::{ColumnName, Delimiter, ReadOptions, SymbolClass};
use crate::records::comment::CommentMark;
use crate::records::{self, json, table};
use crate::text::{self, MAY_BE_DATA, offset_in};

/// A line of this many bytes ends the run of short lines with which the head starts.
const LONG_LINE_BYTES: usize = 4096;
/// The number of characters in the head after its short lines.
const HEAD_TAIL_CHARACTERS: usize = 512 << 10;

/// The entries of a weights file, and how it was read.
#[derive(Clone, Debug)]
pub struct WeightsFile {
    /// At least one entry, in file order, and no two with one name.
    pub entries: Vec<WeightEntry>,
    /// The options that the user gave.
    pub options: ReadOptions,
    pub class: SymbolClass,
    pub delimiter: Delimiter,
    pub symbol_column: ChosenColumn,
    pub weight_column: ChosenColumn,
    /// The lines that are neither blank nor rows.
    pub skipped: Vec<u32>,
    pub misreading: Option<Misreading>,
    /// Why the entries are probably wrong, although earlier releases accepted them. The caller must
    /// report this error, unless the user has pinned the code that the entries give.
    pub objection: Option<FileError>,
}

impl WeightsFile {
    /// An entry that weighs exactly as much as all the others. It may be their total, but a table
    /// such as 2, 1, 1 has one by chance.
    pub fn possible_total(&self) -> Option<&WeightEntry> {
        let index = total::exact_sums(self.entries.iter().map(|entry| &entry.weight)).next()?;
        Some(&self.entries[index])
    }
}

/// A column that was read.
#[derive(Clone, Debug)]
pub struct ChosenColumn {
    /// Its place, counted from 1.
    pub number: usize,
    /// The best name by which the user can ask for it.
    pub name: ColumnName,
}

/// The entries that rlpc 0.1.0 read from the wrong columns of a file. If they fit a declared
/// alphabet, they gave a working code, and the caller must report the error to keep that code.
#[derive(Clone, Debug)]
pub struct Misreading {
    pub entries: Vec<WeightEntry>,
    pub error: FileError,
}

/// Reads a weights file from `input`, which may be a `&[u8]`. Errors call it `label`.
pub fn read_weights(input: impl Read, label: &str, asked: &ReadOptions) -> FileResult<WeightsFile> {
    let text = text::read(input).map_err(|error| match error.kind {
        FileErrorKind::NotText => error.with_note(&format!("Or, {MAY_BE_DATA}")).in_file(label),
        _ => error.in_file(label),
    })?;
    let mut file = read_text(&text, asked).map_err(|error| error.in_file(label))?;
    if let Some(error) = file.objection.take() {
        let readings = Vec::from_iter(overruling(&error, &text, &file, asked));
        file.objection = Some(FileError { readings, ..error }.in_file(label));
    }
    Ok(file)
}

/// Options under which `text` gives the entries of `file` with no `objection`, if there are any.
fn overruling(
    objection: &FileError,
    text: &str,
    file: &WeightsFile,
    asked: &ReadOptions,
) -> Option<Reading> {
    let candidates = if objection.kind == FileErrorKind::Total {
        vec![ReadOptions { verbatim: true, ..asked.clone() }]
    } else {
        let weight = ReadOptions { weight: Some(file.weight_column.name.clone()), ..asked.clone() };
        let both = ReadOptions { symbol: Some(file.symbol_column.name.clone()), ..weight.clone() };
        let delimiter = Some(file.delimiter).filter(|&it| it != Delimiter::Json);
        vec![weight, both.clone(), ReadOptions { delimiter, ..both }]
    };
    let is_alike = |other: WeightsFile| {
        other.objection.is_none() && other.class == file.class && other.entries == file.entries
    };
    let options = candidates.into_iter().find(|it| read_text(text, it).is_ok_and(is_alike))?;
    Some(Reading { options, example: example(&file.entries, objection), is_former: true })
}

fn read_text(text: &str, asked: &ReadOptions) -> FileResult<WeightsFile> {
    if asked.delimiter.is_some() {
        return read_table(text, asked);
    }
    match json::normalise(text) {
        None => read_table(text, asked),
        Some(Ok(json)) => read_records(&json, head(&json), &asked.for_json()),
        Some(Err(error)) if json::opens_object(text) => Err(error),
        // A table's first symbol may be a bracket.
        Some(Err(error)) => read_table(text, asked).or(Err(error)),
    }
}

fn read_table(text: &str, asked: &ReadOptions) -> FileResult<WeightsFile> {
    let head = head(text);
    if head.len() == text.len() {
        return read_records(text, head, asked);
    }
    // A table's head must end with a whole line. JSON's records stop by themselves where it is cut.
    let (whole_lines, _) = head.rsplit_once(['\r', '\n']).unwrap_or_default();
    read_records(text, whole_lines, asked)
}

/// Reads `text` by the plan that is chosen for its `head`.
fn read_records(text: &str, head: &str, asked: &ReadOptions) -> FileResult<WeightsFile> {
    let plan = choose(head, asked);
    let has_more = head.len() < text.len() || plan.records.len() == MAX_RECORDS;
    let found_nothing = plan.body.rows.is_empty() && !plan.header().is_known;
    if has_more && found_nothing && !json::opens_object(text) {
        let cause = "no header or row is near the start; add one or remove comments";
        return fail(None, format!("{cause}; {MAY_BE_DATA}"));
    }
    let table = collect_rows(text, &plan).map_err(|error| advise(error, &plan))?;
    let entries = interpret(&table.rows, &plan).map_err(|error| advise(error, &plan))?;
    let RawTable { rows, skipped } = table;
    let first_line = rows[0].line;
    let objection = objection(&rows, &entries, &plan);
    // Free the rows before `misreading` collects its own.
    drop(rows);
    let chosen = |column: usize| ChosenColumn { number: column + 1, name: plan.name_of(column) };
    Ok(WeightsFile {
        entries,
        // JSON is known by its brackets, so the user never names it.
        options: ReadOptions {
            delimiter: asked.delimiter.filter(|&it| it != Delimiter::Json),
            ..asked.clone()
        },
        class: plan.options.class,
        delimiter: plan.delimiter(),
        symbol_column: chosen(plan.columns().symbol),
        weight_column: chosen(plan.columns().weight),
        skipped,
        misreading: misreading(text, &plan, first_line),
        objection,
    })
}

fn objection(rows: &[RawRow], entries: &[WeightEntry], plan: &TablePlan) -> Option<FileError> {
    let error = codewords::objection(plan).or_else(|| {
        let error = total::objection(rows, entries.iter().map(|entry| &entry.weight))?;
        Some(error.in_column(plan.columns().symbol))
    })?;
    Some(FileError { cell: error.cell.filter(|_| plan.delimiter() != Delimiter::Json), ..error })
}

fn collect_rows<'a>(text: &'a str, plan: &TablePlan) -> FileResult<RawTable<'a>> {
    rows::collect(records::cut(text, plan.delimiter(), plan.options.verbatim), plan)
}

/// How rlpc 0.1.0 read `text`, if it took the weights from another column than `plan` does. The
/// error is placed on `line`.
fn misreading(text: &str, plan: &TablePlan, line: usize) -> Option<Misreading> {
    let delimiter = plan.former.filter(|_| plan.columns().weight > 0)?;
    let former = plan.recut(delimiter);
    let entries = interpret(&collect_rows(text, &former).ok()?.rows, &former).ok()?;
    let cause = "earlier versions took this table's first column for the weights, and stored data \
                 may depend on the code that they gave";
    let both =
        vec![plan.options_with_columns(plan.columns()), plan.options_with_delimiter(delimiter)];
    Some(Misreading { entries, error: offer(FileError::at(line, cause), plan, both) })
}

/// The start of `text`: up to 500 short lines with any comments between them, and 512 KiB more.
fn head(text: &str) -> &str {
    let last_short_line = table::records(text, Delimiter::FirstSpace, true)
        .map(|record| record.source)
        .filter(|line| !CommentMark::of(line.trim_ascii_start()).is_present())
        .take(MAX_RECORDS)
        .take_while(|line| line.len() < LONG_LINE_BYTES)
        .last();
    let offset = last_short_line.map_or(0, |line| offset_in(text, line));
    &text[..offset + start(&text[offset..], HEAD_TAIL_CHARACTERS).len()]
}
