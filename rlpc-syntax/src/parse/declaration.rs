//! The input of `reserved_code!`: a struct with its symbol type, then options.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use rlpc_codegen::internal::{Spec, SymbolType, WeightSource};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Ident, Result, Token, Type, TypeReference, Visibility};

use super::file_path::Environment;
use super::parsed::Parsed;
use super::{attributes, opaque};

/// Parses a declaration. It fails only if the struct itself cannot be read.
pub fn declaration(tokens: TokenStream, environment: Environment) -> Result<Parsed> {
    let parse = |input: ParseStream| {
        let (mut parsed, ty) = header(input, environment)?;
        parsed.options(input);
        if let Some(WeightSource::Profile(_)) = parsed.spec.weights {
            parsed.spec.message_type = Some(opaque::reveal(ty.into_token_stream()));
        } else if is_owned_string(&ty) {
            parsed.errors.insert(0, Error::new_spanned(ty, "the type of string symbols is `&str`"));
        }
        Ok(parsed)
    };
    // Apply `opaque::hide` only up to the first semicolon, where the symbol type ends. It would
    // mistake an option such as `[1; 256]` for an array type.
    let mut head = Vec::from_iter(tokens);
    let end = head.iter().position(|tree| opaque::punctuation(tree) == Some(';'));
    let options = head.split_off(end.unwrap_or(0));
    parse.parse2(opaque::hide(head.into_iter().collect()).into_iter().chain(options).collect())
}

/// The struct, and the type after its name.
fn header(input: ParseStream, environment: Environment) -> Result<(Parsed, Type)> {
    let explain = |error: Error| {
        Error::new(error.span(), format_args!("{error}: begin like `pub struct Name: u8;`"))
    };
    let attributes = input.call(Attribute::parse_outer)?;
    let visibility: Visibility = input.parse()?;
    input.parse::<Token![struct]>().map_err(explain)?;
    let name: Ident = input.parse().map_err(explain)?;
    input.parse::<Token![:]>().map_err(explain)?;
    let ty: Type = input.parse()?;
    if matches!(ty, Type::TraitObject(_) | Type::ImplTrait(_)) {
        return Err(explain(Error::new_spanned(
            ty,
            "expected the type of the symbols, not traits",
        )));
    }
    let semicolon = input.parse::<Token![;]>().map_err(explain);
    if semicolon.is_err() {
        input.parse::<Option<Token![,]>>()?;
    }

    let item = attributes::unit_struct(name, visibility.into_token_stream(), &attributes);
    let symbol_type = match built_in(&ty) {
        Some(built_in) => built_in,
        None if is_owned_string(&ty) => SymbolType::Str,
        None => SymbolType::Other(opaque::reveal(with_static(&ty))),
    };
    let errors = Vec::from_iter(semicolon.err());
    Ok((Parsed { errors, ..Parsed::new(item, Spec::new(symbol_type), environment) }, ty))
}

fn is_owned_string(ty: &Type) -> bool {
    matches!(primitive_name(ty).as_deref(), Some("str" | "String"))
}

/// The type, with `'static` added if it is a reference with no lifetime.
fn with_static(ty: &Type) -> TokenStream {
    match ty {
        Type::Group(group) => with_static(&group.elem),
        Type::Reference(TypeReference { lifetime: None, mutability, elem, .. }) => {
            quote!(&'static #mutability #elem)
        }
        other => other.to_token_stream(),
    }
}

/// The type, if it is one whose values are literals.
fn built_in(ty: &Type) -> Option<SymbolType> {
    match ty {
        Type::Group(group) => built_in(&group.elem),
        Type::Reference(reference) if reference.mutability.is_none() => {
            SymbolType::named(&format!("&{}", primitive_name(&reference.elem)?))
        }
        _ => SymbolType::named(&primitive_name(ty)?),
    }
}

/// The `u8` of `u8` or `core::primitive::u8`.
fn primitive_name(ty: &Type) -> Option<String> {
    match ty {
        Type::Group(group) => primitive_name(&group.elem),
        Type::Path(ty) => match Vec::from_iter(&ty.path.segments)[..] {
            [name] => Some(name.ident.to_string()),
            [_, module, name] if module.ident == "primitive" => Some(name.ident.to_string()),
            _ => None,
        },
        _ => None,
    }
}
