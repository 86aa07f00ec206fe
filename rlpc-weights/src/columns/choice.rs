//! Picks a table's delimiter: the one under which the most lines of the head have a weight.

use super::doubts::{
    has_rival_columns, is_aligned_like_uniq, is_like_uniq, may_be_backwards, may_hold_columns,
};
use super::headings::{Heading, VAGUE, choose_columns, may_be_prose, names_both_columns};
use super::plan::TablePlan;
use super::rows::CellPairs;
use crate::cells::number::is_number;
use crate::cells::symbol::is_symbol;
use crate::options::Delimiter::{self, Comma, FirstSpace, Json, Pipe, Spaces, Tab};
use crate::options::{ReadOptions, SymbolClass};
use crate::records::{FileHead, RawRecord};

/// The index of `FirstSpace` in [`Delimiter::ALL`]. The delimiters before it split a line into any
/// number of columns.
const FIRST_SPACE: usize = FirstSpace as usize;

const RIVAL_COLUMNS: &str = "these headings fit more than one choice of columns";

/// How well a plan explains the head. Scores are compared field by field, in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    rows_with_weight: usize,
    all_rows_fit: bool,
}

/// A plan, and its score.
pub(crate) struct Trial<'a> {
    pub(crate) plan: TablePlan<'a>,
    score: Score,
    /// The delimiter of the former reading, if this trial refuses the file or reads it differently.
    pub(crate) former: Option<Delimiter>,
}

