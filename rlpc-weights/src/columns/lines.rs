//! Lines that are not rows: comments, rules and titles.
//!
//! A line is passed over only if it cannot be a row, nor a row with a mistake in it.

use super::Head;
use crate::cells::escape::quote;
use crate::cells::number::{is_error_value, is_number, is_placeholder, starts_like_number};
use crate::cells::symbol::is_symbol;
use crate::error::{FileError, Result};
use crate::options::{Delimiter, SymbolClass};
use crate::records::{Cell, CellForm, Record};

/// The shape of a table's rows. Columns are counted from 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RowShape {
    pub(crate) symbol: usize,
    pub(crate) weight: usize,
    /// The number of cells that a row may have.
    pub(crate) width: usize,
    pub(crate) class: SymbolClass,
}

impl RowShape {
    /// Whether `record` is a comment. It fails for a line that may be a row commented out.
    pub(super) fn is_comment(&self, record: &Record<'_>, head: &Head<'_>) -> Result<bool> {
        let (first, weight) = (record.text(0), record.text(self.weight));
        if head.delimiter.is_none() || !first.starts_with('#') || self.has_failed_formula(record) {
            return Ok(false);
        }
        if self.symbol != 0 {
            // Here `#` starts a rank, if it starts a row at all.
            return Ok(if head.is_spaced() {
                !is_number(weight)
            } else {
                !record.has_number() || record.cells.len() == 1
            });
        }
        if !is_symbol(first, self.class) {
            // `#N/A,5` is a row whose symbol a spreadsheet has lost.
            return Ok(!(is_placeholder(first) && is_number(weight)));
        }
        let fits = record.cells.len() <= self.width;
        let is_row = if head.is_spaced() {
            fits && (is_number(weight) || first != "#" && starts_like_number(weight))
        } else if first.contains(' ') {
            fits && is_number(weight)
        } else {
            // `#tag,1O` and `#tag,NaN` are rows with a mistake in them.
            let is_rule = weight.bytes().all(|byte| b"#-+".contains(&byte));
            starts_like_number(weight) || (is_placeholder(weight) && !is_rule)
        };
        if is_row && first.starts_with("# ") && record.cells[0].form != CellForm::Quoted {
            let fix = "write the `#` as `\\x23` if it starts a symbol, or else remove the line";
            let line = quote(record.source);
            return Err(FileError::at_line(
                record.line,
                format!("{line} could be a comment or a row; {fix}"),
            ));
        }
        // So is `#tag 5` among rows with commas.
        let words = record.source.trim().split([' ', ',', ';', '\t', '|']).collect::<Vec<_>>();
        let is_miscut = matches!(words[..], [tag, weight] if tag.len() > 1 && !tag.ends_with(':') && is_number(weight));
        Ok(!is_row && !is_miscut)
    }

    /// Whether `record` is a row that a spreadsheet's error has spoilt, as `#N/A,#N/A` is.
    fn has_failed_formula(&self, record: &Record<'_>) -> bool {
        let first = record.text(0);
        match record.cells.get(self.weight) {
            // Among spaces, `# #N/A was removed` is a remark.
            Some(_) if first == "#" && record.cells.len() > 2 => false,
            Some(weight) => is_error_value(&weight.text),
            // So is `#NOTE!`, with no delimiter after it.
            None => is_error_value(first) && (first.contains('/') || record.source.trim() != first),
        }
    }

    /// Whether `record`, which stands above the data, is the first row rather than a title.
    pub(super) fn starts_data(&self, record: &Record<'_>, head: &Head<'_>) -> bool {
        let (first, weight) = (record.text(0), record.text(self.weight));
        // For text this says nothing, since any title is a valid symbol.
        let has_symbol = self.class != SymbolClass::Text && is_symbol(first, self.class);
        let lacks_weight = match record.cells.len() {
            1 => has_symbol,
            2 if is_number(first) => true,
            2 => has_symbol && !first.starts_with(char::is_alphabetic),
            _ => !first.contains(' ') && record.has_number(),
        };
        starts_like_number(weight) || is_placeholder(weight) || (lacks_weight && !head.is_spaced())
    }

