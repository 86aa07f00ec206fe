//! What the attributes on a declaration's struct mean for the rest of its expansion.
//!
//! A macro sees `cfg_attr` before the compiler has resolved it. So each attribute is taken together
//! with the condition under which it applies, and whatever is made of it gets the same condition.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use rlpc_codegen::internal::{Item, ItemKind};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, MetaList, Path, Token};

/// An attribute, and the conditions of the `cfg_attr`s around it.
struct Conditional {
    conditions: Vec<TokenStream>,
    meta: Meta,
}

/// The struct called `name`, which has these `attributes`.
pub(super) fn unit_struct(name: Ident, visibility: TokenStream, attributes: &[Attribute]) -> Item {
    let all = flatten(attributes);
    let kind = ItemKind::Struct {
        attributes: attributes.iter().map(without_expectation).collect(),
        is_documented: all.iter().any(|each| each.meta.path().is_ident("doc")),
        derived: all.iter().flat_map(Conditional::derived_traits).collect(),
        conditions: all.iter().filter_map(|each| each.copy_if(&["cfg"], None)).collect(),
    };
    let mut item = Item::new(name, visibility, kind);
    item.uses_deprecated = is_deprecated(attributes);
    item.lints = lints(attributes);
    item
}

/// `attribute`, with `allow` in place of `expect`: the lint may fire only in another part of the
/// expansion.
fn without_expectation(attribute: &Attribute) -> TokenStream {
    match &attribute.meta {
        Meta::List(MetaList { path, tokens, .. }) if path.is_ident("expect") => {
            quote!(#[allow(#tokens)])
        }
        _ => attribute.to_token_stream(),
    }
}

/// Whether `attributes` deprecate their item, under any condition.
pub(super) fn is_deprecated(attributes: &[Attribute]) -> bool {
    flatten(attributes).iter().any(|each| each.meta.path().is_ident("deprecated"))
}

/// The lint levels among `attributes`, for the parts of the expansion that they do not stand on.
fn lints(attributes: &[Attribute]) -> TokenStream {
    // The copy cannot know whether an expected lint fires in its part, and generated code allows a
    // few lints that a `forbid` would not let it.
    let copy = |each: &Conditional| {
        (each.copy_if(&["allow", "expect"], Some(quote!(allow))))
            .or_else(|| each.copy_if(&["warn"], None))
            .or_else(|| each.copy_if(&["deny", "forbid"], Some(quote!(deny))))
    };
    flatten(attributes).iter().filter_map(copy).collect()
}

fn flatten(attributes: &[Attribute]) -> Vec<Conditional> {
    let mut all = Vec::new();
    // Parsed again from its tokens, since only another feature of `syn` could clone it.
    let metas = attributes.iter().filter_map(|each| syn::parse2(each.meta.to_token_stream()).ok());
    let mut pending =
        Vec::from_iter(metas.rev().map(|meta| Conditional { conditions: Vec::new(), meta }));
    while let Some(attribute) = pending.pop() {
        let list = attribute.meta.require_list().ok().filter(|list| list.path.is_ident("cfg_attr"));
        // The compiler reports a `cfg_attr` that cannot be parsed.
        match list.and_then(|list| cfg_attr.parse2(list.tokens.clone()).ok()) {
            Some((condition, inner)) => {
                let conditions = [attribute.conditions, vec![condition]].concat();
                let inner = inner.into_iter().rev();
                pending
                    .extend(inner.map(|meta| Conditional { conditions: conditions.clone(), meta }));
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

impl Conditional {
    /// One condition for all of them, unless the attribute always applies.
    fn condition(&self) -> Option<TokenStream> {
        match &self.conditions[..] {
            [] => None,
            [only] => Some(only.clone()),
            several => Some(quote!(all(#(#several),*))),
        }
    }

    /// The attribute under its condition, and under a `new_name` if given, if it has one of `names`.
    fn copy_if(&self, names: &[&str], new_name: Option<TokenStream>) -> Option<TokenStream> {
        let list = self.meta.require_list().ok()?;
        names.iter().find(|name| list.path.is_ident(name))?;
        let (name, arguments) =
            (new_name.unwrap_or_else(|| list.path.to_token_stream()), &list.tokens);
        Some(match self.condition() {
            Some(condition) => quote!(#[cfg_attr(#condition, #name(#arguments))]),
            None => quote!(#[#name(#arguments)]),
        })
    }

    /// The last identifier of each path in `derive(..)`, with the condition.
    fn derived_traits(&self) -> Vec<(String, Option<TokenStream>)> {
        let list = self.meta.require_list().ok().filter(|list| list.path.is_ident("derive"));
        let paths = list.and_then(|list| {
            list.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated).ok()
        });
        let names = paths.iter().flatten().filter_map(|path| path.segments.last());
        names.map(|name| (name.ident.to_string(), self.condition())).collect()
    }
}
