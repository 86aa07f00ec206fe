//! One way to read a table, worked out from the head of the file for one delimiter.

use super::body::TableBody;
use super::header::TableHeader;
use super::lines::LineRules;
use super::preamble::{self, Preamble, known_header};
use super::roles;
use super::shape::ColumnPair;
use crate::cells::quote;
use crate::error::FileError;
use crate::options::{ColumnName, Delimiter, ReadOptions, SymbolClass};
use crate::records::comment::CommentMark;
use crate::records::{self, RawRecord};

/// A plan is made from at most this many records.
pub(crate) const MAX_RECORDS: usize = 500;
/// So that remarks do not crowd out the rows, only this many are among those records, and as many
/// again that may be a header.
const MAX_REMARKS: usize = 100;

pub(crate) struct TablePlan<'a> {
    pub(crate) head: &'a str,
    pub(crate) options: ReadOptions,
    /// The delimiter and the shape of the rows. If the columns are in doubt, the likeliest ones.
    pub(super) rules: LineRules,
    /// The head's first records, of every sort.
    pub(crate) records: Vec<RawRecord<'a>>,
    pub(crate) preamble: Preamble<'a>,
    pub(crate) body: TableBody<'a>,
    /// The error to report if this plan cannot be used, or if another is as good.
    pub(crate) doubt: Option<FileError>,
    /// The delimiter of the former reading, if this plan refuses the file or reads it differently.
    pub(crate) former: Option<Delimiter>,
}

impl<'a> TablePlan<'a> {
    pub(super) fn new(head: &'a str, delimiter: Delimiter, options: &ReadOptions) -> Self {
        let records = first_records(head, delimiter, options);
        let usual = LineRules {
            delimiter,
            class: options.class,
            shape: roles::usual_shape(delimiter, empty_columns(&records), options),
            has_spaced_commas: records.last().is_some_and(|row| row.source.contains(", ")),
        };
        let preamble = preamble::find(&records, &usual, options);
        let body = find_body(&records, &preamble, &usual);
        let header = with_index_heading(preamble.header, &body, delimiter);
        let preamble = Preamble { header, ..preamble };
        let (shape, doubt) = match roles::settle(&preamble, &body, usual.shape, options) {
            Ok(shape) => (shape, None),
            Err(cause) => (usual.shape, Some(error_at_top(&preamble.header, &body, &cause))),
        };
        let rules = LineRules { shape, ..usual };
        Self { head, options: options.clone(), rules, records, preamble, body, doubt, former: None }
    }

    /// The plan for the same file with another delimiter, and with no column named.
    pub(crate) fn recut(&self, delimiter: Delimiter) -> Self {
        let options = ReadOptions { symbol: None, weight: None, ..self.options };
        Self::new(self.head, delimiter, &options)
    }

    /// This plan, refusing the file for `cause`. `former` is the delimiter of the former reading.
    pub(super) fn refused(self, cause: &str, former: Option<Delimiter>) -> Self {
        Self { doubt: Some(error_at_top(self.header(), &self.body, cause)), former, ..self }
    }

    pub(crate) fn delimiter(&self) -> Delimiter {
        self.rules.delimiter
    }

    pub(crate) fn columns(&self) -> ColumnPair {
        self.rules.shape.columns
    }

