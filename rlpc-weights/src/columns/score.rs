//! How well a plan explains the head of its file.

use super::plan::TablePlan;
use super::rows;
use crate::cells::is_number;
use crate::options::Delimiter;
use crate::records::RawRecord;
use crate::records::comment::CommentMark;

/// Scores are compared field by field, and the highest wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    pub(super) rows_with_weight: usize,
    pub(super) all_rows_fit: bool,
}

pub(super) struct ScoredPlan<'a> {
    pub(super) plan: TablePlan<'a>,
    pub(super) score: Score,
}

/// A plan's place among those for other delimiters. The greatest wins.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Merit {
    /// It found neither a weight nor a header. The fields prefer the most helpful error.
    FoundNothing {
        row_like_lines: usize,
        is_comma: bool,
        is_not_spaces: bool,
    },
    FoundTable {
        score: Score,
        has_known_header: bool,
    },
}

impl<'a> ScoredPlan<'a> {
    pub(super) fn new(plan: TablePlan<'a>) -> Self {
        let rows_with_weight = plan.records.iter().filter(|row| has_weight(row, &plan)).count();
        let all_rows_fit = rows::collect(plan.records.iter().cloned(), &plan).is_ok()
            && !has_tabs_as_padding(&plan);
        Self { plan, score: Score { rows_with_weight, all_rows_fit } }
    }

    pub(super) fn merit(&self) -> Merit {
        let has_known_header = self.plan.header().is_known;
        if self.score.rows_with_weight > 0 || has_known_header {
            return Merit::FoundTable { score: self.score, has_known_header };
        }
        Merit::FoundNothing {
            row_like_lines: self.plan.row_like_lines(),
            is_comma: self.plan.delimiter() == Delimiter::Comma,
            is_not_spaces: self.plan.delimiter() != Delimiter::Spaces,
        }
    }
}

fn has_weight(row: &RawRecord, plan: &TablePlan) -> bool {
    if row.line_mark() == CommentMark::Spaced || !row.is_like_row() || is_cut_at_padding(row, plan)
    {
        return false;
    }
    // Prose has spaces too, so among spaces the number must be in the right column.
    let needs_column = plan.delimiter().is_space() || plan.options.names_a_column();
    !needs_column || is_number(row.text(plan.columns().weight))
}

/// Whether `row` was cut at a space that only pads the real delimiter, as in `the, 5` or `5 | the`.
fn is_cut_at_padding(row: &RawRecord, plan: &TablePlan) -> bool {
    match plan.delimiter() {
        Delimiter::FirstSpace => match row.text(1).split_once(' ') {
            Some(("|", _)) => true,
            Some(("," | ";", rest)) => is_number(rest),
            _ => false,
        },
        Delimiter::Spaces => {
            let has_pipe = row.cells.len() > 2 && row.cells.iter().any(|cell| cell.text == "|");
            let symbol = row.text(plan.columns().symbol);
            has_pipe || ends_in_delimiter(symbol, &[',', ';', ':', '=', '|', '\t'])
        }
        _ => false,
    }
}

/// Whether the plan cuts at tabs, and each of them only follows a comma or a semicolon.
fn has_tabs_as_padding(plan: &TablePlan) -> bool {
    let mut symbols = plan.body.column(plan.columns().symbol);
    plan.delimiter() == Delimiter::Tab && symbols.all(|it| ends_in_delimiter(it, &[',', ';']))
}

/// A delimiter on its own is a symbol, so it does not count.
fn ends_in_delimiter(symbol: &str, delimiters: &[char]) -> bool {
    symbol.len() > 1 && symbol.ends_with(delimiters)
}
