//! Finds a row that is the total of the others. Spreadsheets add one, and sorting may move it.

use rlpc_solver::Decimal;

use crate::records::CellForm::{Quoted, Verbatim};
use crate::{columns::rows::RawRow, error::FileResult, error::fail};

const LABELS: [&str; 4] = ["total", "totals", "sum", "grand total"];

/// Fails if a row looks like the total of two or more others.
pub(super) fn refuse(rows: &[RawRow], weights: &[Decimal]) -> FileResult<()> {
    let value = |weight: &Decimal| weight.to_string().parse().unwrap_or(f64::NAN);
    let mut sum_of_all = None;
    for (place, RawRow { line, symbol, .. }) in rows.iter().enumerate().filter(|_| rows.len() > 2) {
        let Some(tolerance) = tolerance(&symbol.text, place, rows.len()) else { continue };
        let is_literal = symbol.form == Verbatim || (symbol.form, &*symbol.text) == (Quoted, "");
        let all: f64 = *sum_of_all.get_or_insert_with(|| weights.iter().map(value).sum());
        let total = value(&weights[place]);
        if !is_literal && total > 0.0 && ((all - total) - total).abs() <= total * tolerance {
            let fix = |it| format!(". If it is a symbol, spell its first letter `\\x{it:02X}`");
            let fix = symbol.text.bytes().next().map(fix).unwrap_or_default();
            return fail(*line, format!("this row is the sum of the other rows; remove it{fix}"));
        }
    }
    Ok(())
}

/// How far row `place` of `count` may be from the sum of the others, as a share of it, and still be
/// their total. `None` if a row with this `label` in this place is no total.
pub(crate) fn tolerance(label: &str, place: usize, count: usize) -> Option<f64> {
    let name = label.trim_end_matches(':');
    let is_label = label.is_empty() || LABELS.iter().any(|known| name.eq_ignore_ascii_case(known));
    // Cells may have been rounded, so 1% is allowed. But a lower-case `total` may be an ordinary
    // word, so suspect it only in the last row, or in the first if it is the exact sum.
    let is_word = LABELS.contains(&label) && place + 1 < count;
    if is_word { (place == 0).then_some(1e-9) } else { is_label.then_some(0.01) }
}
