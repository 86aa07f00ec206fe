//! The code for symbols that only a `match` can tell apart: variants, constants and `bool`s.
//!
//! Only the compiler can check a path that the user wrote, and a wrong one should give one error.
//! So each path appears once as an expression, in a constant `RLPC_PATH_n` that the rest of the
//! code uses. It also appears once as a pattern, which `guard` keeps from giving a second error.

use std::borrow::Cow;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::literals::{len, number};
use super::printer::Printer;
use crate::item::ItemKind;
use crate::symbol::SpecSymbol;

/// The symbols as expressions, with a constant in place of each path that could be wrong.
pub(super) fn expressions<'a>(symbols: &'a [SpecSymbol], kind: &ItemKind) -> Cow<'a, [SpecSymbol]> {
    if matches!(kind, ItemKind::Enum) || !symbols.iter().any(SpecSymbol::is_path) {
        return Cow::Borrowed(symbols);
    }
    let expression = |(index, symbol): (usize, &SpecSymbol)| match symbol {
        SpecSymbol::Path { name, .. } => {
            let tokens = format_ident!("RLPC_PATH_{index}").into_token_stream();
            SpecSymbol::Path { tokens, name: name.clone() }
        }
        literal => literal.clone(),
    };
    symbols.iter().enumerate().map(expression).collect()
}

impl<D> Printer<'_, D> {
    /// The items that the `match` needs, and the `match` from `rlpc_symbol` to its index.
    /// `is_whole_enum` says that the symbols are all the variants of a derived enum.
    pub(super) fn matched(&self, is_whole_enum: bool) -> (TokenStream, TokenStream) {
        let (symbols, v2) = (self.symbols, &self.template.v2);
        let indices = (0..symbols.len() as u32).map(number);
        if is_whole_enum {
            return (TokenStream::new(), quote!(match *rlpc_symbol { #(#symbols => #indices,)* }));
        }
        // Only the compiler knows whether two constants are equal. It reports the later of the two
        // arms as unreachable, but only if that arm has the user's span. Paths have, so they go
        // last.
        let (paths, literals): (Vec<_>, Vec<_>) =
            symbols.iter().zip(indices).partition(|(symbol, _)| symbol.is_path());
        let arms = literals.into_iter().chain(paths).map(|(symbol, index)| {
            let first = symbol.to_token_stream().into_iter().next();
            let span = first.map_or_else(Span::call_site, |token| token.span());
            quote_spanned!(span=> ::core::option::Option::Some(&#symbol) => #index,)
        });
        // The arms may or may not cover the whole type. Matching on an `Option` makes the `_` arm
        // reachable in both cases.
        let (constants, subject) = self.guard(quote!(::core::option::Option::Some(rlpc_symbol)));
        let slot_of = quote! {
            #[deny(unreachable_patterns, reason = "two symbols have one value: remove one")]
            match #subject { #(#arms)* _ => #v2::NO_SLOT }
        };
        (constants, slot_of)
    }

    /// Defines the constants that [`expressions`] names, and wraps `subject` as `[subject; 1][0]`,
    /// where the 1 is computed from those constants.
    ///
    /// If a path has the wrong type, its constant fails to compile, and so does the array's length.
    /// The compiler then skips type checking the patterns, and does not report the path again.
    fn guard(&self, subject: TokenStream) -> (TokenStream, TokenStream) {
        let Cow::Owned(expressions) = &self.expressions else {
            return (TokenStream::new(), subject);
        };
        let pairs = expressions.iter().zip(self.symbols);
        let (names, paths): (Vec<_>, Vec<_>) = pairs.filter(|(name, _)| name.is_path()).unzip();
        let (ty, count) = (&self.template.elided_type, len(&names));
        let constants = quote! {
            #(const #names: #ty = #paths;)*
            const RLPC_PATHS: &[#ty] = &[#(#names),*];
        };
        (constants, quote!([#subject; RLPC_PATHS.len() / #count][0]))
    }
}
