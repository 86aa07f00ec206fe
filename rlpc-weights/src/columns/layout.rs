//! Makes the plan for one delimiter: finds the header below any titles, and then the two columns.

use super::{header::TableHeader, lines::words, plan::MAX_RECORDS, plan::TablePlan};
use crate::cells::{is_error_value, is_number, is_placeholder, starts_like_number};
use crate::options::{ColumnName::Heading, ColumnName::Number, Delimiter, ReadOptions};
use crate::records::{RawCell, RawRecord, table};

/// With more titles than this, the file is prose, or its rows are not understood.
const MAX_TITLES: usize = 100;
pub(super) const UNCLEAR: &str = "it is not clear which columns hold the symbols and the weights";

impl<'a> TablePlan<'a> {
    pub(super) fn new(head: &'a str, delimiter: Delimiter, options: &ReadOptions) -> Self {
        let mut plan = Self { options: options.clone(), delimiter, head, ..Self::default() };
        let index = |name: &_| if let Some(Number(at)) = name { at.checked_sub(1) } else { None };
        let numbers = [&options.symbol, &options.weight].map(index);
        // Until a header says otherwise, a table has two columns, after any empty ones.
        let usual = |at| if delimiter == Delimiter::FirstSpace { [1, 0] } else { [at, at + 1] };
        plan.set_columns(complete(numbers, usual(0)), 0);
        plan.records = plan.first_records();
        let margin = |it: &RawRecord| Some(it.filled().next()?.min(it.cells.len().checked_sub(2)?));
        let margin = plan.records.iter().filter_map(margin).min().unwrap_or(0);
        plan.set_columns(complete(numbers, usual(margin)), 0);
        plan.skip_titles(&plan.records.clone());
        let (below, header) = (plan.records[plan.start..].iter(), plan.header.record.source);
        plan.body =
            below.filter(|it| !plan.is_remark(it) && it.source != header).cloned().collect();
        plan.add_index_heading();
        plan.settle_columns().unwrap_or_else(|cause| plan.refuse(&cause));
        plan
    }

    pub(crate) fn recut(&self, delimiter: Delimiter) -> Self {
        Self::new(self.head, delimiter, &ReadOptions { symbol: None, weight: None, ..self.options })
    }

    fn set_columns(&mut self, [symbol, weight]: [usize; 2], width: usize) {
        (self.symbol, self.weight) = (symbol, weight);
        self.width = width.max(symbol.max(weight) + 1);
    }

