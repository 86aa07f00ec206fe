//! The part of a codeword that one plane holds.

/// One *step* through a code's tree: the next 1 to 8 bits of every codeword that has not ended.
///
/// Part of the way through its codeword, a symbol stands on a *node*. The nodes after a step are
/// the prefixes of that length that do not start with a shorter codeword, numbered from 0. A lane
/// holds `finished + node`. In a canonical code the nodes that are whole codewords come first, so
/// that sum is the symbol's rank as soon as its codeword ends. Until then it is at least the next
/// step's `finished`, and it is called a rank all the same.
#[derive(Clone, Copy, Default)]
pub(crate) struct PlaneStep {
    /// How many bits.
    pub(crate) width: u32,
    /// The count of codewords that end before this step. A lane with a lower rank skips the step.
    pub(crate) finished: u32,
    /// The highest node after this step that is a codeword or a prefix of one. Higher nodes are
    /// unused patterns. Each node up to this one leads to a different codeword, so no lane ever
    /// exceeds the last symbol's rank.
    pub(crate) last_node: u32,
}

impl PlaneStep {
    /// The highest rank that a lane can have after this step.
    #[inline]
    pub(crate) fn last_rank(self) -> u32 {
        self.finished + self.last_node
    }

    /// Whether this step can lead to an unused pattern. If so, the pattern is under the last of the
    /// nodes from which the step starts.
    #[inline]
    pub(crate) fn has_unused_patterns(self) -> bool {
        self.last_node.trailing_ones() < self.width
    }

    /// Whether all the lanes that take this step start it on the same node.
    #[inline]
    pub(crate) fn starts_from_one_node(self) -> bool {
        self.last_node >> self.width == 0
    }

    /// The rank to which `value` leads from `rank`, unless that is an unused pattern.
    #[inline]
    pub(crate) fn take(self, rank: u32, value: u8) -> Option<u32> {
        self.rank_of((rank - self.finished) << self.width | u32::from(value))
    }

    /// The rank of a `node` after this step, unless that is an unused pattern.
    #[inline]
    pub(crate) fn rank_of(self, node: u32) -> Option<u32> {
        (node <= self.last_node).then(|| self.finished + node)
    }
}
