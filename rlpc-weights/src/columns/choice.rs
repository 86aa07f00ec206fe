//! Picks a table's delimiter: the one under which the most lines of the head have a weight.

use super::plan::TablePlan;
use super::roles::UNCLEAR;
use super::score::ScoredPlan;
use super::{doubts, uniq};
use crate::cells::is_symbol;
use crate::options::Delimiter::{self, Comma, FirstSpace, Json, Pipe, Semicolon, Spaces, Tab};
use crate::options::{ReadOptions, SymbolClass};

/// The delimiters that are tried. The last of equals wins, so `a;0,5` has a decimal comma and
/// `a b,5` a space in its symbol.
const DETECTED: [Delimiter; 5] = [Pipe, Spaces, Comma, Semicolon, Tab];

/// The plan for the file that starts with `head`.
pub(crate) fn choose<'a>(head: &'a str, options: &ReadOptions) -> TablePlan<'a> {
    let plan_for = |class| choose_for_class(head, &ReadOptions { class, ..options.clone() });
    if options.heading_sets_class
        && let Some(class) = class_in_header(&plan_for(SymbolClass::Text))
    {
        return plan_for(class);
    }
    plan_for(options.class)
}

/// The class that a heading such as `byte` gives the symbols. A header that is in doubt gives none,
/// since the class could rule out the other reading and so hide the doubt.
fn class_in_header(plan: &TablePlan) -> Option<SymbolClass> {
    let class = plan.class_named().filter(|_| plan.is_sure())?;
    // A column headed `character` is text if it holds words, such as `Hamlet` or `space`.
    let is_word =
        |text: &str| text.len() > 1 && !text.contains('\\') && !is_symbol(text, SymbolClass::Char);
    let has_words = plan.body.column(plan.columns().symbol).any(is_word);
    (class == SymbolClass::Byte || !has_words).then_some(class)
}

fn choose_for_class<'a>(head: &'a str, options: &ReadOptions) -> TablePlan<'a> {
    let plan = match options.delimiter {
        Some(delimiter) => TablePlan::new(head, delimiter, options),
        None => choose_delimiter(head, options),
    };
    if plan.doubt.is_some() || !doubts::has_doubtful_columns(&plan) {
        return plan;
    }
    // rlpc 0.1.0 read neither pipes nor JSON records, and refused a header that may be a title.
    let was_read = !matches!(plan.delimiter(), Pipe | Json) && !doubts::may_be_title(&plan);
    let former = plan.former.or(was_read.then_some(plan.delimiter()));
    plan.refused(UNCLEAR, former)
}

fn choose_delimiter<'a>(head: &'a str, options: &ReadOptions) -> TablePlan<'a> {
    let try_delimiter = |delimiter| ScoredPlan::new(TablePlan::new(head, delimiter, options));
    let mut tables = DETECTED.map(try_delimiter);
    tables.sort_by_cached_key(ScoredPlan::merit);
    let [others @ .., best] = tables;
    let counts = try_delimiter(FirstSpace);

    let was_uniq = uniq::was_former_reading(&counts, &best) && !options.names_a_column();
    let plan = TablePlan { former: was_uniq.then_some(FirstSpace), ..best.plan };
    let table = ScoredPlan { plan, ..best };
    if counts.score.rows_with_weight > 0 && counts.score >= table.score {
        uniq::choose_between(counts, table)
    } else {
        refuse_unclear_delimiter(table, &others, &counts)
    }
}

/// The plan of `table`, which has the best score, with a doubt if another delimiter may be meant.
/// `counts` reads the file as `uniq -c` output.
fn refuse_unclear_delimiter<'a>(
    table: ScoredPlan<'a>,
    others: &[ScoredPlan],
    counts: &ScoredPlan,
) -> TablePlan<'a> {
    let ScoredPlan { plan, score } = table;
    match plan.delimiter() {
        Comma => {
            // `the 0,5` has a decimal comma, but `Route 66,5` has a space in its symbol.
            let has_tie =
                others.iter().any(|other| other.score == score && is_readable(&other.plan));
            let has_header = plan.header().is_known || !plan.header().may_be_prose();
            if has_tie && score.all_rows_fit && !has_header {
                let former = (plan.preamble.data_start == 0).then_some(Comma);
                let cause = "the rows can be split at their commas or at their spaces";
                return plan.refused(cause, former);
            }
        }
        Spaces => {
            if score.rows_with_weight == 0 && is_readable(&plan) {
                let cause = "every symbol ends in a mark that may be meant as a delimiter";
                let former = plan.former;
                return plan.refused(cause, former);
            }
            // The table may have won only by a comment with a number, such as `#top 100 bytes`.
            let is_like_uniq = uniq::has_margin(&counts.plan.body)
                && !plan.header().is_known
                && counts.score.rows_with_weight >= plan.body.rows.len().max(1);
            if is_like_uniq && !plan.options.names_a_column() {
                return plan.refused(UNCLEAR, Some(Spaces));
            }
        }
        _ => {}
    }
    plan
}

fn is_readable(plan: &TablePlan) -> bool {
    !plan.body.rows.is_empty() && plan.could_read(plan.columns())
}
