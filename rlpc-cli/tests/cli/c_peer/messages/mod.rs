//! Holds the C and the JavaScript for message codes to the macro's codes, over random types.

mod edges;
mod shapes;
mod variants;

use std::fs::File;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use super::{SANITIZERS, WARNINGS, build, run, user_crate};
use crate::{Folder, Run};

const CODES: usize = 18;

/// The guide's crate has these too, so that the two share one build of them.
pub(super) const DEPENDENCIES: &str = "
    rlpc = { path = '$RLPC', features = ['serde'] }
    serde = { version = '1', features = ['derive'] }";

/// Some bytes, and what each driver must print for them.
struct Case {
    input: String,
    c: String,
    js: String,
    is_damaged: bool,
}

struct Transcript {
    /// It has `w0.json`, `w0.h`, `w0.js` and so on, and `codes.h` for the driver.
    folder: Folder,
    cases: Vec<Case>,
}

/// Declares the code at `index` twice. `W` has limits, and `Free` writes messages that pass them.
fn declare(index: usize, profile: &Path) -> String {
    let lengths = if index % 3 == 2 { "lengths = [3, 9, 32]," } else { "" };
    let limits = match index {
        4 => "max_depth = 2",
        6 => "max_depth = 9, max_items = 60",
        _ => ["", "max_items = 6", "", "max_depth = 2"][index % 4],
    };
    let code = |name: &str, limits: &str| {
        format!(
            "rlpc::reserved_code! {{ struct {name}{index}: message_peer::t{index}::Message; \
             weights = profile({profile:?}), {lengths} {limits} }}\n"
        )
    };
    code("W", limits) + &code("Free", "")
}

/// The crate is built twice: to train, and then with the profiles.
static TRANSCRIPT: LazyLock<Transcript> = LazyLock::new(|| {
    let types = Vec::from_iter((0..CODES).map(shapes::message_type));
    let each = |line: &dyn Fn(usize) -> String| String::from_iter((0..CODES).map(line));
    let dependencies = format!("{DEPENDENCIES}\nfastrand = '2'\nserde_bytes = '0.11'");
    let (folder, user) = (Folder::new(), user_crate("message_peer", &dependencies));
    let sample = include_str!("../../../data/messages/sample.rs");
    user.write("src/lib.rs", sample.to_owned() + &each(&|index| types[index].rust.clone()));
    let calls = each(&|index| format!("train::<t{index}::Message>({index});"));
    user.write("src/main.rs", format!("use message_peer::*; fn main() {{ {calls} }}"));
    let trainer = Run::of(Command::new(build(&user)).current_dir(folder.path(".")));
    assert_eq!(trainer.status, Some(0), "{}", trainer.stderr);

    let codes = each(&|index| declare(index, &folder.path(&format!("w{index}.json"))));
    let calls = each(&|index| format!("print_cases({index}, &W{index}, &Free{index});"));
    user.write("src/codes.rs", format!("{codes}fn main() {{ {calls} }}"));
    user.write("src/main.rs", include_str!("../../../data/messages/cases.rs"));
    let printer = Run::of(&mut Command::new(build(&user)));
    assert_eq!(printer.status, Some(0), "{}", printer.stderr);
    let case = |line: &str| {
        let [input, c, js, is_damaged] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        Case { input: input.into(), c: c.into(), js: js.into(), is_damaged: is_damaged == "true" }
    };

    folder.write("src/codes.rs", codes);
    for index in 0..CODES {
        for (language, ending) in [("c", "h"), ("js", "js")] {
            let out = format!("--out w{index}.{ending}");
            folder.ok(&format!("generate src/codes.rs --item W{index} --lang {language} {out}"));
        }
    }
    let includes = each(&|index| format!("#include \"w{index}.h\"\n"));
    let (printers, list) = (each(&|it| types[it].c.clone()), each(&|it| format!(" X({it})")));
    folder.write("all.c", includes.repeat(2));
    folder.write("codes.h", format!("{includes}{printers}#define CODES(X){list}\n"));
    Transcript { folder, cases: printer.stdout.lines().map(case).collect() }
});

