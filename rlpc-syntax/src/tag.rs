//! Defines the *tag* of an enum that has `#[rlpc(tag = ..)]`: an enum with the same variants, but
//! no fields.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use rlpc_codegen::internal::Item;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Ident};

/// The enum that `item` names, and the conversion to it from a reference to `source`.
pub fn define(item: &Item, source: &DeriveInput) -> TokenStream {
    let DeriveInput { attrs, vis, ident: name, generics, data: Data::Enum(data) } = source else {
        return TokenStream::new();
    };
    let tag = &item.name;
    let deprecated = item.uses_deprecated.then(|| quote!(#[allow(deprecated)]));
    let (parameters, arguments, where_clause) = generics.split_for_impl();
    let non_exhaustive = attrs.iter().filter(|attr| attr.path().is_ident("non_exhaustive"));
    let variants: Vec<_> = data.variants.iter().map(|variant| generated(&variant.ident)).collect();
    let doc = format!(" A variant of [`{}`], without its fields.", name.unraw());
    let variant_docs = variants
        .iter()
        .map(|variant| format!(" The tag of [`{}::{}`].", name.unraw(), variant.unraw()));
    quote! {
        #[doc = #doc]
        #[derive(
            ::core::clone::Clone,
            ::core::marker::Copy,
            ::core::fmt::Debug,
            ::core::cmp::PartialEq,
            ::core::cmp::Eq,
            ::core::hash::Hash,
        )]
        #(#non_exhaustive)*
        #vis enum #tag {
            #(#[doc = #variant_docs] #variants,)*
        }

        #[automatically_derived]
        #deprecated
        impl #parameters ::core::convert::From<&#name #arguments> for #tag #where_clause {
            #[inline]
            fn from(rlpc_value: &#name #arguments) -> Self {
                match *rlpc_value {
                    #(#name::#variants { .. } => Self::#variants,)*
                }
            }
        }
    }
}

/// A copy of `ident` that counts as macro output, so that lints on its spelling fire only on the
/// user's own enum.
fn generated(ident: &Ident) -> Ident {
    let mut copy = ident.clone();
    copy.set_span(Span::call_site().located_at(ident.span()));
    copy
}
