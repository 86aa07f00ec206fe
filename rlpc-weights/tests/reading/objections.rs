//! Files that earlier releases misread: a total labelled `all`, and codewords in place of weights.

use rlpc_weights::SymbolClass::{Byte, Char, Text};
use rlpc_weights::{ReadOptions, WeightsFile, read_weights};

use crate::{assert_refused, named, outcome, pairs, read_with};

fn file(text: &str) -> WeightsFile {
    read_weights(text.as_bytes(), "w.csv", &ReadOptions::default()).expect(text)
}

/// Asserts that `text` is refused, and that the offered options give its entries back.
#[track_caller]
fn assert_objection(text: &str, place: &str, cause: &str) {
    assert_refused(text, Text, place, cause);
    let WeightsFile { entries, objection, .. } = file(text);
    let [reading] = &objection.unwrap().readings[..] else { panic!("no offer for {text:?}") };
    assert!(reading.is_former);
    assert_eq!(read_with(text, &reading.options), Ok(pairs(entries)), "{text:?}");
}

#[test]
fn a_row_labelled_all_may_be_a_total() {
    for (text, place) in [
        ("rank,char,char_count\n0,all,100\n1,x,60\n2,y,30\n3,z,10", "line 2, cell 2"),
        ("x,60\ny,30\nAll,90", "line 3, cell 1"),
        ("x;0,1\nALL:;0,3\ny;0,2", "line 2, cell 1"),
        ("all\t100%\nx\t66.7%\ny\t33.3%", "line 1, cell 1"),
    ] {
        assert_objection(text, place, "the sum of the other rows");
    }
    assert!(outcome("0,all,3\n1,x,2\n2,y,1", &named("2", "3")).contains("the sum of the other"));
    assert_refused("all,3\nx,2\ny,1", Char, "line 1, cell 1", "the sum of the other rows");
    assert_refused("1,2\n2,1\nAll,3", Byte, "line 3, cell 1", "the sum of the other rows");
}

#[test]
fn verbatim_is_not_offered_if_it_changes_a_symbol() {
    for text in ["\"all\",3\n\"x\",2\n\"y\",1", "all,3\nx,2\n\\n,1"] {
        assert!(file(text).objection.unwrap().readings.is_empty(), "{text:?}");
    }
}

#[test]
fn other_rows_are_at_most_possible_totals() {
    for (text, total) in [
        ("all,91\nx,60\ny,30", None),
        ("all,90000000001\nx,60000000000\ny,30000000000", None),
        ("all,5\nx,5", None),
        ("all,0\nx,0\ny,0", None),
        ("\\x61ll,90\nx,60\ny,30", Some("all")),
        (r#"{"all": 90, "x": 60, "y": 30}"#, Some("all")),
        ("a,2\nb,1\nall,1", Some("a")),
        ("x,0.1\ny,0.2\nGesamt,0.3", Some("Gesamt")),
    ] {
        let file = file(text);
        assert!(file.objection.is_none(), "{text:?}");
        assert_eq!(file.possible_total().map(|entry| &*entry.name), total, "{text:?}");
    }
}

#[test]
fn codewords_are_no_weights_unless_they_are_named() {
    for (text, place) in [
        ("run\tcodeword\n0\t00110101\n1\t000111", "line 1, cell 2"),
        (" run codeword\n   0 00110101\n   1 000111\n   5 1100", "line 1, cell 2"),
        ("Symbol,Codeword\na,0\nb,10\nc,11", "line 1, cell 2"),
        ("symbol,code_word\na,0\nb,10\nc,11", "line 1, cell 2"),
        ("Table A\nmode codeword\npass 0001\nflat 001", "line 2, cell 2"),
        ("| run | codewords |\n|---|---|\n| 0 | 01 |\n| 1 | 1 |", "line 1, cell 2"),
        ("run;White codeword (MSB first)\n0;\"01\"\n1;\"1\"", "line 1, cell 2"),
        ("# run\tcodeword\n0\t00110101\n1\t000111", "line 1, cell 2"),
        (r#"[{"symbol": "a", "codeword": "01"}, {"symbol": "b", "codeword": "1"}]"#, "line 1"),
    ] {
        assert_objection(text, place, "`codewords = file(..)`");
    }
    let table = "run\tcodeword\n0\t00110101\n1\t000111";
    assert!(outcome(table, &named("run", "")).contains("holds codewords"));
    assert_eq!(outcome(table, &named("", "2")), "0=110101|1=111");
}

#[test]
fn a_table_of_codewords_that_cannot_be_read_points_to_them_too() {
    for text in ["run,codeword\n0,0b01\n1,0b1", "run,length,codeword\n0,2,01\n1,1,1"] {
        assert!(
            outcome(text, &ReadOptions::default()).contains("`codewords = file(..)`"),
            "{text}"
        );
    }
}

#[test]
fn counts_beside_or_of_codewords_are_weights() {
    for (text, expected) in [
        ("symbol,codeword,count\na,01,7\nb,1,9", "a=7|b=9"),
        ("codeword,count\n01,10\n1,11", "01=10|1=11"),
        ("count codeword\n      7 01\n      9 1", "01=7|1=9"),
        ("length,codewords\n1,0\n2,1\n3,10", "1=0|2=1|3=10"),
        ("symbol,codeword count\na,7\nb,9", "a=7|b=9"),
    ] {
        assert_eq!(outcome(text, &ReadOptions::default()), expected);
    }
}
