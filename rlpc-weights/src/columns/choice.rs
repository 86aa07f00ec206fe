//! Picks a table's delimiter: the one under which the most lines of the head have a weight.

use std::cmp::Ordering;

use super::Head;
use super::headings;
use super::plan::TablePlan;
use super::rows::CellPairs;
use crate::cells::escape::quote;
use crate::cells::number::{is_number, is_placeholder};
use crate::error::FileError;
use crate::options::{Delimiter, ReadOptions};
use crate::records::Record;

/// The plan that was picked, and what speaks against it.
pub(crate) struct Verdict<'h, 'a> {
    pub(crate) plan: TablePlan<'h, 'a>,
    /// The error, if another reading is as good.
    pub(crate) doubt: Option<FileError>,
    /// Whether earlier versions took `plan` in spite of the doubt.
    pub(crate) was_accepted: bool,
    /// Whether earlier versions misread this table as `uniq -c` output, if it reads as that.
    pub(crate) was_uniq: bool,
}

/// A plan, with how well it explains the head.
struct Trial<'h, 'a> {
    plan: TablePlan<'h, 'a>,
    /// How many records have a weight, and then whether all fit the plan.
    merit: (usize, bool),
}

/// Picks among `heads`, which are in the order of [`Delimiter::ALL`] unless there is only one.
pub(crate) fn choose<'h, 'a>(heads: &'h [Head<'a>], options: &ReadOptions) -> Verdict<'h, 'a> {
    let given = heads.iter().find(|head| head.delimiter == options.delimiter);
    let (None, [tables @ .., uniq, _]) = (given, heads) else {
        return Verdict::of(TablePlan::new(given.unwrap_or(&heads[0]), options), options);
    };
    let mut trials = Vec::from_iter(tables.iter().map(|head| Trial::run(head, options)));
    trials.sort_by_key(|trial| (trial.merit, trial.plan.preamble.is_known));
    let mut table = trials.pop().expect("there are five delimiters");
    if table.merit.0 == 0 && !table.plan.preamble.is_known {
        table = Trial { merit: (0, false), ..Trial::run(likeliest(heads), options) };
    }
    let uniq = Trial::run(uniq, options);
    if uniq.merit.0 > 0 && uniq.merit >= table.merit {
        return uniq_or_table(uniq, table, options);
    }
    // `the 0,5` has a decimal comma, but `Route 66,5` has a space in its symbol.
    let is_rival =
        |it: &Trial<'_, '_>| {
            it.merit == table.merit
                && it.plan.shape.as_ref().is_ok_and(|shape| {
                    it.plan.could_read(shape.symbol, shape.weight, options.class)
                })
        };
    let is_unsure = table.plan.head.is_cut_at(b", ")
        && table.plan.preamble.header.is_none()
        && table.merit.0 > 0
        && table.merit.1;
    let mut verdict = Verdict::of(table.plan, options);
    if is_unsure && trials.iter().any(is_rival) {
        verdict.doubt = doubt(&verdict.plan, "could be cut into cells in more than one way");
    }
    verdict.was_uniq = verdict.plan.head.is_cut_at(b"|") || verdict.plan.has_index;
    verdict
}

/// The head in which the most records look like rows, whatever their columns.
pub(crate) fn likeliest<'h, 'a>(heads: &'h [Head<'a>]) -> &'h Head<'a> {
    // Commas win a tie at zero. Spaces cut the cells of other tables too, so they lose any tie.
    let key = |head: &&Head<'_>| match head
        .records
        .iter()
        .filter(|it| it.cells.len() > 1 && !is_miscut(it.text(0), head))
        .count()
        .min(head.row_count())
    {
        0 => (0, head.is_cut_at(b",")),
        rows => (rows, !head.is_spaced()),
    };
    heads.iter().take(5).max_by_key(key).expect("there is a head")
}

impl<'h, 'a> Verdict<'h, 'a> {
    fn of(plan: TablePlan<'h, 'a>, options: &ReadOptions) -> Self {
        let header = plan.preamble.header.as_ref().filter(|_| plan.has_rival_columns(options));
        let cause = "these headings fit more than one choice of columns";
        let doubt = header.map(|header| FileError::at_line(header.line, cause));
        let was_accepted = !options.names_a_column() && plan.head.is_cut_at(b",;\t ");
        Self { plan, doubt, was_accepted, was_uniq: false }
    }
}

impl<'h, 'a> Trial<'h, 'a> {
    fn run(head: &'h Head<'a>, options: &ReadOptions) -> Self {
        let plan = TablePlan::new(head, options);
        let has_weight = |record: &&Record<'_>| match &plan.shape {
            _ if record.cells.len() < 2 || record.source.starts_with("# ") => false,
            _ if !head.is_spaced() && !options.names_a_column() => record.has_number(),
            Ok(shape) => {
                is_number(record.text(shape.weight))
                    && !is_miscut(record.text(shape.symbol), head)
                    && !(record.cells.len() > 2 && record.text(1) == "|")
            }
            Err(_) => false,
        };
        let pairs = CellPairs::collect(head.records.iter().cloned().map(Ok), &plan, options);
        // In `the,<tab>5` the tab is padding.
        let has_padding = |pairs: CellPairs<'_>| {
            head.is_cut_at(b"\t")
                && pairs.symbols.iter().all(|it| it.text.len() > 1 && it.text.ends_with([',', ';']))
        };
        let merit = (
            head.records.iter().filter(has_weight).count(),
            pairs.is_ok_and(|it| !has_padding(it)),
        );
        Self { plan, merit }
    }
}

