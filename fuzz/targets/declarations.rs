//! Any tokens, given to either macro, expand to Rust items: a code, or errors and a stub.

#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use proc_macro2::TokenStream;
use rlpc_syntax::expand;
use rlpc_syntax::parse::{self, Environment, Parsed};
use syn::Token;
use syn::parse::{ParseStream, Parser};

/// Past this, a run's time would go into the solver, which has tests of its own.
const MOST_SYMBOLS: usize = 300;

fuzz_target!(|source: &str| -> Corpus {
    let Ok(tokens) = source.parse::<TokenStream>() else { return Corpus::Reject };
    if parse::declaration(tokens.clone(), Environment::Build).ok().is_none_or(is_cheap) {
        let expansion = expand::declaration(tokens.clone());
        if !has_malformed_type(tokens.clone()) {
            check(expansion);
        }
    }
    // The compiler gives a derive only what it has parsed itself.
    if let Ok(item) = syn::parse2(tokens.clone())
        && parse::derive(&item, Environment::Build).ok().is_none_or(is_cheap)
    {
        check(expand::derive(tokens));
    }
    Corpus::Keep
});

/// Whether expanding this is quick, and opens no path that the fuzzer made up.
fn is_cheap(Parsed { spec, .. }: Parsed) -> bool {
    spec.input_file().is_none()
        && spec.alphabet().ok().is_none_or(|alphabet| alphabet.symbols.len() <= MOST_SYMBOLS)
}

/// Whether the symbol type is not valid Rust, as `[u8; = 1]` is not. The macro passes an array's
/// length on unparsed, so the compiler reports that error, at the user's own tokens.
fn has_malformed_type(declaration: TokenStream) -> bool {
    let parse = |input: ParseStream| {
        input.call(syn::Attribute::parse_outer)?;
        input.parse::<syn::Visibility>()?;
        input.parse::<Token![struct]>()?;
        input.parse::<syn::Ident>()?;
        input.parse::<Token![:]>()?;
        input.parse::<syn::Type>()?;
        input.parse::<TokenStream>()
    };
    parse::declaration(declaration.clone(), Environment::Build).is_ok()
        && parse.parse2(declaration).is_err()
}

fn check(expansion: TokenStream) {
    match syn::parse2::<syn::File>(expansion.clone()) {
        Ok(file) => assert!(!file.items.is_empty(), "neither a code nor an error"),
        Err(error) => panic!("{error} in {expansion}"),
    }
}
