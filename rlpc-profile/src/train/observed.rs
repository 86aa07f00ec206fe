//! What training has seen at each path so far.

use rlpc_tables::message::Kind;

use super::values::{Moment, Observation, Values};
use crate::file::{ROOT, step};

/// With this many nodes, no further path is trained.
pub(super) const MOST_NODES: usize = 4096;

#[derive(Clone)]
pub(super) struct ObservedTree {
    /// The nodes, each after its parent. The first is the root.
    pub(super) nodes: Vec<ObservedNode>,
    /// The latest series and message.
    pub(super) moment: Moment,
    /// The name of the Rust type of the first message.
    pub(super) message_type: Option<&'static str>,
    /// Whether `Profile::complete` has added the paths that no message had.
    pub(super) is_complete: bool,
}

/// What training has seen at one path.
#[derive(Clone)]
pub(super) struct ObservedNode {
    pub(super) path: String,
    pub(super) parent: Option<usize>,
    /// The name of the field or the variant that leads here.
    pub(super) name: &'static str,
    /// Which of its parent's children it is. For a variant that is its index.
    pub(super) number: usize,
    /// The Rust type that was first seen here, if its name tells it from others.
    pub(super) rust_type: Option<&'static str>,
    pub(super) kind: Kind,
    /// The name of the Rust type whose `Serialize` chose that kind.
    pub(super) shaped_by: &'static str,
    /// Whether values of several shapes were seen here, so that the path must stay untrained.
    pub(super) is_mixed: bool,
    /// The count of a struct's fields, or of the items of a tuple or an array.
    pub(super) len: usize,
    /// The indices of its children in the tree, sorted by `number`. For a link, this holds its
    /// target.
    pub(super) children: Vec<usize>,
    pub(super) values: Values,
}

impl Default for ObservedTree {
    fn default() -> Self {
        let nodes = vec![ObservedNode::untrained(ROOT.to_owned())];
        Self { nodes, moment: Moment::default(), message_type: None, is_complete: false }
    }
}

impl ObservedTree {
    /// The index in the tree of the child of `parent` that has `number`. If there is none, the
    /// error says where to insert it in the parent's `children`.
    pub(super) fn find_child(&self, parent: usize, number: usize) -> Result<usize, usize> {
        let children = &self.nodes[parent].children;
        children
            .binary_search_by_key(&number, |&child| self.nodes[child].number)
            .map(|at| children[at])
    }

    /// Adds an untrained child at the index `at` of its parent's children, and returns its index in
    /// the tree.
    pub(super) fn add_child(
        &mut self,
        parent: usize,
        at: usize,
        number: usize,
        name: &'static str,
    ) -> usize {
        let place = self.nodes.len();
        let node = &mut self.nodes[parent];
        node.children.insert(at, place);
        let path = format!("{}{}", node.path, step(node.kind, number, name));
        self.nodes.push(ObservedNode {
            parent: Some(parent),
            name,
            number,
            ..ObservedNode::untrained(path)
        });
        place
    }

    /// The node that takes the values at `place`: that node, or its target if it is a link.
    pub(super) fn resolve(&self, place: usize) -> usize {
        let node = &self.nodes[place];
        if node.kind == Kind::Link { node.children[0] } else { place }
    }

    /// Counts a value of the latest message at the node at `place`.
    pub(super) fn count(&mut self, place: usize, value: &Observation<'_>) {
        let node = &mut self.nodes[place];
        node.values.add(node.kind, value, self.moment);
    }
}

impl ObservedNode {
    fn untrained(path: String) -> Self {
        Self {
            path,
            parent: None,
            name: "",
            number: 0,
            rust_type: None,
            kind: Kind::Untrained,
            shaped_by: "",
            is_mixed: false,
            len: 0,
            children: Vec::new(),
            values: Values::default(),
        }
    }
}
