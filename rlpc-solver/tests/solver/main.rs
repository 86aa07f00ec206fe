//! The solver, as its users see it.

mod algorithm1;
mod case;
mod errors;
mod exhaustive;
mod figures;
mod hard;
mod numbers;
mod paper;
mod properties;
mod small;
mod vectors;

/// Zipf's law: the `i`th weight is in proportion to `1 / i`.
fn zipf(symbols: u64) -> Vec<u64> {
    (1..=symbols).map(|rank| (1 << 40) / rank).collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}
