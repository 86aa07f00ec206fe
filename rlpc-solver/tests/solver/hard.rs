//! Inputs that are slow for simpler methods. A test that ends has not hung.

use rlpc_solver::{Cost, Error, Lengths, Problem, Solution};

use crate::case::is_code;
use crate::{assert_near, zipf};

fn power_law(symbols: u64, exponent: u32) -> Vec<u64> {
    (1..=u128::from(symbols)).map(|rank| (10_u128.pow(19) / rank.pow(exponent)) as u64).collect()
}

/// Each weight is `1 - 1 / decay` times the one before.
fn geometric(symbols: u64, decay: u64) -> Vec<u64> {
    let weights = std::iter::successors(Some(u64::MAX), |w| Some(w - w.div_ceil(decay)));
    weights.take(symbols as usize).collect()
}

/// Solves weights in falling order, and checks what needs no second solver.
fn solve(problem: Problem, radix: u16) -> Solution {
    let solution = problem.radix(radix).solve().unwrap();
    assert!(solution.lengths().is_sorted() && is_code(solution.lengths(), radix));
    assert!(solution.mean_length() >= solution.entropy() - 1e-9);
    solution
}

/// The cost of a codeword of some length.
type Formula = fn(f64) -> f64;

fn total_cost(weights: &[u64], code: &Solution, formula: Formula) -> f64 {
    let cost = |(&weight, &length): (&u64, &u8)| weight as f64 * formula(length.into());
    weights.iter().zip(code.lengths()).map(cost).sum()
}

fn solve_every_shape(symbols: u64) {
    let longest = symbols.ilog2() as u8 + 2;
    for weights in [
        vec![1; symbols as usize],
        vec![0; symbols as usize],
        zipf(symbols),
        power_law(symbols, 4),
        geometric(symbols, 3),
        geometric(symbols, symbols / 40),
    ] {
        let problem = || Problem::new(&weights);
        let free = solve(problem(), 2);
        let solve_narrowed = |narrowed| {
            let solution = solve(narrowed, 2);
            assert!(solution.mean_length() >= free.mean_length() - 1e-9);
            solution
        };
        for allowed in [
            Vec::from_iter([1, 2].into_iter().chain(5..=longest)),
            Vec::from_iter([1, 2].into_iter().chain(5..=64)),
            Vec::from_iter((1..64).step_by(2)),
            vec![1, 7, 30, 64],
        ] {
            let solution = solve_narrowed(problem().lengths(Lengths::from_iter(allowed.clone())));
            let in_use = solution.lengths_in_use();
            assert!(in_use.iter().all(|length| allowed.contains(length)), "{in_use:?}");
        }
        for limit in [3, 12] {
            assert!(solve_narrowed(problem().max_distinct(limit)).lengths_in_use().len() <= limit);
        }
        let costs: [(Cost, Formula); 2] = [
            (Cost::power(2.0), |length| length * length),
            (Cost::exponential(1.5), |length| 1.5_f64.powf(length)),
        ];
        for (cost, formula) in costs {
            let solution = solve_narrowed(problem().cost(cost));
            let [ours, huffman] =
                [&solution, &free].map(|code| total_cost(&weights, code, formula));
            assert!(ours <= huffman * (1.0 + 1e-12), "{ours}, {huffman}");
            // For some other weights, Huffman's code is also the best under these costs.
            assert!(weights != zipf(symbols) || ours < 0.999 * huffman, "{ours}, {huffman}");
        }
        let ternary = solve(problem().max_distinct(4), 3);
        assert!(ternary.lengths_in_use().len() <= 4 && !is_code(ternary.lengths(), 2));
    }
}

#[test]
fn awkward_weights_and_lengths() {
    solve_every_shape(2000);
}

#[test]
#[ignore = "slow"]
fn awkward_weights_and_lengths_at_scale() {
    solve_every_shape(60_000);
}

#[test]
fn steep_weights_with_a_gap_in_the_lengths() {
    let lengths = Lengths::from([1, 2]).union(5..=17);
    let solution = solve(Problem::new(power_law(32_768, 4)).lengths(lengths), 2);
    // Length 2 is a lure: a second short codeword would leave no room above the longest.
    assert_eq!(solution.lengths()[..8], [1, 5, 5, 5, 5, 5, 5, 6]);
}

#[test]
#[ignore = "slow"]
fn a_steep_head_and_a_flat_tail_in_few_lengths() {
    let weights = (1..=1 << 20).map(|rank| u64::MAX.unbounded_shr(rank).max(1));
    let solution = solve(Problem::new(weights).cost(Cost::power(2.0)).max_distinct(20), 2);
    assert_eq!(solution.lengths_in_use().len(), 20);
}

