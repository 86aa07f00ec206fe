//! Lays out a profile's JSON with one range, string or name on each line, so that a person can read
//! the file and compare two of them. serde_json's own layouts put all on one line, or each number
//! on its own.

use serde_json::Value;

use crate::file::json::{JsonEntry, JsonProfile, VERSION_KEY};

/// The text of `profile`.
pub(super) fn file(profile: &JsonProfile) -> String {
    let JsonProfile { version, is_complete, entries } = profile;
    let complete = if *is_complete { "  \"complete\": true,\n" } else { "" };
    let nodes = on_lines(entries.iter().map(node), "  ");
    format!("{{\n  \"{VERSION_KEY}\": {version},\n{complete}  \"nodes\": {nodes}\n}}\n")
}

fn node(entry: &JsonEntry) -> String {
    let members = entry.members().map(|(key, value)| {
        let value = match value.as_array() {
            // The spare is one pair. Every other array is a list.
            Some(items) if key != "spare" => on_lines(items.iter().map(on_one_line), "    "),
            _ => on_one_line(&value),
        };
        format!("\"{key}\": {value}")
    });
    format!("{{ {} }}", Vec::from_iter(members).join(", "))
}

/// `value` with a space after each comma.
fn on_one_line(value: &Value) -> String {
    match value.as_array() {
        Some(items) => format!("[{}]", Vec::from_iter(items.iter().map(on_one_line)).join(", ")),
        None => value.to_string(),
    }
}

/// An array with an item on each line, whose closing bracket follows `indent`.
fn on_lines(items: impl Iterator<Item = String>, indent: &str) -> String {
    let lines = Vec::from_iter(items.map(|item| format!("{indent}  {item}")));
    if lines.is_empty() {
        return "[]".to_owned();
    }
    format!("[\n{}\n{indent}]", lines.join(",\n"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_released_profile_is_written_again_byte_for_byte() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/format/messages-v1/profile.json");
        let text = std::fs::read_to_string(path).unwrap();
        assert_eq!(super::file(&crate::file::json::parse(text.as_bytes()).unwrap()), text);
    }
}
