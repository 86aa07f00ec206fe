//! The state for printing a code over an alphabet. Other modules add their methods to `Printer`.

use std::borrow::Cow;

use proc_macro2::TokenStream;
use quote::quote;

use super::literals::{len, number};
use super::paths;
use super::template::ItemTemplate;
use crate::design::SymbolDesign;
use crate::item::Item;
use crate::symbol::{SpecSymbol, SymbolType};

/// The methods that need only the symbols work for any kind of design `D`.
pub(super) struct Printer<'a, D = SymbolDesign> {
    pub(super) design: &'a D,
    pub(super) symbol_type: &'a SymbolType,
    /// The symbols, in the order of `RLPC_SYMBOLS`.
    pub(super) symbols: &'a [SpecSymbol],
    /// The symbols, as they are written where they are not patterns.
    pub(super) expressions: Cow<'a, [SpecSymbol]>,
    pub(super) template: ItemTemplate<'a>,
}

impl<'a, D> Printer<'a, D> {
    pub(super) fn new(
        design: &'a D,
        symbol_type: &'a SymbolType,
        symbols: &'a [SpecSymbol],
        item: &'a Item,
    ) -> Self {
        let expressions = paths::expressions(symbols, &item.kind);
        Self {
            design,
            symbol_type,
            symbols,
            expressions,
            template: ItemTemplate::new(item, symbol_type),
        }
    }

    /// A static that holds every symbol, in the order given.
    pub(super) fn static_symbols<'s>(
        &self,
        name: &TokenStream,
        symbols: impl Iterator<Item = &'s SpecSymbol>,
    ) -> TokenStream {
        let (ty, count) = (&self.template.elided_type, len(self.symbols));
        quote!(static #name: [#ty; #count] = [#(#symbols),*];)
    }

    /// Whether any symbol is a variant or a constant.
    pub(super) fn has_paths(&self) -> bool {
        self.symbols.iter().any(SpecSymbol::is_path)
    }

    /// Refuses a target whose `usize` is too narrow for the symbols, where a literal would wrap.
    pub(super) fn pointer_width_check(&self) -> Option<TokenStream> {
        let SymbolType::Integer(ty) = *self.symbol_type else { return None };
        let values = self.symbols.iter().filter_map(SpecSymbol::ordinal);
        let bits = values.filter_map(|value| ty.pointer_width_for(value)).max()?;
        let message = format!("the symbols of this code need a `{}` of {bits} bits", ty.name());
        let bits = number(bits);
        Some(quote!(
            const _: () = ::core::assert!(usize::BITS >= #bits, #message);
        ))
    }
}
