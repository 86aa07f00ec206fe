//! What every expansion has in common: the type, its docs, and the signatures of its methods.

use std::collections::BTreeSet;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

use crate::item::{Item, ItemKind};
use crate::symbol::SymbolType;

/// What differs from one code to the next.
pub(super) struct CodeParts {
    /// The doc page, line by line.
    pub(super) docs: Vec<String>,
    /// Defines `RLPC_TABLES`, `RLPC_FINGERPRINT`, `RLPC_SYMBOLS`, `RLPC_LENGTHS` and
    /// `rlpc_rank_in_slot`.
    pub(super) tables: TokenStream,
    /// A const expression for the symbol that has `rlpc_rank`, an integer.
    pub(super) at_rank: TokenStream,
    pub(super) slots: SlotCode,
    /// The body of `decode_word`, for a binary code.
    pub(super) decode_word: Option<TokenStream>,
    /// Whether the code is a `DigitCode`.
    pub(super) has_digits: bool,
}

/// The parts of an expansion that depend on the choice of slots.
#[derive(Default)]
pub(super) struct SlotCode {
    /// Statics and functions that the rest needs.
    pub(super) items: TokenStream,
    /// An expression of type `u32`, given `rlpc_symbol: &S`.
    pub(super) slot_of: TokenStream,
    /// A const expression of type `u32`, given `index: usize`.
    pub(super) slot_at: TokenStream,
    /// Overrides of the provided methods of `Alphabet`.
    pub(super) overrides: TokenStream,
    /// Whether each symbol is a `u8` and is its own slot.
    pub(super) is_own_byte: bool,
}

/// The paths and types that an expansion uses, and the methods that assemble it.
pub(super) struct ItemTemplate<'a> {
    pub(super) item: &'a Item,
    pub(super) rlpc: TokenStream,
    pub(super) v2: TokenStream,
    /// The unit struct that implements the traits.
    pub(super) code: TokenStream,
    /// The symbol type as the code returns it.
    pub(super) static_type: TokenStream,
    /// The symbol type as the traits accept it, and the generics that it needs.
    pub(super) any_type: TokenStream,
    pub(super) generics: Option<TokenStream>,
    /// The symbol type with its lifetime elided.
    pub(super) elided_type: TokenStream,
    /// Its name, if it is built in.
    primitive: Option<String>,
}

