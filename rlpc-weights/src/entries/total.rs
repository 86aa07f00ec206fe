//! Finds a row that is the total of the others. Spreadsheets add one, and sorting may move it.

use rlpc_solver::Decimal;

use crate::columns::rows::RawRow;
use crate::error::{FileResult, fail};
use crate::records::{CellForm, RawCell};

const LABELS: [&str; 4] = ["total", "totals", "sum", "grand total"];
/// A total needs at least two other rows.
const MIN_ROWS: usize = 3;

/// How near a row must be to the sum of the others to be taken for their total.
#[derive(Clone, Copy)]
pub(crate) enum Tolerance {
    Exact,
    /// Within 1%, since cells may have been rounded.
    Rounded,
}

impl Tolerance {
    /// The tolerance for the row at `index` among `count` rows, or `None` if a row with this `label`
    /// in this place is no total.
    pub(crate) fn of_row(label: &str, index: usize, count: usize) -> Option<Self> {
        // A lower-case `total` may be an ordinary word. So it is suspected only in the last row, or
        // in the first if it is the exact sum.
        let is_last = index + 1 == count;
        if LABELS.contains(&label) && !is_last {
            return (index == 0).then_some(Self::Exact);
        }
        let word = label.trim_end_matches(':');
        let is_label = label.is_empty() || LABELS.iter().any(|it| word.eq_ignore_ascii_case(it));
        is_label.then_some(Self::Rounded)
    }

    /// Whether `weight` is the sum of the other weights, if all of them add up to `sum_of_all`.
    fn is_total(self, weight: f64, sum_of_all: f64) -> bool {
        let share = match self {
            // This allows for the rounding of `f64`.
            Self::Exact => 1e-9,
            Self::Rounded => 0.01,
        };
        let others = sum_of_all - weight;
        weight > 0.0 && (others - weight).abs() <= weight * share
    }
}

/// Fails if a row looks like the total of the others.
pub(super) fn refuse(rows: &[RawRow], weights: &[Decimal]) -> FileResult<()> {
    if rows.len() < MIN_ROWS {
        return Ok(());
    }
    // Most files have no suspect row, so the sum is worked out only for the first one.
    let mut sum_of_all = None;
    for (index, row) in rows.iter().enumerate() {
        let Some(tolerance) = Tolerance::of_row(&row.symbol.text, index, rows.len()) else {
            continue;
        };
        let sum_of_all = *sum_of_all.get_or_insert_with(|| weights.iter().map(to_float).sum());
        if !is_literal(&row.symbol) && tolerance.is_total(to_float(&weights[index]), sum_of_all) {
            let mut message = "this row is the sum of the other rows; remove it".to_owned();
            if let Some(letter) = row.symbol.text.bytes().next() {
                message +=
                    &format!(". If it is a symbol, spell its first letter `\\x{letter:02X}`");
            }
            return fail(row.line, message);
        }
    }
    Ok(())
}

/// Whether `cell` is written so that it can only be a symbol: verbatim, or as `""`.
fn is_literal(cell: &RawCell) -> bool {
    cell.form == CellForm::Verbatim || (cell.form == CellForm::Quoted && cell.text.is_empty())
}

fn to_float(weight: &Decimal) -> f64 {
    weight.to_string().parse().unwrap_or(f64::NAN)
}
