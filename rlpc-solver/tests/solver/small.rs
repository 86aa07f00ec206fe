//! The search for small problems, against the general search.

use fastrand::Rng;
use rlpc_solver::{ByteSolver, Cost, Problem};

use crate::case::random_weights;

/// The same problem, with a cost that the search for small problems does not recognise.
fn in_general(problem: &Problem) -> Problem {
    problem.clone().cost(Cost::from_fn(f64::from))
}

/// The usual random weights, or ones that fall steeply to a flat tail.
fn weights(rng: &mut Rng, symbols: usize) -> Vec<u64> {
    if rng.u8(..4) > 0 {
        return random_weights(rng, symbols);
    }
    let (top, slope, floor) = (rng.u64(..) >> rng.u32(..60), rng.u32(1..40), rng.u64(..3));
    (0..symbols as u32).map(|rank| top.unbounded_shr(rank * slope / 8).max(floor)).collect()
}

fn compare_with_the_general_search(seed: u64, cases: usize) {
    let mut rng = Rng::with_seed(seed);
    for case in 0..cases {
        let symbols = match case % 16 {
            0 => rng.usize(250..=257),
            1 => rng.usize(40..250),
            _ => rng.usize(1..40),
        };
        let weights = weights(&mut rng, symbols);
        let longest = rng.choice([9, 12, 64, 64, 64]).unwrap();
        let problem = Problem::new(&weights).lengths(1..=longest);
        let limit = rng.choice([2, 3, 4, 6, 8, 16]).unwrap();
        let expected = in_general(&problem).trade_off(limit).unwrap();
        assert_eq!(problem.trade_off(limit).unwrap(), expected, "{weights:?}");
        assert_eq!(
            problem.max_distinct(limit).solve().unwrap(),
            expected[limit - 1],
            "{weights:?}"
        );
    }
}

#[test]
fn small_problems_match_the_general_search() {
    compare_with_the_general_search(1, 300);
}

#[test]
#[ignore = "slow"]
fn many_more_small_problems_match_the_general_search() {
    compare_with_the_general_search(2, 2000);
}

fn assert_solves(solver: &mut ByteSolver, counts: &[u32; 256], limits: &[usize]) {
    let bytes: Vec<usize> = (0..256).filter(|&byte| counts[byte] > 0).collect();
    let problem = in_general(&Problem::new(bytes.iter().map(|&byte| counts[byte])));
    let expected = |problem: Problem| {
        let (mut lengths, mut bits) = ([0; 256], 0);
        for (&byte, &length) in bytes.iter().zip(problem.solve().unwrap().lengths()) {
            lengths[byte] = length;
            bits += u64::from(counts[byte]) * u64::from(length);
        }
        (lengths, bits)
    };
    solver.load(counts);
    assert_eq!(solver.symbols(), bytes.len());
    assert_eq!(solver.huffman_bits(), expected(problem.clone()).1, "{counts:?}");
    for &limit in limits {
        let found = (solver.lengths(limit), solver.bits(limit));
        assert_eq!(found, expected(problem.clone().max_distinct(limit)), "{limit} of {counts:?}");
    }
}

#[test]
fn one_byte_solver_serves_many_blocks_and_limits_in_any_order() {
    let mut rng = Rng::with_seed(3);
    let mut solver = ByteSolver::new();
    for case in 0..100 {
        let mut counts = [0; 256];
        let symbols = if case % 10 == 0 { 256 } else { rng.usize(1..70) };
        for (count, weight) in counts.iter_mut().zip(weights(&mut rng, symbols)) {
            *count = weight.try_into().unwrap_or(u32::MAX);
        }
        counts[0] = counts[0].max(1);
        rng.shuffle(&mut counts);
        let limits = [(); 3].map(|()| rng.usize(1..=ByteSolver::MAX_DISTINCT));
        assert_solves(&mut solver, &counts, &limits);
    }
}

#[test]
fn the_byte_solver_takes_the_extreme_counts() {
    let mut solver = ByteSolver::new();
    assert_solves(&mut solver, &[u32::MAX; 256], &[8, 1]);
    assert_solves(&mut solver, &[1; 256], &[8, 1]);
    assert_solves(&mut solver, &std::array::from_fn(|byte| 7 * u32::from(byte == 200)), &[3]);
    solver.load(&[0; 256]);
    assert_eq!((solver.lengths(3), solver.bits(3), solver.huffman_bits()), ([0; 256], 0, 0));
}
