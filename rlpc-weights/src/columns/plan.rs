//! Which columns hold the symbol and the weight, under one delimiter.

use std::collections::HashSet;

use super::Head;
use super::headings::{self, Heading};
use super::lines::{RowShape, is_decoration};
use super::preamble::{Preamble, may_be_prose};
use crate::cells::escape::quote;
use crate::cells::number::is_number;
use crate::cells::symbol::is_symbol;
use crate::error::{FileError, Result};
use crate::options::{ColumnName, Delimiter, ReadOptions, SymbolClass};
use crate::records::{Cell, Record};

/// One way to read a table.
pub(crate) struct TablePlan<'h, 'a> {
    pub(crate) head: &'h Head<'a>,
    pub(crate) preamble: Preamble<'a>,
    /// The records of the head that may be rows.
    pub(crate) body: Vec<&'h Record<'a>>,
    pub(crate) shape: Result<RowShape>,
    /// Whether the rows start with an index that the header has no cell for.
    pub(super) has_index: bool,
    pub(super) headings: Vec<Heading>,
}

impl<'h, 'a> TablePlan<'h, 'a> {
    pub(crate) fn new(head: &'h Head<'a>, options: &ReadOptions) -> Self {
        let usual = usual_shape(head, options);
        let preamble = Preamble::of(head, usual, options);
        let header = preamble.header.as_ref().map(|header| header.source);
        let body = head.records[preamble.len..].iter().filter(|record| {
            let is_remark =
                record.source.starts_with('#') && usual.is_comment(record, head) == Ok(true);
            !is_remark && !is_decoration(record, head) && Some(record.source) != header
        });
        let mut plan = Self {
            head,
            preamble,
            body: body.collect(),
            shape: Ok(usual),
            has_index: false,
            headings: Vec::new(),
        };
        // Data frames in R and pandas print their index without a heading.
        let width = plan.preamble.header.as_ref().map_or(0, |header| header.cells.len());
        plan.has_index = width > 1
            && plan.body.iter().all(|row| row.cells.len() == width + 1)
            && (plan.is_aligned()
                || (plan.counts_up() && !head.is_cut_at(b" "))
                || plan.counts_up() && plan.body[0].source.starts_with('"'));
        if let Some(header) = &mut plan.preamble.header {
            header.cells.splice(..0, plan.has_index.then_some(Cell::empty(header.line)));
            plan.headings = Heading::all(header, options.class);
        }
        plan.shape = plan.find_shape(usual, options);
        plan
    }

    /// The class of symbol that the heading of the symbols names.
    pub(crate) fn announced(&self) -> Option<SymbolClass> {
        let symbol = self.shape.as_ref().ok().filter(|_| self.preamble.is_known)?.symbol;
        self.heading(symbol)?.class
    }