/// Picks among `heads`, which are in the order of [`Delimiter::ALL`] unless there is only one.
pub(crate) fn choose<'a>(heads: &'a [FileHead<'a>], options: &ReadOptions) -> Trial<'a> {
    if !options.heading_sets_class {
        return choose_for_class(heads, options);
    }
    let of_class = |class| choose_for_class(heads, &ReadOptions { class, ..options.clone() });
    let as_text = of_class(SymbolClass::Text);
    let plan = &as_text.plan;
    // A column headed `character` is text if it holds words, such as `Hamlet` or `space`.
    let is_word =
        |it: &str| it.len() > 1 && !it.contains('\\') && !is_symbol(it, SymbolClass::Char);
    let has_words = plan.body.iter().any(|row| is_word(row.text(plan.shape.symbol)));
    // While the columns are in doubt, ignore the class that a heading such as `byte` names. It could
    // rule out the other reading, and so hide the doubt.
    let class = plan
        .class_in_heading()
        .filter(|&it| plan.doubt.is_none() && (it != SymbolClass::Char || !has_words));
    match class.unwrap_or(options.class) {
        SymbolClass::Text => as_text,
        class => of_class(class),
    }
}

fn choose_for_class<'a>(heads: &'a [FileHead<'a>], options: &ReadOptions) -> Trial<'a> {
    let given = heads.iter().find(|head| Some(head.delimiter) == options.delimiter);
    let mut best = match (given, heads) {
        (None, [_, _, ..]) => choose_delimiter(heads, options),
        _ => Trial::run(given.unwrap_or(&heads[0]), options),
    };
    if best.plan.doubt.is_none() && has_rival_columns(&best.plan, options) == Some(true) {
        // There is no former reading of pipes or of JSON records, nor of a header that may be a
        // title.
        let is_title = best.plan.preamble.header.as_ref().is_some_and(may_be_prose)
            && !names_both_columns(&best.plan.headings);
        let was_read = !is_title && !matches!(best.plan.head.delimiter, Pipe | Json);
        best = best.doubt(RIVAL_COLUMNS, was_read);
    } else if best.plan.doubt.is_none() && may_be_backwards(&best.plan, options) {
        let was_read = !matches!(best.plan.head.delimiter, Pipe | Json);
        best = best.doubt(RIVAL_COLUMNS, was_read);
    }
    best
}

fn choose_delimiter<'a>(heads: &'a [FileHead<'a>], options: &ReadOptions) -> Trial<'a> {
    let tables =
        heads[..FIRST_SPACE].iter().filter(|head| head.records.iter().any(|it| it.cells.len() > 1));
    let mut trials = Vec::from_iter(tables.map(|head| Trial::run(head, options)));
    trials.sort_by_key(|trial| (trial.score, trial.plan.preamble.is_header_known));
    let best = trials
        .pop()
        .filter(|trial| trial.score.rows_with_weight > 0 || trial.plan.preamble.is_header_known);
    let table = best.unwrap_or_else(|| Trial::run(likeliest(heads).0, options));
    let has_counts = heads[FIRST_SPACE].records.iter().any(|record| is_number(record.text(0)));
    let uniq = has_counts.then(|| Trial::run(&heads[FIRST_SPACE], options));
    if let Some(uniq) =
        uniq.filter(|uniq| uniq.score.rows_with_weight > 0 && uniq.score >= table.score)
    {
        return uniq_or_table(uniq, table, options);
    }
    // `the 0,5` has a decimal comma, but `Route 66,5` has a space in its symbol.
    let is_readable = |plan: &TablePlan<'_>| plan.could_read(plan.shape.symbol, plan.shape.weight);
    let has_rival = trials.iter().any(|it| it.score == table.score && is_readable(&it.plan));
    let may_tie = table.score.rows_with_weight > 0
        && table.score.all_rows_fit
        && table.plan.preamble.header.is_none();
    match table.plan.head.delimiter {
        Comma | Spaces if may_tie && has_rival => {
            table.doubt("the rows can be split at two different delimiters", true)
        }
        Spaces
            if table.score == Score { rows_with_weight: 0, all_rows_fit: true }
                && !table.plan.body.is_empty()
                && is_readable(&table.plan) =>
        {
            table.doubt("every symbol ends in a mark that may be meant as a delimiter", false)
        }
        Pipe => Trial { former: Some(FirstSpace), ..table },
        _ => table,
    }
}

/// The head with the most records that look like rows, having several cells and a number. Also
/// returns the count of those records.
pub(crate) fn likeliest<'a>(heads: &'a [FileHead<'a>]) -> (&'a FileHead<'a>, usize) {
    let is_row = |it: &&RawRecord<'_>| it.cells.len() > 1 && it.has_number();
    let counted =
        heads.iter().take(FIRST_SPACE).map(|it| (it, it.records.iter().filter(is_row).count()));
    // Spaces also occur inside the cells of other tables, so they lose a tie. If no head has any
    // rows, commas win.
    let rank = |delimiter, rows| if rows == 0 { delimiter == Comma } else { delimiter != Spaces };
    counted.max_by_key(|&(head, rows)| (rows, rank(head.delimiter, rows))).expect("there is a head")
}

impl<'a> Trial<'a> {
    fn run(head: &'a FileHead<'a>, options: &ReadOptions) -> Self {
        let plan = TablePlan::new(head, options);
        let has_weight = |row: &&RawRecord<'_>| match head.delimiter {
            _ if row.cells.len() < 2 || row.source.starts_with("# ") => false,
            delimiter if !delimiter.is_space() && !options.names_a_column() => row.has_number(),
            _ => is_number(row.text(plan.shape.weight)) && !is_split_at_padding(row, &plan),
        };
        let count = head.records.iter().filter(has_weight).count();
        // In `the,<tab>5` the tab is padding.
        let has_comma = |it: &&RawRecord<'_>| ends_with(it.text(plan.shape.symbol), &[',', ';']);
        let is_padding = head.delimiter == Tab && plan.body.iter().all(has_comma);
        let fits = plan.doubt.is_none() && !is_padding && CellPairs::of_head(&plan).is_ok();
        Self { plan, score: Score { rows_with_weight: count, all_rows_fit: fits }, former: None }
    }

    /// Marks the plan as ambiguous, for the reason `cause`. If `was_read`, it is the former
    /// reading.
    fn doubt(mut self, cause: &str, was_read: bool) -> Self {
        self.plan.doubt = Some(self.plan.error(cause));
        Self { former: was_read.then_some(self.plan.head.delimiter), ..self }
    }
}

/// Whether `row` was split at a space that only pads its real delimiter, as in `the, 5` and
/// `5 | the`.
fn is_split_at_padding(row: &RawRecord<'_>, plan: &TablePlan<'_>) -> bool {
    let symbol = row.text(plan.shape.symbol);
    match (plan.head.delimiter, symbol.split_once(' ')) {
        (FirstSpace, Some((mark, rest))) => mark == "|" || (",;".contains(mark) && is_number(rest)),
        (Spaces, _) if row.cells.len() > 2 && row.cells.iter().any(|it| it.text == "|") => true,
        (Spaces, _) => ends_with(symbol, &[',', ';', ':', '=', '|', '\t']),
        _ => false,
    }
}

fn ends_with(symbol: &str, marks: &[char]) -> bool {
    symbol.len() > 1 && symbol.ends_with(marks)
}

/// Chooses between two readings of a file whose lines start with a number. In `uniq`, that number
/// is the weight and the rest of the line is the symbol, as `uniq -c` writes. `table` is the best
/// reading under any other delimiter.
fn uniq_or_table<'a>(uniq: Trial<'a>, table: Trial<'a>, options: &ReadOptions) -> Trial<'a> {
    let (is_better, has_margin) = (uniq.score > table.score, is_aligned_like_uniq(&uniq.plan));
    let (plan, shape, is_header_known) =
        (&table.plan, table.plan.shape, table.plan.preamble.is_header_known);
    if options.names_a_column() {
        let is_pair = has_margin && shape.delimiter == Spaces && shape.width == 2;
        return if uniq.plan.shape.weight == 0 && (is_better || is_pair) { uniq } else { table };
    }
    let headings = if shape.delimiter == Spaces { &plan.headings[..] } else { &[] };
    let has_index = headings.first().is_some_and(|heading| heading.column > 0);
    // Whether the former reading was `uniq`.
    let was_uniq = is_better || has_index || (has_margin && !is_header_known);
    // Even in a space-delimited file, the first line is a header if it clearly names the weights.
    let weight = choose_columns(headings, [None; 2])[1];
    let is_one_word =
        |it: &Heading| it.column == shape.weight && (it.is_plain || it.as_weight == Some(VAGUE));
    let has_header =
        is_header_known || (weight == Some(shape.weight) && headings.iter().any(is_one_word));
    let is_table = shape.weight < shape.symbol
        || (has_header && (!has_margin || plan.is_aligned()))
        || (!table.score.all_rows_fit && !was_uniq);
    if is_table && !is_better {
        return Trial { former: (was_uniq && shape.weight > 0).then_some(FirstSpace), ..table };
    }
    // `uniq` is the likelier reading. Accept it, unless its symbols could be further columns.
    let heads_a_table = weight > Some(0) || (weight.is_none() && plan.is_aligned());
    let is_clear = match may_hold_columns(&uniq.plan) {
        _ if weight.is_some() && headings.len() > 2 && plan.has_width(headings.len()) => false,
        true if weight == Some(0) && headings[0].is_plain && table.score.all_rows_fit => true,
        true => was_uniq && has_margin && !heads_a_table && is_like_uniq(&uniq.plan),
        false => true,
    };
    let cause = "the lines could be counts followed by their symbols, or the rows of a table";
    if is_clear { uniq } else { uniq.doubt(cause, was_uniq) }
}
