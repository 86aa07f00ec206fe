//! The path of an input file: a string literal, or one that `concat!` and `env!` put together.
//!
//! The compiler hands a macro its input unexpanded, so those macros are evaluated here.

use std::env::{self, VarError};

use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Lit, LitStr, Macro, Result, Token};

use super::lists;

const EXPECTED: &str = "expected a path: a string literal, or `concat!` and `env!` of literals";

/// Parses a path, and adds the environment variables that it reads to `variables`.
pub(super) fn file_path(input: ParseStream, variables: &mut Vec<String>) -> Result<String> {
    if input.peek(LitStr) {
        return Ok(input.parse::<LitStr>()?.value());
    }
    let span = input.span();
    let call: Macro = input.parse().map_err(|_| Error::new(span, EXPECTED))?;
    let name = call.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
    let arguments: TokenStream = call.tokens.clone();
    match &*name {
        "concat" => (|input: ParseStream| concat(input, variables)).parse2(arguments),
        "env" => (|input: ParseStream| variable(input, variables)).parse2(arguments),
        "stringify" => Ok(arguments.to_string()),
        _ => Err(Error::new_spanned(call, EXPECTED)),
    }
}

/// The arguments of `concat!`, joined.
fn concat(input: ParseStream, variables: &mut Vec<String>) -> Result<String> {
    let mut text = String::new();
    while !input.is_empty() {
        text += &match input.parse::<Option<Lit>>()? {
            None => file_path(input, variables)?,
            Some(Lit::Str(string)) => string.value(),
            Some(Lit::Char(character)) => character.value().to_string(),
            Some(Lit::Int(integer)) => integer.base10_digits().to_owned(),
            Some(Lit::Float(float)) => float.base10_digits().to_owned(),
            Some(Lit::Bool(boolean)) => boolean.value.to_string(),
            Some(other) => return Err(Error::new(other.span(), EXPECTED)),
        };
        lists::comma(input)?;
    }
    Ok(text)
}

/// The value of `env!` with these arguments: a name, and perhaps a message for when it is unset.
fn variable(input: ParseStream, variables: &mut Vec<String>) -> Result<String> {
    let span = input.span();
    let name = file_path(input, variables)?;
    lists::comma(input)?;
    let message = (!input.is_empty()).then(|| file_path(input, variables)).transpose()?;
    input.parse::<Option<Token![,]>>()?;
    let value = env::var(&name).map_err(|error| {
        let cause = match error {
            VarError::NotUnicode(_) => "is not Unicode",
            VarError::NotPresent if name == "OUT_DIR" => {
                "is not set: Cargo sets it only for a crate that has a build script"
            }
            VarError::NotPresent => "is not set",
        };
        let default = || format!("the environment variable `{}` {cause}", name.escape_debug());
        Error::new(span, message.unwrap_or_else(default))
    })?;
    variables.push(name);
    Ok(value)
}