/// The weights fall by the golden ratio for 90 symbols, and are 1 from there on.
fn golden_head_and_flat_tail(symbols: i32) -> Problem {
    let weight = |rank: i32| (rank..90).fold(1.0, |weight, _| weight * 1.618) as u64;
    Problem::new((0..symbols).map(weight))
}

#[test]
#[ignore = "slow"]
fn a_steep_head_and_a_flat_tail_in_many_lengths() {
    let solution = solve(golden_head_and_flat_tail(104_857).max_distinct(40), 2);
    let runs = solution.lengths().chunk_by(|a, b| a == b).map(|run| (run[0], run.len()));
    let head = (2..=34).map(|length| (length, 2));
    let tail = [(35, 1), (36, 2), (37, 2), (39, 3), (42, 7), (51, 60_088), (52, 44_688)];
    assert_eq!(runs.collect::<Vec<_>>(), head.chain(tail).collect::<Vec<_>>());

    let solution = solve(golden_head_and_flat_tail(1 << 20).max_distinct(40), 2);
    assert_eq!(solution.lengths_in_use().len(), 40);
}

#[test]
#[ignore = "slow"]
fn a_steep_head_and_a_flat_tail_in_every_count_of_lengths() {
    let trade_off = |symbols| {
        golden_head_and_flat_tail(symbols).cost(Cost::exponential(1.5)).trade_off(64).unwrap()
    };
    // These are the longest lengths that release 0.1.0 finds.
    let expected = [11, 15].into_iter().chain(17..=42).chain([42, 43, 44, 44]).chain([45; 32]);
    let longest = trade_off(2048).into_iter().map(|code| code.lengths()[2047]);
    assert_eq!(longest.collect::<Vec<_>>(), expected.collect::<Vec<_>>());

    let codes = trade_off(104_857);
    assert!(codes.is_sorted_by(|fewer, more| fewer.mean_cost() >= more.mean_cost()));
    assert!(codes.iter().zip(1..).all(|(code, limit)| code.lengths_in_use().len() <= limit));
}

#[test]
fn codewords_stop_at_64_bits() {
    let lucas = std::iter::successors(Some((1_u64, 3)), |&(a, b)| Some((b, a + b)));
    let weights: Vec<u64> = [1, 1].into_iter().chain(lucas.take(78).map(|w| w.0)).collect();
    let longest = |symbols| {
        let solution = solve(Problem::new(weights[..symbols].iter().rev()), 2);
        (solution.lengths()[symbols - 1], solution.kraft_sum())
    };
    assert_eq!([longest(60), longest(80)], [(59, 1.0), (64, 1.0)]);
}

#[test]
fn a_concave_cost_on_equal_weights() {
    // The mean cost is 1 less the Kraft sum over the count, so all complete codes tie but for the
    // rounding, which the table avoids.
    let with = |cost| solve(Problem::new([1; 256]).cost(cost), 2);
    assert_near(with(Cost::exponential(0.5)).mean_cost(), 1.0 - 1.0 / 256.0, 1e-9);
    let exact = (1..=40).map(|length| (length, (1_u64 << 40) - (1 << (40 - length))));
    assert_eq!(with(Cost::table(exact)).lengths(), [8; 256]);
}

#[test]
#[ignore = "slow"]
fn too_much_work_names_a_size_that_is_solved() {
    let problem = |symbols| Problem::new(vec![1; symbols]).cost(Cost::exponential(0.5));
    let error = problem(100_000).solve().unwrap_err();
    assert!(error.to_string().contains("use a convex cost, fewer lengths, or at most"), "{error}");
    let Error::TooMuchWork { symbols: 100_000, max_symbols } = error else { panic!("{error}") };
    assert!(max_symbols > 4096, "{error}");
    assert!(solve(problem(max_symbols), 2).kraft_sum() > 0.99);
}

#[test]
#[ignore = "slow"]
fn the_limit_on_work_has_not_fallen() {
    let stairs = Cost::from_fn(|length| f64::from(length) + 12.0 * f64::from(length.div_ceil(4)));
    let problem = Problem::new(zipf(100_000)).cost(stairs);
    for (longest, promised) in [(64, 6409), (20, 19_721)] {
        let error = Error::TooMuchWork { symbols: 100_000, max_symbols: promised };
        assert_eq!(problem.clone().lengths(..=longest).solve(), Err(error));
    }
}
