//! A bound on the size of one message.
//!
//! A value's size is at most a fixed part, which it has when all its collections and strings are
//! empty, plus a part for each item. So no message is larger than the fixed part of the root, plus
//! `max_items` times the largest item anywhere in the type.

use std::collections::HashMap;

use rlpc_tables::message::{Kind, MAX_DEPTH};

use super::design::{DesignedNode, Role};
use crate::spec::MessageOptions;

/// The most bits in a varint: 19 groups, for a 128-bit integer.
const MAX_VARINT_BITS: u32 = 8 * u128::BITS.div_ceil(7);

/// The most bits in one message, unless there is no bound that fits a `u64`.
pub(super) fn max_bits(
    nodes: &[DesignedNode],
    is_complete: bool,
    options: &MessageOptions,
) -> Option<u64> {
    let mut bound =
        Bound { nodes, is_complete, max_items: options.max_items, known: HashMap::new() };
    let depth = options.max_depth.map_or(MAX_DEPTH, usize::from);
    let mut largest_item = 0;
    for node in nodes {
        let item = match node.profile.kind {
            Kind::Seq | Kind::Map => bound.sum(&node.profile.children, depth)?,
            // A text is never longer than its plain form.
            Kind::Str | Kind::Bytes => 8,
            _ => 0,
        };
        largest_item = largest_item.max(item);
    }
    bound
        .fixed_part(0, depth)?
        .checked_add(largest_item.checked_mul(options.max_items.unwrap_or(0))?)
}

struct Bound<'a> {
    nodes: &'a [DesignedNode],
    is_complete: bool,
    max_items: Option<u64>,
    /// The fixed part for each node and depth so far. A recursive type meets them many times.
    known: HashMap<(usize, usize), u64>,
}

impl Bound<'_> {
    /// The most bits in the fixed part of a value at `place` that may nest `depth` more levels.
    fn fixed_part(&mut self, place: usize, depth: usize) -> Option<u64> {
        if let Some(&bits) = self.known.get(&(place, depth)) {
            return Some(bits);
        }
        let (nodes, node) = (self.nodes, &self.nodes[place]);
        let (kind, children) = (node.profile.kind, &node.profile.children[..]);
        let bits = match kind {
            Kind::Untrained => return None,
            Kind::Unit => 0,
            Kind::Bool => 1,
            Kind::Link => self.fixed_part(children[0], depth)?,
            Kind::Option if !nodes[children[0]].symbols.is_empty() => {
                self.fixed_part(children[0], depth)?
            }
            Kind::Option => self.nested(children, depth)?.checked_add(1)?,
            Kind::Struct | Kind::Tuple => self.nested(children, depth)?,
            Kind::Array => self.nested(children, depth)?.checked_mul(node.profile.len.into())?,
            Kind::Seq | Kind::Map | Kind::Str | Kind::Bytes => {
                longest_symbol(node, Kind::U64.default_bits(self.max_items?))
            }
            Kind::Enum => self.largest_variant(node, depth)?,
            _ => {
                let default_bits = match kind {
                    Kind::U128 | Kind::I128 => MAX_VARINT_BITS,
                    _ => kind.default_bits(kind.max_key()),
                };
                let codes = children.iter().map(|&change| &nodes[change]).chain([node]);
                codes.map(|code| longest_symbol(code, default_bits)).max()?
            }
        };
        self.known.insert((place, depth), bits);
        Some(bits)
    }

    fn sum(&mut self, places: &[usize], depth: usize) -> Option<u64> {
        places.iter().try_fold(0_u64, |sum, &place| sum.checked_add(self.fixed_part(place, depth)?))
    }

    /// As [`Self::sum`], one level deeper. A value that is too deep is never written.
    fn nested(&mut self, places: &[usize], depth: usize) -> Option<u64> {
        depth.checked_sub(1).map_or(Some(0), |depth| self.sum(places, depth))
    }

    /// Unless the profile is complete, the type may have other variants, of any size.
    fn largest_variant(&mut self, node: &DesignedNode, depth: usize) -> Option<u64> {
        let escape = node.symbol(Role::Escape).filter(|_| self.is_complete)?;
        let coded =
            node.symbols[..node.profile.arms.len()].iter().map(|symbol| symbol.length.into());
        let escaped = (node.profile.escaped.iter())
            .map(|&index| u32::from(escape.length) + Kind::Enum.default_bits(index.into()));
        let mut largest = node.symbol(Role::None).map_or(0, |none| none.length.into());
        for (tag_bits, &child) in coded.chain(escaped).zip(&node.profile.children) {
            let content = match self.nodes[child].profile.kind {
                Kind::Unit | Kind::Struct | Kind::Tuple => self.fixed_part(child, depth),
                // It is a newtype variant, which is a level of nesting.
                _ => self.nested(&[child], depth),
            };
            largest = content?.checked_add(tag_bits.into())?.max(largest);
        }
        Some(largest)
    }
}

/// The most bits in a codeword of `node` and what follows it, which for the escape is `default_bits`.
fn longest_symbol(node: &DesignedNode, default_bits: u32) -> u64 {
    let bits = node.symbols.iter().map(|symbol| {
        let after =
            if symbol.role == Role::Escape { default_bits } else { symbol.arm.field_bits() };
        u32::from(symbol.length) + after
    });
    bits.max().unwrap_or(default_bits).into()
}
