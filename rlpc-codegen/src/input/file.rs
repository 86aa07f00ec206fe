//! Gives an alphabet the weights of a file or a sample.

use rlpc_weights::{
    ColumnName, Delimiter, FileError, Misreading, ReadOptions, SymbolClass, WeightEntry,
    WeightsFile, open, printable, read_weights,
};

use super::objection::Objection;
use super::route::{Route, delimiter_named};
use super::sample;
use crate::alphabet::AlphabetBuilder;
use crate::fault::{Fault, Key, SpecPlace};
use crate::integer::IntegerType;
use crate::spec::{ColumnKey, FileOptions, Spec, WeightSource};
use crate::symbol::{SpecSymbol, SymbolType};

const PLACE: SpecPlace = SpecPlace::Value(Key::Weights);

/// Reads `source`, unless it is read already, and weighs the symbols that it names.
pub(super) fn weigh(
    builder: &mut AlphabetBuilder<'_>,
    source: &WeightSource,
    options: &FileOptions,
) -> Result<(), Fault> {
    let route = match source {
        WeightSource::Table { .. } => Route::Command,
        _ if options.is_for_builder => Route::Builder,
        _ => Route::Macro,
    };
    let options = read_options(options, class(builder)?)?;
    let weigh_file = |builder: &mut AlphabetBuilder<'_>, file: &WeightsFile, label: &str| {
        builder.objection = file.objection.as_ref().map(|error| Objection {
            cause: error.to_string(),
            offers: route.offers(error, &file.options),
            spell_pin: route.pin_speller(),
        });
        apply_file(builder, file, label)
    };
    let outcome = match source {
        WeightSource::File(path) => open(path).and_then(|file| {
            let label = WeightSource::label(path);
            weigh_file(builder, &read_weights(file, &label, &options)?, &label)
        }),
        WeightSource::Sample(path) => open(path).and_then(|file| {
            let label = WeightSource::label(path);
            let entries =
                sample::count(file, options.class, builder).map_err(|it| it.in_file(&label))?;
            apply_sample(builder, &entries, &label)
        }),
        WeightSource::Counts { label, entries } => apply_sample(builder, entries, label),
        WeightSource::Table { label, file } => weigh_file(builder, file, label),
        _ => Ok(()),
    };
    outcome.map_err(|error| PLACE.fault(route.explain(&error, &options)))
}

impl Spec {
    /// The contents of the spec's weights file, or `None` if it has none or that cannot be read.
    pub fn weights_file(&self) -> Option<WeightsFile> {
        let class = self.symbol_type.class().unwrap_or(SymbolClass::Text);
        match self.weights.as_ref()? {
            WeightSource::Table { file, .. } => Some(WeightsFile::clone(file)),
            WeightSource::File(path) => {
                let options = read_options(&self.file_options, class).ok()?;
                read_weights(open(path).ok()?, "", &options).ok()
            }
            _ => None,
        }
    }
}

fn read_options(options: &FileOptions, class: SymbolClass) -> Result<ReadOptions, Fault> {
    let name = |key: &ColumnKey| match key {
        ColumnKey::Heading(heading) => ColumnName::Heading(heading.clone()),
        ColumnKey::Number(number) => ColumnName::Number(*number),
    };
    let delimiter = options.delimiter.as_deref().map(delimiter_named).transpose();
    Ok(ReadOptions {
        class,
        heading_sets_class: false,
        symbol: options.symbol.as_ref().map(name),
        weight: options.weight.as_ref().map(name),
        delimiter: delimiter.map_err(|message| PLACE.fault(message))?,
        verbatim: options.verbatim,
    })
}

impl SymbolType {
    /// The value of this type that a file, or a command line, calls `name`.
    pub fn symbol_from_file(&self, name: &str) -> Result<SpecSymbol, String> {
        let outside = || format!("`{}` is not a value of the type `{self}`", printable(name));
        self.symbol_named(name).ok_or_else(outside)
    }

    /// How a file spells the values of this type, if it is a built-in one.
    pub fn class(&self) -> Option<SymbolClass> {
        match self {
            Self::Integer(IntegerType::BYTE) => Some(SymbolClass::Byte),
            Self::Integer(_) => Some(SymbolClass::Integer),
            Self::Char => Some(SymbolClass::Char),
            Self::Bool => Some(SymbolClass::Bool),
            Self::Str => Some(SymbolClass::Text),
            Self::Other(_) => None,
        }
    }
}

/// How a file spells this alphabet's symbols.
fn class(builder: &AlphabetBuilder<'_>) -> Result<SymbolClass, Fault> {
    if builder.symbols.iter().any(SpecSymbol::is_path) {
        return Ok(SymbolClass::Text);
    }
    let message = "a file holds only names: add `symbols`, with the paths that they name. If the file is a \
                   profile of messages, read it with `profile(..)`";
    builder.ty.class().ok_or_else(|| PLACE.fault(message))
}

fn apply_sample(
    builder: &mut AlphabetBuilder<'_>,
    entries: &[WeightEntry],
    label: &str,
) -> Result<(), FileError> {
    sample::check_names(entries, builder).map_err(|error| error.in_file(label))?;
    apply(builder, entries, label, None)
}

fn apply_file(
    builder: &mut AlphabetBuilder<'_>,
    file: &WeightsFile,
    label: &str,
) -> Result<(), FileError> {
    // rlpc 0.1.0 took this file's weights from another column. If those entries fit the declared
    // alphabet, it made a working code, and data may have been stored with it. So make the user
    // choose a reading, instead of changing the code silently.
    if let Some(Misreading { entries, error }) = &file.misreading
        && builder.is_closed
        && apply(&mut builder.clone(), entries, label, None).is_ok()
    {
        return Err(error.clone().in_file(label));
    }
    let cell = (file.delimiter != Delimiter::Json).then_some(file.symbol_column.number);
    apply(builder, &file.entries, label, cell)
}

/// Gives `builder` the weights in `entries`. Errors name the file `label`, and the column `cell`.
fn apply(
    builder: &mut AlphabetBuilder<'_>,
    entries: &[WeightEntry],
    label: &str,
    cell: Option<usize>,
) -> Result<(), FileError> {
    let ty = builder.ty;
    for WeightEntry { name, weight, line } in entries {
        let outcome = if builder.is_closed {
            // A count of bytes lists all 256, so those that never occur need not be symbols.
            let is_filler = matches!(ty, SymbolType::Integer(IntegerType::BYTE))
                && *weight == 0.into()
                && ty.symbol_named(name).is_some();
            if is_filler { Ok(()) } else { builder.weigh(name, weight) }
        } else {
            ty.symbol_from_file(name).and_then(|symbol| builder.add(symbol, Some(weight.clone())))
        };
        let place =
            || FileError { file: label.to_owned(), line: *line, cell, ..FileError::default() };
        outcome.map_err(|message| FileError { message, ..place() })?;
    }
    Ok(())
}
