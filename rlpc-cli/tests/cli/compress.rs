//! `rlpc compress` and `rlpc decompress`.

use std::fs;
use std::io::Write;

use rlpc::io::Encoder;
use rlpc::{CompressOptions, Element};

use crate::{Folder, Run, WORDS};

impl Folder {
    fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }
}

#[test]
fn a_file_comes_back_under_its_own_name() {
    let folder = Folder::new();
    let run = Run::of(&mut folder.command("compress words.csv"));
    let (plain, packed) = (WORDS.len(), folder.bytes("words.csv.rlpc").len());
    let summary = format!("note: compressed words.csv from {plain} B to {packed} B (");
    assert!(run.stderr.starts_with(&summary) && run.stderr.ends_with("B/s\n"), "{}", run.stderr);

    fs::remove_file(folder.path("words.csv")).unwrap();
    assert_eq!(Run::of(&mut folder.command("decompress words.csv.rlpc --quiet")).stderr, "");
    assert_eq!(folder.read("words.csv"), WORDS);
    assert_eq!(folder.names(), ["words.csv", "words.csv.rlpc"]);
    assert_eq!(folder.ok("decompress < words.csv.rlpc"), WORDS);
    assert_eq!(folder.ok("decompress words.csv.rlpc -o -"), WORDS);
}

#[test]
fn it_writes_what_the_encoder_writes() {
    let (folder, bytes) = (Folder::new(), WORDS.repeat(1_200_001 / WORDS.len()) + "x");
    folder.write("in", &bytes);
    let elements = [("u8", Element::U8), ("u16", Element::U16), ("u32", Element::U32)];
    for (name, element) in
        elements.into_iter().chain([("bf16", Element::Bf16), ("f32", Element::F32)])
    {
        let options = CompressOptions::new().element(element).max_distinct(2).unwrap();
        let mut encoder = Encoder::with_options(Vec::new(), &options);
        encoder.write_all(bytes.as_bytes()).unwrap();
        let line = format!("compress --element {name} --max-distinct 2 --threads 3 < in");
        assert!(
            folder.command(&line).output().unwrap().stdout == encoder.finish().unwrap(),
            "{name}"
        );
    }
}

#[test]
fn numbers_are_written_as_the_library_does_and_read_with_no_options() {
    let folder = Folder::new();
    let bytes: Vec<u8> = (0..140_000_i64).flat_map(|i| (1000 * i + i % 7).to_le_bytes()).collect();
    folder.write("in", &bytes);
    let mut encoder = Encoder::with_options(Vec::new(), &CompressOptions::new().numbers::<i64>());
    encoder.write_all(&bytes).unwrap();
    folder.ok("compress --numbers i64 --threads 2 in");
    assert!(folder.bytes("in.rlpc") == encoder.finish().unwrap());
    folder.ok("decompress in.rlpc -o back");
    assert!(folder.bytes("back") == bytes);
    folder.fails("compress --numbers i64 --element u8 in", 2, "cannot be used with");
    folder.fails("compress --numbers i64 --format-version 1 in -o old", 1, "arrays of numbers");
}

#[test]
fn it_finds_the_element_by_itself() {
    let folder = Folder::new();
    let floats = (1..50_000).flat_map(|index| (index as f32).sin().to_le_bytes());
    folder.write("in", floats.collect::<Vec<u8>>());
    let [found, named, bytes] = ["", "--element f32 ", "--element u8 "]
        .map(|flag| folder.command(&format!("compress {flag}< in")).output().unwrap().stdout.len());
    assert!(found <= named + named / 100 && found < bytes * 95 / 100, "{found} {named} {bytes}");
}

#[test]
fn nothing_is_overwritten_unasked_and_the_input_never() {
    let folder = Folder::new();
    folder.write("words.csv.rlpc", "old");
    folder.fails("compress words.csv", 1, "already exists; use --force");
    assert_eq!(folder.read("words.csv.rlpc"), "old");
    folder.ok("compress words.csv --force");
    folder.fails("decompress words.csv.rlpc", 1, "cannot write words.csv: it already exists");

    fs::hard_link(folder.path("words.csv"), folder.path("alias")).unwrap();
    for line in ["words.csv -f -o ./words.csv", "words.csv -f -o alias", "-f -o alias < words.csv"]
    {
        folder.fails(&format!("compress {line}"), 1, "it is also the input");
    }
    let appending = fs::File::options().append(true).open(folder.path("alias")).unwrap();
    assert_eq!(
        Run::of(folder.command("compress words.csv -o -").stdout(appending)).status,
        Some(1)
    );
    assert_eq!(folder.read("words.csv"), WORDS);
}

