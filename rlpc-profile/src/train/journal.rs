//! Lets the changes that one message makes to the tree be undone, in memory that does not grow with
//! the message.
//!
//! Values wait in a list until the whole message has been serialised. If that list grows long, the
//! journal copies the tree instead, and from then on counts each value at once.

use std::collections::BTreeSet;

use rlpc_tables::message::Kind;

use super::observed::ObservedTree;
use super::values::Observation;

/// The most values and bytes of text that wait.
const MOST_PENDING: usize = 1 << 16;

pub(super) struct Journal {
    /// How many nodes the tree had before the message.
    known_nodes: usize,
    /// The nodes that were untrained before the message.
    pub(super) newly_trained: BTreeSet<usize>,
    /// The nodes at which the message showed a second shape.
    pub(super) newly_mixed: Vec<usize>,
    pending: Vec<(usize, Observation<'static>)>,
    pending_size: usize,
    /// The tree as it was before any of the message's values were counted.
    backup: Option<ObservedTree>,
}

impl Journal {
    pub(super) fn new(tree: &ObservedTree) -> Self {
        Self {
            known_nodes: tree.nodes.len(),
            newly_trained: BTreeSet::new(),
            newly_mixed: Vec::new(),
            pending: Vec::new(),
            pending_size: 0,
            backup: None,
        }
    }

    /// Notes a value at the node at `place`.
    pub(super) fn add(&mut self, tree: &mut ObservedTree, place: usize, value: &Observation<'_>) {
        self.pending_size = self.pending_size.saturating_add(1 + value.text_len());
        if self.pending_size <= MOST_PENDING {
            return self.pending.push((place, value.to_static()));
        }
        if self.backup.is_none() {
            self.backup = Some(tree.clone());
            self.commit(tree);
        }
        tree.count(place, value);
    }

    /// Counts the values that are waiting.
    pub(super) fn commit(&mut self, tree: &mut ObservedTree) {
        self.pending.drain(..).for_each(|(place, value)| tree.count(place, &value));
    }

    /// Makes the tree what it was before the message.
    pub(super) fn roll_back(self, tree: &mut ObservedTree) {
        if let Some(backup) = self.backup {
            *tree = backup;
        }
        tree.nodes.truncate(self.known_nodes);
        for (place, node) in tree.nodes.iter_mut().enumerate() {
            node.children.retain(|&child| child < self.known_nodes);
            node.is_mixed &= !self.newly_mixed.contains(&place);
            if self.newly_trained.contains(&place) {
                (node.kind, node.rust_type) = (Kind::Untrained, None);
                node.children.clear();
            }
        }
    }
}
