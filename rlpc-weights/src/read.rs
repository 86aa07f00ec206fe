//! Runs the stages on a weights file.

use std::io::Read;

use crate::columns::{choice::choose, plan::MAX_RECORDS, plan::TablePlan, rows};
use crate::entries::{WeightEntry, interpret};
use crate::error::{FileError, FileResult, fail};
use crate::options::{ColumnName, Delimiter, ReadOptions, SymbolClass};
use crate::text::{self, MAY_BE_DATA};
use crate::{advice::advise, advice::offer, cells::start, records::json, records::table};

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
    /// The entries that rlpc 0.1.0 read from the wrong columns, if it did. If they fit a declared
    /// alphabet, they gave a working code, and the caller must report the error to keep that code.
    pub misreading: Option<(Vec<WeightEntry>, FileError)>,
}

/// Reads a weights file from `input`, which may be a `&[u8]`. Errors call it `label`.
pub fn read_weights(input: impl Read, label: &str, asked: &ReadOptions) -> FileResult<WeightsFile> {
    let read = |text: String| match json::normalise(&text).filter(|_| asked.delimiter.is_none()) {
        None => read_as(&text, false, asked),
        Some(Ok(json)) => read_as(&json, true, asked),
        Some(Err(error)) if json::opens_object(&text) => Err(error),
        // A table's first symbol may be a bracket.
        Some(Err(error)) => read_as(&text, false, asked).or(Err(error)),
    };
    text::read(input).and_then(read).map_err(|error| error.in_file(label))
}

fn read_as(text: &str, is_json: bool, asked: &ReadOptions) -> FileResult<WeightsFile> {
    let read = |plan: &TablePlan| {
        let (rows, skipped) = rows::collect(plan.cut(text), plan)?;
        Ok((interpret(&rows, plan)?, skipped))
    };
    let head = head(text);
    // A table's head ends with a whole line. JSON's records stop by themselves where it is cut.
    let (whole_lines, _) = head.rsplit_once(['\r', '\n']).unwrap_or_default();
    let plan = choose(if is_json || head == text { head } else { whole_lines }, is_json, asked);
    let has_more = head != text || plan.records.len() == MAX_RECORDS;
    if has_more && plan.body.is_empty() && !plan.header.is_known && !json::opens_object(text) {
        let cause = "no header or row is near the start; add one or remove comments";
        return fail(None, format!("{cause}; {MAY_BE_DATA}"));
    }
    let (entries, skipped) = read(&plan).map_err(|error| advise(error, &plan))?;
    let columns = [plan.symbol, plan.weight];
    let misreading = plan.former.filter(|_| plan.weight > 0).and_then(|delimiter| {
        let (former, _) = read(&plan.recut(delimiter)).ok()?;
        let cause = "earlier versions took this table's first column for the weights, and stored \
                     data may depend on the code that they gave";
        let both = vec![plan.with_columns(columns), plan.with_delimiter(delimiter)];
        Some((former, offer(FileError::at(entries[0].line, cause), &plan, both)))
    });
    let (class, delimiter) = (plan.options.class, plan.delimiter);
    let columns = columns.map(|column| (column + 1, plan.name_of(column)));
    Ok(WeightsFile { entries, class, delimiter, columns, skipped, misreading })
}

/// The start of `text`: up to 500 short lines with any comments between them, and 512 KiB more.
fn head(text: &str) -> &str {
    let lines = table::records(text, Delimiter::FirstSpace, true).map(|record| record.source);
    let lines = lines.filter(|line| !line.trim_ascii_start().starts_with('#')).take(MAX_RECORDS);
    let last = lines.take_while(|line| line.len() < 4096).last().unwrap_or(text);
    let offset = last.as_ptr().addr() - text.as_ptr().addr();
    &text[..offset + start(&text[offset..], 512 << 10).len()]
}
