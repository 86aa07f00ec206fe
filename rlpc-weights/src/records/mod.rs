//! The second stage cuts text into records of cells, as a table or as JSON.

pub(crate) mod comment;
pub(crate) mod json;
pub(crate) mod table;

use std::borrow::Cow;

use self::comment::CommentMark;
use crate::cells::is_number;
use crate::options::Delimiter;

/// The most cells in a record, which is as many as a spreadsheet has columns.
const MAX_CELLS: usize = 1 << 14;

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
    /// It can be neither a symbol nor a weight, and its text says why.
    Unusable,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct RawCell<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) form: CellForm,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct RawRecord<'a> {
    pub(crate) line: usize,
    /// The record's first line, as written. The keys of JSON records have none.
    pub(crate) source: &'a str,
    /// Its cells. Blank ones at the end of a delimited line are left out.
    pub(crate) cells: Vec<RawCell<'a>>,
}

pub(crate) type Records<'a> = Box<dyn Iterator<Item = RawRecord<'a>> + 'a>;

/// The records of `text`. If that is JSON, it must come from [`json::normalise`].
pub(crate) fn cut(text: &str, delimiter: Delimiter, verbatim: bool) -> Records<'_> {
    match delimiter {
        Delimiter::Json => json::records(text),
        _ => table::records(text, delimiter, verbatim),
    }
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

    /// The comment mark at the very start of the line.
    pub(crate) fn line_mark(&self) -> CommentMark {
        CommentMark::of(self.source)
    }

    /// The comment mark at the start of the first cell, which may be indented or quoted.
    pub(crate) fn first_cell_mark(&self) -> CommentMark {
        CommentMark::of(self.text(0))
    }

    /// Whether this is the header that is made from the keys of JSON records.
    pub(crate) fn is_json_keys(&self) -> bool {
        self.source.is_empty()
    }

    /// Whether it has several cells, and a number in one of them.
    pub(crate) fn is_like_row(&self) -> bool {
        self.cells.len() > 1 && self.cells.iter().any(|cell| is_number(&cell.text))
    }
}