    /// Whether each heading starts or ends where the cells below it do.
    pub(super) fn is_aligned(&self) -> bool {
        let Some(header) = self.preamble.header.as_ref().filter(|_| self.head.is_cut_at(b" "))
        else {
            return false;
        };
        let header = word_edges(header.source);
        let is_under = |row: &&Record<'_>| {
            let row = word_edges(row.source);
            let is_flush = |(above, below): (&[usize; 2], &[usize; 2])| {
                above[0] == below[0] || above[1] == below[1]
            };
            row.len() >= header.len() && header.iter().rev().zip(row.iter().rev()).all(is_flush)
        };
        !self.body.is_empty() && self.body.iter().all(is_under)
    }

    /// Whether the first cells of two or more rows count up from 0 or 1.
    pub(super) fn counts_up(&self) -> bool {
        let from = |start: usize| {
            (start..).zip(&self.body).all(|(number, row)| row.text(0).parse() == Ok(number))
        };
        self.body.len() > 1 && (from(0) || from(1))
    }

    /// Whether at least half the cells of `column` are numbers. The rest may be mistakes.
    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        2 * self.body.iter().filter(|row| is_number(row.text(column))).count() >= self.body.len()
    }

    /// Whether these two columns could be the symbols and the weights.
    pub(crate) fn could_read(&self, symbol: usize, weight: usize, class: SymbolClass) -> bool {
        let mut seen = HashSet::new();
        let mut symbols = self.body.iter().map(|row| row.text(symbol));
        self.is_numeric(weight)
            && symbols.all(|text| !text.is_empty() && is_symbol(text, class) && seen.insert(text))
    }

    /// The simplest name by which the user can ask for `column`.
    pub(crate) fn name_of(&self, column: usize) -> ColumnName {
        let is_usable = |header: &&Record<'_>| {
            let text = header.text(column);
            // The heading is quoted whole in messages, and is not mistaken for a number or a flag.
            quote(text) == format!("`{text}`")
                && text.contains(char::is_alphabetic)
                && !text.starts_with('-')
                && headings::find(header, text) == [column]
        };
        let header = self.preamble.header.as_ref().filter(is_usable);
        header.map_or(ColumnName::Number(column + 1), |it| {
            ColumnName::Heading(it.text(column).into())
        })
    }

    fn heading(&self, column: usize) -> Option<&Heading> {
        self.headings.iter().find(|heading| heading.column == column)
    }

    fn error(&self, message: impl Into<String>) -> FileError {
        let line = self.preamble.header.as_ref().or(self.body.first().copied()).map(|it| it.line);
        FileError { line, ..FileError::new(message) }
    }

    fn find_shape(&self, usual: RowShape, options: &ReadOptions) -> Result<RowShape> {
        let symbol = options.symbol.as_ref().map(|name| self.locate(name)).transpose()?;
        let weight = options.weight.as_ref().map(|name| self.locate(name)).transpose()?;
        let header =
            self.preamble.header.as_ref().filter(|_| self.preamble.is_known || self.has_index);
        let first = header.or(self.body.first().copied());
        let columns =
            Vec::from_iter(first.iter().flat_map(|it| it.filled()).map(|(column, _)| column));
        let (symbol, weight) = match (symbol, weight, &columns[..]) {
            (Some(symbol), Some(weight), _) if symbol == weight => {
                return Err(self.error("the symbol and the weight are given the same column"));
            }
            (Some(symbol), Some(weight), _) => (symbol, weight),
            (Some(symbol), None, &[a, b]) if symbol == a || symbol == b => (symbol, a + b - symbol),
            (None, Some(weight), &[a, b]) if weight == a || weight == b => (a + b - weight, weight),
            (None, None, [] | [_] | [_, _]) if header.is_none() => return Ok(usual),
            (None, None, &[a, b]) if self.headings[0].is_weight_before(&self.headings[1]) => (b, a),
            (None, None, &[a, b]) => (a, b),
            _ => {
                let headings = if header.is_some() || options.names_a_column() {
                    &self.headings[..]
                } else {
                    &[]
                };
                let weight = weight.or_else(|| headings::best(headings, symbol, |it| it.as_weight));
                let symbol = symbol.or_else(|| headings::best(headings, weight, |it| it.as_symbol));
                let role = if weight.is_none() { "weights" } else { "symbols" };
                let cause = format!(
                    "it is not clear which of the {} columns holds the {role}",
                    columns.len()
                );
                symbol.zip(weight).ok_or_else(|| self.error(cause))?
            }
        };
        // The rows show that `Word counts, English` is only a title.
        let has_weight_last =
            |row: &&Record<'_>| !is_number(row.text(weight)) && is_number(row.text(symbol));
        if weight < symbol
            && !options.names_a_column()
            && header.is_some_and(may_be_prose)
            && self.body.first().is_some_and(has_weight_last)
        {
            return Ok(RowShape { symbol: weight, weight: symbol, width: symbol + 1, ..usual });
        }
        let narrowest = self.body.iter().map(|row| row.cells.len()).min().unwrap_or(0);
        let fits_header =
            header.or(self.preamble.header.as_ref().filter(|_| !self.head.is_spaced()));
        let width = fits_header.map_or(0, |it| it.cells.len()).max(if header.is_some() {
            0
        } else {
            narrowest
        });
        Ok(RowShape { symbol, weight, width: width.max(symbol.max(weight) + 1), ..usual })
    }

    fn locate(&self, name: &ColumnName) -> Result<usize> {
        let header = self.preamble.header.as_ref();
        let width =
            header.into_iter().chain(self.body.iter().copied()).map(|it| it.cells.len()).max();
        let heading = match name {
            ColumnName::Number(number) if (1..=width.unwrap_or(2)).contains(number) => {
                return Ok(number - 1);
            }
            // A heading such as `2024` is a number on the command line.
            ColumnName::Number(number) => &number.to_string(),
            ColumnName::Heading(heading) => heading,
        };
        let cause =
            match (&header.map(|it| headings::find(it, heading)).unwrap_or_default()[..], name) {
                (&[column], _) => return Ok(column),
                ([_, _, ..], _) => {
                    format!("several columns are headed {}; name one by its number", quote(heading))
                }
                (_, ColumnName::Number(_)) => format!(
                    "there is no column {heading}: they are numbered from 1 to {}",
                    width.unwrap_or(2)
                ),
                _ => {
                    let known = Vec::from_iter(
                        header
                            .iter()
                            .flat_map(|it| it.filled())
                            .take(30)
                            .map(|(_, cell)| quote(&cell.text)),
                    );
                    let rest = if known.is_empty() {
                        "the file has no header, so name it by its number".into()
                    } else {
                        format!("the headings are {}", known.join(", "))
                    };
                    format!("no column is headed {}; {rest}", quote(heading))
                }
            };
        Err(self.error(cause))
    }

    /// Whether the headings leave room for another pair of columns, which the rows would suit too.
    pub(super) fn has_rival_columns(&self, options: &ReadOptions) -> bool {
        let Ok(RowShape { symbol, weight, .. }) = self.shape else { return false };
        let (Some(of_symbol), Some(of_weight), Some(header)) =
            (self.heading(symbol), self.heading(weight), &self.preamble.header)
        else {
            return false;
        };
        let could_read = |symbol, weight| self.could_read(symbol, weight, options.class);
        if self.headings.len() == 2 {
            let is_sure = match weight < symbol {
                true => {
                    (of_symbol.is_surely_symbol() || of_weight.is_surely_weight())
                        && (headings::name_both(&self.headings) || !may_be_prose(header))
                }
                // `n,length` may have either order.
                false => {
                    of_symbol.as_weight.is_none()
                        || of_symbol.as_symbol.is_some()
                        || of_weight.as_weight.is_some()
                }
            };
            return self.preamble.is_known
                && !options.names_a_column()
                && !is_sure
                && could_read(weight, symbol);
        }
        let mut others =
            self.headings.iter().filter(|it| it.column != symbol && it.column != weight);
        others.any(|other| {
            // In `status,count,bytes` the symbols may be the first column, unless that is an index.
            let is_index = other.is_one_of(&["rank", "index", "no", "row"])
                || header.text(other.column) == "#";
            let competes = match (self.is_numeric(other.column), self.is_numeric(symbol)) {
                (false, true) => true,
                (true, false) => {
                    other.column < symbol && weight < symbol && !other.is_one_of(&["id"])
                }
                _ => other.column < symbol,
            };
            let is_sure =
                of_symbol.is_surely_symbol() && (of_symbol.as_symbol < Some(4) || symbol < weight);
            let may_be_symbol = !is_sure && competes && !is_index && !other.is_surely_weight();
            // In `item,unit_weight,count` the weights may be the counts.
            let may_be_weight = !of_weight.is_surely_weight()
                && of_weight.as_weight < other.as_weight
                && other.is_one_of(&[
                    "count",
                    "occurrence",
                    "hit",
                    "tally",
                    "freq",
                    "frequency",
                    "n",
                ]);
            (options.symbol.is_none() && may_be_symbol && could_read(other.column, weight))
                || (options.weight.is_none() && may_be_weight && could_read(symbol, other.column))
        })
    }
}

