//! What encoding and decoding share as they walk a value beside the tree: the check that each value
//! is of its node's kind, the limits, and the first failure.

use rlpc_tables::message::Kind;
use serde_core::ser::Error as _;

use crate::error::{MAX_EMPTY_ITEMS, MessageError, MessageErrorKind, Mismatch, Stop};
use crate::tree::{Node, Tree};

pub(crate) struct Walk {
    pub(crate) tree: &'static Tree,
    /// How many more levels the value may nest.
    depth_left: u32,
    /// How many more items its sequences, maps and strings may have.
    items_left: u64,
    pub(crate) empty_items_left: u32,
    /// The place of the first failure, if there has been one.
    failed_at: Option<&'static Node>,
    cause: MessageErrorKind,
    mismatch: Mismatch,
}

impl Walk {
    #[inline]
    pub(crate) fn new(tree: &'static Tree) -> Self {
        Self {
            tree,
            depth_left: tree.max_depth.into(),
            items_left: tree.max_items,
            empty_items_left: MAX_EMPTY_ITEMS,
            failed_at: None,
            cause: MessageErrorKind::Custom,
            mismatch: Mismatch::Shape,
        }
    }

    /// The result of the whole walk. A failure counts even if the type's own code ignored it, since
    /// what follows it would be misread.
    #[inline]
    pub(crate) fn finish<T>(&mut self, outcome: Result<T, Stop>) -> Result<T, MessageError> {
        match outcome {
            Ok(value) if self.failed_at.is_none() => Ok(value),
            outcome => Err(self.take_error(outcome.err().unwrap_or_default())),
        }
    }

    #[cold]
    fn take_error(&mut self, reason: Stop) -> MessageError {
        let kind = core::mem::replace(&mut self.cause, MessageErrorKind::Custom);
        let path = self.failed_at.unwrap_or(self.tree.root).path;
        MessageError { kind, path, reason, mismatch: self.mismatch, max_depth: self.tree.max_depth }
    }

    /// Records a failure, unless there was one before.
    #[cold]
    #[inline(never)]
    pub(crate) fn fail(&mut self, kind: MessageErrorKind, node: &'static Node) -> Stop {
        if self.failed_at.is_none() {
            self.failed_at = Some(node);
            self.cause = kind;
        }
        Stop::default()
    }

    /// Notes that `stop` came out of the value at `node`. If no failure is recorded yet, it is
    /// a custom error from the type at `node`.
    #[cold]
    #[inline(never)]
    pub(crate) fn blame(&mut self, node: &'static Node, stop: Stop) -> Stop {
        self.fail(MessageErrorKind::Custom, node);
        stop
    }

    /// Fails because the type at `node` broke one of serde's rules.
    #[cold]
    pub(crate) fn refuse(&mut self, node: &'static Node, reason: &'static str) -> Stop {
        self.blame(node, Stop::custom(reason))
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn changed(&mut self, node: &'static Node, name: Option<&'static str>) -> Stop {
        self.fail(MessageErrorKind::TypeChanged { name }, node)
    }

    /// As [`Self::changed`], where the type can be mended.
    #[cold]
    pub(crate) fn mismatch(
        &mut self,
        node: &'static Node,
        name: Option<&'static str>,
        mismatch: Mismatch,
    ) -> Stop {
        if self.failed_at.is_none() {
            self.mismatch = mismatch;
        }
        self.changed(node, name)
    }

    #[cold]
    pub(crate) fn unsupported(&mut self, node: &'static Node, feature: &'static str) -> Stop {
        self.fail(MessageErrorKind::Unsupported { feature }, node)
    }

    /// The node that codes a value of this `kind` at `node`: that node, or its target if it is a link.
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    pub(crate) fn expect(
        &mut self,
        node: &'static Node,
        kind: Kind,
    ) -> Result<&'static Node, Stop> {
        if node.kind == kind { Ok(node) } else { self.expect_slowly(node, kind) }
    }

