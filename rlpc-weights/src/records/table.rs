//! Cuts the lines of a table into cells, at one delimiter.
//!
//! Quoting is RFC 4180's, but spaces may surround a cell. The `csv` crate is not used because it
//! does not tell whether a cell was quoted, and lets a stray quote swallow the rows below it.

use std::borrow::Cow;

use super::{CellForm, MAX_CELLS, RawCell, RawRecord};
use crate::cells::number::is_number;
use crate::options::Delimiter;
use crate::text::line_ends;

/// The records of a text, less the blank ones.
///
/// Splitting never fails, since a title or a comment may contain anything. A stray quote is only
/// marked here, and is an error later if its line is a row.
pub(crate) struct TableRecords<'a> {
    rest: &'a str,
    line: usize,
    delimiter: Delimiter,
    verbatim: bool,
}

impl<'a> Iterator for TableRecords<'a> {
    type Item = RawRecord<'a>;

    fn next(&mut self) -> Option<RawRecord<'a>> {
        loop {
            self.skip_blank_lines()?;
            let (line, source) = (self.line, cut(self.rest, b'\n').0);
            let cells = match self.delimiter {
                Delimiter::FirstSpace | Delimiter::LastSpace => self.two_cells(source),
                delimiter => self.cells(source, delimiter.byte()),
            };
            self.take_until(b'\n');
            if !cells.is_empty() {
                return Some(RawRecord { line, source, cells });
            }
        }
    }
}

impl<'a> TableRecords<'a> {
    pub(crate) fn new(text: &'a str, delimiter: Delimiter, verbatim: bool) -> Self {
        Self { rest: text, line: 1, delimiter, verbatim }
    }

    /// Moves to the next line that holds more than delimiters and white space, if there is one.
    fn skip_blank_lines(&mut self) -> Option<()> {
        let delimiter = self.delimiter.byte();
        let (mut rest, mut from_line) = (self.rest.as_bytes(), self.rest.as_bytes());
        loop {
            match rest {
                [] => return None,
                [b'\r', b'\n', after @ ..] | [b'\r' | b'\n', after @ ..] => {
                    (rest, from_line) = (after, after);
                    self.line += 1;
                }
                [b' ' | b'\t' | b'\x0C', after @ ..] => rest = after,
                [byte, after @ ..] if *byte == delimiter => rest = after,
                _ => break,
            }
        }
        self.rest = &self.rest[self.rest.len() - from_line.len()..];
        Some(())
    }

    /// A weight at one end of the line, and the rest of the line as its symbol.
    fn two_cells(&self, source: &'a str) -> Vec<RawCell<'a>> {
        let halves = match self.delimiter {
            Delimiter::FirstSpace => source.trim_ascii_start().split_once(' '),
            _ => source.trim_ascii_end().rsplit_once(' '),
        };
        let cell = |text: &'a str| {
            // White space alone is a symbol: `uniq -c` counts such lines too.
            let text = Some(text.trim_ascii()).filter(|text| !text.is_empty()).unwrap_or(text);
            RawCell { text: text.into(), form: CellForm::Verbatim, line: self.line }
        };
        halves.map_or_else(|| vec![cell(source)], |(left, right)| vec![cell(left), cell(right)])
    }

    /// Reads cells up to the end of the record whose first line is `source`.
    fn cells(&mut self, source: &str, delimiter: u8) -> Vec<RawCell<'a>> {
        // Markdown and `mysql` draw a border on both sides.
        if delimiter == b'|' && source.trim_ascii_end().ends_with('|') {
            self.rest = self.rest.strip_prefix('|').unwrap_or(self.rest);
        }
        let mut cells = Vec::new();
        loop {
            let line = self.line;
            let (text, form) = match cells.len() {
                MAX_CELLS => (self.take_until(b'\n').into(), CellForm::Bare),
                _ => self.cell(delimiter),
            };
            cells.push(RawCell { text, form, line });
            let Some(rest) = self.rest.strip_prefix(char::from(delimiter)) else { break };
            self.rest = rest;
        }
        while cells.pop_if(|cell| cell.text.trim_ascii().is_empty()).is_some() {}
        cells
    }

    /// Reads one cell, up to its delimiter or line end.
    fn cell(&mut self, delimiter: u8) -> (Cow<'a, str>, CellForm) {
        let before = self.rest;
        self.rest = skip_padding(before, delimiter);
        let has_quote = self.rest.starts_with('"');
        if has_quote
            && !self.verbatim
            && let Some(text) = self.quoted(delimiter)
        {
            return (text, CellForm::Quoted);
        }
        let padding = &before[..before.len() - self.rest.len()];
        let written = self.take_until(delimiter);
        let text = written.trim_end_matches([' ', '\t']);
        let form = match (padding, text) {
            _ if self.verbatim => CellForm::Verbatim,
            _ if has_quote => CellForm::StrayQuote,
            // CSV writers do not quote a lone space or tab.
            (" " | "\t", "") if delimiter != b' ' => return (padding.into(), CellForm::Bare),
            _ if text.len() < written.len() => CellForm::Padded,
            _ if !padding.is_empty() && delimiter != b' ' => CellForm::Padded,
            _ => CellForm::Bare,
        };
        (text.into(), form)
    }

    /// Reads a cell that opens a quote, if the quote closes where the cell ends.
    fn quoted(&mut self, delimiter: u8) -> Option<Cow<'a, str>> {
        let opened = &self.rest[1..];
        let mut end = opened.find('"')?;
        while opened[end + 1..].starts_with('"') {
            end += 2 + opened[end + 2..].find('"')?;
        }
        let (inside, after) = (&opened[..end], &opened[end + 1..]);
        let rest = if delimiter == b' ' { after } else { skip_padding(after, delimiter) };
        let ends_cell = rest.is_empty() || rest.starts_with([char::from(delimiter), '\r', '\n']);
        // Two stray quotes on different lines may have paired up around a row.
        let mut whole_lines = inside.rsplit(['\r', '\n']).skip(1);
        let is_row = |line: &str| line.split(char::from(delimiter)).skip(1).any(is_number);
        if !ends_cell || whole_lines.any(is_row) {
            return None;
        }
        self.rest = rest;
        self.line += line_ends(inside.as_bytes());
        Some(if inside.contains('"') { inside.replace("\"\"", "\"").into() } else { inside.into() })
    }

    fn take_until(&mut self, delimiter: u8) -> &'a str {
        let text;
        (text, self.rest) = cut(self.rest, delimiter);
        text
    }
}

fn skip_padding(text: &str, delimiter: u8) -> &str {
    text.trim_start_matches(|c| c == ' ' || (c == '\t' && delimiter != b'\t'))
}

/// Splits `text` before its first `delimiter` or line end, in a loop that is fast unoptimised.
fn cut(text: &str, delimiter: u8) -> (&str, &str) {
    let mut rest = text.as_bytes();
    while let [byte, after @ ..] = rest
        && !(*byte == delimiter || *byte == b'\n' || *byte == b'\r')
    {
        rest = after;
    }
    text.split_at(text.len() - rest.len())
}
