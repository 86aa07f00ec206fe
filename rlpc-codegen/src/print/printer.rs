//! The state for printing a code over an alphabet. Other modules add their methods to `Printer`.

use std::borrow::Cow;

use proc_macro2::TokenStream;
use quote::quote;

use super::literals::len;
use super::template::ItemTemplate;
use crate::design::SymbolDesign;
use crate::symbol::SpecSymbol;

pub(super) struct Printer<'a> {
    pub(super) design: &'a SymbolDesign,
    /// The symbols, as they are written where they are not patterns.
    pub(super) expressions: Cow<'a, [SpecSymbol]>,
    pub(super) template: ItemTemplate<'a>,
}

impl Printer<'_> {
    /// A static that holds every symbol, in the order given.
    pub(super) fn static_symbols<'s>(
        &self,
        name: &TokenStream,
        symbols: impl Iterator<Item = &'s SpecSymbol>,
    ) -> TokenStream {
        let (ty, count) = (&self.template.elided_type, len(&self.design.symbols));
        quote!(static #name: [#ty; #count] = [#(#symbols),*];)
    }

    /// Whether any symbol is a variant or a constant.
    pub(super) fn has_paths(&self) -> bool {
        self.design.symbols.iter().any(SpecSymbol::is_path)
    }
}
