//! Tells rows from comments, rules and titles. A line is skipped only if it cannot be a row, even a
//! mistyped one.

use super::header::TableHeader;
use super::shape::RowShape;
use crate::cells::{is_error_value, is_number, is_placeholder, is_symbol, starts_like_number};
use crate::options::{Delimiter, SymbolClass};
use crate::records::{CellForm, RawCell, RawRecord};

/// The delimiters that can be detected, other than spaces.
const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// Only this many words of a line are looked at, so that a huge line takes little memory.
const MAX_WORDS: usize = 1 << 20;

/// What is needed to tell a table's rows from its other lines.
#[derive(Clone, Copy)]
pub(super) struct LineRules {
    pub(super) delimiter: Delimiter,
    pub(super) class: SymbolClass,
    pub(super) shape: RowShape,
    /// Whether rows have a space after a comma, as prose does.
    pub(super) has_spaced_commas: bool,
}

impl LineRules {
    /// Whether `c` could separate the cells of a row that has strayed into this table.
    fn is_delimiter(&self, c: char) -> bool {
        DELIMITERS.contains(&c) || (c == ':' && self.delimiter == Delimiter::Colon)
    }

    /// Whether `record` is a comment, a rule such as `|---|---|`, or a program's footer.
    pub(super) fn is_remark(&self, record: &RawRecord) -> bool {
        let line = record.source.trim_ascii();
        self.delimiter != Delimiter::Json
            && (self.is_comment(record)
                || self.is_rule(line)
                || self.is_sql_footer(line, record.cells.len())
                || is_pandas_footer(line))
    }

    /// Whether `record` starts with `#` and cannot be a row.
    fn is_comment(&self, record: &RawRecord) -> bool {
        record.first_cell_mark().is_present() && !self.is_row_despite_mark(record)
    }

    fn is_rule(&self, line: &str) -> bool {
        let least_dashes = if self.delimiter == Delimiter::Pipe { 2 } else { 3 };
        line.bytes().all(|byte| b"-=+|: ".contains(&byte))
            && line.matches(['-', '=']).count() >= least_dashes
    }

    /// psql and sqlcmd end with `(3 rows ..)`, and mysql with `3 rows in set (0.01 sec)`.
    fn is_sql_footer(&self, line: &str, cells: usize) -> bool {
        let stands_apart =
            line.starts_with('(') || (self.delimiter == Delimiter::Pipe && cells == 1);
        let after_count = line.trim_start_matches(|c: char| c == '(' || c.is_ascii_digit());
        stands_apart && after_count.starts_with(" row") && line.ends_with(')')
    }

    /// Whether `record`, which starts with `#`, could be a row.
    fn is_row_despite_mark(&self, record: &RawRecord) -> bool {
        let RowShape { columns, width } = self.shape;
        let (first, weight) = (record.text(0), record.text(columns.weight));
        if self.has_failed_formula(record) {
            return true;
        }
        if columns.symbol > 0 {
            return if self.delimiter.is_space() {
                is_number(weight)
            } else {
                record.is_like_row()
            };
        }
        if !is_symbol(first, self.class) {
            return is_placeholder(first) && is_number(weight);
        }
        if is_hashtag_row(record) {
            return true;
        }
        let may_be_sentence = first.contains(' ') || self.delimiter.is_space();
        if may_be_sentence {
            record.cells.len() <= width && is_number(weight)
        } else {
            starts_like_number(weight) || is_placeholder(weight.trim_matches(['#', '-', '+']))
        }
    }

    /// A spreadsheet shows a failed formula as `#N/A`. But `# #N/A` in a longer line, and a lone
    /// `#NOTE!`, are remarks.
    fn has_failed_formula(&self, record: &RawRecord) -> bool {
        let first = record.text(0);
        match record.cells.get(self.shape.columns.weight) {
            Some(weight) => {
                is_error_value(&weight.text) && (first != "#" || record.cells.len() == 2)
            }
            None => is_error_value(first) && (first.contains('/') || record.source != first),
        }
    }

