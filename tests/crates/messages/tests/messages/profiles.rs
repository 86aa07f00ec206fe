//! Reading a profile's file.

use fastrand::Rng;
use rlpc::{MessageCode, reserved_code};
use rlpc_codegen::{Builder, Messages};

pub(crate) fn builder(profile: impl AsRef<std::path::Path>) -> Builder<Messages> {
    Builder::new("Wire").profile_file(profile)
}

/// The generated file for this profile, or the error without the file's name.
pub(crate) fn generate(profile: impl AsRef<[u8]>) -> Result<String, String> {
    generate_with(profile, |builder| builder)
}

pub(crate) fn generate_with(
    profile: impl AsRef<[u8]>,
    set_options: fn(Builder<Messages>) -> Builder<Messages>,
) -> Result<String, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, profile).unwrap();
    let label = format!("cannot generate `Wire`: in `weights`: {}: ", file.path().display());
    set_options(builder(&file)).generate().map_err(|error| error.to_string().replace(&label, ""))
}

fn with_nodes(nodes: &str) -> String {
    format!(r#"{{ "rlpc_profile": 2, "nodes": [{nodes}] }}"#)
}

#[test]
fn damage_is_one_error_with_the_place_and_the_fix() {
    let number = |rest: &str| format!(r#"{{ "path": "message", "type": "i8", {rest} }}"#);
    let ranges = |list: &str| number(&format!(r#""ranges": [{list}], "other": 0"#));
    for (nodes, place, fault) in [
        (
            ranges(r#"["1..=5", 1], ["5", 1]"#),
            "message",
            "`5` overlaps `1..=5`, or should come before it",
        ),
        (ranges(r#"["5..=1", 1]"#), "message", "the range `5..=1` is empty"),
        (ranges(r#"["128", 1]"#), "message", "`128` is not a value or a range of the type `i8`"),
        (number(r#""ranges": []"#), "message", "it has no `other`"),
        (
            ranges("").replace("}", r#", "none": 1 }"#),
            "message",
            "a node of the type `i8` cannot have `none`",
        ),
        (
            ranges("").replace("}", r#", "decimals": 1 }"#),
            "message",
            "a node of the type `i8` cannot have `decimals`",
        ),
        (
            ranges("").replace("i8", "f32").replace("}", r#", "decimals": 11 }"#),
            "message",
            "`decimals` must be from 0 to 10",
        ),
        (
            ranges("").replace("}", r#", "differences": 3 }"#),
            "message",
            "`differences` must be from 0 to 2",
        ),
        (
            ranges("").replace("}", r#", "differences": 1 }"#),
            "message#change",
            "this node is missing, or out of order",
        ),
        (
            ranges("").replace("}", r#", "unit": 0 }"#),
            "message",
            "`unit` must be from 2 to 9007199254740991",
        ),
        (
            ranges(r#"["0", 1], ["5..=7", 1]"#).replace("}", r#", "unit": 5 }"#),
            "message",
            "the ends of `5..=7` are not whole units from the start of the first range",
        ),
        (ranges("").replace("i8", "i7"), "message", "`i7` is not a type"),
        (format!("{0}, {0}", ranges("")), "message", "no node has it as a child"),
        (
            r#"{ "path": "message", "type": "option", "none": 1 }"#.into(),
            "message?",
            "this node is missing, or out of order",
        ),
        (
            r#"{ "path": "message", "type": "link", "to": "message" }"#.into(),
            "message",
            "`to` names no ancestor",
        ),
    ] {
        let expected = format!(
            "the profile is damaged at `{place}`: {fault}; restore the file, or train the profile again"
        );
        assert_eq!(generate(with_nodes(&nodes)), Err(expected));
    }
    for (file, expected) in [
        (
            with_nodes(&number(r#""other": 1, "other": 2"#)),
            "duplicate field `other` at line 1 column",
        ),
        (with_nodes(&ranges(r#"["1", -1]"#)), "integer `-1`, expected u64 at line 1 column"),
        (with_nodes(&number(r#""spare": null"#)), "null, expected a tuple of size 2 at line 1"),
        (with_nodes(&number(r#""size": 1"#)), "unknown field `size`, expected one of `path`"),
        (with_nodes(r#"["message", "unit"]"#), "sequence, expected an object at line 1 column"),
        (r#"{ "rlpc_profile": 1, "comment": [] }"#.into(), "the profile has no `nodes`"),
        (r#"{ "rlpc_profile": 3, "nodes": [] }"#.into(), "has version 3"),
        (
            with_nodes(&ranges("").replace("}", r#", "unit": 5 }"#)).replace(": 2,", ": 1,"),
            "version 1 does not have `unit`",
        ),
        ("[1, []]".into(), "this is not a profile"),
        (with_nodes("\n{"), "at line 2 column 2; restore the file"),
        (
            r#"{ "trees": [], "rlpc_profile": 3 }"#.into(),
            "has version 3, and this release reads only versions 1 to 2",
        ),
        (r#"{ "the": 120 }"#.into(), "this is not a profile"),
    ] {
        let error = generate(file).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
    let error =
        Builder::new("Wire").profile_file("absent.json").generate().unwrap_err().to_string();
    assert!(
        error.contains("absent.json: there is no such file. An empty file is a valid profile"),
        "{error}"
    );
}

#[test]
fn the_way_that_an_editor_saves_it_changes_nothing() {
    let text = include_str!("../../data/report.json");
    let expected = generate(text);
    let utf16 = Vec::from_iter(format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes));
    assert!(expected.is_ok() && generate(utf16) == expected);
    assert_eq!(generate(format!("\u{FEFF}{}", text.replace('\n', "\r\n"))), expected);
    assert_eq!(generate("\u{FEFF} \r\n"), generate(""));
}

#[test]
fn no_edit_makes_the_generator_panic() {
    const WORDS: [&str; 12] = [
        "0",
        "255",
        "18446744073709551615",
        "0..=255",
        "0..=18446744073709551615",
        "u64",
        "f32",
        "i128",
        "link",
        "untrained",
        "unit",
        "map",
    ];
    let texts = [
        include_str!("../../data/report.json"),
        include_str!("../../../../format/messages-v2/profile.json"),
    ];
    let accepted = (0..300).filter(|&seed| {
        let rng = &mut Rng::with_seed(seed);
        let words =
            texts[usize::from(seed % 3 == 0)].split_inclusive(|c: char| !c.is_alphanumeric());
        let mut words = Vec::from_iter(words.map(str::to_owned));
        let editable =
            |&place: &usize| words[place].starts_with(|c: char| c.is_ascii_digit() || c == 'u');
        let place = rng.choice(Vec::from_iter((0..words.len()).filter(editable))).unwrap();
        let end = words[place].pop().unwrap();
        words[place] = format!("{}{end}", rng.choice(WORDS).unwrap());
        generate(words.concat()).is_ok()
    });
    assert!((20..280).contains(&accepted.count()));
}

#[test]
fn ranges_at_the_ends_of_their_type_hold_every_value() {
    type Ends = (u8, u64, i64, char);
    reserved_code! { struct Fast: Ends; weights = profile("data/ends.json") }
    reserved_code! { struct Small: Ends; weights = profile("data/ends.json"), optimize = size }

    for step in 0..=255_u8 {
        let wide = u64::from(step);
        let high = char::from_u32(0x10_FFFF - u32::from(step)).unwrap();
        for value in [
            (step, wide, i64::MIN + wide as i64, step.into()),
            (step, !wide, i64::MAX - wide as i64, high),
        ] {
            let bytes = Fast.encode(&value).unwrap();
            assert_eq!(Small.encode(&value).as_ref(), Ok(&bytes));
            assert_eq!((Fast.decode(&bytes), Small.decode(&bytes)), (Ok(value), Ok(value)));
        }
    }
}

#[test]
fn the_least_keys_are_not_taken_for_the_greatest() {
    reserved_code! { struct Fast: u64; weights = profile("data/top.json") }
    reserved_code! { struct Small: u64; weights = profile("data/top.json"), optimize = size }

    for value in (0..3_000).flat_map(|step: u64| [step, !step]) {
        let bytes = Fast.encode(&value).unwrap();
        assert_eq!(Fast.decode(&bytes), Ok(value));
        assert_eq!(Small.encode(&value), Ok(bytes));
    }
}

#[test]
fn the_fingerprint_covers_ranges_strings_and_lengths() {
    let text = include_str!("../../../../format/messages-v1/profile.json");
    let fingerprint = |text: &str| {
        generate(text)
            .unwrap()
            .lines()
            .find(|line| line.contains("Fingerprint"))
            .unwrap()
            .to_owned()
    };
    let original = fingerprint(text);
    for (old, new) in [
        (r#"["retry""#, r#"["retrz""#),
        (r#""U+0061.."#, r#""U+0060.."#),
        (r#""Ping", "#, r#""Ping", 9999"#),
    ] {
        assert!(text.contains(old), "{old}");
        assert_ne!(fingerprint(&text.replacen(old, new, 1)), original, "{old}");
    }
}
