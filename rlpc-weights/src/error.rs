//! What is wrong with a file, and where.

use std::fmt;

/// A file that cannot be read as weights. It displays as `words.csv, line 3, cell 2: the cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError {
    /// The path that was tried, or the label of the input. The stages leave it empty.
    pub file: String,
    /// The line at fault, counted from 1.
    pub line: Option<usize>,
    /// The cell at fault, counted from 1 along its row.
    pub cell: Option<usize>,
    /// The cause and the fix. Options to choose from follow on lines of their own.
    pub message: String,
}

pub(crate) type Result<T, E = FileError> = std::result::Result<T, E>;

impl FileError {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { file: String::new(), line: None, cell: None, message: message.into() }
    }

    pub(crate) fn at_line(line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(message) }
    }

    pub(crate) fn in_file(self, label: &str) -> Self {
        Self { file: crate::cells::escape::printable(label).into_owned(), ..self }
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!(", line {line}")).unwrap_or_default();
        let cell = self.cell.map(|cell| format!(", cell {cell}")).unwrap_or_default();
        write!(f, "{}{line}{cell}: {}", self.file, self.message)
    }
}

impl std::error::Error for FileError {}