    /// What is wrong with `title` as a row, if it looks like one.
    pub(super) fn flaw(&self, title: &Record<'_>, head: &Head<'_>) -> Option<&'static str> {
        // Prose has a space after its commas, as in `Counts, by chapter, 2024`.
        let is_prose = |cell: &Cell<'_>| cell.form == CellForm::Padded && !head.is_cut_at(b"|");
        let is_bare_number = |cell: &&Cell<'_>| is_number(&cell.text) && !is_prose(cell);
        let cells: Vec<&Cell<'_>> = title.filled().map(|(_, cell)| cell).collect();
        let has_two_halves = head.is_spaced() && !head.is_cut_at(b" ");
        let is_mistyped = |symbol: &Cell<'_>, weight: &Cell<'_>| {
            let has_words = weight.text.split(|c: char| !c.is_alphabetic()).any(|it| it.len() > 1);
            let is_title = head.is_spaced() || is_prose(weight) || symbol.text.contains([' ', ':']);
            weight.text.contains(char::is_numeric) && !(has_words && is_title)
        };
        let word = title.source.trim_matches(' ').trim_end_matches([',', ';', '\t']);
        match cells[..] {
            [symbol, weight] if !has_two_halves && is_mistyped(symbol, weight) => {
                Some("has a weight that is not a number")
            }
            [_, _, ..] if !head.is_spaced() && cells.iter().any(is_bare_number) => {
                Some("has too many cells")
            }
            [_, _, .., last] if head.is_spaced() && is_number(&last.text) => {
                Some("has too many cells")
            }
            _ if self.has_other_delimiter(title.source) => {
                Some("has another delimiter than the rows below")
            }
            _ if word != title.source.trim_matches(' ')
                && !word.contains([' ', '=', ',', ';', '\t']) =>
            {
                Some("has no weight")
            }
            _ => None,
        }
    }

    /// Whether `line` is a symbol and a number under any delimiter, or around `:` or `=`.
    pub(super) fn has_other_delimiter(&self, line: &str) -> bool {
        const MARKS: [char; 4] = [',', ';', '\t', '|'];
        let line = line.trim_matches(|c| c == ' ' || MARKS.contains(&c));
        let is_pair =
            |symbol: &str, weight: &str| is_number(weight) && is_symbol(symbol.trim(), self.class);
        let is_delimited = line.split_once(MARKS).is_some_and(|(first, rest)| {
            let rest = rest.trim_start_matches(MARKS);
            let is_prose =
                first.contains([' ', '=']) && rest.starts_with(' ') && line.contains(", ");
            let has_weight = is_number(rest)
                || rest.split(MARKS).any(|cell| !cell.starts_with(' ') && is_number(cell));
            !is_prose && (has_weight || is_pair(rest, first))
        });
        let is_weight_last = [' ', ':', '=']
            .into_iter()
            .filter_map(|mark| line.rsplit_once(mark))
            .any(|(symbol, weight)| {
                // `Counts, March 2024` and `Saved at 12:30` are titles.
                let is_title = symbol.contains(' ')
                    && (symbol.contains(MARKS) || !line[symbol.len()..].starts_with(' '));
                !is_title && is_pair(symbol.trim_end_matches([':', '=']), weight)
            });
        let is_weight_first = line.split_once(' ').is_some_and(|(weight, symbol)| {
            (self.weight < self.symbol || !symbol.trim().contains(' ')) && is_pair(symbol, weight)
        });
        is_delimited
            || is_weight_last
            || is_weight_first
            || (self.width > 2 && line.split(' ').any(is_number))
    }
}

/// Whether `record` is a rule such as `|---|---|`, or the count of rows that a database prints.
pub(super) fn is_decoration(record: &Record<'_>, head: &Head<'_>) -> bool {
    let line = record.source.trim_matches(' ');
    let has_pipes = head.delimiter == Some(Delimiter::Every(b'|'));
    let is_rule = line.bytes().all(|byte| b"-=+|: ".contains(&byte))
        && (line.contains("---")
            || line.contains("===")
            || (has_pipes && line.matches('-').count() > 1));
    let is_footer = || {
        let words = line.trim_start_matches('(').trim_start_matches(|c: char| c.is_ascii_digit());
        [" rows)", " row)", " rows in set", " row in set"].iter().any(|end| words.starts_with(end))
    };
    head.delimiter.is_some() && (is_rule || (has_pipes && record.cells.len() == 1 && is_footer()))
}
