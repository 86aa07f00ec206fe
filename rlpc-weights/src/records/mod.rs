//! The second stage cuts text into records of cells, as a table or as JSON.

pub(crate) mod json;
pub(crate) mod table;

use std::borrow::Cow;

use crate::cells::escape::start;
use crate::cells::number::is_number;
use crate::options::Delimiter;

/// The most cells in a record, which is as many as a spreadsheet has columns.
const MAX_CELLS: usize = 1 << 14;

/// A line longer than this is never taken for a title.
pub(crate) const MAX_TITLE_BYTES: usize = 1 << 16;

/// How a cell was written.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum CellForm {
    #[default]
    Bare,
    /// Bare, with spaces around it that are not part of it.
    Padded,
    Quoted,
    /// It opens a quote that does not close where the cell ends. Its text has that quote.
    StrayQuote,
    /// A quote or a backslash in it stands for itself.
    Verbatim,
    /// It is a JSON list or object.
    Nested,
}

#[derive(Clone, Default)]
pub(crate) struct RawCell<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) form: CellForm,
    pub(crate) line: usize,
}

#[derive(Clone)]
pub(crate) struct RawRecord<'a> {
    pub(crate) line: usize,
    /// The record's first line, as written.
    pub(crate) source: &'a str,
    /// Its cells. Blank ones at the end of a delimited line are left out.
    pub(crate) cells: Vec<RawCell<'a>>,
}

impl RawRecord<'_> {
    /// The text in `column`, counted from 0. It is empty past the last cell.
    pub(crate) fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    /// The columns whose cells are not blank.
    pub(crate) fn filled(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&column| !self.text(column).trim_ascii().is_empty())
    }

    pub(crate) fn has_number(&self) -> bool {
        self.cells.iter().any(|cell| is_number(&cell.text))
    }
}

/// The first records of a file under one delimiter, from which its layout is worked out.
pub(crate) struct FileHead<'a> {
    pub(crate) delimiter: Delimiter,
    pub(crate) records: Vec<RawRecord<'a>>,
}

impl<'a> FileHead<'a> {
    /// Takes 500 records besides comments, or fewer if they are very large. Only the start of a
    /// long line or cell is kept, so that trying many plans takes a bounded time.
    pub(crate) fn new(delimiter: Delimiter, all: impl Iterator<Item = RawRecord<'a>>) -> Self {
        let (mut records, mut count, mut size) = (Vec::new(), 0, 0);
        for mut record in all {
            count += usize::from(!record.source.starts_with("# "));
            size += record.source.len() + size_of_val(&*record.cells);
            record.source = start(record.source, MAX_TITLE_BYTES + 1);
            for cell in record.cells.iter_mut().filter(|cell| cell.text.len() > 1000) {
                cell.text = start(&cell.text, 1000).to_owned().into();
            }
            records.push(record);
            if count == 500 || (size > 1 << 20 && records.len() > 1) {
                break;
            }
        }
        Self { delimiter, records }
    }
}
