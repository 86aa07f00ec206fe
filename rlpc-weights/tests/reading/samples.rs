//! Counting samples.

use std::collections::BTreeMap;

use rlpc_weights::{Counter, SymbolClass};

use crate::{Pairs, pairs, read};

fn counter(class: SymbolClass, samples: &[&[u8]]) -> Result<Counter, String> {
    let mut counter = Counter::new(class);
    for &sample in samples {
        counter.add(sample, "s.txt").map_err(|error| error.to_string())?;
    }
    Ok(counter)
}

fn tally(names: impl Iterator<Item = impl ToString>) -> Pairs {
    let mut counts = BTreeMap::<String, u64>::new();
    names.for_each(|name| *counts.entry(name.to_string()).or_default() += 1);
    counts.into_iter().map(|(name, count)| (name, count.into())).collect()
}

#[test]
fn bytes_are_all_listed() {
    let counts =
        pairs(counter(SymbolClass::Byte, &[b"\xEF\xBB\xBFa\r\n", b"a"]).unwrap().entries());
    assert_eq!(counts.len(), 256);
    for (byte, count) in [(0, 0u64), (13, 1), (97, 2), (0xEF, 1)] {
        assert_eq!(counts[byte], (byte.to_string(), count.into()));
    }
}

#[test]
fn words_and_characters_survive_the_end_of_a_buffer() {
    for shift in 0..4 {
        let text = "x".repeat(shift) + &"😀😀😀😀😀😀😀😀\u{FEFF}\n".repeat(30_000);
        let marked = format!("\u{FEFF}{text}");
        let count = |class| pairs(counter(class, &[marked.as_bytes()]).unwrap().entries());
        assert_eq!(count(SymbolClass::Char), tally(text.chars()));
        assert_eq!(count(SymbolClass::Text), tally(text.split_ascii_whitespace()));
    }
}

#[test]
fn a_word_ends_with_its_file() {
    let counted = counter(SymbolClass::Text, &[b"b\x0Bc a", "\u{FEFF}a".as_bytes()]).unwrap();
    assert_eq!(pairs(counted.entries()), tally(["a", "a", "b\x0Bc"].iter()));
}

#[test]
fn what_cannot_be_counted_is_refused() {
    let refusal = |class, sample: &[u8]| counter(class, &[sample]).unwrap_err();
    let late_fault = [&b"a\n".repeat(600_000)[..], b"\xE9 "].concat();
    assert!(
        refusal(SymbolClass::Char, &late_fault)
            .starts_with("s.txt, line 600001: the text is not UTF-8")
    );
    assert!(
        refusal(SymbolClass::Text, b"a\n\xF0\x9F")
            .starts_with("s.txt, line 2: the text is not UTF-8")
    );
    assert!(refusal(SymbolClass::Text, &vec![b'a'; 3 << 20]).contains("longer than 1 MiB"));
    assert!(refusal(SymbolClass::Integer, b"1").contains("use a weights file"));
}

#[test]
fn a_written_table_reads_back() {
    let latin: String = ('\0'..='\u{2FF}').flat_map(|c| [c, ' ', c, 'a', c, '\n']).collect();
    let tricky =
        "word count # #a =1+1 007 1,000 a;5 \"q\" \\n C:\\new {\"a\":1} \u{FEFF} ' 'a' U+0041";
    for text in [&latin, tricky, "a b total", "1 2 3", "count", "{"] {
        for class in [SymbolClass::Byte, SymbolClass::Char, SymbolClass::Text] {
            let counter = counter(class, &[text.as_bytes()]).unwrap();
            let mut table = Vec::new();
            counter.write_table(&mut table).unwrap();
            assert_eq!(read(&table, class), Ok(pairs(counter.entries())));
            assert_eq!(read(&table, SymbolClass::Text), Ok(pairs(counter.entries())));
        }
    }
}

#[test]
fn a_counted_word_is_never_taken_for_a_total() {
    for sample in ["sum sum x y", "A Total Total z", "a b total total"] {
        let mut counter = Counter::new(SymbolClass::Text);
        counter.add(sample.as_bytes(), "-").unwrap();
        let mut table = Vec::new();
        counter.write_table(&mut table).unwrap();
        assert_eq!(read(table, SymbolClass::Text), Ok(pairs(counter.entries())), "{sample}");
    }
}
