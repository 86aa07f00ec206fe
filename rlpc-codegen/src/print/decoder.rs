//! Prints a decoder for one code: a comparison with a constant for each length in use.

use proc_macro2::TokenStream;
use quote::quote;
use rlpc_tables::Level;

use super::literals::{hex, number};

/// The body of `decode_word`, which reads `window`. `at_rank` is the symbol that has `rlpc_rank`.
///
/// Canonical codewords of one length are consecutive, so a rank is the codeword minus a constant.
/// Unused patterns lie above the last codeword, so they give a rank that is out of range. The one
/// check for that also removes the bounds check from the symbol look-up, and its panic code.
pub(super) fn decode_word(levels: &[Level], at_rank: &TokenStream) -> TokenStream {
    let step = |level: &Level| {
        let length = number(level.length);
        let gap = number(level.first_codeword - u64::from(level.first_rank));
        quote!((#length, #gap))
    };
    let (longest, shorter) = levels.split_last().expect("a code has a length");
    // Use only the top 32 bits of the window if every codeword fits. That takes much less code on a
    // 32-bit target, and on a 64-bit one the constants fit in immediate operands.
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
