//! Which columns hold the symbol and the weight, under one delimiter.

use std::collections::HashSet;

use super::headings::{Heading, choose_columns, may_be_prose};
use super::lines::RowShape;
use super::preamble::Preamble;
use crate::cells::escape::quote;
use crate::cells::number::is_number;
use crate::cells::symbol::is_symbol;
use crate::error::FileError;
use crate::options::{ColumnName, Delimiter, ReadOptions, SymbolClass};
use crate::records::{FileHead, RawCell, RawRecord};

/// One way to read a table.
pub(crate) struct TablePlan<'a> {
    pub(crate) head: &'a FileHead<'a>,
    pub(crate) preamble: Preamble<'a>,
    /// The records of the head that may be rows.
    pub(crate) body: Vec<&'a RawRecord<'a>>,
    /// What the rows are like. If the columns are in doubt, this is the likeliest choice.
    pub(crate) shape: RowShape,
    /// The error to report if this plan cannot be used, or if another is as good.
    pub(crate) doubt: Option<FileError>,
    pub(super) headings: Vec<Heading>,
}

impl<'a> TablePlan<'a> {
    pub(crate) fn new(head: &'a FileHead<'a>, options: &ReadOptions) -> Self {
        let shape = usual_shape(head, options);
        let preamble = Preamble::of(head, shape, options);
        let header = preamble.header.as_ref().map(|header| header.source);
        let below = head.records[preamble.len..].iter();
        let body =
            below.filter(|it| !shape.is_comment_or_rule(it) && Some(it.source) != header).collect();
        let mut plan = Self { head, preamble, body, shape, doubt: None, headings: Vec::new() };
        // Data frames in R and pandas print their index without a heading.
        let width = plan.preamble.header.as_ref().map_or(0, |header| header.cells.len());
        let has_index = plan.has_width(width + 1)
            && (plan.is_aligned() || (plan.counts_up() && plan.body[0].source.starts_with('"')));
        if let Some(header) = &mut plan.preamble.header {
            header.cells.splice(..0, has_index.then(RawCell::default));
            plan.headings = Heading::all(header, options.class);
        }
        plan.doubt = plan.settle_columns(options).err().map(|cause| plan.error(cause));
        plan
    }

    /// An error on the header, or else on the first row.
    pub(super) fn error(&self, message: impl Into<String>) -> FileError {
        let first = self.preamble.header.as_ref().or(self.body.first().copied());
        FileError::at(first.map(|record| record.line), message)
    }

    /// The class of symbol that the symbols' heading names, as `byte` and `char` do.
    pub(crate) fn class_in_heading(&self) -> Option<SymbolClass> {
        self.heading(self.shape.symbol).filter(|_| self.preamble.is_header_known)?.class
    }

    pub(super) fn has_width(&self, cells: usize) -> bool {
        self.body.iter().all(|row| row.cells.len() == cells)
    }

    /// Whether each heading ends where the cells below it end, as in a printed table.
    pub(super) fn is_aligned(&self) -> bool {
        let header = self.preamble.header.as_ref().map(|header| word_ends(header.source));
        let header = header.filter(|_| self.shape.delimiter == Delimiter::Spaces);
        header.is_some_and(|ends| self.body.iter().all(|it| word_ends(it.source).ends_with(&ends)))
    }

    /// Whether the first cells of two or more rows count up from 0 or 1.
    pub(super) fn counts_up(&self) -> bool {
        let numbers = || self.body.iter().map(|row| row.text(0).parse::<usize>());
        self.body.len() > 1 && (0..2).any(|from| numbers().zip(from..).all(|(a, b)| a == Ok(b)))
    }

