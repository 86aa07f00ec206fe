//! Prints the code that maps a symbol to its slot, and back.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rlpc_tables::StringSlots;

use super::literals::{len, nth, number, static_bytes, words};
use super::printer::Printer;
use super::template::SlotCode;
use crate::integer::{Integer, IntegerType};
use crate::item::ItemKind;
use crate::slots::{Slots, distances};
use crate::symbol::{SpecSymbol, SymbolType};

impl Printer<'_> {
    pub(super) fn slot_code(&self) -> SlotCode {
        let is_enum = matches!(self.template.item.kind, ItemKind::Enum);
        let (items, slot_of) = match self.design.slots {
            Slots::Offset { base } => return self.offset(base),
            Slots::Lookup { base } => self.lookup(base),
            Slots::Search => self.search(),
            Slots::Hash => self.hash(),
            Slots::Match => self.matched(is_enum && self.design.left_out == 0),
        };
        let overrides = self.symbol_in_slot(|| {
            if self.has_paths() {
                nth(&quote!(rlpc_slot), self.expressions.iter())
            } else {
                quote!(RLPC_SYMBOLS[rlpc_slot as usize])
            }
        });
        SlotCode { items, slot_of, slot_at: quote!(index as u32), overrides, is_own_byte: false }
    }

    fn offset(&self, base: Integer) -> SlotCode {
        let ty = &self.design.symbol_type;
        let is_own_slot = base == Integer::ZERO;
        let is_own_byte = is_own_slot && matches!(ty, SymbolType::Integer(IntegerType::BYTE));
        let overrides = match ty {
            _ if is_own_byte => {
                let mut overrides = self.symbol_in_slot(|| quote!(rlpc_slot));
                overrides.extend(byte_slices());
                overrides
            }
            SymbolType::Char if is_own_slot => self.symbol_in_slot(|| quote!(rlpc_slot as char)),
            SymbolType::Integer(integer) => self.symbol_in_slot(|| {
                let ty = &self.template.static_type;
                match (integer.name(), is_own_slot) {
                    ("u8", _) => quote!(rlpc_slot.wrapping_add(#base)),
                    ("i8", _) => quote!(rlpc_slot.cast_signed().wrapping_add(#base)),
                    (_, true) => quote!(rlpc_slot as #ty),
                    (_, false) => quote!((rlpc_slot as #ty).wrapping_add(#base)),
                }
            }),
            _ => self.symbol_in_slot(|| {
                let first = &self.design.symbols[0];
                quote!(char::from_u32(rlpc_slot as u32 + #base).unwrap_or(#first))
            }),
        };
        SlotCode {
            items: self.distance(base),
            slot_of: quote!(rlpc_distance(*rlpc_symbol)),
            slot_at: quote!(rlpc_distance(RLPC_SYMBOLS[index])),
            overrides,
            is_own_byte,
        }
    }

    /// The method `symbol_in_slot`, if the runtime will call it.
    fn symbol_in_slot(&self, body: impl FnOnce() -> TokenStream) -> TokenStream {
        if self.design.byte_slots().is_none() {
            return TokenStream::new();
        }
        let (ty, body) = (&self.template.any_type, body());
        quote! {
            #[inline]
            fn symbol_in_slot(&self, rlpc_slot: u8) -> #ty {
                #body
            }
        }
    }
}

impl<D> Printer<'_, D> {
    /// Defines `rlpc_distance`, which subtracts `base` from a value. If the value is below `base`,
    /// or the difference overflows a `u32`, the result is greater than any symbol's.
    fn distance(&self, base: Integer) -> TokenStream {
        let (ty, v2) = (&self.template.static_type, &self.template.v2);
        let integer = match *self.symbol_type {
            SymbolType::Integer(integer) => Some(integer),
            _ => None,
        };
        let mut distance =
            if integer.is_some() { quote!(rlpc_symbol) } else { quote!(rlpc_symbol as u32) };
        if base != Integer::ZERO {
            let value = if integer.is_some() { distance } else { quote!((#distance)) };
            distance = quote!(#value.wrapping_sub(#base));
        }
        if integer.is_some_and(IntegerType::is_signed) {
            distance = quote!(#distance.cast_unsigned());
        }
        let body = match integer.map_or("32", |integer| &integer.name()[1..]) {
            "32" => distance,
            "8" | "16" => quote!(#distance as u32),
            width => {
                // A `usize` may have as few as 16 bits, so it is widened before it is compared.
                let (unsigned, cast) = match width {
                    "size" => (format_ident!("u64"), Some(quote!(as ::core::primitive::u64))),
                    _ => (format_ident!("u{width}"), None),
                };
                quote! {
                    let rlpc_wide: ::core::primitive::#unsigned = #distance #cast;
                    if rlpc_wide < 0x8000_0000 { rlpc_wide as u32 } else { #v2::NO_SLOT }
                }
            }
        };
        quote! {
            #[inline]
            const fn rlpc_distance(rlpc_symbol: #ty) -> u32 {
                #body
            }
        }
    }

    pub(super) fn lookup(&self, base: Integer) -> (TokenStream, TokenStream) {
        let v2 = &self.template.v2;
        let distances: Vec<usize> = distances(self.symbols, base).collect();
        // There are under 256 symbols, so slot 255 is free to mean "not a symbol".
        let mut table = vec![u8::MAX; distances.iter().max().map_or(0, |last| last + 1)];
        for (index, distance) in distances.into_iter().enumerate() {
            table[distance] = index as u8;
        }
        let mut items = self.distance(base);
        items.extend(static_bytes(&quote!(RLPC_INDICES), &table));
        let span = len(&table);
        let slot_of = quote! {
            let rlpc_place: u32 = rlpc_distance(*rlpc_symbol);
            if rlpc_place < #span { RLPC_INDICES[rlpc_place as usize] as u32 } else { #v2::NO_SLOT }
        };
        (items, slot_of)
    }

    pub(super) fn search(&self) -> (TokenStream, TokenStream) {
        let (symbols, v2) = (self.symbols, &self.template.v2);
        if symbols.is_sorted_by_key(SpecSymbol::ordinal) {
            let slot_of = quote!(RLPC_SYMBOLS.binary_search(rlpc_symbol).map_or(#v2::NO_SLOT, |rlpc_index| rlpc_index as u32));
            return (TokenStream::new(), slot_of);
        }
        let mut order: Vec<usize> = (0..symbols.len()).collect();
        order.sort_by_cached_key(|&index| symbols[index].ordinal());
        let sorted = order.iter().map(|&index| &symbols[index]);
        let mut items = self.static_symbols(&quote!(RLPC_SORTED), sorted);
        // Use one byte for each index where that is enough, to save flash on small targets.
        let (indices, index) = if symbols.len() <= 256 {
            let bytes = order.iter().map(|&index| index as u8).collect();
            (bytes, quote!(RLPC_INDICES[rlpc_place] as u32))
        } else {
            (words(order), quote!(u32::from_le_bytes(RLPC_INDICES.as_chunks().0[rlpc_place])))
        };
        items.extend(static_bytes(&quote!(RLPC_INDICES), &indices));
        (
            items,
            quote!(RLPC_SORTED.binary_search(rlpc_symbol).map_or(#v2::NO_SLOT, |rlpc_place| #index)),
        )
    }

    pub(super) fn hash(&self) -> (TokenStream, TokenStream) {
        let v2 = &self.template.v2;
        let names = Vec::from_iter(self.symbols.iter().map(SpecSymbol::name));
        let names = Vec::from_iter(names.iter().map(String::as_str));
        let state = phf_generator::generate_hash_with_hash_fn(&names, hashes);
        let (key, count) = (number(state.key), len(&state.disps));
        let displacements = state.disps.iter().map(|&(first, second)| {
            let (first, second) = (number(first), number(second));
            quote!((#first, #second))
        });
        let indices = words(state.map.iter().copied());
        let slots = StringSlots::new(state.key, &state.disps, &indices);
        assert!(
            names.iter().zip(0..).all(|(name, index)| slots.slot_of(&names, name) == index),
            "this version of `phf_generator` makes tables that rlpc cannot read: use 0.14.0"
        );
        let indices = static_bytes(&quote!(RLPC_INDICES), &indices);
        let items = quote! {
            const RLPC_STRINGS: #v2::StringSlots<'static> =
                #v2::StringSlots::new(#key, &RLPC_DISPLACEMENTS, &RLPC_INDICES);
            static RLPC_DISPLACEMENTS: [(u32, u32); #count] = [#(#displacements),*];
            #indices
        };
        (items, quote!(RLPC_STRINGS.slot_of(&RLPC_SYMBOLS, rlpc_symbol)))
    }
}

/// The runtime's own hash of `name`, in the form that `phf`'s search takes.
fn hashes(name: &&str, key: &u64) -> phf_shared::Hashes {
    // Only `phf_shared` can make this struct, so take one and replace its fields.
    let mut hashes = phf_shared::hash(&0_u8, key);
    [hashes.g, hashes.f1, hashes.f2] = rlpc_tables::hash_string(name, *key);
    hashes
}

/// Tells the runtime that a slice of symbols is already a slice of slots.
fn byte_slices() -> TokenStream {
    let option = quote!(::core::option::Option);
    quote! {
        #[inline]
        fn as_slots<'a>(&self, rlpc_symbols: &'a [u8]) -> #option<&'a [u8]> {
            #option::Some(rlpc_symbols)
        }
        #[inline]
        fn as_slots_mut<'a>(&self, rlpc_symbols: &'a mut [u8]) -> #option<&'a mut [u8]> {
            #option::Some(rlpc_symbols)
        }
    }
}
