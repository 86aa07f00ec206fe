//! Each mistake in a declaration is one compile error, on the token at fault.
//!
//! After changing a message, run with `TRYBUILD=overwrite` and read the `.stderr` files again.

#![cfg(all(feature = "macros", feature = "files", feature = "std"))]

use std::fs;
use std::path::PathBuf;

const FOLDERS: &[&str] = &[
    "tests/errors/cases",
    #[cfg(feature = "strings")]
    "tests/errors/strings",
];

fn files(extension: &str) -> impl Iterator<Item = PathBuf> {
    let entries = FOLDERS.iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(move |path| path.extension() == Some(extension.as_ref()))
}

#[test]
fn messages_and_their_places() {
    let cases = trybuild::TestCases::new();
    FOLDERS.iter().for_each(|folder| cases.compile_fail(format!("{folder}/*.rs")));
}

/// The system words its own errors and spells its own paths, so a case about a file that cannot be
/// read belongs in `rlpc-syntax/tests/expansions/missing_files.rs`.
#[test]
fn no_expected_message_depends_on_the_system() {
    for path in files("stderr") {
        let output = fs::read_to_string(&path).unwrap();
        for text in ["os error", "error: /", "$DIR", "$WORKSPACE"] {
            assert!(!output.contains(text), "`{text}` is in {}", path.display());
        }
    }
}

#[test]
fn one_message_for_each_declaration() {
    for path in files("rs") {
        let source = fs::read_to_string(&path).unwrap();
        let declarations = ["reserved_code! {", "packed_strings! {", "ReservedCode)]"]
            .map(|m| source.matches(m).count());
        let output = fs::read_to_string(path.with_extension("stderr")).unwrap();
        let is_message = |line: &&str| line.starts_with("error") || line.starts_with("warning");
        let messages = output.lines().filter(is_message).count();
        assert_eq!(messages, declarations.iter().sum::<usize>(), "in {}", path.display());
    }
}
