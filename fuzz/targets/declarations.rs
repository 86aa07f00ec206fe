//! Any tokens, given to either macro, expand to Rust items: a code, or errors and a stub.

#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use proc_macro2::TokenStream;
use rlpc_syntax::expand;
use rlpc_syntax::parse::{self, Environment, Parsed};

/// Past this, a run's time would go into the solver, which has tests of its own.
const MOST_SYMBOLS: usize = 300;

fuzz_target!(|source: &str| -> Corpus {
    let Ok(tokens) = source.parse::<TokenStream>() else { return Corpus::Reject };
    if parse::declaration(tokens.clone(), Environment::Build).ok().is_none_or(is_cheap) {
        check(expand::declaration(tokens.clone()));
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

fn check(expansion: TokenStream) {
    match syn::parse2::<syn::File>(expansion.clone()) {
        Ok(file) => assert!(!file.items.is_empty(), "neither a code nor an error"),
        Err(error) => panic!("{error} in {expansion}"),
    }
}
