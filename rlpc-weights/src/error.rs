//! What is wrong with a file, and where.

use std::fmt;

use crate::cells::printable;
use crate::options::ReadOptions;

/// A file that cannot be read as weights. It displays as `words.csv, line 3, cell 2: the cause`.
#[derive(Clone, Debug, Default)]
pub struct FileError {
    /// The path that was tried, or the label of the input. It is filled in last, by `in_file`.
    pub file: String,
    /// The line at fault and the cell in it, counted from 1.
    pub line: Option<usize>,
    pub cell: Option<usize>,
    pub kind: FileErrorKind,
    pub message: String,
    /// Ways to read the file, for the caller to show in its own syntax.
    pub readings: Vec<Reading>,
}

/// The causes of errors that have advice of their own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FileErrorKind {
    /// A quote that does not close or an invalid escape, which `verbatim` would take as written.
    QuoteOrEscape,
    /// The file is not UTF-8, or a sample has no breaks between words. It may be binary data.
    NotText,
    /// A row labelled `all` is the sum of the others.
    Total,
    /// The weights would come from a column of codewords.
    Codewords,
    #[default]
    Other,
}

/// Options under which a refused file can be read.
#[derive(Clone, Debug)]
pub struct Reading {
    pub options: ReadOptions,
    /// The first entry that they give, in words.
    pub example: String,
    /// Whether this is how an earlier release read the file without these options.
    pub is_former: bool,
}

pub(crate) type FileResult<T> = Result<T, FileError>;

pub(crate) fn fail<T>(line: impl Into<Option<usize>>, message: impl Into<String>) -> FileResult<T> {
    Err(FileError::at(line, message))
}

impl FileError {
    pub(crate) fn at(line: impl Into<Option<usize>>, message: impl Into<String>) -> Self {
        Self { line: line.into(), message: message.into(), ..Self::default() }
    }

    /// Places the error in the cell of `column`, which is counted from 0.
    pub(crate) fn in_column(self, column: usize) -> Self {
        Self { cell: Some(column + 1), ..self }
    }

    pub(crate) fn of_kind(self, kind: FileErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// Adds a sentence to the message.
    pub(crate) fn with_note(self, note: &str) -> Self {
        Self { message: format!("{}. {note}", self.message), ..self }
    }

    pub fn in_file(self, label: &str) -> Self {
        Self { file: label.to_owned(), ..self }
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!(", line {line}")).unwrap_or_default();
        let cell = self.cell.map(|cell| format!(", cell {cell}")).unwrap_or_default();
        write!(f, "{}{line}{cell}: {}", printable(&self.file), self.message)
    }
}

impl std::error::Error for FileError {}
