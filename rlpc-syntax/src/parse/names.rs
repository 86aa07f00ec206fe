//! The name of an option, and the `=` after it.

use rlpc_codegen::internal::nearest;
use syn::parse::ParseStream;
use syn::{Error, Ident, Result, Token};

pub(super) fn unknown_option(name: &Ident, known: &[&str]) -> Error {
    let fix = match nearest(&name.to_string(), known.iter().copied()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("the options here are `{}`", known.join("`, `")),
    };
    Error::new(name.span(), format_args!("unknown option `{name}`: {fix}"))
}

pub(super) fn repeated_option(name: &Ident) -> Error {
    Error::new(name.span(), format_args!("`{name}` is given twice: remove one of the two"))
}

/// The `=` after an option's name, which a value must follow.
pub(super) fn equals(name: &Ident, input: ParseStream) -> Result<()> {
    let is_at_end = || input.is_empty() || input.peek(Token![,]);
    if !is_at_end() {
        input.parse::<Token![=]>()?;
    }
    if is_at_end() {
        let message = format!("`{name}` has no value: write one after an `=`");
        return Err(Error::new(name.span(), message));
    }
    Ok(())
}
