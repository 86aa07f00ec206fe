//! Holds generated C and JavaScript to the macros' codes, with real compilers and engines.
//! CI's stage `c` runs these.

mod codes;
mod flash;
mod guide;
mod messages;
mod script;

use std::collections::BTreeSet;
use std::fs::File;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use fastrand::Rng;
use rlpc_testkit::scratch::{RLPC, Scratch};

use self::codes::CODES;
use self::script::{Call, CallKind};
use crate::{Folder, Run};

const WARNINGS: &str = "-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror";
const SANITIZERS: &str = "-fsanitize=address,undefined -fno-sanitize-recover=all";
const HOST_COMPILERS: [&str; 4] = [
    "gcc -std=c2x -ffreestanding",
    "g++ -std=c++11 -x c++",
    "clang -std=c99 -ffreestanding -nostdlibinc",
    "clang -std=c++20 -x c++ -Wsign-conversion",
];
const AVR_COMPILERS: [&str; 2] = [
    "avr-gcc -std=c99 -mmcu=atmega328p -ffreestanding",
    "avr-g++ -std=c++11 -mmcu=atmega328p -x c++",
];

/// The status that `driver.rs` gives where C may find an unused pattern, an end or a bad value.
const IMPOSSIBLE_COUNT: u64 = 0xFF;

/// Random codes as headers, and calls with the answers that Rust gives.
struct Transcript {
    headers: Vec<String>,
    calls: Vec<(Call, Vec<u64>)>,
}

static TRANSCRIPT: LazyLock<Transcript> = LazyLock::new(|| {
    let (folder, rng) = (Folder::new(), &mut Rng::with_seed(0));
    let codes = Vec::from_iter((0..CODES).map(codes::declare));
    let source = String::from_iter(codes.iter().map(|code| format!("{}\n", code.source)));
    folder.write("codes.rs", &source);
    let header = |index| folder.ok(&format!("generate codes.rs --item C{index} --lang c"));
    let headers = Vec::from_iter((0..CODES).map(header));

    let user = user_crate("c-peer", RLPC);
    user.write("src/codes.rs", source);
    user.write("src/main.rs", include_str!("../../data/driver.rs"));
    let has_to_end = |index: usize| headers[index].contains("_decode_to_end(");
    let drivers = codes.iter().enumerate().map(|(index, code)| {
        let to_end = if has_to_end(index) { ", decode_to_end" } else { "" };
        format!("|call| drive!(call, {}{to_end}),\n", code.driver)
    });
    user.write("src/calls.rs", format!("[{}]", String::from_iter(drivers)));
    let driver = build(&user);
    let ask = |calls: Vec<Call>| {
        let answers = script::answers(&answer(&folder, &driver, calls.iter()));
        assert_eq!(answers.len(), calls.len());
        Vec::from_iter(calls.into_iter().zip(answers))
    };

    let writing = |index| script::writing(index, &codes[index], &c_values(&headers[index]), rng);
    let mut calls = ask((0..CODES).flat_map(writing).collect());
    let following = |(call, answer): &(Call, Vec<u64>)| {
        script::following(call, answer, has_to_end(call.code), rng)
    };
    calls.extend(ask(calls.iter().flat_map(following).collect()));
    Transcript { headers, calls }
});

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn user_crate(name: &str, dependencies: &str) -> Scratch {
    Scratch::new(workspace(), env!("CARGO_TARGET_TMPDIR").as_ref(), name, dependencies)
}

/// Builds a user's crate, and returns its program.
fn build(user: &Scratch) -> PathBuf {
    user.cargo("build --offline").unwrap_or_else(|errors| panic!("{errors}"));
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("target/debug").join(&user.name)
}

/// Runs `line`, a program and its arguments between spaces, which must succeed.
#[track_caller]
fn run(folder: &Folder, line: &str) -> Run {
    let (program, arguments) = line.split_once(' ').unwrap();
    let run =
        Run::of(Command::new(program).args(arguments.split(' ')).current_dir(folder.path(".")));
    assert_eq!(run.status, Some(0), "{line}: {}", run.stderr);
    run
}

/// What a driver prints for `calls`.
fn answer<'a>(folder: &Folder, driver: &Path, calls: impl Iterator<Item = &'a Call>) -> String {
    folder.write("script", String::from_iter(calls.map(Call::to_string)));
    let run = Run::of(Command::new(driver).stdin(File::open(folder.path("script")).unwrap()));
    assert_eq!((run.status, &*run.stderr), (Some(0), ""));
    run.stdout
}

/// The values of a header's symbol type.
fn c_values(header: &str) -> RangeInclusive<i128> {
    let ty = header.split_once("\ntypedef ").unwrap().1.split_once("_t ").unwrap().0;
    let bits: u32 = ty.trim_start_matches(char::is_alphabetic).parse().unwrap();
    let least = if ty.starts_with('u') { 0 } else { -(1 << (bits - 1)) };
    least..=least + (1 << bits) - 1
}

