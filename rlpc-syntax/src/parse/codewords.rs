//! The pairs of `codewords = { symbol => "0101", .. }`.
//!
//! A symbol here is anything that is both a constant and a pattern, such as `(3, 1)` or
//! `Mode::Vertical(-1)`. Its name is its text in a fixed spelling, so that `(0x3,1)` and `(3, 1)` are
//! known to be the same symbol. The compiler checks its type.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use rlpc_codegen::internal::{SpecSymbol, SymbolType};
use syn::parse::ParseStream;
use syn::parse::discouraged::AnyDelimiter;
use syn::{ExprPath, Lit, LitStr, Member, Result, Token, braced, token};

use super::places::Extent;
use super::{lists, values};

const EXPECTED_SYMBOL: &str = "expected one value that is both a constant and a pattern, such as \
                               `7`, `(3, 1)` or `Mode::Vertical(-1)`";

/// Each symbol with its codeword as it is written, and the extent of the two.
pub(super) fn pairs(
    input: ParseStream,
    ty: &SymbolType,
) -> Result<Vec<((SpecSymbol, String), Extent)>> {
    let content;
    braced!(content in input);
    lists::entries(&content, |input| {
        let symbol = symbol(input, ty)?;
        input.parse::<Token![=>]>()?;
        if !input.peek(LitStr) {
            return Err(input.error("expected a codeword in quotes, such as `\"0101\"`"));
        }
        Ok((symbol, input.parse::<LitStr>()?.value()))
    })
}

fn symbol(input: ParseStream, ty: &SymbolType) -> Result<SpecSymbol> {
    let ahead = input.fork();
    let name = value(&ahead)?;
    if !ahead.peek(Token![=>]) {
        return Err(ahead.error("expected `=>`: each symbol is one value, with its own codeword"));
    }
    let literal = values::symbol(&input.fork()).ok().filter(|symbol| !symbol.is_path());
    let mut tokens = TokenStream::new();
    while !input.peek(Token![=>]) {
        tokens.extend([input.parse::<TokenTree>()?]);
    }
    let is_built_in = !matches!(ty, SymbolType::Other(_));
    Ok(literal.filter(|_| is_built_in).unwrap_or(SpecSymbol::Path { tokens, name }))
}

/// Parses a value, and returns its name.
fn value(input: ParseStream) -> Result<String> {
    let borrow = if input.parse::<Option<Token![&]>>()?.is_some() { "&" } else { "" };
    let name = if input.peek(token::Paren) || input.peek(token::Bracket) {
        group(input)?
    } else if input.peek(Lit) {
        match values::symbol(&input.fork()) {
            Ok(symbol) => input.parse::<Lit>().map(|_| symbol.to_string())?,
            Err(_) => input.parse::<Lit>()?.into_token_stream().to_string(),
        }
    } else {
        let expected = input.error(EXPECTED_SYMBOL);
        let path = input.parse::<ExprPath>().map_err(|_| expected)?;
        let has_fields = input.peek(token::Paren) || input.peek(token::Brace);
        let fields = if has_fields { group(input)? } else { String::new() };
        path.into_token_stream().to_string().replace(' ', "") + &fields
    };
    Ok(format!("{borrow}{name}"))
}

/// The values in a tuple or an array, or the named fields in braces.
fn group(input: ParseStream) -> Result<String> {
    let (delimiter, _, content) = input.parse_any_delimiter()?;
    let entries = match delimiter {
        Delimiter::None => return value(&content),
        Delimiter::Brace => lists::entries(&content, field)?,
        _ => lists::entries(&content, value)?,
    };
    let names = Vec::from_iter(entries.into_iter().map(|(name, _)| name)).join(", ");
    Ok(match delimiter {
        Delimiter::Brace => format!(" {{ {names} }}"),
        Delimiter::Bracket => format!("[{names}]"),
        _ => format!("({names})"),
    })
}

fn field(input: ParseStream) -> Result<String> {
    let name = input.parse::<Member>()?.into_token_stream();
    input.parse::<Token![:]>()?;
    Ok(format!("{name}: {}", value(input)?))
}
