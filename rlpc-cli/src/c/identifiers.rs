//! C identifiers for a code, its symbols, and the fields and variants of its messages.
//!
//! Users' programs name these, so the rule for making them cannot change.

use std::collections::HashMap;

use anyhow::{Result, bail, ensure};
use heck::ToShoutySnakeCase;
use rlpc_weights::printable;

use super::{reserved, standard_macros};
use crate::output;

/// What the names in one header start with, such as `op_` and `OP_`.
pub(super) struct Prefix {
    lower: String,
    upper: String,
}

impl Prefix {
    pub(super) fn new(code_name: &str) -> Result<Self> {
        let upper = words(code_name) + "_";
        ensure!(
            !upper.starts_with(|first: char| first.is_ascii_digit()) && !upper.starts_with("RLPC_"),
            "a header's names cannot start with `{upper}`: pass another `--name`"
        );
        Ok(Self { lower: upper.to_ascii_lowercase(), upper })
    }

    /// The name of one of the header's types.
    pub(super) fn public(&self, name: &str) -> String {
        format!("{}{name}", self.lower)
    }

    /// The member for a struct's field. It is serde's name, wherever C and C++ allow that.
    pub(super) fn field(&self, name: &str) -> String {
        let is_identifier = name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.chars().all(|character| character.is_ascii_alphanumeric() || character == '_');
        if is_identifier { self.unreserved(name.to_owned()) } else { self.variant(name) }
    }

    /// The member for a variant's content, which is its name in lower case.
    pub(super) fn variant(&self, name: &str) -> String {
        let name = words(name).to_ascii_lowercase();
        let starts_with_digit = name.starts_with(|first: char| first.is_ascii_digit());
        if starts_with_digit { format!("_{name}") } else { self.unreserved(name) }
    }

    /// Adds `_` to a member's name if the language or the header may already use it.
    fn unreserved(&self, name: String) -> String {
        let is_own_type = name.strip_prefix(&self.lower).is_some_and(|rest| {
            matches!(rest, "string" | "bytes" | "u128" | "i128") || rest.starts_with("message")
        });
        let is_own_macro = name.starts_with(&self.upper) || name.starts_with("RLPC_");
        if is_own_type || is_own_macro || reserved::is_reserved(&name) { name + "_" } else { name }
    }

    /// The name of one of the header's own tables.
    pub(super) fn private(&self, name: &str) -> String {
        format!("{}private_{name}", self.lower)
    }

    /// The include guard. It contains the fingerprint, so that including two different codes with
    /// one name is a compile error. Otherwise the second would be skipped silently.
    pub(super) fn guard(&self, fingerprint: u32) -> String {
        format!("RLPC_{}{fingerprint:08X}_H", self.upper)
    }

    /// Renames `op_` and `OP_` in `template` to this prefix, and replaces each `$key$` by its
    /// value.
    pub(super) fn fill(&self, template: &str, values: &[(&str, &str)]) -> String {
        let renamed = template.trim_end().replace("op_", &self.lower).replace("OP_", &self.upper);
        let value = |key| values.iter().find(|(known, _)| *known == key).map(|(_, value)| *value);
        let pieces = renamed.split('$').enumerate().map(|(index, piece)| match index % 2 {
            0 => piece,
            _ => value(piece).expect("each of a template's keys has a value"),
        });
        pieces.collect()
    }

    /// The constant for each of the symbols called `names`. Fails if one collides with another
    /// name.
    pub(super) fn constants(&self, names: &[String]) -> Result<Vec<String>> {
        let constants = Vec::from_iter(names.iter().map(|name| self.upper.clone() + &words(name)));
        let mut scope = Scope::default();
        for (name, constant) in names.iter().map(|name| printable(name)).zip(&constants) {
            let (rival, fix) = if let Some(earlier) = scope.insert(constant, name.clone()) {
                (format!("the symbol `{earlier}`"), "rename one of the two")
            } else if constant.strip_prefix(&self.upper) == Some("FINGERPRINT") {
                ("the code's fingerprint".to_owned(), "rename the symbol")
            } else if standard_macros::is_limit(constant) {
                ("a macro of C's standard headers".to_owned(), "pass another `--name`")
            } else {
                continue;
            };
            bail!(
                "{rival} and the symbol `{name}` would both be `{constant}` in C: {fix}, or pass \
                 `--no-constants`"
            );
        }
        // These are no error, since they work in a program that does not include that header.
        for constant in constants.iter().filter(|it| standard_macros::is_in_another_header(it)) {
            output::note(&format!(
                "`{constant}` is also a macro of a standard C header; if your program includes \
                 that header, pass another `--name`"
            ));
        }
        Ok(constants)
    }
}

/// Identifiers that must all differ, each with what it stands for.
#[derive(Default)]
pub(super) struct Scope(HashMap<String, String>);

impl Scope {
    /// Gives `identifier` to `owner`, and returns its earlier owner if it had one.
    fn insert(&mut self, identifier: &str, owner: String) -> Option<String> {
        self.0.insert(identifier.to_owned(), owner)
    }

    /// Gives `identifier` to the part of a message at `path`. Fails if another part has it.
    pub(super) fn claim(&mut self, identifier: &str, path: &str) -> Result<()> {
        let path = printable(path);
        let Some(earlier) = self.insert(identifier, path.clone()) else { return Ok(()) };
        bail!("`{earlier}` and `{path}` would both be `{identifier}` in C: rename one of the two")
    }
}

/// The name of a type for the field or the variant `name`, in the type called `outer`.
pub(super) fn extend(outer: &str, name: &str) -> String {
    format!("{outer}_{}", words(name).to_ascii_lowercase())
}

/// `name` as capitals, digits and single underscores: `LoadConst` and `load-const` are `LOAD_CONST`.
///
/// Any other character becomes `U` and its code point in hexadecimal, so `a+` is `A_U2B`.
fn words(name: &str) -> String {
    let is_word = |character: char| character.is_ascii_alphanumeric();
    let has_words = name.contains(is_word);
    let mut words = Vec::new();
    let mut rest = name;
    while let Some(first) = rest.chars().next() {
        let size = rest.find(|character| !is_word(character)).unwrap_or(rest.len());
        let (piece, after) = rest.split_at(size.max(first.len_utf8()));
        let is_between_words =
            name[..name.len() - rest.len()].ends_with(is_word) && after.starts_with(is_word);
        match first {
            _ if size > 0 => words.push(piece.to_shouty_snake_case()),
            '_' if has_words => {}
            ' ' | '-' | '.' | '/' if is_between_words => {}
            _ => words.push(format!("U{:02X}", u32::from(first))),
        }
        rest = after;
    }
    if words.is_empty() { "EMPTY".to_owned() } else { words.join("_") }
}
