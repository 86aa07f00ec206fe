//! Counts a sample, and explains a binary one that was given for symbols with names.

use std::io::Read;

use rlpc_solver::MAX_SYMBOLS;
use rlpc_weights::{Counter, FileError, FileErrorKind, SymbolClass, WeightEntry};

use crate::alphabet::AlphabetBuilder;
use crate::symbol::SpecSymbol;

/// An unknown word of more bytes than this is no mistyped name.
const LONG_WORD_BYTES: usize = 200;

/// The symbols of `class` in `input`, with their counts.
pub(super) fn count(
    input: impl Read,
    class: SymbolClass,
    builder: &AlphabetBuilder<'_>,
) -> Result<Vec<WeightEntry>, FileError> {
    let mut counter = Counter::new(class, MAX_SYMBOLS);
    match counter.add(input) {
        Ok(()) => Ok(counter.into_entries()),
        Err(error) if error.kind == FileErrorKind::NotText && has_paths(builder) => {
            Err(FileError { message: not_names(), ..error })
        }
        Err(error) => Err(error),
    }
}

/// Fails if the symbols are paths, and the sample's words cannot be names. A binary trace of small
/// numbers is valid UTF-8, so it gets this far.
pub(super) fn check_names(
    entries: &[WeightEntry],
    builder: &AlphabetBuilder<'_>,
) -> Result<(), FileError> {
    let is_binary = |WeightEntry { name, .. }: &WeightEntry| {
        (name.len() > LONG_WORD_BYTES || name.contains(char::is_control)) && !builder.has(name)
    };
    if has_paths(builder) && entries.iter().any(is_binary) {
        return Err(FileError { message: not_names(), ..FileError::default() });
    }
    Ok(())
}

fn has_paths(builder: &AlphabetBuilder<'_>) -> bool {
    builder.symbols.iter().any(SpecSymbol::is_path)
}

fn not_names() -> String {
    "a sample of variants or constants is UTF-8 text that lists their names with white space \
     between, and this file is not. If it is binary, with a byte for each symbol, run `rlpc count` \
     on it, replace the table's bytes with their names, delete the other rows, and read that with \
     `file(..)`; or declare a code for `u8`. If it is text in another encoding, save it as UTF-8"
        .to_owned()
}
