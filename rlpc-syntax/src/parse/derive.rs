//! The input of `#[derive(ReservedCode)]`: an enum, with options on it and on its variants.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use rlpc_codegen::Decimal;
use rlpc_codegen::internal::{
    Item, ItemKind, Key, Run, Spec, SpecSymbol, SymbolType, WeightSource,
};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Data, DeriveInput, Error, Fields, Ident, LitStr, Result, Variant};

use super::attributes::is_deprecated;
use super::file_path::Environment;
use super::names::{equals, repeated_option, unknown_option};
use super::parsed::Parsed;
use super::places::Extent;
use super::{lists, values};

/// Parses an enum. The item is the enum itself, or its tag if it names one.
///
/// It fails only if there is no enum of which a code could be made.
pub fn derive(input: &DeriveInput, environment: Environment) -> Result<Parsed> {
    let Data::Enum(data) = &input.data else {
        let message = "`ReservedCode` is for enums; `reserved_code!` takes other symbol types";
        return Err(Error::new(input.ident.span(), message));
    };
    let variants = Vec::from_iter(&data.variants);
    let visibility = input.vis.to_token_stream();
    let mut item = Item::new(input.ident.clone(), visibility, ItemKind::Enum);
    item.uses_deprecated =
        is_deprecated(&input.attrs) || variants.iter().any(|variant| is_deprecated(&variant.attrs));
    let mut parsed =
        Parsed::new(item, Spec::new(SymbolType::Other(TokenStream::new())), environment);
    for attribute in ours(&input.attrs) {
        let outcome = attribute.parse_args_with(|input: ParseStream| {
            parsed.options(input);
            Ok(())
        });
        parsed.errors.extend(outcome.err());
    }
    if !parsed.has_tag && parsed.errors.is_empty() {
        parsed.errors.extend(check_plain(input, &variants).err());
    }
    parsed.spec.symbol_type = SymbolType::Other(parsed.item.name.to_token_stream());
    parsed.variants(&variants);
    Ok(parsed)
}

/// Checks that the enum's own values can be symbols.
fn check_plain(input: &DeriveInput, variants: &[&Variant]) -> Result<()> {
    let fix = format!(
        "add `#[rlpc(tag = {}Tag)]` to define a fieldless copy of the enum, and code that",
        input.ident.unraw()
    );
    if let Some(variant) = variants.iter().find(|variant| !variant.fields.is_empty()) {
        let message = format!("a codeword cannot hold a variant's fields: {fix}");
        return Err(Error::new_spanned(&variant.fields, message));
    }
    if !input.generics.params.is_empty() {
        let message = format!("a generic enum cannot be the symbols of a code: {fix}");
        return Err(Error::new_spanned(&input.generics, message));
    }
    Ok(())
}

fn ours(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("rlpc"))
}

/// What `#[rlpc(..)]` says of one variant.
#[derive(Default)]
struct VariantOptions {
    weight: Option<(Decimal, Extent)>,
    name: Option<LitStr>,
}

impl VariantOptions {
    fn of(variant: &Variant) -> Result<Self> {
        if variant.ident.unraw() == "CODE" {
            let message = "this variant would hide the constant `CODE`: rename it, and keep its \
                           name in the code with `#[rlpc(name = \"CODE\")]`";
            return Err(Error::new(variant.ident.span(), message));
        }
        if let Some(attribute) = variant.fields.iter().flat_map(|field| ours(&field.attrs)).next() {
            let message = "fields take no options: move this to the variant";
            return Err(Error::new_spanned(attribute, message));
        }
        let mut options = Self::default();
        for attribute in ours(&variant.attrs) {
            attribute.parse_args_with(|input: ParseStream| options.parse(input))?;
        }
        Ok(options)
    }

    fn parse(&mut self, input: ParseStream) -> Result<()> {
        while !input.is_empty() {
            let key = input.call(Ident::parse_any)?;
            if key != "weight" && key != "name" {
                return Err(unknown_option(&key, &["weight", "name"]));
            }
            equals(&key, input)?;
            let is_repeated = if key == "weight" {
                self.weight.replace(Extent::of(input, values::weight)?).is_some()
            } else {
                self.name.replace(input.parse()?).is_some()
            };
            if is_repeated {
                return Err(repeated_option(&key));
            }
            lists::comma(input)?;
        }
        Ok(())
    }
}

impl Parsed {
    /// Makes the variants the alphabet, and takes their weights.
    fn variants(&mut self, variants: &[&Variant]) {
        let options: Vec<_> = variants
            .iter()
            .map(|variant| {
                VariantOptions::of(variant).unwrap_or_else(|error| {
                    self.errors.push(error);
                    VariantOptions::default()
                })
            })
            .collect();
        let symbols = variants.iter().zip(&options).map(|(variant, options)| {
            let (name, span) = match &options.name {
                Some(name) => (name.value(), name.span()),
                None => (variant.ident.unraw().to_string(), variant.ident.span()),
            };
            (Run::One(SpecSymbol::Path { tokens: self.path_of(variant), name }), span.into())
        });
        let symbols = symbols.collect();
        self.spec.symbols = Some(self.places.add_entries(Key::Symbols, symbols));
        self.rename_pairs(variants, &options);
        if self.errors.is_empty() {
            let outcome = self.variant_weights(variants, options);
            self.errors.extend(outcome.err());
        }
    }

    fn path_of(&self, variant: &Variant) -> TokenStream {
        let (name, ident) = (&self.item.name, &variant.ident);
        let is_tag = self.has_tag;
        // `A()` and `A {}` cannot be written as a bare path, but `A {}` is a value and a pattern of
        // both.
        let braces = (!is_tag && !matches!(variant.fields, Fields::Unit)).then(|| quote!({}));
        quote!(#name::#ident #braces)
    }

    /// Lets `weights = { .. }` give a renamed variant by its identifier, as Rust code does.
    fn rename_pairs(&mut self, variants: &[&Variant], options: &[VariantOptions]) {
        let Some(WeightSource::Pairs(pairs)) = &mut self.spec.weights else { return };
        let renamed: Vec<_> = (variants.iter().zip(options))
            .filter_map(|(variant, options)| Some((variant.ident.unraw(), options.name.as_ref()?)))
            .collect();
        for (symbol, _) in pairs {
            if let SpecSymbol::Path { name, .. } = symbol
                && let Some((_, new_name)) = renamed.iter().find(|(ident, _)| ident == name)
            {
                *name = new_name.value();
            }
        }
    }

    fn variant_weights(&mut self, variants: &[&Variant], all: Vec<VariantOptions>) -> Result<()> {
        let first_weight = all.iter().find_map(|options| options.weight.as_ref());
        match (first_weight, &self.spec.weights) {
            (Some((_, extent)), Some(_)) => {
                return Err(extent.error("the enum already gives `weights`: remove one of the two"));
            }
            (None, Some(_)) => return Ok(()),
            (None, None) if self.spec.codeword_lengths.is_some() => return Ok(()),
            _ => {}
        }
        let weights = variants.iter().zip(all).map(|(variant, options)| {
            options.weight.ok_or_else(|| {
                let message = "this variant has no weight: add `#[rlpc(weight = 1)]`, with its \
                               frequency in place of the 1";
                Error::new(variant.ident.span(), message)
            })
        });
        let weights = self.places.add_entries(Key::Weights, weights.collect::<Result<_>>()?);
        self.spec.weights = Some(WeightSource::List(weights));
        Ok(())
    }
}
