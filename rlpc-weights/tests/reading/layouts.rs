//! Lines that could be a row or something else.

use rlpc_weights::SymbolClass::{Byte, Char, Integer, Text};
use rlpc_weights::{ReadOptions, open, read_weights};

use crate::{assert_reads, assert_refused, of_class, read};

#[test]
fn a_faulty_first_row_is_not_taken_for_a_title() {
    assert_refused("the,1O\nof,7\n", Text, "line 1, cell 2", "`1O` is not a number");
    assert_refused("the,NaN\nof,7\n", Text, "line 1, cell 2", "not a number");
    assert_refused("the,#DIV/0!\nof,7\n", Text, "line 1, cell 2", "not a number");
    assert_refused("the,-3\nof,7\n", Text, "line 1, cell 2", "negative");
    assert_refused("word,count\nthe,many\nof,7\n", Text, "line 2, cell 2", "not a number");
    assert_refused("word,count\nname,many\nof,7\n", Text, "line 2, cell 2", "not a number");
    assert_refused("word,count\nthe,\nof,7\n", Text, "line 2, cell 2", "no weight");
    assert_refused("Wort,Anzahl\nder,\nvon,7\n", Text, "line 2, cell 2", "no weight");
    assert_refused("the,\nof,7\n", Text, "line 1, cell 2", "no weight");
    assert_refused("a,\nb,7\n", Char, "line 1, cell 2", "no weight");
    assert_refused("a,b,5\nof,7\n", Text, "line 1, cell 3", "no heading");
    assert_refused(",,5\na,7\n", Char, "line 1, cell 3", "quote any cell");
    assert_refused("the,5\nof;7\nand;2\n", Text, "line 1, cell 1", "a different delimiter");
    assert_refused("120,the\n70,of\n5,1984\n", Text, "line 1, cell 2", "not a number");
}

#[test]
fn a_faulty_later_row_is_refused() {
    assert_refused("a,1\nb,１２\n", Text, "line 2, cell 2", "ASCII digits");
    assert_refused("a,1\nb\n", Text, "line 2, cell 2", "no weight");
    assert_refused("a,1\n,2\n", Text, "line 2, cell 1", "symbol is missing");
    assert_refused("a,1\r\n\r\nb,1,234\r\n", Text, "line 3, cell 3", "no heading");
    assert_refused("\"a\nb\",1\nc,x\n", Text, "line 3, cell 2", "not a number");
    assert_refused("a,1\nb,2\n\\x61,3\n", Text, "line 3, cell 1", "on line 1");
}

#[test]
fn a_third_column_needs_a_header_that_chooses() {
    assert_refused("1,the,120\n2,of,70\n", Text, "line 1", "not clear");
    assert_refused("the,120,0.5\n", Text, "line 1", "not clear");
    assert_refused("the 120 0.5\n", Text, "line 1", "not clear");
    assert_refused("word,a,b\nthe,1,2\n", Text, "line 1", "not clear");
    assert_refused("word,old count,new count\nthe,1,2\n", Text, "line 1", "not clear");
    assert_refused("byte,char,count\n97,a,2\n", Text, "line 1", "not clear");
    assert_reads("byte,char,count\n55,7,2\n", Byte, &[("55", "2")]);
    assert_reads("byte,char,count\n55,7,2\n", Char, &[("7", "2")]);
    assert_reads("word,count,weight\nthe,1,2\n", Text, &[("the", "2")]);
}

