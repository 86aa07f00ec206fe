//! Tables as databases, data frames and other programs print them.

use rlpc_weights::SymbolClass::Text;
use rlpc_weights::{Delimiter, Misreading, WeightsFile, read_weights};

use crate::{assert_reads, assert_refused, named, of_class, outcome, pairs};

fn file(text: &str) -> WeightsFile {
    read_weights(text.as_bytes(), "w.csv", &of_class(Text)).unwrap()
}

#[test]
fn tables_with_pipes() {
    for table in [
        "GET|7000\nPUT|600",
        "method|n\nGET|7000\nPUT|600",
        " method | count \n--------+-------\n GET    |  7000\n PUT    |   600\n(2 rows)\n\n",
        "+--------+----------+\n| method | count(*) |\n+--------+----------+\n\
         | GET    |     7000 |\n| PUT    |      600 |\n+--------+----------+\n\
         2 rows in set (0.00 sec)\n",
        "| Method | Hits |\n|:-------|-----:|\n| GET | 7000 |\n| PUT | 600 |",
        "Method | Hits\n-|-\nGET | 7000\nPUT | 600",
        "|    | word   |   count |\n|---:|:-------|--------:|\n|  0 | GET | 7000 |\n|  1 | PUT | 600 |",
        "method  count\n------  -----\nGET     7000 \nPUT     600  ",
    ] {
        assert_reads(table, Text, &[("GET", "7000"), ("PUT", "600")]);
    }
    assert_reads("ok|5\n2 rows in set|3", Text, &[("ok", "5"), ("2 rows in set", "3")]);
    assert_reads("a|b,5\n|,3", Text, &[("a|b", "5"), ("|", "3")]);
    assert_reads("| - | 5 |\n| --- | 3 |", Text, &[("-", "5"), ("---", "3")]);
    assert_refused("a|5\nb|\n", Text, "line 2, cell 2", "no weight");
}

#[test]
fn json_records() {
    for json in [
        r#"[{"word":"cat","count":9},{"word":"hen","count":4}]"#,
        r#"[{"count":9,"word":"cat","tags":[1,2]},{"tags":null,"word":"hen","count":"4"}]"#,
        r#"[["cat",9],["hen",4]]"#,
        r#"[["count","word"],[9,"cat"],[4,"hen"],]"#,
        "{\"word\":\"cat\",\"count\":9}\n{\"word\":\"hen\",\"count\":4}\n",
    ] {
        assert_reads(json, Text, &[("cat", "9"), ("hen", "4")]);
    }
    assert_reads(r##"[["#a",9],[200,4]]"##, Text, &[("#a", "9"), ("200", "4")]);
    assert_reads("[1,2]\t5\n[]\t3", Text, &[("[1,2]", "5"), ("[]", "3")]);
    assert_reads("[[,5\n]],3", Text, &[("[[", "5"), ("]]", "3")]);
    for (json, line, cause) in [
        ("[{\"word\":\"a\",\"count\":9},\n{\"word\":\"b\"}]", "line 2", "no weight"),
        ("[{\"word\":\"a\",\"count\":9},\n{\"count\":2}]", "line 2", "symbol is missing"),
        (r#"[{"word":"a","n":9},{"word":"b","n":9,"n":8}]"#, "line 1", "twice"),
        (r#"[["a","many"],["b",4]]"#, "line 1", "not a number"),
        (r#"[["a",1],[["b"],4]]"#, "line 1", "a list or an object in place"),
        (r#"[{"c":9,"w":1},{"c":4,"w":2}]"#, "line 1", "not clear"),
        ("[9, 4]", "line 1", "the row `9` has no weight"),
    ] {
        assert_refused(json, Text, line, cause);
    }
}

#[test]
fn data_frames() {
    for table in [
        "  word  count\n0  the    152\n1   of    124",
        "   word  count\n17  the    152\n4    of    124",
        "\"word\" \"count\"\n\"1\" \"the\" 152\n\"2\" \"of\" 124",
        ",word,count\n0,the,152\n1,of,124",
    ] {
        assert_reads(table, Text, &[("the", "152"), ("of", "124")]);
    }
    let frame = "   length  words\n0       1    152\n1       2    124";
    assert_eq!(outcome(frame, &named("length", "words")), "1=152|2=124");
}

#[test]
fn a_corrected_file_keeps_its_misreading() {
    for (table, right, wrong) in [
        (" length  count\n      1    152\n      2    124", "1=152|2=124", "152=1|124=2"),
        (" length    n\n      1  152\n      2  124", "1=152|2=124", "152=1|124=2"),
        (
            "Counts, March 2024\n   key  count\n0   of     88\n1  the     38",
            "of=88|the=38",
            "of     88=0|the     38=1",
        ),
        ("    200 |  7000\n    404 |  2000", "200=7000|404=2000", "|  7000=200||  2000=404"),
    ] {
        assert_eq!(outcome(table, &of_class(Text)), right);
        let Misreading { entries, error } = file(table).misreading.unwrap();
        let readings = error.readings.iter().map(|it| (outcome(table, &it.options), it.is_former));
        assert_eq!(Vec::from_iter(readings), [(right.into(), false), (wrong.into(), true)]);
        assert_eq!(Ok(pairs(entries)), crate::read_with(table, &error.readings[1].options));
    }
    assert!(file("byte count\n1 152\n2 124").misreading.is_none());
}

#[test]
fn skipped_lines_are_listed() {
    let file = file("A title\n\n# a remark\nword;count\na;1\n# another\nword;count\nb;2\n");
    assert_eq!((file.delimiter, file.skipped), (Delimiter::Semicolon, vec![1, 3, 4, 6, 7]));
}

#[test]
fn footers_are_skipped() {
    for table in [
        "method\nGET    7000\nPUT     600\nName: count, dtype: int64",
        "GET    7000\nPUT     600\nName: hit count, dtype: int64",
        "GET    7000\nPUT     600\ndtype: int64",
        "method cnt\n------ -----\nGET     7000\nPUT      600\n\n(2 rows affected)",
        "method,count\nGET,7000\nPUT,600\n(2 rows)",
    ] {
        assert_reads(table, Text, &[("GET", "7000"), ("PUT", "600")]);
    }
    assert_reads("dtype: int64,5\n(2 rows),3", Text, &[("dtype: int64", "5"), ("(2 rows)", "3")]);
    assert_refused("a,5\nName: b,dtype: x", Text, "line 2, cell 2", "not a number");
    assert_refused("a,5\ndtype,many", Text, "line 2, cell 2", "not a number");
    assert!(crate::read("a    7\nb    6\nName: count, Length: 90, dtype: int64", Text).is_err());
    let numbers = "status\n200    7000\n404      20\nName: count, dtype: int64";
    assert!(crate::offers(numbers).contains(&"200=7000|404=20".into()));
}

#[test]
fn files_of_other_kinds_are_named() {
    let boxed = "┌──────┬───────┐\n│ word │ count │\n├──────┼───────┤\n│ a    │    70 │\n\
                 │ b    │    20 │\n└──────┴───────┘";
    assert_refused(boxed, Text, "line 1", "export it as CSV");
    assert_refused(r#"{"rlpc_profile": 1, "nodes": []}"#, Text, "line 1", "`--profile`");
    assert_reads(r#"{"rlpc_profile": 1, "a": 2}"#, Text, &[("rlpc_profile", "1"), ("a", "2")]);
}
