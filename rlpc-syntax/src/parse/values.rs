//! Single values: symbols, weights and other numbers.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use quote::ToTokens;
use rlpc_codegen::Decimal;
use rlpc_codegen::internal::{Integer, IntegerType, SpecSymbol};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, ExprPath, Lit, Path, Result, Token, token};

use super::places::Extent;

/// A literal or a path.
pub(super) fn symbol(input: ParseStream) -> Result<SpecSymbol> {
    let unexpected = |span| {
        Error::new(span, "expected a symbol: an integer, a character, a string, a bool or a path")
    };
    let span = input.span();
    let Ok(literal) = input.parse::<Lit>() else {
        let (path, extent) =
            Extent::of(input, |input| input.parse()).map_err(|_| unexpected(span))?;
        return refuse_more_than_a_path(input, extent).map(|()| path_symbol(path));
    };
    check_suffix(&literal, "a symbol", span.into())?;
    match literal {
        Lit::Int(int) if !int.suffix().starts_with('f') => Integer::parse(int.base10_digits())
            .map(SpecSymbol::Integer)
            .ok_or_else(|| Error::new(span, "this number fits no integer type")),
        Lit::Byte(byte) => Ok(SpecSymbol::Integer(u128::from(byte.value()).into())),
        Lit::Char(character) => Ok(SpecSymbol::Char(character.value())),
        Lit::Str(string) => Ok(SpecSymbol::Str(string.value())),
        Lit::Bool(boolean) => Ok(SpecSymbol::Bool(boolean.value)),
        _ => Err(unexpected(span)),
    }
}

/// Refuses what follows a path in `Mode::V(1)`, `Mode::V { by: 1 }`, `f(1)`, `m!(1)`, `ALL[1]` or
/// `A.b`. Such a value has no name for files and the fingerprint.
fn refuse_more_than_a_path(input: ParseStream, path: Extent) -> Result<()> {
    if input.peek(token::Paren) || input.peek(token::Brace) {
        return Err(path.error(
            "a symbol cannot be a variant with fields, a struct or a call, since it needs a name: \
             define a `const` with this value, and list that",
        ));
    }
    let is_member = input.peek(Token![.]) && !input.peek(Token![..]);
    if is_member || input.peek(token::Bracket) || input.peek(Token![!]) {
        return Err(path.error(
            "a macro cannot evaluate expressions: write the result as a literal, or define a \
             `const` and list that",
        ));
    }
    Ok(())
}

fn path_symbol(path: ExprPath) -> SpecSymbol {
    if let Some(limit) = integer_limit(&path.path) {
        return SpecSymbol::Integer(limit);
    }
    let name = path.path.segments.last().map(|last| last.ident.unraw().to_string());
    SpecSymbol::Path { tokens: path.into_token_stream(), name: name.unwrap_or_default() }
}

/// The value of a path such as `u8::MAX`.
fn integer_limit(path: &Path) -> Option<Integer> {
    let [ty, limit] = Vec::from_iter(&path.segments)[..] else { return None };
    let ty = IntegerType::named(&ty.ident.to_string())?;
    match limit.ident.to_string().as_str() {
        "MIN" => Some(ty.least()),
        "MAX" => Some(ty.greatest()),
        _ => None,
    }
}

/// A weight, exactly as it is written.
pub(super) fn weight(input: ParseStream) -> Result<Decimal> {
    let (digits, extent) = number(input, "a weight")?;
    if digits.starts_with('-') {
        return Err(extent.error("a weight cannot be negative: give zero or more"));
    }
    digits.parse().map_err(|error| extent.error(error))
}

/// The number of `within_percent`, exactly as it is written.
pub(super) fn percent(input: ParseStream) -> Result<Decimal> {
    let (digits, extent) = number(input, "a percentage, such as `1` or `0.5`")?;
    if digits.starts_with('-') {
        return Err(
            extent.error("no code is smaller than Huffman's: give a percentage of 0 or more")
        );
    }
    if input.peek(Token![%]) {
        return Err(input.error("the number is already a percentage: remove the `%`"));
    }
    digits.parse().map_err(|error| extent.error(error))
}

/// A cost, or the parameter of one.
pub(super) fn real<T: FromStr<Err: Display>>(input: ParseStream) -> Result<T> {
    let (digits, extent) = number(input, "a number")?;
    digits.parse().map_err(|error| extent.error(error))
}

/// A whole number in `range`, which errors call `what`.
pub(super) fn whole<T>(input: ParseStream, what: &str, range: RangeInclusive<T>) -> Result<T>
where
    T: FromStr + PartialOrd + Display,
{
    let (digits, extent) = number(input, what)?;
    digits.parse().ok().filter(|value| range.contains(value)).ok_or_else(|| {
        let (least, greatest) = range.into_inner();
        extent.error(format_args!("{what} is a whole number from {least} to {greatest}"))
    })
}

/// A numeric literal in base ten, without underscores or suffix.
fn number(input: ParseStream, what: &str) -> Result<(String, Extent)> {
    let span = input.span();
    let expected = || Error::new(span, format_args!("expected {what}, as a numeric literal"));
    if input.cursor().ident().is_some() {
        return match Extent::of(input, symbol) {
            Ok((SpecSymbol::Integer(limit), extent)) => Ok((limit.to_string(), extent)),
            Ok((SpecSymbol::Path { name, .. }, extent)) => Err(extent.error(match &*name {
                "NAN" | "INFINITY" | "NEG_INFINITY" => format!("{what} must be finite"),
                _ => {
                    format!("a macro cannot see the value of a constant: write {what} as a literal")
                }
            })),
            _ => Err(expected()),
        };
    }
    let (literal, extent) = Extent::of(input, |input| input.parse()).map_err(|_| expected())?;
    check_suffix(&literal, what, extent)?;
    match literal {
        Lit::Int(int) => Ok((int.base10_digits().to_owned(), extent)),
        Lit::Float(real) => Ok((real.base10_digits().to_owned(), extent)),
        _ => Err(expected()),
    }
}

/// Refuses an unknown suffix. The lexer allows any, so the typo `1O`, with a letter O, is a
/// literal.
fn check_suffix(literal: &Lit, what: &str, extent: Extent) -> Result<()> {
    let suffix = literal.suffix();
    if matches!(suffix, "" | "f32" | "f64") || IntegerType::named(suffix).is_some() {
        return Ok(());
    }
    Err(extent
        .error(format_args!("expected {what}, but this literal has the unknown suffix `{suffix}`")))
}
