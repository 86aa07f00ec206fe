//! The third stage: which delimiter a table has, which two columns matter, and which lines are rows.
//!
//! Everything is settled on the file's first records, its *head*. `choice` makes a `plan` for each
//! delimiter and picks one. A plan is found from the `preamble` above the data and from the
//! `headings` in it. `rows` then applies that plan to the whole file.

pub(crate) mod choice;
mod headings;
mod lines;
pub(crate) mod plan;
mod preamble;
pub(crate) mod rows;

use crate::options::Delimiter;
use crate::records::Record;

/// The first records of a file, under one delimiter.
pub(crate) struct Head<'a> {
    /// JSON has none.
    pub(crate) delimiter: Option<Delimiter>,
    pub(crate) records: Vec<Record<'a>>,
}

impl<'a> Head<'a> {
    /// Takes 500 records besides remarks, or fewer if they are very wide.
    pub(crate) fn new(delimiter: Option<Delimiter>, all: impl Iterator<Item = Record<'a>>) -> Self {
        let (mut count, mut cells) = (0, 0);
        let records = all.take_while(|record| {
            count += usize::from(!record.source.starts_with("# "));
            cells += record.cells.len();
            count <= 500 && cells <= 1 << 16
        });
        Self { delimiter, records: records.collect() }
    }

    /// How many records have several cells and a number, as a row must.
    pub(crate) fn row_count(&self) -> usize {
        self.records.iter().filter(|record| record.cells.len() > 1 && record.has_number()).count()
    }

    pub(crate) fn is_cut_at(&self, bytes: &[u8]) -> bool {
        matches!(self.delimiter, Some(Delimiter::Every(byte)) if bytes.contains(&byte))
    }

    /// Whether cells end at spaces, so that any line of prose has several.
    pub(crate) fn is_spaced(&self) -> bool {
        self.delimiter.is_some() && !self.is_cut_at(b",;\t|")
    }
}