    /// Whether at least half the cells of `column` are numbers. The rest may be mistakes.
    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        2 * self.body.iter().filter(|row| is_number(row.text(column))).count() >= self.body.len()
    }

    /// Whether these two columns could be the symbols and the weights.
    pub(crate) fn could_read(&self, symbol: usize, weight: usize) -> bool {
        let mut seen = HashSet::new();
        let is_valid = |text| is_symbol(text, self.shape.class) && seen.insert(text);
        self.is_numeric(weight) && self.body.iter().map(|row| row.text(symbol)).all(is_valid)
    }

    /// The best name by which the user can ask for `column`.
    pub(crate) fn name_of(&self, column: usize) -> ColumnName {
        let text = self.preamble.header.as_ref().map_or("", |header| header.text(column));
        let heading = ColumnName::Heading(text.to_owned());
        // A heading must be short and visible, and must not look like a number or a flag.
        let is_clear = text.starts_with(char::is_alphabetic) && quote(text) == format!("`{text}`");
        let is_usable = is_clear && self.locate(&heading) == Ok(column);
        if is_usable { heading } else { ColumnName::Number(column + 1) }
    }

    pub(super) fn heading(&self, column: usize) -> Option<&Heading> {
        self.headings.iter().find(|heading| heading.column == column)
    }

    /// The index of the column that the user calls `name`.
    fn locate(&self, name: &ColumnName) -> Result<usize, String> {
        let records = self.preamble.header.iter().chain(self.body.iter().copied());
        let width = records.map(|record| record.cells.len()).max().unwrap_or(2);
        let heading = match name {
            ColumnName::Number(number) if (1..=width).contains(number) => return Ok(number - 1),
            // A heading such as `2024` is a number on the command line.
            ColumnName::Number(number) => &number.to_string(),
            ColumnName::Heading(heading) => heading,
        };
        let cells = self.preamble.header.as_ref().map_or(&[][..], |header| &header.cells);
        let count =
            match Vec::from_iter((0..cells.len()).filter(|&at| cells[at].text == *heading))[..] {
                [column] => return Ok(column),
                [] => "no",
                _ => "more than one",
            };
        let known: String = cells.iter().take(30).map(|cell| quote(&cell.text) + ", ").collect();
        let name = quote(heading);
        Err(format!("the file has {count} column {name}; its columns are {known}1 to {width}"))
    }

    /// Sets `shape` from the user's names, the header and the first row.
    fn settle_columns(&mut self, options: &ReadOptions) -> Result<(), String> {
        let locate = |name: Option<&ColumnName>| name.map(|name| self.locate(name)).transpose();
        let named = [locate(options.symbol.as_ref())?, locate(options.weight.as_ref())?];
        let header = self.preamble.header.as_ref();
        let known = header.filter(|_| self.preamble.is_header_known);
        let first = known.or(self.body.first().copied());
        let columns = Vec::from_iter(first.iter().flat_map(|record| record.filled()));
        let is_usual = columns.len() < 3 || self.preamble.first_valid_row.is_some();
        let [Some(symbol), Some(weight)] = (match (named, &columns[..], &self.headings[..]) {
            ([None, None], ..) if known.is_none() && is_usual => return Ok(()),
            ([None, None], &[a, b], [one, two]) if one.is_weight_before(two) => [b, a].map(Some),
            ([None, None], &[a, b], _) => [a, b].map(Some),
            ([Some(symbol), None], &[a, b], _) => {
                [symbol, if symbol == b { a } else { b }].map(Some)
            }
            ([None, Some(weight)], &[a, b], _) => {
                [if weight == a { b } else { a }, weight].map(Some)
            }
            ([Some(a), Some(b)], ..) if a == b => {
                return Err("the symbols and the weights are given the same column".into());
            }
            _ => choose_columns(&self.headings, named),
        }) else {
            return Err("it is not clear which columns hold the symbols and the weights".into());
        };
        let narrowest = self.body.iter().map(|row| row.cells.len()).min().unwrap_or(0);
        let width = header.map_or(narrowest, |header| header.cells.len());
        self.shape =
            RowShape { symbol, weight, width: width.max(symbol.max(weight) + 1), ..self.shape };
        // `Word counts, English` looks like a header with the weights first. If the first row has
        // its number second, that line is only a title.
        let is_number_in =
            |column| self.body.first().is_some_and(|row| is_number(row.text(column)));
        let may_be_title =
            named == [None; 2] && symbol == weight + 1 && known.is_some_and(may_be_prose);
        if may_be_title && !is_number_in(weight) && is_number_in(symbol) {
            self.shape =
                RowShape { symbol: weight, weight: symbol, width: symbol + 1, ..self.shape };
        }
        Ok(())
    }
}

/// Where each word of `line` ends, counted in characters.
fn word_ends(line: &str) -> Vec<usize> {
    let pairs = line.chars().zip(line.chars().skip(1).chain([' '])).take(1 << 12).enumerate();
    pairs.filter(|(_, (this, next))| *this != ' ' && *next == ' ').map(|(at, _)| at).collect()
}

/// The shape that rows have if no header says otherwise: two columns, after any empty ones.
fn usual_shape(head: &FileHead<'_>, options: &ReadOptions) -> RowShape {
    let margin = |it: &RawRecord<'_>| Some(it.filled().next()?.min(it.cells.len().checked_sub(2)?));
    let margin = head.records.iter().filter_map(margin).min().unwrap_or(0);
    let (delimiter, class, is_named) = (head.delimiter, options.class, options.names_a_column());
    let [left, right] =
        if delimiter == Delimiter::FirstSpace { [1, 0] } else { [margin, margin + 1] };
    let [symbol, weight] = [&options.symbol, &options.weight].map(|name| match name {
        Some(ColumnName::Number(number)) => number.checked_sub(1),
        _ => None,
    });
    let is_padded = head.records.last().is_some_and(|row| row.source.contains(", "));
    let weight = weight.unwrap_or(if symbol == Some(right) { left } else { right });
    let symbol = symbol.unwrap_or(if weight == left { right } else { left });
    RowShape {
        delimiter,
        symbol,
        weight,
        width: symbol.max(weight) + 1,
        class,
        is_padded,
        is_named,
    }
}
