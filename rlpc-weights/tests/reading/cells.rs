//! The spelling of symbols and weights.

use rlpc_weights::SymbolClass::{self, Bool, Byte, Char, Integer, Text};
use rlpc_weights::escape;

use crate::{assert_reads, assert_refused, read};

#[track_caller]
fn assert_names(class: SymbolClass, cells_and_names: &[(&str, &str)]) {
    for (cell, name) in cells_and_names {
        assert_reads(format!("{cell},1\n"), class, &[(name, "1")]);
    }
}

#[test]
fn text_is_never_retyped() {
    let same = ["NA", "null", "007", "#", "TRUE", "1e5", "'a'", "U+0041", "\\", "a b", "=1+1"];
    assert_names(Text, &same.map(|cell| (cell, cell)));
    assert_names(Text, &[("\" \"", " "), (" ", " "), ("\"\"", ""), ("\" a \"", " a ")]);
    assert_refused(" a , 1\n , 2\n", Text, "line 2, cell 1", "symbol is missing");
}

#[test]
fn escapes_are_those_of_rust() {
    assert_names(Text, &[(r"\n\r\t\0\\\'", "\n\r\t\0\\'"), (r"\x3D1\u{1F600}", "=1😀")]);
    for cell in [r"a\b", r"a\", r"\x4", r"\x+4", r"\u{D800}", r"\u0041", r"\012", r"\é", r"\xé"] {
        assert_refused(format!("{cell},1"), Text, "line 1, cell 1", r"write `\\` for a backslash");
    }
    assert_refused(r"\xE9,1", Text, "line 1, cell 1", r"write `\u{E9}`");
}

#[test]
fn the_writer_escapes_only_what_is_risky() {
    for word in ["the", "it's", "well-known", "a+b", "007", "C#", "été", "हिन्दी", "😀"]
    {
        assert_eq!(escape(word), word);
    }
    let risky = [
        ("=1+1", r"\x3D1+1"),
        ("+", r"\x2B"),
        ("-1", r"\x2D1"),
        ("@a", r"\x40a"),
        ("a, \"b\";\n", r"a\x2C\x20\x22b\x22\x3B\n"),
        ("\x1B[0m\u{202E}", r"\x1B[0m\u{202E}"),
    ];
    for (name, cell) in risky {
        assert_eq!(escape(name), cell);
    }
}

#[test]
fn each_type_has_its_spellings() {
    let spellings_of_a = ["a", "'a'", "\\x61", "\\u{61}", "U+0061"];
    assert_names(Char, &spellings_of_a.map(|cell| (cell, "a")));
    assert_names(Byte, &spellings_of_a.map(|cell| (cell, "97")));
    assert_names(
        Byte,
        &["97", "097", "97.0", "0x61", "b'a'", "0b0110_0001"].map(|cell| (cell, "97")),
    );
    assert_names(Byte, &[("\\xff", "255"), ("b'\\xFF'", "255"), ("b", "98"), ("-", "45")]);
    assert_names(Char, &[("7", "7"), ("'", "'"), ("'''", "'"), ("' '", " "), ("\t", "\t")]);
    let largest = u128::MAX.to_string();
    assert_names(Integer, &[("-7", "-7"), ("-0", "0"), ("1_000", "1000"), (&largest, &largest)]);
    assert_names(Bool, &[("TRUE", "true"), ("0", "false")]);
    for (class, cell, cause) in [
        (Byte, "256", "0 to 255"),
        (Byte, "-1", "0 to 255"),
        (Byte, "é", "not a byte"),
        (Byte, "FF", "not a byte"),
        (Char, "97", "not one character"),
        (Integer, "1.5", "not an integer"),
        (Integer, "--1", "not an integer"),
        (Bool, "yes", "neither"),
    ] {
        assert_refused(format!("{cell},1"), class, "line 1, cell 1", cause);
    }
}

