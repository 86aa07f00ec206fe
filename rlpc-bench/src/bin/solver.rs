//! Times the solver on Zipf weights beside the `packagemerge` crate, and measures how it grows.
//!
//! `solver [SYMBOLS...]`. Without `--release` it shows the
//! speed that a macro gets. Each time runs from a slice of weights to each symbol's length.

use std::cell::Cell;
use std::error::Error;
use std::hint::black_box;
use std::time::Duration;

use peak_alloc::PeakAlloc;
use rlpc_bench::{Race, Table, cpu_name};
use rlpc_solver::{ByteSolver, Cost, Lengths, MAX_SYMBOLS, Problem, Solution};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const SIZES: [usize; 3] = [4096, 65_536, MAX_SYMBOLS];
const FEWEST_SYMBOLS: usize = 100;
const SMALL_BLOCKS: usize = 500;
const BUDGET: Duration = Duration::from_secs(1);

/// The same weights for both sides: `packagemerge` takes only floats.
struct Weights {
    whole: Vec<u64>,
    floats: Vec<f64>,
    /// The same ratios, with all the digits that a float has.
    fractions: Vec<f64>,
}

impl Weights {
    fn zipf(symbols: usize, shuffled: bool) -> Self {
        let mut ranks: Vec<u64> = (1..=symbols as u64).collect();
        if shuffled {
            fastrand::Rng::with_seed(1).shuffle(&mut ranks);
        }
        let whole: Vec<u64> = ranks.iter().map(|rank| (1 << 40) / rank).collect();
        let floats = whole.iter().map(|&weight| weight as f64).collect();
        Self { whole, floats, fractions: ranks.iter().map(|&rank| 1.0 / rank as f64).collect() }
    }

    fn problem(&self) -> Problem {
        Problem::new(&self.whole)
    }

    /// One bit more than a code of one length needs: a limit that always binds.
    fn tight(&self) -> u8 {
        self.whole.len().next_power_of_two().ilog2() as u8 + 1
    }

    fn package_merge(&self, limit: u8) -> Vec<u32> {
        packagemerge::package_merge(&self.floats, limit.into())
            .expect("the limit holds the symbols")
    }

    /// Both sides must find codes of the same total length.
    fn check(&self, limit: u8) {
        let total = |lengths: Vec<u32>| -> u64 {
            self.whole.iter().zip(lengths).map(|(weight, length)| weight * u64::from(length)).sum()
        };
        let ours = solve(self.problem().lengths(1..=limit));
        let ours = ours.lengths().iter().map(|&length| length.into()).collect();
        assert_eq!(total(ours), total(self.package_merge(limit)), "lengths up to {limit}");
    }
}

fn solve(problem: Problem) -> Solution {
    problem.solve().expect("the problem is valid")
}

