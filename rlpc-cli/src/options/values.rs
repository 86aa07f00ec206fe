//! Parses the values of flags with the macro's parser, so that both accept the same grammar.
//!
//! A shell makes brackets and quotes a nuisance, so a flag may leave them out. This module puts them
//! back, so that `--cost '4=>1,8=>.5'` becomes `{ 4 => 1, 8 => 0.5 }`, and the macro's parser does
//! the rest.

use std::ops::Bound;

use proc_macro2::TokenStream;
use rlpc_codegen::internal::{Key, MAX_LENGTH, Spec};
use rlpc_codegen::{Cost, Decimal, Lengths};
use rlpc_weights::{SymbolClass, printable, symbol_name};

use super::lists;

/// An option's value, and the way to write it in the macro.
#[derive(Clone)]
pub(crate) struct ParsedFlag<T> {
    pub(crate) value: T,
    pub(crate) rust: String,
}

/// What the macro's parser found wrong with a value.
pub(super) struct SyntaxError {
    found: String,
    message: String,
}

impl From<SyntaxError> for String {
    fn from(SyntaxError { found, message }: SyntaxError) -> Self {
        format!("at `{}`: {message}", printable(&found))
    }
}

/// Parses `rust` as the macro's option `key`. `take` picks the result out of a spec.
pub(super) fn parse<T>(
    key: Key,
    rust: String,
    take: fn(Spec) -> Option<T>,
) -> Result<ParsedFlag<T>, SyntaxError> {
    let tokens = rust.parse::<TokenStream>().map_err(syn::Error::from);
    match tokens.and_then(|tokens| rlpc_syntax::parse::option(key, tokens)) {
        Ok(spec) => Ok(ParsedFlag { value: take(spec).expect("the option was just set"), rust }),
        Err(error) => {
            let found = error.span().source_text().filter(|text| !text.is_empty());
            Err(SyntaxError { found: found.unwrap_or(rust), message: error.to_string() })
        }
    }
}

pub(super) fn lengths(text: &str) -> Result<ParsedFlag<Lengths>, String> {
    let entries = each(lists::entries(text)?, |entry| range(entry, number))?;
    let rust = match &entries[..] {
        [range] if range.contains("..") => range.clone(),
        all => format!("[{}]", all.join(", ")),
    };
    parse(Key::Lengths, rust, |spec| spec.lengths).map_err(|SyntaxError { found, .. }| {
        let length = format!("a length from 1 to {MAX_LENGTH}");
        expected(if found.contains("..") { "a range that is not empty" } else { &length }, &found)
    })
}

pub(super) fn max_distinct(text: &str) -> Result<usize, String> {
    Ok(parse(Key::MaxDistinct, number(text)?, |spec| spec.max_distinct)?.value)
}

pub(super) fn percent(text: &str) -> Result<ParsedFlag<Decimal>, String> {
    let digits = number(text.strip_suffix('%').unwrap_or(text))?;
    Ok(parse(Key::WithinPercent, digits, |spec| spec.within_percent)?)
}

pub(super) fn max_depth(text: &str) -> Result<u16, String> {
    Ok(parse(Key::MaxDepth, number(text)?, |spec| spec.messages.max_depth)?.value)
}

pub(super) fn max_items(text: &str) -> Result<u64, String> {
    Ok(parse(Key::MaxItems, number(text)?, |spec| spec.messages.max_items)?.value)
}

pub(super) fn version(text: &str) -> Result<u8, String> {
    Ok(parse(Key::Version, number(text)?, |spec| spec.messages.version)?.value)
}

pub(super) fn radix(text: &str) -> Result<u16, String> {
    Ok(parse(Key::Radix, number(text)?, |spec| Some(spec.radix))?.value)
}

pub(super) fn codeword_lengths(text: &str) -> Result<ParsedFlag<Vec<u8>>, String> {
    Ok(parse(Key::CodewordLengths, numbers(text)?, |spec| spec.codeword_lengths)?)
}

