//! Cuts the lines of a table into cells, at one delimiter.
//!
//! Quoting is RFC 4180's, but spaces may surround a cell. The `csv` crate is not used because it
//! does not tell whether a cell was quoted, and lets a stray quote swallow the rows below it.

use std::iter;

use super::CellForm::{Bare, Padded, Quoted, StrayQuote, Verbatim};
use super::{MAX_CELLS, RawCell, RawRecord, Records};
use crate::cells::is_number;
use crate::options::Delimiter;
use crate::text::line_ends;

/// The records of `text`, less the blank ones. This never fails, since a title or a comment may
/// contain anything. A stray quote is only marked here, and is an error later if its line is a row.
pub(crate) fn records(text: &str, delimiter: Delimiter, verbatim: bool) -> Records<'_> {
    let mut cursor = CellCursor { rest: text, line: 1, delimiter: delimiter.byte(), verbatim };
    let all = iter::from_fn(move || {
        cursor.skip_blank_lines()?;
        let (line, source) = (cursor.line, cursor.clone().take_until(b'\n'));
        let cells = match delimiter {
            Delimiter::FirstSpace => halves(source, source.trim_ascii_start().split_once(' ')),
            Delimiter::LastSpace => halves(source, source.trim_ascii_end().rsplit_once(' ')),
            _ => cursor.cells(source),
        };
        cursor.take_until(b'\n');
        Some(RawRecord { line, source, cells })
    });
    Box::new(all.filter(|record| !record.cells.is_empty()))
}

/// The cells of a line that is `split` in two at a space, or that has no space.
fn halves<'a>(line: &'a str, split: Option<(&'a str, &'a str)>) -> Vec<RawCell<'a>> {
    let cell = |text: &'a str| {
        // White space alone is a symbol: `uniq -c` counts such lines too.
        let trimmed = text.trim_ascii();
        let text = if trimmed.is_empty() { text } else { trimmed };
        RawCell { text: text.into(), form: Verbatim }
    };
    split.map_or_else(|| vec![cell(line)], |(left, right)| vec![cell(left), cell(right)])
}

/// The offset in `text` of the first quote that is not doubled.
fn closing_quote(text: &str) -> Option<usize> {
    let mut end = text.find('"')?;
    while text[end + 1..].starts_with('"') {
        end += 2 + text[end + 2..].find('"')?;
    }
    Some(end)
}

/// A place in a table's text.
#[derive(Clone)]
struct CellCursor<'a> {
    rest: &'a str,
    line: usize,
    delimiter: u8,
    verbatim: bool,
}

impl<'a> CellCursor<'a> {
    /// Moves to the next line that holds more than delimiters and white space, if there is one.
    fn skip_blank_lines(&mut self) -> Option<()> {
        let mut filled = self.rest.as_bytes();
        while filled.first()?.is_ascii_whitespace() || filled[0] == self.delimiter {
            filled = &filled[1..];
        }
        let blank = &self.rest[..self.rest.len() - filled.len()];
        self.line += line_ends(blank.as_bytes());
        self.rest = &self.rest[blank.rfind(['\r', '\n']).map_or(0, |end| end + 1)..];
        Some(())
    }

    /// Reads cells up to the end of the record whose first line is `source`.
    fn cells(&mut self, source: &str) -> Vec<RawCell<'a>> {
        // Markdown and `mysql` draw a border on both sides.
        if self.delimiter == b'|' && source.trim_ascii_end().ends_with('|') {
            self.rest = self.rest.strip_prefix('|').unwrap_or(self.rest);
        }
        let mut cells = vec![self.cell(self.delimiter)];
        while let Some(rest) = self.rest.strip_prefix(char::from(self.delimiter)) {
            self.rest = rest;
            // Past the limit, one last cell takes the rest of the line.
            let end = if cells.len() < MAX_CELLS { self.delimiter } else { b'\n' };
            cells.push(self.cell(end));
        }
        while cells.pop_if(|cell| cell.text.trim_ascii().is_empty()).is_some() {}
        cells
    }

    /// Reads one cell, up to the byte `end` or the line's end.
    fn cell(&mut self, end: u8) -> RawCell<'a> {
        let before = self.rest;
        self.rest = self.skip_padding(before);
        let has_quote = self.rest.starts_with('"') && !self.verbatim && end != b'\n';
        if has_quote && let Some(cell) = self.quoted() {
            return cell;
        }
        let padding = &before[..before.len() - self.rest.len()];
        let written = self.take_until(end);
        let (text, form) = match written.trim_end_matches([' ', '\t']) {
            text if self.verbatim => (text, Verbatim),
            text if has_quote => (text, StrayQuote),
            // CSV writers do not quote a lone space or tab.
            "" if padding.len() == 1 && end != b' ' => (padding, Bare),
            text if text != written || (!padding.is_empty() && end != b' ') => (text, Padded),
            text => (text, Bare),
        };
        RawCell { text: text.into(), form }
    }

    /// Reads a cell that opens a quote, if the quote closes where the cell ends.
    fn quoted(&mut self) -> Option<RawCell<'a>> {
        let (opened, delimiter) = (&self.rest[1..], char::from(self.delimiter));
        let end = closing_quote(opened)?;
        let (inside, after) = (&opened[..end], &opened[end + 1..]);
        let rest = if delimiter == ' ' { after } else { self.skip_padding(after) };
        let ends_cell = rest.is_empty() || rest.starts_with([delimiter, '\r', '\n']);
        // Two stray quotes on different lines may have paired up around a row.
        let is_row = |line: &str| line.split(delimiter).skip(1).any(is_number);
        if !ends_cell || inside.rsplit(['\r', '\n']).skip(1).any(is_row) {
            return None;
        }
        self.rest = rest;
        self.line += line_ends(inside.as_bytes());
        Some(RawCell { text: inside.replace("\"\"", "\"").into(), form: Quoted })
    }

    fn skip_padding(&self, text: &'a str) -> &'a str {
        text.trim_start_matches(|c| c == ' ' || (c == '\t' && self.delimiter != b'\t'))
    }

    /// Takes the text before the byte `end` or a line end, in a loop that is fast unoptimised.
    fn take_until(&mut self, end: u8) -> &'a str {
        let (text, mut rest) = (self.rest, self.rest.as_bytes());
        while let [byte, after @ ..] = rest
            && !(*byte == end || *byte == b'\n' || *byte == b'\r')
        {
            rest = after;
        }
        self.rest = &text[text.len() - rest.len()..];
        &text[..text.len() - rest.len()]
    }
}