/// A folder with `driver.c`, and the headers of the codes at `indices` for it.
fn c_driver(indices: impl Iterator<Item = usize>) -> Folder {
    let (folder, mut includes, mut list) = (Folder::new(), String::new(), String::new());
    for index in indices {
        let header = &TRANSCRIPT.headers[index];
        folder.write(&format!("c{index}.h"), header);
        includes += &format!("#include \"c{index}.h\"\n").repeat(2);
        let [to_end, name] = ["decode_to_end", "name"].map(|function| {
            let own = format!("c{index}_{function}");
            if header.contains(&own) { own } else { format!("NO_{}", function.to_uppercase()) }
        });
        list += &format!(" X(c{index}, C{index}, {to_end}, {name})");
    }
    folder.write("codes.h", format!("{includes}#define CODES(X){list}\n"));
    folder.write("driver.c", include_str!("../../data/driver.c"));
    folder
}

#[track_caller]
fn assert_agrees(output: &str, expected: &[(Call, Vec<u64>)]) {
    let answers = script::answers(output);
    assert_eq!(answers.len(), expected.len());
    for (found, (call, expected)) in answers.iter().zip(expected) {
        let is_refused_later = *expected == [IMPOSSIBLE_COUNT] && matches!(found[..], [3 | 4 | 8]);
        assert!(
            found == expected || is_refused_later,
            "{call:?}\nC: {found:?}\nRust: {expected:?}"
        );
    }
}

#[test]
#[ignore = "needs gcc, and builds a crate"]
fn random_codes_agree_with_rust_under_the_sanitizers() {
    let Transcript { headers, calls } = &*TRANSCRIPT;
    let folder = c_driver(0..CODES);
    run(&folder, &format!("gcc -std=c99 {WARNINGS} {SANITIZERS} driver.c -o driver"));
    let output = answer(&folder, &folder.path("driver"), calls.iter().map(|(call, _)| call));
    assert_agrees(&output, calls);

    // The seeds must reach every error, and every form that a header can take.
    let status = |(call, answer): &(Call, Vec<u64>)| match call.kind {
        CallKind::Read | CallKind::Describe => 0,
        _ => answer[0],
    };
    let statuses = BTreeSet::from_iter(calls.iter().map(status));
    assert_eq!(statuses, (0..=8).chain([IMPOSSIBLE_COUNT]).collect());
    let forms = [
        "typedef uint64_t c",
        "length = 64;",
        "middle",
        "symbol + ",
        "symbol - ",
        "long_name",
        "high = 0u",
        "value >= 0xD800u",
    ];
    for form in forms {
        assert!(headers.iter().any(|header| header.contains(form)), "no header has `{form}`");
    }
}

#[test]
#[ignore = "needs g++, clang and avr-gcc, and builds a crate"]
fn headers_compile_with_no_warning_as_c_and_as_c_plus_plus() {
    let folder = c_driver(0..CODES);
    folder.write("all.c", "#include \"codes.h\"\n");
    for compiler in [&HOST_COMPILERS[..], &AVR_COMPILERS].concat() {
        run(&folder, &format!("{compiler} {WARNINGS} -fsyntax-only all.c"));
    }
}

/// Tables take RAM on an AVR, and the script takes flash, so each code gets a program of its own.
#[test]
#[ignore = "needs avr-gcc and simavr, and builds a crate"]
fn codes_agree_with_rust_where_int_has_16_bits() {
    for index in (0..CODES).filter(|index| index % 4 == 0 || index % 11 == 2) {
        let mut room = 20_000;
        let own = TRANSCRIPT.calls.iter().filter(|(call, _)| call.code == index).step_by(5);
        let short = own.filter(|(call, _)| call.to_string().len() < 400);
        let fitting = short.take_while(|(call, _)| {
            room -= call.to_string().len() as isize;
            room > 0
        });
        let calls = Vec::from_iter(
            fitting.map(|(call, answer)| (call.clone().for_code(0), answer.clone())),
        );
        assert!(calls.len() > 50, "C{index} has only {} calls", calls.len());
        let folder = c_driver(index..index + 1);
        let script = String::from_iter(calls.iter().map(|(call, _)| call.to_string()));
        folder
            .write("script.inc", String::from_iter(script.bytes().map(|byte| format!("{byte},"))));
        run(
            &folder,
            &format!("avr-gcc -std=c99 -mmcu=atmega1284p -Os {WARNINGS} driver.c -o driver"),
        );
        // The simulator shows each line from the serial port in green, with a dot for its end.
        let log = run(&folder, "simavr --mcu atmega1284p --freq 16000000 driver").stderr;
        let lines = log.split("\x1B[32m").skip(1).map(|line| line.split_once('.').unwrap().0);
        assert_agrees(&Vec::from_iter(lines).join(" "), &calls);
    }
}
