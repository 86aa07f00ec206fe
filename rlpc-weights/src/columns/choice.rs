//! Picks a table's delimiter: the one under which the most lines of the head have a weight.

use super::plan::{Score, TablePlan};
use super::{doubts, layout::UNCLEAR, rows};
use crate::cells::{is_number, symbol_name};
use crate::options::Delimiter::{self, Comma, FirstSpace, Json, Pipe, Semicolon, Spaces, Tab};
use crate::options::SymbolClass::{self, Byte, Char, Text};
use crate::{options::ReadOptions, records::RawRecord};

pub(crate) fn choose<'a>(head: &'a str, is_json: bool, options: &ReadOptions) -> TablePlan<'a> {
    let given = if is_json { Some(Json) } else { options.delimiter };
    let of_class = |class| choose_columns(head, given, &ReadOptions { class, ..options.clone() });
    let in_header = options.heading_sets_class.then(|| class_in_header(&of_class(Text)));
    of_class(in_header.flatten().unwrap_or(options.class))
}

/// The class that a heading such as `byte` gives the symbols. A header that is in doubt gives none,
/// since the class could rule out the other reading and so hide the doubt.
fn class_in_header(plan: &TablePlan) -> Option<SymbolClass> {
    // A column headed `character` is text if it holds words, such as `Hamlet` or `space`.
    let is_word = |it: &str| it.len() > 1 && !it.contains('\\') && symbol_name(it, Char).is_err();
    let has_words = plan.body.iter().any(|row| is_word(row.text(plan.symbol)));
    let is_sure = plan.doubt.is_none() && plan.is_numeric(plan.weight);
    plan.class_named().filter(|&class| is_sure && (class == Byte || !has_words))
}

fn choose_columns<'a>(head: &'a str, at: Option<Delimiter>, asked: &ReadOptions) -> TablePlan<'a> {
    let given = at.map(|delimiter| TablePlan::new(head, delimiter, asked));
    let mut plan = given.unwrap_or_else(|| choose_delimiter(head, asked));
    let tests = [doubts::has_unlikely_weights, doubts::may_be_swapped, doubts::has_rival_column];
    if plan.doubt.is_none() && tests.iter().any(|test| test(&plan)) {
        // rlpc 0.1.0 read neither pipes nor JSON records, and refused a header that may be a title.
        let was_read = !matches!(plan.delimiter, Pipe | Json) && !doubts::may_be_title(&plan);
        plan.former = plan.former.or(was_read.then_some(plan.delimiter));
        plan.refuse(UNCLEAR);
    }
    plan
}

fn choose_delimiter<'a>(head: &'a str, options: &ReadOptions) -> TablePlan<'a> {
    let trial = |delimiter| scored(TablePlan::new(head, delimiter, options));
    // The last of equals wins, so `a;0,5` has a decimal comma and `a b,5` a space in its symbol.
    let mut plans = [Pipe, Spaces, Comma, Semicolon, Tab].map(trial);
    plans.sort_by_cached_key(|plan| {
        // Of plans that find nothing, prefer the one whose error will be the most helpful.
        let fallback = (plan.row_like_lines(), plan.delimiter == Comma, plan.delimiter != Spaces);
        let has_merit = plan.score.rows_with_weight > 0 || plan.header.is_known;
        (has_merit.then_some((plan.score, plan.header.is_known)), (!has_merit).then_some(fallback))
    });
    let ([others @ .., mut table], uniq) = (plans, trial(FirstSpace));

    // Work out whether rlpc 0.1.0 read this file as `uniq -c` output.
    let has_index = table.delimiter == Spaces && table.header.record.filled().next() > Some(0);
    let has_margin = doubts::has_uniq_margin(&uniq) && !table.header.is_known;
    let wins = uniq.score > table.score || (uniq.score == table.score && has_margin);
    let has_rule = uniq.records.iter().any(|record| record.text(0).starts_with("---"));
    let was_uniq = (wins || has_index || table.delimiter == Pipe) && !has_rule;
    table.former = (was_uniq && !options.names_a_column()).then_some(FirstSpace);
    if uniq.score.rows_with_weight > 0 && uniq.score >= table.score {
        return uniq_or_table(uniq, table);
    }
    let is_readable = |it: &TablePlan| !it.body.is_empty() && it.could_read(it.symbol, it.weight);
    let has_tie = others.iter().any(|plan| plan.score == table.score && is_readable(plan));
    let is_like_uniq = has_margin && uniq.score.rows_with_weight >= table.body.len().max(1);
    let has_header = table.header.is_known || !table.header.may_be_prose();
    if table.delimiter == Comma && has_tie && table.score.all_rows_fit && !has_header {
        // `the 0,5` has a decimal comma, but `Route 66,5` has a space in its symbol.
        table.former = (table.start == 0).then_some(Comma);
        table.refuse("the rows can be split at their commas or at their spaces");
    } else if table.delimiter == Spaces && table.score.rows_with_weight == 0 && is_readable(&table)
    {
        table.refuse("every symbol ends in a mark that may be meant as a delimiter");
    } else if table.delimiter == Spaces && is_like_uniq && !options.names_a_column() {
        // The table may have won only by a comment with a number, such as `#top 100 bytes`.
        table.former = Some(Spaces);
        table.refuse(UNCLEAR);
    }
    table
}

