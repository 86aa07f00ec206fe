//! Finds where the likeliest reading of a table is not clearly the right one. Nothing here picks a
//! reading: these tests can only make a file be refused.

use super::header::{VAGUE, WEAK_SYMBOL};
use super::{lines::words, plan::TablePlan};
use crate::{cells::is_number, records::RawRecord};

/// Whether the weights have a heading such as `rank`, and not a title such as `Source code`.
pub(super) fn has_unlikely_weights(plan: &TablePlan) -> bool {
    let TablePlan { weight, ref header, ref options, .. } = *plan;
    let is_prose = header.record.source.contains(", ") && header.record.text(weight).contains(' ');
    let is_header = header.is_known || plan.is_aligned() || !plan.delimiter.is_space();
    header.at(weight).is_no_weight && is_header && !is_prose && !options.names_a_column()
}

/// Whether the symbols and the weights could change places, and the headings leave that open.
pub(super) fn may_be_swapped(plan: &TablePlan) -> bool {
    let [symbol, weight] = [plan.symbol, plan.weight].map(|column| plan.header.at(column));
    let is_plain = symbol.is_plain || weight.is_plain;
    let is_json_keys = plan.header.is_known && plan.header.record.source.is_empty();
    let is_open = match (symbol.as_weight, weight.as_weight) {
        // `length,words` may be in either order, and `Counts, firmware` may be a title.
        _ if plan.weight < plan.symbol => plan.header.is_known && (may_be_title(plan) || !is_plain),
        _ if symbol.as_symbol.is_some() || weight.is_like_count => false,
        // `cnt,size` and `n,length` may be in either order, unlike `n,value`. So may JSON keys.
        (Some(_), Some(_)) => false,
        (_, rank) => symbol.is_like_count || (is_json_keys && rank.is_none()),
    };
    is_open && !plan.options.names_a_column() && plan.could_read(plan.weight, plan.symbol)
}

/// Whether a header that puts the weights first reads like prose, and names only one column.
pub(super) fn may_be_title(plan: &TablePlan) -> bool {
    plan.weight < plan.symbol && plan.header.may_be_prose() && !plan.header.names_both()
}

/// Whether a heading that is not plain chose a column, and a third column fits as well.
pub(super) fn has_rival_column(plan: &TablePlan) -> bool {
    let TablePlan { symbol, weight, ref header, ref options, .. } = *plan;
    // A weak heading such as `name` is trusted only if its column comes before the weights.
    let is_trusted = header.at(symbol).as_symbol < Some(WEAK_SYMBOL) || symbol < weight;
    let is_symbol_open = options.symbol.is_none() && !(header.at(symbol).is_plain && is_trusted);
    let is_one_word = header.at(weight).is_plain || header.at(weight).as_weight == Some(VAGUE);
    let is_weight_open = options.weight.is_none() && !is_one_word;
    header.record.filled().filter(|other| ![symbol, weight].contains(other)).any(|other| {
        let text = &*header.record.text(other).to_ascii_lowercase();
        let is_index = matches!(text, "rank" | "index" | "no" | "row" | "#");
        // The symbols of `status,count,bytes` may be in its first column.
        let may_be_symbol = match (plan.is_numeric(other), plan.is_numeric(symbol)) {
            _ if header.at(other).as_weight.is_some() && header.at(other).is_plain => false,
            (false, true) => true,
            (true, false) => other < symbol && weight < symbol && !is_index && text != "id",
            _ => other < symbol && !is_index,
        };
        // The weights may be `calls` in `name,calls,retry_count`, or `n` in `item,unit_weight,n`.
        let is_between = symbol < other && other < weight && !header.at(other).is_no_weight;
        let is_count = matches!(text, "count" | "hits" | "freq" | "frequency" | "n");
        (is_symbol_open && may_be_symbol && plan.could_read(other, weight))
            || (is_weight_open && (is_between || is_count) && plan.could_read(symbol, other))
    })
}

/// Whether lines that read as `uniq -c` output may be the rows of `table`.
pub(super) fn may_be_table(uniq: &TablePlan, table: &TablePlan, was_uniq: bool) -> bool {
    let (header, cells) = (&table.header, &table.header.record.cells);
    // A symbol that contains a number or a run of spaces may really be several columns.
    let has_columns = |text: &str| text.contains("  ") || words(text).into_iter().any(is_number);
    let with_columns = uniq.body.iter().filter(|row| has_columns(row.text(1))).count();
    let [_, weight_column] = header.best_columns([None; 2]);
    match weight_column.filter(|_| table.delimiter.is_space()) {
        Some(_) if header.record.filled().count() > 2 && table.has_width(cells.len()) => true,
        _ if 2 * with_columns <= uniq.body.len() => false,
        Some(0) if header.at(0).is_plain && table.score.all_rows_fit => false,
        // A header in a comment must fit the rows, as `# the count of each word` does not.
        Some(1..) if table.score.all_rows_fit || !header.record.source.starts_with('#') => true,
        _ => table.is_aligned() || !was_uniq || is_like_table(uniq),
    }
}

/// Whether the counts are right-aligned as GNU's `uniq -c` or BSD's aligns them.
pub(super) fn has_uniq_margin(uniq: &TablePlan) -> bool {
    let indented = Vec::from_iter(uniq.body.iter().filter(|row| row.source.starts_with(' ')));
    let margin = |row: &RawRecord| row.source.find(row.text(0)).unwrap_or(0) + row.text(0).len();
    // BSD pads to four characters, but so do many tables. Those pad their second column too.
    let is_bsd = indented.iter().all(|row| margin(row) == 4 && !is_padded(row));
    !indented.is_empty() && (is_bsd || indented.iter().all(|row| margin(row) == 7))
}

/// Whether more than `uniq`'s one space follows the count.
fn is_padded(row: &RawRecord) -> bool {
    row.source.trim_start().split_once(' ').is_some_and(|(_, rest)| rest.starts_with(' '))
}

/// Whether the rows are laid out more like a printed table than like `uniq -c` output.
fn is_like_table(uniq: &TablePlan) -> bool {
    let rows = || uniq.body.iter();
    // A first column of 1, 2, 3 is a rank, and not a count.
    let is_ranked = uniq.counts_up() && (uniq.body.len() > 2 || uniq.body[0].text(1).contains(' '));
    // `od | sort | uniq -c` pads its symbols, but is sorted by symbol or by falling count.
    let by = |at| move |row: &RawRecord| (row.text(at).len(), row.text(at).to_owned());
    let is_sorted = rows().is_sorted_by_key(by(1)) || rows().rev().is_sorted_by_key(by(0));
    let is_like_od = is_sorted && rows().all(|row| !row.text(1).contains("  "));
    // The sign in `200 -> 7000` is a delimiter, though not one that is read.
    let is_sign = |(word, _): (&str, &str)| !word.contains(char::is_alphanumeric);
    let has_sign = rows().all(|row| row.text(1).split_once(' ').is_some_and(is_sign));
    !has_uniq_margin(uniq) || is_ranked || has_sign || (rows().any(is_padded) && !is_like_od)
}