#[test]
fn a_byte_table_tells_digits_from_numbers() {
    assert_reads("7,1\n97,2\n", Byte, &[("7", "1"), ("97", "2")]);
    assert_reads("7,1\n'7',2\n'a',3\n", Byte, &[("7", "1"), ("55", "2"), ("97", "3")]);
    assert_reads("a,1\n'7',2\n0x07,3\n", Byte, &[("97", "1"), ("55", "2"), ("7", "3")]);
    assert_reads("char,count\n7,1\n", Byte, &[("55", "1")]);
    assert_refused("a,1\n7,2\n", Byte, "line 2, cell 1", "write `'7'` for the digit, or `0x07`");

    let hex: String = "0123456789abcdef".chars().map(|c| format!("{c},1\n")).collect();
    assert_eq!(read(&hex, Byte).unwrap()[7].0, "55");
    assert_refused(hex + "10,1\n", Byte, "line 1, cell 1", "a digit or a number");
}

#[test]
fn other_weights_settle_thousands_or_fractions() {
    for (doubtful, other, value, other_value) in [
        ("1,234", "0,5", "1.234", "0.5"),
        ("1,234", "1,234,567", "1234", "1234567"),
        ("1,234", "12,34,567.5", "1234", "1234567.5"),
        ("1.234", "1.234.567", "1234", "1234567"),
        ("1.234", "1.234,5", "1234", "1234.5"),
        ("1.234", "5", "1.234", "5"),
        ("1,234%", "0", "1.234", "0"),
        ("1,234e3", "1'000", "1234", "1000"),
        ("0,234", ".5", "0.234", "0.5"),
    ] {
        let file = format!("a\t{doubtful}\nb\t{other}\n");
        assert_reads(file, Text, &[("a", value), ("b", other_value)]);
    }
    assert_reads("a;1.234\nb;5.678\n", Text, &[("a", "1.234"), ("b", "5.678")]);
    for file in ["a,\"1,234\"\nb,56", "a;1,234\nb;0.5", "a;1.234\nb;56", "a\t1.234\nb\t0,5"] {
        assert_refused(file, Text, "line 1, cell 2", "write `1234` or `1.2340`");
    }
}

#[test]
fn dots_among_small_counts_may_group_thousands() {
    for delimiter in ["\t", ";", ",", " "] {
        let file = |[a, b, c]: [&str; 3]| {
            format!("Wort|Anzahl\nder|{a}\ndie|{b}\nund|{c}\n").replace('|', delimiter)
        };
        for whole in ["95", "950", "9500"] {
            let file = file(["12.345", "19.870", whole]);
            assert_refused(file, Text, "line 2, cell 2", "write `12345` or `12.3450`");
        }
        for [a, b, c] in [
            ["0.301", "0.176", "12"],
            ["12.702", "9.056", "0.074"],
            ["12.702", "9.056", "0"],
            ["12.702", "9.05", "10"],
            ["12.3450", "9.870", "950"],
        ] {
            assert_reads(file([a, b, c]), Text, &[("der", a), ("die", b), ("und", c)]);
        }
    }
    assert_reads(r#"{"a": 12.345, "b": 950}"#, Text, &[("a", "12.345"), ("b", "950")]);
}

#[test]
fn what_is_no_weight_is_refused() {
    for weight in ["1 2", "1.2.3", "12,34,5", "0x10", "1e", "1/2", "5k", "$5", "inf", "1%%", "."] {
        assert_refused(format!("a;1\nb;{weight}\n"), Text, "line 2, cell 2", "not a number");
    }
    assert_refused("a,50%\nb,0.25\n", Text, "line 2, cell 2", "has no `%`");
    assert_refused("a,1\nb,1e99999999999999999999\n", Text, "line 2, cell 2", "cannot be used");
}

#[test]
fn messages_are_short_and_safe_on_a_terminal() {
    let error = read(format!("a,1\nb,\x1B[2J{}", "x".repeat(9999)), Text).unwrap_err();
    assert!(error.contains(r"`\x1B[2Jxxx") && error.len() < 150, "{error}");
}

#[test]
fn an_integer_may_be_a_float_that_lost_no_digit() {
    let file = "0E+00,1\n1E+01,2\n7.00,3\n-4.096000000000000000e+03,4\n";
    assert_reads(file, Integer, &[("0", "1"), ("10", "2"), ("7", "3"), ("-4096", "4")]);
    for cell in ["1.23457E+11", "1.5e+00", "1.000", "1E02", "1e+999"] {
        assert_refused(format!("{cell},1\n"), Integer, "line 1, cell 1", "not an integer");
    }
}
