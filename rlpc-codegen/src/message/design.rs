//! A message code once it is solved: a codeword for each symbol of each node.

use proc_macro2::TokenStream;
use rlpc_profile::file::{ProfileArm, ProfileNode};
use rlpc_tables::Fingerprint;
use rlpc_tables::message::Kind;

use super::bound;
use crate::codewords::Codewords;
use crate::spec::{MessageOptions, Optimize, Spec};

/// A finished message code.
#[derive(Clone, Debug)]
pub struct MessageDesign {
    pub(super) nodes: Vec<DesignedNode>,
    pub(crate) message_type: Option<TokenStream>,
    pub(crate) optimize: Optimize,
    /// The declaration's limits, and the rest of its options for messages.
    pub options: MessageOptions,
    /// Whether the profile lists every variant that the type had.
    pub is_complete: bool,
    fingerprint: u32,
    max_bits: Option<u64>,
}

/// A node of the profile with its code.
#[derive(Clone, Debug)]
pub struct DesignedNode {
    /// What the profile says of it.
    pub profile: ProfileNode,
    /// Its code's symbols, in the order of their slots. There are none if it has no code.
    pub symbols: Vec<NodeSymbol>,
    pub(super) codewords: Option<Codewords>,
    /// The index of its parent, unless it is the root.
    pub parent: Option<usize>,
    /// Whether `removed` lists it.
    pub is_removed: bool,
}

/// One symbol of a node code.
#[derive(Clone, Debug)]
pub struct NodeSymbol {
    /// What its codeword means.
    pub role: Role,
    /// Its range or its string, and its count.
    pub arm: ProfileArm,
    /// Its codeword, as a number.
    pub codeword: u64,
    /// The codeword's length.
    pub length: u8,
}

/// What a codeword in a node means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A range, a variant or a frequent string.
    Arm,
    /// The spare range, or a text that is spelled out.
    Spare,
    /// The default code follows.
    Escape,
    /// The option that holds this node is `None`.
    None,
}

impl MessageDesign {
    pub(super) fn new(nodes: Vec<DesignedNode>, is_complete: bool, spec: &Spec) -> Self {
        Self {
            fingerprint: fingerprint(&nodes),
            max_bits: bound::max_bits(&nodes, is_complete, &spec.messages),
            nodes,
            is_complete,
            options: spec.messages.clone(),
            message_type: spec.message_type.clone(),
            optimize: spec.optimize,
        }
    }

    /// The nodes, in the profile's order.
    pub fn nodes(&self) -> &[DesignedNode] {
        &self.nodes
    }

    /// The code's fingerprint.
    pub fn fingerprint(&self) -> u32 {
        self.fingerprint
    }

    /// The first byte of a packet.
    pub fn version(&self) -> u8 {
        let folded = self.fingerprint.to_le_bytes().into_iter().fold(0, |all, byte| all ^ byte);
        self.options.version.unwrap_or(folded)
    }

    /// The most bits in one message, if there is a bound.
    pub fn max_bits(&self) -> Option<u64> {
        self.max_bits
    }

    /// The children of `node`, or its target if it is a link.
    pub(crate) fn children<'a>(
        &'a self,
        node: &'a DesignedNode,
    ) -> impl Iterator<Item = &'a DesignedNode> {
        node.profile.children.iter().map(|&child| &self.nodes[child])
    }

    /// Whether one message can have several values at the node at `place`.
    pub(crate) fn repeats(&self, place: usize) -> bool {
        let is_linked = |place: usize| {
            self.nodes
                .iter()
                .any(|node| node.profile.kind == Kind::Link && node.profile.children == [place])
        };
        let mut ancestors =
            std::iter::successors(self.nodes[place].parent, |&above| self.nodes[above].parent);
        ancestors.any(|above| {
            matches!(self.nodes[above].profile.kind, Kind::Seq | Kind::Map | Kind::Array)
                || is_linked(above)
        })
    }
}

impl DesignedNode {
    /// Its spare, its escape or its `None`.
    pub(crate) fn symbol(&self, role: Role) -> Option<&NodeSymbol> {
        self.symbols.iter().rfind(|symbol| symbol.role == role)
    }

    /// Whether it is a number that is coded by its changes.
    pub fn has_differences(&self) -> bool {
        self.profile.kind.is_number() && !self.profile.children.is_empty()
    }

    /// The name of one of its symbols in the fingerprint.
    pub fn name_of(&self, symbol: &NodeSymbol) -> String {
        let ProfileArm { first, last, text, .. } = &symbol.arm;
        match (symbol.role, self.profile.kind.is_text()) {
            (Role::Arm, true) => format!("={text}"),
            (Role::Arm, false) => format!("{first}..={last}"),
            (Role::Spare, true) => "spelled".to_owned(),
            (Role::Spare, false) => format!("spare {first}..={last}"),
            (Role::Escape, _) => "other".to_owned(),
            (Role::None, _) => "none".to_owned(),
        }
    }
}

/// `docs/format.md` defines it.
fn fingerprint(nodes: &[DesignedNode]) -> u32 {
    let mut fingerprint = Fingerprint::new(2);
    for node in nodes {
        let ProfileNode { path, kind, len, children, decimals, unit, escaped, .. } = &node.profile;
        let mut detail = match kind {
            Kind::Link => format!(" {}", nodes[children[0]].profile.path),
            Kind::Tuple | Kind::Array => format!(" {len}"),
            _ => String::new(),
        };
        detail.extend(decimals.map(|decimals| format!(" decimals {}", decimals.0)));
        detail.extend(unit.map(|unit| format!(" unit {} {}", unit.size, unit.remainder)));
        detail.extend(escaped.iter().map(|index| format!(" {index}")));
        fingerprint.add_symbol(&format!("{path} {}{detail}", kind.name()), 0);
        for symbol in &node.symbols {
            fingerprint.add_symbol(&node.name_of(symbol), symbol.length);
        }
    }
    fingerprint.finish()
}
