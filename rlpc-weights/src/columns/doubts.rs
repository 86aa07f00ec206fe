//! Finds where the likeliest reading of a table is not clearly the right one.
//!
//! Nothing here picks a reading. These tests can only make a file be refused.

use super::headings::{
    Heading, may_be_prose, may_name_count, names_both_columns, names_identifier,
};
use super::lines::words;
use super::plan::TablePlan;
use crate::cells::number::is_number;
use crate::options::ReadOptions;
use crate::records::RawRecord;

/// Whether the headings allow another choice of columns that also fits the rows. `None` if the plan
/// does not use a header.
pub(super) fn has_rival_columns(plan: &TablePlan<'_>, options: &ReadOptions) -> Option<bool> {
    let (symbol, weight) = (plan.heading(plan.shape.symbol)?, plan.heading(plan.shape.weight)?);
    let is_used = plan.preamble.is_header_known || options.names_a_column();
    let header = plan.preamble.header.as_ref().filter(|_| is_used)?;
    let is_weight_first = weight.column < symbol.column;
    let is_order_clear = match is_weight_first {
        // `length,words` may be in either order, and `Counts, firmware` may be a title.
        true if may_be_prose(header) && !names_both_columns(&plan.headings) => false,
        true => symbol.is_plain || weight.is_plain,
        // The order of JSON keys means nothing.
        false if header.source.is_empty() && symbol.as_symbol.or(weight.as_weight).is_none() => {
            false
        }
        // `n,length` may be in either order too.
        false => symbol.as_weight.is_none() || symbol.as_symbol.or(weight.as_weight).is_some(),
    };
    if !is_order_clear && !options.names_a_column() && plan.could_read(weight.column, symbol.column)
    {
        return Some(true);
    }
    // A weak heading such as `name` is trusted only if its column comes before the weights.
    let is_symbol_clear = symbol.is_plain && (symbol.as_symbol < Some(4) || !is_weight_first);
    let is_rival = |other: &Heading| {
        let text = &*header.text(other.column).to_ascii_lowercase();
        let is_earlier =
            other.column < symbol.column && !matches!(text, "rank" | "index" | "no" | "row" | "#");
        // The symbols of `status,count,bytes` may be in its first column.
        let may_be_symbol = match (plan.is_numeric(other.column), plan.is_numeric(symbol.column)) {
            _ if options.symbol.is_some() || is_symbol_clear => false,
            _ if other.as_weight.is_some() && other.is_plain => false,
            (false, true) => true,
            (true, false) => is_earlier && is_weight_first && text != "id",
            _ => is_earlier,
        };
        // The weights of `item,unit_weight,count` may be in its last.
        let is_count = matches!(text, "count" | "hits" | "freq" | "frequency" | "n");
        let may_be_weight = options.weight.is_none() && !weight.is_plain && is_count;
        (may_be_symbol && plan.could_read(other.column, weight.column))
            || (may_be_weight && plan.could_read(symbol.column, other.column))
    };
    let is_other = |it: &&Heading| it.column != symbol.column && it.column != weight.column;
    Some(plan.headings.iter().filter(is_other).any(is_rival))
}

/// Whether the plan takes the symbols from the first of two columns of numbers, though headings such
/// as `cnt,status` suggest the opposite order.
pub(super) fn may_be_backwards(plan: &TablePlan<'_>, options: &ReadOptions) -> bool {
    let (symbol, weight) = (plan.shape.symbol, plan.shape.weight);
    let Some(header) = &plan.preamble.header else { return false };
    let (first, second) = (header.text(symbol), header.text(weight));
    // `value` may head either column, so it settles nothing.
    let is_weight = |it: &Heading| it.as_weight.is_some() && it.as_symbol.is_none();
    let is_settled = options.names_a_column()
        || plan.heading(weight).is_some_and(is_weight)
        || may_name_count(second);
    symbol < weight
        && !is_settled
        && (may_name_count(first) || names_identifier(second))
        && plan.could_read(weight, symbol)
}

/// Whether most symbols, read as `uniq -c` output, contain a number or a run of spaces. If so, they
/// may really be several columns.
pub(super) fn may_hold_columns(uniq: &TablePlan<'_>) -> bool {
    let has_columns = |text: &str| text.contains("  ") || words(text).into_iter().any(is_number);
    2 * uniq.body.iter().filter(|row| has_columns(row.text(1))).count() > uniq.body.len()
}

/// Whether the counts are right-aligned as GNU's `uniq -c` or BSD's aligns them.
pub(super) fn is_aligned_like_uniq(uniq: &TablePlan<'_>) -> bool {
    let indented = Vec::from_iter(uniq.body.iter().filter(|row| row.source.starts_with(' ')));
    let ends_at = |width, row: &RawRecord<'_>| {
        row.source.get(..width).map(str::trim_start) == Some(row.text(0))
    };
    // BSD pads to four characters, but so do many tables. Those pad their second column too.
    let is_bsd = indented.iter().all(|row| ends_at(4, row) && !is_padded(row));
    !indented.is_empty() && (is_bsd || indented.iter().all(|row| ends_at(7, row)))
}

/// Whether more than `uniq`'s one space follows the count.
fn is_padded(row: &RawRecord<'_>) -> bool {
    row.source.trim_start().split_once(' ').is_some_and(|(_, rest)| rest.starts_with(' '))
}

/// Whether rows that are aligned like `uniq -c` output also look like it in other ways. A first
/// column of 1, 2, 3 is a rank, for example, and not a count.
pub(super) fn is_like_uniq(uniq: &TablePlan<'_>) -> bool {
    let rows = || uniq.body.iter().copied();
    let is_ranked = uniq.counts_up() && (uniq.body.len() > 2 || uniq.body[0].text(1).contains(' '));
    // Symbols may be padded, as in `od | sort | uniq -c`. But then the rows are sorted, by symbol
    // or by falling count.
    let by =
        |column| move |row: &RawRecord<'_>| (row.text(column).len(), row.text(column).to_owned());
    let is_sorted = rows().is_sorted_by_key(by(1)) || rows().rev().is_sorted_by_key(by(0));
    let is_one_cell = rows().all(|row| !row.text(1).contains("  "));
    // The sign in `200 -> 7000` is a delimiter, though not one that is read.
    let is_sign = |(word, _): (&str, &str)| !word.contains(char::is_alphanumeric);
    let has_sign = rows().all(|row| row.text(1).split_once(' ').is_some_and(is_sign));
    !is_ranked && !has_sign && ((is_sorted && is_one_cell) || !rows().any(is_padded))
}
