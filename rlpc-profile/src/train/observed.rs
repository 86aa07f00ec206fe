//! What training has seen at each path so far.

use rlpc_tables::message::Kind;

use super::histogram::Histogram;
use super::texts::Texts;
use crate::file::{ROOT, step};

/// The nodes, each after its parent. The first is the root.
#[derive(Clone)]
pub(super) struct ObservedTree {
    pub(super) nodes: Vec<ObservedNode>,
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
    pub(super) rust_type: Option<String>,
    pub(super) kind: Kind,
    /// The count of a struct's fields, or of the items of a tuple or an array.
    pub(super) len: usize,
    /// The indices of its children in the tree, sorted by `number`. For a link, this holds its
    /// target.
    pub(super) children: Vec<usize>,
    pub(super) count: u64,
    /// How many values were `None`, or were integers too large to have a key.
    pub(super) without_key: u64,
    pub(super) keys: Histogram,
    pub(super) texts: Texts,
}

impl Default for ObservedTree {
    fn default() -> Self {
        Self { nodes: vec![ObservedNode::untrained(ROOT.to_owned())] }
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

    /// Removes all but the first `len` nodes, and makes those at `reset` untrained again.
    pub(super) fn roll_back(&mut self, len: usize, reset: &[usize]) {
        self.nodes.truncate(len);
        for (place, node) in self.nodes.iter_mut().enumerate() {
            node.children.retain(|&child| child < len);
            if reset.contains(&place) {
                (node.kind, node.rust_type) = (Kind::Untrained, None);
                node.children.clear();
            }
        }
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
            len: 0,
            children: Vec::new(),
            count: 0,
            without_key: 0,
            keys: Histogram::default(),
            texts: Texts::default(),
        }
    }
}
