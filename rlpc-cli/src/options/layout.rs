//! The options that say how to read a weights file.

use clap::Args;
use rlpc_codegen::internal::delimiter_named;
use rlpc_weights::{ColumnName, Delimiter, ReadOptions};

/// How to read the weights file. The reader works out whatever is not given.
#[derive(Args)]
#[group(requires = "file", conflicts_with_all = ["sample", "weights"])]
pub(crate) struct FileLayout {
    /// The file's column of symbols: its heading, or its number from 1
    #[arg(long, value_name = "COLUMN", value_parser = column)]
    symbol_column: Option<ColumnName>,
    /// The file's column of weights: its heading, or its number from 1
    #[arg(long, value_name = "COLUMN", value_parser = column)]
    weight_column: Option<ColumnName>,
    /// What separates the file's columns: comma, semicolon, tab, pipe, colon, spaces, first-space
    /// or last-space
    #[arg(long, value_name = "NAME", value_parser = delimiter_named)]
    delimiter: Option<Delimiter>,
    /// Take quotes and backslashes in the file as ordinary characters
    #[arg(long)]
    verbatim: bool,
}

impl FileLayout {
    /// One of these flags, if any is given.
    pub(super) fn any_flag(&self) -> Option<&'static str> {
        super::first_given([
            ("symbol-column", self.symbol_column.is_some()),
            ("weight-column", self.weight_column.is_some()),
            ("delimiter", self.delimiter.is_some()),
            ("verbatim", self.verbatim),
        ])
    }

    pub(crate) fn read_options(&self) -> ReadOptions {
        ReadOptions {
            symbol: self.symbol_column.clone(),
            weight: self.weight_column.clone(),
            delimiter: self.delimiter,
            verbatim: self.verbatim,
            ..ReadOptions::default()
        }
    }
}

fn column(text: &str) -> Result<ColumnName, &'static str> {
    match text.parse() {
        Ok(0) => Err("columns are numbered from 1"),
        // The macro takes no higher number, so this can only be a heading.
        Ok(number @ ..=16_384) => Ok(ColumnName::Number(number)),
        _ => Ok(ColumnName::Heading(text.to_owned())),
    }
}
