//! Reads the weights files and samples of `rlpc`. Depend on that crate instead: this one is for
//! the project's own crates, and any release may change it.
//!
//! A weights file passes through four stages, none of which imports a later one:
//!
//! 1. `text` decodes its bytes.
//! 2. `records` cuts the text into records of cells.
//! 3. `columns` settles the delimiter and the two columns, and picks out the rows.
//! 4. `entries` reads each row as a symbol and an exact weight.
//!
//! `read` runs them. If they refuse a file, `advice` tries other options and suggests those that
//! work. `docs/weights-files.md` has the rules.
//!
//! A file that is accepted must give the same entries in every later version, or its code would
//! change. The *former* reading of a file is the one that rlpc 0.1.0 gave it. Where the two differ,
//! errors show the options that bring the former one back. A file that a release accepted and
//! misread is still read as it was, but with an *objection*, which a pinned fingerprint overrules.

#![forbid(unsafe_code)]
#![doc(hidden)]

mod advice;
mod cells;
mod columns;
mod entries;
mod error;
mod options;
mod read;
mod records;
mod sample;
mod text;

pub use cells::{escape, printable, symbol_name};
pub use entries::WeightEntry;
pub use error::{FileError, FileErrorKind, Reading};
pub use options::{ColumnName, Delimiter, ReadOptions, SymbolClass};
pub use read::{ChosenColumn, Misreading, WeightsFile, read_weights};
pub use sample::{Counter, write_table};
pub use text::{open, read as read_text};