fn scored(plan: TablePlan) -> TablePlan {
    // A space or a tab may only pad the real delimiter, as in `the, 5` and `5 | the`.
    let ends_with = |symbol: &str, marks: &[char]| symbol.len() > 1 && symbol.ends_with(marks);
    let has_weight = |row: &&RawRecord| match (plan.delimiter, row.text(1).split_once(' ')) {
        _ if row.source.starts_with("# ") || !row.is_like_row() => false,
        (FirstSpace, Some(("|", _))) => false,
        (FirstSpace, Some(("," | ";", rest))) if is_number(rest) => false,
        (Spaces, _) if row.cells.len() > 2 && row.cells.iter().any(|it| it.text == "|") => false,
        (Spaces, _) if ends_with(row.text(plan.symbol), &[',', ';', ':', '=', '|', '\t']) => false,
        (delimiter, _) if !delimiter.is_space() && !plan.options.names_a_column() => true,
        _ => is_number(row.text(plan.weight)),
    };
    let is_padded = plan.body.iter().all(|row| ends_with(row.text(plan.symbol), &[',', ';']));
    let fits = rows::collect(plan.records.iter().cloned(), &plan).is_ok();
    let all_rows_fit = fits && !(plan.delimiter == Tab && is_padded);
    let rows_with_weight = plan.records.iter().filter(has_weight).count();
    TablePlan { score: Score { rows_with_weight, all_rows_fit }, ..plan }
}

/// Chooses between two readings of a file whose lines start with a number. In `uniq`, that number
/// is the weight and the rest of the line is the symbol. `table` is the best other reading.
fn uniq_or_table<'a>(mut uniq: TablePlan<'a>, table: TablePlan<'a>) -> TablePlan<'a> {
    let was_uniq = table.former == Some(FirstSpace);
    let (is_tie, has_margin) = (uniq.score == table.score, doubts::has_uniq_margin(&uniq));
    if uniq.options.names_a_column() {
        let is_pair = has_margin && table.delimiter == Spaces && table.width == 2;
        return if uniq.weight == 0 && (!is_tie || is_pair) { uniq } else { table };
    }
    // Even among spaces, a line above the rows is a header if one word names the weights.
    let names_weights = table.header.best_columns([None; 2])[1] == Some(table.weight);
    let is_one_word = !table.header.record.text(table.weight).contains('_');
    let has_header = table.header.is_known || (names_weights && is_one_word);
    let is_headed = has_header && (!has_margin || table.is_aligned());
    let is_faulty = !table.score.all_rows_fit && !was_uniq;
    if is_tie && (is_headed || is_faulty || table.weight < table.symbol) {
        return table;
    } else if doubts::may_be_table(&uniq, &table, was_uniq) {
        uniq.former = table.former;
        uniq.refuse("the lines could be counts followed by their symbols, or the rows of a table");
    }
    uniq
}
