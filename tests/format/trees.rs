//! The files in `v2`, which hold codes that are trees, are reproduced and read.
//!
//! The fingerprints pin the tree that each declaration yields, which no release may change.

use std::fs;
use std::io::Write;

use fastrand::Rng;
use rlpc::{Code, Codebook, reserved_code};
use rlpc_compress::io::Encoder;
use rlpc_compress::{ByteCode, CompressOptions, decompress};
use rlpc_testkit::python::run_script;
use serde_json::json;

use crate::codes::message;
use crate::compressed::{read_code, read_file};
use crate::golden::{assert_golden_in, golden_path};
use crate::python::with_damaged_copies;

const FOLDER: &str = "v2";

reserved_code! {
    /// The code of the example in `docs/format.md`.
    struct Letters: u8;
    symbols = b'a'..=b'g',
    weights = [8, 8, 4, 4, 4, 2, 2],
    within_percent = 0,
    fingerprint = 0xAE6B_A8C2,
}

reserved_code! {
    /// Forks, leaves, and escapes of one bit and of more.
    struct Skewed: u8;
    symbols = 0..40,
    weights = [
        3, 900, 410, 9, 9, 400, 215, 0, 200, 190, 180, 101, 99, 97, 95, 93, 91, 89, 60, 30,
        29, 28, 27, 26, 25, 24, 12, 11, 10, 9, 8, 7, 6, 5, 4, 2, 1, 1, 1, 1,
    ],
    within_percent = 0.5,
    fingerprint = 0xF4AA_6725,
}

reserved_code! {
    /// The widest leaf.
    struct Flat: u8;
    symbols = 0..=255,
    weights = [1; 256],
    within_percent = 1,
    fingerprint = 0x1F73_BC88,
}

fn codes() -> [(&'static str, &'static dyn Code<u8>, &'static [usize]); 3] {
    [
        ("letters", &Letters, &[0, 127, 128]),
        ("skewed", &Skewed, &[700, 16_400]),
        ("flat", &Flat, &[600]),
    ]
}

fn golden(name: &str) -> Vec<u8> {
    fs::read(golden_path(FOLDER, name)).unwrap()
}

/// What the compressed files hold, and the options that wrote them.
fn compressed() -> [(&'static str, CompressOptions, Vec<u8>); 2] {
    let text = message(b"eeeeeeee    tttaaoinshrdlu.,\nT\xC3\xA9", 16_500);
    let letters = message(Letters.symbols(), 200);
    [
        ("fitted", CompressOptions::new(), text),
        ("declared", CompressOptions::new().code(&Letters), letters),
    ]
}

#[test]
fn frames_are_reproduced_and_read() {
    for (name, code, counts) in codes() {
        let stored = ByteCode::store_tree_of(code).unwrap();
        assert_golden_in(FOLDER, &format!("{name}.code"), &stored);
        let (book, _) = Codebook::<u8>::from_bytes(&stored).unwrap();
        assert_eq!((book.fingerprint(), book.lengths()), (code.fingerprint(), code.lengths()));
        assert_eq!(book.to_bytes(), stored);
        for &count in counts {
            let symbols = message(code.symbols(), count);
            let frame = code.pack(&symbols).unwrap();
            assert_golden_in(FOLDER, &format!("{name}-{count}.frame"), &frame);
            assert!(
                code.unpack(&frame).unwrap() == symbols && book.unpack(&frame).unwrap() == symbols
            );
        }
    }
}

/// The weights of Zipf's law, for which a tree has many near ties.
#[test]
fn the_solver_yields_the_same_trees_for_ever() {
    let symbols = Vec::from_iter(
        (0..=255_u8).flat_map(|rank| [rank].repeat(5_000 / (usize::from(rank) + 1))),
    );
    for (most, percent) in [(255, 0.3), (255, 2.0), (90, 0.0), (90, 1.0), (30, 4.0), (30, 20.0)] {
        let symbols = &symbols[..symbols.partition_point(|&rank| rank <= most)];
        let stored = Codebook::<u8>::fit_within(symbols, percent).unwrap().to_bytes();
        assert_golden_in(FOLDER, &format!("zipf-{most}-{percent}.code"), &stored);
    }
}

/// A later release may choose better trees. It would then drop only the half that reproduces them.
#[test]
fn chunks_and_files_are_reproduced_and_read() {
    for (name, options, bytes) in compressed() {
        assert_golden_in(FOLDER, &format!("{name}.chunks"), &options.compress(&bytes));
        let mut encoder = Encoder::with_options(Vec::new(), &options);
        // With two records, the second one's checksum covers an offset that is not zero.
        encoder.write_all(&bytes[..70]).and_then(|()| encoder.flush()).unwrap();
        encoder.write_all(&bytes[70..]).unwrap();
        assert_golden_in(FOLDER, &format!("{name}.rlpc"), &encoder.finish().unwrap());

        assert!(decompress(&golden(&format!("{name}.chunks")), 1 << 20).unwrap() == bytes);
        assert!(read_file(&golden(&format!("{name}.rlpc"))).unwrap() == bytes);
    }
}

/// Asserts that `script` does to `sound`, and to damaged copies of it, what `ours` does.
fn assert_python_agrees(
    (script, options, files): (&str, &[&str], &[(&str, &str)]),
    sound: &[u8],
    ours: impl Fn(&[u8]) -> Option<String>,
) {
    assert!(ours(sound).is_some());
    // The scripts are slow, so only short inputs are also tried with damage.
    let inputs = match sound.len() {
        ..1_000 => with_damaged_copies(sound, &mut Rng::with_seed(1)),
        _ => vec![sound.to_vec()],
    };
    for (input, line) in inputs.iter().zip(run_script(script, options, files, &inputs)) {
        let theirs = (!line.contains("is refused")).then(|| line.replace(' ', ""));
        assert!(ours(input) == theirs, "{line:.200}, for {input:02X?}");
    }
}

#[test]
#[ignore = "needs python3"]
fn the_python_decoders_agree() {
    for (name, code, counts) in codes() {
        let listing = String::from_utf8(golden(&format!("{name}.json"))).unwrap();
        let ours = |frame: &[u8]| {
            Some(
                json!(Vec::from_iter(code.unpack(frame).ok()?.iter().map(u8::to_string)))
                    .to_string(),
            )
        };
        for count in counts {
            let frame = golden(&format!("{name}-{count}.frame"));
            assert_python_agrees(("decoder.py", &[], &[("code.json", &listing)]), &frame, ours);
        }
        let ours = |stored: &[u8]| Some(json!(read_code(stored)?).to_string());
        assert_python_agrees(
            ("decompress.py", &["--code"], &[]),
            &golden(&format!("{name}.code")),
            ours,
        );
    }
    for (name, ..) in compressed() {
        let (file, chunks) = (golden(&format!("{name}.rlpc")), golden(&format!("{name}.chunks")));
        assert_python_agrees(("decompress.py", &[], &[]), &file, |file| {
            read_file(file).map(hex::encode)
        });
        let ours = |chunks: &[u8]| decompress(chunks, usize::MAX).ok().map(hex::encode);
        assert_python_agrees(("decompress.py", &["--bare"], &[]), &chunks, ours);
    }
}
