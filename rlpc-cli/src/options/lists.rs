//! Splits the text of a flag into entries, pairs and the ends of ranges.
//!
//! Rust's lexer cannot do this, since a symbol such as `it's` or `\x20` may have no quotes.

use std::ops::Bound;

/// The entries of `a,b,c`, `[a, b, c]` or `{ a, b, c }`, each trimmed.
pub(super) fn entries(text: &str) -> Result<Vec<&str>, String> {
    let text = text.trim_ascii();
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    let mut rest = [('[', ']'), ('{', '}')].into_iter().find_map(inside).unwrap_or(text);
    let mut entries = Vec::new();
    while let Some((entry, after)) = split(rest, ",") {
        entries.push(entry);
        rest = after;
    }
    entries.extend(Some(rest.trim_ascii()).filter(|last| !last.is_empty()));
    match entries.iter().position(|entry| entry.is_empty()) {
        Some(index) => Err(format!("entry {} of the list is empty", index + 1)),
        None if entries.is_empty() => Err("the list is empty".to_owned()),
        None => Ok(entries),
    }
}

/// The two sides of `key => value`.
pub(super) fn pair(entry: &str) -> Option<(&str, &str)> {
    split(entry, "=>")
}

/// The two ends of `a..=b`, `a..b` or `a..`. The first is empty in `..b`.
pub(super) fn range(entry: &str) -> Option<(&str, Bound<&str>)> {
    let (first, rest) = split(entry, "..")?;
    let end = match rest.strip_prefix('=') {
        Some(last) => Bound::Included(last.trim_ascii()),
        None if rest.is_empty() => Bound::Unbounded,
        None => Bound::Excluded(rest),
    };
    Some((first, end))
}

/// The trimmed text on either side of the first `separator` that is outside quotes.
fn split<'a>(text: &'a str, separator: &str) -> Option<(&'a str, &'a str)> {
    let mut rest = text;
    loop {
        let before = &text[..text.len() - rest.len()];
        if let Some(after) = rest.strip_prefix(separator) {
            return Some((before.trim_ascii(), after.trim_ascii()));
        }
        // The apostrophe in `it's` does not open a quote.
        let is_in_word =
            before.strip_suffix('b').unwrap_or(before).ends_with(char::is_alphanumeric);
        rest = match after_quotes(rest).filter(|_| !is_in_word) {
            Some(after) => after,
            None => &rest[rest.chars().next()?.len_utf8()..],
        };
    }
}

/// What follows the quotes at the start of `text`, if they close.
fn after_quotes(text: &str) -> Option<&str> {
    let mut characters = text.chars();
    let quote = characters.next().filter(|first| matches!(first, '\'' | '"'))?;
    loop {
        match characters.next()? {
            '\\' => _ = characters.next(),
            character if character == quote => return Some(characters.as_str()),
            _ => {}
        }
    }
}
