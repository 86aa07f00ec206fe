//! The records of the head that may be rows, and what their columns hold.

use std::collections::HashSet;

use super::header::TableHeader;
use super::shape::ColumnPair;
use crate::cells::{is_number, is_symbol};
use crate::options::{Delimiter, SymbolClass};
use crate::records::RawRecord;

/// The records of the head, less the titles, the header and the remarks.
pub(crate) struct TableBody<'a> {
    pub(crate) rows: Vec<RawRecord<'a>>,
}

impl TableBody<'_> {
    /// The number of cells in each row.
    pub(crate) fn widths(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|row| row.cells.len())
    }

    pub(super) fn has_width(&self, cells: usize) -> bool {
        self.widths().all(|width| width == cells)
    }

    /// The text of each cell in `column`.
    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row.text(column))
    }

    /// Whether at least half the cells of `column` are numbers. The rest may be mistakes.
    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        2 * self.column(column).filter(|text| is_number(text)).count() >= self.rows.len()
    }

    /// Whether `columns` could hold distinct symbols of `class`, and their weights.
    pub(super) fn could_read(&self, columns: ColumnPair, class: SymbolClass) -> bool {
        let mut seen = HashSet::new();
        self.is_numeric(columns.weight)
            && self.column(columns.symbol).all(|text| is_symbol(text, class) && seen.insert(text))
    }

    /// Whether each heading ends where the cells below it end, as in a printed table.
    pub(super) fn is_aligned(&self, header: &TableHeader, delimiter: Delimiter) -> bool {
        let ends = word_ends(header.record.source);
        delimiter == Delimiter::Spaces
            && !ends.is_empty()
            && self.rows.iter().all(|row| word_ends(row.source).ends_with(&ends))
    }

    /// Whether the first column numbers the rows, from 0 or from 1.
    pub(super) fn counts_up(&self) -> bool {
        let counts_from = |first: usize| {
            self.column(0).zip(first..).all(|(text, number)| text.parse() == Ok(number))
        };
        self.rows.len() > 1 && (counts_from(0) || counts_from(1))
    }
}

/// Where each word of `line` ends, counted in characters.
fn word_ends(line: &str) -> Vec<usize> {
    let pairs = line.chars().zip(line.chars().skip(1).chain([' '])).enumerate();
    pairs.filter(|(_, (this, next))| *this != ' ' && *next == ' ').map(|(at, _)| at).collect()
}