    #[cold]
    #[inline(never)]
    fn expect_slowly(&mut self, node: &'static Node, kind: Kind) -> Result<&'static Node, Stop> {
        match node.kind {
            Kind::Untrained => Ok(node),
            Kind::Link if node.child(0).kind == kind => Ok(node.child(0)),
            _ => Err(self.changed(node, None)),
        }
    }

    /// Goes one level deeper, into a value that holds others.
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    pub(crate) fn enter(&mut self, node: &'static Node) -> Result<(), Stop> {
        match self.depth_left.checked_sub(1) {
            Some(left) => self.depth_left = left,
            None => return Err(self.fail(MessageErrorKind::TooDeep, node)),
        }
        Ok(())
    }

    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    pub(crate) fn leave(&mut self) {
        self.depth_left += 1;
    }

    /// Counts the items of the sequence or the map at `node`, or the bytes of its text.
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    pub(crate) fn count_items(&mut self, node: &'static Node, count: u64) -> Result<(), Stop> {
        match self.items_left.checked_sub(count) {
            Some(left) => self.items_left = left,
            None => return Err(self.too_many_items(node)),
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn too_many_items(&mut self, node: &'static Node) -> Stop {
        let kind = match self.tree.max_items {
            // With no limit, only damaged lengths can add up to so many.
            u64::MAX => MessageErrorKind::TooManyEmptyItems,
            limit => MessageErrorKind::TooManyItems { limit },
        };
        self.fail(kind, node)
    }

    /// Counts an item of the sequence or the map at `node` that took no bits.
    #[cold]
    pub(crate) fn count_empty_item(&mut self, node: &'static Node) -> Result<(), Stop> {
        match self.empty_items_left.checked_sub(1) {
            Some(left) => self.empty_items_left = left,
            None => return Err(self.fail(MessageErrorKind::TooManyEmptyItems, node)),
        }
        Ok(())
    }

    /// Enters a struct.
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    pub(crate) fn enter_struct(&mut self, node: &'static Node) -> Result<Members, Stop> {
        let parent = self.expect(node, Kind::Struct)?;
        self.enter(parent)?;
        Ok(Members { parent, rest: parent.children })
    }

    /// Enters a tuple, a tuple struct or an array of `len` items.
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    pub(crate) fn enter_tuple(&mut self, node: &'static Node, len: usize) -> Result<Members, Stop> {
        let is_array = node.kind == Kind::Array
            || node.kind == Kind::Link && node.child(0).kind == Kind::Array;
        let parent = self.expect(node, if is_array { Kind::Array } else { Kind::Tuple })?;
        if u64::from(parent.detail) != len as u64 && parent.kind != Kind::Untrained {
            return Err(self.changed(parent, None));
        }
        self.enter(parent)?;
        Ok(Members { parent, rest: if is_array { &[] } else { parent.children } })
    }
}

/// The fields of a struct, or the items of a tuple, that are still to come.
pub(crate) struct Members {
    pub(crate) parent: &'static Node,
    pub(crate) rest: &'static [Node],
}

impl Members {
    /// The node of the next member, which has `name` if it is a field.
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    pub(crate) fn next(
        &mut self,
        walk: &mut Walk,
        name: Option<&'static str>,
    ) -> Result<&'static Node, Stop> {
        match self.rest.split_off_first() {
            Some(node) => Ok(node),
            None => shared_member(walk, self.parent, name),
        }
    }

    /// Leaves the struct or the tuple, which must have had every member that the profile has.
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    pub(crate) fn finish(self, walk: &mut Walk) -> Result<(), Stop> {
        walk.leave();
        self.rest.first().map_or(Ok(()), |missing| Err(walk.changed(missing, None)))
    }
}

/// The node that all the members of an array or an untrained value share. For any other `parent`,
/// the type has too many members.
#[cold]
#[inline(never)]
fn shared_member(
    walk: &mut Walk,
    parent: &'static Node,
    name: Option<&'static str>,
) -> Result<&'static Node, Stop> {
    match parent.kind {
        Kind::Untrained | Kind::Array => Ok(parent.child(0)),
        _ => Err(walk.changed(parent, name)),
    }
}
