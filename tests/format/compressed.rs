//! The files in `compressed-v1` are read for ever, by us and by `docs/decompress.py`.
//!
//! Stored codes must also be written as they are there. Chunks need not: a later release may choose
//! better codes. It would then keep these files, and drop only the test that reproduces them.

use std::fs;
use std::io::{Read, Write};

use fastrand::Rng;
use rlpc::{Code, Codebook};
use rlpc_compress::io::{Decoder, Encoder};
use rlpc_compress::{CompressOptions, Element, decompress};
use rlpc_testkit::python::run_script;

use crate::codes::message;
use crate::golden::{assert_golden_in, golden_path};
use crate::python::with_damaged_copies;

const FOLDER: &str = "compressed-v1";

fn text(len: usize) -> Vec<u8> {
    message(b"eeeeeeee    tttaaoinshrdlu.,\nT\xC3\xA9", len)
}

/// A name, the options, and the pieces to write. A file gets a flush after each piece.
fn cases() -> Vec<(&'static str, CompressOptions, Vec<Vec<u8>>)> {
    let default = || CompressOptions::new().version(1).unwrap();
    let all: Vec<u8> = (0..=255).collect();
    // Each element has a uniform byte, a skewed one, a constant one and one of few values.
    let columns = all.iter().copied().cycle().zip(text(400)).zip(message(&[0x3E, 0x3F, 0xBF], 400));
    let numbers: Vec<u8> = columns.flat_map(|((a, b), d)| [a, b, 0, d]).chain([1, 2, 3]).collect();
    let elements = |element| (default().element(element), vec![numbers.clone()]);
    let far = Codebook::<u8>::from_pairs([(0, 1), (1, 20), (255, 64)]).unwrap();
    let mostly_zeros = message(&[&[0; 60][..], &[1, 255]].concat(), 700);
    let cases = [
        ("empty", (default(), vec![])),
        ("text", (default(), vec![text(8192 + 70)])),
        ("methods", (default(), vec![text(300), all, vec![7; 300], text(200)])),
        ("groups", (default().max_distinct(2).unwrap(), vec![text(200); 10])),
        ("long", (default(), vec![vec![0; 300_000]])),
        ("declared", (default().code(&far), vec![mostly_zeros; 2])),
        ("u16", elements(Element::U16)),
        ("u32", elements(Element::U32)),
        ("bf16", elements(Element::Bf16)),
        ("f32", elements(Element::F32)),
    ];
    cases.into_iter().map(|(name, (options, pieces))| (name, options, pieces)).collect()
}

fn stored_codes() -> [(&'static str, Vec<(u32, u8)>); 4] {
    let lengths = message(&[0, 9, 11, 11, 11, 14], 1000);
    [
        ("lone", vec![(70_000, 1)]),
        ("span", (300..).zip(lengths).filter(|pair| pair.1 > 0).collect()),
        ("sparse", vec![(0, 2), (404, 1), (100_000, 3), (u32::MAX, 64)]),
        ("unsorted", vec![(9, 2), (3, 2), (5, 2), (4, 3)]),
    ]
}

fn golden(name: &str, extension: &str) -> Vec<u8> {
    fs::read(golden_path(FOLDER, &format!("{name}.{extension}"))).unwrap()
}

pub(crate) fn read_file(file: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    Decoder::new(file).read_to_end(&mut bytes).ok().map(|_| bytes)
}

pub(crate) fn read_code(bytes: &[u8]) -> Option<Vec<(u32, u8)>> {
    let (book, _) = Codebook::<u32>::from_bytes(bytes).ok()?;
    Some(book.symbols().iter().copied().zip(book.lengths().to_vec()).collect())
}

#[test]
fn chunks_and_files_are_read() {
    for (name, _, pieces) in cases() {
        assert!(decompress(&golden(name, "chunks"), 1 << 20).unwrap() == pieces.concat(), "{name}");
        assert!(read_file(&golden(name, "rlpc")).unwrap() == pieces.concat(), "{name}");
    }
}

#[test]
fn chunks_and_files_are_reproduced() {
    for (name, options, pieces) in cases() {
        assert_golden_in(FOLDER, &format!("{name}.chunks"), &options.compress(&pieces.concat()));
        let mut encoder = Encoder::with_options(Vec::new(), &options);
        for piece in pieces {
            encoder.write_all(&piece).and_then(|()| encoder.flush()).unwrap();
        }
        assert_golden_in(FOLDER, &format!("{name}.rlpc"), &encoder.finish().unwrap());
    }
}

#[test]
fn stored_codes_are_reproduced_and_read() {
    for (name, pairs) in stored_codes() {
        let stored = Codebook::from_pairs(pairs.clone()).unwrap().to_bytes();
        assert_golden_in(FOLDER, &format!("{name}.code"), &stored);
        assert_eq!(read_code(&stored), Some(pairs));
    }
}

#[test]
#[ignore = "needs python3"]
fn the_python_decoder_agrees() {
    /// The script is slow, so only these cases are also tried with damage.
    const DAMAGED: [&str; 6] = ["empty", "methods", "declared", "lone", "sparse", "unsorted"];

    let rng = &mut Rng::with_seed(1);
    let mut assert_agrees = |name,
                             extension,
                             options: &[&str],
                             ours: fn(&[u8]) -> Option<String>| {
        let sound = golden(name, extension);
        assert!(ours(&sound).is_some());
        let mut inputs = vec![sound.repeat(2)];
        inputs.extend(if DAMAGED.contains(&name) {
            with_damaged_copies(&sound, rng)
        } else {
            vec![sound]
        });
        for (input, line) in inputs.iter().zip(run_script("decompress.py", options, &[], &inputs)) {
            let theirs = (!line.contains("is refused")).then(|| line.replace(' ', ""));
            assert!(ours(input) == theirs, "{line:.200}, for {input:02X?}");
        }
    };
    for (name, ..) in cases() {
        assert_agrees(name, "rlpc", &[], |bytes| read_file(bytes).map(hex::encode));
        assert_agrees(name, "chunks", &["--bare"], |bytes| {
            decompress(bytes, usize::MAX).ok().map(hex::encode)
        });
    }
    for (name, _) in stored_codes() {
        assert_agrees(name, "code", &["--code"], |bytes| {
            serde_json::to_string(&read_code(bytes)?).ok()
        });
    }
}
