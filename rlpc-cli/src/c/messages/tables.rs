//! The tables that describe a message's nodes to the coder. `templates/messages/nodes.h` defines
//! their rows.

use std::collections::BTreeSet;

use rlpc_codegen::internal::{DesignedNode, Kind, MessageDesign, Role};

use super::types::Types;
use crate::c::identifiers::Prefix;
use crate::c::syntax::{self, CType};
use crate::portable;

pub(super) struct Tables<'a> {
    nodes: &'a [DesignedNode],
    prefix: &'a Prefix,
    types: &'a Types<'a>,
    /// Every frequent string, once each and in order.
    strings: Vec<&'a str>,
    /// The places of the numbers that are coded by their differences.
    histories: Vec<usize>,
}

impl<'a> Tables<'a> {
    pub(super) fn new(design: &'a MessageDesign, prefix: &'a Prefix, types: &'a Types<'a>) -> Self {
        let nodes = design.nodes();
        let texts = nodes.iter().filter(|node| node.profile.kind.is_text());
        let strings = texts.flat_map(|node| &node.profile.arms).map(|arm| &*arm.text);
        let strings = BTreeSet::from_iter(strings).into_iter().collect();
        let histories = (0..nodes.len()).filter(|&place| nodes[place].has_differences()).collect();
        Self { nodes, prefix, types, strings, histories }
    }

    /// The type that holds every key and every unit. Where 32 bits do, a small CPU needs less code.
    pub(super) fn word(&self) -> CType {
        let keys = self.nodes.iter().map(|node| node.profile.kind.max_key());
        let units = self.nodes.iter().filter_map(|node| node.profile.unit).map(|unit| unit.size);
        CType::up_to(keys.chain(units).fold(u32::MAX.into(), u64::max))
    }

    /// The types of a symbol's first key and of its codeword.
    pub(super) fn symbol_types(&self) -> [CType; 2] {
        let symbols = || self.nodes.iter().flat_map(|node| &node.symbols);
        let first = symbols().map(|it| it.arm.first).fold(self.strings.len() as u64, u64::max);
        [first, symbols().map(|it| it.codeword).fold(0, u64::max)].map(CType::up_to)
    }

    pub(super) fn history_count(&self) -> usize {
        self.histories.len()
    }

    /// A C expression with a bit set for each kind of node that the message has.
    pub(super) fn kinds(&self) -> String {
        let kinds = BTreeSet::from_iter(self.nodes.iter().map(|node| self.kind(node)));
        let bits = kinds.iter().map(|kind| format!(" \\\n    1u << {kind}"));
        Vec::from_iter(bits).join(" |")
    }

    fn kind(&self, node: &DesignedNode) -> String {
        let name = match node.profile.kind {
            _ if node.profile.decimals.is_some() => "decimal",
            Kind::F32 | Kind::F64 => "float",
            Kind::U128 | Kind::I128 => "integer128",
            Kind::Struct | Kind::Tuple => "array",
            Kind::Map => "sequence",
            kind if kind.is_integer() => "integer",
            kind => kind.name(),
        };
        self.prefix.private(name).to_ascii_uppercase()
    }

    pub(super) fn print(&self) -> String {
        let mut strings = Vec::from_iter(self.strings.iter().map(|text| syntax::string(text)));
        if strings.is_empty() {
            strings.push(syntax::string(""));
        }
        let mut parts =
            vec![syntax::table("char *const", &self.prefix.private("strings"), strings)];
        let mut rows = Vec::new();
        for (place, node) in self.nodes.iter().enumerate() {
            let mut lines = vec![syntax::short_comment(&node.profile.path)];
            let mut table = |row: &str, entries: Vec<String>| {
                if entries.is_empty() {
                    return "NULL".to_owned();
                }
                let name = self.prefix.private(&format!("{row}s{place}"));
                lines.push(syntax::table(self.prefix.private(row), &name, entries));
                name
            };
            let symbols = table("symbol", self.symbols(node));
            let members = table("member", self.members(place));
            rows.push(self.node(place, &symbols, &members));
            parts.extend((lines.len() > 1).then(|| lines.join("\n")));
        }
        parts.push(syntax::table(self.prefix.private("node"), &self.prefix.private("nodes"), rows));
        parts.join("\n\n")
    }

    fn symbols(&self, node: &DesignedNode) -> Vec<String> {
        let rows = node.symbols.iter().map(|symbol| {
            let arm = &symbol.arm;
            let (first, field_bits) = if node.profile.kind.is_text() && symbol.role == Role::Arm {
                (self.strings.partition_point(|&text| *text < *arm.text) as u64, arm.text.len())
            } else {
                (arm.first, arm.field_bits() as usize)
            };
            let first = syntax::integer(first.into());
            format!("{{ {first}, {:#X}, {}, {field_bits} }}", symbol.codeword, symbol.length)
        });
        rows.collect()
    }

    fn members(&self, place: usize) -> Vec<String> {
        let node = &self.nodes[place];
        let mut tags = portable::variant_indices(node).filter(|_| node.profile.kind == Kind::Enum);
        let row = |(child, offset): &(usize, String)| {
            format!("{{ {offset}, {}, {child} }}", tags.next().unwrap_or(0))
        };
        self.types.layouts[place].members.iter().map(row).collect()
    }

    /// Whether none of the children of `node` takes any bits.
    fn has_empty_children(&self, node: &DesignedNode) -> bool {
        node.profile.children.iter().map(|&child| &self.nodes[child]).all(|child| {
            matches!(child.profile.kind, Kind::Unit | Kind::Struct | Kind::Tuple | Kind::Array)
                && self.has_empty_children(child)
        })
    }

    /// The row of the node at `place`, given the names of its own tables.
    fn node(&self, place: usize, symbols: &str, members: &str) -> String {
        let (node, layout) = (&self.nodes[place], &self.types.layouts[place]);
        let (profile, kind) = (&node.profile, node.profile.kind);
        let has = |role| u8::from(node.symbols.iter().any(|symbol| symbol.role == role));
        let (unit, remainder) = profile.unit.map_or((1, 0), |unit| (unit.size, unit.remainder));
        let columns = [
            self.kind(node),
            kind.key_bits().to_string(),
            u8::from(kind.is_signed() || kind.is_float()).to_string(),
            profile.decimals.map_or(0, |decimals| decimals.0).to_string(),
            profile.arms.len().to_string(),
            has(Role::Spare).to_string(),
            has(Role::None).to_string(),
            u8::from(matches!(kind, Kind::Seq | Kind::Map) && self.has_empty_children(node))
                .to_string(),
            layout.members.len().to_string(),
            self.histories.binary_search(&place).map_or(0, |number| number + 1).to_string(),
            (if kind == Kind::Array { profile.len } else { 1 }).to_string(),
            layout.item.as_ref().map_or("0".to_owned(), |item| format!("sizeof({item})")),
            symbols.to_owned(),
            members.to_owned(),
            unit.to_string(),
            remainder.to_string(),
        ];
        format!("{{ {} }}", columns.join(", "))
    }
}