#[track_caller]
fn assert_agrees(output: &str, cases: &[&Case], expected: impl Fn(&Case) -> &str) {
    assert_eq!(output.lines().count(), cases.len());
    for (found, &case) in output.lines().zip(cases) {
        // Rust has no error of its own for a bad tag. Damaged bytes may also have several faults, of
        // which any may be reported.
        let [found, expected] = [found, expected(case)].map(|answer| {
            let vague = answer.strip_suffix("tag").or(answer.strip_suffix("deep"));
            vague.filter(|_| case.is_damaged).unwrap_or(answer)
        });
        assert_eq!(found, expected, "{}", case.input);
    }
}

#[test]
#[ignore = "needs gcc, and builds a crate"]
fn c_reads_and_writes_what_rust_does_under_the_sanitizers() {
    let Transcript { folder, cases } = &*TRANSCRIPT;
    folder.write("driver.c", include_str!("../../../data/messages/driver.c"));
    folder.write("script", String::from_iter(cases.iter().map(|case| case.input.clone() + "\n")));
    run(folder, &format!("gcc -std=c99 {WARNINGS} {SANITIZERS} driver.c -o driver"));
    let script = File::open(folder.path("script")).unwrap();
    let driver = Run::of(Command::new(folder.path("driver")).stdin(script));
    assert_eq!((driver.status, &*driver.stderr), (Some(0), ""));
    assert_agrees(&driver.stdout, &Vec::from_iter(cases), |case| &case.c);

    // The seeds must reach each outcome, and each part of the format.
    for outcome in ["!version", "!tag", "short\n", "short; ", " 0; ", " 1; "] {
        assert!(driver.stdout.contains(outcome), "no case gives `{outcome}`");
    }
    assert!(cases.iter().any(|case| !case.is_damaged && case.c == "!deep"));
    assert!(cases.iter().any(|case| !case.is_damaged && case.c == "!"), "none has too many items");
    let survivors = cases.iter().filter(|case| case.is_damaged && !case.c.contains('!'));
    assert!(survivors.count() > cases.len() / 10);
    let profiles = String::from_iter((0..CODES).map(|it| folder.read(&format!("w{it}.json"))));
    let parts = "decimals unit escaped spare link array map bytes char bool u128 i128 f32 f64";
    for part in parts.split(' ').map(|part| format!("\"{part}\"")).chain(["#change2".to_owned()]) {
        assert!(profiles.contains(&part), "no profile has {part}");
    }
}

/// Runs every `step`th case under `engine`.
fn check_javascript(engine: &str, step: usize) {
    let Transcript { folder, cases } = &*TRANSCRIPT;
    let cases = Vec::from_iter(cases.iter().step_by(step));
    let decoder = |index: usize| {
        let source = folder.read(&format!("w{index}.js"));
        format!("(function (module) {{ \"use strict\";\n{source}\nreturn module.exports; }})({{}})")
    };
    let decoders = Vec::from_iter((0..CODES).map(decoder)).join(",\n");
    let inputs = Vec::from_iter(cases.iter().map(|case| &case.input));
    let driver = include_str!("../../../data/messages/driver.js");
    let script = format!("var DECODERS = [{decoders}];\nvar CASES = {inputs:?};\n{driver}");
    folder.write(&format!("{engine}.js"), script);
    assert_agrees(&run(folder, &format!("{engine} {engine}.js")).stdout, &cases, |case| &case.js);
}

#[test]
#[ignore = "needs node, and builds a crate"]
fn javascript_reads_what_rust_does_under_node() {
    check_javascript("node", 1);
}

/// Duktape is slow, so it takes only some of the cases.
#[test]
#[ignore = "needs duk, and builds a crate"]
fn javascript_reads_what_rust_does_under_duktape() {
    check_javascript("duk", 7);
}

#[test]
#[ignore = "needs g++ and clang, and builds a crate"]
fn headers_compile_with_no_warning_as_c_and_as_c_plus_plus() {
    for compiler in super::HOST_COMPILERS {
        run(&TRANSCRIPT.folder, &format!("{compiler} {WARNINGS} -fsyntax-only all.c"));
    }
}
