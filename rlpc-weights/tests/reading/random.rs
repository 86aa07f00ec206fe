//! Random tables from other writers, and random damage.

use fastrand::Rng;
use rlpc_weights::{SymbolClass, escape};

use crate::{Pairs, read};

const PIECES: [&str; 30] = [
    "a", "the", "word", "count", "1", "007", "0,5", ".", ",", ";", "\t", " ", "\"", "'", "#", "\\",
    "\n", "\r", "{", "}", "[", ":", "%", "-", "=", "é", "😀", "\0", "\\x", "\\u",
];

fn text(rng: &mut Rng, most_pieces: usize) -> String {
    (0..rng.usize(1..=most_pieces)).map(|_| rng.choice(PIECES).unwrap()).collect()
}

fn table(rng: &mut Rng) -> Vec<(String, u32)> {
    let mut table: Vec<_> = (0..rng.usize(1..6)).map(|_| (text(rng, 3), rng.u32(..2000))).collect();
    table.sort();
    table.dedup_by(|one, other| one.0 == other.0);
    rng.shuffle(&mut table);
    table
}

fn expected(table: &[(String, u32)]) -> Pairs {
    table.iter().map(|(name, weight)| (name.clone(), u64::from(*weight).into())).collect()
}

fn for_tables(check: impl Fn(&mut Rng, &[(String, u32)])) {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1000 {
        let table = table(&mut rng);
        check(&mut rng, &table);
    }
}

#[test]
fn escaped_symbols_read_back_under_any_delimiter() {
    for_tables(|rng, table| {
        let delimiter = rng.choice([',', ';', '\t']).unwrap();
        let row = |(name, weight): &(String, u32)| format!("{}{delimiter}{weight}\n", escape(name));
        let file: String = table.iter().map(row).collect();
        assert_eq!(read(&file, SymbolClass::Text), Ok(expected(table)), "{file:?}");
    });
}

#[test]
fn what_the_csv_crate_writes_reads_back() {
    for_tables(|rng, table| {
        let mut writer = csv::WriterBuilder::new()
            .delimiter(rng.choice(*b",;\t").unwrap())
            .quote_style(csv::QuoteStyle::NonNumeric)
            .from_writer(Vec::new());
        if rng.bool() {
            writer.write_record(["word", "count"]).unwrap();
        }
        for (name, weight) in table {
            writer.write_record([name.replace('\\', "\\\\"), weight.to_string()]).unwrap();
        }
        let file = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        match read(&file, SymbolClass::Text) {
            // A line of the form `,1` inside quotes is taken for a row between stray quotes.
            Err(error) if table.iter().any(|(name, _)| name.contains(['\n', '\r'])) => {
                assert!(error.contains("does not close"), "{file:?}: {error}");
            }
            result => assert_eq!(result, Ok(expected(table)), "{file:?}"),
        }
    });
}

#[test]
fn what_serde_json_writes_reads_back() {
    for_tables(|_, table| {
        let member =
            |(name, weight): &(String, u32)| format!("{}:{weight}", serde_json::json!(name));
        let file = format!("{{{}}}", table.iter().map(member).collect::<Vec<_>>().join(","));
        assert_eq!(read(&file, SymbolClass::Text), Ok(expected(table)), "{file:?}");
    });
}

#[test]
fn what_uniq_writes_reads_back() {
    for_tables(|_, table| {
        let mut words = table.to_vec();
        words.retain(|(name, _)| !name.contains(|c: char| c.is_ascii_whitespace()));
        let file: String =
            words.iter().map(|(name, count)| format!("{count:7} {name}\n")).collect();
        if !words.is_empty() {
            assert_eq!(read(&file, SymbolClass::Text), Ok(expected(&words)), "{file:?}");
        }
    });
}

#[test]
fn any_text_gives_entries_or_a_clean_error() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..4000 {
        let file = [rng.choice(["", "{\"", "a,1\n"]).unwrap(), &text(&mut rng, 12)].concat();
        let class = rng
            .choice([SymbolClass::Byte, SymbolClass::Integer, SymbolClass::Char, SymbolClass::Text])
            .unwrap();
        match read(&file, class) {
            Ok(pairs) => assert!(!pairs.is_empty(), "{file:?}"),
            Err(error) => assert!(!error.contains(char::is_control), "{file:?}: {error:?}"),
        }
    }
}
