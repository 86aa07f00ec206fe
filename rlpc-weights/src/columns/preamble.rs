//! The lines above the data: titles, comments and a header.

use super::Head;
use super::headings::{self, Heading};
use super::lines::{RowShape, is_decoration};
use crate::cells::escape::quote;
use crate::cells::number::{is_error_value, starts_like_number};
use crate::error::FileError;
use crate::options::{ColumnName, ReadOptions};
use crate::records::table::TableRecords;
use crate::records::{CellForm, Record};

/// More lines than these are no preamble: the file is prose, or its rows are not understood.
const MAX_TITLES: usize = 100;

#[derive(Default)]
pub(crate) struct Preamble<'a> {
    pub(crate) header: Option<Record<'a>>,
    /// Whether the header is known by its words. If not, it is just the last line above the data.
    pub(crate) is_known: bool,
    /// The number of records in the preamble.
    pub(crate) len: usize,
    /// The error for a line in it that could be a row.
    pub(super) doubt: Option<FileError>,
}

impl<'a> Preamble<'a> {
    /// Finds where the data starts, given the `shape` that rows have unless a header changes it.
    pub(super) fn of(head: &Head<'a>, shape: RowShape, options: &ReadOptions) -> Self {
        let mut this = Self::default();
        if head.delimiter.is_none() {
            // JSON has no titles. The header that is made of its keys has no source.
            let is_header = |it: &&Record<'_>| {
                it.source.is_empty()
                    || it.source.starts_with('[') && this.is_header(it, head, shape, options)
            };
            let header = head.records.first().filter(is_header).cloned();
            return Self {
                is_known: header.is_some(),
                len: header.iter().len(),
                header,
                doubt: None,
            };
        }
        let (mut titles, mut first_row) = (Vec::new(), None);
        for (index, record) in head.records.iter().enumerate() {
            let is_comment = shape.is_comment(record, head) == Ok(true);
            let header = if is_comment {
                this.uncommented(record, head, options)
            } else {
                Some(record.clone())
            };
            if let Some(header) = header.filter(|it| this.is_header(it, head, shape, options)) {
                (this.header, this.is_known, this.len) = (Some(header), true, index + 1);
            } else if is_comment || is_decoration(record, head) {
                continue;
            } else if this.is_known || shape.starts_data(record, head) {
                first_row = Some(record);
                break;
            } else if titles.len() == MAX_TITLES {
                break;
            } else {
                titles.push((index, record));
                this.len = index + 1;
            }
        }
        this.judge(&titles, first_row, head, shape);
        let rest = head.records[this.len..].iter().take(MAX_TITLES);
        if let (false, Some(row)) = (this.is_known, first_row)
            && rest.filter(|it| !it.has_number()).any(|it| {
                it.line > row.line
                    && headings::name_both(&Heading::all(it, options.class))
                    && !it.source.starts_with('#')
                    && head.is_cut_at(b",;\t|")
            })
        {
            let message = "this line reads as a row, but a header follows it; if it is a title, put the whole line in quotes";
            this.doubt = Some(FileError::at_line(row.line, message));
        }
        this
    }

    /// The header in a comment such as `# count,byte`, which must name both columns.
    fn uncommented(
        &self,
        comment: &Record<'a>,
        head: &Head<'a>,
        options: &ReadOptions,
    ) -> Option<Record<'a>> {
        let text = comment.source.trim_start_matches(['#', ' ']);
        let cells = TableRecords::new(text, head.delimiter?, options.verbatim).next()?.cells;
        let header = Record { cells, ..*comment };
        let is_wanted = has_named(&header, options)
            || headings::name_both(&Heading::all(&header, options.class));
        (is_wanted && !self.is_known).then_some(header)
    }

    fn is_header(
        &self,
        record: &Record<'_>,
        head: &Head<'_>,
        shape: RowShape,
        options: &ReadOptions,
    ) -> bool {
        if self.header.as_ref().is_some_and(|header| has_named(header, options)) {
            return false;
        }
        if has_named(record, options) {
            return true;
        }
        let could_be_row = record.has_number()
            || record.cells.iter().any(|cell| is_error_value(&cell.text))
            || starts_like_number(record.text(shape.weight));
        if could_be_row || (head.is_spaced() && !head.is_cut_at(b" ")) {
            return false;
        }
        let headings = Heading::all(record, options.class);
        // Below a header, `name,abc` is a faulty row. Among spaces, `Top words` is a title.
        let needs_both = self.is_known
            || head.is_spaced()
            || (headings.len() > 2 && may_be_prose(record) && record.source.contains(", "));
        headings::name_both(&headings)
            || (!needs_both && headings.len() > 1 && headings.iter().any(Heading::is_known))
    }

    /// Takes the last of `titles` for a header if it fits, and looks for rows among the others.
    fn judge(
        &mut self,
        titles: &[(usize, &Record<'a>)],
        first_row: Option<&Record<'_>>,
        head: &Head<'a>,
        shape: RowShape,
    ) {
        // Of two lines such as `word,many`, at most the first is a header.
        let is_pair = |it: &Record<'_>| {
            !head.is_spaced()
                && it.filled().count() == 2
                && it.filled().next().is_some_and(|(_, cell)| !cell.text.contains([' ', ':']))
        };
        let flaw = |at: usize| {
            let follows_pair = at > 0 && is_pair(titles[at - 1].1) && is_pair(titles[at].1);
            Some((
                at,
                shape
                    .flaw(titles[at].1, head)
                    .or(follows_pair.then_some("has no number for a weight"))?,
            ))
        };
        let mut flaws: Vec<_> = (0..titles.len()).filter_map(flaw).collect();
        let mut end = titles.len();
        if !self.is_known
            && first_row.is_none()
            && let Some(&(at, _)) = flaws
                .iter()
                .find(|(at, _)| titles[*at].1.has_number() && titles[*at].1.cells.len() > 1)
        {
            // No line has its weight where it was expected, so these are the rows.
            (self.len, end) = (titles[at].0, at);
            flaws.retain(|flaw| flaw.0 < at);
        }
        let width = first_row.or(head.records.get(self.len)).map_or(0, |row| row.cells.len());
        let fits = |it: &Record<'_>| {
            it.filled().count() > 1
                && !it.has_number()
                && (!head.is_spaced() || (width..width + 2).contains(&(it.cells.len() + 1)))
        };
        let header = (0..end)
            .rfind(|&at| fits(titles[at].1) && flaws.iter().all(|flaw| flaw.0 != at))
            .filter(|_| !self.is_known);
        if let Some(at) = header {
            self.header = Some(titles[at].1.clone());
        }
        // Above a header, one line such as `Table 1` is a title, and so are lines such as `Year: 2024`.
        let is_above_header = |at: usize| self.is_known || header.is_some_and(|header| at < header);
        let is_row = |at: usize| {
            shape.has_other_delimiter(titles[at].1.source)
                && !titles[at].1.source.contains([':', '='])
        };
        let has_rows = flaws.iter().filter(|flaw| is_row(flaw.0)).count() > 1;
        let doubt = flaws.iter().find(|(at, _)| !is_above_header(*at) || (has_rows && is_row(*at)));
        self.doubt = doubt.map(|&(at, flaw)| {
            let (title, last) = (titles[at].1, titles[end - 1].1.line);
            let last = flaws.last().map_or(last, |flaw| titles[flaw.0].1.line);
            let lines = if last == title.line {
                "it".to_owned()
            } else {
                format!("lines {} to {last}", title.line)
            };
            let fix = format!(
                "mend {lines}, or else remove {lines} to get the code that earlier versions gave"
            );
            FileError::at_line(
                title.line,
                format!("{} looks like a row, but {flaw}; {fix}", quote(title.source)),
            )
        });
        if self.doubt.is_none() && first_row.is_none() && end == MAX_TITLES {
            let cause =
                format!("found no weights up to here, and titles may take {MAX_TITLES} lines");
            self.doubt =
                head.records.get(self.len).map(|record| FileError::at_line(record.line, cause));
        }
    }
}

/// Whether `record` has every heading that the user has named, of which there is at least one.
fn has_named(record: &Record<'_>, options: &ReadOptions) -> bool {
    let mut names = [&options.symbol, &options.weight]
        .into_iter()
        .filter_map(|name| match name {
            Some(ColumnName::Heading(name)) => Some(name),
            _ => None,
        })
        .peekable();
    names.peek().is_some()
        && record.cells.len() > 1
        && names.all(|name| !headings::find(record, name).is_empty())
}

/// Whether `header` has a space after each comma or within a cell, as the title `Counts, English` has.
pub(super) fn may_be_prose(header: &Record<'_>) -> bool {
    header.cells.iter().skip(1).all(|cell| cell.form == CellForm::Padded)
        || header.cells.iter().any(|cell| cell.text.contains(' '))
}
