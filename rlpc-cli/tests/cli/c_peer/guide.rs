//! Follows the guides to other languages, each in an empty folder.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use rlpc_testkit::scratch::RLPC;

use super::{messages, user_crate, workspace};
use crate::Run;

/// The last file that `text` names between backticks.
fn file_name(text: &str) -> &str {
    let is_file =
        |word: &&str| [".csv", ".rs", ".c", ".py", ".js"].iter().any(|end| word.ends_with(end));
    text.split('`').skip(1).step_by(2).filter(is_file).last().expect("a file's name comes first")
}

#[test]
#[ignore = "needs a C compiler and python3, and builds a crate"]
fn the_guide_to_symbol_codes_works_as_written() {
    follow("docs/other-languages.md", "link", RLPC);
}

#[test]
#[ignore = "needs a C compiler and node, and builds a crate"]
fn the_guide_to_messages_works_as_written() {
    follow("docs/mixed-fleet.md", "fleet", messages::DEPENDENCIES);
}

/// Writes the page's files into the crate `name`, and checks that each command prints what it shows.
fn follow(page: &str, name: &str, dependencies: &str) {
    let page = fs::read_to_string(workspace().join(page)).unwrap();
    let (user, parent) = (user_crate(name, dependencies), Path::new(env!("CARGO_TARGET_TMPDIR")));
    let installed = Path::new(env!("CARGO_BIN_EXE_rlpc")).parent().unwrap();
    let search_path = format!("{}:{}", installed.display(), env::var("PATH").unwrap());
    let mut commands = 0;
    for [before, block] in Vec::from_iter(page.split("```")).as_chunks().0 {
        let (language, text) = block.split_once('\n').unwrap();
        if language != "console" {
            user.write(file_name(before), text);
            continue;
        }
        for step in text.split("$ ").skip(1) {
            let (line, expected) = step.split_once('\n').unwrap();
            let mut shell = Command::new("sh");
            shell.args(["-c", line]).current_dir(parent.join(name)).env("PATH", &search_path);
            let run = Run::of(shell.env("CARGO_TARGET_DIR", parent.join("target")));
            assert_eq!((run.status, &*run.stdout, &*run.stderr), (Some(0), expected, ""), "{line}");
            commands += 1;
        }
    }
    assert_eq!(commands, page.matches("\n$ ").count());
}
