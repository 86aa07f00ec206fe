//! Any file reads as distinct symbols, or gives a clean error with a place in the file.

#![no_main]

use std::collections::HashSet;

use libfuzzer_sys::fuzz_target;
use rlpc_weights::{
    ColumnName, Counter, Delimiter, ReadOptions, SymbolClass, read_weights, write_table,
};

const CLASSES: [SymbolClass; 5] = [
    SymbolClass::Byte,
    SymbolClass::Char,
    SymbolClass::Text,
    SymbolClass::Integer,
    SymbolClass::Bool,
];

const DELIMITERS: [Delimiter; 8] = {
    use Delimiter::{Colon, Comma, FirstSpace, LastSpace, Pipe, Semicolon, Spaces, Tab};
    [Pipe, Spaces, Comma, Semicolon, Tab, Colon, FirstSpace, LastSpace]
};

// An input is read in one way, which its hash picks. So a seed is a plain file, and an input costs
// one reading rather than one for each class and option.
fuzz_target!(|file: &[u8]| {
    let hash = file.iter().fold(0, |hash: u64, &byte| hash.wrapping_mul(31) ^ u64::from(byte));
    let mut rng = fastrand::Rng::with_seed(hash);
    match rng.u8(..8) {
        0 => check_sample(file, CLASSES[rng.usize(..3)]),
        _ => check_table(file, &options(&mut rng)),
    }
});

fn options(rng: &mut fastrand::Rng) -> ReadOptions {
    let mut column = |heading: &str| match rng.u8(..8) {
        0 => Some(ColumnName::Heading(heading.to_owned())),
        1 => Some(ColumnName::Number(rng.usize(..5))),
        _ => None,
    };
    ReadOptions {
        symbol: column("word"),
        weight: column("count"),
        class: *CLASSES.get(rng.usize(..8)).unwrap_or(&SymbolClass::Text),
        heading_sets_class: rng.u8(..4) == 0,
        delimiter: DELIMITERS.get(rng.usize(..40)).copied(),
        verbatim: rng.u8(..8) == 0,
    }
}

fn check_table(file: &[u8], options: &ReadOptions) {
    match read_weights(file, "file", options).map(|file| file.entries) {
        Ok(entries) => {
            let names: HashSet<&str> = entries.iter().map(|entry| &*entry.name).collect();
            assert!(!entries.is_empty() && names.len() == entries.len(), "{entries:?}");
            assert!(entries.is_sorted_by_key(|entry| entry.line), "{entries:?}");
        }
        Err(error) => {
            let breaks = file.iter().filter(|byte| b"\r\n".contains(byte)).count();
            assert!(error.line.is_none_or(|line| (1..=breaks + 1).contains(&line)), "{error}");
            let examples = error.readings.iter().map(|reading| &*reading.example);
            let text = error.to_string() + &String::from_iter(examples);
            assert!(!text.contains(char::is_control), "{error:?}");
        }
    }
}

/// The table that `rlpc count` writes for a sample reads back as that sample's counts.
fn check_sample(sample: &[u8], class: SymbolClass) {
    let mut counter = Counter::new(class, usize::MAX);
    let is_counted = counter.add(sample).is_ok();
    let counts = counter.into_entries();
    if !is_counted || counts.is_empty() {
        return;
    }
    let mut table = Vec::new();
    write_table(&counts, "symbol", &mut table).unwrap();
    let options = ReadOptions { class, ..ReadOptions::default() };
    let mut entries = read_weights(&table[..], "table", &options).unwrap().entries;
    entries.iter_mut().for_each(|entry| entry.line = None);
    assert_eq!(entries, counts);
}
