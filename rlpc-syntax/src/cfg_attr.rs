//! Takes attributes out of `#[cfg_attr(..)]`, and keeps the conditions under which they apply.
//!
//! `reserved_code!` and the command both see `cfg_attr` unresolved, and neither can evaluate it.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Path, Token};

/// An attribute, and the conditions of the `cfg_attr`s around it.
pub struct ConditionalAttribute {
    /// The conditions, outermost first. The attribute applies if all are true.
    pub conditions: Vec<TokenStream>,
    /// The attribute, without `#[..]`.
    pub meta: Meta,
}

impl ConditionalAttribute {
    /// All the conditions as one, or `None` if the attribute always applies.
    pub fn condition(&self) -> Option<TokenStream> {
        match &self.conditions[..] {
            [] => None,
            [only] => Some(only.clone()),
            several => Some(quote!(all(#(#several),*))),
        }
    }

    /// The paths in `derive(..)`. Any other attribute has none.
    pub fn derived_paths(&self) -> Vec<Path> {
        let list = self.meta.require_list().ok().filter(|list| list.path.is_ident("derive"));
        let paths = list.and_then(|list| {
            list.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated).ok()
        });
        paths.into_iter().flatten().collect()
    }
}

/// The attributes in order, with each `cfg_attr` replaced by the attributes inside it.
///
/// A `cfg_attr` that cannot be parsed is returned as it is.
pub fn flatten(attributes: &[Attribute]) -> Vec<ConditionalAttribute> {
    let mut all = Vec::new();
    // Cloning a `Meta` needs another feature of `syn`, so parse a copy from its tokens.
    let metas = attributes.iter().filter_map(|each| syn::parse2(each.meta.to_token_stream()).ok());
    let mut pending = Vec::from_iter(
        metas.rev().map(|meta| ConditionalAttribute { conditions: Vec::new(), meta }),
    );
    while let Some(attribute) = pending.pop() {
        let list = attribute.meta.require_list().ok().filter(|list| list.path.is_ident("cfg_attr"));
        match list.and_then(|list| cfg_attr.parse2(list.tokens.clone()).ok()) {
            Some((condition, inner)) => {
                let conditions = [attribute.conditions, vec![condition]].concat();
                let inner = inner.into_iter().rev();
                pending.extend(
                    inner.map(|meta| ConditionalAttribute { conditions: conditions.clone(), meta }),
                );
            }
            None => all.push(attribute),
        }
    }
    all
}

/// The condition and the attributes inside `cfg_attr(..)`.
fn cfg_attr(input: ParseStream) -> syn::Result<(TokenStream, Vec<Meta>)> {
    let mut condition = TokenStream::new();
    while input.parse::<Option<Token![,]>>()?.is_none() {
        input.parse::<proc_macro2::TokenTree>()?.to_tokens(&mut condition);
    }
    Ok((condition, Punctuated::<Meta, Token![,]>::parse_terminated(input)?.into_iter().collect()))
}
