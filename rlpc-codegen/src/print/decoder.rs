//! The matched decoder: one comparison for each length in use, with the constants written in.

use proc_macro2::TokenStream;
use quote::quote;
use rlpc_tables::Level;

use super::literals::{hex, number};

/// The body of `decode_word`, which reads `window`. `at_rank` is the symbol that has `rlpc_rank`.
///
/// Canonical codewords of one length are consecutive, so a rank is a codeword less a constant.
/// Unused patterns lie above the last codeword, where they give a rank past the symbols. That one
/// check also spares the program a panic, and the code that formats it.
pub(super) fn decode_word(levels: &[Level], at_rank: &TokenStream) -> TokenStream {
    let step = |level: &Level| {
        let length = number(level.length);
        let gap = number(level.first_codeword - u64::from(level.first_rank));
        quote!((#length, #gap))
    };
    let (longest, shorter) = levels.split_last().expect("a code has a length");
    // Half a window takes much less code on a 32-bit target, and its constants fit in an
    // instruction on a 64-bit one.
    let (width, word, narrow) = match longest.length {
        ..=32 => (32, quote!(u32), Some(quote!(let window: u32 = (window >> 32) as u32;))),
        _ => (64, quote!(u64), None),
    };
    let mut choice = step(longest);
    if !shorter.is_empty() {
        let steps = shorter.iter().map(step);
        let end = |next: &Level| next.first_codeword << (width - next.length);
        let ends = levels[1..].iter().map(|next| hex(end(next), usize::from(width / 4)));
        choice = quote!(#(if window < #ends { #steps } else)* { #choice });
    }
    let (count, width) = (number(longest.first_rank + longest.count), number(width));
    quote! {
        #narrow
        let (rlpc_length, rlpc_gap): (u8, #word) = #choice;
        let rlpc_rank: #word = (window >> (#width - rlpc_length)) - rlpc_gap;
        if rlpc_rank < #count {
            ::core::option::Option::Some((#at_rank, rlpc_length))
        } else {
            ::core::option::Option::None
        }
    }
}
