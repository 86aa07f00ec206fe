//! `rlpc decompress` on a pipe that stays open.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use rlpc::io::Encoder;

use crate::Folder;

#[test]
fn each_chunk_or_its_error_comes_without_more_input() {
    for threads in [1, 2, 16] {
        let folder = Folder::new();
        let (output, both) = std::io::pipe().unwrap();
        let mut child = (folder.command(&format!("decompress --threads {threads}")))
            .stdin(Stdio::piped())
            .stdout(both.try_clone().unwrap())
            .stderr(both)
            .spawn()
            .unwrap();
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            BufReader::new(output).lines().try_for_each(|line| sender.send(line.unwrap()))
        });
        let next_line = || lines.recv_timeout(Duration::from_secs(60)).expect("the command waits");

        let (mut input, mut encoder) = (child.stdin.take().unwrap(), Encoder::new(Vec::new()));
        let mut send = |line: &str, damage: u8| {
            writeln!(encoder, "{line}").and_then(|()| encoder.flush()).unwrap();
            let mut record = std::mem::take(encoder.get_mut());
            *record.last_mut().unwrap() ^= damage;
            input.write_all(&record).unwrap();
        };
        // This passes the end of a group of eight, and later chunks reuse the first one's code.
        for number in 0..10 {
            let line = format!("{number}{}", "aaaabbc".repeat(100));
            send(&line, 0);
            assert_eq!(next_line(), line);
        }
        send("damaged", 1);
        assert!(next_line().contains("(chunk 10, "));
        assert_eq!(child.wait().unwrap().code(), Some(1));
    }
}
