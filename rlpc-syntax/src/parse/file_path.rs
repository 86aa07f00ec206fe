//! The path of an input file: a string literal, or one that `concat!` and `env!` put together.
//!
//! The compiler hands a macro its input unexpanded, so those macros are evaluated here.

use std::env::{self, VarError};
use std::path::PathBuf;

use proc_macro2::TokenStream;
use rlpc_codegen::internal::WeightSource;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Lit, LitStr, Macro, Result, Token};

use super::lists;

const EXPECTED: &str = "expected a path: a string literal, or `concat!` and `env!` of literals";
const NO_CRATE: &str =
    "this path starts at the crate's `Cargo.toml`, but no folder above the Rust file has one";

/// Where the parser runs, which decides what it can know of a path.
#[derive(Clone, Debug)]
pub enum Environment {
    /// In the compiler, with the variables that Cargo sets.
    Build,
    /// In a tool that has only the source. Its environment variables may differ from a build's.
    SourceOnly {
        /// The folder of the crate's `Cargo.toml`, if the source is in a crate.
        crate_root: Option<PathBuf>,
    },
}

/// Reads the paths in one declaration.
pub(crate) struct PathReader {
    environment: Environment,
    /// The environment variables that they were made from.
    pub(crate) variables: Vec<String>,
}

impl PathReader {
    pub(super) fn new(environment: Environment) -> Self {
        Self { environment, variables: Vec::new() }
    }

    /// Parses a path and resolves it. A relative path starts at the crate's root.
    pub(super) fn read(&mut self, input: ParseStream) -> Result<PathBuf> {
        let span = input.span();
        let path = PathBuf::from(text(input, self)?);
        match &self.environment {
            Environment::Build => Ok(WeightSource::locate(path)),
            Environment::SourceOnly { crate_root: Some(root) } => Ok(root.join(path)),
            Environment::SourceOnly { .. } if path.is_absolute() => Ok(path),
            Environment::SourceOnly { .. } => Err(Error::new(span, NO_CRATE)),
        }
    }
}

/// A string literal, or the value of a macro that gives one.
fn text(input: ParseStream, paths: &mut PathReader) -> Result<String> {
    if input.peek(LitStr) {
        return Ok(input.parse::<LitStr>()?.value());
    }
    let span = input.span();
    let call: Macro = input.parse().map_err(|_| Error::new(span, EXPECTED))?;
    let name = call.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
    let arguments: TokenStream = call.tokens.clone();
    match &*name {
        "concat" => (|input: ParseStream| concat(input, paths)).parse2(arguments),
        "env" => (|input: ParseStream| variable(input, paths)).parse2(arguments),
        "stringify" => Ok(arguments.to_string()),
        _ => Err(Error::new_spanned(call, EXPECTED)),
    }
}

/// The arguments of `concat!`, joined.
fn concat(input: ParseStream, paths: &mut PathReader) -> Result<String> {
    let mut joined = String::new();
    while !input.is_empty() {
        joined += &match input.parse::<Option<Lit>>()? {
            None => text(input, paths)?,
            Some(Lit::Str(string)) => string.value(),
            Some(Lit::Char(character)) => character.value().to_string(),
            Some(Lit::Int(integer)) => integer.base10_digits().to_owned(),
            Some(Lit::Float(float)) => float.base10_digits().to_owned(),
            Some(Lit::Bool(boolean)) => boolean.value.to_string(),
            Some(other) => return Err(Error::new(other.span(), EXPECTED)),
        };
        lists::comma(input)?;
    }
    Ok(joined)
}

/// The value of `env!` with these arguments: a name, and perhaps a message for when it is unset.
fn variable(input: ParseStream, paths: &mut PathReader) -> Result<String> {
    let span = input.span();
    let name = text(input, paths)?;
    lists::comma(input)?;
    let message = (!input.is_empty()).then(|| text(input, paths)).transpose()?;
    input.parse::<Option<Token![,]>>()?;
    if let Environment::SourceOnly { crate_root } = &paths.environment {
        if name != "CARGO_MANIFEST_DIR" {
            let message = format!(
                "the value of `{}` in a build cannot be known from the source alone: keep the \
                 file in the crate, and give its path from `Cargo.toml`",
                name.escape_debug()
            );
            return Err(Error::new(span, message));
        }
        let root = crate_root.as_ref().ok_or_else(|| Error::new(span, NO_CRATE))?;
        return Ok(root.to_string_lossy().into_owned());
    }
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
    paths.variables.push(name);
    Ok(value)
}
