//! Prints a code whose codewords are listed.

use proc_macro2::TokenStream;
use quote::quote;
use rlpc_tables::{ListedCodeword, ListedTable};

use super::docs;
use super::literals::{number, static_bytes};
use super::printer::Printer;
use super::template::ItemTemplate;
use crate::design::ListedDesign;
use crate::item::Item;
use crate::slots::Slots;
use crate::spec::{Optimize, Spec};

const PRIMITIVES: &[&str] = &["u8", "u32"];

pub(super) fn print(design: &ListedDesign, item: &Item) -> TokenStream {
    let by_rank = || design.indices.iter();
    let symbols = Vec::from_iter(by_rank().map(|&index| design.symbols[index].clone()));
    let codewords = Vec::from_iter(by_rank().map(|&index| design.codewords[index]));
    let printer = Printer::new(design, &design.symbol_type, &symbols, item);

    // The symbols are printed in rank order, so a symbol's index among them is its rank.
    let mut primitives = PRIMITIVES.to_vec();
    let (mut items, rank_of) = match Slots::choose_by_index(&symbols, design.optimize) {
        Slots::Lookup { base } => {
            primitives.push("usize");
            printer.lookup(base)
        }
        Slots::Offset { .. } | Slots::Search => printer.search(),
        Slots::Hash => printer.hash(),
        Slots::Match => printer.matched(false),
    };
    if let Some(check) = printer.pointer_width_check() {
        items.extend(check);
    }
    items.extend(printer.static_symbols(&quote!(RLPC_SYMBOLS), printer.expressions.iter()));
    let (statics, list) = codeword_list(&codewords, design.optimize, &printer.template.v2);
    items.extend(statics);
    let body = body(&printer.template, &list, &rank_of, &items);
    printer.template.wrap(&docs::listed_page(design), "ListedCode", &primitives, &body)
}

/// A code with no codewords, which the macro emits along with a compile error.
pub(super) fn stub(item: &Item, spec: &Spec, docs: &[String]) -> TokenStream {
    let template = ItemTemplate::new(item, &spec.symbol_type);
    let ItemTemplate { v2, elided_type, .. } = &template;
    let list = quote!(#v2::CodewordList::new(&[], &[]));
    let rank_of = quote!(let _ = rlpc_symbol; #v2::NO_SLOT);
    let items = quote!(static RLPC_SYMBOLS: [#elided_type; 0] = [];);
    template.wrap(docs, "ListedCode", &["u32"], &body(&template, &list, &rank_of, &items))
}

/// The statics that hold the sorted `codewords`, and an expression for the runtime's view of them.
fn codeword_list(
    codewords: &[ListedCodeword],
    optimize: Optimize,
    v2: &TokenStream,
) -> (TokenStream, TokenStream) {
    let lengths = Vec::from_iter(codewords.iter().map(|codeword| codeword.length));
    let width = lengths.iter().max().map_or(0, |longest| longest.div_ceil(8).into());
    let bits = codewords.iter().flat_map(|word| word.window.to_be_bytes().into_iter().take(width));
    let mut statics = static_bytes(&quote!(RLPC_LENGTHS), &lengths);
    statics.extend(static_bytes(&quote!(RLPC_CODEWORDS), &Vec::from_iter(bits)));
    let mut list = quote!(#v2::CodewordList::new(&RLPC_LENGTHS, &RLPC_CODEWORDS));
    if optimize == Optimize::Speed {
        let mut table = Vec::new();
        let root_bits = number(ListedTable::build(codewords, &mut table));
        statics.extend(static_bytes(&quote!(RLPC_DECODE_TABLE), &table));
        list.extend(quote!(.with_decode_table(#root_bits, &RLPC_DECODE_TABLE)));
    }
    (statics, list)
}

fn body(
    template: &ItemTemplate<'_>,
    list: &TokenStream,
    rank_of: &TokenStream,
    items: &TokenStream,
) -> TokenStream {
    let ItemTemplate { rlpc, v2, code, any_type: ty, elided_type, generics, .. } = template;
    quote! {
        impl #rlpc::ListedCode<#elided_type> for #code {}
        #[doc(hidden)]
        impl #generics #v2::HasCodewords<#ty> for #code {
            #[inline]
            fn rlpc_codewords(&self) -> #v2::CodewordList<'_> {
                const { #list }
            }
            #[inline]
            fn rlpc_symbols(&self) -> &[#ty] {
                &RLPC_SYMBOLS
            }
            #[inline]
            fn rlpc_rank_of(&self, rlpc_symbol: &#ty) -> u32 {
                #rank_of
            }
        }
        #items
    }
}
