//! Cuts JSON into records: each member of an object, or each item of a list, is one.
//!
//! `serde_json` hands over values as written, so that digits stay exact, a repeated key is seen,
//! and every record knows its line.

use std::borrow::Cow;
use std::collections::HashMap;
use std::iter;

use serde_json::{Deserializer, value::RawValue};

use super::{CellForm, MAX_CELLS, RawCell, RawRecord, Records};
use crate::error::{FileError, FileResult};
use crate::text::{line_ends, offset_in};

/// Only this many keys of the first record become columns.
const MAX_KEYS: usize = 256;

/// `text` as one list or object with no comments, or `None` if it does not look like JSON.
/// Records that stand one to a line are put in brackets, without commas.
pub(crate) fn normalise(text: &str) -> Option<FileResult<String>> {
    if !text.trim_ascii_start().starts_with(['{', '[', '/']) {
        return None;
    }
    let json = without_comments(text.replace("\r\n", "\n").replace('\r', "\n"));
    let inside = json.trim_ascii().strip_prefix(['{', '['])?;
    if !inside.ends_with(['}', ']']) && !opens_object(&json) {
        return None;
    }
    Some(count_values(&json).map(|count| if count == 1 { json } else { format!("[{json}]") }))
}

/// `text` with spaces in place of its comments and trailing commas, and with the same lines.
fn without_comments(text: String) -> String {
    let mut json = text.clone();
    if json_strip_comments::strip(&mut json).is_err() {
        return text;
    }
    // The line ends inside block comments were blanked out with them.
    for (offset, _) in text.match_indices('\n') {
        json.replace_range(offset..=offset, "\n");
    }
    json
}

/// The number of values that stand one after another in `json`, if they are all valid.
fn count_values(json: &str) -> FileResult<usize> {
    let mut values = Deserializer::from_str(json).into_iter::<&RawValue>();
    values.try_fold(0, |count, value| value.map(|_| count + 1)).map_err(|error| {
        // Our error starts with the line, so `serde_json`'s text need not repeat it.
        let cause = error.to_string().replace(&format!("line {} ", error.line()), "");
        let shapes = r#"`{"the": 9}`, `[["the", 9]]` or `[{"word": "the", "count": 9}]`"#;
        FileError::at(error.line(), format!("{cause}; JSON weights are like {shapes}"))
    })
}

/// Whether `text` starts as an object does, and as no table does.
pub(crate) fn opens_object(text: &str) -> bool {
    text.trim_ascii().strip_prefix('{').is_some_and(|it| it.trim_ascii().starts_with('"'))
}

/// The records of what [`normalise`] returned. If it is a list of objects, the keys of the
/// first come before them as a header, and every object's values are put in that order.
pub(crate) fn records(json: &str) -> Records<'_> {
    let is_object = json.trim_ascii_start().starts_with('{');
    let mut members = items(json).peekable();
    let keys: Vec<RawCell> = match members.peek() {
        Some(first) if first.starts_with('{') => {
            items(first).step_by(2).take(MAX_KEYS).map(cell).collect()
        }
        _ => Vec::new(),
    };
    let columns = keys.iter().enumerate().map(|(column, key)| (key.text.clone(), column)).collect();
    let header = (!keys.is_empty()).then_some(RawRecord { line: 1, source: "", cells: keys });

    let (mut previous_start, mut line) = (0, 1);
    let rows = iter::from_fn(move || {
        let source = members.next()?;
        let start = offset_in(json, source);
        line += line_ends(&json.as_bytes()[previous_start..start]);
        previous_start = start;
        let cells = match source.as_bytes()[0] {
            _ if is_object => vec![cell(source), cell(members.next()?)],
            b'[' => items(source).take(MAX_CELLS).map(cell).collect(),
            b'{' => cells_by_key(source, &columns),
            _ => vec![cell(source)],
        };
        Some(RawRecord { line, source, cells })
    });
    Box::new(header.into_iter().chain(rows))
}

/// The items of a valid list as written, or the keys and values of a valid object by turns.
fn items(json: &str) -> impl Iterator<Item = &str> {
    let mut rest = json.trim_ascii_start().get(1..).unwrap_or_default();
    iter::from_fn(move || {
        rest = rest.trim_start_matches([',', ':', ' ', '\t', '\n']);
        let item: &RawValue = Deserializer::from_str(rest).into_iter().next()?.ok()?;
        rest = &rest[item.get().len()..];
        Some(item.get())
    })
}

/// The values of `object`, each in the column of its key. Other keys are left out.
fn cells_by_key<'a>(object: &'a str, columns: &HashMap<Cow<'_, str>, usize>) -> Vec<RawCell<'a>> {
    let mut cells = Vec::new();
    let mut items = items(object).map(cell);
    while let (Some(key), Some(value)) = (items.next(), items.next()) {
        let Some(&column) = columns.get(&*key.text) else { continue };
        cells.resize(cells.len().max(column + 1), RawCell::default());
        let is_new = cells[column].form == CellForm::Bare;
        cells[column] = if is_new { value } else { unusable("has one key twice") };
    }
    cells
}

/// A string's text, or a number as written. `null` is an empty cell.
fn cell(value: &str) -> RawCell<'_> {
    let verbatim = |text| RawCell { text, form: CellForm::Verbatim };
    match value.as_bytes()[0] {
        b'n' => RawCell::default(),
        b'[' | b'{' => unusable("has a list or an object in place of a symbol or a weight"),
        b'"' => serde_json::from_str(value).map_or(unusable("has a bad JSON escape"), verbatim),
        _ => verbatim(value.into()),
    }
}

fn unusable(cause: &str) -> RawCell<'_> {
    RawCell { text: cause.into(), form: CellForm::Unusable }
}
