//! `rlpc design`.

use rlpc::reserved_code;
use serde_json::{Value, json};

use crate::{Folder, HOSTILE, WORDS, assert_safe_on_a_terminal, column};

const BENFORD: &str =
    "--symbols 1..=9 --weights 0.301,0.176,0.125,0.097,0.079,0.067,0.058,0.051,0.046";

#[test]
fn the_report_gives_figures_codewords_and_a_declaration() {
    let folder = Folder::new();
    folder.write("verbs.csv", "GET,4\nPUT,1\n日本,2\nHEAD,1\n");
    let expected = r#"Delimiter    comma
Columns      symbols in 1, weights in 2
Skipped      nothing
Note         `GET`, on line 1, is the sum of the other rows; if it is a total, remove it
Symbols      4 of type &str
Mean length  2.0000 bits, 14.29% over Huffman's code
Huffman      1.7500
Entropy      1.7500
Fingerprint  FINGERPRINT

length  symbols   share
     1        1  50.00%
     3        3  50.00%

symbol   share  length  codeword
"GET"   50.00%       1  0
"PUT"   12.50%       3  100
"日本"  25.00%       3  101
"HEAD"  12.50%       3  110

rlpc::reserved_code! {
    pub struct Verb: &str;
    weights = file("verbs.csv"),
    lengths = [1, 3],
    fingerprint = FINGERPRINT,
}
"#;
    reserved_code! {
        struct Verb: &str;
        weights = { "GET" => 4, "PUT" => 1, "日本" => 2, "HEAD" => 1 },
        lengths = [1, 3],
    }
    let expected = expected.replace("FINGERPRINT", &format!("{:#010X}", Verb.fingerprint()));
    assert_eq!(folder.ok("design verbs.csv --lengths 1,3 --name Verb"), expected);
}

#[test]
fn json_gives_the_code_of_benfords_law() {
    let code = Folder::new().json(&format!("design {BENFORD} --lengths 1,2,4,8"));
    assert_eq!(code["symbols"][2], json!({ "symbol": "3", "length": 4, "codeword": "1000" }));
    assert_eq!(column(&code["symbols"], "length"), json!([2, 2, 4, 4, 4, 4, 4, 4, 4]));
    assert_eq!(code["levels"][0], json!({ "length": 2, "count": 2, "share": 0.477 }));
    assert!((code["mean_length"].as_f64().unwrap() - 3.046).abs() < 1e-12);
}

/// Asserts that the arguments give the code that the macro gives for the type and options.
macro_rules! assert_agrees {
    ($arguments:expr, $ty:tt $($rest:ident)?; $($options:tt)*) => {{
        reserved_code! { struct Declared: $ty $($rest)?; $($options)* }
        let code = Folder::new().json(&format!("design {}", $arguments));
        assert_eq!(code["fingerprint"], format!("{:#010X}", Declared.fingerprint()));
        assert_eq!(column(&code["symbols"], "length"), json!(Declared.lengths()));
    }};
}

#[test]
fn every_option_means_what_it_does_in_the_macro() {
    macro_rules! on_words {
        ($arguments:expr, $($options:tt)*) => {
            assert_agrees!(concat!("words.csv ", $arguments), &str;
                weights = file("tests/data/words.csv"), $($options)*)
        };
    }
    on_words!("--optimize size", optimize = size);
    on_words!("--lengths 2,4..=6", lengths = [2, 4..=6]);
    on_words!("--lengths [1,3..5]", lengths = [1, 3..5]);
    on_words!("--lengths ..5", lengths = ..5);
    on_words!("--lengths 2.. --max-distinct 2", lengths = 2.., max_distinct = 2);
    on_words!("--cost power(3)", cost = power(3));
    on_words!("--cost exponential(2.5)", cost = exponential(2.5));
    on_words!("--cost 2=>1,3=>3,6=>4.5", cost = { 2 => 1, 3 => 3, 6 => 4.5 });
    on_words!("--radix 3", radix = 3);
    on_words!("--codeword-lengths 0,1,3,3,4,4,4,9", codeword_lengths = [0, 1, 3, 3, 4, 4, 4, 9]);
    assert_agrees!("--sample words.csv", u8; weights = sample("tests/data/words.csv"));
    assert_agrees!("--sample words.csv --type char", char; weights = sample("tests/data/words.csv"));
}

