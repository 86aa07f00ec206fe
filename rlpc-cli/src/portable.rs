//! What the printers of message codes in C and in JavaScript share.
//!
//! Neither has the Rust type to look at, so the profile must describe every value.

use anyhow::{Result, bail};
use rlpc_codegen::internal::{DesignedNode, Kind, MAX_DEPTH, MessageDesign};
use rlpc_weights::printable;

/// Fails if the profile has an untrained path, which only the Rust type describes.
pub(crate) fn check_trained(design: &MessageDesign, language: &str) -> Result<()> {
    let mut untrained = design.nodes().iter().filter(|node| node.profile.kind == Kind::Untrained);
    let Some(first) = untrained.next() else { return Ok(()) };
    let others = match untrained.count() {
        0 => String::new(),
        count => format!(" (and {count} more)"),
    };
    bail!(
        "the path `{}`{others} is untrained, so {language} cannot know its type: call \
         `Profile::complete` before you save the profile",
        printable(&first.profile.path)
    )
}

/// The most levels that a message may nest.
pub(crate) fn max_depth(design: &MessageDesign) -> usize {
    design.options.max_depth.map_or(MAX_DEPTH, usize::from)
}

/// The index in Rust of each of an enum's variants, in the order of the node's children.
pub(crate) fn variant_indices(node: &DesignedNode) -> impl Iterator<Item = u64> {
    let with_codewords = node.profile.arms.iter().map(|arm| arm.first);
    with_codewords.chain(node.profile.escaped.iter().map(|&index| index.into()))
}

/// The text that opens a generated file: the user's `doc`, and then `about`.
pub(crate) fn summary(doc: &str, about: &str) -> String {
    let text = format!("{}\n\n{about}", doc.trim_end());
    crate::c::comment(text.trim_start_matches('\n').lines())
}
