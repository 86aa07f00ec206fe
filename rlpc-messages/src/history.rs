//! What the numbers so far predict of the next ones.
//!
//! Each node that codes differences has a [`Predictor`] in the history. A series keeps its history
//! from one message to the next, and a message alone starts with a blank one.

use rlpc_tables::message::{Kind, Predictor};

use crate::tree::{HasTree, Node};

/// The size of a message code's history. Only generated code implements it.
pub trait HasHistory: HasTree + Copy {
    /// An array with a predictor for each node that codes differences.
    type History: AsMut<[Predictor]> + Copy + Send + Sync;

    /// The history before the first message.
    const BLANK: Self::History;
}

/// Calls its argument once, with a blank history on the stack. `MessageCode` can be a trait object,
/// so its methods cannot name the history's type.
pub(crate) type LendHistory = fn(&mut dyn FnMut(&mut [Predictor]));

pub(crate) fn lend<C: HasHistory>(borrower: &mut dyn FnMut(&mut [Predictor])) {
    let mut history = C::BLANK;
    borrower(history.as_mut());
}

/// The predictors of a walk. With none, every number is coded as if it were the first at its path.
pub(crate) struct History<'a>(pub(crate) &'a mut [Predictor]);

impl History<'_> {
    /// The node whose code takes the next number at `node`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn coder(&self, node: &'static Node) -> &'static Node {
        self.change_coder(node).unwrap_or(node)
    }

    /// The child of `node` whose code takes the next number, if that is coded as a change.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn change_coder(&self, node: &'static Node) -> Option<&'static Node> {
        // The CPU can guess a branch and go on. An index into `children` would make it wait for a load.
        match (self.0.get(usize::from(node.predictor))?.differences(), node.children) {
            (1, [change, ..]) | (2, [_, change]) => Some(change),
            _ => None,
        }
    }

    /// The predictor of `node`, if it is *full*: it has seen an integer for each of the node's
    /// differences, so the next number takes the code of the node's last child.
    #[inline(always)]
    pub(crate) fn full_predictor(&mut self, node: &Node) -> Option<&mut Predictor> {
        let predictor = self.0.get_mut(usize::from(node.predictor))?;
        (predictor.differences() == node.children.len()).then_some(predictor)
    }

    /// Takes in the `integer` of the number at `node`, and returns the key to code for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn push_integer(&mut self, node: &Node, kind: Kind, integer: u64) -> u64 {
        let Some(predictor) = self.0.get_mut(usize::from(node.predictor)) else { return integer };
        let key = predictor.subtract(kind, integer);
        predictor.update(kind, node.children.len(), integer);
        key
    }

    /// Takes in the `key` that was decoded at `node`, and returns its number's integer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn push_key(&mut self, node: &Node, kind: Kind, key: u64) -> u64 {
        let Some(predictor) = self.0.get_mut(usize::from(node.predictor)) else { return key };
        let integer = predictor.add(kind, key);
        predictor.update(kind, node.children.len(), integer);
        integer
    }

    /// The node that has the codeword for the next `None` at `option`. A number has one code for its
    /// value and one for each difference, and each of those has its own codeword for `None`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn none_of(&self, option: &'static Node) -> &'static Node {
        if self.0.is_empty() {
            option
        } else {
            self.change_coder(option.child(0)).unwrap_or(option)
        }
    }
}
