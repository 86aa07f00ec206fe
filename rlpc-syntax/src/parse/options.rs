//! The options that both macros take: `name = value`, separated by commas.

use std::ops::Bound;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use rlpc_codegen::internal::{
    CodewordSource, Item, ItemKind, Key, MAX_LENGTH, MAX_SYMBOLS, Pattern, Run, Spec, SpecPlace,
    SymbolType, WeightSource,
};
use rlpc_codegen::{Cost, Decimal, Lengths, Optimize};
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Ident, LitStr, Path, Result, Token, parenthesized, token};

use super::file_options::file_options;
use super::file_path::Environment;
use super::names::{equals, repeated_option, unknown_option};
use super::parsed::Parsed;
use super::places::Extent;
use super::{codewords, lists, values};

/// Parses the value of one option by itself, for the command's flag of the same name. The spec has
/// no other option set, and its symbol type means nothing.
pub fn option(key: Key, value: TokenStream) -> Result<Spec> {
    let item = Item::new(Ident::new("Flag", Span::call_site()), TokenStream::new(), ItemKind::Enum);
    let environment = Environment::SourceOnly { crate_root: None };
    let mut parsed = Parsed::new(item, Spec::new(SymbolType::Str), environment);
    (|input: ParseStream| parsed.value(key, input)).parse2(value)?;
    Ok(parsed.spec)
}

impl Parsed {
    /// Parses all of `input` as options. After an error it continues at the next option, since the
    /// stub that goes with the error still needs `crate` and `tag`.
    pub(super) fn options(&mut self, input: ParseStream) {
        while !input.is_empty() {
            let attempt = input.fork();
            match self.option(&attempt).and_then(|()| lists::comma(&attempt)) {
                Ok(()) => input.advance_to(&attempt),
                Err(error) => {
                    self.errors.push(error);
                    skip_option(input);
                }
            }
        }
    }

    fn option(&mut self, input: ParseStream) -> Result<()> {
        let is_enum = matches!(self.item.kind, ItemKind::Enum);
        let name = Ident::parse_any(input).map_err(|_| input.error("expected an option's name"))?;
        if is_enum && name == "tag" {
            return self.tag(&name, input);
        }
        refuse_length_limit(&name, input)?;
        let key = key_named(&name, is_enum)?;
        if self.places.find(SpecPlace::Name(key)).is_some() {
            return Err(repeated_option(&name));
        }
        self.places.add(SpecPlace::Name(key), name.span());
        equals(&name, input)?;
        let ((), extent) = Extent::of(input, |input| self.value(key, input))?;
        self.places.add(SpecPlace::Value(key), extent);
        Ok(())
    }

    fn tag(&mut self, name: &Ident, input: ParseStream) -> Result<()> {
        if self.has_tag {
            return Err(repeated_option(name));
        }
        equals(name, input)?;
        let tag: Ident = input.parse()?;
        if tag == self.item.name {
            let message = format!("the tag is a new enum: give it a new name, such as `{tag}Tag`");
            return Err(Error::new(tag.span(), message));
        }
        (self.item.name, self.has_tag) = (tag, true);
        Ok(())
    }

    fn value(&mut self, key: Key, input: ParseStream) -> Result<()> {
        match key {
            Key::Symbols => {
                let runs = lists::one_or_list(input, run)?;
                self.spec.symbols = Some(self.places.add_entries(key, runs));
            }
            Key::Weights => self.spec.weights = Some(self.weights(input)?),
            Key::Lengths => self.spec.lengths = Some(self.lengths(input)?),
            Key::MaxDistinct => {
                self.spec.max_distinct =
                    Some(values::whole(input, "`max_distinct`", 1..=MAX_SYMBOLS)?);
            }
            Key::WithinPercent => self.spec.within_percent = Some(values::percent(input)?),
            Key::Cost => self.spec.cost = Some(self.cost(input)?),
            Key::Radix => self.spec.radix = values::whole(input, "a radix", 2..=256)?,
            Key::CodewordLengths => {
                let lengths =
                    lists::list(input, |input| values::whole(input, "a length", 0..=MAX_LENGTH))?;
                self.spec.codeword_lengths = Some(self.places.add_entries(key, lengths));
            }
            Key::Codewords => {
                // If the value has an error, the stub must still be of this kind.
                self.spec.codewords = Some(CodewordSource::Pairs(Vec::new()));
                self.spec.codewords = Some(self.codewords(input)?);
            }
            Key::Fingerprint => {
                self.spec.fingerprint = Some(values::whole(input, "a fingerprint", 0..=u32::MAX)?);
            }
            Key::Optimize => {
                let choices = [("speed", Optimize::Speed), ("size", Optimize::Size)];
                self.spec.optimize = word(input, choices, "`speed` or `size`")?;
            }
            Key::MaxDepth => {
                self.spec.messages.max_depth = Some(values::whole(input, "`max_depth`", 1..=256)?);
            }
            Key::MaxItems => {
                let count = values::whole(input, "`max_items`", 0..=u32::MAX)?;
                self.spec.messages.max_items = Some(count.into());
            }
            Key::Version => {
                self.spec.messages.version = Some(values::whole(input, "a version", 0..=u8::MAX)?);
            }
            Key::Removed => {
                let paths = lists::list(input, |input| Ok(input.parse::<LitStr>()?.value()))?;
                self.spec.messages.removed = Some(self.places.add_entries(key, paths));
            }
            Key::Crate => self.item.crate_path = Some(crate_path(input)?.into_token_stream()),
        }
        Ok(())
    }

