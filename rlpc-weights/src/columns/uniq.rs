//! Tells the output of `uniq -c` from a table whose lines also start with a number.
//!
//! Here `counts` is the plan that takes that number for the weight, and the rest of the line for
//! the symbol. `table` is the best of the other plans.

use super::body::TableBody;
use super::lines::has_number;
use super::plan::TablePlan;
use super::score::ScoredPlan;
use crate::options::Delimiter;
use crate::records::RawRecord;

/// The widths in which GNU's `uniq -c` and BSD's right-align their counts.
const GNU_WIDTH: usize = 7;
const BSD_WIDTH: usize = 4;

/// Whether rlpc 0.1.0 read the file as `uniq -c` output.
pub(super) fn was_former_reading(counts: &ScoredPlan, table: &ScoredPlan) -> bool {
    let (delimiter, header) = (table.plan.delimiter(), table.plan.header());
    let has_index = delimiter == Delimiter::Spaces
        && header.record.filled().next().is_some_and(|column| column > 0);
    let wins_ties = has_margin(&counts.plan.body) && !header.is_known;
    let wins = counts.score > table.score || (counts.score == table.score && wins_ties);
    let has_rule = counts.plan.records.iter().any(|record| record.text(0).starts_with("---"));
    (wins || has_index || delimiter == Delimiter::Pipe) && !has_rule
}

/// Chooses between the two plans, given that `counts` scores at least as well as `table`.
pub(super) fn choose_between<'a>(counts: ScoredPlan<'a>, table: ScoredPlan<'a>) -> TablePlan<'a> {
    let is_tie = counts.score == table.score;
    let counts = counts.plan;
    let has_margin = has_margin(&counts.body);
    if counts.options.names_a_column() {
        let is_pair = has_margin
            && table.plan.delimiter() == Delimiter::Spaces
            && table.plan.rules.shape.width == 2;
        let is_uniq = counts.columns().weight == 0 && (!is_tie || is_pair);
        return if is_uniq { counts } else { table.plan };
    }

    let was_uniq = table.plan.former == Some(Delimiter::FirstSpace);
    let is_headed = has_header(&table.plan) && (!has_margin || table.plan.is_aligned());
    let is_faulty_table = !table.score.all_rows_fit && !was_uniq;
    if is_tie && (is_headed || is_faulty_table || table.plan.columns().has_weight_first()) {
        table.plan
    } else if may_be_table(&counts.body, &table, was_uniq) {
        let cause = "the lines could be counts followed by their symbols, or the rows of a table";
        counts.refused(cause, table.plan.former)
    } else {
        counts
    }
}

/// Even among spaces, a line above the rows is a header if one word names the weights.
fn has_header(table: &TablePlan) -> bool {
    let (header, weight) = (table.header(), table.columns().weight);
    let is_one_word = !header.record.text(weight).contains('_');
    header.is_known || (header.weight_column() == Some(weight) && is_one_word)
}

/// Whether lines that read as `uniq -c` output may be the rows of `table`.
fn may_be_table(counts: &TableBody, table: &ScoredPlan, was_uniq: bool) -> bool {
    let ScoredPlan { plan, score } = table;
    let header = plan.header();
    let weight_column = header.weight_column().filter(|_| plan.delimiter().is_space());
    let fits_wide_header =
        header.record.filled().count() > 2 && plan.body.has_width(header.record.cells.len());
    if weight_column.is_some() && fits_wide_header {
        return true;
    }
    // A symbol that contains a number or a run of spaces may really be several columns.
    let with_columns = counts.column(1).filter(|it| it.contains("  ") || has_number(it)).count();
    if 2 * with_columns <= counts.rows.len() {
        return false;
    }
    match weight_column {
        Some(0) if header.at(0).is_plain && score.all_rows_fit => false,
        // A header in a comment must fit the rows, as `# the count of each word` does not.
        Some(1..) if score.all_rows_fit || !header.record.line_mark().is_present() => true,
        _ => plan.is_aligned() || !was_uniq || is_like_printed_table(counts),
    }
}

/// Whether the counts are right-aligned as `uniq -c` aligns them.
pub(super) fn has_margin(counts: &TableBody) -> bool {
    let indented = || counts.rows.iter().filter(|row| row.source.starts_with(' '));
    let count_end = |row: &RawRecord| row.source.find(row.text(0)).unwrap_or(0) + row.text(0).len();
    let is_gnu = indented().all(|row| count_end(row) == GNU_WIDTH);
    // Many tables have the same width as BSD's output, but those pad their second column too.
    let is_bsd = indented().all(|row| count_end(row) == BSD_WIDTH && !is_padded(row));
    indented().next().is_some() && (is_gnu || is_bsd)
}

/// Whether more than `uniq`'s one space follows the count.
fn is_padded(row: &RawRecord) -> bool {
    row.source.trim_start().split_once(' ').is_some_and(|(_, rest)| rest.starts_with(' '))
}

/// Whether the rows are laid out more like a printed table than like `uniq -c` output.
fn is_like_printed_table(counts: &TableBody) -> bool {
    // A first column of 1, 2, 3 is a rank, and not a count.
    let is_ranked =
        counts.counts_up() && (counts.rows.len() > 2 || counts.rows[0].text(1).contains(' '));
    let has_padding = counts.rows.iter().any(is_padded) && !is_like_od(counts);
    !has_margin(counts) || is_ranked || has_padding || counts.column(1).all(starts_with_sign)
}

/// `od | sort | uniq -c` pads its symbols, but is sorted by symbol or by falling count.
fn is_like_od(counts: &TableBody) -> bool {
    // Numbers without leading zeros sort by their length first.
    let in_order = |a: &str, b: &str| (a.len(), a) <= (b.len(), b);
    let by_symbol = counts.column(1).is_sorted_by(|above, below| in_order(above, below));
    let by_count = counts.column(0).is_sorted_by(|above, below| in_order(below, above));
    (by_symbol || by_count) && counts.column(1).all(|symbol| !symbol.contains("  "))
}

/// The sign in `200 -> 7000` is a delimiter, though not one that is read.
fn starts_with_sign(symbol: &str) -> bool {
    symbol.split_once(' ').is_some_and(|(word, _)| !word.contains(char::is_alphanumeric))
}
