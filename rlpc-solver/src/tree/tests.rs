//! Checks the search against a list of every tree.

use rlpc_tables::tree::{self, MAX_ESCAPE_WIDTH, TreeNode};

use super::model::Score;
use crate::{Error, Problem};

/// Every tree of `symbols` symbols, in the order in which the tie rule prefers them.
fn every_tree(symbols: usize) -> Vec<Vec<TreeNode>> {
    let mut trees = vec![vec![TreeNode::leaf_of(symbols)]];
    for node in (1..=MAX_ESCAPE_WIDTH).map(|width| TreeNode::Escape { width }) {
        if node.symbols() < symbols {
            let children = every_tree(symbols - node.symbols());
            trees.extend(children.iter().map(|child| [&[node], &child[..]].concat()));
        }
    }
    for split in 1..symbols {
        let seconds = every_tree(symbols - split);
        for first in every_tree(split) {
            trees.extend(
                seconds.iter().map(|second| [&[TreeNode::Fork], &first[..], second].concat()),
            );
        }
    }
    trees
}

/// The score of a tree, for weights in falling order.
fn score(nodes: &[TreeNode], weights: &[u64]) -> Score {
    let sum = |weights: &[u64]| weights.iter().map(|&weight| u128::from(weight)).sum::<u128>();
    let scores = tree::places(nodes).enumerate().map(|(index, places)| {
        let reaching = tree::count_symbols(tree::first_subtree(&nodes[index..]));
        Score::of(nodes[index], sum(&weights[places.start..][..reaching]), sum(weights))
    });
    scores.fold(Score::default(), |total, score| total + score)
}

/// The corners of the lower convex hull, from the smallest to the fastest.
fn corners(mut scores: Vec<Score>) -> Vec<Score> {
    scores.sort_by_key(|score| (score.bits, score.cycles));
    let mut hull: Vec<Score> = Vec::new();
    for next in scores {
        if hull.last().is_some_and(|last| last.cycles <= next.cycles) {
            continue;
        }
        let saving =
            |from: Score, to: Score, over: u128| ethnum::U256::new(from.cycles - to.cycles) * over;
        while let [.., a, b] = hull[..]
            && saving(a, b, next.bits - b.bits) <= saving(b, next, b.bits - a.bits)
        {
            hull.pop();
        }
        hull.push(next);
    }
    hull
}

fn random_weights(rng: &mut fastrand::Rng, symbols: usize) -> Vec<u64> {
    let mut weights: Vec<u64> = match rng.u8(..4) {
        // Small weights make many ties, and huge ones beside small ones defeat floats.
        0 => (0..symbols).map(|_| rng.u64(..4)).collect(),
        1 => (0..symbols).map(|_| rng.u64(..1000)).collect(),
        2 => (0..symbols).map(|_| rng.u64(..) >> rng.u32(..64)).collect(),
        _ => (0..symbols).map(|_| (u64::MAX >> rng.u32(..4)) - rng.u64(..3)).collect(),
    };
    weights.sort_unstable_by(|a, b| b.cmp(a));
    weights
}

#[test]
fn the_answer_is_the_fastest_corner_within_the_size() {
    let mut rng = fastrand::Rng::with_seed(22);
    for symbols in 2..=7 {
        let trees = every_tree(symbols);
        for _ in 0..if symbols < 7 { 60 } else { 12 } {
            let weights = random_weights(&mut rng, symbols);
            let scores: Vec<Score> = trees.iter().map(|nodes| score(nodes, &weights)).collect();
            let hull = corners(scores.clone());
            for percent in [0, 1, 3, 8, 20, 50, 1000] {
                let is_within = |score: &&Score| score.bits * 100 <= hull[0].bits * (100 + percent);
                let expected = hull.iter().rfind(is_within).unwrap();
                let first = scores.iter().position(|score| score == expected).unwrap();
                let found = Problem::new(&weights).solve_tree(&percent.into()).unwrap();
                assert_eq!(found.nodes, trees[first], "{weights:?} within {percent}%");
            }
        }
    }
}

#[test]
fn large_alphabets_keep_within_the_size_and_get_faster_with_it() {
    let mut rng = fastrand::Rng::with_seed(23);
    for symbols in [33, 70, 100] {
        let mut weights: Vec<u64> =
            (1..=symbols).map(|rank| rng.u64(500..1000) * 1000 / rank).collect();
        weights.sort_unstable_by(|a, b| b.cmp(a));
        let problem = Problem::new(&weights);
        let lengths = problem.solve().unwrap().lengths().to_vec();
        let huffman: u128 =
            weights.iter().zip(lengths).map(|(&w, l)| u128::from(w) * u128::from(l)).sum();
        let scores = [0, 1, 5, 100].map(|percent: u128| {
            let score = score(&problem.solve_tree(&percent.into()).unwrap().nodes, &weights);
            assert!((100 * huffman..=(100 + percent) * huffman).contains(&(100 * score.bits)));
            score
        });
        assert!(scores.is_sorted_by(|a, b| a.cycles > b.cycles), "{scores:?}");
    }
}

#[test]
fn equal_weights_keep_their_order_and_a_node_lists_its_symbols_as_given() {
    let tree = Problem::new([1, 8, 1, 2, 2, 2]).solve_tree(&0.into()).unwrap();
    assert_eq!(
        tree.nodes,
        [TreeNode::Escape { width: 1 }, TreeNode::Escape { width: 2 }, TreeNode::leaf_of(2)]
    );
    assert_eq!(tree.positions, [1, 3, 4, 5, 0, 2]);
    assert_eq!(tree.lengths(), [4, 1, 4, 3, 3, 3]);
    assert_eq!(Problem::new([5]).solve_tree(&1.into()).unwrap().lengths(), [1]);
}

#[test]
fn a_tree_that_is_too_deep_names_the_least_percentage_that_works() {
    let problem = Problem::new((0..40).map(|power| 3_u64.pow(power)));
    let Err(Error::TreeTooDeep { least_billionths }) = problem.solve_tree(&0.into()) else {
        panic!("Huffman's code has 39 levels");
    };
    let with = |billionths: u64| problem.solve_tree(&format!("{billionths}e-9").parse().unwrap());
    assert!(with(least_billionths).is_ok());
    assert_eq!(with(least_billionths - 1), Err(Error::TreeTooDeep { least_billionths }));
}

#[test]
fn bad_percentages_and_large_alphabets_are_refused() {
    for percent in [-1.0, f64::NAN, f64::INFINITY].map(crate::Decimal::from) {
        let error = Problem::new([1, 2]).solve_tree(&percent);
        assert_eq!(error, Err(Error::InvalidPercent { percent }));
    }
    let error = Problem::new([1; 257]).solve_tree(&1.into());
    assert_eq!(error, Err(Error::TooManyForTree { symbols: 257 }));
    assert!(Problem::new([1, 2, 9]).solve_tree(&1e300.into()).is_ok());
}
