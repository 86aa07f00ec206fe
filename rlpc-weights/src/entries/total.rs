//! Finds a row that is the total of the others. Spreadsheets add one, and sorting may move it.

use rlpc_solver::Decimal;

use super::WeightEntry;
use crate::columns::rows::RawRow;
use crate::error::{FileError, FileErrorKind, FileResult};
use crate::records::{CellForm, RawCell};

const LABELS: [&str; 4] = ["total", "totals", "sum", "grand total"];
/// A total needs at least two other rows.
const MIN_ROWS: usize = 3;
/// `f64` holds every whole number up to this one.
const MAX_EXACT_FLOAT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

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
            return Err(total_error(row));
        }
    }
    Ok(())
}

/// An error if a row labelled `all` is the exact sum of the others. Unlike `Total`, earlier releases
/// took it for a symbol.
pub(crate) fn objection<'a>(
    rows: &[RawRow],
    weights: impl Iterator<Item = &'a Decimal>,
) -> Option<FileError> {
    let is_suspect = |row: &RawRow| is_all(&row.symbol.text) && !is_literal(&row.symbol);
    if !rows.iter().any(is_suspect) {
        return None;
    }
    let row = exact_sums(weights).map(|index| &rows[index]).find(|row| is_suspect(row))?;
    Some(total_error(row).of_kind(FileErrorKind::Total))
}

/// Whether the entry at `index` would be suspected of being a total, if it were written as a row.
pub(crate) fn needs_escape(entries: &[WeightEntry], index: usize) -> bool {
    let name = &entries[index].name;
    Tolerance::of_row(name, index, entries.len()).is_some()
        || (is_all(name) && exact_sums(entries.iter().map(|it| &it.weight)).any(|it| it == index))
}

/// The indices of the weights that equal the sum of the others.
pub(crate) fn exact_sums<'a>(
    weights: impl Iterator<Item = &'a Decimal>,
) -> impl Iterator<Item = usize> {
    let weights: Vec<f64> = weights.map(to_float).collect();
    let sum: f64 = weights.iter().sum();
    // `f64` adds whole numbers without rounding, so counts need no tolerance at all.
    let are_counts = sum < MAX_EXACT_FLOAT && weights.iter().all(|weight| weight.fract() == 0.0);
    let count = if weights.len() < MIN_ROWS { 0 } else { weights.len() };
    (0..count).filter(move |&index| {
        Tolerance::Exact.is_total(weights[index], sum)
            && (!are_counts || 2.0 * weights[index] == sum)
    })
}

fn is_all(label: &str) -> bool {
    label.trim_end_matches(':').eq_ignore_ascii_case("all")
}

fn total_error(row: &RawRow) -> FileError {
    let mut message = "this row is the sum of the other rows; remove it".to_owned();
    if let Some(letter) = row.symbol.text.bytes().next() {
        message += &format!(". If it is a symbol, spell its first letter `\\x{letter:02X}`");
    }
    FileError::at(row.line, message)
}

/// Whether `cell` is written so that it can only be a symbol: verbatim, or as `""`.
fn is_literal(cell: &RawCell) -> bool {
    cell.form == CellForm::Verbatim || (cell.form == CellForm::Quoted && cell.text.is_empty())
}

fn to_float(weight: &Decimal) -> f64 {
    weight.to_string().parse().unwrap_or(f64::NAN)
}
