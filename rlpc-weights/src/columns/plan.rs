//! One way to read a table, and what the head of the file looks like when it is read that way.

use std::collections::HashSet;

use super::header::TableHeader;
use crate::cells::{is_number, quote, symbol_name};
use crate::error::FileError;
use crate::options::{ColumnName, Delimiter, ReadOptions, SymbolClass};
use crate::records::{RawRecord, Records, json, table};

pub(crate) const MAX_RECORDS: usize = 500;

/// How well a plan explains the head. Scores are compared field by field.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    pub(super) rows_with_weight: usize,
    pub(super) all_rows_fit: bool,
}

#[derive(Default)]
pub(crate) struct TablePlan<'a> {
    pub(crate) options: ReadOptions,
    pub(crate) delimiter: Delimiter,
    /// The columns of the symbols and the weights, counted from 0. If in doubt, the likeliest ones.
    pub(crate) symbol: usize,
    pub(crate) weight: usize,
    /// The number of cells that a row may have.
    pub(super) width: usize,
    pub(crate) head: &'a str,
    /// The head's first records. Those before `start` are titles, comments or the header.
    pub(crate) records: Vec<RawRecord<'a>>,
    pub(super) start: usize,
    /// Those of the records that may be rows.
    pub(crate) body: Vec<RawRecord<'a>>,
    pub(crate) header: TableHeader<'a>,
    /// The line of the first valid row, if lines above it were taken for mistyped rows.
    pub(crate) first_valid_row: Option<usize>,
    pub(super) score: Score,
    /// The error to report if this plan cannot be used, or if another is as good.
    pub(crate) doubt: Option<FileError>,
    /// The delimiter of the former reading, if this plan refuses the file or reads it differently.
    pub(crate) former: Option<Delimiter>,
}

impl TablePlan<'_> {
    pub(crate) fn cut<'t>(&self, text: &'t str) -> Records<'t> {
        match self.delimiter {
            Delimiter::Json => json::records(text),
            delimiter => table::records(text, delimiter, self.options.verbatim),
        }
    }

    /// Refuses the file for `cause`, with an error on the header or else on the first row.
    pub(super) fn refuse(&mut self, cause: &str) {
        let first = Some(&self.header.record).filter(|it| it.line > 0).or(self.body.first());
        self.doubt = Some(FileError::at(first.map(|record| record.line), cause));
    }

    /// The class of symbol that the symbols' heading names, as `byte` and `char` do.
    pub(crate) fn class_named(&self) -> Option<SymbolClass> {
        self.header.at(self.symbol).class.filter(|_| self.header.is_known)
    }

    pub(super) fn is_symbol(&self, text: &str) -> bool {
        self.options.class == SymbolClass::Text || symbol_name(text, self.options.class).is_ok()
    }

    pub(crate) fn row_like_lines(&self) -> usize {
        self.records.iter().filter(|record| record.is_like_row()).count()
    }

    pub(super) fn has_width(&self, cells: usize) -> bool {
        self.body.iter().all(|row| row.cells.len() == cells)
    }

    /// Whether at least half the cells of `column` are numbers. The rest may be mistakes.
    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        2 * self.body.iter().filter(|row| is_number(row.text(column))).count() >= self.body.len()
    }

    /// Whether these two columns could be the symbols and the weights.
    pub(crate) fn could_read(&self, symbol: usize, weight: usize) -> bool {
        let mut seen = HashSet::new();
        let is_valid = |text| self.is_symbol(text) && seen.insert(text);
        self.is_numeric(weight) && self.body.iter().map(|row| row.text(symbol)).all(is_valid)
    }

    /// Whether each heading ends where the cells below it end, as in a printed table.
    pub(super) fn is_aligned(&self) -> bool {
        let ends = word_ends(self.header.record.source);
        let is_below = |row: &RawRecord| word_ends(row.source).ends_with(&ends);
        self.delimiter == Delimiter::Spaces && !ends.is_empty() && self.body.iter().all(is_below)
    }

    pub(super) fn counts_up(&self) -> bool {
        let numbers = || self.body.iter().map(|row| row.text(0).parse::<usize>());
        self.body.len() > 1 && (0..2).any(|from| numbers().zip(from..).all(|(a, b)| a == Ok(b)))
    }

    /// The index of the column that the user calls `name`.
    pub(super) fn locate(&self, name: &ColumnName) -> Result<usize, String> {
        let header = &self.header.record;
        let width = self.body.iter().map(|row| row.cells.len()).fold(header.cells.len(), Ord::max);
        let heading = match name {
            ColumnName::Number(number) if (1..=width).contains(number) => return Ok(number - 1),
            // A heading such as `2024` is a number on the command line.
            ColumnName::Number(number) => &number.to_string(),
            ColumnName::Heading(heading) => heading,
        };
        let found = Vec::from_iter(header.filled().filter(|&it| header.text(it) == heading));
        let (count, name) = (if found.is_empty() { "no" } else { "more than one" }, quote(heading));
        let known: String = header.cells.iter().take(30).map(|it| quote(&it.text) + ", ").collect();
        let cause = format!("the file has {count} column {name}; its columns are {known}");
        if let [column] = found[..] { Ok(column) } else { Err(format!("{cause}1 to {width}")) }
    }

    /// The best name by which the user can ask for `column`.
    pub(crate) fn name_of(&self, column: usize) -> ColumnName {
        let text = self.header.record.text(column);
        let heading = ColumnName::Heading(text.to_owned());
        // A heading must be short and visible, and must not look like a number or a flag.
        let is_clear = text.starts_with(char::is_alphabetic) && quote(text) == format!("`{text}`");
        let is_usable = is_clear && self.locate(&heading) == Ok(column);
        if is_usable { heading } else { ColumnName::Number(column + 1) }
    }

    pub(crate) fn with_columns(&self, columns: [usize; 2]) -> ReadOptions {
        let [symbol, weight] = columns.map(|column| Some(self.name_of(column)));
        ReadOptions { symbol, weight, ..self.options }
    }

    pub(crate) fn with_delimiter(&self, delimiter: Delimiter) -> ReadOptions {
        ReadOptions { delimiter: Some(delimiter), symbol: None, weight: None, ..self.options }
    }
}

/// Where each word of `line` ends, counted in characters.
fn word_ends(line: &str) -> Vec<usize> {
    let pairs = line.chars().zip(line.chars().skip(1).chain([' '])).enumerate();
    pairs.filter(|(_, (this, next))| *this != ' ' && *next == ' ').map(|(at, _)| at).collect()
}