impl<'a> ItemTemplate<'a> {
    pub(super) fn new(item: &'a Item, ty: &SymbolType) -> Self {
        let rlpc = item.rlpc();
        let code = match item.kind {
            ItemKind::Struct { .. } => item.name.to_token_stream(),
            ItemKind::Enum => {
                format_ident!("{}Code", item.name, span = Span::call_site()).into_token_stream()
            }
        };
        Self {
            item,
            v2: quote!(#rlpc::__private::v2),
            rlpc,
            code,
            static_type: ty.with_lifetime(&quote!('static)),
            any_type: ty.with_lifetime(&quote!('s)),
            generics: matches!(ty, SymbolType::Str).then(|| quote!(<'s>)),
            elided_type: ty.with_lifetime(&TokenStream::new()),
            primitive: (!matches!(ty, SymbolType::Other(_)))
                .then(|| ty.to_string().replace('&', "")),
        }
    }

    /// The whole expansion of a code over an alphabet.
    pub(super) fn fill(&self, parts: &CodeParts) -> TokenStream {
        let (methods, traits) = (self.methods(parts), self.traits(parts));
        let CodeParts { docs, tables, slots: SlotCode { items, .. }, .. } = parts;
        let mut primitives = vec!["u8", "u32", "usize"];
        primitives.extend(parts.decode_word.is_some().then_some("u64"));
        let calls = if parts.has_digits { "DigitCode" } else { "Code" };
        self.wrap(docs, calls, &primitives, &quote!(#methods #traits #items #tables))
    }

    /// The code's type with its doc page, followed by `body` inside `const _: () = { .. }`.
    ///
    /// `calls` names the trait that the type implements. `primitives` are the primitive types that
    /// `body` uses. They are imported from `core`, in case the user has shadowed them.
    pub(super) fn wrap(
        &self,
        docs: &[String],
        calls: &str,
        primitives: &[&str],
        body: &TokenStream,
    ) -> TokenStream {
        let Self { item: Item { name, visibility, kind, lints, .. }, code, .. } = self;
        let docs = docs.iter().map(|line| format!(" {line}").trim_end().to_owned());
        let docs = quote!(#(#[doc = #docs])*);
        let (outside, inside) = match kind {
            ItemKind::Struct { attributes, is_documented, derived, conditions } => {
                let break_line = is_documented.then(|| quote!(#[doc = ""]));
                let definition = self.definition(derived);
                (quote!(#attributes #break_line #docs #definition #conditions), None)
            }
            ItemKind::Enum => {
                let definition = self.definition(&[]);
                // The constant's type has no page on which a reader could find its calls.
                let calls = format!(" Its calls are those of the trait `rlpc::{calls}`.");
                let inside = quote! {
                    #[doc = " The type of the constant `CODE`."]
                    #definition
                    impl #name {
                        #docs
                        #[doc = ""]
                        #[doc = #calls]
                        #visibility const CODE: #code = #code;
                    }
                };
                (TokenStream::new(), Some(inside))
            }
        };
        let deprecated = self.item.uses_deprecated.then(|| quote!(#[allow(deprecated)]));
        let primitives = primitives.iter().copied().chain(self.primitive.as_deref());
        let primitives =
            BTreeSet::from_iter(primitives).into_iter().map(|name| format_ident!("{name}"));
        quote! {
            #outside
            #lints
            #deprecated
            const _: () = {
                use ::core::primitive::{#(#primitives),*};
                #inside
                #body
            };
        }
    }

    /// The `const fn fingerprint`, which shadows the trait's method.
    pub(super) fn fingerprint_method(&self) -> TokenStream {
        let visibility = &self.item.visibility;
        quote! {
            #[doc = " A hash of the symbols' names and codewords, which changes when they do."]
            #[must_use]
            #visibility const fn fingerprint(&self) -> u32 {
                RLPC_FINGERPRINT
            }
        }
    }

    /// The unit struct, with those of the usual derives that the user has not asked for already.
    fn definition(&self, derived: &[(String, Option<TokenStream>)]) -> TokenStream {
        let usual =
            [("clone", "Clone"), ("marker", "Copy"), ("fmt", "Debug"), ("default", "Default")];
        let derives = derives(&usual, derived);
        let (visibility, code) = (&self.item.visibility, &self.code);
        quote!(#derives #visibility struct #code;)
    }

    /// The `const fn`s, which shadow the traits' methods of the same names.
    fn methods(&self, parts: &CodeParts) -> TokenStream {
        let Self { rlpc, code, static_type: ty, item: Item { visibility, .. }, .. } = self;
        let (slot_at, option) = (&parts.slots.slot_at, quote!(::core::option::Option));
        let Self { v2, any_type, generics, .. } = self;
        let lifetime = if generics.is_some() { quote!('s) } else { quote!('static) };
        let code_ref = if parts.slots.is_own_byte { "byte_code_ref" } else { "code_ref" };
        let code_ref = format_ident!("{code_ref}");
        let binary = parts.decode_word.as_ref().map(|decode_word| {
            quote! {
                #[doc = " This code as a value of one concrete type, to keep among other codes."]
                #[inline]
                #[must_use]
                #visibility const fn code_ref #generics(&self) -> #rlpc::CodeRef<#lifetime, #any_type> {
                    #v2::#code_ref(&Self, RLPC_TABLES)
                }
                #[doc = " The codeword of `symbols()[index]`, or `None` past the end."]
                #[must_use]
                #visibility const fn codeword_at(&self, index: usize) -> #option<#rlpc::Codeword> {
                    if index < RLPC_SYMBOLS.len() {
                        RLPC_TABLES.codeword_of_rank(rlpc_rank_in_slot(#slot_at))
                    } else {
                        #option::None
                    }
                }
                #[doc = " The symbol whose codeword starts at the top bit of `window`, and that"]
                #[doc = " codeword's length. `None` means that the bits start no codeword."]
                #[inline]
                #[must_use]
                #visibility const fn decode_word(&self, window: u64) -> #option<(#ty, u8)> {
                    #decode_word
                }
            }
        });
        let fingerprint = self.fingerprint_method();
        let methods = quote! {
            impl #code {
                #[doc = " The alphabet, in declared order."]
                #[must_use]
                #visibility const fn symbols(&self) -> &'static [#ty] {
                    &RLPC_SYMBOLS
                }
                #[doc = " The length of each symbol's codeword, in declared order."]
                #[must_use]
                #visibility const fn lengths(&self) -> &'static [u8] {
                    &RLPC_LENGTHS
                }
                #fingerprint
                #binary
            }
        };
        if binary.is_none() {
            return methods;
        }
        // The parameters `index` and `window` appear on doc pages, so they have no `rlpc_` prefix.
        // A user's constant of either name would turn the parameter into a pattern. So define
        // functions that shadow such constants, in a block that mentions none of the user's
        // symbols.
        quote! {
            const _: () = {
                #[doc = " Hides any constant that is named like this parameter."]
                const fn index() {}
                #[doc = " Likewise."]
                const fn window() {}
                #methods
            };
        }
    }

    fn traits(&self, parts: &CodeParts) -> TokenStream {
        let Self { rlpc, v2, code, any_type: ty, elided_type: elided, generics, .. } = self;
        let CodeParts { at_rank, slots: SlotCode { slot_of, overrides, .. }, .. } = parts;
        let is_binary = parts.decode_word.is_some();
        let matched_decode = is_binary.then(|| {
            quote! {
                #[inline]
                fn matched_decode(&self, rlpc_window: u64) -> ::core::option::Option<(#ty, u8)> {
                    Self::decode_word(self, rlpc_window)
                }
            }
        });
        let binary = is_binary.then(|| {
            quote! {
                impl #generics #rlpc::Code<#ty> for #code {
                    #[inline]
                    fn code_ref(&self) -> #rlpc::CodeRef<'_, #ty> {
                        Self::code_ref(self)
                    }
                }
            }
        });
        let digits = parts.has_digits.then(|| quote!(impl #rlpc::DigitCode<#elided> for #code {}));
        quote! {
            #binary
            #digits
            #[doc(hidden)]
            impl #generics #v2::Alphabet<#ty> for #code {
                #[inline]
                fn tables(&self) -> #v2::Tables<'_> {
                    RLPC_TABLES
                }
                #[inline]
                fn declared_symbols(&self) -> &[#ty] {
                    &RLPC_SYMBOLS
                }
                #[inline]
                fn declared_lengths(&self) -> &[u8] {
                    &RLPC_LENGTHS
                }
                #[inline]
                fn slot_of(&self, rlpc_symbol: &#ty) -> u32 {
                    #slot_of
                }
                #[inline]
                fn rlpc_rank_in_slot(&self, rlpc_slot: u32) -> u32 {
                    rlpc_rank_in_slot(rlpc_slot)
                }
                #[inline]
                fn symbol_at_rank(&self, rlpc_rank: u32) -> #ty {
                    #at_rank
                }
                #matched_decode
                #overrides
            }
        }
    }
}

/// Attributes that derive the `usual` traits, each a module of `core` and a name, except where the
/// user has `derived` them.
pub(super) fn derives(
    usual: &[(&str, &str)],
    derived: &[(String, Option<TokenStream>)],
) -> TokenStream {
    let (mut always, mut sometimes) = (Vec::new(), TokenStream::new());
    for (module, name) in usual {
        let own = derived.iter().filter(|(own, _)| own == name);
        let (module, name) = (format_ident!("{module}"), format_ident!("{name}"));
        let path = quote!(::core::#module::#name);
        match own.map(|(_, condition)| condition.as_ref()).collect::<Option<Vec<_>>>() {
            None => {}
            Some(conditions) if conditions.is_empty() => always.push(path),
            Some(conditions) => {
                sometimes.extend(quote!(#[cfg_attr(not(any(#(#conditions),*)), derive(#path))]));
            }
        }
    }
    quote!(#[derive(#(#always),*)] #sometimes)
}
