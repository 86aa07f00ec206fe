//! Gives an alphabet the weights of a file or a sample.

use std::path::Path;

use crate::alphabet::AlphabetBuilder;
use crate::fault::{Fault, Key, Place};
use crate::files::{self, Counter, Entry, FileError, Kind};
use crate::integer::IntegerType;
use crate::spec::WeightSource;
use crate::symbol::{Symbol, SymbolType};

const PLACE: Place = Place::Value(Key::Weights);

/// Reads `source`, unless it is read already, and weighs the symbols that it names.
pub(super) fn weigh(builder: &mut AlphabetBuilder<'_>, source: &WeightSource) -> Result<(), Fault> {
    let kind = kind(builder)?;
    let outcome = match source {
        WeightSource::File(path) => files::open(path).and_then(|file| {
            let label = label(path);
            let weights = files::parse_weights(file, &label, kind)?;
            apply(builder, &weights.entries, &label, weights.symbol_cell)
        }),
        WeightSource::Sample(path) => files::open(path).and_then(|file| {
            let (label, mut counter) = (label(path), Counter::new(kind));
            counter.add(file, &label)?;
            apply(builder, &counter.entries(), &label, None)
        }),
        WeightSource::Entries { label, entries, symbol_cell } => {
            apply(builder, entries, label, *symbol_cell)
        }
        WeightSource::List(_) | WeightSource::Pairs(_) => Ok(()),
    };
    outcome.map_err(|error| PLACE.fault(error))
}

/// A file that was found goes by the path that the user wrote.
fn label(path: &Path) -> String {
    let written = path.strip_prefix(WeightSource::locate("")).ok();
    written.filter(|rest| !rest.as_os_str().is_empty()).unwrap_or(path).display().to_string()
}

impl SymbolType {
    /// The value of this type that a file, or a command line, calls `name`.
    pub fn symbol_from_file(&self, name: &str) -> Result<Symbol, String> {
        let outside =
            || format!("`{}` is not a value of the type `{self}`", files::printable(name));
        self.symbol_named(name).ok_or_else(outside)
    }
}

/// How a file spells this alphabet's symbols.
fn kind(builder: &AlphabetBuilder<'_>) -> Result<Kind, Fault> {
    if builder.symbols.iter().any(Symbol::is_path) {
        return Ok(Kind::Text);
    }
    let message = "a file holds only names: add `symbols`, with the paths that they name";
    Kind::of(builder.ty).ok_or_else(|| PLACE.fault(message))
}

fn apply(
    builder: &mut AlphabetBuilder<'_>,
    entries: &[Entry],
    label: &str,
    cell: Option<usize>,
) -> Result<(), FileError> {
    let ty = builder.ty;
    for Entry { name, weight, line } in entries {
        let outcome = if builder.is_closed {
            // A count of bytes lists all 256, so those that never occur need not be symbols.
            let is_filler = matches!(ty, SymbolType::Integer(IntegerType::BYTE))
                && *weight == 0.into()
                && ty.symbol_named(name).is_some();
            if is_filler { Ok(()) } else { builder.weigh(name, weight) }
        } else {
            ty.symbol_from_file(name).and_then(|symbol| builder.add(symbol, Some(weight.clone())))
        };
        outcome.map_err(|message| FileError {
            file: label.to_owned(),
            line: *line,
            cell,
            message,
        })?;
    }
    Ok(())
}
