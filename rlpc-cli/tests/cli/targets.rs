//! Outputs that are descriptors or links, or that belong to another user.

#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{MetadataExt, chown, symlink};

use crate::{Folder, Run, WORDS};

/// Lines that end with the flag for an output, once `packed` has been made.
const WRITERS: [&str; 2] = ["generate words.csv --out", "decompress packed -qf --out"];

fn folder_with_packed_words() -> Folder {
    let folder = Folder::new();
    folder.ok("compress words.csv -o packed");
    folder
}

#[test]
fn a_descriptor_is_written_and_its_file_is_not_replaced() {
    let folder = folder_with_packed_words();
    symlink("/dev/stdout", folder.path("link")).unwrap();
    let mut outs = vec![
        ("/dev/stdout", 1),
        ("/dev/stderr", 2),
        ("/dev/fd/1", 1),
        ("/dev/fd/7", 7),
        ("link", 1),
    ];
    outs.extend(cfg!(target_os = "linux").then_some(("/proc/self/fd/1", 1)));
    for writer in WRITERS {
        let text = folder.ok(&format!("{writer} -"));
        for (out, number) in &outs {
            folder.write("all", "first\n");
            let both = format!("\"$RLPC\" {writer} {out} && echo last >&{number}");
            let run = Run::of(&mut folder.shell(&format!("{{ {both}; }} {number}>> all")));
            assert_eq!(run.status, Some(0), "{writer} {out}: {run:?}");
            assert_eq!(folder.read("all"), format!("first\n{text}last\n"), "{writer} {out}");
        }
    }
}

#[test]
fn links_are_kept_even_if_their_file_is_new() {
    for writer in WRITERS {
        let folder = folder_with_packed_words();
        fs::create_dir(folder.path("sub")).unwrap();
        let links = [("outer", "sub/inner"), ("sub/inner", "7"), ("loop", "loop"), ("lost", "a/b")];
        links.iter().for_each(|(link, to)| symlink(to, folder.path(link)).unwrap());

        folder.fails("compress words.csv -o outer", 1, "already exists; use --force");
        folder.ok(&format!("{writer} outer"));
        assert_eq!(folder.read("sub/7"), folder.ok(&format!("{writer} -")));
        folder.fails(&format!("{writer} loop"), 1, "cannot write loop");
        folder.fails(&format!("{writer} lost"), 1, "cannot write lost");
        assert!(links.iter().all(|(link, _)| folder.path(link).is_symlink()));
    }
}

#[test]
fn root_keeps_the_owner() {
    let folder = Folder::new();
    folder.write("old.rs", "old");
    let owner = |name| folder.path(name).metadata().map(|file| (file.uid(), file.gid())).unwrap();
    // Only root can give the files away. For anyone else, the owner to keep is their own.
    _ = ["words.csv", "old.rs"].map(|name| chown(folder.path(name), Some(1234), Some(567)));
    let expected = owner("words.csv");

    folder.ok("compress words.csv");
    folder.ok("decompress words.csv.rlpc -o back");
    folder.ok("generate words.csv --out old.rs");
    assert_eq!(["words.csv.rlpc", "back", "old.rs"].map(owner), [expected; 3]);
    assert_eq!(folder.read("back"), WORDS);
}
