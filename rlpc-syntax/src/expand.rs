//! Runs the stages of a macro: parse, design, print. A fault in the spec becomes a compile error on
//! the tokens that caused it.

use std::path::Path;

use proc_macro2::TokenStream;
use quote::quote;
use rlpc_codegen::internal::stub;
use syn::{DeriveInput, Error};

use crate::parse::{self, Environment, Parsed, opaque};
use crate::tag;

/// The expansion of `reserved_code!`.
pub fn declaration(input: TokenStream) -> TokenStream {
    parse::declaration(input, Environment::Build).map_or_else(Error::into_compile_error, expand)
}

/// The expansion of `#[derive(ReservedCode)]`.
pub fn derive(input: TokenStream) -> TokenStream {
    try_derive(input).unwrap_or_else(Error::into_compile_error)
}

fn try_derive(input: TokenStream) -> syn::Result<TokenStream> {
    let input: DeriveInput = syn::parse2(opaque::hide(input))?;
    let parsed = parse::derive(&input, Environment::Build)?;
    if !parsed.has_tag && !input.generics.params.is_empty() {
        // A stub needs a concrete symbol type, so a generic enum gets only the errors.
        return Ok(parsed.errors.into_iter().map(Error::into_compile_error).collect());
    }
    let tag = parsed.has_tag.then(|| opaque::reveal(tag::define(&parsed.item, &input)));
    let code = expand(parsed);
    Ok(quote!(#tag #code))
}

/// The code, or else the errors and a stub.
fn expand(mut parsed: Parsed) -> TokenStream {
    let mut tokens = watch(parsed.spec.input_file(), &parsed.paths.variables);
    if parsed.errors.is_empty() {
        match parsed.spec.design() {
            Ok(design) => tokens.extend(design.to_tokens(&parsed.item)),
            Err(fault) => parsed.errors.push(parsed.error(fault)),
        }
    }
    if !parsed.errors.is_empty() {
        tokens.extend(parsed.errors.into_iter().map(Error::into_compile_error));
        tokens.extend(stub(&parsed.item, &parsed.spec));
    }
    tokens
}

/// Makes Cargo build the crate again when `file` changes, or one of the environment
/// `variables` in its path.
///
/// The file is included in a function that nothing calls. The value of a constant would be stored
/// in the library's metadata, and so a private sample would be shipped with it.
pub(crate) fn watch(file: Option<&Path>, variables: &[String]) -> TokenStream {
    let file = file.filter(|path| path.is_file());
    let path = file.and_then(|path| std::path::absolute(path).ok());
    let Some(path) = path.as_deref().and_then(|path| path.to_str()) else {
        return TokenStream::new();
    };
    quote! {
        const _: () = {
            fn _rlpc_watch() {
                let _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
                #(let _: &::core::primitive::str = ::core::env!(#variables);)*
            }
        };
    }
}