    fn weights(&mut self, input: ParseStream) -> Result<WeightSource> {
        if input.peek(token::Bracket) {
            let weights = lists::list(input, values::weight)?;
            return Ok(WeightSource::List(weights.into_iter().map(|(weight, _)| weight).collect()));
        }
        if input.peek(token::Brace) {
            let pairs = lists::table(input, pattern, values::weight)?;
            return Ok(WeightSource::from_patterns(self.places.add_entries(Key::Weights, pairs)));
        }
        let forms = "`[weight, ..]`, `{ symbol => weight, .. }`, `file(\"..\")`, `sample(\"..\")` or \
                     `profile(\"..\")`";
        let span = input.span();
        let sources: [(_, fn(_) -> _); 3] = [
            ("file", WeightSource::File),
            ("sample", WeightSource::Sample),
            ("profile", WeightSource::Profile),
        ];
        let with_path = word(input, sources, forms)?;
        argument(input, |input| {
            let source = with_path(self.paths.read(input)?);
            match source {
                WeightSource::File(_) => self.spec.file_options = file_options(input)?,
                WeightSource::Profile(_) if matches!(self.item.kind, ItemKind::Enum) => {
                    let message = "the derive codes only which variant a value is. For whole values, \
                                   write `reserved_code! { struct Wire: YourEnum; weights = profile(..) }`";
                    return Err(Error::new(span, message));
                }
                _ => {}
            }
            Ok(source)
        })
    }

    fn codewords(&mut self, input: ParseStream) -> Result<CodewordSource> {
        if input.peek(token::Brace) {
            let pairs = codewords::pairs(input, &self.spec.symbol_type)?;
            return Ok(CodewordSource::Pairs(self.places.add_entries(Key::Codewords, pairs)));
        }
        word(input, [("file", ())], "`{ symbol => \"0101\", .. }` or `file(\"..\")`")?;
        argument(input, |input| self.paths.read(input)).map(CodewordSource::File)
    }

    fn lengths(&mut self, input: ParseStream) -> Result<Lengths> {
        let mut all = Lengths::from([]);
        for ((first, last), extent) in lists::one_or_list(input, length_range)? {
            if last.is_some_and(|last| last < first) {
                return Err(extent.error("this range is empty: put its lower end first"));
            }
            for length in first..=last.unwrap_or(first) {
                self.places.add(SpecPlace::Length(Key::Lengths, length), extent);
            }
            all = all.union(last.map_or(Lengths::from(first..), |last| (first..=last).into()));
        }
        Ok(all)
    }

    fn cost(&mut self, input: ParseStream) -> Result<Cost> {
        if input.peek(token::Brace) {
            let rows = lists::table(input, length, values::real::<Decimal>)?;
            for ((length, _), extent) in &rows {
                self.places.add(SpecPlace::Length(Key::Cost, *length), *extent);
            }
            return Ok(Cost::table(rows.into_iter().map(|(row, _)| row)));
        }
        let forms = "`power(p)`, `exponential(a)` or `{ length => cost, .. }`";
        let costs: [(_, fn(_) -> _); 2] =
            [("power", Cost::power), ("exponential", Cost::exponential)];
        Ok(word(input, costs, forms)?(argument(input, values::real)?))
    }
}