#[test]
fn symbols_are_spelled_as_in_the_macro_or_in_a_file() {
    assert_agrees!("--symbols [b'a'..=b'c',b','] --weights [1;4]", u8;
        symbols = [b'a'..=b'c', b','], weights = [1; 4]);
    assert_agrees!(r"--symbols a..d,\x20,'\'' --weights 5,4,3,2,1_0", char;
        symbols = ['a'..'d', ' ', '\''], weights = [5, 4, 3, 2, 10]);
    assert_agrees!("--symbols -1..=1,300 --codeword-lengths 3,1,3,2", i16;
        symbols = [-1..=1, 300], codeword_lengths = [3, 1, 3, 2]);
    assert_agrees!(r#"--symbols it's,"a,b",I'd,"..",007 --weights 007=>3,"a,b"=>1"#, &str;
        symbols = ["it's", "a,b", "I'd", "..", "007"], weights = { "007" => 3, "a,b" => 1 });
    assert_agrees!("--weights {true=>1,false=>2} --type bool", bool;
        weights = { true => 1, false => 2 });
}

#[test]
fn a_header_or_the_symbols_give_the_type_unless_it_is_stated() {
    let folder = Folder::new();
    for (file, options, ty, names) in [
        ("byte,count\n0x61,2\n\\xFF,1\n", "", "u8", ["97", "255"]),
        ("char,count\n'a',2\nU+00E9,1\n", "", "char", ["a", "é"]),
        ("character,count\nspace,2\ne,1\n", "", "&str", ["space", "e"]),
        ("0x61,2\n007,1\n", "", "&str", ["0x61", "007"]),
        ("char,count\na,2\nb,1\n", "--type u8", "u8", ["97", "98"]),
        ("0x100,2\n257,1\n", "--symbols 256..=257", "u16", ["256", "257"]),
        ("byte,count\n97,2\n98,1\n", "--symbols a..=b", "u8", ["97", "98"]),
    ] {
        folder.write("w", file);
        let line = format!("design w {options}");
        assert!(folder.ok(&line).contains(&format!("struct MyCode: {ty};")), "{file}");
        assert_eq!(column(&folder.json(&line)["symbols"], "symbol"), json!(names));
    }
}

