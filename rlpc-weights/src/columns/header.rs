//! A table's header, and the columns that its headings choose.

use super::heading::{Heading, WeightRank};
use super::shape::{ColumnPair, KnownColumns};
use crate::options::SymbolClass;
use crate::records::{CellForm, RawRecord};

/// A table's header. The default, which has no cells, stands for a table without one.
#[derive(Default)]
pub(crate) struct TableHeader<'a> {
    pub(crate) record: RawRecord<'a>,
    headings: Vec<Heading>,
    /// Whether its headings choose the columns. If not, it is only a line above the data that has
    /// about the right number of cells.
    pub(crate) is_known: bool,
}

impl<'a> TableHeader<'a> {
    /// A header whose headings choose the columns.
    pub(super) fn known(record: RawRecord<'a>, class: SymbolClass) -> Self {
        Self { is_known: true, ..Self::presumed(record, class) }
    }

    /// A line that is taken for a header only because of its place and its number of cells.
    pub(super) fn presumed(record: RawRecord<'a>, class: SymbolClass) -> Self {
        let headings = record.cells.iter().map(|cell| Heading::new(&cell.text, class)).collect();
        Self { record, headings, is_known: false }
    }

    /// This header with an empty heading in front.
    pub(super) fn with_empty_first_heading(mut self) -> Self {
        self.record.cells.insert(0, Default::default());
        self.headings.insert(0, Heading::default());
        self
    }

    /// The header's line, if the table has a header.
    pub(super) fn line(&self) -> Option<usize> {
        Some(self.record.line).filter(|&line| line > 0)
    }

    pub(super) fn at(&self, column: usize) -> Heading {
        self.headings.get(column).copied().unwrap_or_default()
    }

    /// Adds to the `given` columns those that have the best headings. A column stays unknown if no
    /// heading names it, or if two tie.
    pub(super) fn best_columns(&self, given: KnownColumns) -> KnownColumns {
        let weight = given.weight.or_else(|| self.best_column(given.symbol, |it| it.as_weight));
        let symbol = given.symbol.or_else(|| self.best_column(weight, |it| it.as_symbol));
        KnownColumns { symbol, weight }
    }

    /// The one column, other than `taken`, whose heading has the lowest `rank`.
    fn best_column<Rank: Ord + Copy>(
        &self,
        taken: Option<usize>,
        rank: fn(Heading) -> Option<Rank>,
    ) -> Option<usize> {
        let free = || (0..self.headings.len()).filter(|&column| Some(column) != taken);
        let best = free().filter_map(|column| rank(self.at(column))).min()?;
        let mut winners = free().filter(|&column| rank(self.at(column)) == Some(best));
        let winner = winners.next()?;
        winners.next().is_none().then_some(winner)
    }

    /// The column that the headings alone choose for the weights.
    pub(super) fn weight_column(&self) -> Option<usize> {
        self.best_columns(KnownColumns::default()).weight
    }

    pub(super) fn names_both(&self) -> bool {
        self.best_columns(KnownColumns::default()).both().is_some()
    }

    pub(super) fn names_either(&self) -> bool {
        self.headings.iter().any(Heading::has_role)
    }

    /// Whether the headings of a table's only two columns give them the opposite roles to `usual`.
    pub(super) fn reverses(&self, usual: ColumnPair) -> bool {
        let (first, second) = (self.at(usual.symbol), self.at(usual.weight));
        match (first.as_weight, second.as_weight) {
            (Some(WeightRank::Vague) | None, None) => {
                first.as_symbol.is_none() && second.as_symbol.is_some()
            }
            (Some(rank), Some(WeightRank::Vague) | None) => rank != WeightRank::Vague,
            _ => false,
        }
    }

    /// Whether there is a space after each comma or in a cell, as in the title `Counts, English`.
    pub(super) fn may_be_prose(&self) -> bool {
        self.record.cells.iter().skip(1).all(|cell| cell.form == CellForm::Padded)
            || self.record.cells.iter().any(|cell| cell.text.contains(' '))
    }
}