#[test]
fn symbols_may_look_like_headers_comments_and_json() {
    assert_reads("word,5\ncount,3\n", Text, &[("word", "5"), ("count", "3")]);
    assert_reads("#include,5\n#,3\n", Text, &[("#include", "5"), ("#", "3")]);
    assert_reads("# 5\nthe 3\n", Text, &[("#", "5"), ("the", "3")]);
    assert_reads("\"# a\",5\n\\x23 b,3\n", Text, &[("# a", "5"), ("# b", "3")]);
    assert_reads("#e,5\n#,3\n", Char, &[("#", "3")]);
    assert_reads("{,5\n},3\n", Char, &[("{", "5"), ("}", "3")]);
    assert_reads("{},5\n", Text, &[("{}", "5")]);
    assert_reads(";,5\n", Char, &[(";", "5")]);
    assert_reads(",;5\n.;3\n", Char, &[(",", "5"), (".", "3")]);
    assert_reads("said,\t5\nthe\t3\n", Text, &[("said,", "5"), ("the", "3")]);
    assert_reads("new york,5\nWindows 10,3\n", Text, &[("new york", "5"), ("Windows 10", "3")]);
    assert_refused("a,1\n#tag,1O\n", Text, "line 2, cell 2", "not a number");
    assert_refused("a,1\n# the,5\n", Text, "line 2, cell 1", "could be a comment");
}

#[test]
fn a_quote_in_a_comment_hides_no_row() {
    assert_refused("# such as \" too\n\" 120\na 50\nb 7\n", Text, "line 1", "hides rows");
    assert_refused("count,char\n# . , \" and\n90,e\n12,\"\n7,z\n", Text, "line 2", "hides rows");
    assert_reads("# the \"two\n\n# lines\" here\na 5\n", Text, &[("a", "5")]);
}

#[test]
fn a_number_in_a_comment_does_not_swap_the_columns() {
    let file = "#top 100 bytes\n    152 1\n      7 5\n";
    assert_eq!(crate::offers(file), ["*152=1|7=5", "1=152|5=7"]);
}

#[test]
fn a_failed_formula_is_no_comment_title_or_header() {
    for error in ["#N/A", "#VALUE!", "#NAME?", "#DIV/0!", "#NV", "#¡REF!", "#Н/Д", "Err:502"] {
        for (file, class, place) in [
            ("a,1\n@,@\nb,2", Text, "line 2, cell 2"),
            ("a\t1\n@\t@\nb\t2", Byte, "line 2, cell 2"),
            ("a 1\n@ @\nb 2", Char, "line 2, cell 2"),
            ("@,@\na,1\nb,2", Text, "line 1, cell 2"),
            ("word,@\na,1\nb,2", Text, "line 1, cell 2"),
            ("the,@\na,1\nb,2", Text, "line 1, cell 2"),
            ("a,1\n#tag,@\nb,2", Text, "line 2, cell 2"),
            ("count,word\n1,a\n@,b", Text, "line 3, cell 1"),
            ("rank,word,count\n1,a,5\n@,@,@", Text, "line 3, cell 3"),
        ] {
            assert_refused(file.replace('@', error), class, place, "a spreadsheet's error");
        }
    }
    assert_refused("a,1\n#REF!,\n", Text, "line 2, cell 2", "no weight");
    assert_refused("a,1\n#tag,NaN\n", Text, "line 2, cell 2", "not a number");
    for comment in ["#NOTE!", "# #N/A was removed", "###,###", "#one,#two"] {
        assert_reads(format!("a,1\n{comment}\n"), Text, &[("a", "1")]);
        assert_reads(format!("a 1\n{comment}\n"), Text, &[("a", "1")]);
    }
}

#[test]
fn stray_quotes_swallow_no_rows() {
    assert_refused("\"Hello,5\nworld\",3\n", Text, "line 1, cell 1", "does not close");
    assert_refused("a,1\n\",5\n", Char, "line 2, cell 1", "\\x22");
    assert_refused("a,1\n\"b\"c,5\n", Text, "line 2, cell 1", "does not close");
    assert_reads("6\",5\n\"\"\"\",3\n", Text, &[("6\"", "5"), ("\"", "3")]);
}

#[test]
fn a_total_is_not_a_symbol() {
    assert_refused("a,1\nb,2\nTotal,3\n", Text, "line 3, cell 1", "`\\x54`");
    assert_reads("a,1\nb,2\n\\x54otal,3\n", Text, &[("a", "1"), ("b", "2"), ("Total", "3")]);
    assert_reads("a,5\nb,2\ntotal,1\n", Text, &[("a", "5"), ("b", "2"), ("total", "1")]);
}