#[test]
fn wrong_names_are_refused() {
    let folder = Folder::new();
    folder.write("folder/a.rlpc", "");
    folder.fails("compress missing", 1, "cannot read missing");
    folder.fails("compress folder", 1, "cannot read folder: it is a folder");
    folder.fails("compress words.csv -o folder", 1, "cannot write folder: it is a folder");
    folder.fails("compress words.csv -o missing/out", 1, "cannot write missing/out");
    folder.fails("compress folder/a.rlpc", 1, "already ends in .rlpc");
    folder.fails("decompress words.csv", 2, "name the output with -o");
    folder.fails("compress words.csv --max-distinct 0", 2, "--max-distinct");
    assert_eq!(folder.names(), ["folder", "words.csv"]);
}

#[test]
fn a_failed_run_leaves_no_file_and_spares_the_old_one() {
    let folder = Folder::new();
    folder.write("in", WORDS.repeat(300_000 / WORDS.len()));
    folder.ok("compress in");
    let mut file = folder.bytes("in.rlpc");
    file.pop();
    folder.write("cut.rlpc", &file);
    file[100_000] ^= 1;
    folder.write("bad.rlpc", &file);
    folder.write("zip.rlpc", b"\x1F\x8B\x08\0\0\0\0\0");
    let names = folder.names();

    folder.fails("decompress cut.rlpc", 1, "truncated (chunk 2, at byte offset ");
    folder.fails(
        "decompress bad.rlpc -f -o words.csv",
        1,
        "out of order (chunk 1, at byte offset ",
    );
    folder.fails(
        "decompress zip.rlpc",
        1,
        "cannot decompress zip.rlpc: the input looks like a gzip",
    );
    assert_eq!((folder.names(), &*folder.read("words.csv")), (names, WORDS));
}

#[test]
fn zeros_after_a_file_are_skipped_but_nothing_else_is() {
    let folder = Folder::new();
    folder.ok("compress words.csv -o packed");
    let file = &folder.bytes("packed")[..];
    for (count, threads) in [(1, 1), (5, 2), (512, 1), (512, 2), (100_000, 2)] {
        let (zeros, line) = (&vec![0; count][..], format!("decompress --threads {threads} < in"));
        folder.write("in", [file, zeros].concat());
        assert_eq!(folder.ok(&line), WORDS);
        folder.write("in", [file, zeros, file, zeros].concat());
        assert_eq!(folder.ok(&line), WORDS.repeat(2));

        let line = format!("decompress in -o out --threads {threads}");
        folder.write("in", [file, zeros, b"x"].concat());
        folder.fails(&line, 1, &format!("at byte offset {}", file.len() + count));
        for wrong in [zeros.to_vec(), [zeros, file].concat(), [&file[..20], zeros].concat()] {
            folder.write("in", wrong);
            folder.fails(&line, 1, "cannot decompress in");
        }
    }
}

#[test]
#[cfg(unix)]
fn the_output_is_as_private_and_as_old_as_the_input() {
    use std::os::unix::fs::PermissionsExt;

    let folder = Folder::new();
    fs::set_permissions(folder.path("words.csv"), fs::Permissions::from_mode(0o640)).unwrap();
    folder.ok("compress words.csv");
    let [old, new] =
        ["words.csv", "words.csv.rlpc"].map(|name| folder.path(name).metadata().unwrap());
    assert_eq!(new.permissions().mode() & 0o777, 0o640);
    assert_eq!(new.modified().unwrap(), old.modified().unwrap());
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    Folder::new().fails("compress words.csv -o /dev/full", 1, "cannot write /dev/full: No space");
}

#[test]
fn a_closed_pipe_fails_compress_but_only_ends_decompress() {
    let folder = Folder::new();
    // Even compressed, this is more than a pipe holds.
    folder.write("in", WORDS.repeat(300_000 / WORDS.len()));
    let run = |line| {
        let (_, writer) = std::io::pipe().unwrap();
        Run::of(folder.command(line).stdout(writer))
    };
    let cut = run("compress in -o -");
    assert_eq!(cut.status, Some(1));
    assert!(cut.stderr.starts_with("error: cannot write standard output: "), "{cut:?}");

    folder.ok("compress in");
    let ended = run("decompress in.rlpc -o -");
    assert_eq!((ended.status, &*ended.stderr), (Some(0), ""));
}

#[test]
fn the_flag_that_tar_adds_decompresses() {
    let folder = Folder::new();
    folder.ok("compress words.csv -o back.rlpc");
    for start in ["compress -q", "compress --element u16 --max-distinct 2", "compress -d"] {
        assert_eq!(folder.ok(&format!("{start} -d < back.rlpc")), WORDS);
    }
    assert_eq!(folder.ok("decompress -d < back.rlpc"), WORDS);
    folder.ok("compress --decompress back.rlpc");
    assert_eq!(folder.read("back"), WORDS);
}

#[test]
fn a_derived_name_is_never_standard_output() {
    let folder = Folder::new();
    folder.ok("compress words.csv --out=-.rlpc");
    assert_eq!(folder.ok("decompress -- -.rlpc"), "");
    assert_eq!(folder.read("-"), WORDS);
    folder.fails("decompress -- -.rlpc", 1, "already exists");
}
