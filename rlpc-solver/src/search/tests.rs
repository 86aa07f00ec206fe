//! Holds the methods to one another, since a problem alone decides which of them runs.

use ethnum::U256;
use fastrand::Rng;

use super::bound::Bound;
use super::branch::{PRUNING, Pruning};
use super::graph::Graph;
use super::int::Int;
use super::path::Path;
use super::region::Region;
use super::sweep::Sweeper;
use super::{Counts, Instance, branch, dense, huffman};

const NO_PRUNING: Pruning = Pruning { gaps: &[f64::INFINITY], crowd: usize::MAX };
const ALWAYS_REFIT: Pruning = Pruning { crowd: 0, ..PRUNING };

/// In falling order: full of ties and zeros, or spread over many magnitudes.
fn weights(rng: &mut Rng, symbols: usize) -> Vec<u64> {
    let (kind, top) = (rng.u8(..4), 1 << rng.u32(..12));
    let weight = |rank: u64| match kind {
        0 => rng.u64(..=top),
        1 => (1 << rng.u32(..8)) / 2,
        2 => top * 1000 / rank,
        _ => rng.u64(..) >> rng.u32(..64),
    };
    let mut weights: Vec<u64> = (1..=symbols as u64).map(weight).collect();
    weights.sort_unstable_by(|a, b| b.cmp(a));
    weights
}

fn counts<N: Int>(graph: &Graph<'_, N>, paths: &[Path<N>]) -> Vec<Counts> {
    paths.iter().map(|path| path.counts(graph)).collect()
}

#[test]
fn pruning_and_branching_agree_with_the_dense_program() {
    let mut rng = Rng::with_seed(1);
    let (cases, mut finished, mut branched) = (700, 0, 0);
    for case in 0..cases {
        let symbols = rng.usize(2..if case % 20 == 0 { 300 } else { 40 });
        let weights = weights(&mut rng, symbols);
        let lengths: Vec<u8> = (1..=14).filter(|&l| l == 14 || rng.u8(..3) > 0).collect();
        let (steep, mut cost) = (rng.u32(1..12), U256::ZERO);
        let rise = |_| {
            cost += U256::new(rng.u128(..1 << steep) >> rng.u32(..steep));
            cost
        };
        let costs: Vec<U256> = lengths.iter().map(rise).collect();
        let radix = rng.choice([2, 2, 2, 3, 5]).unwrap();
        let instance = Instance { weights: &weights, lengths: &lengths, costs: &costs, radix };
        let limit = rng.bool().then(|| rng.usize(1..6));
        let graph = Graph::<u128>::new(instance, limit);
        let goals = 1..=graph.layers();

        let expected = counts(&graph, &dense::solve(&graph, goals.clone()));
        for pruning in [&PRUNING, &NO_PRUNING, &ALWAYS_REFIT] {
            if let Ok(paths) = branch::solve(&graph, goals.clone(), pruning, 1 << 20) {
                assert_eq!(counts(&graph, &paths), expected, "case {case}");
                finished += 1;
            }
        }
        let mut sweeper = Sweeper::new(&graph, usize::MAX, u64::MAX);
        let relaxed = sweeper.sweep(&Region::whole(&graph), &[Bound::new(&graph, graph.layers())]);
        branched += usize::from(relaxed.unwrap().iter().flatten().min().unwrap().fall().is_some());
    }
    assert!(finished > cases * 29 / 10 && branched > cases / 20, "{finished}, {branched}");
}

#[test]
fn pruning_changes_no_large_code() {
    let mut rng = Rng::with_seed(2);
    for case in 0..24 {
        let symbols = rng.usize(500..4000);
        let weights = weights(&mut rng, symbols);
        let lengths: Vec<u8> = (1..=20).filter(|&l| l == 20 || rng.u8(..4) > 0).collect();
        let power = rng.u32(1..=3);
        let costs: Vec<U256> = lengths.iter().map(|&l| U256::from(l).pow(power)).collect();
        let instance = Instance { weights: &weights, lengths: &lengths, costs: &costs, radix: 2 };
        let graph = Graph::<u128>::new(instance, rng.bool().then_some(2 + case % 6));
        let solve = |pruning| branch::solve(&graph, 1..=graph.layers(), pruning, u64::MAX).unwrap();
        let expected = counts(&graph, &solve(&NO_PRUNING));
        for pruning in [&PRUNING, &ALWAYS_REFIT] {
            assert_eq!(counts(&graph, &solve(pruning)), expected, "case {case}");
        }
    }
}

/// The plain sweep is the reference here, since it has neither a ladder nor a test for waste.
#[test]
fn hard_pruning_changes_no_code_with_a_steep_head_and_a_flat_tail() {
    let mut rng = Rng::with_seed(4);
    for case in 0..150 {
        let symbols = rng.usize(3..if case % 10 == 0 { 600 } else { 80 });
        let (top, ratio, floor) = (2_f64.powi(rng.i32(2..30)), 1.2 + 2.0 * rng.f64(), rng.u64(..3));
        let weight = |rank: usize| ((top / ratio.powi(rank as i32)) as u64).max(floor);
        let weights: Vec<u64> = (0..symbols).map(weight).collect();
        let lengths: Vec<u8> = (1..=24).filter(|&l| l == 24 || rng.u8(..6) > 0).collect();
        let cost = |&length: &u8| match case % 3 {
            0 => U256::from(length),
            1 => U256::from(length).pow(2),
            _ => U256::new(3).pow(length.into()) << (24 - length),
        };
        let costs: Vec<U256> = lengths.iter().map(cost).collect();
        let radix = rng.choice([2, 2, 2, 3]).unwrap();
        let instance = Instance { weights: &weights, lengths: &lengths, costs: &costs, radix };
        let mut graph = Graph::<u128>::new(instance, Some(rng.usize(2..12)));
        let solve = |graph: &Graph<'_, u128>, pruning| {
            counts(graph, &branch::solve(graph, 1..=graph.layers(), pruning, u64::MAX).unwrap())
        };
        assert!(graph.prunes_hard);
        let pruned = solve(&graph, &ALWAYS_REFIT);
        graph.prunes_hard = false;
        assert_eq!(pruned, solve(&graph, &NO_PRUNING), "case {case}");
    }
}

#[test]
fn the_huffman_shortcut_keeps_the_tie_rule() {
    let mut rng = Rng::with_seed(3);
    let mut taken = 0;
    for case in 0..3000 {
        let symbols = rng.usize(2..if case % 50 == 0 { 1000 } else { 50 });
        let weights = weights(&mut rng, symbols);
        let lengths: Vec<u8> = (rng.u8(1..=2)..=rng.u8(10..=16)).collect();
        let costs: Vec<U256> = (0..lengths.len() as u128).map(U256::new).collect();
        let radix = rng.choice([2, 2, 3, 4, 7, 16]).unwrap();
        let instance = Instance { weights: &weights, lengths: &lengths, costs: &costs, radix };
        let Some(shortcut) = huffman::solve::<u128>(instance) else { continue };
        let graph = Graph::<u128>::new(instance, None);
        let general = branch::solve(&graph, 1..=1, &PRUNING, u64::MAX).unwrap();
        assert_eq!([shortcut], *counts(&graph, &general), "case {case}");
        taken += 1;
    }
    assert!(taken > 1000, "{taken}");
}
