//! The options that hold symbols, which stay text until their type is known.
//!
//! A symbol is spelled as in a weights file, which takes Rust's literals too.

use std::ops::Bound;

use rlpc_codegen::internal::{Key, Run, SymbolType, WeightSource};
use rlpc_weights::{SymbolClass, printable, symbol_name};

use super::lists;
use super::values::{self, expected};

/// A built-in symbol type, such as `u8` or `&str`.
#[derive(Clone)]
pub(crate) struct TypeName(String);

impl TypeName {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let name = if text == "str" { "&str" } else { text };
        (SymbolType::named(name).map(|_| Self(name.to_owned())))
            .ok_or_else(|| expected("an integer type such as `u8`, `char`, `bool` or `str`", text))
    }

    /// The type that a sample or a header of this kind stands for.
    pub(crate) fn of_class(class: SymbolClass) -> Self {
        Self(String::from(match class {
            SymbolClass::Byte => "u8",
            SymbolClass::Char => "char",
            _ => "&str",
        }))
    }

    /// The type that `entries` imply, if they contain a range or a literal such as `b'a'`.
    fn implied_by<'a>(entries: impl Iterator<Item = &'a str>) -> Option<Self> {
        let (mut ends, mut has_range) = (Vec::new(), false);
        for entry in entries {
            let range = lists::range(entry).filter(|(first, _)| !first.is_empty());
            has_range |= range.is_some();
            match range {
                Some((first, Bound::Included(end) | Bound::Excluded(end))) => {
                    ends.extend([first, end]);
                }
                Some((first, Bound::Unbounded)) => ends.push(first),
                None => ends.push(entry),
            }
        }
        let has_literal =
            |open| ends.iter().any(|end| end.starts_with(open) && end.ends_with('\''));
        let are_integers = ends.iter().all(|end| symbol_name(end, SymbolClass::Integer).is_ok());
        let candidates: &[&str] = match (has_literal("b'"), has_range, are_integers) {
            (true, ..) => return Some(Self::of_class(SymbolClass::Byte)),
            (_, true, true) => &["u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64"],
            _ if has_range || has_literal("'") => &["char"],
            _ => &[],
        };
        let mut types = candidates.iter().map(|&name| Self(name.to_owned()));
        types.find(|ty| ends.iter().all(|end| ty.symbol(end).is_ok()))
    }

    pub(crate) fn resolve(&self) -> SymbolType {
        SymbolType::named(&self.0).expect("the name was checked")
    }

    pub(crate) fn class(&self) -> SymbolClass {
        self.resolve().class().expect("the type is built in")
    }

    /// A symbol as a Rust literal.
    fn symbol(&self, text: &str) -> Result<String, String> {
        let unquoted = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let name = symbol_name(unquoted.unwrap_or(text), self.class())?;
        self.resolve().symbol_from_file(&name).map(|symbol| symbol.to_string())
    }

    /// An entry of `--symbols`, as the macro spells it.
    fn run(&self, entry: &str) -> Result<String, String> {
        if self.class() == SymbolClass::Text && lists::range(entry).is_some() {
            let entry = printable(entry);
            return Err(format!(
                "strings have no ranges; if `{entry}` is one, write `\"{entry}\"`"
            ));
        }
        values::range(entry, |end| self.symbol(end))
    }

    /// The left side of a pair, as the macro spells it.
    ///
    /// `_` is a valid character and byte, so for those types it means the escape only if some pair
    /// `has_range`. Strings have no ranges and no escape.
    fn pattern(&self, entry: &str, has_range: bool) -> Result<String, String> {
        if self.class() == SymbolClass::Text {
            self.symbol(entry)
        } else if entry == "_" && (has_range || self.symbol(entry).is_err()) {
            Ok(entry.to_owned())
        } else {
            self.run(entry)
        }
    }
}

/// The value of `--symbols`.
#[derive(Clone)]
pub(crate) struct ListedSymbols(Vec<String>);

impl ListedSymbols {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        Ok(Self(lists::entries(text)?.into_iter().map(str::to_owned).collect()))
    }

    pub(crate) fn implied_type(&self) -> Option<TypeName> {
        TypeName::implied_by(self.0.iter().map(String::as_str))
    }

    pub(crate) fn resolve(&self, ty: &TypeName) -> Result<Vec<Run>, String> {
        let rust = format!("[{}]", values::each(&self.0, |entry| ty.run(entry))?.join(", "));
        Ok(values::parse(Key::Symbols, rust, |spec| spec.symbols)?.value)
    }
}

/// The value of `--weights`.
#[derive(Clone)]
pub(crate) enum InlineWeights {
    /// A list, as the macro spells it.
    List(String),
    Pairs(Vec<(String, String)>),
}

impl InlineWeights {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        if lists::pair(text).is_none() {
            let hint = |error| format!("{error}; give a weights file without `--weights`");
            return values::numbers(text).map(Self::List).map_err(hint);
        }
        values::pairs(text, "`symbol=>weight`").map(Self::Pairs)
    }

    pub(crate) fn implied_type(&self) -> Option<TypeName> {
        let Self::Pairs(pairs) = self else { return None };
        let entries = || pairs.iter().map(|(symbol, _)| symbol.as_str());
        let has_range = entries().any(|entry| lists::range(entry).is_some());
        TypeName::implied_by(entries().filter(|&entry| !(has_range && entry == "_")))
    }

    pub(crate) fn resolve(&self, ty: &TypeName) -> Result<WeightSource, String> {
        let rust = match self {
            Self::List(list) => list.clone(),
            Self::Pairs(pairs) => {
                let has_range = pairs.iter().any(|(entry, _)| lists::range(entry).is_some());
                values::table(pairs, |entry| ty.pattern(entry, has_range))?
            }
        };
        Ok(values::parse(Key::Weights, rust, |spec| spec.weights)?.value)
    }
}
