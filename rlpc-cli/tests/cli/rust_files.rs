//! Taking a code from the Rust file that declares it.

use serde_json::{Value, json};

use crate::{Folder, Run, column};

const OP: &str = r#"
/// An instruction.
#[derive(Clone, Copy, rlpc::ReservedCode)]
#[rlpc(weights = file("data/ops.csv"), lengths = [1, 3])]
pub enum Op { Push, Pop, #[rlpc(name = "Jmp")] Jump }
"#;

const OPS: &str = "Jmp,15\nPop,25\nPush,60\n";

fn code(name: &str, symbol: u8) -> String {
    format!("reserved_code! {{ struct {name}: u8; weights = {{ {symbol} => 1 }} }}\n")
}

/// A folder that holds the crate `app`, with `Op` in `app/src/op.rs`.
fn with_crate() -> Folder {
    let folder = Folder::new();
    folder.write("app/Cargo.toml", "");
    folder.write("app/data/ops.csv", OPS);
    folder.write("app/src/op.rs", OP);
    folder
}

fn symbols(folder: &Folder, arguments: &str) -> Value {
    column(&folder.json(&format!("design {arguments}"))["symbols"], "symbol")
}

#[track_caller]
fn refuses(source: &str, arguments: &str, message: &str) {
    let folder = Folder::new();
    folder.write("a.rs", source);
    folder.fails(&format!("design a.rs {arguments}"), 1, message);
}

#[test]
fn an_enum_is_ordered_by_its_variants_and_a_weights_file_by_its_rows() {
    let folder = with_crate();
    let declared = folder.json("design app/src/op.rs --item Op");
    assert_eq!(column(&declared["symbols"], "symbol"), json!(["Push", "Pop", "Jmp"]));
    assert_eq!(column(&declared["symbols"], "codeword"), json!(["0", "100", "101"]));
    assert_eq!(declared, folder.json("design app/src/op.rs"));
    assert_eq!(
        declared,
        folder.json("design app/data/ops.csv --symbols Push,Pop,Jmp --lengths 1,3")
    );
    let by_rows = folder.json("design app/data/ops.csv --lengths 1,3");
    assert_eq!(column(&by_rows["symbols"], "codeword"), json!(["100", "101", "0"]));
    let report = folder.ok("design app/src/op.rs");
    assert!(report.ends_with("`Op` is declared in app/src/op.rs, line 5.\n"), "{report}");
}

#[test]
fn a_weights_file_is_found_from_the_crate_of_the_rust_file() {
    let folder = with_crate();
    let expected = folder.ok("design app/src/op.rs --json");
    // Under `cargo run`, the variable names some other crate.
    folder.write("Cargo.toml", "");
    folder.write("data/ops.csv", "Jmp,100\n");
    let built = r#"concat!(env!("CARGO_MANIFEST_DIR"), "/data/ops.csv")"#;
    folder.write("app/src/built.rs", OP.replace("\"data/ops.csv\"", built));
    for line in [
        "design op.rs --json",
        "design ../src/built.rs --json",
        "design - --item Op --json < app/src/op.rs",
    ] {
        let mut command = folder.command(line);
        command.current_dir(folder.path("app/src")).env("CARGO_MANIFEST_DIR", folder.path("."));
        assert_eq!(Run::of(&mut command).stdout, expected, "{line}");
    }
    folder.write("app/data/ops.csv", "Push,1\nPuush,2\n");
    folder.fails("design app/src/op.rs", 1, "app/src/op.rs, line 4, column 18: ");
    folder.fails("design app/src/op.rs", 1, "ops.csv, line 2");
    refuses(OP, "", "a.rs, line 4, column 23: this path starts at the crate's `Cargo.toml`");
}

#[test]
fn codes_are_found_in_modules_and_functions() {
    let folder = Folder::new();
    let [top, old, deep, local] =
        [("A", 1), ("A", 2), ("B", 3), ("B", 4)].map(|(name, n)| code(name, n));
    let source = format!(
        "{top}mod old {{ #![allow(unused)]\n{old}pub mod r#in {{ {deep}}} }}\nfn main() {{ if !(true) {{ {local}}} }}"
    );
    folder.write("a.rs", source);
    for (item, symbol) in
        [("A", "1"), ("old::A", "2"), ("in::B", "3"), ("old::r#in::B", "3"), ("main::B", "4")]
    {
        assert_eq!(symbols(&folder, &format!("a.rs --item {item}")), json!([symbol]));
    }
    let list = "`A` (line 1), `old::A` (line 3), `old::in::B` (line 4), `main::B` (line 6)";
    folder.fails("design a.rs", 1, &format!("a.rs declares {list}: choose one with `--item`"));
    folder.fails("design a.rs --item B", 1, "`main::B` (line 6): give `--item` one of these paths");
    folder.fails("design a.rs --item new::A", 1, &format!("no code named `new::A`: it has {list}"));
    refuses(&code("Opcode", 1), "--item Opcoed", "did you mean `Opcode`?");
    refuses("mod op;", "--item Op", "`mod name;` is not followed");
}

#[test]
fn the_file_is_read_as_the_compiler_reads_it() {
    let folder = Folder::new();
    let weights = "#[rlpc(weights = [1])]";
    let cases = [
        ("\u{FEFF}#!/usr/bin/env cargo\nreserved_code!(struct A: &str; weights = { \"a\r\nb\" => 1 });".to_owned(), "a\nb"),
        (format!("#[derive(ReservedCode)] {weights} enum A {{ Cafe\u{301} }}"), "Café"),
        (format!("use rlpc::ReservedCode as Coded; #[derive(Coded)] {weights} enum A {{ r#B }}"), "B"),
        (format!("use rlpc::{{reserved_code as make}}; {}", code("A", 7).replace("reserved_code", "make")), "7"),
        (format!("// {}const S: &str = {:?}; {}", code("A", 1), code("A", 2), code("A", 3)), "3"),
        (format!("#[cfg(unix)] #[derive(ReservedCode)] #[serde(x)] {weights} enum A {{ B }}"), "B"),
        (format!("#[app] mod other {{}} /// Tests.\n#[cfg(test)] mod m {{ #[test] fn f() {{ {} }} }}", code("A", 8)), "8"),
        (format!("#[derive(ReservedCode)] #[rlpc(codeword_lengths = [1{}])] enum A {{ {} }}", ", 0".repeat(199), String::from_iter((0..200).map(|n| format!("B{n} = X << {n},")))), "B0"),
        ("#[cfg_attr(unix, derive(ReservedCode))] enum A { #[cfg_attr(unix, rlpc(weight = 1))] B }".to_owned(), "B"),
    ];
    for (source, symbol) in cases {
        folder.write("a.rs", &source);
        assert_eq!(symbols(&folder, "a.rs"), json!([symbol]), "{source}");
    }
}

#[test]
fn a_tagged_enum_goes_by_either_name() {
    let folder = Folder::new();
    let source =
        "#[derive(ReservedCode)] #[serde(tag = \"t\")] #[rlpc(tag = Kind, weights = [2, 1])]
        enum Event<T = Buffer<{ 1 + 1 }>> where T: Copy, { Tick, Key(T) }";
    folder.write("a.rs", source);
    for (item, constant) in
        [("", "EVENT_KEY"), ("--item Event", "EVENT_KEY"), ("--item Kind", "KIND_KEY")]
    {
        assert!(folder.ok(&format!("generate --lang c a.rs {item}")).contains(constant));
    }
}

#[test]
fn what_depends_on_a_build_is_refused() {
    let derive = "#[derive(ReservedCode)] #[rlpc(weights = [1])]";
    let maker = "macro_rules! make { ($n:ident) => { reserved_code! { struct $n: u8; } } }\n";
    let (one, two) = (code("A", 1), code("A", 2));
    let out_dir =
        r#"reserved_code! { struct A: u8; weights = file(concat!(env!("OUT_DIR"), "/w")) }"#;
    let cases = [
        (format!("{derive} enum A {{ B,\n#[cfg(unix)] C }}"), "line 2, column 3: the variant `C`"),
        (format!("{derive} enum A {{ #[cfg_attr(a, cfg_attr(b, cfg(c)))] B }}"), "the variant `B`"),
        (format!("{derive} #[cfg_attr(unix, rlpc(radix = 3))] enum A {{ B }}"), "`#[cfg_attr]`"),
        (format!("{derive} enum A {{ #[cfg_attr(a, rlpc(name = \"C\"))] B }}"), "`#[cfg_attr]`"),
        (format!("#[add_variants] {derive} enum A {{ B }}"), "a macro that changes the enum"),
        (format!("#[cfg(a)] {one} #[cfg(not(a))] {two}"), "`A` (line 1), `A` (line 2), and which"),
        (format!("{maker}make!(A);"), "line 2: the macro `make!` may declare `A`"),
        (format!("#[cfg(a)] {one} cfg_if! {{ if #[cfg(b)] {{ {two} }} }}"), "the macro `cfg_if!`"),
        (
            format!("macro_rules! reserved_code {{ () => {{}} }} {one}"),
            "the macro `reserved_code!`",
        ),
        (
            format!("#[app] mod m {{\n{derive} enum A {{ B }} }}"),
            "changes the declaration on line 2",
        ),
        (
            format!("#[cfg_attr(a, inline, ::x::main)] fn f() {{ {one} }}"),
            "line 1, column 25: this",
        ),
        (format!("#[rewrite] {one}"), "move the declaration out"),
        (out_dir.to_owned(), "the value of `OUT_DIR`"),
    ];
    for (source, message) in cases {
        refuses(&source, "--item A", message);
        refuses(&source, "--item A", "cannot be known from the source alone");
    }
    refuses(maker, "", "the macro `make!` may declare a code");
    refuses(&format!("{maker}{one}"), "", "the macro `make!` may declare more: pass `--item`");
}

#[test]
fn a_mistake_is_shown_with_its_line() {
    let declare = |options: &str| format!("reserved_code! {{\n  struct A: u8;\n  {options}\n}}");
    refuses(&declare("weigths = [1]"), "", "a.rs, line 3, column 3: unknown option `weigths`");
    refuses(&declare("weights = { 300 => 1 }"), "", "a.rs, line 3, column 15: `300` is not");
    refuses("#[derive(ReservedCode)] #[cfg_attr(a)] enum A { B }", "", "expected `cfg_attr(");
    refuses("\nreserved_code! {}", "", "a.rs, line 2, column 1: unexpected end");
    refuses("\nfn main() { \"", "--item A", "a.rs, line 2, column 13: this is not Rust");
    refuses(
        &format!("{}{}", "(".repeat(100_000), ")".repeat(100_000)),
        "--item A",
        "nest more than",
    );
    let folder = Folder::new();
    folder.write("a.rs", b"\n\xFF");
    folder.fails("design a.rs --item A", 1, "a.rs, line 2: this is not UTF-8");
    folder.fails("design none.rs", 1, "none.rs");
}

#[test]
fn no_type_or_expression_overflows_the_stack() {
    let folder = Folder::new();
    for (before, open, middle, close, after) in [
        ("(", "&", "u8", "", ")"),
        ("(", "V<u8, ", "u8", ">", ")"),
        ("(", "V<&u8, ", "u8", ",>", ")"),
        ("(", "V::<'a, ", "u8", ",>", ")"),
        ("=", "-", "1", "+1", ""),
    ] {
        let source = |depth| {
            let (open, close) = (open.repeat(depth), close.repeat(depth));
            let variant = format!("B {before} {open} {middle} {close} {after}");
            format!(
                "#[derive(ReservedCode)] #[rlpc(tag = T, weights = [1])] enum A {{ {variant} }}"
            )
        };
        folder.write("a.rs", source(20));
        folder.ok("generate a.rs");
        refuses(&source(20_000), "", "a type or an expression has over 128 tokens");
    }
}

#[test]
fn flags_cannot_change_a_declared_code() {
    let folder = with_crate();
    for flag in [
        "--lengths 2",
        "--radix 2",
        "--symbols a",
        "--type u8",
        "--verbatim",
        "--optimize size",
        "--name B",
    ] {
        for subcommand in ["design", "generate"] {
            folder.fails(&format!("{subcommand} app/src/op.rs {flag}"), 2, "change it there");
        }
    }
    folder.fails("design --item Op --weights a=>1", 2, "`--item` needs the Rust file");
    folder.fails(
        "design app/src/op.rs --fingerprint 1",
        1,
        "in `--fingerprint`: the code has changed",
    );
    let right = folder.json("design app/src/op.rs")["fingerprint"].as_str().unwrap().to_owned();
    folder.ok(&format!("design app/src/op.rs --fingerprint {right}"));
    for input in ["app/src/op.rs", "app/data/ops.csv"] {
        folder.fails(&format!("generate app/src/op.rs --out {input}"), 2, "is the input");
        folder.fails(&format!("tradeoff app/src/op.rs --svg {input}"), 2, "is the input");
    }
    folder.write("app/src/op.rs", OP.replace("lengths", "fingerprint = 1, lengths"));
    folder.fails(&format!("design app/src/op.rs --fingerprint {right}"), 1, "op.rs, line 4");
}

#[test]
fn tradeoff_starts_from_the_declared_options_and_flags_replace_them() {
    let folder = with_crate();
    let lengths = |line| column(&folder.json(line)["codes"], "lengths");
    assert_eq!(lengths("tradeoff app/src/op.rs --item Op"), json!([[3], [1, 3]]));
    assert_eq!(lengths("tradeoff app/src/op.rs --lengths 1.."), json!([[2], [1, 2]]));
    folder.fails("tradeoff app/src/op.rs --lengths 1", 1, "Op: in `--lengths`");
    folder.write(
        "a.rs",
        "reserved_code! { struct A: u8; symbols = 0..2, codeword_lengths = [1, 1] }",
    );
    folder.fails("tradeoff a.rs", 1, "no weights by which to compare codes");
}

#[test]
fn a_weights_file_may_have_the_ending_of_a_rust_file() {
    let folder = Folder::new();
    folder.write("words.rs", "je,9\nda,7\n");
    assert_eq!(symbols(&folder, "words.rs --lengths 1"), json!(["je", "da"]));
    refuses("fn main() {}", "", "a.rs has no `reserved_code!` or `ReservedCode`");
}

#[test]
fn a_declaration_generates_the_file_that_the_same_flags_do() {
    let folder = Folder::new();
    folder.write("a.rs", "reserved_code! {\n/// Hello.\npub struct A: u8; weights = { 1 => 2, 3 => 4 }, crate = ::rlpc }");
    let flags = "--weights 1=>2,3=>4 --type u8 --name A --doc Hello.";
    for language in ["rust", "c"] {
        let generate = |source| folder.ok(&format!("generate --lang {language} {source}"));
        assert_eq!(generate("a.rs"), generate(flags));
    }
}

#[test]
fn a_code_in_a_module_is_not_blamed_on_a_macro_that_uses_it() {
    let main = r#"mod other; mod op; fn main() { println!("{:?}", Op::Push); }"#;
    refuses(main, "--item Op", "`mod name;` is not followed");
    let folder = with_crate();
    folder.write("app/src/main.rs", main);
    folder.write("app/src/other.rs", "mod inner;");
    folder.write("app/src/other/inner/mod.rs", code("A", 1));
    folder.fails("generate app/src/main.rs --item Op", 1, "declares `Op`: app/src/op.rs");
    folder.fails("design app/src/other.rs --item A", 1, "app/src/other/inner/mod.rs");
}

#[test]
fn rust_is_not_written_into_a_header() {
    let folder = with_crate();
    folder.fails("generate app/src/op.rs --item Op --out x.h", 2, "add `--lang c`");
    assert!(!folder.path("x.h").exists());
    folder.ok("generate words.csv --out x.h");
}

#[test]
fn listed_codewords_are_shown_and_generated() {
    let source =
        r#"reserved_code! { struct A: (u8, i8); codewords = { (0,1) => "1", (2,-1) => "01" } }"#;
    let folder = Folder::new();
    folder.write("a.rs", source);
    let design = folder.json("design a.rs");
    assert_eq!(column(&design["symbols"], "symbol"), json!(["(0, 1)", "(2, -1)"]));
    assert_eq!(column(&design["symbols"], "codeword"), json!(["1", "01"]));
    assert!(folder.ok("design a.rs").contains("no: some bits start no codeword"));
    assert!(folder.ok("generate a.rs").contains("ListedCode<(u8, i8)> for A"));
    folder.fails("generate a.rs --lang c", 1, "only canonical codewords");
    folder.fails("tradeoff a.rs", 1, "the codewords are listed");
    refuses(&source.replace("01", "10"), "", "starts with the codeword `1` of `(0, 1)`");
}
