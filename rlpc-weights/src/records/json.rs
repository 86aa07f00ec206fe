//! Cuts JSON into records: each member of an object, or each item of a list, is one.
//!
//! `serde_json` hands over keys and values as written, so that digits stay exact, a repeated key
//! is seen, and every record knows its line.

use std::collections::HashMap;
use std::{fmt, iter, mem};

use rlpc_solver::MAX_SYMBOLS;
use serde_core::de::{Deserializer as _, MapAccess, SeqAccess, Visitor};
use serde_json::Deserializer;
use serde_json::value::RawValue;

use super::{CellForm, MAX_CELLS, RawCell, RawRecord};
use crate::cells::escape::quote;
use crate::error::{FileError, FileResult};
use crate::text::line_ends;

/// A value as written, with its key if it is in an object.
type Member<'a> = (Option<&'a RawValue>, &'a RawValue);

/// `text` with its comments and trailing commas blanked out, if it opens with a bracket.
pub(crate) fn strict(text: &str) -> Option<String> {
    let may_be_json = text.trim_ascii_start().starts_with(['{', '[', '/']);
    let text = may_be_json.then(|| text.replace("\r\n", "\n").replace('\r', "\n"))?;
    let mut json = text.clone();
    if json_strip_comments::strip(&mut json).is_err() {
        json = text;
    } else if text.contains("/*") {
        // The line ends inside such comments were blanked out with them.
        text.match_indices('\n').for_each(|(at, _)| json.replace_range(at..=at, "\n"));
    }
    json.trim_ascii_start().starts_with(['{', '[']).then_some(json)
}

/// Whether `json` starts as an object does, and as no table does.
pub(crate) fn opens_object(json: &str) -> bool {
    let inside = json.trim_ascii().strip_prefix('{').map(str::trim_ascii_start);
    inside.is_some_and(|inside| inside.starts_with('"') || inside == "}")
}

/// The members of the one object or list in `json`, or else the values of JSON Lines.
pub(crate) fn members(json: &str) -> FileResult<Vec<Member<'_>>> {
    let values = Deserializer::from_str(json).into_iter().take(MAX_SYMBOLS + 1);
    match values.collect::<Result<Vec<_>, _>>() {
        Ok(values) if values.len() == 1 => split(values[0], MAX_SYMBOLS, 1),
        Ok(values) => Ok(values.into_iter().map(|value| (None, value)).collect()),
        Err(error) => {
            let cause = error.to_string().replace(&format!("line {} ", error.line()), "");
            Err(misshapen(error.line().max(1), &cause))
        }
    }
}

/// Whether these are the members of a profile, as `rlpc::Profile` saves it.
pub(crate) fn is_profile(members: &[Member<'_>]) -> bool {
    members.iter().any(|(key, _)| key.is_some_and(|key| key.get() == r#""rlpc_profile""#))
}

/// A record for each of the `members` of `json`. If they are objects, the keys of the first come
/// before them as a header, and every object's values are put in that order.
pub(crate) fn records<'a>(
    json: &'a str,
    members: &'a [Member<'a>],
) -> impl Iterator<Item = FileResult<RawRecord<'a>>> {
    let first = members.first().filter(|(key, _)| key.is_none());
    let keys = first.and_then(|(_, value)| split(value, MAX_CELLS, 1).ok()).unwrap_or_default();
    let keys = Vec::from_iter(keys.into_iter().filter_map(|(key, _)| cell(key?, 1).ok()));
    let columns: HashMap<_, usize> = keys.iter().map(|key| key.text.clone()).zip(0..).collect();
    let header = (!keys.is_empty()).then_some(Ok(RawRecord { line: 1, source: "", cells: keys }));
    let (mut offset, mut line) = (0, 1);
    header.into_iter().chain(members.iter().map(move |&(key, value)| {
        let start = key.unwrap_or(value).get().as_ptr().addr() - json.as_ptr().addr();
        line += line_ends(&json.as_bytes()[mem::replace(&mut offset, start)..start]);
        let pair = key.map(|key| Ok(vec![(None, key), (None, value)]));
        let parts = pair.unwrap_or_else(|| split(value, MAX_CELLS, line))?;
        let mut cells = Vec::new();
        for (index, (key, part)) in parts.into_iter().enumerate() {
            let key = key.map(|key| cell(key, line)).transpose()?;
            let column = key.map_or(Some(&index), |key| columns.get(&key.text));
            let Some(&column) = column else { continue };
            cells.resize(cells.len().max(column + 1), RawCell { line, ..RawCell::default() });
            if mem::replace(&mut cells[column], cell(part, line)?).form == CellForm::Verbatim {
                return Err(misshapen(line, "this record has one key twice"));
            }
        }
        Ok(RawRecord { line, source: value.get(), cells })
    }))
}

/// The members of `value`, which is on `line` and may have `limit` of them.
fn split(value: &RawValue, limit: usize, line: usize) -> FileResult<Vec<Member<'_>>> {
    let cause =
        || format!("{} is not a list or an object of up to {limit} items", quote(value.get()));
    let members = Deserializer::from_str(value.get()).deserialize_any(MemberList { limit });
    members.map_err(|_| misshapen(line, &cause()))
}

/// A string's text, or any other value as written. `null` is an empty cell.
fn cell(value: &RawValue, line: usize) -> FileResult<RawCell<'_>> {
    let bad_escape = |_| misshapen(line, "a JSON escape here stands for no character");
    let text = match value.get() {
        "null" => return Ok(RawCell { line, ..RawCell::default() }),
        raw if raw.starts_with(['[', '{']) => {
            return Ok(RawCell { text: raw.into(), form: CellForm::Nested, line });
        }
        raw if !raw.starts_with('"') => raw.into(),
        raw => serde_json::from_str::<String>(raw).map_err(bad_escape)?.into(),
    };
    Ok(RawCell { text, form: CellForm::Verbatim, line })
}

fn misshapen(line: usize, cause: &str) -> FileError {
    let shapes = r#"`{"the": 9}`, `[["the", 9]]` or `[{"word": "the", "count": 9}]`"#;
    FileError::at(line, format!("{cause}; JSON weights are like {shapes}"))
}

/// Collects up to `limit` members of an object or a list. The parser fails on any that are left.
struct MemberList {
    limit: usize,
}

impl<'a> Visitor<'a> for MemberList {
    type Value = Vec<Member<'a>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or a list")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        let members = iter::from_fn(|| map.next_entry().transpose()).take(self.limit);
        members.map(|member| member.map(|(key, value)| (Some(key), value))).collect()
    }

    fn visit_seq<S: SeqAccess<'a>>(self, mut list: S) -> Result<Self::Value, S::Error> {
        let items = iter::from_fn(|| list.next_element().transpose()).take(self.limit);
        items.map(|item| Ok((None, item?))).collect()
    }
}
