//! The probability of each symbol, for reports and doc pages. It never affects a code.

use rlpc_solver::Decimal;

/// Each weight's part of their sum. As in the solver, weights that are all zero count as equal.
pub fn shares(weights: &[Decimal]) -> Vec<f64> {
    // A weight may lie far outside the range of `f64`, but its logarithm does not.
    let logarithm = |weight: &Decimal| {
        let text = weight.to_string();
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let [mantissa, exponent] = [mantissa, exponent].map(|part| part.parse().unwrap_or(0.0));
        (f64::log10(mantissa) + exponent).max(f64::MIN)
    };
    let logarithms: Vec<f64> = weights.iter().map(logarithm).collect();
    let largest = logarithms.iter().copied().fold(f64::MIN, f64::max);
    let scaled: Vec<f64> = logarithms.iter().map(|log| 10f64.powf(log - largest)).collect();
    let sum: f64 = scaled.iter().sum();
    scaled.iter().map(|weight| weight / sum).collect()
}
