//! Huge input is refused, in memory that is near its size.

use std::io::{self, Read};

use rlpc_solver::MAX_SYMBOLS;
use rlpc_weights::SymbolClass::{Byte, Text};
use rlpc_weights::{Counter, read_weights};

use crate::{of_class, outcome, read};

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
fn a_row_that_is_longer_than_the_head_is_read_below_a_header() {
    for symbol in ["a".repeat(600_000), format!("a\nb\n{}", "c".repeat(600_000))] {
        for delimiter in [",", "\t"] {
            let rows = format!("\"{symbol}\",5\nthe,3\n").replace(',', delimiter);
            let expected = vec![(symbol.clone(), 5_u64.into()), ("the".to_owned(), 3_u64.into())];
            assert!(read(format!("word{delimiter}count\n{rows}"), Text) == Ok(expected));
            assert!(read(rows, Text).unwrap_err().contains("no header or row"));
        }
    }
}

#[test]
fn any_number_of_comments_and_blank_lines_may_come_first() {
    let comments = |size, count| format!("# {}\n", "x".repeat(size)).repeat(count);
    let (few, blank) = ("##key=a\n".repeat(600), format!("{:998}\r\n", "").repeat(600));
    for start in [&few, &blank, &comments(1_000, 600), &comments(600_000, 1)] {
        for (header, rows) in [("count,byte", "152,1\n7,2"), ("# count\tbyte", "152\t1\n7\t2")] {
            let file = format!("{start}{header}\n{few}{rows}");
            assert_eq!(outcome(&file, &of_class(Byte)), "1=152|2=7", "{header:?}");
        }
    }
}

#[test]
fn comments_that_look_like_headers_do_not_hide_the_table() {
    for count in [1, 600] {
        let comments = "# the count of each byte\n".repeat(count);
        for table in ["byte count\n1 152\n5 7", "    152 1\n      7 5"] {
            assert_eq!(outcome(&(comments.clone() + table), &of_class(Byte)), "1=152|5=7");
        }
    }
}

#[test]
fn comments_may_follow_a_title_or_a_header() {
    for comments in ["# a remark\n".repeat(499), format!("# {}\n", "x".repeat(999)).repeat(600)] {
        for (above, below) in [("Seen in March", "# count,byte\n152,1"), ("byte count", "1 152")] {
            assert_eq!(outcome(&format!("{above}\n{comments}{below}"), &of_class(Byte)), "1=152");
        }
    }
}

#[test]
fn a_header_is_not_overlooked_below_comments_that_look_like_rows() {
    let file = "#a,b,1\n".repeat(600) + "# count,byte\n152,1";
    assert!(outcome(&file, &of_class(Byte)).contains("no header or row"));
}

#[test]
fn a_row_among_many_comments_is_not_lost() {
    let comments = "# a remark\n".repeat(600);
    let read = |row: &str| outcome(&format!("{comments}{row}\n{comments}a,1\n"), &of_class(Text));
    assert_eq!(read("#include,12"), "#include=12|a=1");
    assert!(read("# the,12").starts_with("w.csv, line 601, cell 1"), "{}", read("# the,12"));
}

#[test]
fn json_keys_that_are_past_the_head_are_not_overlooked() {
    let comment = format!("/*{}*/", "x".repeat(600_000));
    let read = |file: String| outcome(&file, &of_class(Byte));
    assert_eq!(read(format!(r#"{{{comment}"1":152}}"#)), "1=152");
    assert!(read(format!(r#"[{comment}{{"count":152,"byte":1}}]"#)).contains("no header or row"));
}

#[test]
fn a_record_with_many_keys_does_not_make_the_others_large() {
    let keys = String::from_iter((0..16_000).map(|key| format!(r#""k{key}":1,"#)));
    let file = format!("[{{{keys}}},{}]", r#"{"k15999":1},"#.repeat(600));
    let used = allocation_counter::measure(|| assert!(read(&file, Text).is_err()));
    assert!(used.bytes_max < 10 * file.len() as u64, "{used:?}");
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
    let error = Counter::new(Text, MAX_SYMBOLS).add(Numbers(0)).unwrap_err();
    assert_eq!(error.line, Some(MAX_SYMBOLS + 1));
    assert!(error.message.contains("more different words than the 1048576 that a code"), "{error}");
}
