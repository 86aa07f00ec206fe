//! Chooses the columns of the symbols and the weights: by the user's names, then by the header, and
//! last by their order.

use super::body::TableBody;
use super::header::TableHeader;
use super::preamble::Preamble;
use super::shape::{ColumnPair, KnownColumns, RowShape};
use crate::cells::{is_number, quote};
use crate::options::{ColumnName, Delimiter, ReadOptions};

pub(super) const UNCLEAR: &str = "it is not clear which columns hold the symbols and the weights";
/// An error lists at most this many headings.
const MAX_LISTED_HEADINGS: usize = 30;

/// The shape of the rows until a header says otherwise: two columns, after `margin` empty ones.
/// Columns that the user has named by number are already taken into account.
pub(super) fn usual_shape(delimiter: Delimiter, margin: usize, options: &ReadOptions) -> RowShape {
    let index = |name: &Option<ColumnName>| match name {
        Some(ColumnName::Number(number)) => number.checked_sub(1),
        _ => None,
    };
    let numbered = KnownColumns { symbol: index(&options.symbol), weight: index(&options.weight) };
    let usual = match delimiter {
        Delimiter::FirstSpace => ColumnPair { symbol: 1, weight: 0 },
        _ => ColumnPair { symbol: margin, weight: margin + 1 },
    };
    RowShape::narrowest(numbered.or(usual))
}

/// The shape of the rows in `body`, or the reason why it cannot be settled.
pub(super) fn settle(
    preamble: &Preamble,
    body: &TableBody,
    usual: RowShape,
    options: &ReadOptions,
) -> Result<RowShape, String> {
    let header = &preamble.header;
    let find = |name: &ColumnName| locate(name, header, body);
    let named = KnownColumns {
        symbol: options.symbol.as_ref().map(find).transpose()?,
        weight: options.weight.as_ref().map(find).transpose()?,
    };
    let model = if header.is_known { Some(&header.record) } else { body.rows.first() };
    let filled: Vec<usize> = model.iter().flat_map(|record| record.filled()).collect();
    // If the first row is mistyped, its extra cells say nothing about the table.
    let has_extra_columns = filled.len() > 2 && preamble.first_valid_row.is_none();
    if named.is_empty() && !header.is_known && !has_extra_columns {
        return Ok(usual);
    }

    let columns = if let [first, second] = filled[..] {
        let in_order = ColumnPair { symbol: first, weight: second };
        let is_reversed = named.is_empty() && header.reverses(in_order);
        if is_reversed { in_order.swapped() } else { named.or(in_order) }
    } else {
        header.best_columns(named).both().ok_or(UNCLEAR)?
    };
    if named.is_empty() && is_only_a_title(header, columns, body) {
        return Ok(RowShape::narrowest(columns.swapped()));
    }
    if columns.symbol == columns.weight {
        return Err("the symbols and the weights are given the same column".into());
    }
    let width = match header.line() {
        Some(_) => header.record.cells.len(),
        None => body.widths().min().unwrap_or(0),
    };
    Ok(RowShape::narrowest(columns).widened_to(width))
}

/// `Word counts, English` looks like a header with the weights first. If the first row has its
/// number second, that line is only a title.
fn is_only_a_title(header: &TableHeader, columns: ColumnPair, body: &TableBody) -> bool {
    let has_number = |column| body.column(column).next().is_some_and(is_number);
    columns.symbol == columns.weight + 1
        && header.may_be_prose()
        && has_number(columns.symbol)
        && !has_number(columns.weight)
}

/// The index of the column that the user calls `name`, or the reason why there is no such column.
pub(super) fn locate(
    name: &ColumnName,
    header: &TableHeader,
    body: &TableBody,
) -> Result<usize, String> {
    let header = &header.record;
    let width = body.widths().fold(header.cells.len(), usize::max);
    let heading = match name {
        ColumnName::Number(number) if (1..=width).contains(number) => return Ok(number - 1),
        // A heading such as `2024` is a number on the command line.
        ColumnName::Number(number) => &number.to_string(),
        ColumnName::Heading(heading) => heading,
    };
    let found: Vec<usize> = header.filled().filter(|&at| header.text(at) == heading).collect();
    let how_many = match found[..] {
        [column] => return Ok(column),
        [] => "no",
        _ => "more than one",
    };
    let listed = header.cells.iter().take(MAX_LISTED_HEADINGS);
    let headings: String = listed.map(|cell| quote(&cell.text) + ", ").collect();
    let name = quote(heading);
    Err(format!("the file has {how_many} column {name}; its columns are {headings}1 to {width}"))
}
