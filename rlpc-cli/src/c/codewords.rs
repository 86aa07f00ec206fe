//! A code's codewords as numbers, and the C function that decodes them.

use rlpc_codegen::internal::SymbolDesign;

use super::identifiers::Prefix;
use super::syntax::indent;

/// The codewords of a binary code. `lengths` and `values` are in declared order.
pub(super) struct CodewordTable<'a> {
    pub(super) lengths: &'a [u8],
    pub(super) values: Vec<u64>,
    /// The index of each symbol, sorted by codeword. A symbol's position here is its *rank*.
    pub(super) by_rank: Vec<usize>,
}

impl<'a> CodewordTable<'a> {
    pub(super) fn new(design: &'a SymbolDesign) -> Self {
        let lengths = design.lengths();
        let number = |digits: String| {
            digits.bytes().fold(0, |value, digit| value << 1 | u64::from(digit == b'1'))
        };
        let values = (0..lengths.len()).map(|index| number(design.codeword(index))).collect();
        let mut by_rank = Vec::from_iter(0..lengths.len());
        by_rank.sort_by_key(|&index| lengths[index]);
        Self { lengths, values, by_rank }
    }

    fn last(&self) -> usize {
        self.by_rank[self.by_rank.len() - 1]
    }

    pub(super) fn longest(&self) -> u32 {
        self.lengths[self.last()].into()
    }

    /// Whether every pattern of bits starts a codeword. The last one is then all ones.
    fn is_complete(&self) -> bool {
        self.values[self.last()].trailing_ones() == self.longest()
    }

    /// Whether a stream's padding could be read as a codeword.
    pub(super) fn has_ambiguous_padding(&self) -> bool {
        self.is_complete() && self.longest() < 8
    }

    /// The function that reads a codeword, with a branch for each length in use.
    ///
    /// With the codewords `0`, `100` and `101`, it peeks at a window of three bits. A window up to
    /// `011` starts with a codeword of length 1. A window up to `101` is a codeword of length 3,
    /// whose rank is the codeword minus a bias of 3. Any higher window is an unused pattern.
    pub(super) fn decoder(&self, prefix: &Prefix) -> String {
        let (mut branches, mut ranks) = (Vec::new(), 0);
        for level in self.by_rank.chunk_by(|&a, &b| self.lengths[a] == self.lengths[b]) {
            let length = u32::from(self.lengths[level[0]]);
            let (first, last) = (self.values[level[0]], self.values[level[level.len() - 1]]);
            let spare_bits = self.longest() - length;
            let greatest_window = last << spare_bits | ((1 << spare_bits) - 1);
            let body = format!("{{\n    length = {length};\n    bias = {:#X}u;\n}}", first - ranks);
            branches.push(if length == self.longest() && self.is_complete() {
                body
            } else {
                format!("if (window <= {greatest_window:#X}u) {body}")
            });
            ranks += level.len() as u64;
        }
        if !self.is_complete() {
            branches.push("{\n    return RLPC_ERROR_UNUSED_PATTERN;\n}".to_owned());
        }
        let (comparisons, longest) = (indent(&branches.join(" else ")), self.longest().to_string());
        let values = [("comparisons", &*comparisons), ("longest", &longest)];
        prefix.fill(include_str!("templates/rank.h"), &values)
    }
}
