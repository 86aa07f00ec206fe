//! Runs the stages on a weights file.

use std::io::Read;

use crate::advice::{advise, with_columns};
use crate::columns::choice::choose;
use crate::columns::plan::TablePlan;
use crate::columns::rows::CellPairs;
use crate::entries::{WeightEntry, interpret};
use crate::error::{FileError, FileResult, Reading};
use crate::options::{ColumnName, Delimiter, ReadOptions, SymbolClass};
use crate::records::table::TableRecords;
use crate::records::{FileHead, RawRecord, json};
use crate::text;

const PROFILE: &str = "this is a profile of messages, and not a weights file; read it with \
                       `profile(..)` in a declaration, `profile_file` in a build script, or \
                       `--profile` on the command line";

/// The contents of a weights file, and how it was read.
#[derive(Clone, Debug)]
pub struct WeightsFile {
    /// At least one entry, in file order, and no two with one name.
    pub entries: Vec<WeightEntry>,
    pub class: SymbolClass,
    pub delimiter: Delimiter,
    /// The columns of the symbols and of the weights, each by its number from 1 and by its name.
    pub columns: [(usize, ColumnName); 2],
    /// The lines that are neither blank nor rows.
    pub skipped: Vec<u32>,
    /// The entries that rlpc 0.1.0 read from the wrong columns of this file, if it did. If they fit
    /// a declared alphabet, they gave a working code, and the caller must report the error instead
    /// of changing that code.
    pub misreading: Option<(Vec<WeightEntry>, FileError)>,
}

/// Reads a weights file from `input`, which may be a `&[u8]`. Errors call it `label`.
pub fn read_weights(
    input: impl Read,
    label: &str,
    options: &ReadOptions,
) -> FileResult<WeightsFile> {
    let file = text::read(input).and_then(|text| read_text(&text, options));
    let mut file = file.map_err(|error| error.in_file(label))?;
    file.misreading = file.misreading.map(|(entries, error)| (entries, error.in_file(label)));
    Ok(file)
}

fn read_text(text: &str, options: &ReadOptions) -> FileResult<WeightsFile> {
    let json = json::strict(text).filter(|_| options.delimiter.is_none());
    match json.as_ref().map(|json| (json, json::members(json))) {
        Some((json, Ok(members))) => {
            let records = |_| json::records(json, &members);
            let head =
                FileHead::new(Delimiter::Json, records(Delimiter::Json).map_while(Result::ok));
            read_records(&[head], options, records).map_err(|error| {
                if json::is_profile(&members) { FileError::at(None, PROFILE) } else { error }
            })
        }
        Some((json, Err(error))) if json::opens_object(json) => Err(error),
        // A table's first symbol may be a bracket.
        Some((json, Err(error))) if json.trim_end().ends_with(['}', ']']) => {
            read_table(text, options).or(Err(error))
        }
        _ => read_table(text, options).map_err(|mut error| {
            error.readings.extend(verbatim_reading(text, options, &error));
            error
        }),
    }
}

/// A suggestion to use `verbatim`, if the row at fault has a quote or a backslash that may belong to
/// its symbol. The option would also let a total or a row with no symbol pass, but is no fix for them.
fn verbatim_reading(text: &str, options: &ReadOptions, error: &FileError) -> Option<Reading> {
    let is_worth_a_try = error.message.contains(['"', '\\']) && error.readings.is_empty();
    let line = error.line.filter(|_| is_worth_a_try)?;
    let verbatim = ReadOptions { verbatim: true, ..options.clone() };
    let file = read_table(text, &verbatim).ok()?;
    let row = TableRecords::new(text, file.delimiter, true).find(|row| row.line == line)?;
    let entry = file.entries.iter().find(|entry| entry.line == Some(line))?;
    row.source.contains(['"', '\\']).then(|| entry.reading(verbatim, false))
}

fn read_table(text: &str, options: &ReadOptions) -> FileResult<WeightsFile> {
    text::check_line_lengths(text)?;
    // Skip over a blank text once here, instead of once for each delimiter.
    let text = if text.trim_ascii_start().is_empty() { "" } else { text };
    let records = |delimiter| TableRecords::new(text, delimiter, options.verbatim);
    let heads = Delimiter::ALL.map(|delimiter| FileHead::new(delimiter, records(delimiter)));
    read_records(&heads, options, |delimiter| records(delimiter).map(Ok))
}

/// Reads the file that starts with `heads`. `all` gives all its records under a delimiter.
fn read_records<'a, I>(
    heads: &[FileHead<'_>],
    options: &ReadOptions,
    all: impl Fn(Delimiter) -> I,
) -> FileResult<WeightsFile>
where
    I: Iterator<Item = FileResult<RawRecord<'a>>>,
{
    let read = |plan: &TablePlan<'_>| {
        plan.doubt.clone().map_or(Ok(()), Err)?;
        let pairs = CellPairs::collect(all(plan.shape.delimiter), plan)?;
        Ok((interpret(&pairs, plan)?, pairs.skipped))
    };
    let trial = choose(heads, options);
    let (plan, shape) = (&trial.plan, trial.plan.shape);
    let (entries, skipped) = read(plan).map_err(|error| advise(error, heads, &trial, options))?;

    let former = ReadOptions { delimiter: trial.former, ..options.clone() };
    let was_misread = trial.former.is_some() && !shape.is_named;
    let old = was_misread.then(|| read(&choose(heads, &former).plan).ok()).flatten();
    let misreading = old.map(|(old, _)| {
        let cause = "earlier versions took this table's first column for the weights, and stored \
                     data may depend on the code that they gave";
        let new = with_columns(plan, [shape.symbol, shape.weight], options);
        let readings = vec![entries[0].reading(new, false), old[0].reading(former, true)];
        (old, FileError { readings, ..FileError::at(entries[0].line, cause) })
    });
    let columns = [shape.symbol, shape.weight].map(|column| (column + 1, plan.name_of(column)));
    let (class, delimiter) = (shape.class, shape.delimiter);
    Ok(WeightsFile { entries, class, delimiter, columns, skipped, misreading })
}
