//! The shape of a code whose blocks are laid out as a tree.
//!
//! A tree is a list of [`TreeNode`]s in preorder. Its symbols are numbered in the same order, and a
//! symbol's number is its *place*. A symbol's length is the sum of the widths of the nodes from the
//! root down to its own.
//!
//! ```text
//! fork ─┬─ leaf of 1 bit: a b                  nodes    fork, leaf, escape, leaf
//!       └─ escape of 2 bits: c d e             places   a b c d e f g  are  0 to 6
//!          └─ leaf of 1 bit: f g               lengths  2 2 3 3 3 4 4
//! ```

use core::fmt;
use core::ops::Range;

/// The most symbols in a tree.
pub const MAX_SYMBOLS: usize = 256;
/// The most nodes on a path from the root, counting both ends. It bounds the stack that a block
/// takes.
pub const MAX_DEPTH: usize = 32;
/// The most bits in a codeword, as for any code.
pub const MAX_LENGTH: u32 = 64;
/// The widest leaf.
pub const MAX_LEAF_WIDTH: u8 = 8;
/// The widest escape.
pub const MAX_ESCAPE_WIDTH: u8 = 5;

/// One step in decoding a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeNode {
    /// A value chooses one of the node's symbols.
    Leaf {
        /// The bits of a value: 0 to 8.
        width: u8,
        /// From 1 to 2<sup>`width`</sup>.
        symbols: u16,
    },
    /// A value of all ones leads to the node's child. Each other value chooses a symbol.
    Escape {
        /// The bits of a value: 1 to 5.
        width: u8,
    },
    /// One bit chooses between two children.
    Fork,
}

impl TreeNode {
    /// The narrowest leaf that holds this many symbols, which is 1 to 256.
    #[inline]
    #[must_use]
    pub const fn leaf_of(symbols: usize) -> Self {
        Self::Leaf { width: symbols.next_power_of_two().ilog2() as u8, symbols: symbols as u16 }
    }

    /// The bits that it adds to each codeword that reaches it.
    #[inline]
    #[must_use]
    pub const fn width(self) -> u8 {
        match self {
            Self::Leaf { width, .. } | Self::Escape { width } => width,
            Self::Fork => 1,
        }
    }

    /// The count of its own symbols, without those of its children.
    #[inline]
    #[must_use]
    pub const fn symbols(self) -> usize {
        match self {
            Self::Leaf { symbols, .. } => symbols as usize,
            Self::Escape { width } => (1 << width) - 1,
            Self::Fork => 0,
        }
    }

    /// The count of its children.
    #[inline]
    #[must_use]
    pub const fn children(self) -> usize {
        match self {
            Self::Leaf { .. } => 0,
            Self::Escape { .. } => 1,
            Self::Fork => 2,
        }
    }

    /// The byte that stands for its kind and width, in a stored code and in the fingerprint.
    #[inline]
    #[must_use]
    pub const fn tag(self) -> u8 {
        (self.children() as u8) << 4 | self.width()
    }

    /// The node that has this tag, if any does. A leaf is returned with all the symbols that it
    /// has room for.
    #[inline]
    #[must_use]
    pub const fn from_tag(tag: u8) -> Option<Self> {
        match (tag >> 4, tag & 0xF) {
            (0, width @ 0..=MAX_LEAF_WIDTH) => Some(Self::Leaf { width, symbols: 1 << width }),
            (1, width @ 1..=MAX_ESCAPE_WIDTH) => Some(Self::Escape { width }),
            (2, 1) => Some(Self::Fork),
            _ => None,
        }
    }
}

/// Follows a tree through its nodes in preorder, and keeps track of the path to each.
#[derive(Clone, Debug)]
pub struct TreeWalk {
    /// Where the next node hangs, or `None` once the tree is complete.
    next: Option<Branch>,
    /// The second children that are still to come, innermost last.
    waiting: [Branch; MAX_DEPTH],
    waiting_len: usize,
}

