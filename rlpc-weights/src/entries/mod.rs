//! The fourth stage: rows become symbols and exact weights, with the checks that need every row.

mod names;
pub(crate) mod total;
mod weights;

use rlpc_solver::Decimal;

use crate::columns::plan::TablePlan;
use crate::columns::rows::RawRow;
use crate::error::{FileResult, fail};

#[derive(Clone, Debug, PartialEq)]
pub struct WeightEntry {
    /// The symbol as the fingerprint spells it: `97`, `true`, or the text itself.
    pub name: String,
    pub weight: Decimal,
    /// The line on which its row starts, counted from 1. Entries of a sample have none.
    pub line: Option<usize>,
}

/// At least one entry, in file order, and no two with one name.
pub(crate) fn interpret(rows: &[RawRow], plan: &TablePlan) -> FileResult<Vec<WeightEntry>> {
    if rows.is_empty() {
        return fail(None, "found no weights; expected rows such as `the,120`, or JSON");
    }
    let columns = plan.columns();
    let weights =
        weights::read(rows, plan.delimiter()).map_err(|it| it.in_column(columns.weight))?;
    total::refuse(rows, &weights).map_err(|it| it.in_column(columns.symbol))?;
    let names = names::read(rows, plan.options.class, plan.class_named())
        // Where `all` cannot be a symbol, it helps more to say that its row is a total.
        .map_err(|error| {
            total::objection(rows, weights.iter())
                .filter(|it| it.line == error.line)
                .unwrap_or(error)
        })
        .map_err(|it| it.in_column(columns.symbol))?;
    let entries = rows.iter().zip(names).zip(weights);
    Ok(entries
        .map(|((row, name), weight)| WeightEntry { name, weight, line: Some(row.line) })
        .collect())
}
