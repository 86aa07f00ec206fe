//! Prints packed strings as a static or as an enum.
//!
//! Only the macro prints these. Users never check them in, so they may use unversioned internals.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rlpc_tables::packed::{EntryLayout, Layout, Numbers};

use super::docs::inline_code;
use super::literals::{number, static_bytes};
use super::tables::static_levels;
use super::template::derives;
use crate::item::{Item, ItemKind};
use crate::strings::Packed;

/// The traits that every enum of strings derives.
const USUAL_TRAITS: [(&str, &str); 5] =
    [("clone", "Clone"), ("marker", "Copy"), ("fmt", "Debug"), ("cmp", "PartialEq"), ("cmp", "Eq")];

/// A variant of an enum of strings.
#[derive(Debug)]
pub struct TextVariant {
    /// The user's attributes, doc comments among them.
    pub attributes: TokenStream,
    /// Its name.
    pub name: Ident,
}

impl Packed {
    /// The strings as the static `item`.
    pub fn to_static(&self, item: &Item) -> TokenStream {
        let (Item { name, visibility, .. }, rlpc) = (item, item.rlpc());
        let (attributes, value) = (self.attributes(item), self.value(&rlpc));
        quote!(#attributes #visibility static #name: #rlpc::PackedStrings = #value;)
    }

    /// The strings as the enum `item`. Each of the `variants` shows its text on the doc page.
    pub fn to_enum(&self, item: &Item, variants: &[TextVariant], texts: &[String]) -> TokenStream {
        let (Item { name, visibility, lints, .. }, rlpc) = (item, item.rlpc());
        let (derived, conditions) = match &item.kind {
            ItemKind::Struct { derived, conditions, .. } => (&derived[..], Some(conditions)),
            ItemKind::Enum => (&[][..], None),
        };
        // Explicit discriminants stay equal to the strings' indices when a `#[cfg]` removes a variant.
        let variants = variants.iter().zip(texts).zip(0_u32..).map(|((variant, text), index)| {
            let TextVariant { attributes, name } = variant;
            let (doc, index) = (format!(" {}", inline_code(&format!("{text:?}"))), number(index));
            quote!(#attributes #[doc = ""] #[doc = #doc] #name = #index,)
        });
        let (attributes, value) = (self.attributes(item), self.value(&rlpc));
        let derives = derives(&USUAL_TRAITS, derived);
        let deprecated = item.uses_deprecated.then(|| quote!(#[allow(deprecated)]));
        quote! {
            #attributes
            #derives
            #visibility enum #name { #(#variants)* }

            #conditions
            #lints
            #deprecated
            const _: () = {
                static RLPC_STRINGS: #rlpc::PackedStrings = #value;
                impl #name {
                    #[doc = " This variant's string."]
                    #[inline]
                    #[must_use]
                    #visibility const fn text(self) -> #rlpc::PackedStr {
                        #rlpc::__private::strings::string(&RLPC_STRINGS, self as ::core::primitive::u32)
                    }
                }
                impl ::core::fmt::Display for #name {
                    fn fmt(&self, rlpc_formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                        ::core::fmt::Display::fmt(&Self::text(*self), rlpc_formatter)
                    }
                }
            };
        }
    }

    /// The user's attributes, and then the sizes as a paragraph of the doc page.
    fn attributes(&self, item: &Item) -> TokenStream {
        let own = match &item.kind {
            ItemKind::Struct { attributes, .. } => Some(attributes),
            ItemKind::Enum => None,
        };
        let (len, plain, index) = (self.layout.len, self.plain_bytes, self.index_bytes());
        let sizes = format!(
            " {len} string{}: {plain} bytes of plain text, packed into **{} bytes** and an index \
             of {index} bytes.",
            if len == 1 { "" } else { "s" },
            self.bytes_without_index(),
        );
        quote!(#own #[doc = ""] #[doc = #sizes])
    }

    /// A const expression of type `PackedStrings`.
    fn value(&self, rlpc: &TokenStream) -> TokenStream {
        let private = quote!(#rlpc::__private::strings);
        let levels = static_levels(&self.levels, &quote!(#rlpc::__private::v2));
        let bytes = static_bytes(&quote!(RLPC_BYTES), &self.bytes);
        let Layout { len, dictionary, entries: EntryLayout { first_pair, symbol_bits }, index } =
            self.layout;
        let [dictionary, index] = [dictionary, index].map(
            |Numbers { start, width }| quote!(#private::Numbers { start: #start, width: #width }),
        );
        quote!({
            use ::core::primitive::u8;
            #levels
            #bytes
            #private::new(&RLPC_LEVELS, &RLPC_BYTES, #private::Layout {
                len: #len,
                dictionary: #dictionary,
                entries: #private::EntryLayout { first_pair: #first_pair, symbol_bits: #symbol_bits },
                index: #index,
            })
        })
    }
}
