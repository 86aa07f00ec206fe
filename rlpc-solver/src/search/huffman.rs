//! Huffman's method: a linear-time shortcut for when every length of Huffman's code is allowed.
//!
//! Merging a leaf before a subtree of equal weight keeps the tree as shallow as it can be from the
//! bottom up, which is the tie rule. So if this code is allowed, it is the answer.

use super::instance::{Counts, Instance};
use super::int::Int;

/// The optimal code, if the cost is linear and Huffman's code uses only allowed lengths.
pub(super) fn solve<N: Int>(instance: Instance<'_>) -> Option<Counts> {
    let Instance { weights, lengths, costs, radix } = instance;
    // Reduced costs count 0, 1, 2, ... exactly when they are linear over a run of lengths.
    let is_linear_run = (0..)
        .zip(lengths)
        .zip(costs)
        .all(|((index, &length), &cost)| length - lengths[0] == index && cost == u128::from(index));
    let counts = is_linear_run.then(|| count_leaves::<N>(weights, radix.into()))?;
    counts.iter().all(|(length, _)| lengths.contains(length)).then_some(counts)
}

/// How many codewords of Huffman's code have each length. It takes two or more weights, in falling
/// order.
fn count_leaves<N: Int>(weights: &[u64], radix: usize) -> Counts {
    let subtrees = (weights.len() - 1).div_ceil(radix - 1);
    // Only the first merge may have fewer than `radix` children.
    let first_children = weights.len() - (subtrees - 1) * (radix - 1);
    // A ring buffer with the weights of the subtrees that have no parent yet, followed by `N::MAX`
    // as a sentinel. Each subtree has at least two leaves, which bounds their count.
    let last = weights.len() / 2;
    let mut waiting = vec![N::MAX; last + 1];
    // For each subtree, how many of its children are subtrees.
    let mut forks = vec![0_u16; subtrees];
    let (waiting, forks) = (waiting.as_mut_slice(), forks.as_mut_slice());
    let (mut leaves, mut front, mut back, mut children) = (weights.len(), 0, 0, first_children);
    for forks in &mut *forks {
        let mut sum = N::ZERO;
        while children > 0 {
            if leaves > 0 && N::widen(weights[leaves - 1]).at_most(waiting[front]) {
                leaves -= 1;
                sum = sum.plus(N::widen(weights[leaves]));
            } else {
                sum = sum.plus(waiting[front]);
                front = if front == last { 0 } else { front + 1 };
                *forks += 1;
            }
            children -= 1;
        }
        waiting[back] = sum;
        back = if back == last { 0 } else { back + 1 };
        (waiting[back], children) = (N::MAX, radix);
    }

    // Subtrees were made deepest first. So those at one depth are consecutive, and their children
    // come just before them.
    let mut counts = Counts::new();
    let (mut run, mut length) = (subtrees - 1..subtrees, 1);
    while !run.is_empty() {
        let unused = if run.start == 0 { radix - first_children } else { 0 };
        let below: usize = forks[run.clone()].iter().map(|&count| count as usize).sum();
        let leaves = run.len() * radix - unused - below;
        counts.extend((leaves > 0).then_some((length, leaves)));
        (run, length) = (run.start - below..run.start, length + 1);
    }
    counts
}