pub(super) fn cost(text: &str) -> Result<ParsedFlag<Cost>, String> {
    let forms = "`power(2)`, `exponential(1.5)` or a table such as `4=>1,8=>3`";
    let call = text.trim().strip_suffix(')').and_then(|call| call.split_once('('));
    let Some((name, argument)) = call else {
        return Ok(parse(Key::Cost, table(&pairs(text, forms)?, number)?, |spec| spec.cost)?);
    };
    let rust = format!("{}({})", name.trim(), number(argument.trim())?);
    parse(Key::Cost, rust, |spec| spec.cost).map_err(|_| expected(forms, text))
}

pub(super) fn fingerprint(text: &str) -> Result<u32, String> {
    let wrong = || expected("32 bits, written like `0x1A2B3C4D`", text);
    let decimal = symbol_name(text, SymbolClass::Integer).map_err(|_| wrong())?;
    let parsed = parse(Key::Fingerprint, decimal.to_string(), |spec| spec.fingerprint);
    parsed.map(|parsed| parsed.value).map_err(|_| wrong())
}

/// A number as a Rust literal. A flag may also write one as `+3`, `.5` or `5.e3`.
fn number(text: &str) -> Result<String, String> {
    let plain = text.replace('_', "");
    if plain.starts_with('-') {
        return Err(expected("a number that is not negative", text));
    }
    if let Ok(whole) = plain.parse::<u128>() {
        return Ok(whole.to_string());
    }
    match plain.parse::<Decimal>().map(|real| real.to_string()) {
        Ok(real) if real.contains(['.', 'e']) => Ok(real),
        // `3.` stays a fraction, so that a mistyped `3..` is not taken for the length 3.
        Ok(real) => Ok(real + ".0"),
        // A literal such as `0x10` or `3u8`, which the parser will check.
        Err(_)
            if plain.starts_with(|first: char| first.is_ascii_digit())
                && plain.bytes().all(|byte| byte.is_ascii_alphanumeric()) =>
        {
            Ok(plain)
        }
        Err(_) => Err(expected("a number", text)),
    }
}

/// A list of numbers in brackets: `[a, b, c]` or `[a; count]`.
pub(super) fn numbers(text: &str) -> Result<String, String> {
    let entries = lists::entries(text)?;
    Ok(match entries[0].split_once(';') {
        Some((entry, count)) if entries.len() == 1 && text.contains('[') => {
            format!("[{}; {}]", number(entry.trim())?, number(count.trim())?)
        }
        _ => format!("[{}]", each(entries, number)?.join(", ")),
    })
}

/// The two sides of each `key => number`. An error says that `form` was expected.
pub(super) fn pairs(text: &str, form: &str) -> Result<Vec<(String, String)>, String> {
    let pair = |entry| {
        let (key, value) = lists::pair(entry).ok_or_else(|| expected(form, entry))?;
        Ok((key.to_owned(), number(value)?))
    };
    lists::entries(text)?.into_iter().map(pair).collect()
}

/// Pairs in braces, with each key spelled by `key`.
pub(super) fn table(
    pairs: &[(String, String)],
    key: impl Fn(&str) -> Result<String, String>,
) -> Result<String, String> {
    let rows = each(pairs, |(left, right)| Ok(format!("{} => {right}", key(left)?)))?;
    Ok(format!("{{ {} }}", rows.join(", ")))
}

/// One value or a range, with each end spelled by `end`.
pub(super) fn range(
    entry: &str,
    end: impl Fn(&str) -> Result<String, String>,
) -> Result<String, String> {
    let Some((first, last)) = lists::range(entry) else { return end(entry) };
    let first = if first.is_empty() { String::new() } else { end(first)? };
    Ok(match last {
        Bound::Included(last) => format!("{first}..={}", end(last)?),
        Bound::Excluded(last) => format!("{first}..{}", end(last)?),
        Bound::Unbounded => format!("{first}.."),
    })
}

pub(super) fn each<T>(
    entries: impl IntoIterator<Item = T>,
    spell: impl Fn(T) -> Result<String, String>,
) -> Result<Vec<String>, String> {
    entries.into_iter().map(spell).collect()
}

pub(super) fn expected(what: &str, found: &str) -> String {
    format!("expected {what}, but found `{}`", printable(found))
}