    pub(crate) fn header(&self) -> &TableHeader<'a> {
        &self.preamble.header
    }

    /// The class of symbol that the symbols' heading names, as `byte` and `char` do.
    pub(crate) fn class_named(&self) -> Option<SymbolClass> {
        self.header().at(self.columns().symbol).class.filter(|_| self.header().is_known)
    }

    pub(crate) fn row_like_lines(&self) -> usize {
        self.records.iter().filter(|record| record.is_like_row()).count()
    }

    /// Whether the columns are settled, and most rows have a weight.
    pub(crate) fn is_sure(&self) -> bool {
        self.doubt.is_none() && self.body.is_numeric(self.columns().weight)
    }

    /// Whether `columns` could be the symbols and the weights.
    pub(crate) fn could_read(&self, columns: ColumnPair) -> bool {
        self.body.could_read(columns, self.options.class)
    }

    pub(super) fn is_aligned(&self) -> bool {
        self.body.is_aligned(self.header(), self.delimiter())
    }

    /// The best name by which the user can ask for `column`.
    pub(crate) fn name_of(&self, column: usize) -> ColumnName {
        let text = self.header().record.text(column);
        let heading = ColumnName::Heading(text.to_owned());
        // A heading must be short and visible, and must not look like a number or a flag.
        let is_clear = text.starts_with(char::is_alphabetic) && quote(text) == format!("`{text}`");
        if is_clear && roles::locate(&heading, self.header(), &self.body) == Ok(column) {
            heading
        } else {
            ColumnName::Number(column + 1)
        }
    }

    /// The user's options, changed to name `columns`.
    pub(crate) fn options_with_columns(&self, columns: ColumnPair) -> ReadOptions {
        ReadOptions {
            symbol: Some(self.name_of(columns.symbol)),
            weight: Some(self.name_of(columns.weight)),
            ..self.options
        }
    }

    /// The user's options, changed to name `delimiter` and no column.
    pub(crate) fn options_with_delimiter(&self, delimiter: Delimiter) -> ReadOptions {
        ReadOptions { delimiter: Some(delimiter), symbol: None, weight: None, ..self.options }
    }
}

/// The records to plan from.
fn first_records<'a>(
    head: &'a str,
    delimiter: Delimiter,
    options: &ReadOptions,
) -> Vec<RawRecord<'a>> {
    let shape = roles::usual_shape(delimiter, 0, options);
    let rules = LineRules { delimiter, class: options.class, shape, has_spaced_commas: false };
    let may_be_row = |record: &RawRecord| {
        !rules.is_remark(record)
            || (record.is_like_row() && record.line_mark() != CommentMark::Spaced)
    };
    let may_be_header = |record: &RawRecord| {
        record.cells.len() > 1
            && known_header(record, &TableHeader::default(), &rules, options).is_some()
    };

    let mut kept = Vec::new();
    let (mut remarks, mut headers) = (0, 0);
    for record in records::cut(head, delimiter, options.verbatim) {
        if !may_be_row(&record) {
            if remarks < MAX_REMARKS {
                remarks += 1;
            } else if headers < MAX_REMARKS && may_be_header(&record) {
                headers += 1;
            } else {
                continue;
            }
        }
        kept.push(record);
        if kept.len() == MAX_RECORDS {
            break;
        }
    }
    kept
}

/// The number of empty columns at the left of a table. Two columns always remain.
fn empty_columns(records: &[RawRecord]) -> usize {
    let margin = |record: &RawRecord| {
        let first_filled = record.filled().next()?;
        Some(first_filled.min(record.cells.len().checked_sub(2)?))
    };
    records.iter().filter_map(margin).min().unwrap_or(0)
}

fn find_body<'a>(
    records: &[RawRecord<'a>],
    preamble: &Preamble,
    rules: &LineRules,
) -> TableBody<'a> {
    let is_row = |record: &&RawRecord| {
        !rules.is_remark(record) && record.source != preamble.header.record.source
    };
    TableBody { rows: records[preamble.data_start..].iter().filter(is_row).cloned().collect() }
}

/// Adds an empty heading above the index of a data frame, which R and pandas print without one.
fn with_index_heading<'a>(
    header: TableHeader<'a>,
    body: &TableBody,
    delimiter: Delimiter,
) -> TableHeader<'a> {
    let is_data_frame = body.is_aligned(&header, delimiter)
        || (body.counts_up() && header.record.source.starts_with('"'));
    if is_data_frame && body.has_width(header.record.cells.len() + 1) {
        header.with_empty_first_heading()
    } else {
        header
    }
}

/// An error on the header, or else on the first row.
fn error_at_top(header: &TableHeader, body: &TableBody, cause: &str) -> FileError {
    FileError::at(header.line().or(body.rows.first().map(|row| row.line)), cause)
}