#[test]
fn a_total_is_found_wherever_it_stands() {
    for (file, class, line) in [
        ("Total,190\na,120\nb,70", Text, 1),
        ("word,count\ntotal,190\na,120\nb,70", Text, 2),
        ("Sum:,100%\na,33.3%\nb,66.6%", Text, 1),
        ("a,120\nTotal,190\nz,70", Text, 2),
        ("97,120\n98,70\nTotal,190", Byte, 3),
        ("a,120\nb,70\n,190", Text, 3),
        (",190\na,120\nb,70", Char, 1),
    ] {
        assert_refused(file, class, &format!("line {line}, cell 1"), "the sum of the other rows");
    }
    assert_refused("a,120\nb,70\n,19", Text, "line 3, cell 1", "symbol is missing");
}

#[test]
fn a_word_list_may_hold_the_word_total() {
    for rows in [
        [("total", "191"), ("a", "120"), ("b", "70")],
        [("a", "120"), ("total", "190"), ("z", "70")],
        [("Total", "150"), ("a", "120"), ("b", "70")],
    ] {
        assert_reads(rows.map(|(word, count)| format!("{word},{count}\n")).concat(), Text, &rows);
    }
}

#[test]
fn uniq_output_keeps_its_words() {
    assert_reads("      5 404\n     12 200\n", Integer, &[("404", "5"), ("200", "12")]);
    assert_reads("      5   97\n1234567  101\n", Byte, &[("97", "5"), ("101", "1234567")]);
    assert_reads("      5 1,000\n      3 a;2\n", Text, &[("1,000", "5"), ("a;2", "3")]);
    assert_reads("      5 1,000\n      3 2,000\n", Text, &[("1,000", "5"), ("2,000", "3")]);
    assert_reads("      5 ,5\n      3 \"a\n", Text, &[(",5", "5"), ("\"a", "3")]);
    assert_reads("5 the\n3 a,1\n2 #\n", Text, &[("the", "5"), ("a,1", "3"), ("#", "2")]);
    assert_reads("      5 C:\\new dir\n      3 \n", Text, &[("C:\\new dir", "5"), ("", "3")]);
    assert_reads("      5  \n      3 \\\n", Char, &[(" ", "5"), ("\\", "3")]);
    assert_refused(
        "Word counts\n      5 404\n",
        Text,
        "line 1",
        "counts followed by their symbols",
    );
    assert_refused("5 404\n12 200\n", Integer, "line 1", "counts followed by their symbols");
    assert_refused("5 a,1\n12 b,2\n", Text, "line 1", "counts followed by their symbols");
    assert_refused(
        "  97      5\n 101     12\n",
        Byte,
        "line 1",
        "counts followed by their symbols",
    );
}

#[test]
fn json_is_exact_and_strict_about_keys() {
    let file = r#"{"\ud83d\ude00\n": 18446744073709551615, "a\\n": 0.10000000000000000001}"#;
    let expected = [("😀\n", "18446744073709551615"), ("a\\n", "0.10000000000000000001")];
    assert_reads(file, Text, &expected);
    assert_refused("{\"a\": 1,\n\"\\u0061\": 2}", Text, "line 2", "on line 1");
    assert_refused("{\"a\": 1, \"97\": 2}", Byte, "line 1", "already has a weight");
    assert_refused("{\"a\": null}", Text, "line 1", "the weight is missing");
    assert_refused("{\"a\": {\"b\": 1}}", Text, "line 1", "a list or an object in place");
    assert_refused("{\"a\": 1\n\"b\": 2}", Text, "line 2", "expected `,`");
    assert_refused("{\"a\": 1,234}", Text, "line 1", "at column 9");
    assert_refused("{\"a\": 1}\n{\"b\": 2}", Text, "line 1", "not clear");
    assert_refused("{\"a\": 1,\n\"b\": 2", Text, "line 2", "EOF");
    assert_refused("{\"\\ud83d\": 1}", Text, "line 1", "JSON escape");
    assert_refused("{'a': 1,\n 'b': 2}", Text, "line 1", "JSON weights are like");
    assert_refused("{a: 1, b: 2}", Text, "line 1", "JSON weights are like");
}