#[test]
fn json_is_the_same_however_the_file_was_saved() {
    let folder = Folder::new();
    let rows = [("the", "120"), ("NA", "70.5"), ("007", "0.25"), ("#", "9")];
    let table = |above: &str, row: fn(&str, &str) -> String| {
        rows.iter().fold(above.to_owned(), |text, (symbol, weight)| text + &row(symbol, weight))
    };
    let tabs = table("\u{FEFF}Word\tCount\r\n", |s, w| format!("{s}\t{w}\r\n"));
    folder.write("clean", table("", |s, w| format!("{s},{w}\n")));
    for file in [
        table("Word counts;;\n;;\n", |s, w| format!("\"{s}\";{} %;\n", w.replace('.', ","))).into(),
        table("# by script\ncount,word\n", |s, w| format!(" {w}e-3 , {s}\n\n")).into(),
        table("", |s, w| format!("{w:>7} {s}\n")).into(),
        (table("{", |s, w| format!("\"{s}\": {w},")) + "}").into(),
        tabs.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>(),
    ] {
        folder.write("saved", &file);
        let [saved, clean] =
            ["design --json - < saved", "design --json clean"].map(|l| folder.ok(l));
        assert_eq!(saved, clean, "{}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn symbols_stay_text() {
    let folder = Folder::new();
    let weights: Value = HOSTILE.iter().map(|&symbol| (symbol, 1)).collect();
    folder.write("w.json", weights.to_string());
    assert_eq!(column(&folder.json("design w.json")["symbols"], "symbol"), json!(HOSTILE));
    for line in ["design w.json --json", "design - < w.json", "generate w.json"] {
        assert_safe_on_a_terminal(&folder.ok(line));
    }
}

#[test]
fn a_long_list_is_cut_short_unless_all_is_asked_for() {
    let folder = Folder::new();
    let line = "design --symbols 0..300 --codeword-lengths [9;300]";
    let (short, all) = (folder.ok(line), folder.ok(&format!("{line} --all")));
    assert!(short.contains("000111111\nand 236 more, which --all lists\n"), "{short}");
    assert!(all.contains("100101011\n\n"), "{all}");
}

#[test]
fn shares_hold_for_weights_of_any_size() {
    let folder = Folder::new();
    for weights in ["2e400,1e400,1e400", "2e-400,1e-400,1e-400", "0.5,0.25,0.25"] {
        let code = folder.json(&format!("design --symbols a,b,c --weights {weights}"));
        assert_eq!(column(&code["levels"], "share"), json!([0.5, 0.5]));
    }
    let code = folder.json("design --symbols a,b,c --weights 0,0,5 --codeword-lengths 1,2,0");
    assert_eq!(column(&code["levels"], "share"), json!([0.5, 0.5]));
}

#[test]
fn wrong_input_names_its_file_and_cause() {
    let folder = Folder::new();
    folder.write("typo.csv", WORDS.replace("70", "7O"));
    for (arguments, message) in [
        ("typo.csv", "error: typo.csv, line 3, cell 2: the weight `7O` is not a number"),
        ("- < typo.csv", "error: standard input, line 3"),
        ("missing.csv", "error: missing.csv: cannot read the file"),
        ("words.csv --lengths 1,2", "words.csv: in `--lengths`: 8 symbols do not fit"),
        (
            "words.csv --symbols the,off",
            "words.csv, line 3, cell 1: `\"of\"` is not in the alphabet",
        ),
        ("words.csv --type u8", "words.csv, line 2, cell 1: `the` is not a byte"),
        ("words.csv --fingerprint 0x1", "in `--fingerprint`: the code has changed"),
        (
            "--symbols a,b,a --weights 1,2,3",
            "in `--symbols`, entry 3: the symbol `\"a\"` is listed",
        ),
        ("--symbols a,b,c --codeword-lengths 1,1,1", "in `--codeword-lengths`: "),
    ] {
        folder.fails(&format!("design {arguments}"), 1, message);
    }
}

#[test]
fn the_json_of_a_range_code_describes_each_arm() {
    let folder = Folder::new();
    let code = folder.json("design --type i64 --weights 0=>2,-9..-1=>1,_=>1");
    assert_eq!((&code["type"], &code["mean_field_bits"]), (&json!("i64"), &json!(16.75)));
    let arms = |field| column(&code["symbols"], field);
    assert_eq!(arms("symbol"), json!(["0", "-9..=-2", "_i64"]));
    assert_eq!(arms("first"), json!(["0", "-9", "-9223372036854775808"]));
    assert_eq!(arms("last"), json!(["0", "-2", "9223372036854775807"]));
    assert_eq!(arms("field_bits"), json!([0, 3, 64]));
    assert_eq!(arms("escape"), json!([false, false, true]));

    let code = folder.json("design --type char --weights a..=z=>2,_=>1");
    assert_eq!(column(&code["symbols"], "last"), json!(["122", "1114111"]));
    assert_eq!(column(&code["symbols"], "field_bits"), json!([5, 21]));
    assert_eq!(folder.json("design --weights 1..=2=>1")["type"], "u8");
}

#[test]
fn a_flag_takes_numbers_as_a_shell_user_or_as_rust_writes_them() {
    let folder = Folder::new();
    for (plain, others) in [
        ("--lengths 2,4..=6", ["--lengths {+2,04..7,}", "--lengths [0x2,4u8..=0b110]"]),
        ("--lengths 1..=4", ["--lengths ..5", "--lengths [..=4]"]),
        (
            "--max-distinct 2 --radix 10",
            ["--max-distinct +2 --radix 010", "--max-distinct 2 --radix 1_0"],
        ),
        ("--cost power(1.5)", ["--cost power(+.15e1)", "--cost power(15E-1)"]),
        ("--cost 2=>0.5,4=>5000", ["--cost [2=>.5,+4=>5.e3]", "--cost {2=>5e-1,4=>5_000.}"]),
        ("--codeword-lengths 2,2,2,2", ["--codeword-lengths [2;4]", "--codeword-lengths [+2;+4]"]),
    ] {
        let code = |flags| {
            folder.json(&format!("design --symbols a,b,c,d --weights 9,.5,3.,1e-1 {flags}"))
        };
        for other in others {
            assert_eq!(code(other), code(plain), "{other}");
        }
    }
    for (flag, message) in [
        ("--lengths 3.", "expected a length from 1 to 64, but found `3.0`"),
        ("--lengths 3]", "expected a number, but found `3]`"),
        ("--radix 1", "at `1`: a radix is a whole number from 2 to 256"),
        ("--max-distinct 2x", "unknown suffix `x`"),
        ("--cost power(2),radix=(3)", "expected a number"),
        ("--weights 1,2O", "in `--weights`: at `2O`: expected a weight"),
    ] {
        folder.fails(&format!("design --symbols a,b {flag}"), 2, message);
    }
}
