//! `rlpc generate --lang c`, as far as it can be tested without a C compiler.

use serde_json::Value;

use crate::{Folder, Run, assert_safe_on_a_terminal};

const LINE: &str = "generate words.json --lang c --name Op";

fn with_words(words: &[&str]) -> Folder {
    let folder = Folder::new();
    folder.write("words.json", Value::from_iter(words.iter().map(|&word| (word, 1))).to_string());
    folder
}

fn constants(header: &str) -> Vec<&str> {
    let list = header.split_once("\nenum {").unwrap().1.split_once("};").unwrap().0;
    list.split(',').map(str::trim).collect()
}

/// Users' programs name these constants, so no release may spell them otherwise.
#[test]
fn names_become_constants_in_declared_order() {
    let cases = [
        ("LoadConst", "OP_LOAD_CONST"),
        ("Load2", "OP_LOAD2"),
        ("Utf8Str", "OP_UTF8_STR"),
        ("I32Add", "OP_I32_ADD"),
        ("R2D2", "OP_R2D2"),
        ("HTTPServer", "OP_HTTP_SERVER"),
        ("404", "OP_404"),
        ("-404", "OP_U2D_404"),
        ("content-type", "OP_CONTENT_TYPE"),
        ("text/plain", "OP_TEXT_PLAIN"),
        ("__hidden__one", "OP_HIDDEN_ONE"),
        ("_", "OP_U5F"),
        ("a+", "OP_A_U2B"),
        ("*/", "OP_U2A_U2F"),
        ("naïve", "OP_NA_UEF_VE"),
        ("\u{202E}", "OP_U202E"),
        ("", "OP_EMPTY"),
    ];
    let header = with_words(&cases.map(|(name, _)| name)).ok(LINE);
    assert_eq!(constants(&header), cases.map(|(_, constant)| constant));
    assert_safe_on_a_terminal(&header);
}

#[test]
fn names_that_collide_are_refused_unless_there_are_no_constants() {
    let folder = with_words(&["LoadConst", "x", "load_const"]);
    let both = "the symbol `LoadConst` and the symbol `load_const` would both be `OP_LOAD_CONST`";
    folder.fails(LINE, 1, both);
    assert!(!folder.ok(&format!("{LINE} --no-constants")).contains("OP_X"));
    with_words(&["Fingerprint"]).fails(LINE, 1, "the code's fingerprint and the symbol");
    let folder = with_words(&["Max"]);
    for name in ["Size", "Int8", "UintFast16"] {
        folder.fails(&LINE.replace("Op", name), 1, "a macro of C's standard headers");
    }
    folder.fails(&LINE.replace("Op", "RlpcError"), 1, "cannot start with `RLPC_ERROR_`");
    folder.fails(&LINE.replace("Op", "_1"), 1, "cannot start with `1_`");
}

#[test]
fn limits_are_refused_and_other_standard_macros_get_a_note() {
    for (name, symbol, constant) in [
        ("Path", "Max", "PATH_MAX"),
        ("Line", "Max", "LINE_MAX"),
        ("Host", "NameMax", "HOST_NAME_MAX"),
        ("HostName", "Max", "HOST_NAME_MAX"),
        ("Pipe", "Buf", "PIPE_BUF"),
        ("Uint64", "C", "UINT64_C"),
    ] {
        let (folder, line) = (with_words(&[symbol]), LINE.replace("Op", name));
        folder.fails(&line, 1, &format!("would both be `{constant}` in C: pass another `--name`"));
        assert!(!folder.ok(&format!("{line} --no-constants")).contains(constant));
    }
    for (name, symbol, constant, has_note) in [
        ("Exit", "Success", "EXIT_SUCCESS", true),
        ("Seek", "End", "SEEK_END", true),
        ("Dbl", "Epsilon", "DBL_EPSILON", true),
        ("Path", "Min", "PATH_MIN", false),
        ("Speed", "Max", "SPEED_MAX", false),
        ("Int", "C", "INT_C", false),
    ] {
        let folder = with_words(&[symbol]);
        let run = Run::of(&mut folder.command(&LINE.replace("Op", name)));
        assert!(run.status == Some(0) && run.stdout.contains(constant), "{run:?}");
        assert_eq!(run.stderr.contains(constant), has_note, "{run:?}");
    }
}

#[test]
fn the_symbol_type_is_the_narrowest_that_fits() {
    let folder = Folder::new();
    for (ty, symbols, c_type) in [
        ("u64", "0,255", "uint8_t"),
        ("i32", "0,256", "uint16_t"),
        ("i64", "-128,127", "int8_t"),
        ("i16", "-1,128", "int16_t"),
        ("char", "a,😀", "uint32_t"),
        ("u128", "0,18446744073709551615", "uint64_t"),
        ("bool", "true,false", "uint8_t"),
    ] {
        let code = format!("--type {ty} --symbols {symbols} --weights 1,1");
        let header = folder.ok(&format!("generate --lang c --name HttpVerb {code}"));
        assert!(header.contains(&format!("typedef {c_type} http_verb_symbol;")), "{code}");
    }
}

#[test]
fn what_c_cannot_hold_is_refused() {
    let folder = Folder::new();
    let wide = "--type u128 --weights 18446744073709551616=>1";
    folder.fails(&format!("generate --lang c {wide}"), 1, "C99 has no wider type");
    folder.fails("generate --lang c --type i128 --weights 0=>1,_=>1", 1, "C99 has no wider type");
    folder.fails("generate --lang c words.csv --radix 3", 1, "this one has radix 3");
    folder.write("a.rs", "reserved_code! { struct A: u8; weights = { 1 => 1, ACK => 2 } }");
    folder.fails("generate --lang c a.rs", 1, "a.rs, line 1: the value of the constant `ACK`");
    folder.fails("generate --lang c words.csv --crate a", 2, "applies only to `--lang rust`");
    folder.fails("generate words.csv --no-constants", 2, "applies only to `--lang c`");
}

#[test]
fn check_finds_a_stale_header() {
    let (folder, line) = (with_words(&["a", "b"]), format!("{LINE} --out op.h"));
    folder.ok(&line);
    folder.write("op.h", folder.read("op.h").replace('\n', "\r\n"));
    folder.ok(&format!("{line} --check"));
    folder.write("words.json", r#"{"b": 1, "a": 1}"#);
    folder.fails(&format!("{line} --check"), 1, "the file is stale");
}
