//! The second stage: text is cut into records of cells, as a table or as JSON.

pub(crate) mod json;
pub(crate) mod table;

use std::borrow::Cow;

use crate::cells::number::is_number;

/// The most cells in a record, which is as many as a spreadsheet has columns.
const MAX_CELLS: usize = 1 << 14;

/// How a cell was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CellForm {
    Bare,
    /// Bare, with spaces around it that are not part of it.
    Padded,
    Quoted,
    /// It opens a quote that does not close where the cell ends. Its text has that quote.
    StrayQuote,
    /// A quote or a backslash in it stands for itself.
    Verbatim,
}

#[derive(Clone, Debug)]
pub(crate) struct Cell<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) form: CellForm,
    pub(crate) line: usize,
}

impl Cell<'_> {
    pub(crate) fn empty(line: usize) -> Self {
        Self { text: "".into(), form: CellForm::Bare, line }
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.text.trim_ascii().is_empty()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Record<'a> {
    pub(crate) line: usize,
    /// The record's first line, as written.
    pub(crate) source: &'a str,
    /// Its cells. Blank ones at the end of a delimited line are left out.
    pub(crate) cells: Vec<Cell<'a>>,
}

impl<'a> Record<'a> {
    /// The text in `column`, counted from 0. It is empty past the last cell.
    pub(crate) fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    /// The cells that are not blank, each with its column.
    pub(crate) fn filled(&self) -> impl Iterator<Item = (usize, &Cell<'a>)> {
        self.cells.iter().enumerate().filter(|(_, cell)| !cell.is_blank())
    }

    pub(crate) fn has_number(&self) -> bool {
        self.cells.iter().any(|cell| is_number(&cell.text))
    }
}
