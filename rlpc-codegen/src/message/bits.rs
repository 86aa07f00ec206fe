//! Where a message's bits go, by the counts in its profile.

use rlpc_profile::file::ProfileNode;
use rlpc_tables::message::Kind;

use super::design::{DesignedNode, MessageDesign, Role};

/// What one field adds to the mean message.
#[derive(Clone, Debug, PartialEq)]
pub struct FieldBits {
    /// The field's path.
    pub path: String,
    /// Its type, such as `Option<u16>`.
    pub type_name: String,
    /// Its bits in all the training messages, divided by their count. A sequence has only those of
    /// its length here, and an enum those that tell the variant.
    pub mean_bits: f64,
}

impl MessageDesign {
    /// How many messages the profile was trained on.
    pub fn message_count(&self) -> u64 {
        self.nodes[0].profile.count
    }

    /// Every field that takes bits, in the profile's order. An option is one field with its content,
    /// and a string with its length and bytes.
    pub fn field_bits(&self) -> Vec<FieldBits> {
        let mut fields = Vec::new();
        self.add_fields(&self.nodes[0], &mut fields);
        fields
    }

    fn add_fields<'a>(&'a self, mut node: &'a DesignedNode, fields: &mut Vec<FieldBits>) {
        let path = node.profile.path.clone();
        let (mut bits, mut options) = (0.0, 0);
        while node.profile.kind == Kind::Option {
            let content = &self.nodes[node.profile.children[0]];
            bits += if content.symbols.is_empty() { node.profile.count as f64 } else { 0.0 };
            (node, options) = (content, options + 1);
        }
        let ProfileNode { kind, children, .. } = &node.profile;
        let children = children.iter().map(|&child| &self.nodes[child]);
        bits += own_bits(node);
        if kind.is_text() && node.symbols.iter().any(|s| s.role == Role::Spare && s.arm.count > 0) {
            bits += children.clone().map(own_bits).sum::<f64>();
        }
        if bits > 0.0 {
            let type_name =
                format!("{}{}{}", "Option<".repeat(options), kind.name(), ">".repeat(options));
            fields.push(FieldBits {
                path,
                type_name,
                mean_bits: bits / self.message_count().max(1) as f64,
            });
        }
        if !kind.is_text() && *kind != Kind::Link {
            children.for_each(|child| self.add_fields(child, fields));
        }
    }
}

/// The bits that `node` itself took in all the training messages.
fn own_bits(node: &DesignedNode) -> f64 {
    let ProfileNode { kind, count, arms, spare, .. } = &node.profile;
    if *kind == Kind::Bool {
        return *count as f64;
    }
    // The profile does not say which values escaped, so take them to be like the largest that it has.
    let largest = arms.iter().chain(spare).map(|arm| kind.default_bits(arm.last)).max();
    let escaped_bits = largest.unwrap_or(kind.key_bits());
    let bits = node.symbols.iter().map(|symbol| {
        let field =
            if symbol.role == Role::Escape { escaped_bits } else { symbol.arm.field_bits() };
        symbol.arm.count as f64 * f64::from(u32::from(symbol.length) + field)
    });
    bits.sum()
}