type SolverJob = (&'static str, fn(&Weights));

/// The first is the peer that the others are measured against.
const JOBS: [SolverJob; 11] = [
    ("`packagemerge`, limit 24", |w| drop(black_box(w.package_merge(24)))),
    ("`packagemerge`, tight limit", |w| drop(black_box(w.package_merge(w.tight())))),
    ("lengths `1..=24`", |w| run(w.problem().lengths(1..=24))),
    ("tight limit", |w| run(w.problem().lengths(1..=w.tight()))),
    ("lengths `[5, 9, 14, 24]`", |w| run(w.problem().lengths([5, 9, 14, 24]))),
    ("any lengths", |w| run(w.problem())),
    ("any lengths, float weights", |w| run(Problem::new(&w.fractions))),
    ("best 3 lengths", |w| run(w.problem().max_distinct(3))),
    ("best 4 lengths", |w| run(w.problem().max_distinct(4))),
    ("`trade_off(8)`", |w| drop(black_box(w.problem().trade_off(8).expect("8 is above 0")))),
    ("cost `power(2)`", |w| run(w.problem().cost(Cost::power(2.0)))),
];

fn run(problem: Problem) {
    black_box(solve(problem));
}

/// The best time in seconds of each job on its weights.
fn race<'a>(
    entries: impl IntoIterator<Item = (SolverJob, &'a Weights)>,
    budget: Duration,
) -> Vec<f64> {
    let mut race = Race::default();
    for ((_, job), weights) in entries {
        race.add(move || job(weights));
    }
    race.run(budget)
}

/// A row for each name, and these columns.
fn table(
    names: impl IntoIterator<Item = &'static str>,
    columns: impl IntoIterator<Item = (String, Vec<String>)>,
) -> Table {
    let (headings, columns): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
    let mut table = Table::new([String::new()].into_iter().chain(headings));
    for (row, name) in names.into_iter().enumerate() {
        table.row([name].into_iter().chain(columns.iter().map(|column| column[row].as_str())));
    }
    table
}

fn speeds(sizes: &[usize], shuffled: bool) -> Table {
    let column = |&symbols: &usize| {
        let weights = Weights::zipf(symbols, shuffled);
        weights.check(24);
        weights.check(weights.tight());
        let times = race(JOBS.map(|job| (job, &weights)), BUDGET);
        let cell = |time: &f64| format!("{:.2} ({:.2})", time * 1e3, time / times[0]);
        (symbols.to_string(), times.iter().map(cell).collect())
    };
    table(JOBS.map(|job| job.0), sizes.iter().map(column))
}

fn peak_mebibytes(job: impl FnOnce()) -> f64 {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    job();
    (HEAP.peak_usage() - before) as f64 / f64::from(1 << 20)
}

/// The time for `symbols` over the time for a tenth as many, and the peak of the heap for each.
fn growth(symbols: usize) -> Table {
    let inputs = |shuffled| [symbols / 10, symbols].map(|symbols| Weights::zipf(symbols, shuffled));
    let ratios = [("falling", false), ("shuffled", true)].map(|(order, shuffled)| {
        let [few, many] = inputs(shuffled);
        // Each job has a race of its own, so that it does not pay for pages that another gave back.
        let ratio = |job: SolverJob| {
            let times = race([(job, &few), (job, &many)], BUDGET / 10);
            format!("{:.1}", times[1] / times[0])
        };
        (format!("times as long, {order}"), JOBS.map(ratio).to_vec())
    });
    let memory = inputs(true).map(|weights| {
        let cell = |(_, job): SolverJob| format!("{:.1}", peak_mebibytes(|| job(&weights)));
        (format!("MiB at {}", weights.whole.len()), JOBS.map(cell).to_vec())
    });
    table(JOBS.map(|job| job.0), ratios.into_iter().chain(memory))
}

/// A name, a problem, and the limit for `trade_off` if that is what to time.
type HardProblem = (&'static str, Problem, Option<usize>);

/// Problems that the shortcuts do not serve, and that pruning finds hard.
fn hard_problems(symbols: usize) -> [HardProblem; 8] {
    let zipf = Weights::zipf(symbols, false).problem();
    let steep = Problem::new((1..=symbols as u128).map(|rank| 10_u128.pow(19) / rank.pow(4)));
    let golden = Problem::new((0..symbols as i32).map(|i| 1.618_f64.powi(90 - i.min(90)) as u64));
    let halves = Problem::new((1..=symbols as u32).map(|i| u64::MAX.unbounded_shr(i) + 1));
    let gap = Lengths::from([1, 2]).union(5..);
    let stairs = Cost::from_fn(|length| f64::from(length) + 12.0 * f64::from(length.div_ceil(4)));
    let exponential = |problem: Problem| problem.cost(Cost::exponential(1.5));
    [
        ("1/i⁴, any lengths", steep.clone(), None),
        ("1/i⁴, lengths `[1, 2, 5..]`", steep.clone().lengths(gap), None),
        ("1/i⁴, best 20 lengths", steep.max_distinct(20), None),
        ("golden, best 40 lengths", golden.clone().max_distinct(40), None),
        ("golden, `exponential(1.5)`, `trade_off(64)`", exponential(golden), Some(64)),
        ("halving, `exponential(1.5)`, `trade_off(40)`", exponential(halves), Some(40)),
        ("Zipf, `exponential(0.5)`", zipf.clone().cost(Cost::exponential(0.5)), None),
        ("Zipf, a cost in stairs", zipf.cost(stairs), None),
    ]
}

fn hard(sizes: &[usize]) -> Table {
    let cell = |(_, problem, up_to): HardProblem| {
        let outcome = Cell::new(Ok(()));
        let mut race = Race::default();
        race.add(|| {
            outcome.set(match up_to {
                Some(up_to) => problem.trade_off(up_to).map(drop),
                None => problem.solve().map(drop),
            });
        });
        let milliseconds = race.run(BUDGET / 10)[0] * 1e3;
        match outcome.replace(Ok(())) {
            Ok(()) => format!("{milliseconds:.1}"),
            Err(rlpc_solver::Error::TooMuchWork { .. }) => format!("refused in {milliseconds:.0}"),
            Err(error) => panic!("{error}"),
        }
    };
    let column = |&symbols: &usize| (symbols.to_string(), hard_problems(symbols).map(cell).into());
    table(hard_problems(FEWEST_SYMBOLS).map(|problem| problem.0), sizes.iter().map(column))
}

/// Microseconds for the problems that a compressor solves for each block.
fn small() -> Table {
    const LIMITS: [(&str, usize); 3] =
        [("best 3 lengths", 3), ("best 4 lengths", 4), ("best 8 lengths", 8)];
    let columns = |symbols: usize| {
        // Many different blocks, so that the branch predictor cannot learn one by heart.
        let mut rng = fastrand::Rng::with_seed(1);
        let mut block = || {
            let mut counts = [0; 256];
            for (rank, count) in (1..).zip(&mut counts[..symbols]) {
                *count = 1 + rng.u32(3000..4000) / rank;
            }
            rng.shuffle(&mut counts);
            counts
        };
        let blocks: Vec<[u32; 256]> = (0..SMALL_BLOCKS).map(|_| block()).collect();
        let cells = LIMITS.map(|(_, limit)| {
            let (mut race, mut solver) = (Race::default(), ByteSolver::new());
            race.add(|| {
                    for counts in &blocks {
                        run(Problem::new(counts.iter().filter(|&&count| count > 0))
                            .max_distinct(limit));
                    }
                });
            race.add(|| {
                for counts in &blocks {
                    solver.load(counts);
                    black_box(solver.lengths(limit));
                }
            });
            let times = race.run(BUDGET / 10);
            let [general, bytes] = [0, 1].map(|entry| times[entry] * 1e6 / SMALL_BLOCKS as f64);
            format!("{general:.1} ({bytes:.1})")
        });
        (symbols.to_string(), cells.into())
    };
    table(LIMITS.map(|limit| limit.0), [24, 64, 256].map(columns))
}

fn main() -> Result<(), Box<dyn Error>> {
    let size = |text: String| {
        let size = text.parse().ok().filter(|size| (FEWEST_SYMBOLS..=MAX_SYMBOLS).contains(size));
        size.ok_or(format!("`{text}` is not a count from {FEWEST_SYMBOLS} to {MAX_SYMBOLS}"))
    };
    let given: Vec<usize> = std::env::args().skip(1).map(size).collect::<Result<_, _>>()?;
    let sizes = if given.is_empty() { SIZES.to_vec() } else { given };
    let build = if cfg!(debug_assertions) { "unoptimised" } else { "optimised" };
    println!("{}, {build}. Milliseconds, and in brackets a multiple of the first row.", cpu_name());
    println!("\nWeights in falling order\n\n{}", speeds(&sizes, false));
    println!("Weights shuffled\n\n{}", speeds(&sizes, true));
    println!("Ten times the symbols\n\n{}", growth(sizes[sizes.len() - 1]));
    println!("Hard problems\n\n{}", hard(&sizes));
    print!("Small problems, in microseconds, and in brackets for the compressor\n\n{}", small());
    Ok(())
}
