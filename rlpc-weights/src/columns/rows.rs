//! Applies a plan to a file's records, and keeps the two cells of each row that matter.

use rlpc_solver::MAX_SYMBOLS;

use super::lines::{RowShape, is_decoration};
use super::plan::TablePlan;
use crate::cells::escape::quote;
use crate::error::{FileError, Result};
use crate::options::ReadOptions;
use crate::records::{Cell, CellForm, Record};
use crate::text::BYTE_ORDER_MARK;

/// The most runs of skipped lines that are listed.
const MAX_RUNS: usize = 12;

/// A file's symbols and weights as written, and what else it held.
#[derive(Default)]
pub(crate) struct CellPairs<'a> {
    pub(crate) symbols: Vec<Cell<'a>>,
    pub(crate) weights: Vec<Cell<'a>>,
    /// The first runs of lines that are not rows: what they are, their first and their last.
    pub(crate) skipped: Vec<(&'static str, usize, usize)>,
    /// How many more such lines there are.
    pub(crate) unlisted: usize,
}

impl<'a> CellPairs<'a> {
    pub(crate) fn collect(
        records: impl Iterator<Item = Result<Record<'a>>>,
        plan: &TablePlan<'_, '_>,
        options: &ReadOptions,
    ) -> Result<Self> {
        plan.preamble.doubt.clone().map_or(Ok(()), Err)?;
        let (shape, header) = (plan.shape.clone()?, plan.preamble.header.as_ref());
        let (mut pairs, mut stray_quote, mut has_quotes) = (Self::default(), None, false);
        for (index, record) in records.enumerate() {
            let record = record?;
            // Files that are joined end to end repeat their header.
            if header
                .is_some_and(|it| it.source == record.source.trim_start_matches(BYTE_ORDER_MARK))
            {
                pairs.skip("header", record.line);
            } else if is_decoration(&record, plan.head) {
                pairs.skip("rule or footer", record.line);
            } else if index < plan.preamble.len {
                pairs.skip(
                    if record.source.starts_with('#') { "comment" } else { "title" },
                    record.line,
                );
            } else if shape.is_comment(&record, plan.head)? {
                pairs.skip("comment", record.line);
            } else {
                has_quotes |= record.cells.iter().any(|cell| cell.form == CellForm::Quoted);
                stray_quote = stray_quote.or_else(|| find_stray_quote(&record));
                // In a word list that quotes nothing, a quote is part of its word.
                let is_csv = plan.head.is_cut_at(b",;") && !options.names_a_column();
                stray_quote.clone().filter(|_| has_quotes || is_csv).map_or(Ok(()), Err)?;
                pairs.push(record, shape, options)?;
            }
        }
        Ok(pairs)
    }

    fn skip(&mut self, what: &'static str, line: usize) {
        let has_room = self.skipped.len() < MAX_RUNS;
        match self.skipped.last_mut() {
            Some((same, _, last)) if *same == what && *last + 1 == line => *last = line,
            _ if has_room => self.skipped.push((what, line, line)),
            _ => self.unlisted += 1,
        }
    }

    fn push(&mut self, mut row: Record<'a>, shape: RowShape, options: &ReadOptions) -> Result<()> {
        let error = |column: usize, message: String| FileError {
            cell: Some(column + 1),
            ..FileError::at_line(row.line, message)
        };
        if self.symbols.len() == MAX_SYMBOLS {
            return Err(error(
                shape.symbol,
                format!("a code can have at most {MAX_SYMBOLS} symbols"),
            ));
        }
        // An extra cell may be a piece of the symbol or the weight. A note after the weight is not.
        let is_note = |text: &str| {
            options.names_a_column()
                && shape.symbol < shape.weight
                && !text.starts_with(|c: char| c.is_ascii_digit())
        };
        if let Some((column, extra)) = row
            .filled()
            .find(|(column, _)| *column >= shape.width)
            .filter(|(_, cell)| !is_note(&cell.text))
        {
            let fix = "give it a heading, or put quotes around a cell that holds the delimiter";
            return Err(error(
                column,
                format!("{} is in a column that has no heading; {fix}", quote(&extra.text)),
            ));
        }
        for (column, role) in [(shape.symbol, "symbol"), (shape.weight, "weight")] {
            if column >= row.cells.len() {
                let is_miscut = row.cells.len() == 1 && shape.has_other_delimiter(row.source);
                let cause = if is_miscut {
                    "another delimiter than the rest".into()
                } else {
                    format!("no {role}")
                };
                return Err(error(column, format!("the row {} has {cause}", quote(row.source))));
            }
        }
        let mut take = |column: usize| std::mem::replace(&mut row.cells[column], Cell::empty(0));
        self.symbols.push(take(shape.symbol));
        self.weights.push(take(shape.weight));
        Ok(())
    }
}

fn find_stray_quote(row: &Record<'_>) -> Option<FileError> {
    let (column, cell) =
        row.cells.iter().enumerate().find(|(_, it)| it.form == CellForm::StrayQuote)?;
    let cause = "opens a quote that does not close at the end of the cell";
    let message = format!("{} {cause}; write a quote in a symbol as `\\x22`", quote(&cell.text));
    Some(FileError { cell: Some(column + 1), ..FileError::at_line(cell.line, message) })
}
