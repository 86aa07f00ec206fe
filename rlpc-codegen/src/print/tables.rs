//! A code's tables as statics, and the runtime's view of them.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rlpc_tables::tree::TreeNode;
use rlpc_tables::{DecodeTable, EncodeTable, Level, RunTable};

use super::literals::{hex, len, number, static_bytes};
use super::printer::Printer;
use crate::spec::Optimize;

/// A table that only adds speed.
struct SpeedTable {
    /// `decode` gives the static `RLPC_DECODE_TABLE` and the call `with_decode_table`.
    name: &'static str,
    bytes: Vec<u8>,
}

/// Defines `RLPC_FINGERPRINT` and `RLPC_LEVELS`.
pub(super) fn definition(fingerprint: u32, levels: &[Level], v2: &TokenStream) -> TokenStream {
    let (fingerprint, levels) = (hex(fingerprint.into(), 8), static_levels(levels, v2));
    quote! {
        const RLPC_FINGERPRINT: u32 = #fingerprint;
        #levels
    }
}

/// Defines `RLPC_LEVELS`.
pub(super) fn static_levels(levels: &[Level], v2: &TokenStream) -> TokenStream {
    let count = len(levels);
    let levels = levels.iter().map(|level| {
        let Level { length, count, first_rank, first_codeword } = *level;
        let (length, count) = (number(length), number(count));
        let (first_rank, first_codeword) = (number(first_rank), number(first_codeword));
        quote!(#v2::Level {
            length: #length,
            count: #count,
            first_rank: #first_rank,
            first_codeword: #first_codeword
        })
    });
    quote!(static RLPC_LEVELS: [#v2::Level; #count] = [#(#levels),*];)
}

/// Defines `RLPC_TREE`.
fn tree_nodes(nodes: &[TreeNode], v2: &TokenStream) -> TokenStream {
    let count = len(nodes);
    let nodes = nodes.iter().map(|&node| {
        let (width, symbols) = (number(node.width()), number(node.symbols() as u16));
        match node {
            TreeNode::Leaf { .. } => {
                quote!(#v2::TreeNode::Leaf { width: #width, symbols: #symbols })
            }
            TreeNode::Escape { .. } => quote!(#v2::TreeNode::Escape { width: #width }),
            TreeNode::Fork => quote!(#v2::TreeNode::Fork),
        }
    });
    quote!(static RLPC_TREE: [#v2::TreeNode; #count] = [#(#nodes),*];)
}

impl Printer<'_> {
    /// Defines `RLPC_TABLES`, `RLPC_FINGERPRINT`, and the function `rlpc_rank_in_slot`.
    pub(super) fn tables(&self) -> TokenStream {
        let (design, v2) = (self.design, &self.template.v2);
        let mut statics = self.rank_table();
        let mut additions = TokenStream::new();
        if let Some(tree) = design.tree() {
            statics.extend(tree_nodes(&tree.nodes, v2));
            statics
                .extend(static_bytes(&quote!(RLPC_TREE_RANKS), &design.codewords.ranks_in(tree)));
            additions.extend(quote!(.define_tree(&RLPC_TREE, &RLPC_TREE_RANKS)));
        }
        if let Some(slots) = design.byte_slots() {
            statics.extend(static_bytes(&quote!(RLPC_SLOTS), &slots));
            additions.extend(quote!(.with_byte_slots(&RLPC_RANKS, &RLPC_SLOTS)));
            for SpeedTable { name, bytes } in self.speed_tables(&slots) {
                let method = format_ident!("with_{name}_table");
                let name = format_ident!("RLPC_{}_TABLE", name.to_uppercase());
                statics.extend(static_bytes(&quote!(#name), &bytes));
                additions.extend(quote!(.#method(&#name)));
            }
        }

        let radix = number(design.radix());
        let definition = definition(design.fingerprint(), &design.codewords.levels, v2);
        // The view is a const, so that each call keeps only the tables that it uses.
        quote! {
            #definition
            const RLPC_TABLES: #v2::Tables<'static> =
                #v2::Tables::define(#radix, RLPC_FINGERPRINT, &RLPC_LEVELS) #additions;
            #statics
        }
    }

    /// The table of each slot's rank, and the function that reads it. An entry of all ones marks an
    /// empty slot, and entries are as narrow as that allows.
    fn rank_table(&self) -> TokenStream {
        let (slots, ranks) = (&self.design.slot_by_index, &self.design.codewords.ranks);
        let function = |body: TokenStream| {
            quote! {
                #[inline]
                const fn rlpc_rank_in_slot(rlpc_slot: u32) -> u32 {
                    #body
                }
            }
        };
        if slots == ranks && self.design.byte_slots().is_none() {
            return function(quote!(rlpc_slot));
        }
        let slot_count = slots.iter().max().map_or(0, |&slot| slot + 1);
        let entry = quote!(RLPC_RANKS.as_chunks().0[rlpc_slot as usize]);
        let (width, rank) = match ranks.len() + usize::from(slot_count as usize > ranks.len()) {
            ..=0x100 => (1, quote!(RLPC_RANKS[rlpc_slot as usize] as u32)),
            0x101..=0x1_0000 => (2, quote!(::core::primitive::u16::from_le_bytes(#entry) as u32)),
            _ => (4, quote!(u32::from_le_bytes(#entry))),
        };
        let mut bytes = vec![u8::MAX; width * slot_count as usize];
        for (&slot, rank) in slots.iter().zip(ranks) {
            bytes[width * slot as usize..][..width].copy_from_slice(&rank.to_le_bytes()[..width]);
        }
        let (slot_count, v2) = (number(slot_count), &self.template.v2);
        let mut items =
            function(quote!(if rlpc_slot < #slot_count { #rank } else { #v2::NO_SLOT }));
        items.extend(static_bytes(&quote!(RLPC_RANKS), &bytes));
        items
    }

    /// The look-up tables that speed this code up enough to be worth their size. `slots` is in rank
    /// order.
    fn speed_tables(&self, slots: &[u8]) -> Vec<SpeedTable> {
        if self.design.optimize == Optimize::Size {
            return Vec::new();
        }
        let levels = &self.design.codewords.levels;
        let shortest = u32::from(levels[0].length);

        let slot_count = slots.iter().max().map_or(0, |&slot| usize::from(slot) + 1);
        let mut bytes = vec![0; EncodeTable::len_for(slot_count)];
        EncodeTable::fill(levels, slots, &mut bytes);
        let mut tables = vec![SpeedTable { name: "encode", bytes }];

        if shortest <= DecodeTable::BITS.into() {
            let mut bytes = [0; DecodeTable::LEN];
            DecodeTable::fill(levels, slots, &mut bytes);
            tables.push(SpeedTable { name: "decode", bytes: bytes.to_vec() });
        }

        let bits = RunTable::kept_bits(levels, slots.len());
        if shortest <= bits {
            let mut bytes = vec![0; RunTable::len_for(bits)];
            RunTable::fill(levels, slots, &mut bytes);
            tables.push(SpeedTable { name: "run", bytes });
        }
        tables
    }
}
