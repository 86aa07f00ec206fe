//! The Rust that the command prints, in a user's crate.

use std::path::Path;

use rlpc_testkit::scratch::{RLPC, Scratch};
use serde_json::Value;

use crate::{Folder, HOSTILE, Run, WORDS};

fn declaration(report: &str) -> &str {
    &report[report.find("rlpc::reserved_code!").unwrap()..]
}

#[test]
fn a_path_starts_at_the_manifest() {
    let folder = Folder::new();
    folder.write("Cargo.toml", "");
    folder.write("data/w.csv", "a,1\n");
    let run = Run::of(folder.command("design ./w.csv").current_dir(folder.path("data")));
    assert!(run.stdout.contains("weights = file(\"data/w.csv\"),\n"), "{run:?}");
}

#[test]
fn weights_from_standard_input_are_written_out() {
    let folder = Folder::new();
    folder.write("w", "char,count\na,1.5\n\\n,2\n");
    let report = folder.ok("design - < w");
    assert!(report.contains("weights = { 'a' => 1.5, '\\n' => 2 },\n"), "{report}");
}

#[test]
fn ranges_and_the_escape_are_written_out() {
    let folder = Folder::new();
    for (arguments, expected) in [
        ("0=>7,1..10=>2,..0=>1,_=>1 --type i8", "{ 0 => 7, 1..=9 => 2, -128..=-1 => 1, _ => 1 }"),
        ("200=>9,_=>1 --type u16", "{ 200 => 9, _ => 1 }"),
        ("a..=z=>9,_=>1", "{ 'a'..='z' => 9, _ => 1 }"),
        ("5..=5=>1", "{ 5..=5 => 1 }"),
        // With no range beside it, `_` is a character like any other.
        ("a=>9,_=>1 --type char", "{ 'a' => 9, '_' => 1 }"),
    ] {
        let report = folder.ok(&format!("design --weights={arguments}"));
        assert!(report.contains(&format!("weights = {expected},\n")), "{report}");
    }
}

#[test]
#[ignore = "builds a crate, and the macros with it"]
fn declarations_and_generated_files_compile_and_agree() {
    let folder = Folder::new();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let parent = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let user = Scratch::new(root, parent, "pasted", RLPC);
    user.write("words.csv", WORDS);
    let hostile: Value =
        HOSTILE.iter().zip(1..).map(|(&symbol, weight)| (symbol, weight)).collect();
    folder.write("hostile.json", hostile.to_string());

    let calls = [
        "words.csv --lengths 2,4..=6,9.. --max-distinct 2 --cost power(1.5) --optimize size",
        "words.csv --cost 2=>1,4=>2.5 --crate rlpc --visibility pub(crate)",
        "--sample words.csv --lengths 3..13",
        "--sample - --unit chars --radix 3 < hostile.json",
        "- < hostile.json",
        "--symbols -2..2,300 --weights 1e30,2,0.5,1e-9,0",
        "--symbols b'a'..=b'c',250.. --codeword-lengths [4;9]",
    ];
    let (mut items, mut prints, mut expected) = (String::new(), String::new(), String::new());
    for (index, call) in calls.iter().enumerate() {
        let report = folder.ok(&format!("design --name Pasted{index} {call}"));
        let generated = folder.ok(&format!("generate --name Generated {call}"));
        user.write(&format!("src/code{index}.rs"), generated);
        items += &format!("{}mod code{index};\n", declaration(&report));
        let fingerprint = folder.json(&format!("design {call}"))["fingerprint"].clone();
        for code in [format!("Pasted{index}"), format!("code{index}::Generated")] {
            prints += &format!("println!(\"\\\"{{:#010X}}\\\"\", {code}.fingerprint());\n");
            expected += &format!("{fingerprint}\n");
        }
    }
    user.write("src/main.rs", format!("#![deny(warnings)]\n{items}fn main() {{\n{prints}}}\n"));
    assert_eq!(user.cargo("run --offline").unwrap_or_else(|error| panic!("{error}")), expected);
}

#[test]
#[ignore = "builds a crate"]
fn a_file_generated_from_an_enum_takes_its_place_and_needs_no_macro() {
    let folder = Folder::new();
    let source = "
        #[derive(Clone, Copy, rlpc::ReservedCode)]
        #[cfg_attr(all(), derive(Debug))]
        pub enum Op { #[rlpc(weight = 1)] Push, #[rlpc(weight = 2, name = \"Drop\")] Pop }
        #[derive(rlpc::ReservedCode)]
        #[rlpc(tag = Kind, weights = [1, 2, 3])]
        pub enum Event<T> { Tick, Key(T), Move { by: T } }";
    folder.write("a.rs", source);
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let dependency = "rlpc = { path = '$RLPC', default-features = false }";
    let user = Scratch::new(root, env!("CARGO_TARGET_TMPDIR").as_ref(), "expanded", dependency);
    let mut expected = "Pop Key".to_owned();
    for (item, file) in [("Op", "src/op.rs"), ("Event", "src/event.rs")] {
        user.write(file, folder.ok(&format!("generate a.rs --item {item}")));
        let code = folder.json(&format!("design a.rs --item {item}"));
        expected += &format!(" {}", code["fingerprint"].as_str().unwrap());
    }
    let main = r#"mod event; mod op; use {event::*, op::*};
        fn main() {
            let (op, kind) = (Op::CODE.fingerprint(), Kind::CODE.fingerprint());
            print!("{:?} {:?} {op:#010X} {kind:#010X}", Op::Pop, Kind::from(&Event::Key(1)));
        }"#;
    user.write("src/main.rs", main);
    assert_eq!(user.cargo("run --offline").unwrap_or_else(|error| panic!("{error}")), expected);
}
