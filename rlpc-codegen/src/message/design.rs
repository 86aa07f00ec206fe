//! A message code once it is solved: a codeword for each symbol of each node.

use proc_macro2::TokenStream;
use rlpc_profile::file::{ProfileArm, ProfileNode};
use rlpc_tables::Fingerprint;
use rlpc_tables::message::Kind;

use crate::codewords::Codewords;
use crate::spec::{Optimize, Spec};

/// A finished message code.
#[derive(Clone, Debug)]
pub struct MessageDesign {
    pub(super) nodes: Vec<DesignedNode>,
    pub(crate) message_type: Option<TokenStream>,
    pub(crate) optimize: Optimize,
    fingerprint: u32,
}

/// A node of the profile with its code.
#[derive(Clone, Debug)]
pub struct DesignedNode {
    /// What the profile says of it.
    pub profile: ProfileNode,
    /// Its code's symbols, in the order of their slots. There are none if it has no code.
    pub symbols: Vec<NodeSymbol>,
    pub(super) codewords: Option<Codewords>,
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
    pub(super) fn new(nodes: Vec<DesignedNode>, spec: &Spec) -> Self {
        Self {
            fingerprint: fingerprint(&nodes),
            nodes,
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
}

impl DesignedNode {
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
        let ProfileNode { path, kind, len, children, .. } = &node.profile;
        let detail = match kind {
            Kind::Link => format!(" {}", nodes[children[0]].profile.path),
            Kind::Tuple | Kind::Array => format!(" {len}"),
            _ => String::new(),
        };
        fingerprint.add_symbol(&format!("{path} {}{detail}", kind.name()), 0);
        for symbol in &node.symbols {
            fingerprint.add_symbol(&node.name_of(symbol), symbol.length);
        }
    }
    fingerprint.finish()
}
