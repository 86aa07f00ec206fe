//! Parsers for the options whose values are numbers.

use std::ops::Bound;

use rlpc_codegen::internal::{MAX_LENGTH, MAX_SYMBOLS};
use rlpc_codegen::{Cost, Decimal, Lengths};
use rlpc_weights::{SymbolClass, printable, symbol_name};

use super::lists;

/// An option's value, and the way to write it in the macro.
#[derive(Clone)]
pub(crate) struct Spelled<T> {
    pub(crate) value: T,
    pub(crate) rust: String,
}

pub(super) fn lengths(text: &str) -> Result<Spelled<Lengths>, String> {
    let (mut value, mut spellings) = (Lengths::from([]), Vec::new());
    for entry in lists::entries(text)? {
        let (first, end) = lists::range(entry).unwrap_or((entry, Bound::Included(entry)));
        let first = if first.is_empty() { 1 } else { length(first, 1, MAX_LENGTH)? };
        let last = match end {
            Bound::Included(last) => Some(length(last, 1, MAX_LENGTH)?),
            Bound::Excluded(end) => Some(length(end, 1, MAX_LENGTH + 1)? - 1),
            Bound::Unbounded => None,
        };
        spellings.push(match last {
            Some(last) if last < first => return Err(expected("a range that is not empty", entry)),
            Some(last) if last == first => first.to_string(),
            Some(last) => format!("{first}..={last}"),
            None => format!("{first}.."),
        });
        value = value.union(last.map_or(Lengths::from(first..), |last| (first..=last).into()));
    }
    let rust = match &spellings[..] {
        [range] if range.contains("..") => range.clone(),
        all => format!("[{}]", all.join(", ")),
    };
    Ok(Spelled { value, rust })
}

pub(super) fn codeword_lengths(text: &str) -> Result<Spelled<Vec<u8>>, String> {
    let value = repeated(text, |entry| length(entry, 0, MAX_LENGTH))?;
    Ok(Spelled { rust: format!("{value:?}"), value })
}

pub(super) fn cost(text: &str) -> Result<Spelled<Cost>, String> {
    let forms = "`power(2)`, `exponential(1.5)` or a table such as `4=>1,8=>3`";
    if let Some((name, argument)) = text.trim().strip_suffix(')').and_then(|f| f.split_once('(')) {
        let argument: f64 = argument.trim().parse().map_err(|_| expected("a number", argument))?;
        let value = match name.trim() {
            "power" => Cost::power(argument),
            "exponential" => Cost::exponential(argument),
            _ => return Err(expected(forms, text)),
        };
        return Ok(Spelled { value, rust: format!("{}({argument:?})", name.trim()) });
    }
    let row = |entry| {
        let (key, cost) = lists::pair(entry).ok_or_else(|| expected(forms, entry))?;
        Ok((length(key, 1, MAX_LENGTH)?, amount(cost)?))
    };
    let rows = lists::entries(text)?.into_iter().map(row).collect::<Result<Vec<_>, String>>()?;
    let spellings: Vec<_> = rows.iter().map(|(key, cost)| format!("{key} => {cost}")).collect();
    Ok(Spelled { value: Cost::table(rows), rust: format!("{{ {} }}", spellings.join(", ")) })
}

pub(super) fn fingerprint(text: &str) -> Result<u32, String> {
    let decimal = symbol_name(text, SymbolClass::Integer).ok();
    (decimal.and_then(|decimal| decimal.parse().ok()))
        .ok_or_else(|| expected("32 bits, written like `0x1A2B3C4D`", text))
}

/// A weight or a cost.
pub(super) fn amount(text: &str) -> Result<Decimal, String> {
    let is_unsigned = text.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    (text.replace('_', "").parse().ok().filter(|_| is_unsigned))
        .ok_or_else(|| expected("a number that is not negative", text))
}

/// A list, or `[entry; count]`.
pub(super) fn repeated<T: Clone>(
    text: &str,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<Vec<T>, String> {
    let entries = lists::entries(text)?;
    match entries[0].split_once(';') {
        Some((entry, count)) if entries.len() == 1 && text.contains('[') => {
            let size = count.trim().parse().ok().filter(|size| (1..=MAX_SYMBOLS).contains(size));
            Ok(vec![parse(entry.trim())?; size.ok_or_else(|| expected("a count", count))?])
        }
        _ => entries.into_iter().map(parse).collect(),
    }
}

fn length(text: &str, least: u8, greatest: u8) -> Result<u8, String> {
    let length = text.parse().ok().filter(|length| (least..=greatest).contains(length));
    length.ok_or_else(|| expected(&format!("a length from {least} to {MAX_LENGTH}"), text))
}

pub(super) fn expected(what: &str, found: &str) -> String {
    format!("expected {what}, but found `{}`", printable(found))
}
