//! Works out which attributes a derive sees on an enum.
//!
//! Before it calls a derive, the compiler evaluates `cfg` and `cfg_attr`, and runs the attribute
//! macros above the derive. The command can do none of that, so it refuses an enum whose code may
//! depend on it. The exception is an attribute with the same `cfg_attr` condition as the derive:
//! every build that has the code has that attribute too.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use rlpc_syntax::cfg_attr::{self, ConditionalAttribute};
use syn::parse::Parser;
use syn::{Attribute, Data, DeriveInput, Error, Expr, ExprLit, Lit, Meta, Path, Result};

use super::tokens::is_mark;

/// The attributes that are known not to be macros: `rlpc`, and those of the compiler and its tools.
const BUILT_IN: &str = "allow automatically_derived cfg clippy cold deny deprecated derive \
                        diagnostic doc expect export_name forbid ignore inline link_section \
                        macro_use must_use no_implicit_prelude no_mangle non_exhaustive path repr \
                        rlpc rustfmt should_panic target_feature test track_caller unsafe used \
                        warn";

pub(super) const UNKNOWN: &str = "cannot be known from the source alone";

/// Rewrites the attributes of `input` to those that the derive would see, or fails if they depend
/// on the build. It also removes the derive itself, which has one of `derive_names`.
pub(super) fn resolve(input: &mut DeriveInput, derive_names: &[String]) -> Result<()> {
    let mut all = flatten(&input.attrs)?;
    let place = all.iter_mut().position(|each| remove_derive(each, derive_names));
    let place = place.ok_or_else(|| {
        Error::new(input.ident.span(), format!("whether this enum gets the derive {UNKNOWN}"))
    })?;
    let may_be_macro =
        |each: &&ConditionalAttribute| possible_macro(each.meta.path().to_token_stream()).is_some();
    if let Some(above) = all[..place].iter().find(may_be_macro) {
        let message = format!(
            "this attribute may be a macro that changes the enum, so the code {UNKNOWN}: move \
             the derive of `ReservedCode` above it"
        );
        return Err(Error::new_spanned(&above.meta, message));
    }
    let assumed = Vec::from_iter(all[place].conditions.iter().map(ToString::to_string));
    input.attrs = keep_certain(all, &assumed)?;

    let Data::Enum(data) = &mut input.data else { return Ok(()) };
    for variant in &mut data.variants {
        let all = flatten(&variant.attrs)?;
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

/// Takes rlpc's derive out of `attribute`, and returns whether it was there.
fn remove_derive(attribute: &mut ConditionalAttribute, derive_names: &[String]) -> bool {
    let is_ours = |path: &Path| {
        path.segments.last().is_some_and(|last| derive_names.iter().any(|name| last.ident == name))
    };
    let (ours, others): (Vec<_>, Vec<_>) = attribute.derived_paths().into_iter().partition(is_ours);
    match &mut attribute.meta {
        Meta::List(list) if !ours.is_empty() => list.tokens = quote!(#(#others),*),
        _ => return false,
    }
    true
}

/// The first word of an attribute that may be a macro. `attribute` is what is inside `#[..]`.
pub(super) fn possible_macro(attribute: TokenStream) -> Option<Ident> {
    let mut trees = attribute.into_iter().skip_while(|tree| is_mark(tree, ':'));
    match (trees.next()?, trees.next()) {
        (TokenTree::Ident(name), Some(TokenTree::Group(arguments))) if name == "cfg_attr" => {
            let arguments = Vec::from_iter(arguments.stream());
            let mut attributes = arguments.split(|tree| is_mark(tree, ',')).skip(1);
            attributes.find_map(|inner| possible_macro(inner.iter().cloned().collect()))
        }
        (TokenTree::Ident(name), _) if !BUILT_IN.split(' ').any(|known| name == known) => {
            Some(name)
        }
        _ => None,
    }
}

/// Turns `all` back into attributes, without the conditions that are `assumed` to be true. Fails if
/// an `#[rlpc(..)]` has any other condition.
fn keep_certain(all: Vec<ConditionalAttribute>, assumed: &[String]) -> Result<Vec<Attribute>> {
    let mut kept = Vec::new();
    for mut attribute in all {
        attribute.conditions.retain(|condition| !assumed.contains(&condition.to_string()));
        let meta = &attribute.meta;
        if meta.path().is_ident("derive") && attribute.derived_paths().is_empty() {
            continue;
        }
        kept.push(match attribute.condition() {
            None => syn::parse_quote!(#[#meta]),
            Some(_) if meta.path().is_ident("rlpc") => {
                let message = format!(
                    "these options are behind `#[cfg_attr]`, so whether they apply {UNKNOWN}: \
                     give every build the same options"
                );
                return Err(Error::new_spanned(meta, message));
            }
            Some(condition) => syn::parse_quote!(#[cfg_attr(#condition, #meta)]),
        });
    }
    Ok(kept)
}

/// Flattens every `cfg_attr`. One that cannot be parsed is an error, since it may hold options.
fn flatten(attributes: &[Attribute]) -> Result<Vec<ConditionalAttribute>> {
    let all = cfg_attr::flatten(attributes);
    match all.iter().find(|each| each.meta.path().is_ident("cfg_attr")) {
        Some(malformed) => {
            Err(Error::new_spanned(&malformed.meta, "expected `cfg_attr(condition, attribute)`"))
        }
        None => Ok(all),
    }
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
