//! Turns a Rust file into the tokens that the compiler would hand to a macro.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::{Error, Result};
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Brackets may nest this deep. The limit keeps every later walk from overflowing the stack.
const MAX_DEPTH: usize = 128;

/// One type or expression in a declaration may have this many tokens.
const MAX_EXPRESSION_TOKENS: usize = 128;

pub(super) fn lex(text: &str) -> Result<TokenStream> {
    // The compiler rewrites line ends even inside strings, and skips a line such as `#!/bin/sh`.
    let mut text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
    if text.strip_prefix("#!").is_some_and(|rest| !rest.trim_start().starts_with('[')) {
        text.replace_range(..2, "//  ");
    }
    let tokens = text.parse().map_err(|error: proc_macro2::LexError| {
        let message =
            "this is not Rust: look for an open bracket, quote or comment, or a stray character";
        Error::new(error.span(), message)
    })?;
    normalize(tokens, 0)
}

/// Puts identifiers into Unicode's form NFC, as the compiler does. A symbol's name depends on it.
fn normalize(tokens: TokenStream, depth: usize) -> Result<TokenStream> {
    let normalize_tree = |tree: TokenTree| match tree {
        TokenTree::Group(group) if depth == MAX_DEPTH => {
            Err(Error::new(group.span(), format_args!("brackets nest more than {MAX_DEPTH} deep")))
        }
        TokenTree::Group(group) => {
            let mut normal = Group::new(group.delimiter(), normalize(group.stream(), depth + 1)?);
            normal.set_span(group.span());
            Ok(normal.into())
        }
        TokenTree::Ident(name) if !is_nfc(&name.to_string()) => {
            Ok(Ident::new(&String::from_iter(name.unraw().to_string().nfc()), name.span()).into())
        }
        other => Ok(other),
    };
    tokens.into_iter().map(normalize_tree).collect()
}

/// Refuses a type or an expression that is long enough to overflow the stack in `syn`, which
/// recurses even without brackets, as in `&&&T`. `outer` is the number of tokens already seen in
/// the enclosing types and expressions.
pub(super) fn check_nesting(tokens: TokenStream, outer: usize) -> Result<()> {
    let (mut size, mut open_angles) = (outer, 0_usize);
    let mut trees = tokens.into_iter().peekable();
    while let Some(tree) = trees.next() {
        size += 1;
        match &tree {
            _ if size + open_angles > MAX_EXPRESSION_TOKENS => {
                let message =
                    format!("a type or an expression has over {MAX_EXPRESSION_TOKENS} tokens");
                return Err(Error::new(tree.span(), message));
            }
            TokenTree::Group(group) => check_nesting(group.stream(), size + open_angles)?,
            TokenTree::Punct(mark) => match mark.as_char() {
                ',' | ';' | '#' => size = outer,
                // `<<` and `<=` are operators. Any other `<` may open generic arguments, which nest
                // across commas.
                '<' => {
                    let ends_operator = |next: &TokenTree| is_mark(next, '<') || is_mark(next, '=');
                    if trees.next_if(ends_operator).is_some() {
                        size += 1;
                    } else {
                        open_angles += 1;
                    }
                }
                '>' => open_angles = open_angles.saturating_sub(1),
                _ => {}
            },
            _ => {}
        }
    }
    Ok(())
}

/// Every identifier in `tokens`, at any depth, in order and without `r#`.
pub(super) fn words(tokens: TokenStream) -> Vec<String> {
    let words_of = |tree| match tree {
        TokenTree::Group(group) => words(group.stream()),
        TokenTree::Ident(name) => vec![name.unraw().to_string()],
        _ => Vec::new(),
    };
    tokens.into_iter().flat_map(words_of).collect()
}

pub(super) fn is_mark(tree: &TokenTree, character: char) -> bool {
    matches!(tree, TokenTree::Punct(mark) if mark.as_char() == character)
}