#[test]
fn json_comments_keep_the_lines_and_hide_no_slip() {
    assert_refused(
        "/* a\r\nb */ {\r\n\"é\": 1, // c\r\n\"b\": é}",
        Text,
        "line 4",
        "expected value at column 6",
    );
    assert_refused("{\"a\": 1/2}", Text, "line 1", "at column 8");
    assert_refused("{\"a\n\": 1}", Text, "line 1", "control character");
    assert_reads("{\"//\": 1, \"#,}\": 2,}", Text, &[("//", "1"), ("#,}", "2")]);
    assert_reads("//,1\n/*,2\n", Text, &[("//", "1"), ("/*", "2")]);
}

#[test]
fn a_cell_of_any_size_is_read_whole() {
    for size in 1..140 {
        let name = "é".repeat(size / 2) + &"a".repeat(size % 2);
        let (marked, quotes) = (format!("\u{FEFF}{name}"), format!("{name}\"\n,"));
        let file = format!("{name},1\r\n{marked},2\r\n \"{name}\"\"\n,\" ,3");
        assert_reads(file, Text, &[(&name, "1"), (&marked, "2"), (&quotes, "3")]);
    }
}

#[test]
fn what_is_no_table_is_refused() {
    for file in ["", "\n", "word,count\n", "{}", "Some prose.\n"] {
        assert_refused(file, Text, "", "found no weights");
    }
    assert_refused(b"a,1\r\ncaf\xE9,2\r\n", Text, "line 2", "not UTF-8 (byte 0xE9)");
    assert_refused(b"\xFF\xFEa\0\n\0\x00\xD8", Text, "line 2", "UTF-16");
    assert_refused(b"\xFF\xFE\0\0a\0\0\0", Text, "", "UTF-32");
    assert_refused(b"PK\x03\x04", Text, "", "save the table as CSV");
}

#[test]
fn endless_input_is_cut_off() {
    let error = read_weights(std::io::repeat(b'a'), "-", &of_class(Text)).unwrap_err();
    assert!(error.message.contains("at most 64 MiB"), "{error}");
}

#[test]
fn a_missing_file_is_named() {
    let error = open("no/such.csv".as_ref()).unwrap_err().to_string();
    assert!(error.starts_with("no/such.csv: cannot read the file"), "{error}");
}

#[test]
fn entries_know_their_lines() {
    let weights = read_weights(&b"char,count\n\n\"\n\",1\nb,2"[..], "-", &of_class(Char)).unwrap();
    let lines: Vec<_> = weights.entries.iter().map(|entry| entry.line).collect();
    assert_eq!((lines, weights.class), (vec![Some(3), Some(5)], Char));
}

#[test]
fn a_first_row_with_a_slip_is_no_title() {
    for (first, cell, cause) in [
        ("e,about 12.7", 2, "not a number"),
        ("e,１２", 2, "not a number"),
        ("e, O1", 2, "not a number"),
        ("New York,$5", 2, "not a number"),
        ("e,\"5", 2, "does not close"),
        ("New York, NY,5", 3, "no heading"),
        ("\"a\",\"b\",\"5\"", 3, "no heading"),
        ("New York;5", 1, "a different delimiter"),
    ] {
        assert_refused(
            format!("{first}\nt,9\na,8\n"),
            Text,
            &format!("line 1, cell {cell}"),
            cause,
        );
        assert_reads(format!("{first}\nword,count\nt,9\n"), Text, &[("t", "9")]);
    }
    assert_refused("New York 5\nParis 3\nRome 2\n", Text, "line 1, cell 3", "no heading");
    assert_refused("Wort;Anzahl\nder;viele\nund;7\n", Text, "line 2, cell 2", "not a number");
    assert_refused("e,\nt,\n", Text, "line 1, cell 2", "has no weight");
    assert_refused("byte,count\n#DIV/0!,5\n7,1\n", Byte, "line 2, cell 1", "not a byte");
}