/// Catches names such as `max_length`, which other libraries use, and suggests `lengths` instead.
fn refuse_length_limit(name: &Ident, input: ParseStream) -> Result<()> {
    let text = name.to_string();
    let has = |list: &[&str]| text.split('_').any(|word| list.contains(&word));
    let is_least = has(&["min", "minimum"]);
    let is_limit = is_least || has(&["max", "maximum", "limit"]);
    if text == "max_depth" || !(is_limit && has(&["length", "len", "bits", "depth"])) {
        return Ok(());
    }
    let limit = equals(name, input).and_then(|()| length(input));
    let limit = limit.map_or("N".to_owned(), |limit| limit.to_string());
    let range = if is_least { format!("{limit}..") } else { format!("1..={limit}") };
    let message = format!("unknown option `{name}`: write `lengths = {range}`");
    Err(Error::new(name.span(), message))
}

fn key_named(name: &Ident, is_enum: bool) -> Result<Key> {
    if is_enum && name == "symbols" {
        let message = "an enum's variants are its symbols: remove this option";
        return Err(Error::new(name.span(), message));
    }
    if is_enum && name == "codewords" {
        let message = "the derive cannot list codewords: write \
                       `reserved_code! { struct Name: YourEnum; codewords = { .. } }`";
        return Err(Error::new(name.span(), message));
    }
    let known = Key::ALL.into_iter().find(|(_, known)| name == known);
    known.map(|(key, _)| key).ok_or_else(|| {
        let names = Key::ALL.into_iter().filter_map(|(key, name)| match key {
            Key::Symbols if is_enum => Some("tag"),
            Key::Codewords if is_enum => None,
            _ => Some(name),
        });
        unknown_option(name, &Vec::from_iter(names))
    })
}

/// Moves on to the next `name =`, or to the end.
fn skip_option(input: ParseStream) {
    while input.parse::<TokenTree>().is_ok() {
        if input.peek(Ident::peek_any) && input.peek2(Token![=]) && !input.peek2(Token![=>]) {
            return;
        }
    }
}

/// The meaning of the next word, which is one of `choices`.
fn word<T, const N: usize>(input: ParseStream, choices: [(&str, T); N], forms: &str) -> Result<T> {
    let span = input.span();
    let found = input.parse::<Ident>().ok();
    let choice = choices.into_iter().find(|(word, _)| found.as_ref().is_some_and(|w| w == word));
    choice.map(|(_, value)| value).ok_or_else(|| Error::new(span, format_args!("expected {forms}")))
}

/// One value in parentheses.
fn argument<T>(input: ParseStream, value: impl FnOnce(ParseStream) -> Result<T>) -> Result<T> {
    let content;
    parenthesized!(content in input);
    let value = value(&content)?;
    content.parse::<Option<Token![,]>>()?;
    lists::end(&content).map(|()| value)
}

pub(super) fn crate_path(input: ParseStream) -> Result<Path> {
    if input.peek(LitStr) {
        return Err(input.error("expected a path, without the quotes"));
    }
    Path::parse_mod_style(input)
}

fn run(input: ParseStream) -> Result<Run> {
    let first = values::symbol(input)?;
    Ok(match lists::range_end(input, values::symbol)? {
        Some(end) => Run::Range(first, end),
        None => Run::One(first),
    })
}

/// What stands before `=>` in a pair: a symbol, a range or `_`.
fn pattern(input: ParseStream) -> Result<Pattern> {
    if input.parse::<Option<Token![_]>>()?.is_some() {
        return Ok(Pattern::Escape);
    }
    let first = if input.peek(Token![..]) { None } else { Some(values::symbol(input)?) };
    Ok(match (first, lists::range_end(input, values::symbol)?) {
        (Some(symbol), None) => Pattern::One(symbol),
        (first, end) => Pattern::Range(
            first.map_or(Bound::Unbounded, Bound::Included),
            end.unwrap_or(Bound::Unbounded),
        ),
    })
}

fn length(input: ParseStream) -> Result<u8> {
    values::whole(input, "a length", 1..=MAX_LENGTH)
}

/// The first and the last length of one entry of `lengths`. An open range has no last.
fn length_range(input: ParseStream) -> Result<(u8, Option<u8>)> {
    let first = if input.peek(Token![..]) { 1 } else { length(input)? };
    let excluded: lists::Parser<u8> =
        |input| values::whole(input, "a range's end", 1..=MAX_LENGTH + 1);
    let end = if input.peek(Token![..=]) { length } else { excluded };
    Ok(match lists::range_end(input, end)? {
        None => (first, Some(first)),
        Some(Bound::Included(last)) => (first, Some(last)),
        Some(Bound::Excluded(end)) => (first, Some(end - 1)),
        Some(Bound::Unbounded) => (first, None),
    })
}
