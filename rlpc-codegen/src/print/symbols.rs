//! Prints a code over an alphabet.

use proc_macro2::TokenStream;
use quote::quote;

use super::literals::{nth, static_bytes};
use super::printer::Printer;
use super::template::{CodeParts, ItemTemplate, SlotCode};
use super::{decoder, docs};
use crate::codewords::Codewords;
use crate::design::SymbolDesign;
use crate::item::Item;
use crate::spec::Spec;

pub(super) fn print(design: &SymbolDesign, item: &Item) -> TokenStream {
    let printer = Printer::new(design, &design.symbol_type, &design.symbols, item);
    printer.template.fill(&printer.parts())
}

/// A code with no symbols, which the macro emits along with a compile error.
pub(super) fn stub(item: &Item, spec: &Spec, docs: Vec<String>) -> TokenStream {
    let template = ItemTemplate::new(item, &spec.symbol_type);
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
        let SymbolDesign { lengths, codewords: Codewords { radix, levels, .. }, .. } = self.design;
        let mut statics = self.pointer_width_check().unwrap_or_default();
        statics.extend(self.static_symbols(&quote!(RLPC_SYMBOLS), self.expressions.iter()));
        let (ranked, at_rank) = self.ranked();
        statics.extend(ranked);
        statics.extend(static_bytes(&quote!(RLPC_LENGTHS), lengths));
        statics.extend(self.tables());
        CodeParts {
            docs: docs::symbol_page(self.design),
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
}
