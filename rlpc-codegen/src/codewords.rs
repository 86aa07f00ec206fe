//! Turns a list of lengths into canonical codewords.

use rlpc_solver::SolvedTree;
use rlpc_tables::levels::{self, LengthsError};
use rlpc_tables::tree::Tree;
use rlpc_tables::{Fingerprint, Level};

/// The codewords of a code whose symbols are known only by their index in declared order.
#[derive(Clone, Debug)]
pub(crate) struct Codewords {
    pub(crate) radix: u16,
    /// A level for each length in use, shortest first.
    pub(crate) levels: Vec<Level>,
    /// Each symbol's rank, which is its place in codeword order.
    pub(crate) ranks: Vec<u32>,
    /// The index of the symbol that has each rank.
    pub(crate) indices: Vec<usize>,
}

impl Codewords {
    /// Every length must be above 0, and short enough for its codeword to fit in 64 bits.
    pub(crate) fn new(radix: u16, lengths: &[u8]) -> Result<Self, LengthsError> {
        let mut levels = Vec::new();
        levels::build(radix, lengths, |level| levels.push(level))?;
        let ranks: Vec<u32> = levels::ranks(&levels, lengths).collect();
        let mut indices = vec![0; ranks.len()];
        for (index, &rank) in ranks.iter().enumerate() {
            indices[rank as usize] = index;
        }
        Ok(Self { radix, levels, ranks, indices })
    }

    /// The codeword of the symbol at `index` as a number in the code's radix, and its length.
    pub(crate) fn get(&self, index: usize) -> (u64, u8) {
        let rank = self.ranks[index];
        let level = levels::find(&self.levels, rank).expect("every rank has a level");
        (level.codeword(rank), level.length)
    }

    /// The rank of the symbol in each place of `tree`.
    pub(crate) fn ranks_in(&self, tree: &SolvedTree) -> Vec<u8> {
        tree.positions.iter().map(|&index| self.ranks[usize::from(index)] as u8).collect()
    }

    /// The fingerprint of the code whose symbols have these names.
    pub(crate) fn fingerprint(&self, names: &[String], tree: Option<&SolvedTree>) -> u32 {
        let mut fingerprint = Fingerprint::new(self.radix);
        for level in &self.levels {
            for &index in level.part_of(&self.indices) {
                fingerprint.add_symbol(&names[index], level.length);
            }
        }
        if let Some(tree) = tree {
            fingerprint.add_tree(Tree { nodes: &tree.nodes, ranks: &self.ranks_in(tree) });
        }
        fingerprint.finish()
    }
}
