//! Tells rows from comments, rules and titles.
//!
//! A line is skipped only if it cannot be a row, even a mistyped one.

use crate::cells::number::{is_error_value, is_number, is_placeholder, starts_like_number};
use crate::cells::symbol::is_symbol;
use crate::options::{Delimiter, SymbolClass};
use crate::records::{CellForm, MAX_TITLE_BYTES, RawCell, RawRecord};

/// The delimiters other than spaces.
const MARKS: [char; 4] = [',', ';', '\t', '|'];
/// The characters of a decorative comment such as `###,###`.
const RULE: [char; 3] = ['#', '-', '+'];

/// What a table's rows are like. Columns are counted from 0.
#[derive(Clone, Copy)]
pub(crate) struct RowShape {
    pub(crate) delimiter: Delimiter,
    pub(crate) symbol: usize,
    pub(crate) weight: usize,
    /// The number of cells that a row may have.
    pub(crate) width: usize,
    pub(crate) class: SymbolClass,
    /// Whether a space follows each comma.
    pub(crate) is_padded: bool,
    /// Whether the user has named a column.
    pub(crate) is_named: bool,
}

impl RowShape {
    /// Whether `record` is a comment, a rule such as `|---|---|`, or a program's footer.
    pub(super) fn is_comment_or_rule(&self, record: &RawRecord<'_>) -> bool {
        let line = record.source.trim_ascii();
        let has_pipes = self.delimiter == Delimiter::Pipe;
        let is_rule = line.bytes().all(|byte| b"-=+|: ".contains(&byte))
            && line.matches(['-', '=']).nth(if has_pipes { 1 } else { 2 }).is_some();
        let is_footer =
            is_footer(line) || (has_pipes && record.cells.len() == 1 && is_row_count(line));
        let is_comment = record.text(0).starts_with('#') && !self.is_row_with_hash(record);
        self.delimiter != Delimiter::Json && (is_rule || is_footer || is_comment)
    }

    /// Whether `record`, which starts with `#`, could be a row.
    fn is_row_with_hash(&self, record: &RawRecord<'_>) -> bool {
        let (first, weight, cells) = (record.text(0), record.text(self.weight), record.cells.len());
        // A spreadsheet shows a failed formula as `#N/A`. `# #N/A` and a lone `#NOTE!` are remarks.
        let has_error = match cells > self.weight {
            true => is_error_value(weight) && (first != "#" || cells == 2),
            false => is_error_value(first) && (first.contains('/') || record.source != first),
        };
        // `#tag 5` is a row even among rows with commas, but `#year: 2024` is a comment.
        let is_tag = matches!(words(record.source)[..], [tag, weight]
            if tag != "#" && starts_like_number(weight) && !first.contains([':', '=']));
        let is_phrase = first.contains(' ') || self.delimiter.is_space();
        let has_weight = match self.symbol {
            1.. if self.delimiter.is_space() => is_number(weight),
            1.. => record.has_number(),
            0 if !is_symbol(first, self.class) => is_placeholder(first) && is_number(weight),
            0 if is_phrase => is_tag || (cells <= self.width && is_number(weight)),
            0 => is_tag || starts_like_number(weight) || is_placeholder(weight.trim_matches(RULE)),
        };
        has_error || has_weight
    }

    /// Whether `title`, a line above the data that has no valid weight, looks like a mistyped row.
    pub(super) fn may_be_row(&self, title: &RawRecord<'_>) -> bool {
        let (line, first) = (title.source.trim_matches(' '), title.text(0));
        let has_symbol = self.class != SymbolClass::Text && is_symbol(first, self.class);
        let is_mistyped = match Vec::from_iter(title.filled().take(3))[..] {
            _ if line.len() > MAX_TITLE_BYTES => true,
            _ if self.delimiter == Delimiter::FirstSpace => false,
            // `the,` has lost its weight, and `,,5` its symbol.
            [0] => has_symbol || (line.ends_with(MARKS) && !first.contains([' ', '='])),
            [_] => title.has_number(),
            [_, _] if has_symbol && !first.starts_with(char::is_alphabetic) => true,
            // `the,$5` and `the,about 5` are rows, but `Counts, March 2024` is a title.
            [symbol, weight] => {
                let RawCell { text, form, .. } = &title.cells[weight];
                let has_word = text.split(|c: char| !c.is_alphabetic()).any(|run| run.len() > 1);
                let is_apart = self.delimiter.is_space() || *form == CellForm::Padded;
                let is_prose = has_word && (is_apart || title.text(symbol).contains([' ', ':']));
                text.contains(char::is_numeric) && !is_prose
            }
            _ => false,
        };
        is_mistyped || self.is_row_in_any_table(line)
    }

    /// Whether `line` is a symbol and a number under any delimiter, or around `:` or `=`.
    pub(super) fn is_row_in_any_table(&self, line: &str) -> bool {
        let all = words(line);
        let [first, .., last] = all[..] else { return false };
        let line = line.trim_matches(|c| c == ' ' || MARKS.contains(&c));
        // Prose has a space after its commas, as in `Counts, by chapter, 2024`, unless rows have too.
        let is_prose =
            line.contains(", ") && !self.is_padded && self.delimiter != Delimiter::Spaces;
        let is_weight = |cell: &str| is_number(cell) && !(is_prose && cell.starts_with(' '));
        if all.len() > 2 && line.contains(MARKS) && line.split(MARKS).any(is_weight) {
            return true;
        }
        let has_cells =
            !self.delimiter.is_space() && line.contains(char::from(self.delimiter.byte()));
        if all.len() > 2 && (is_prose || has_cells) {
            return false;
        }
        // `Saved at 12:30` ends in no weight, and `100 common words` may start with none.
        let may_be_last = all.len() == 2 || line.ends_with(&format!(" {last}"));
        let may_be_first = all.len() == 2 || self.weight < self.symbol;
        (may_be_last && is_number(last) && is_symbol(first, self.class))
            || (may_be_first && is_number(first) && is_symbol(last, self.class))
            || (self.width > 2 && all.into_iter().any(is_number))
    }
}

/// The pieces of `line` between delimiters of any sort. A line too long for a title has none.
pub(super) fn words(line: &str) -> Vec<&str> {
    let line = if line.len() > MAX_TITLE_BYTES { "" } else { line };
    line.split([' ', ',', ';', '\t', '|', ':', '=']).filter(|word| !word.is_empty()).collect()
}

/// Whether all of `line` is a footer that is no row under any delimiter: psql's `(3 rows)`, sqlcmd's
/// `(3 rows affected)`, or pandas' `Name: count, dtype: int64`.
fn is_footer(line: &str) -> bool {
    if let Some(rest) = line.strip_prefix('(') {
        let rest = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let ends = [" row)", " rows)", " row affected)", " rows affected)", " row(s) affected)"];
        return ends.contains(&rest);
    }
    // pandas adds `, Length: 900` if it has left rows out, and that must remain an error.
    let named = line.strip_prefix("Name: ").and_then(|rest| rest.split_once(", "));
    let dtype = named.map_or(line, |(_, rest)| rest).strip_prefix("dtype: ");
    dtype.is_some_and(|name| {
        name.starts_with(char::is_alphabetic) && !name.contains(MARKS) && !name.contains(' ')
    })
}

/// Whether `line` starts like psql's `(3 rows)` or mysql's `3 rows in set (0.01 sec)`.
fn is_row_count(line: &str) -> bool {
    let rest = line.trim_start_matches(|c: char| c == '(' || c.is_ascii_digit());
    [" row)", " rows)", " row in set", " rows in set"].iter().any(|end| rest.starts_with(end))
}