    /// The records to plan from. So that comments do not crowd out the rows, it keeps only the
    /// first 100 comments, and 100 more that may be a header.
    fn first_records(&self) -> Vec<RawRecord<'a>> {
        let (mut comments, mut headers) = (0..100, 0..100);
        let is_kept = |it: &RawRecord<'a>| {
            let is_row = !self.is_remark(it) || (it.is_like_row() && !it.source.starts_with("# "));
            let is_header = || it.cells.len() > 1 && self.known_header(it).is_some();
            is_row || comments.next().is_some() || (is_header() && headers.next().is_some())
        };
        self.cut(self.head).filter(is_kept).take(MAX_RECORDS).collect()
    }

    /// Finds the header, and the record at which the data starts.
    fn skip_titles(&mut self, records: &[RawRecord<'a>]) {
        let (mut suspects, mut titles) = (Vec::new(), 0);
        for (index, record) in records.iter().enumerate() {
            let weight = record.text(self.weight);
            if let Some(header) = self.known_header(record) {
                (self.header, self.start) = (header, index + 1);
            } else if self.is_remark(record) {
                continue;
            } else if starts_like_number(weight) || is_placeholder(weight) || self.header.is_known {
                self.first_valid_row = Some(record.line);
                break;
            } else if titles >= MAX_TITLES || self.delimiter == Delimiter::Json {
                break;
            } else if self.is_mistyped_row(record) {
                suspects.push((index, record));
            } else {
                // A header has as many cells as a row, or lacks one for the row's index.
                let below = records[index + 1..].iter().find(|it| !self.is_remark(it));
                let spare = below.and_then(|row| row.cells.len().checked_sub(record.cells.len()));
                let has_number = words(record.source).into_iter().any(is_number);
                if matches!(spare, Some(0 | 1)) && record.filled().count() > 1 && !has_number {
                    self.header = TableHeader::new(record.clone(), self.options.class, false);
                }
                self.start = index + 1;
            }
            titles += 1;
        }
        // Above a header, one line such as `Table 1` is a title, and so is each `Year: 2024`.
        let is_row = |line: &str| self.is_row_in_any_table(line) && !line.contains([':', '=']);
        let has_rows = suspects.iter().filter(|(_, it)| is_row(it.source)).count() > 1;
        let header = self.header.record.line;
        match suspects.iter().find(|(_, it)| it.line > header || (has_rows && is_row(it.source))) {
            Some(&(index, _)) => self.start = index,
            None => self.first_valid_row = None,
        }
    }

    /// `line` as a header, if its headings are known and it should replace any header above it.
    fn known_header(&self, line: &RawRecord<'a>) -> Option<TableHeader<'a>> {
        let (is_comment, text) = (self.is_remark(line), line.source.trim_start_matches(['#', ' ']));
        if self.header.is_known && (is_comment || self.has_names(&self.header.record)) {
            return None;
        }
        // A header may be in a comment, as in `# count,byte`.
        let uncommented = || Some(table::records(text, self.delimiter, false).next()?.cells);
        let cells = if is_comment { uncommented()? } else { line.cells.clone() };
        let header = TableHeader::new(RawRecord { cells, ..*line }, self.options.class, true);
        let record = &header.record;
        let has_error = record.cells.iter().any(|cell| is_error_value(&cell.text));
        let has_weight = record.is_like_row() || starts_like_number(record.text(self.weight));
        let is_wordy = record.filled().count() > 2 || text.contains(char::is_numeric);
        let is_prose = is_wordy && header.may_be_prose() && text.contains(", ");
        let is_header = match self.delimiter {
            _ if self.has_names(record) || record.source.is_empty() => true,
            _ if has_weight || has_error || record.filled().count() < 2 => false,
            Delimiter::FirstSpace | Delimiter::LastSpace => false,
            // Among spaces, `Top words` is a title. Below a header, `name,abc` is a faulty row.
            Delimiter::Spaces => header.names_both(),
            _ if self.header.is_known || is_comment || is_prose => header.names_both(),
            _ => header.headings.iter().any(|it| it.as_symbol.or(it.as_weight).is_some()),
        };
        is_header.then_some(header)
    }

    /// Whether the user has named any column by its heading, and `record` has all those headings.
    fn has_names(&self, record: &RawRecord) -> bool {
        let found = [&self.options.symbol, &self.options.weight].map(|name| match name {
            Some(Heading(name)) => Some(record.cells.iter().any(|it| it.text == *name)),
            _ => None,
        });
        record.cells.len() > 1 && found.contains(&Some(true)) && !found.contains(&Some(false))
    }

    /// Adds an empty heading above the index of a data frame, which R and pandas print without one.
    fn add_index_heading(&mut self) {
        let mut record = self.header.record.clone();
        let has_index = self.is_aligned() || (self.counts_up() && record.source.starts_with('"'));
        if has_index && self.has_width(record.cells.len() + 1) {
            record.cells.insert(0, RawCell::default());
            self.header = TableHeader::new(record, self.options.class, self.header.is_known);
        }
    }

    /// Chooses the columns by the user's names, then by the header, and last by their order.
    fn settle_columns(&mut self) -> Result<(), String> {
        let locate = |name: &Option<_>| name.as_ref().map(|name| self.locate(name)).transpose();
        let named = [locate(&self.options.symbol)?, locate(&self.options.weight)?];
        let (header, first_row) = (&self.header, self.body.first());
        let model = if header.is_known { Some(&header.record) } else { first_row };
        let filled = Vec::from_iter(model.iter().flat_map(|record| record.filled()));
        let is_usual = !header.is_known && (filled.len() < 3 || self.first_valid_row.is_some());
        let [mut symbol, mut weight] = match (named, &filled[..], header.best_columns(named)) {
            ([None, None], ..) if is_usual => return Ok(()),
            ([None, None], &[a, b], _) if header.is_reversed([a, b]) => [b, a],
            (_, &[a, b], _) => complete(named, [a, b]),
            (.., [Some(symbol), Some(weight)]) => [symbol, weight],
            _ => return Err(UNCLEAR.into()),
        };
        let narrowest = self.body.iter().map(|row| row.cells.len()).min().unwrap_or(0);
        let mut width = if header.record.line > 0 { header.record.cells.len() } else { narrowest };
        // `Word counts, English` looks like a header with the weights first. If the first row has
        // its number second, that line is only a title.
        let has_number = |column| first_row.is_some_and(|row| is_number(row.text(column)));
        let may_be_title = named == [None; 2] && symbol == weight + 1 && header.may_be_prose();
        if may_be_title && has_number(symbol) && !has_number(weight) {
            (symbol, weight, width) = (weight, symbol, 0);
        } else if symbol == weight {
            return Err("the symbols and the weights are given the same column".into());
        }
        self.set_columns([symbol, weight], width);
        Ok(())
    }
}

/// The columns of the symbols and the weights: those that are `named`, or else the `usual` ones. If
/// one takes the other's usual column, the two change places.
fn complete(named: [Option<usize>; 2], usual: [usize; 2]) -> [usize; 2] {
    let is_swapped = named[0] == Some(usual[1]) || named[1] == Some(usual[0]);
    [0, 1].map(|role| named[role].unwrap_or(usual[if is_swapped { 1 - role } else { role }]))
}