/// Whether `symbol` shows that a line with spaces around another delimiter was cut at a space.
fn is_miscut(symbol: &str, head: &Head<'_>) -> bool {
    match (head.delimiter, symbol.split_once(' ')) {
        (Some(Delimiter::FirstSpace), Some((mark, rest))) => {
            mark == "|" || (matches!(mark, "," | ";") && is_number(rest))
        }
        _ => {
            head.is_cut_at(b" ")
                && symbol.len() > 1
                && symbol.ends_with([',', ';', ':', '=', '|', '\t'])
        }
    }
}

/// Decides a file whose lines start with a number, as those of `uniq -c` and of many tables do.
fn uniq_or_table<'h, 'a>(
    uniq: Trial<'h, 'a>,
    table: Trial<'h, 'a>,
    options: &ReadOptions,
) -> Verdict<'h, 'a> {
    let (is_better, has_margin) =
        (uniq.merit.cmp(&table.merit) == Ordering::Greater, has_uniq_margin(&uniq.plan));
    let (uniq, is_faultless, table) = (uniq.plan, table.merit.1, table.plan);
    let shape = table.shape.as_ref().ok();
    let take = |plan| Verdict::of(plan, options);
    if options.names_a_column() {
        let is_whole =
            has_margin && table.head.is_spaced() && shape.is_some_and(|it| it.width == 2);
        let is_uniq = uniq.shape.as_ref().is_ok_and(|it| it.weight == 0) && (is_better || is_whole);
        return take(if is_uniq { uniq } else { table });
    }
    let is_weight_first = shape.is_some_and(|shape| shape.weight < shape.symbol);
    let is_known = table.preamble.is_known;
    let was_uniq = is_better || (has_margin && !is_known) || table.has_index;
    // A header of a table with spaces need only say where the weights are.
    let heading =
        headings::best(&table.headings, None, |it| it.as_weight).filter(|_| table.head.is_spaced());
    let has_header =
        is_known || table.has_index || (heading.is_some() && heading == shape.map(|it| it.weight));
    if !is_better
        && (is_weight_first
            || (!is_faultless && !was_uniq)
            || (has_header && (!has_margin || table.is_aligned())))
    {
        return Verdict { was_uniq, ..take(table) };
    }
    let is_against =
        table.head.is_spaced() && (heading > Some(0) || (table.is_aligned() && heading.is_none()));
    let is_clear = match has_numbers_in_symbols(&uniq) {
        false => true,
        true if heading == Some(0) && table.headings.len() == 2 => true,
        true => was_uniq && has_margin && !is_against && is_in_uniq_order(&uniq),
    };
    let doubt = doubt(&uniq, "could be a count and then its symbol, or a row of a table")
        .filter(|_| !is_clear);
    Verdict { plan: uniq, doubt, was_accepted: was_uniq, was_uniq: false }
}

/// Whether the counts are right-aligned as GNU's `uniq -c` or BSD's aligns them.
fn has_uniq_margin(uniq: &TablePlan<'_, '_>) -> bool {
    let ends_at = |width: usize, line: &str| {
        let indent = line.len() - line.trim_start_matches(' ').len();
        let (count, symbol) = line[indent..].split_once(' ').unwrap_or_default();
        // Four columns are also a common width for symbols, with the weights aligned too.
        indent + count.len() == width && (width > 4 || !symbol.starts_with(' '))
    };
    let indented =
        || uniq.body.iter().filter(|row| row.source.starts_with(' ') && is_number(row.text(0)));
    indented().next().is_some()
        && [7, 4].into_iter().any(|width| indented().all(|row| ends_at(width, row.source)))
}

/// Whether most symbols hold a number, which could be the weight.
fn has_numbers_in_symbols(uniq: &TablePlan<'_, '_>) -> bool {
    let is_weight = |word: &str| is_number(word) || (word.len() > 1 && is_placeholder(word));
    let has_number = |row: &&&Record<'_>| {
        row.text(1).split([' ', ',', ';', '\t', '|']).take(1 << 14).any(is_weight)
    };
    2 * uniq.body.iter().filter(has_number).count() > uniq.body.len()
}

/// Whether the rows are in an order that `uniq -c` could have left, unlike a table with the same margin.
fn is_in_uniq_order(uniq: &TablePlan<'_, '_>) -> bool {
    let rows = &uniq.body;
    let is_ranked = uniq.counts_up() && (rows.len() > 2 || rows[0].text(1).contains(' '));
    // `uniq` puts one space after a count. With more, it was given padded numbers, as `od` writes.
    let is_padded =
        rows.iter().any(|row| row.source.trim_start()[row.text(0).len()..].starts_with("  "));
    let key = |row: &Record<'_>, column| (row.text(column).len(), row.text(column).to_owned());
    let is_sorted = rows.is_sorted_by_key(|row| key(row, 1))
        || rows.iter().rev().is_sorted_by_key(|row| key(row, 0));
    !is_ranked && (!is_padded || is_sorted)
}

fn doubt(plan: &TablePlan<'_, '_>, cause: &str) -> Option<FileError> {
    plan.body
        .first()
        .map(|row| FileError::at_line(row.line, format!("{} {cause}", quote(row.source))))
}