/// The nodes above some node, and the sum of their widths.
#[derive(Clone, Copy, Debug, Default)]
struct Branch {
    depth: u8,
    length: u8,
}

impl TreeWalk {
    /// A walk that has not yet reached the root.
    #[inline]
    #[must_use]
    pub fn new() -> Self {
        Self { next: Some(Branch::default()), waiting: [Branch::default(); _], waiting_len: 0 }
    }

    /// Whether every node so far has all its children.
    #[inline]
    #[must_use]
    pub fn is_complete(&self) -> bool {
        self.next.is_none()
    }

    /// Goes on to `node`, and returns the length of its symbols. Returns `None` if the tree was
    /// already complete, or if it would pass [`MAX_DEPTH`] or [`MAX_LENGTH`].
    #[inline]
    pub fn visit(&mut self, node: TreeNode) -> Option<u8> {
        let above = self.next?;
        let below = Branch { depth: above.depth + 1, length: above.length + node.width() };
        if usize::from(below.depth) > MAX_DEPTH || u32::from(below.length) > MAX_LENGTH {
            return None;
        }
        self.next = match node {
            TreeNode::Leaf { .. } => self.waiting_len.checked_sub(1).map(|last| {
                self.waiting_len = last;
                self.waiting[last]
            }),
            TreeNode::Escape { .. } => Some(below),
            TreeNode::Fork => {
                self.waiting[self.waiting_len] = below;
                self.waiting_len += 1;
                Some(below)
            }
        };
        Some(below.length)
    }
}

impl Default for TreeWalk {
    fn default() -> Self {
        Self::new()
    }
}

/// The places of each node's own symbols.
#[inline]
pub fn places(nodes: &[TreeNode]) -> impl Iterator<Item = Range<usize>> {
    nodes.iter().scan(0, |first, node| {
        let start = core::mem::replace(first, *first + node.symbols());
        Some(start..*first)
    })
}

/// The length of the symbol in each place. It ends early if the tree passes a limit.
pub fn lengths(nodes: &[TreeNode]) -> impl Iterator<Item = u8> {
    let mut walk = TreeWalk::new();
    let runs = nodes.iter().map_while(move |&node| Some((walk.visit(node)?, node.symbols())));
    runs.flat_map(|(length, symbols)| core::iter::repeat_n(length, symbols))
}

/// The subtree that starts at the first of `nodes`.
#[inline]
#[must_use]
pub fn first_subtree(nodes: &[TreeNode]) -> &[TreeNode] {
    let (mut len, mut missing) = (0, 1);
    while missing > 0 {
        missing = missing - 1 + nodes[len].children();
        len += 1;
    }
    &nodes[..len]
}

/// The count of symbols in `nodes`.
#[inline]
#[must_use]
pub fn count_symbols(nodes: &[TreeNode]) -> usize {
    nodes.iter().map(|node| node.symbols()).sum()
}

/// A code's tree, and which symbol is in each place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tree<'a> {
    /// The nodes in preorder.
    pub nodes: &'a [TreeNode],
    /// The rank of the symbol in each place. Within a node, ranks rise.
    pub ranks: &'a [u8],
}

/// The message for a percentage whose tree passes [`MAX_DEPTH`] or [`MAX_LENGTH`].
#[derive(Clone, Copy, Debug)]
pub struct TooDeep {
    /// The least percentage whose tree does not, in billionths of 1%.
    pub least_billionths: u64,
}

impl fmt::Display for TooDeep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (whole, fraction) = (self.least_billionths / BILLION, self.least_billionths % BILLION);
        write!(
            f,
            "a code this close to Huffman's needs a tree of over {MAX_DEPTH} levels or \
             {MAX_LENGTH} bits; the least percentage that works is {whole}.{fraction:09}"
        )
    }
}

const BILLION: u64 = 1_000_000_000;
