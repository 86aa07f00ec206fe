//! Huge input is refused, in memory that is near its size.

use std::io::{self, Read};

use rlpc_solver::MAX_SYMBOLS;
use rlpc_weights::SymbolClass::Text;
use rlpc_weights::{Counter, read_weights};

use crate::{of_class, read};

#[test]
fn a_huge_file_takes_little_more_memory_than_its_text() {
    const SIZE: usize = 15 << 20;
    for (start, piece) in [
        ("", ","),
        ("", "\n"),
        ("", ",,,\r\n"),
        ("", "word "),
        ("", "a,"),
        ("", "1 "),
        ("", "\""),
        ("", "a\n"),
    ] {
        let file = start.to_owned() + &piece.repeat(SIZE / piece.len() - start.len() - 1);
        let used = allocation_counter::measure(|| {
            assert!(read_weights(file.as_bytes(), "", &of_class(Text)).is_err(), "{piece:?}");
        });
        assert!(used.bytes_max < 2 * SIZE as u64, "{piece:?}: {used:?}");
    }
}

#[test]
fn a_row_that_is_longer_than_the_head_is_not_skipped() {
    for symbol in ["a".repeat(600_000), format!("a\nb\n{}", "c".repeat(600_000))] {
        for header in ["", "word,count\n"] {
            let file = format!("{header}\"{symbol}\",5\nthe,3\nof,2\n");
            let expected = [(&*symbol, 5_u64), ("the", 3), ("of", 2)];
            let expected = expected.map(|(name, weight)| (name.to_owned(), weight.into()));
            assert!(read(file, Text) == Ok(expected.into()), "{header:?}");
        }
    }
    assert!(read("word ".repeat(200_000), Text).unwrap_err().contains("`sample(..)`"));
}

/// The numbers from 1 up, one to a line, for ever.
struct Numbers(u64);

impl Read for Numbers {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Where the next line does not fit, spaces fill the buffer.
        let line = format!("{}\n", self.0 + 1);
        if buffer.len() < line.len() {
            return b" ".as_slice().read(buffer);
        }
        self.0 += 1;
        line.as_bytes().read(buffer)
    }
}

#[test]
fn a_sample_stops_at_the_first_word_past_the_limit() {
    let error = Counter::new(Text, MAX_SYMBOLS).add(Numbers(0), "-").unwrap_err();
    assert_eq!(error.line, Some(MAX_SYMBOLS + 1));
    assert!(error.message.contains("more different words than the 1048576 symbols"), "{error}");
}
