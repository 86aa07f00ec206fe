//! What the attributes on a declaration's struct mean for the rest of its expansion.
//!
//! Anything that is made from an attribute inside `cfg_attr` is put under the same condition.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use rlpc_codegen::internal::{Item, ItemKind};
use syn::{Attribute, Meta, MetaList};

use crate::cfg_attr::{ConditionalAttribute, flatten};

/// The struct called `name`, which has these `attributes`.
pub(super) fn unit_struct(name: Ident, visibility: TokenStream, attributes: &[Attribute]) -> Item {
    let all = flatten(attributes);
    let kind = ItemKind::Struct {
        attributes: attributes.iter().map(without_expectation).collect(),
        is_documented: all.iter().any(|each| each.meta.path().is_ident("doc")),
        derived: all.iter().flat_map(ConditionalAttribute::derived_traits).collect(),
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

/// Copies of the lint attributes among `attributes`, to put on the rest of the expansion.
fn lints(attributes: &[Attribute]) -> TokenStream {
    // `expect` becomes `allow`, since the lint may not fire in both places. `forbid` becomes
    // `deny`, since generated code has a few `allow`s, which are errors under `forbid`.
    let copy = |each: &ConditionalAttribute| {
        (each.copy_if(&["allow", "expect"], Some(quote!(allow))))
            .or_else(|| each.copy_if(&["warn"], None))
            .or_else(|| each.copy_if(&["deny", "forbid"], Some(quote!(deny))))
    };
    flatten(attributes).iter().filter_map(copy).collect()
}

impl ConditionalAttribute {
    /// A copy of the attribute with its condition, if its name is one of `names`. The copy is
    /// renamed to `new_name`, if that is given.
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
        let paths = self.derived_paths();
        let names = paths.iter().filter_map(|path| path.segments.last());
        names.map(|name| (name.ident.to_string(), self.condition())).collect()
    }
}