    /// Whether `title`, a line above the data that has no valid weight, looks like a mistyped row.
    /// `header` is what has been taken for the header so far.
    pub(super) fn is_mistyped_row(&self, title: &RawRecord, header: &TableHeader) -> bool {
        let (line, first) = (title.source.trim_matches(' '), title.text(0));
        if self.is_row_in_any_table(line) {
            return true;
        }
        if self.delimiter == Delimiter::FirstSpace {
            return false;
        }
        // Of two lines like `word,many`, only the first can be a header.
        if self.is_word_and_cell(title) && self.is_word_and_cell(&header.record) {
            return true;
        }
        let has_symbol = self.class != SymbolClass::Text && is_symbol(first, self.class);
        let filled: Vec<usize> = title.filled().take(3).collect();
        match filled[..] {
            // `the,` has lost its weight, and `,,5` its symbol.
            [0] => {
                has_symbol
                    || (line.ends_with(|c| self.is_delimiter(c)) && !first.contains([' ', '=']))
            }
            [_] => title.is_like_row(),
            [symbol, weight] => {
                (has_symbol && !first.starts_with(char::is_alphabetic))
                    || self.is_mistyped_weight(title.text(symbol), &title.cells[weight])
            }
            _ => title.cells.iter().any(|it| it.form == CellForm::Quoted && is_number(&it.text)),
        }
    }

    /// `the,$5` and `the,about 5` have a mistyped weight, but `Counts, March 2024` is a title.
    fn is_mistyped_weight(&self, symbol: &str, weight: &RawCell) -> bool {
        let has_word = weight.text.split(|c: char| !c.is_alphabetic()).any(|run| run.len() > 1);
        let is_prose = has_word && (weight.form == CellForm::Padded || !self.is_one_word(symbol));
        weight.text.contains(char::is_numeric) && !is_prose
    }

    /// Whether `record` has two cells, and a single word for its symbol.
    fn is_word_and_cell(&self, record: &RawRecord) -> bool {
        record.filled().count() == 2 && self.is_one_word(record.text(self.shape.columns.symbol))
    }

    /// Among spaces every cell is one word, so there it shows nothing and this is false.
    fn is_one_word(&self, cell: &str) -> bool {
        !cell.contains([' ', ':']) && !self.delimiter.is_space()
    }

    /// Whether `line` is a symbol and a number under any delimiter, or around `:` or `=`.
    pub(super) fn is_row_in_any_table(&self, line: &str) -> bool {
        let words = words(line);
        let [first, .., last] = words[..] else { return false };
        let is_pair = |symbol, weight| is_number(weight) && is_symbol(symbol, self.class);
        if words.len() == 2 {
            return is_pair(first, last) || is_pair(last, first);
        }

        let is_delimiter = |c| self.is_delimiter(c);
        let line = line.trim_matches(|c| c == ' ' || is_delimiter(c));
        // Prose has a space after its commas, as in `Counts, by chapter, 2024`, unless rows do too.
        let is_prose =
            line.contains(", ") && !self.has_spaced_commas && self.delimiter != Delimiter::Spaces;
        let is_weight = |cell: &str| is_number(cell) && !(is_prose && cell.starts_with(' '));
        if line.contains(is_delimiter) && line.split(is_delimiter).any(is_weight) {
            return true;
        }
        let has_cells =
            !self.delimiter.is_space() && line.contains(char::from(self.delimiter.byte()));
        if is_prose || has_cells {
            return false;
        }

        let is_wide_row = self.shape.width > 2 && words.iter().any(|word| is_number(word));
        // `100 common words` may start with a weight, but `Saved at 12:30` ends in none.
        let starts_with_weight = self.shape.columns.has_weight_first() && is_pair(last, first);
        let ends_with_weight = line.ends_with(&format!(" {last}")) && is_pair(first, last);
        is_wide_row || starts_with_weight || ends_with_weight
    }
}

/// `#tag 5` is a row even among rows with commas, but `#year: 2024` is a comment.
fn is_hashtag_row(record: &RawRecord) -> bool {
    let [tag, weight] = words(record.source)[..] else { return false };
    tag != "#" && starts_like_number(weight) && !record.text(0).contains([':', '='])
}

/// pandas ends a series with `Name: count, dtype: int64`. It adds `Length: 900` if it has left rows
/// out, and such a line must remain an error.
fn is_pandas_footer(line: &str) -> bool {
    let named = line.strip_prefix("Name: ").and_then(|rest| rest.split_once(", "));
    let after_name = named.map_or(line, |(_, rest)| rest);
    after_name.strip_prefix("dtype: ").is_some_and(|ty| words(ty) == [ty] && !is_number(ty))
}

/// The pieces of `line` between delimiters of any sort.
pub(super) fn words(line: &str) -> Vec<&str> {
    let pieces = line.split([' ', ',', ';', '\t', '|', ':', '=']);
    pieces.take(MAX_WORDS).filter(|word| !word.is_empty()).collect()
}

pub(super) fn has_number(line: &str) -> bool {
    words(line).into_iter().any(is_number)
}
