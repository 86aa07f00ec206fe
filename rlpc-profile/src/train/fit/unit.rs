//! Finds a spacing that nearly all of a code's keys keep, such as the 3,600 of an hourly clock.

use rlpc_tables::message::KeyUnit;

use super::CodeInput;

/// A unit is guessed from a run of this many keys. It is short, so that some runs have no stray key.
const RUN_LEN: usize = 16;

/// The most runs that are tried.
const MOST_RUNS: usize = 16;

/// The unit that would save the most bits, if any would.
pub(super) fn find(inputs: &[CodeInput]) -> Option<KeyUnit> {
    let mut keys = Vec::from_iter(inputs.iter().filter_map(|input| input.key));
    keys.dedup();
    let runs = keys.chunks(RUN_LEN);
    let stride = runs.len().div_ceil(MOST_RUNS).max(1);
    let unit_of = |run: &[u64]| KeyUnit::common_to(&mut run.to_vec());
    let mut units = Vec::from_iter(runs.step_by(stride).chain([&keys[..]]).filter_map(unit_of));
    units.sort_by_key(|unit| (unit.size, unit.remainder));
    units.dedup();

    let saving = |unit: KeyUnit| -> f64 {
        let bits_saved = libm::log2(unit.size as f64);
        let of_one = |input: &CodeInput| match unit.divide(input.key?) {
            Some(_) => Some(bits_saved),
            None => Some(-f64::from(input.escape_bits)),
        };
        inputs.iter().filter_map(of_one).sum()
    };
    let savings = units.into_iter().map(|unit| (unit, saving(unit)));
    savings.filter(|&(_, bits)| bits > 0.0).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(unit, _)| unit)
}
