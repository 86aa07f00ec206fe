//! The part of a codeword that one plane holds.

/// The bits that one plane adds to the codewords that need them.
#[derive(Clone, Copy, Default)]
pub(crate) struct PlaneStep {
    /// How many bits.
    pub(crate) width: u32,
    /// The count of codewords that end before this step. A lower rank does not take it.
    pub(crate) finished: u32,
    /// The last node after this step that starts a codeword. Those above it are unused patterns.
    /// Each node up to it starts a different codeword, so no rank passes the last symbol's.
    pub(crate) last_node: u32,
}

impl PlaneStep {
    /// Whether some value is an unused pattern, even after the first node.
    #[inline]
    pub(crate) fn has_unused_values(self) -> bool {
        self.last_node < (1 << self.width) - 1
    }

    /// The rank to which `value` leads, unless that is an unused pattern.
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
