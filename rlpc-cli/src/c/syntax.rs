//! Writes C syntax: integer types, literals, comments and tables.
//!
//! All text from a user passes through [`comment`], [`short_comment`] or [`string`]. They escape it,
//! so that it cannot close the comment or the literal.

use std::fmt::{self, Display};

use rlpc_weights::printable;

use crate::table::wrap_list;

/// Lists are broken into lines to stay within this many columns.
const WIDTH: usize = 100;

/// The longest string literal that every C99 compiler must accept, in bytes.
pub(super) const MAX_STRING: usize = 4095;

/// One of the exact-width types of `stdint.h`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct CType {
    pub(super) bits: u32,
    pub(super) is_signed: bool,
}

impl CType {
    /// The narrowest type that holds all of `values`, if any does.
    pub(super) fn holding(values: impl IntoIterator<Item = i128>) -> Option<Self> {
        let widen =
            |(least, greatest): (i128, i128), value| (least.min(value), greatest.max(value));
        let (least, greatest) = values.into_iter().fold((0, 0), widen);
        let mut types = [8, 16, 32, 64].map(|bits| Self { bits, is_signed: least < 0 }).into_iter();
        types.find(|ty| ty.least() <= least && greatest <= ty.greatest())
    }

    /// The narrowest unsigned type that holds `greatest`.
    pub(super) fn up_to(greatest: u64) -> Self {
        Self { bits: (64 - greatest.leading_zeros()).next_power_of_two().max(8), is_signed: false }
    }

    pub(super) fn least(self) -> i128 {
        if self.is_signed { -(1 << (self.bits - 1)) } else { 0 }
    }

    pub(super) fn greatest(self) -> i128 {
        (1 << (self.bits - u32::from(self.is_signed))) - 1
    }
}

impl Display for CType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}int{}_t", if self.is_signed { "" } else { "u" }, self.bits)
    }
}

/// An unsigned type of at least `bits` bits, whose arithmetic is not promoted to a signed `int`.
pub(super) fn arithmetic_type(bits: u32) -> &'static str {
    match bits {
        0..=16 => "unsigned",
        17..=32 => "uint32_t",
        _ => "uint64_t",
    }
}

/// A constant expression for a value of `int64_t` or `uint64_t`.
pub(super) fn integer(value: i128) -> String {
    if value == i128::from(i64::MIN) {
        // C parses `-N` as the negation of `N`, and this `N` would overflow `int64_t`.
        format!("({} - 1)", value + 1)
    } else if value > i128::from(i64::MAX) {
        format!("{value}u")
    } else {
        value.to_string()
    }
}

/// A block comment with these lines.
pub(crate) fn comment<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let line = |text: &str| format!("{}\n", format!(" * {}", comment_text(text)).trim_end());
    format!("/*\n{} */", lines.map(line).collect::<String>())
}

/// A comment on one line.
pub(super) fn short_comment(text: &str) -> String {
    format!("/* {} */", comment_text(text))
}

fn comment_text(text: &str) -> String {
    // `??/` is a backslash in C99, and compilers warn of `/*` inside a comment.
    printable(text).replace("*/", "* /").replace("/*", "/ *").replace("??/", "?? /")
}

/// The type `ty` as it stands before a name in a declaration.
pub(super) fn before_name(ty: &str) -> String {
    if ty.ends_with('*') { ty.to_owned() } else { format!("{ty} ") }
}

/// A string literal in ASCII for the UTF-8 bytes of `text`.
pub(super) fn string(text: &str) -> String {
    format!("\"{}\"", text.bytes().map(escape).collect::<String>())
}

/// A character constant of type `char`.
pub(super) fn character(byte: u8) -> String {
    format!("'{}'", escape(byte))
}

fn escape(byte: u8) -> String {
    match byte {
        // Two question marks would start a trigraph.
        b'"' | b'\'' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        // An octal escape ends after three digits. A hexadecimal one would swallow a following
        // digit.
        _ => format!("\\{byte:03o}"),
    }
}

/// `opening`, then `entries` between braces, in indented lines that are as full as they can be.
pub(super) fn list(opening: &str, entries: impl IntoIterator<Item = String>) -> String {
    // Each line also has an indent of four spaces, and a comma at its end.
    let lines = wrap_list(entries, WIDTH - 5);
    match &lines[..] {
        [line] if opening.len() + line.len() + 6 <= WIDTH => format!("{opening} {{ {line} }};"),
        _ => format!("{opening} {{\n    {}\n}};", lines.join(",\n    ")),
    }
}

/// A constant array of the type `element`.
pub(super) fn table(element: impl Display, name: &str, entries: Vec<String>) -> String {
    list(&format!("static const {element} {name}[{}] =", entries.len()), entries)
}

/// A constant array of the narrowest unsigned type that holds `values`.
pub(super) fn unsigned_table(name: &str, values: impl IntoIterator<Item = u64>) -> String {
    let values = Vec::from_iter(values);
    let element = CType::up_to(values.iter().copied().max().unwrap_or(0));
    table(element, name, values.into_iter().map(|value| integer(value.into())).collect())
}

pub(super) fn indent(text: &str) -> String {
    Vec::from_iter(text.lines().map(|line| format!("    {line}"))).join("\n")
}
