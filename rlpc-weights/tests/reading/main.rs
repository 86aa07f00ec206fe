//! Weights files and samples: every form reads as the clean file does, or is refused with a cause.

mod cells;
mod colons;
mod columns;
mod corpus;
mod forms;
mod layouts;
mod limits;
mod objections;
mod random;
mod released;
mod samples;
mod tools;

use rlpc_solver::Decimal;
use rlpc_weights::{ColumnName, ReadOptions, SymbolClass, WeightEntry, read_weights};

type Pairs = Vec<(String, Decimal)>;

fn pairs(entries: Vec<WeightEntry>) -> Pairs {
    entries.into_iter().map(|entry| (entry.name, entry.weight)).collect()
}

fn read(file: impl AsRef<[u8]>, class: SymbolClass) -> Result<Pairs, String> {
    read_with(file, &of_class(class))
}

fn read_with(file: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Pairs, String> {
    let file = read_weights(file.as_ref(), "w.csv", options).map_err(|error| error.to_string())?;
    file.objection.map_or(Ok(pairs(file.entries)), |error| Err(error.to_string()))
}

fn of_class(class: SymbolClass) -> ReadOptions {
    ReadOptions { class, ..ReadOptions::default() }
}

#[track_caller]
fn assert_reads(file: impl AsRef<[u8]>, class: SymbolClass, expected: &[(&str, &str)]) {
    let expected =
        expected.iter().map(|(name, weight)| (name.to_string(), weight.parse().unwrap()));
    let text = String::from_utf8_lossy(file.as_ref());
    assert_eq!(read(&file, class), Ok(expected.collect()), "{text:?}");
}

/// Asserts that the error, after the file's name, starts with `place` and mentions `cause`.
#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, class: SymbolClass, place: &str, cause: &str) {
    let text = String::from_utf8_lossy(file.as_ref());
    let error = read(&file, class).expect_err(&text);
    let place = if place.is_empty() { "w.csv: ".into() } else { format!("w.csv, {place}: ") };
    assert!(error.starts_with(&place) && error.contains(cause), "{text:?} gave: {error}");
}

/// Options for text that name these columns, by number if they are digits. `""` names none.
fn named(symbol: &str, weight: &str) -> ReadOptions {
    let [symbol, weight] = [symbol, weight].map(|name| match name.parse() {
        Ok(number) => Some(ColumnName::Number(number)),
        Err(_) => (!name.is_empty()).then(|| ColumnName::Heading(name.to_owned())),
    });
    ReadOptions { symbol, weight, ..ReadOptions::default() }
}

/// What `options` read in `file`, as `the=120|of=70`, or else the error.
fn outcome(file: &str, options: &ReadOptions) -> String {
    let spell = |(name, weight): &(String, Decimal)| format!("{name}={weight}");
    let spell_all = |pairs: Pairs| Vec::from_iter(pairs.iter().map(spell)).join("|");
    read_with(file, options).map_or_else(|error| error, spell_all)
}

/// The outcome of each reading that is offered for `file`, after a `*` if it is the former one.
#[track_caller]
fn offers(file: &str) -> Vec<String> {
    let error = read_weights(file.as_bytes(), "w.csv", &ReadOptions::default()).expect_err(file);
    let mark = |is_former| if is_former { "*" } else { "" };
    let readings = error.readings.iter();
    readings.map(|it| format!("{}{}", mark(it.is_former), outcome(file, &it.options))).collect()
}
