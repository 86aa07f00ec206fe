//! Finds a row that is the total of the others. Spreadsheets add one, and sorting may move it.

use rlpc_solver::Decimal;

use crate::cells::escape::quote;
use crate::records::{CellForm, RawCell};

const LABELS: [&str; 4] = ["total", "totals", "sum", "grand total"];

/// The relative tolerance between a total and the sum, allowing for cells that were rounded.
const ROUNDED: f64 = 0.01;
/// The same, allowing only for floating-point error.
const EXACT: f64 = 1e-9;

/// Fails with the index of a row, and the cause, if that row looks like the total of the others.
pub(super) fn refuse(rows: &[RawCell<'_>], weights: &[Decimal]) -> Result<(), (usize, String)> {
    let tolerance_at = |place: usize| match &rows[place] {
        RawCell { form: CellForm::Verbatim, .. } => None,
        RawCell { form: CellForm::Quoted, text, .. } if text.is_empty() => None,
        label => tolerance(&label.text, place, rows.len()),
    };
    let mut suspects = (0..rows.len()).filter_map(|at| Some((at, tolerance_at(at)?))).peekable();
    if rows.len() < 3 || suspects.peek().is_none() {
        return Ok(());
    }
    let value = |weight: &Decimal| weight.to_string().parse().unwrap_or(f64::NAN);
    let all: f64 = weights.iter().map(value).sum();
    let found = suspects.find(|&(place, tolerance)| {
        let total = value(&weights[place]);
        total > 0.0 && ((all - total) - total).abs() <= total * tolerance
    });
    found.map_or(Ok(()), |(place, _)| Err((place, cause(&rows[place]))))
}

/// The tolerance with which to compare row `place` of `count` with the sum of the others. `None` if
/// a row with this `label` in this place is not a total.
pub(crate) fn tolerance(label: &str, place: usize, count: usize) -> Option<f64> {
    let name = label.trim_end_matches(':');
    if !(label.is_empty() || LABELS.iter().any(|known| name.eq_ignore_ascii_case(known))) {
        return None;
    }
    // A lower-case `total` may be an ordinary word, so suspect it only in the first or the last
    // row.
    let is_word = LABELS.contains(&label);
    if !is_word || place + 1 == count { Some(ROUNDED) } else { (place == 0).then_some(EXACT) }
}

fn cause(label: &RawCell<'_>) -> String {
    match label.text.bytes().next() {
        None => "this row has no symbol, and is the sum of the other rows; remove it".to_owned(),
        Some(first) => format!(
            "{} is the sum of the other rows; remove it, or if it is a symbol write its first \
             letter as `\\x{first:02X}`",
            quote(&label.text)
        ),
    }
}
