//! The packer and the reader together, on strings that are made at run time.

use std::path::Path;

use fastrand::Rng;
use rlpc_codegen::internal::Packed;

/// Packs `strings`, and checks that each is read back.
fn round_trip(strings: &[impl AsRef<str>]) -> Packed {
    let packed = Packed::new(strings).unwrap();
    let (levels, bytes) = (packed.levels.clone().leak(), packed.bytes.clone().leak());
    let list = Box::leak(Box::new(rlpc::__private::strings::new(levels, bytes, packed.layout)));
    assert_eq!(list.len(), strings.len());
    for (read, written) in list.iter().zip(strings) {
        assert_eq!(read, written.as_ref());
    }
    packed
}

#[test]
fn random_strings() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        // Words that are made of earlier words give runs, overlaps and deep pairs.
        let highest = rng.choice(['\u{1}', 'z', char::MAX]).unwrap();
        let mut words = Vec::from_iter((0..rng.usize(1..6)).map(|_| rng.char(..=highest).into()));
        for _ in 0..rng.usize(..40) {
            let parts = (0..rng.usize(..5)).map(|_| &words[rng.usize(..words.len())]);
            words.push(parts.flat_map(|part: &String| part.chars()).take(200).collect());
        }
        round_trip(&words);
    }
}

#[test]
fn pairs_that_would_nest_too_deeply() {
    let letters = String::from_iter('A'..='z');
    round_trip(&Vec::from_iter((0..letters.len()).map(|end| letters[..end].repeat(3))));
}

#[test]
fn a_long_run_takes_far_less_than_a_bit_a_character() {
    for unit in [" ", "-="] {
        let size = round_trip(&[unit.repeat(20_001)]).bytes.len();
        assert!(size < 100, "{size} bytes");
    }
}

#[test]
fn equal_strings_are_stored_once() {
    let strings = ["The battery is low", "Settings saved", ""];
    let [once, often] = [1, 100].map(|count| round_trip(&strings.repeat(count)));
    assert!(often.bytes_without_index() <= once.bytes_without_index() + 1);
}

#[test]
fn each_limit_names_the_first_string_past_it() {
    let characters = Vec::from_iter(('\u{10000}'..).take(60_001).map(String::from));
    for (strings, index, limit) in [
        (vec![String::new(); 100_001], 100_000, "at most 100000 strings"),
        (vec![String::new(), "a".repeat((4 << 20) + 1)], 1, "at most 4 MiB of text"),
        (characters, 60_000, "at most 60000 different characters"),
    ] {
        let error = Packed::new(&strings).unwrap_err();
        assert!(error.index == index && error.message.contains(limit), "{error:?}");
    }
}

#[test]
#[ignore = "slow"]
fn the_most_strings_and_characters() {
    let characters = ('\u{10000}'..).take(60_000).cycle();
    round_trip(&Vec::from_iter(characters.take(100_000).map(|each| each.to_string().repeat(2))));
}

#[test]
fn a_bad_file_is_named_with_the_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("text");
    let error = || Packed::from_lines(&path).unwrap_err();
    assert!(error().contains("text: cannot read the file: "), "{}", error());
    for (bytes, message) in [
        (b"fine\r\ncaf\xE9\n".to_vec(), "text, line 2: the text is not UTF-8 (byte 0xE9)"),
        (b"\xFF\xFEa\0".to_vec(), "text, line 1: the text is not UTF-8 (byte 0xFF)"),
        (vec![b'\n'; 100_002], "text, line 100001: `packed_strings!` takes at most 100000 strings"),
        (vec![b'a'; (4 << 20) + 1], "text: `packed_strings!` takes at most 4 MiB in a file"),
    ] {
        std::fs::write(&path, bytes).unwrap();
        assert!(error().contains(message), "{}", error());
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn real_messages_stay_small() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/strings");
    for (name, most) in [("en.txt", 14_500), ("ja.txt", 17_500)] {
        let text = std::fs::read_to_string(folder.join(name)).unwrap();
        let size = round_trip(&Vec::from_iter(text.lines())).bytes_without_index();
        println!("{name}: {size} bytes");
        assert!(size <= most, "{name}: {size} bytes");
    }
}
