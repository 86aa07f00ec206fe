//! Cuts JSON into records: each member of an object, or each item of a list, is one.
//!
//! `serde_json` hands over keys and values as written, so that digits stay exact, a repeated key
//! is seen, and every cell knows its line. Comments and a trailing comma are blanked out first.

use std::collections::HashMap;
use std::fmt;

use rlpc_solver::MAX_SYMBOLS;
use serde_core::de::{Deserializer as _, MapAccess, SeqAccess, Visitor};
use serde_json::Deserializer;
use serde_json::value::RawValue;

use super::{Cell, CellForm, MAX_CELLS, Record};
use crate::cells::escape::quote;
use crate::error::{FileError, Result};
use crate::text::{floor_char_boundary, line_ends, split_line};

const SHAPES: &str =
    r#"JSON weights are like `{"the": 9}`, `[["the", 9]]` or `[{"word": "the", "count": 9}]`"#;

/// A value as written, with its key if it is in an object.
type Member<'a> = (Option<&'a RawValue>, &'a RawValue);

/// A text that starts with a bracket, and so may be JSON.
pub(crate) struct JsonText<'a> {
    /// The file, which messages quote.
    text: &'a str,
    /// The file without comments or a trailing comma, and with every other byte at its own offset.
    strict: String,
}

impl<'a> JsonText<'a> {
    pub(crate) fn new(text: &'a str) -> Option<Self> {
        let has_bracket = |text: &str, marks: &[char]| text.trim_ascii_start().starts_with(marks);
        let mut strict = has_bracket(text, &['{', '[', '/']).then(|| text.replace('\r', "\n"))?;
        if json_strip_comments::strip(&mut strict).is_err() {
            strict = text.to_owned();
        }
        has_bracket(&strict, &['{', '[']).then_some(Self { text, strict })
    }

    /// Whether the text starts as a JSON object does, and as no table does.
    pub(crate) fn opens_object(&self) -> bool {
        let inside = self.strict.trim_ascii().strip_prefix('{').map(str::trim_ascii_start);
        inside.is_some_and(|inside| inside.starts_with('"') || inside == "}")
    }

    /// The members of the one object or list, or else the values of JSON Lines.
    pub(crate) fn members(&self) -> Result<Vec<Member<'_>>> {
        let values = Deserializer::from_str(&self.strict).into_iter().take(MAX_SYMBOLS + 1);
        let values: Result<Vec<_>, _> = values.map(|value| Ok((None, value?))).collect();
        let values = values.map_err(|error| self.syntax_error(&error))?;
        if values.len() == 1 { self.split(values[0].1, MAX_SYMBOLS + 1) } else { Ok(values) }
    }

    /// A record for each of `members`. If they are objects, the keys of the first come before them
    /// as a header, and every object's values are put in that order.
    pub(crate) fn records<'s>(
        &'s self,
        members: &'s [Member<'s>],
    ) -> impl Iterator<Item = Result<Record<'s>>> {
        let (mut place, mut columns) = ((0, 1), HashMap::new());
        let mut cut = move |&(key, value): &Member<'s>| -> Result<Vec<Record<'s>>> {
            let line = self.advance(&mut place, key.unwrap_or(value));
            let parts = key.map(|key| Ok(vec![(None, key), (None, value)]));
            let (mut keys, mut cells) = (Vec::new(), vec![None; columns.len()]);
            let is_first = columns.is_empty();
            for (key, value) in parts.unwrap_or_else(|| self.split(value, MAX_CELLS))? {
                let key = key.map(|key| self.cell(key, &mut place)).transpose()?;
                let cell = Some(self.cell(value, &mut place)?);
                match key.map(|key| (columns.get(&key.text).copied(), key)) {
                    None => cells.push(cell),
                    Some((Some(column), key))
                        if std::mem::replace(&mut cells[column], cell.clone()).is_some() =>
                    {
                        let cause = format!("the key {} is given twice", quote(&key.text));
                        return Err(FileError::at_line(key.line, cause));
                    }
                    Some((None, key)) if is_first => {
                        columns.insert(key.text.clone(), cells.len());
                        cells.push(cell);
                        keys.push(key);
                    }
                    Some(_) => {}
                }
            }
            let cells = cells.into_iter().map(|cell| cell.unwrap_or(Cell::empty(line))).collect();
            let header = (!keys.is_empty()).then_some(Record { line, source: "", cells: keys });
            Ok(header.into_iter().chain([Record { line, source: value.get(), cells }]).collect())
        };
        members.iter().flat_map(move |member| match cut(member) {
            Ok(records) => records.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error)],
        })
    }

    fn split<'s>(&self, value: &'s RawValue, limit: usize) -> Result<Vec<Member<'s>>> {
        let members = Deserializer::from_str(value.get()).deserialize_any(MemberList { limit });
        members.map_err(|_| {
            self.error(self.offset(value), "expected a list or an object of a table's size")
        })
    }

    /// A string's text, or any other value as written. `null` is an empty cell.
    fn cell<'s>(&self, value: &'s RawValue, place: &mut (usize, usize)) -> Result<Cell<'s>> {
        let line = self.advance(place, value);
        let text = match value.get() {
            "null" => return Ok(Cell::empty(line)),
            raw if raw.starts_with('"') => serde_json::from_str::<String>(raw)
                .map_err(|_| self.error(place.0, "expected each JSON escape to be a character"))?
                .into(),
            raw => raw.into(),
        };
        Ok(Cell { text, form: CellForm::Verbatim, line })
    }

    /// Moves `place`, an offset and its line, forward to `value`. Returns the line.
    fn advance(&self, place: &mut (usize, usize), value: &RawValue) -> usize {
        let offset = self.offset(value);
        *place = (offset, place.1 + line_ends(&self.text.as_bytes()[place.0..offset]));
        place.1
    }

    fn offset(&self, value: &RawValue) -> usize {
        value.get().as_ptr().addr() - self.strict.as_ptr().addr()
    }

    fn syntax_error(&self, error: &serde_json::Error) -> FileError {
        if error.is_eof() {
            return self.error(self.text.len(), "the JSON breaks off");
        }
        let above = self.strict.split_inclusive('\n').take(error.line().saturating_sub(1));
        let end = above.map(str::len).sum::<usize>() + error.column();
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        self.error(end.saturating_sub(1), cause)
    }

    fn error(&self, offset: usize, cause: &str) -> FileError {
        let (before, rest) = self.text.split_at(floor_char_boundary(self.text, offset));
        let place = match split_line(rest).0 {
            _ if rest.is_empty() => "the end of the file".to_owned(),
            "" => "the end of the line".to_owned(),
            line => quote(line),
        };
        FileError::at_line(
            1 + line_ends(before.as_bytes()),
            format!("{cause} at {place}; {SHAPES}"),
        )
    }
}

/// Collects the members of an object or a list, and fails if there are more than `limit`.
struct MemberList {
    limit: usize,
}

impl<'a> Visitor<'a> for MemberList {
    type Value = Vec<Member<'a>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or a list")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        let members = std::iter::from_fn(|| map.next_entry().transpose()).take(self.limit);
        members.map(|member| member.map(|(key, value)| (Some(key), value))).collect()
    }

    fn visit_seq<S: SeqAccess<'a>>(self, mut list: S) -> Result<Self::Value, S::Error> {
        let items = std::iter::from_fn(|| list.next_element().transpose()).take(self.limit);
        items.map(|item| Ok((None, item?))).collect()
    }
}
