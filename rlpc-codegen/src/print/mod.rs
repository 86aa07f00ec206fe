//! Prints a solved code as Rust. Printing cannot fail.
//!
//! Generated code may be checked in and compiled with a later `rlpc`. So it uses only `core` and
//! the items that `rlpc` promises to keep, by absolute paths, and syntax that is valid in every
//! edition since 2018.
//!
//! It also shares a scope with the user's constants, and a `let` or a parameter cannot shadow a
//! constant. So its own items and locals begin with `RLPC_` or `rlpc_`.

mod decoder;
mod docs;
mod literals;
#[cfg(feature = "serde")]
mod messages;
mod paths;
mod printer;
mod ranges;
mod slots;
#[cfg(feature = "builder")]
pub(crate) mod source;
mod tables;
mod template;

use proc_macro2::TokenStream;
use quote::quote;

use self::literals::{nth, number, static_bytes};
use self::printer::Printer;
use self::template::{CodeParts, ItemTemplate, SlotCode};
use crate::codewords::Codewords;
use crate::design::Design;
use crate::fault::Fault;
use crate::item::Item;
use crate::spec::Spec;
use crate::symbol::{SpecSymbol, SymbolType};

impl Spec {
    /// Finds the code, of whichever kind it is, and prints it as the definition of `item`.
    pub fn to_tokens(&self, item: &Item) -> Result<TokenStream, Fault> {
        #[cfg(feature = "serde")]
        if let Some(path) = self.profile() {
            return Ok(self.design_messages(path)?.to_tokens(item, self));
        }
        Ok(self.design()?.to_tokens(item))
    }
}

impl Design {
    /// The code as the definition of `item`.
    pub fn to_tokens(&self, item: &Item) -> TokenStream {
        let template = ItemTemplate::new(item, &self.symbol_type);
        if self.is_range_code() {
            return ranges::print(self, &template);
        }
        let printer = Printer {
            design: self,
            expressions: paths::expressions(&self.symbols, &item.kind),
            template,
        };
        printer.template.fill(&printer.parts())
    }
}

/// An empty code with every method. The macro emits it along with a compile error, so that uses of
/// the code do not cause further errors.
pub fn stub(item: &Item, spec: &Spec) -> TokenStream {
    let template = ItemTemplate::new(item, &spec.symbol_type);
    let docs = vec!["The declaration of this code has an error.".to_owned()];
    #[cfg(feature = "serde")]
    if spec.profile().is_some() && matches!(item.kind, crate::item::ItemKind::Struct { .. }) {
        return messages::stub(item, spec, &docs);
    }
    if spec.is_range_code() && spec.symbol_type.escape().is_some() {
        return ranges::stub(&template, &docs);
    }
    let (ty, v2) = (&template.static_type, &template.v2);
    template.fill(&CodeParts {
        docs,
        tables: quote! {
            const RLPC_TABLES: #v2::Tables<'static> = #v2::Tables::define(2, 0, &[]);
            const fn rlpc_rank_in_slot(rlpc_slot: u32) -> u32 { rlpc_slot }
            const RLPC_FINGERPRINT: u32 = 0;
            static RLPC_SYMBOLS: [#ty; 0] = [];
            static RLPC_LENGTHS: [u8; 0] = [];
        },
        at_rank: quote!(::core::unreachable!("{}", rlpc_rank)),
        slots: SlotCode {
            slot_of: quote!(let _ = rlpc_symbol; #v2::NO_SLOT),
            slot_at: quote!(#v2::NO_SLOT),
            ..Default::default()
        },
        decode_word: Some(quote!(let _ = window; ::core::option::Option::None)),
        has_digits: true,
    })
}

impl Printer<'_> {
    fn parts(&self) -> CodeParts {
        let Design { lengths, codewords: Codewords { radix, levels, .. }, .. } = self.design;
        let mut statics = self.pointer_width_check().unwrap_or_default();
        statics.extend(self.static_symbols(&quote!(RLPC_SYMBOLS), self.expressions.iter()));
        let (ranked, at_rank) = self.ranked();
        statics.extend(ranked);
        statics.extend(static_bytes(&quote!(RLPC_LENGTHS), lengths));
        statics.extend(self.tables());
        CodeParts {
            docs: docs::page(self.design),
            tables: statics,
            slots: self.slot_code(),
            decode_word: (*radix == 2).then(|| decoder::decode_word(levels, &at_rank)),
            has_digits: *radix > 2,
            at_rank,
        }
    }

    /// The symbols in rank order, and an expression for the one that has `rlpc_rank`.
    fn ranked(&self) -> (TokenStream, TokenStream) {
        let indices = &self.design.codewords.indices;
        let in_rank_order = indices.iter().map(|&index| &self.expressions[index]);
        if self.has_paths() {
            let (ty, body) = (&self.template.static_type, nth(&quote!(rlpc_rank), in_rank_order));
            let function = quote! {
                #[inline]
                const fn rlpc_at_rank(rlpc_rank: usize) -> #ty {
                    #body
                }
            };
            (function, quote!(rlpc_at_rank(rlpc_rank as usize)))
        } else if indices.is_sorted() {
            (TokenStream::new(), quote!(RLPC_SYMBOLS[rlpc_rank as usize]))
        } else {
            let ranked = self.static_symbols(&quote!(RLPC_RANKED), in_rank_order);
            (ranked, quote!(RLPC_RANKED[rlpc_rank as usize]))
        }
    }

    /// Refuses a target whose `usize` is too narrow for the symbols, where a literal would wrap.
    fn pointer_width_check(&self) -> Option<TokenStream> {
        let SymbolType::Integer(ty) = self.design.symbol_type else { return None };
        let values = self.design.symbols.iter().filter_map(SpecSymbol::ordinal);
        let bits = values.filter_map(|value| ty.pointer_width_for(value)).max()?;
        let message = format!("the symbols of this code need a `{}` of {bits} bits", ty.name());
        let bits = number(bits);
        Some(quote!(
            const _: () = ::core::assert!(usize::BITS >= #bits, #message);
        ))
    }
}
