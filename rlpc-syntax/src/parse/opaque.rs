//! Hides the expressions inside the user's types from `syn`.
//!
//! Without its feature `full`, which would slow every user's build, `syn` cannot parse the length
//! of `[u8; if WIDE { 8 } else { 4 }]` or the argument of `Buffer<{ match N { .. } }>`. The macros
//! never look inside these. So [`hide`] wraps each in a macro call, whose tokens `syn` leaves
//! alone, and [`reveal`] unwraps them in whatever is printed again.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

const WRAPPER: &str = "__rlpc_opaque";

/// Wraps the array lengths and const arguments in `tokens`, which are an item or a type.
pub(crate) fn hide(tokens: TokenStream) -> TokenStream {
    let mut trees = Vec::from_iter(tokens);
    // An enum's body comes last, and follows a comma if a `where` clause ends with one.
    let body = trees.pop_if(|last| matches!(last, TokenTree::Group(_)));
    let body = body.map(|body| hide_in(body, None));
    hide_all(trees).into_iter().chain(body).collect()
}

fn hide_all(tokens: impl IntoIterator<Item = TokenTree>) -> TokenStream {
    let mut previous = None;
    let hide_next = |tree: TokenTree| {
        let mark = punctuation(&tree);
        hide_in(tree, std::mem::replace(&mut previous, mark))
    };
    tokens.into_iter().map(hide_next).collect()
}

/// Wraps the expressions in `tree`. `previous` is the punctuation just before it, if any.
fn hide_in(tree: TokenTree, previous: Option<char>) -> TokenTree {
    let TokenTree::Group(group) = &tree else { return tree };
    let wrapper = Ident::new(WRAPPER, Span::call_site());
    let mut inside = Vec::from_iter(group.stream());
    let semicolon = inside.iter().position(|tree| punctuation(tree) == Some(';'));
    let stream = match (group.delimiter(), previous, semicolon) {
        // An attribute, such as `#[rlpc(weights = [1; 4])]`.
        (Delimiter::Bracket, Some('#'), _) => return tree,
        (Delimiter::Brace, Some('<' | ',' | '='), _) => quote!(#wrapper!(#(#inside)*)),
        (Delimiter::Bracket, _, Some(at)) => {
            let length = inside.split_off(at + 1);
            let element = hide_all(inside);
            quote!(#element #wrapper!(#(#length)*))
        }
        _ => hide_all(inside),
    };
    refill(group, stream)
}

/// Undoes [`hide`].
pub(crate) fn reveal(tokens: TokenStream) -> TokenStream {
    let mut trees = tokens.into_iter();
    let mut revealed = TokenStream::new();
    while let Some(tree) = trees.next() {
        match tree {
            TokenTree::Ident(name) if name == WRAPPER => {
                if let Some(TokenTree::Group(arguments)) = trees.nth(1) {
                    revealed.extend(arguments.stream());
                }
            }
            TokenTree::Group(group) => revealed.extend([refill(&group, reveal(group.stream()))]),
            other => revealed.extend([other]),
        }
    }
    revealed
}

pub(super) fn punctuation(tree: &TokenTree) -> Option<char> {
    match tree {
        TokenTree::Punct(mark) => Some(mark.as_char()),
        _ => None,
    }
}

/// `group` with other contents.
fn refill(group: &Group, contents: TokenStream) -> TokenTree {
    let mut refilled = Group::new(group.delimiter(), contents);
    refilled.set_span(group.span());
    refilled.into()
}
