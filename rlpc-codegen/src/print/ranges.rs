//! Prints a range code.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use rlpc_tables::DecodeTable;

use super::literals::{len, number, static_bytes};
use super::template::ItemTemplate;
use super::{docs, tables};
use crate::design::RangeDesign;
use crate::item::Item;
use crate::spec::{Optimize, Spec};
use crate::symbol::SymbolType;

pub(super) fn print(ranges: &RangeDesign, item: &Item) -> TokenStream {
    let design = &ranges.arms;
    let template = ItemTemplate::new(item, &design.symbol_type);
    let (v2, ranks) = (&template.v2, &design.codewords.ranks);
    let ends = design.symbols.iter().map(|symbol| symbol.ends());
    let mut arms: Vec<_> =
        ends.zip(ranks).filter_map(|(ends, &rank)| Some((ends?, rank))).collect();
    arms.sort_unstable();

    // `by_rank` gives each rank's index in `arms`. The escape is not in `arms`, so its entry stays
    // at `arms.len()`.
    let mut by_rank = vec![arms.len(); ranks.len()];
    for (place, &(_, rank)) in arms.iter().enumerate() {
        by_rank[rank as usize] = place;
    }
    let escape_rank = match by_rank.iter().position(|&place| place == arms.len()) {
        Some(rank) => number(rank as u64).into_token_stream(),
        None => quote!(#v2::NO_SLOT),
    };

    let end = end_type(&design.symbol_type);
    let (arm_count, rank_count) = (len(&arms), len(&by_rank));
    let arms = arms.iter().map(|&((first, last), rank)| {
        let rank = number(rank);
        quote!(#v2::Arm { first: #first, last: #last, rank: #rank })
    });
    let by_rank = by_rank.iter().map(|&place| number(place as u64));
    let mut statics = tables::definition(design.fingerprint(), &design.codewords.levels, v2);
    let end_name = format_ident!("{end}");
    statics.extend(quote! {
        static RLPC_ARMS: [#v2::Arm<#end_name>; #arm_count] = [#(#arms),*];
        static RLPC_BY_RANK: [u32; #rank_count] = [#(#by_rank),*];
    });
    let mut view = quote!(#v2::Arms::new(RLPC_FINGERPRINT, &RLPC_LEVELS, &RLPC_ARMS, &RLPC_BY_RANK, #escape_rank));
    let mut primitives = vec![end, "u32"];
    if design.optimize == Optimize::Speed && ranks.len() <= 256 {
        let mut table = [0; DecodeTable::LEN];
        DecodeTable::fill(&design.codewords.levels, &Vec::from_iter(0..=255), &mut table);
        statics.extend(static_bytes(&quote!(RLPC_DECODE_TABLE), &table));
        primitives.push("u8");
        view.extend(quote!(.with_decode_table(&RLPC_DECODE_TABLE)));
    }
    let body = body(&template, &view, &statics);
    template.wrap(&docs::range_page(ranges), "RangeCode", &primitives, &body)
}

/// A range code with no arms, which the macro emits along with a compile error.
pub(super) fn stub(item: &Item, spec: &Spec, docs: &[String]) -> TokenStream {
    let template = ItemTemplate::new(item, &spec.symbol_type);
    let v2 = &template.v2;
    let view = quote!(#v2::Arms::new(0, &[], &[], &[], 0));
    let body = body(
        &template,
        &view,
        &quote!(
            const RLPC_FINGERPRINT: u32 = 0;
        ),
    );
    template.wrap(docs, "RangeCode", &["u32"], &body)
}

fn body(template: &ItemTemplate<'_>, view: &TokenStream, statics: &TokenStream) -> TokenStream {
    let ItemTemplate { rlpc, v2, code, static_type: ty, .. } = template;
    let fingerprint = template.fingerprint_method();
    quote! {
        impl #code {
            #fingerprint
        }
        impl #rlpc::RangeCode<#ty> for #code {}
        #[doc(hidden)]
        impl #v2::HasArms<#ty> for #code {
            #[inline]
            fn rlpc_arms(&self) -> #v2::Arms<'_, #ty> {
                const { #view }
            }
        }
        #statics
    }
}

/// The type in which the runtime takes the ends of a range. It is the same on every target.
fn end_type(ty: &SymbolType) -> &'static str {
    match ty {
        SymbolType::Integer(integer) => match integer.name() {
            "usize" => "u64",
            "isize" => "i64",
            name => name,
        },
        _ => "u32",
    }
}
