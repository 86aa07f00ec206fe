//! The `rlpc` binary, run as a user runs it.

mod c_header;
mod c_peer;
mod columns;
mod compress;
mod count;
mod design;
mod generate;
mod manners;
mod messages;
mod pasting;
mod pipes;
mod rust_files;
mod signals;
mod targets;
mod tradeoff;
mod translations;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const WORDS: &str = include_str!("../data/words.csv");

/// Symbols that mean something to a terminal, a spreadsheet, or one of the languages written.
const HOSTILE: [&str; 12] = [
    "=1+1",
    "@SUM(A1)",
    "-2",
    "\x1B[31m",
    "\u{9B}2J",
    "\u{202E}ab",
    "*/",
    "\"q\"",
    "a\\n",
    "<b>&",
    "\x7F",
    "\u{E0041}",
];

/// An empty working directory, but for `words.csv`.
struct Folder(TempDir);

#[derive(Debug)]
struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("words.csv", WORDS);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path("")).unwrap();
        let mut names: Vec<_> =
            entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The command that runs `script`, in which `$RLPC` is the binary.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Command {
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).env("RLPC", env!("CARGO_BIN_EXE_rlpc"));
        shell.env_remove("CLICOLOR_FORCE").current_dir(self.0.path());
        shell
    }

    /// The command for `line`: arguments between single spaces, and then perhaps `< file`.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rlpc"));
        let (line, stdin) = match line.split_once(" < ") {
            Some((line, name)) => (line, fs::File::open(self.path(name)).unwrap().into()),
            None => (line, Stdio::null()),
        };
        command.args(line.split_terminator(' ')).stdin(stdin).current_dir(self.0.path());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    /// What a run prints, which must succeed.
    #[track_caller]
    fn ok(&self, line: &str) -> String {
        let run = Run::of(&mut self.command(line));
        assert_eq!(run.status, Some(0), "{line}: {}", run.stderr);
        run.stdout
    }

    #[track_caller]
    fn json(&self, line: &str) -> Value {
        let (subcommand, rest) = line.split_once(' ').unwrap();
        serde_json::from_str(&self.ok(&format!("{subcommand} --json {rest}"))).unwrap()
    }

    /// Asserts that a run exits with `status`, prints no result, and gives one such error.
    #[track_caller]
    fn fails(&self, line: &str, status: i32, message: &str) {
        let run = Run::of(&mut self.command(line));
        assert_eq!((run.status, &*run.stdout), (Some(status), ""), "{line}: {}", run.stderr);
        assert!(run.stderr.contains(message), "{line}: {}", run.stderr);
        assert_eq!(run.stderr.matches("error:").count(), 1, "{line}: {}", run.stderr);
    }
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        Self { status: output.status.code(), stdout, stderr }
    }
}

/// One field of each object in a JSON list.
fn column(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|object| object[field].clone()).collect()
}

#[track_caller]
fn assert_safe_on_a_terminal(text: &str) {
    let is_risky = |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{202E}' | '\u{E0041}');
    assert!(!text.contains(is_risky), "{text:?}");
}
