//! The shapes that values come in: lists, tables and ranges.

use std::ops::Bound;

use rlpc_codegen::internal::MAX_SYMBOLS;
use syn::parse::{ParseBuffer, ParseStream};
use syn::{Result, Token, braced, bracketed, token};

use super::places::Extent;
use super::values;

pub(super) type Parser<T> = fn(ParseStream) -> Result<T>;

/// `[a, b, c]`, or `[a; count]`.
pub(super) fn list<T: Clone>(input: ParseStream, entry: Parser<T>) -> Result<Vec<(T, Extent)>> {
    let content = brackets(input)?;
    let ahead = content.fork();
    if entry(&ahead).is_err() || !ahead.peek(Token![;]) {
        return entries(&content, entry);
    }
    let repeated = Extent::of(&content, entry)?;
    content.parse::<Token![;]>()?;
    let count = values::whole(&content, "a count", 0..=MAX_SYMBOLS)?;
    end(&content).map(|()| vec![repeated; count])
}

/// `[a, b, c]`, or one entry without the brackets.
pub(super) fn one_or_list<T>(input: ParseStream, entry: Parser<T>) -> Result<Vec<(T, Extent)>> {
    if input.peek(token::Bracket) {
        entries(&brackets(input)?, entry)
    } else {
        Ok(vec![Extent::of(input, entry)?])
    }
}

fn brackets<'a>(input: &ParseBuffer<'a>) -> Result<ParseBuffer<'a>> {
    if !input.peek(token::Bracket) {
        return Err(input.error("expected a list in square brackets"));
    }
    let content;
    bracketed!(content in input);
    Ok(content)
}

/// The rest of `content`, as entries with commas between them.
pub(super) fn entries<T>(
    content: ParseStream,
    entry: impl Fn(ParseStream) -> Result<T>,
) -> Result<Vec<(T, Extent)>> {
    let mut entries = Vec::new();
    while !content.is_empty() {
        entries.push(Extent::of(content, &entry)?);
        comma(content)?;
    }
    Ok(entries)
}

/// `{ key => value, ... }`, with the extent of each key.
pub(super) fn table<K, V>(
    input: ParseStream,
    key: Parser<K>,
    value: Parser<V>,
) -> Result<Vec<((K, V), Extent)>> {
    let content;
    braced!(content in input);
    let mut rows = Vec::new();
    while !content.is_empty() {
        let (key, extent) = Extent::of(&content, key)?;
        content.parse::<Token![=>]>()?;
        rows.push(((key, value(&content)?), extent));
        comma(&content)?;
    }
    Ok(rows)
}

/// The rest of a range, if its dots come next.
pub(super) fn range_end<T>(input: ParseStream, end: Parser<T>) -> Result<Option<Bound<T>>> {
    if !input.peek(Token![..]) {
        return Ok(None);
    }
    if input.parse::<Option<Token![..=]>>()?.is_some() {
        return Ok(Some(Bound::Included(end(input)?)));
    }
    input.parse::<Token![..]>()?;
    let is_open = input.is_empty() || input.peek(Token![,]) || input.peek(Token![=>]);
    Ok(Some(if is_open { Bound::Unbounded } else { Bound::Excluded(end(input)?) }))
}

/// The comma after an entry, which the last one may lack.
pub(super) fn comma(input: ParseStream) -> Result<()> {
    if input.is_empty() || input.parse::<Option<Token![,]>>()?.is_some() {
        return Ok(());
    }
    let is_operator = input.cursor().punct().is_some_and(|(p, _)| "+-*/<".contains(p.as_char()));
    Err(input.error(if is_operator {
        "expected `,`: a macro cannot evaluate expressions, so write the result as a literal"
    } else {
        "expected `,`"
    }))
}

/// The end of a group.
pub(super) fn end(input: ParseStream) -> Result<()> {
    if input.is_empty() { Ok(()) } else { Err(input.error("expected the closing bracket")) }
}
