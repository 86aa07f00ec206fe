//! The lines above the data: titles, comments and a header.

use super::headings::{Heading, may_be_prose, names_both_columns};
use super::lines::RowShape;
use crate::cells::number::{is_error_value, is_number, is_placeholder, starts_like_number};
use crate::options::{ColumnName, Delimiter, ReadOptions};
use crate::records::table::TableRecords;
use crate::records::{FileHead, RawRecord};

/// With more titles than this, the file is prose, or its rows are not understood.
const MAX_TITLES: usize = 100;

#[derive(Default)]
pub(crate) struct Preamble<'a> {
    pub(crate) header: Option<RawRecord<'a>>,
    /// Whether the header has recognised headings. If not, it is only a line above the data that
    /// has about the right number of cells.
    pub(crate) is_header_known: bool,
    /// The number of records above the data.
    pub(crate) len: usize,
    /// The line of the first valid row, if lines above it were taken for mistyped rows.
    pub(crate) first_valid_row: Option<usize>,
}

impl<'a> Preamble<'a> {
    /// Finds where the data starts, given the `shape` that rows have unless a header changes it.
    pub(super) fn of(head: &FileHead<'a>, shape: RowShape, options: &ReadOptions) -> Self {
        let (mut this, mut suspects, mut titles) = (Self::default(), Vec::new(), 0);
        for (index, record) in head.records.iter().enumerate() {
            let weight = record.text(shape.weight);
            if let Some(header) = this.as_header(record, shape, options) {
                this = Self { header: Some(header), is_header_known: true, len: index + 1, ..this };
            } else if shape.is_comment_or_rule(record) {
                continue;
            } else if starts_like_number(weight) || is_placeholder(weight) || this.is_header_known {
                this.first_valid_row = Some(record.line);
                break;
            } else if titles >= MAX_TITLES || shape.delimiter == Delimiter::Json {
                break;
            } else if shape.may_be_row(record) || this.has_pair_above(record, shape) {
                suspects.push((index, record));
            } else {
                let below =
                    head.records[index + 1..].iter().find(|it| !shape.is_comment_or_rule(it));
                // Among spaces, a header has as many cells as a row, or none for the row's index.
                let spare = below.and_then(|row| row.cells.len().checked_sub(record.cells.len()));
                let fits = !shape.delimiter.is_space() || matches!(spare, Some(0 | 1));
                if fits && record.filled().count() > 1 && !record.has_number() {
                    this.header = Some(record.clone());
                }
                this.len = index + 1;
            }
            titles += 1;
        }
        // Above a header, one line such as `Table 1` is a title, and so is each `Year: 2024`.
        let is_row = |line: &str| shape.is_row_in_any_table(line) && !line.contains([':', '=']);
        let has_rows = suspects.iter().filter(|(_, it)| is_row(it.source)).count() > 1;
        let header = this.header.as_ref().map_or(0, |header| header.line);
        match suspects.iter().find(|(_, it)| it.line > header || (has_rows && is_row(it.source))) {
            Some(&(len, _)) => Self { len, ..this },
            None => Self { first_valid_row: None, ..this },
        }
    }

    /// Whether `record` and the header are both like `word,many`, so that at most one is a header.
    fn has_pair_above(&self, record: &RawRecord<'_>, shape: RowShape) -> bool {
        let is_word = |text: &str| !text.contains([' ', ':']);
        let is_pair =
            |it: &RawRecord<'_>| it.filled().count() == 2 && is_word(it.text(shape.symbol));
        !shape.delimiter.is_space() && is_pair(record) && self.header.as_ref().is_some_and(is_pair)
    }

    /// `line` as a header, if it has recognised headings and should replace any header found so
    /// far.
    fn as_header(
        &self,
        line: &RawRecord<'a>,
        shape: RowShape,
        asked: &ReadOptions,
    ) -> Option<RawRecord<'a>> {
        // A header may be in a comment, as in `# count,byte`.
        let is_comment = shape.is_comment_or_rule(line);
        let text = line.source.trim_start_matches(['#', ' ']);
        let record = match self.header.as_ref().filter(|_| self.is_header_known) {
            Some(header) if is_comment || has_named(header, asked) => return None,
            _ if !is_comment => line.clone(),
            _ => RawRecord {
                cells: TableRecords::new(text, shape.delimiter, false).next()?.cells,
                ..*line
            },
        };
        // The keys of JSON records are a header that has no line of its own.
        if has_named(&record, asked) || record.source.is_empty() {
            return Some(record);
        }
        let is_weight = |text: &str| is_number(text) || is_error_value(text);
        if record.cells.iter().any(|cell| is_weight(&cell.text))
            || starts_like_number(record.text(shape.weight))
            || matches!(shape.delimiter, Delimiter::FirstSpace | Delimiter::LastSpace)
        {
            return None;
        }
        let headings = Heading::all(&record, asked.class);
        let knows_one = headings.iter().any(|it| it.as_symbol.or(it.as_weight).is_some());
        let is_wordy = headings.len() > 2 || text.contains(char::is_numeric);
        let is_prose = is_wordy && may_be_prose(&record) && text.contains(", ");
        // Below a header, `name,abc` is a faulty row. Among spaces, `Top words` is a title.
        let needs_both =
            self.is_header_known || is_comment || is_prose || shape.delimiter.is_space();
        let is_header = if needs_both { names_both_columns(&headings) } else { knows_one };
        (is_header && headings.len() > 1).then_some(record)
    }
}

/// Whether the user has named any column by its heading, and `record` has all those headings.
fn has_named(record: &RawRecord<'_>, options: &ReadOptions) -> bool {
    let found = [&options.symbol, &options.weight].map(|name| match name {
        Some(ColumnName::Heading(name)) => Some(record.cells.iter().any(|cell| cell.text == *name)),
        _ => None,
    });
    record.cells.len() > 1 && found.contains(&Some(true)) && !found.contains(&Some(false))
}
