//! Works out which attributes a derive sees on an enum.
//!
//! The compiler settles `cfg` and `cfg_attr`, and runs the attribute macros above a derive, before
//! it calls the derive. None of that can be done from the source alone. One case is safe: whatever
//! has the same condition as the derive itself is there in every build that has the code.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Attribute, Data, DeriveInput, Error, Expr, ExprLit, Lit, Meta, Path, Result, Token};

/// The attributes of an enum that the compiler itself, or one of its tools, reads.
const BUILT_IN: &str = "allow cfg clippy deny deprecated derive diagnostic doc expect forbid \
                        must_use non_exhaustive repr rlpc rustfmt warn";

const UNKNOWN: &str = "cannot be known from the source alone";

/// An attribute, with the text of each `cfg_attr` condition around it.
struct Conditional {
    conditions: Vec<String>,
    meta: Meta,
}

/// Replaces the attributes in `input` by those that it has in every build that has its code, less
/// the derive itself, which goes by one of `derive_names`.
pub(super) fn settle(input: &mut DeriveInput, derive_names: &[String]) -> Result<()> {
    let mut all = unfold(&input.attrs)?;
    let place = all.iter_mut().position(|each| remove_derive(&mut each.meta, derive_names));
    let place = place.ok_or_else(|| {
        Error::new(input.ident.span(), format!("whether this enum gets the derive {UNKNOWN}"))
    })?;
    if let Some(above) = all[..place].iter().find(|each| !is_built_in(each.meta.path())) {
        let message = format!(
            "this attribute may be a macro that changes the enum, so the code {UNKNOWN}: move \
             the derive of `ReservedCode` above it"
        );
        return Err(Error::new_spanned(&above.meta, message));
    }
    let assumed = all[place].conditions.clone();
    input.attrs = keep_certain(all, &assumed)?;

    let Data::Enum(data) = &mut input.data else { return Ok(()) };
    for variant in &mut data.variants {
        let all = unfold(&variant.attrs)?;
        if let Some(cfg) = all.iter().find(|each| each.meta.path().is_ident("cfg")) {
            let message = format!(
                "the variant `{}` is behind `#[cfg]`, so whether it is in the code {UNKNOWN}: \
                 give every build the same variants",
                variant.ident
            );
            return Err(Error::new_spanned(&cfg.meta, message));
        }
        variant.attrs = keep_certain(all, &assumed)?;
    }
    Ok(())
}

/// Takes rlpc's derive out of `meta`, and tells whether it was there.
fn remove_derive(meta: &mut Meta, derive_names: &[String]) -> bool {
    let Meta::List(list) = meta else { return false };
    let paths = list.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated);
    let Some(paths) = paths.ok().filter(|_| list.path.is_ident("derive")) else { return false };
    let is_ours = |path: &Path| {
        path.segments.last().is_some_and(|last| derive_names.iter().any(|name| last.ident == name))
    };
    let others = Vec::from_iter(paths.iter().filter(|path| !is_ours(path)));
    list.tokens = quote::quote!(#(#others),*);
    others.len() < paths.len()
}

fn is_built_in(path: &Path) -> bool {
    let first = path.segments.first();
    first.is_some_and(|first| BUILT_IN.split(' ').any(|known| first.ident == known))
}

/// Drops the conditions that are `assumed`. Options of the code may have no others.
fn keep_certain(all: Vec<Conditional>, assumed: &[String]) -> Result<Vec<Attribute>> {
    let mut kept = Vec::new();
    for Conditional { mut conditions, meta } in all {
        conditions.retain(|condition| !assumed.contains(condition));
        if matches!(&meta, Meta::List(list) if list.path.is_ident("derive") && list.tokens.is_empty())
        {
            continue;
        } else if conditions.is_empty() {
            kept.push(syn::parse_quote!(#[#meta]));
        } else if meta.path().is_ident("rlpc") {
            let message = format!(
                "these options are behind `#[cfg_attr]`, so whether they apply {UNKNOWN}: give \
                 every build the same options"
            );
            return Err(Error::new_spanned(meta, message));
        } else {
            let conditions: TokenStream = conditions.join(",").parse()?;
            kept.push(syn::parse_quote!(#[cfg_attr(all(#conditions), #meta)]));
        }
    }
    Ok(kept)
}

/// The attributes in order, with each `cfg_attr` replaced by those that it holds.
fn unfold(attributes: &[Attribute]) -> Result<Vec<Conditional>> {
    let mut all = Vec::new();
    for attribute in attributes {
        unfold_into(&mut all, attribute.meta.clone(), Vec::new())?;
    }
    Ok(all)
}

fn unfold_into(all: &mut Vec<Conditional>, meta: Meta, mut conditions: Vec<String>) -> Result<()> {
    if !meta.path().is_ident("cfg_attr") {
        all.push(Conditional { conditions, meta });
        return Ok(());
    }
    let mut trees = meta.require_list()?.tokens.clone().into_iter();
    let is_comma =
        |tree: &TokenTree| matches!(tree, TokenTree::Punct(mark) if mark.as_char() == ',');
    let condition = TokenStream::from_iter(trees.by_ref().take_while(|tree| !is_comma(tree)));
    conditions.push(condition.to_string());
    let inner = Punctuated::<Meta, Token![,]>::parse_terminated.parse2(trees.collect())?;
    inner.into_iter().try_for_each(|meta| unfold_into(all, meta, conditions.clone()))
}

/// The text of the doc comments that open `item`.
pub(super) fn doc(item: impl ToTokens) -> String {
    let leading = |input: syn::parse::ParseStream| {
        let attributes = Attribute::parse_outer(input)?;
        input.parse::<TokenStream>().map(|_| attributes)
    };
    let attributes = leading.parse2(item.into_token_stream()).unwrap_or_default();
    let line = |attribute: &Attribute| match &attribute.meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) if attribute.path().is_ident("doc") => {
            let text = text.value();
            Some(format!("{}\n", text.strip_prefix(' ').unwrap_or(&text)))
        }
        _ => None,
    };
    attributes.iter().filter_map(line).collect()
}
