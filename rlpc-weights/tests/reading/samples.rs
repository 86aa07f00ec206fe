//! Counting samples.

use std::collections::BTreeMap;

use rlpc_weights::SymbolClass::{self, Byte, Char, Integer, Text};
use rlpc_weights::{Counter, WeightEntry, write_table};

use crate::{Pairs, pairs, read};

fn count(class: SymbolClass, samples: &[&[u8]]) -> Result<Vec<WeightEntry>, String> {
    let mut counter = Counter::new(class, usize::MAX);
    for &sample in samples {
        counter.add(sample).map_err(|error| error.in_file("s.txt").to_string())?;
    }
    Ok(counter.into_entries())
}

fn tally(names: impl Iterator<Item = impl ToString>) -> Pairs {
    let mut counts = BTreeMap::<String, u64>::new();
    names.for_each(|name| *counts.entry(name.to_string()).or_default() += 1);
    counts.into_iter().map(|(name, count)| (name, count.into())).collect()
}

#[test]
fn bytes_are_all_listed() {
    let counts = pairs(count(Byte, &[b"\xEF\xBB\xBFa\r\n", b"a"]).unwrap());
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
        let counted = |class| pairs(count(class, &[marked.as_bytes()]).unwrap());
        assert_eq!(counted(Char), tally(text.chars()));
        assert_eq!(counted(Text), tally(text.split_ascii_whitespace()));
    }
}

#[test]
fn a_word_ends_with_its_file() {
    let counted = count(Text, &[b"b\x0Bc a", "\u{FEFF}a".as_bytes()]).unwrap();
    assert_eq!(pairs(counted), tally(["a", "a", "b\x0Bc"].iter()));
}

#[test]
fn what_cannot_be_counted_is_refused() {
    let refusal = |class, sample: &[u8]| count(class, &[sample]).unwrap_err();
    let late_fault = [&b"a\n".repeat(600_000)[..], b"\xE9 "].concat();
    assert!(refusal(Char, &late_fault).starts_with("s.txt, line 600001: the text is not UTF-8"));
    assert!(refusal(Text, b"a\n\xF0\x9F").starts_with("s.txt, line 2: the text is not UTF-8"));
    assert!(refusal(Text, &vec![b'a'; 3 << 20]).contains("longer than 1 MiB"));
    assert!(refusal(Text, b"\x00\x81").contains("If the sample is binary, count its bytes"));
    assert!(refusal(Integer, b"1").contains("use a weights file"));
}

#[test]
fn a_written_table_reads_back() {
    let latin: String = ('\0'..='\u{2FF}').flat_map(|c| [c, ' ', c, 'a', c, '\n']).collect();
    let tricky =
        "word count # #a =1+1 007 1,000 a;5 \"q\" \\n C:\\new {\"a\":1} \u{FEFF} ' 'a' U+0041";
    for text in [&latin, tricky, "a b total", "1 2 3", "count", "{"] {
        for (class, heading) in [(Byte, "byte"), (Char, "char"), (Text, "word")] {
            let (entries, mut table) = (count(class, &[text.as_bytes()]).unwrap(), Vec::new());
            write_table(&entries, heading, &mut table).unwrap();
            assert_eq!(read(&table, class), Ok(pairs(entries.clone())));
            assert_eq!(read(&table, Text), Ok(pairs(entries)));
        }
    }
}

#[test]
fn a_counted_word_is_never_taken_for_a_total() {
    for sample in
        ["sum sum x y", "A Total Total z", "a b total total", "a all all b", "All All b c"]
    {
        let (entries, mut table) = (count(Text, &[sample.as_bytes()]).unwrap(), Vec::new());
        write_table(&entries, "word", &mut table).unwrap();
        assert_eq!(read(table, Text), Ok(pairs(entries)), "{sample}");
    }
}

#[test]
fn the_word_all_is_escaped_only_where_it_is_the_sum() {
    let mut table = Vec::new();
    write_table(&count(Text, &[b"a all b"]).unwrap(), "word", &mut table).unwrap();
    assert_eq!(table, b"word,count\na,1\nall,1\nb,1\n");
}
