//! Values as tokens.

use proc_macro2::{Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, format_ident, quote};

use crate::integer::Integer;
use crate::symbol::{SpecSymbol, SymbolType};

impl ToTokens for Integer {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let zero = Self::ZERO;
        if *self < zero {
            tokens.append(Punct::new('-', Spacing::Alone));
        }
        let magnitude = (*self).max(zero).distance_from((*self).min(zero));
        tokens.append(Literal::u128_unsuffixed(magnitude));
    }
}

impl ToTokens for SpecSymbol {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Integer(value) => value.to_tokens(tokens),
            Self::Char(value) => value.to_tokens(tokens),
            Self::Bool(value) => value.to_tokens(tokens),
            Self::Str(value) => value.to_tokens(tokens),
            Self::Path { tokens: path, .. } => path.to_tokens(tokens),
            Self::Range(ends) => {
                let [first, last] = &**ends;
                tokens.extend(quote!(#first..=#last));
            }
            Self::Escape { .. } => tokens.extend(quote!(_)),
        }
    }
}

impl SymbolType {
    /// The type, with `lifetime` if it is a reference.
    pub(super) fn with_lifetime(&self, lifetime: &TokenStream) -> TokenStream {
        match self {
            Self::Str => quote!(&#lifetime str),
            Self::Other(tokens) => tokens.clone(),
            _ => format_ident!("{}", self.to_string()).into_token_stream(),
        }
    }
}

/// A number with no suffix.
pub(super) fn number(value: impl Into<u64>) -> Literal {
    Literal::u64_unsuffixed(value.into())
}

/// The length of an array.
pub(super) fn len<T>(items: &[T]) -> Literal {
    Literal::usize_unsuffixed(items.len())
}

/// A number in hexadecimal, with at least `digits` digits.
pub(super) fn hex(value: u64, digits: usize) -> TokenTree {
    let literal: Literal = format!("0x{value:0digits$X}").parse().expect("this is a literal");
    literal.into()
}

/// `static NAME: [u8; N] = *b"..";`, which costs the compiler far less than a list of numbers.
pub(super) fn static_bytes(name: &TokenStream, bytes: &[u8]) -> TokenStream {
    let (len, literal) = (len(bytes), Literal::byte_string(bytes));
    quote!(static #name: [u8; #len] = *#literal;)
}

/// Numbers as a table of little-endian `u32`s.
pub(super) fn words(values: impl IntoIterator<Item = usize>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as u32).to_le_bytes()).collect()
}

/// A `match` that gives the symbol at `position`. `symbols` must not be empty. Unlike indexing, it
/// cannot panic, needs no `Copy`, and is optimised away where the positions equal an enum's
/// discriminants.
pub(super) fn nth<'a>(
    position: &TokenStream,
    mut symbols: impl DoubleEndedIterator<Item = &'a SpecSymbol>,
) -> TokenStream {
    let last = symbols.next_back();
    let arms = symbols.zip(0u32..).map(|(symbol, index)| {
        let index = number(index);
        quote!(#index => #symbol,)
    });
    match TokenStream::from_iter(arms) {
        arms if arms.is_empty() => quote!(let _ = #position; #last),
        arms => quote!(match #position { #arms _ => #last }),
    }
}
