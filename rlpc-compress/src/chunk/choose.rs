//! Chooses how many different lengths a section's code has, and a tree to take that code's place.
//!
//! Each further length makes the section smaller, by less and less. It also costs another round of
//! the solver, and another pass in packing and unpacking. So lengths are added only until the code
//! is close to Huffman's.

use rlpc_runtime::compress::{ByteCode, ByteKernel, STEPS_BLOCK, TREE_BLOCK};
use rlpc_solver::{ByteSolver, QuickTrees};

/// A close code takes at most this many thousandths more bits than Huffman's.
pub(super) const TOLERANCE: u64 = 35;

/// The same, where unpacking the code is only a small part of the time to read a chunk.
pub(super) const TIGHT_TOLERANCE: u64 = 10;

/// A close code also gives up at most `1 / MOST_FORGONE` of what Huffman's saves. Otherwise bytes
/// that shrink by only 3% would be close enough as they are.
const MOST_FORGONE: u64 = 4;

/// In a shorter section, a tree would not repay the time to find it and to read its stored form.
const SHORTEST_FOR_A_TREE: usize = 8192;

/// The fewest lengths that come close to Huffman's code, for the counts that `solver` is loaded
/// with. The section has `len` bytes, and is stored as it is unless it fits in `room` bytes.
pub(super) fn fewest_lengths(
    solver: &mut ByteSolver,
    len: usize,
    room: usize,
    tolerance: u64,
) -> usize {
    let huffman = solver.huffman_bits();
    let saving = (8 * len as u64).saturating_sub(huffman);
    let enough = huffman + (huffman * tolerance / 1000).min(saving / MOST_FORGONE);
    // Where the saving is barely worth taking, every bit of it may be needed.
    let enough = if 8 * room as u64 > enough + saving / MOST_FORGONE { enough } else { huffman };
    (1..ByteSolver::MAX_DISTINCT)
        .find(|&count| solver.bits(count) <= enough)
        .unwrap_or(ByteSolver::MAX_DISTINCT)
}

/// The count of lengths, up to `most`, that makes a section of `len` bytes smallest. More lengths
/// make the stored code longer and add padding to each block, which they may not win back.
pub(super) fn smallest_lengths(solver: &mut ByteSolver, len: usize, most: usize) -> usize {
    let bits = |&count: &usize| {
        let stored = ByteCode::store(&solver.lengths(count)).len();
        let padding = count * len.div_ceil(STEPS_BLOCK);
        solver.bits(count) + 8 * (stored + padding) as u64
    };
    (1..=most).min_by_key(bits).unwrap_or(most)
}

/// The stored form of the fastest tree that makes a section of `len` bytes no larger than a code of
/// `distinct` lengths does, which takes `bits`.
pub(super) fn tree(
    kernel: ByteKernel,
    solver: &ByteSolver,
    len: usize,
    bits: u64,
    distinct: usize,
) -> Option<Vec<u8>> {
    if len < SHORTEST_FOR_A_TREE || solver.symbols() < 2 {
        return None;
    }
    // A node or a length takes a few bytes to store, and adds a count or padding to each block.
    let overhead = |block: usize| 8 * (4 + 3 * len.div_ceil(block) as u32);
    let node_bits = overhead(TREE_BLOCK);
    let limit = bits + distinct as u64 * u64::from(overhead(STEPS_BLOCK));
    let nodes = kernel.enter(
        #[inline(always)]
        || {
            QuickTrees::search(solver.ranked().map(|(_, count)| count), node_bits)
                .fastest_within(limit)
        },
    )?;
    Some(ByteCode::store_tree(&nodes, solver.ranked().rev().map(|(byte, _)| byte)))
}
