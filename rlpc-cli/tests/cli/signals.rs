//! Signals and limits that end a run while it writes a file.

#![cfg(unix)]

use std::io::Write;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use nix::sys::signal::Signal::{self, *};
use nix::sys::signal::{kill, killpg};
use nix::unistd::Pid;

use crate::{Folder, Run, WORDS};

const SIGNALS: [Signal; 8] = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU, SIGALRM, SIGUSR1, SIGUSR2];

fn pid(child: &Child) -> Pid {
    Pid::from_raw(child.id() as i32)
}

impl Folder {
    /// Starts `line` on a pipe, after the shell has run `setup`, and waits for its temporary file.
    fn start(&self, setup: &str, line: &str) -> Child {
        let files = self.names().len();
        let mut command = self.shell(&format!("ulimit -c 0; {setup} exec \"$RLPC\" {line}"));
        command.stdin(Stdio::piped()).stderr(Stdio::piped()).process_group(0);
        let mut child = command.spawn().unwrap();
        while self.names().len() == files {
            assert_eq!(child.try_wait().unwrap(), None, "{line}");
            thread::sleep(Duration::from_micros(200));
        }
        child
    }

    /// Asserts that `child` dies by `signal` with no message, and leaves the folder as it was.
    #[track_caller]
    fn assert_ends_cleanly(&self, child: Child, signal: Signal, line: &str) {
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.signal(), Some(signal as i32), "{line}: {signal}: {output:?}");
        assert_eq!(output.stderr, b"", "{line}: {signal}");
        assert_eq!(self.names(), ["words.csv"], "{line}: {signal}");
        assert_eq!(self.read("words.csv"), WORDS, "{line}: {signal}");
    }
}

/// A command inherits the signals that the tests ignore, as they do under `nohup`.
fn signals_that_are_not_ignored() -> impl Iterator<Item = Signal> {
    SIGNALS.into_iter().filter(|&signal| {
        let script = format!("ulimit -c 0; kill -{} $$", signal as i32);
        let is_fatal = !Folder::new().shell(&script).status().unwrap().success();
        assert!(is_fatal || signal != SIGTERM);
        is_fatal
    })
}

/// The input ends right after the signal, so the command races to finish a file that looks whole.
#[test]
fn input_that_a_signal_ends_never_becomes_a_file() {
    let (folder, file) = (Folder::new(), rlpc::io::Encoder::new(Vec::new()).finish().unwrap());
    let jobs: [(&str, &[u8]); 4] = [
        ("compress -o new", b"the first half"),
        ("compress -f -o words.csv", b""),
        ("decompress -f -o words.csv", &file),
        ("decompress -o new", &file[..8]),
    ];
    for signal in signals_that_are_not_ignored() {
        for threads in [1, 2, 16] {
            for (job, input) in jobs.repeat(4) {
                let line = format!("{job} --threads {threads}");
                let mut child = folder.start("", &line);
                child.stdin.as_mut().unwrap().write_all(input).unwrap();
                kill(pid(&child), signal).unwrap();
                drop(child.stdin.take());
                folder.assert_ends_cleanly(child, signal, &line);
            }
        }
    }
}

/// As a terminal does for Ctrl-C, this signals a whole pipeline, which may still be starting.
#[test]
fn a_pipeline_can_be_interrupted_at_any_moment() {
    let (folder, mut rng) = (Folder::new(), fastrand::Rng::with_seed(1));
    for run in 0..100 {
        let line = format!("compress -f -o words.csv --threads {}", 1 + run % 3);
        let mut command = folder.command(&line);
        command.stdin(Stdio::piped()).stderr(Stdio::piped()).process_group(0);
        let mut child = command.spawn().unwrap();
        let mut producer = (Command::new("sleep").arg("600"))
            .stdout(child.stdin.take().unwrap())
            .process_group(pid(&child).as_raw())
            .spawn()
            .unwrap();
        thread::sleep(Duration::from_micros(rng.u64(..5000)));
        // The system signals a group's members one by one, so the command goes first, to be sure
        // that its input is still open.
        kill(pid(&child), SIGTERM).unwrap();
        killpg(pid(&child), SIGTERM).unwrap();
        folder.assert_ends_cleanly(child, SIGTERM, &line);
        producer.wait().unwrap();
    }
}

#[test]
fn a_signal_ends_a_run_whose_input_stays_open() {
    let folder = Folder::new();
    for signal in signals_that_are_not_ignored() {
        let mut child = folder.start("", "compress -o new");
        let _input = child.stdin.take();
        kill(pid(&child), signal).unwrap();
        folder.assert_ends_cleanly(child, signal, "compress");
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    for signal in SIGNALS {
        let folder = Folder::new();
        let mut child = folder.start(&format!("trap '' {};", signal as i32), "compress -o new");
        kill(pid(&child), signal).unwrap();
        child.stdin.take().unwrap().write_all(WORDS.as_bytes()).unwrap();
        assert!(child.wait().unwrap().success(), "{signal}");
        assert_eq!(folder.ok("decompress < new"), WORDS);
    }
}

#[test]
fn a_limit_on_file_sizes_is_an_error_and_leaves_no_file() {
    let folder = Folder::new();
    folder.write("in", WORDS.repeat(100));
    folder.write("old", "old");
    folder.ok("compress in");
    let names = folder.names();
    for job in [
        "generate words.csv -o",
        "tradeoff words.csv --svg",
        "compress in -fo",
        "decompress in.rlpc -fo",
    ] {
        for out in ["new", "old"] {
            let run = Run::of(&mut folder.shell(&format!("ulimit -f 1; \"$RLPC\" {job} {out}")));
            assert_eq!(run.status, Some(1), "{job}: {run:?}");
            assert!(run.stderr.starts_with(&format!("error: cannot write {out}: ")), "{run:?}");
            assert_eq!((&folder.names(), &*folder.read("old")), (&names, "old"), "{job}");
        }
    }
}