#[test]
fn a_title_may_hold_numbers_and_headings() {
    assert_reads("Counts, by letter, from a book\nt,9\n", Text, &[("t", "9")]);
    assert_reads("count, thing\n9, t\n", Text, &[("t", "9")]);
    assert_refused("Byte counts, firmware\n97,5\n", Byte, "line 1", "not clear");
    assert_reads("Byte counts, firmware\nbyte,count\n97,5\n", Byte, &[("97", "5")]);
    for title in ["Counts, March 2024", "Word counts,March 2024", "Word counts, Alice, 1865"] {
        assert_reads(format!("{title}\nt,9\na,8\n"), Text, &[("t", "9"), ("a", "8")]);
    }
    assert_refused(
        "Counts, 2024\nword,count\nt,9\n",
        Text,
        "line 2, cell 1",
        "put it all in quotes",
    );
}

#[test]
fn a_line_above_the_header_is_never_a_row() {
    let file = "New York, NY,5\nSan Jose, CA,4\nrank,key,n\n1,of,70";
    assert_refused(file, Text, "line 1, cell 1", "is above the header");
}

#[test]
fn pages_of_prose_are_no_title() {
    let file = |lines| "Once upon a time\n".repeat(lines) + "the,5\n";
    assert_reads(file(100), Text, &[("the", "5")]);
    assert_refused(file(101), Text, "line 101, cell 2", "`sample(..)`");
}

#[test]
fn prose_is_pointed_to_samples() {
    let licences = [include_str!("../../LICENSE-APACHE"), include_str!("../../LICENSE-MIT")];
    for class in [Text, Byte, Char] {
        for file in licences.into_iter().chain([include_str!("main.rs"), "Some prose.\n"]) {
            let error = read(file, class).unwrap_err();
            assert!(error.contains("`sample(..)`, or `--sample`"), "{error}");
        }
    }
    for file in ["a,1\nb,2\nc,x\nd,4\n", "word,count\na,x\n", ""] {
        assert!(!read(file, Text).unwrap_err().contains("sample"), "{file:?}");
    }
}

#[test]
fn a_code_fence_is_named() {
    for (file, place) in [
        ("```csv\nword,count\na,1\nb,2\n```\n", "line 1"),
        ("\r\n~~~\r\na 1\r\nb 2\r\n~~~", "line 2"),
        ("```json\n{\"a\": 1}\n```\n", "line 1"),
        ("Here it is:\n```\na,1\nb,2\n```\n", "line 5"),
    ] {
        assert_refused(file, Text, place, "Markdown code fence");
    }
    assert_refused("```,1\na,x\n", Text, "line 2, cell 2", "not a number");
    assert_reads("```,1\n~~~,2\n", Text, &[("```", "1"), ("~~~", "2")]);
}

#[test]
fn joined_files_may_repeat_their_byte_order_mark() {
    let file = "\u{FEFF}word,count\na,1\n\u{FEFF}word,count\nb,2\n";
    assert_reads(file, Text, &[("a", "1"), ("b", "2")]);
}

#[test]
fn a_header_may_announce_the_class() {
    let untyped = ReadOptions { heading_sets_class: true, ..of_class(Text) };
    for (file, class) in [
        ("Bytes seen\nbyte;count\n\\xFF;1", Byte),
        ("count,char\n1,'a'\n2,\\n", Char),
        ("character,count\nAlice,1\nI,2", Text),
        ("word,count\n97,1", Text),
        ("{\"97\": 1}", Text),
    ] {
        assert_eq!(read_weights(file.as_bytes(), "-", &untyped).unwrap().class, class, "{file}");
    }
}
