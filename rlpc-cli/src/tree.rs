//! The tree of a code from `--within-percent`, for people or as JSON.

use rlpc_codegen::internal::{SymbolDesign, TreeNode};
use serde_json::{Value, json};

/// The nodes in preorder, each with the names of its own symbols.
pub(crate) fn json(design: &SymbolDesign) -> Option<Value> {
    let mut names =
        design.tree()?.positions.iter().map(|&index| &design.names()[usize::from(index)]);
    let describe = |&node: &TreeNode| {
        let symbols = Vec::from_iter(names.by_ref().take(node.symbols()));
        json!({ "node": kind(node), "width": node.width(), "symbols": symbols })
    };
    Some(design.tree()?.nodes.iter().map(describe).collect())
}

/// The shape on one line, such as `fork(leaf 3, escape 4(leaf 5))`. The numbers are widths.
pub(crate) fn shape(nodes: &mut impl Iterator<Item = TreeNode>) -> String {
    let Some(node) = nodes.next() else { return String::new() };
    match node {
        TreeNode::Leaf { width, .. } => format!("leaf {width}"),
        TreeNode::Escape { width } => format!("escape {width}({})", shape(nodes)),
        TreeNode::Fork => format!("fork({}, {})", shape(nodes), shape(nodes)),
    }
}

fn kind(node: TreeNode) -> &'static str {
    match node {
        TreeNode::Leaf { .. } => "leaf",
        TreeNode::Escape { .. } => "escape",
        TreeNode::Fork => "fork",
    }
}
