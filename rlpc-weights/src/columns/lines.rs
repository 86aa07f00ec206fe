//! Tells rows from comments, rules and titles. A line is skipped only if it cannot be a row, even a
//! mistyped one.

use super::plan::TablePlan;
use crate::cells::{is_error_value, is_number, is_placeholder, starts_like_number};
use crate::options::Delimiter::{FirstSpace, Json, Pipe, Spaces};
use crate::records::CellForm::{Padded, Quoted};
use crate::{options::SymbolClass, records::RawCell, records::RawRecord};

/// The delimiters other than spaces.
const MARKS: [char; 4] = [',', ';', '\t', '|'];

impl TablePlan<'_> {
    /// Whether `record` is a comment, a rule such as `|---|---|`, or a program's footer.
    pub(super) fn is_remark(&self, record: &RawRecord) -> bool {
        let (line, has_pipes) = (record.source.trim_ascii(), self.delimiter == Pipe);
        let is_rule = line.bytes().all(|byte| b"-=+|: ".contains(&byte))
            && line.matches(['-', '=']).nth(if has_pipes { 1 } else { 2 }).is_some();
        let after_count = line.trim_start_matches(|c: char| c == '(' || c.is_ascii_digit());
        // psql and sqlcmd end with `(3 rows ..)`, and mysql with `3 rows in set (0.01 sec)`.
        let is_alone = line.starts_with('(') || (has_pipes && record.cells.len() == 1);
        let is_sql_footer = is_alone && after_count.starts_with(" row") && line.ends_with(')');
        // pandas adds `Length: 900` if it has left rows out, and that must remain an error.
        let named = line.strip_prefix("Name: ").and_then(|rest| rest.split_once(", "));
        let dtype = named.map_or(line, |(_, rest)| rest).strip_prefix("dtype: ");
        let is_pandas_footer = dtype.is_some_and(|it| words(it) == [it] && !is_number(it));
        let is_comment = record.text(0).starts_with('#') && !self.is_row_with_hash(record);
        self.delimiter != Json && (is_rule || is_sql_footer || is_pandas_footer || is_comment)
    }

    /// Whether `record`, which starts with `#`, could be a row.
    fn is_row_with_hash(&self, record: &RawRecord) -> bool {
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
        let is_missing = is_placeholder(weight.trim_matches(['#', '-', '+']));
        match self.symbol {
            _ if has_error => true,
            1.. if self.delimiter.is_space() => is_number(weight),
            1.. => record.is_like_row(),
            0 if !self.is_symbol(first) => is_placeholder(first) && is_number(weight),
            0 if is_phrase => is_tag || (cells <= self.width && is_number(weight)),
            0 => is_tag || starts_like_number(weight) || is_missing,
        }
    }

    /// Whether `title`, a line above the data that has no valid weight, looks like a mistyped row.
    pub(super) fn is_mistyped_row(&self, title: &RawRecord) -> bool {
        let (line, first) = (title.source.trim_matches(' '), title.text(0));
        let has_symbol = self.options.class != SymbolClass::Text && self.is_symbol(first);
        let is_word = |text: &str| !text.contains([' ', ':']) && !self.delimiter.is_space();
        let is_pair = |it: &RawRecord| it.filled().count() == 2 && is_word(it.text(self.symbol));
        match Vec::from_iter(title.filled().take(3))[..] {
            _ if self.is_row_in_any_table(line) => true,
            _ if self.delimiter == FirstSpace => false,
            // `the,` has lost its weight, and `,,5` its symbol.
            [0] => has_symbol || (line.ends_with(MARKS) && !first.contains([' ', '='])),
            [_] => title.is_like_row(),
            // Of two lines like `word,many`, only the first can be a header.
            _ if [title, &self.header.record].into_iter().all(is_pair) => true,
            [_, _] if has_symbol && !first.starts_with(char::is_alphabetic) => true,
            // `the,$5` and `the,about 5` are rows, but `Counts, March 2024` is a title.
            [symbol, weight] => {
                let RawCell { text, form } = &title.cells[weight];
                let has_word = text.split(|c: char| !c.is_alphabetic()).any(|run| run.len() > 1);
                let is_prose = has_word && (*form == Padded || !is_word(title.text(symbol)));
                text.contains(char::is_numeric) && !is_prose
            }
            _ => title.cells.iter().any(|cell| cell.form == Quoted && is_number(&cell.text)),
        }
    }

    /// Whether `line` is a symbol and a number under any delimiter, or around `:` or `=`.
    pub(super) fn is_row_in_any_table(&self, line: &str) -> bool {
        let (all, line) = (words(line), line.trim_matches(|c| c == ' ' || MARKS.contains(&c)));
        let [first, .., last] = all[..] else { return false };
        // Prose has a space after its commas, as in `Counts, by chapter, 2024`, unless rows do too.
        let is_padded = self.records.last().is_some_and(|row| row.source.contains(", "));
        let is_prose = line.contains(", ") && !is_padded && self.delimiter != Spaces;
        let is_weight = |cell: &str| is_number(cell) && !(is_prose && cell.starts_with(' '));
        let has_cells = !self.delimiter.is_space() && line.contains(self.delimiter.byte() as char);
        let is_pair = |symbol, weight| is_number(weight) && self.is_symbol(symbol);
        match all.len() {
            2 => is_pair(first, last) || is_pair(last, first),
            _ if line.contains(MARKS) && line.split(MARKS).any(is_weight) => true,
            _ if is_prose || has_cells => false,
            _ if self.width > 2 && all.into_iter().any(is_number) => true,
            // `100 common words` may start with a weight, but `Saved at 12:30` ends in none.
            _ if self.weight < self.symbol && is_pair(last, first) => true,
            _ => line.ends_with(&format!(" {last}")) && is_pair(first, last),
        }
    }
}

/// The pieces of `line` between delimiters of any sort, up to a million of them.
pub(super) fn words(line: &str) -> Vec<&str> {
    let pieces = line.split([' ', ',', ';', '\t', '|', ':', '=']);
    pieces.take(1 << 20).filter(|word| !word.is_empty()).collect()
}