/// The shape that rows have if no header says otherwise: two columns, after any empty ones.
fn usual_shape(head: &Head<'_>, options: &ReadOptions) -> RowShape {
    let margin = |record: &Record<'_>| {
        Some(record.filled().next()?.0.min(record.cells.len().checked_sub(2)?))
    };
    let margin = head.records.iter().filter_map(margin).min().unwrap_or(0);
    let number = |name: &Option<ColumnName>| match name {
        Some(ColumnName::Number(number @ 1..=16384)) => Some(number - 1),
        _ => None,
    };
    let (left, right) =
        if head.delimiter == Some(Delimiter::FirstSpace) { (1, 0) } else { (margin, margin + 1) };
    let weight = number(&options.weight).unwrap_or(if number(&options.symbol) == Some(right) {
        left
    } else {
        right
    });
    let symbol = number(&options.symbol).unwrap_or(if weight == left { right } else { left });
    RowShape { symbol, weight, width: symbol.max(weight) + 1, class: options.class }
}

/// Where each word of `line` starts and ends, counted in characters.
fn word_edges(line: &str) -> Vec<[usize; 2]> {
    let mut end = 0;
    let edges = line.split(' ').map(|word| {
        let start = end;
        end += word.chars().count() + 1;
        [start, end - 1]
    });
    edges.filter(|[start, end]| start < end).take(1 << 15).collect()
}
