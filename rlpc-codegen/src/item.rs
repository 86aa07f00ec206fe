//! The Rust item that a code is printed as.

use proc_macro2::{Ident, TokenStream};

/// What to define, and how it reaches the runtime.
#[derive(Clone, Debug)]
pub struct Item {
    /// The struct to define, or the enum that gets a `CODE`.
    pub name: Ident,
    /// Its visibility.
    pub visibility: TokenStream,
    /// Which of the two it is.
    pub kind: ItemKind,
    /// The path of the crate `rlpc`, unless it is `::rlpc`.
    pub crate_path: Option<TokenStream>,
    /// Whether the item or a variant is deprecated, which the expansion must not warn of.
    pub uses_deprecated: bool,
    /// The user's lint levels, as attributes for the rest of the expansion.
    pub lints: TokenStream,
}

/// The two forms of a code.
#[derive(Clone, Debug)]
pub enum ItemKind {
    /// A new unit struct.
    Struct {
        /// The user's attributes, doc comments among them.
        attributes: TokenStream,
        /// Whether any of them is a doc comment.
        is_documented: bool,
        /// The traits that those attributes derive, each with its `cfg_attr` condition if it has
        /// one.
        derived: Vec<(String, Option<TokenStream>)>,
        /// The user's `#[cfg]` attributes, which the struct's impls need as well.
        conditions: TokenStream,
    },
    /// The constant `CODE` of a fieldless enum, whose variants are the spec's symbols.
    Enum,
}

impl Item {
    /// An item that finds the runtime at `::rlpc`.
    pub fn new(name: Ident, visibility: TokenStream, kind: ItemKind) -> Self {
        Self {
            name,
            visibility,
            kind,
            crate_path: None,
            uses_deprecated: false,
            lints: TokenStream::new(),
        }
    }

    /// The path of the crate `rlpc`.
    pub(crate) fn rlpc(&self) -> TokenStream {
        self.crate_path.clone().unwrap_or_else(|| quote::quote!(::rlpc))
    }
}

#[cfg(feature = "builder")]
mod text {
    use quote::{ToTokens, quote};
    use syn::parse::Parser;

    use super::{Item, ItemKind};
    use crate::fault::{Fault, SpecPlace};

    /// One line of a doc comment. rustc refuses a comment with a character that changes the direction
    /// of text, so those become character references, which Markdown turns back.
    fn doc_line(line: &str) -> String {
        let spell = |character: char| match character {
            '\r' => " ".to_owned(),
            '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
                format!("&#x{:X};", u32::from(character))
            }
            _ => character.to_string(),
        };
        line.chars().map(spell).collect()
    }

    impl Item {
        /// A type, from its Rust text.
        pub fn type_from_text(text: &str) -> Result<proc_macro2::TokenStream, Fault> {
            syn::parse_str::<syn::Type>(text).map(ToTokens::into_token_stream).map_err(|_| {
                let text = text.escape_debug();
                SpecPlace::Whole
                    .fault(format_args!("`{text}` is not a type, such as `crate::Message`"))
            })
        }

        /// A struct, from the Rust text of its parts and the Markdown that opens its doc page.
        pub fn from_text(
            name: &str,
            visibility: &str,
            crate_path: &str,
            doc: &str,
        ) -> Result<Self, Fault> {
            let wrong = |text: &str, what: &str| {
                SpecPlace::Whole.fault(format_args!("`{}` is not {what}", text.escape_debug()))
            };
            let name = syn::parse_str(name)
                .map_err(|_| wrong(name, "an identifier: name the struct like `Words`"))?;
            let visibility: syn::Visibility = syn::parse_str(visibility)
                .map_err(|_| wrong(visibility, "a visibility, such as `pub` or `pub(crate)`"))?;
            let crate_path = syn::Path::parse_mod_style
                .parse_str(crate_path)
                .map_err(|_| wrong(crate_path, "a path, such as `my_facade::rlpc`"))?;
            let lines = doc.lines().map(|line| format!(" {}", doc_line(line)));
            let kind = ItemKind::Struct {
                attributes: quote!(#(#[doc = #lines])*),
                is_documented: !doc.is_empty(),
                derived: Vec::new(),
                conditions: quote!(),
            };
            let item = Self::new(name, visibility.into_token_stream(), kind);
            Ok(Self { crate_path: Some(crate_path.into_token_stream()), ..item })
        }
    }
}
