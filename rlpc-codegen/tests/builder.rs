//! `Builder`, as a build script calls it.

#![cfg(feature = "builder")]

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use rlpc_codegen::{Builder, Cost, Optimize};

fn halves() -> Builder<u8> {
    Builder::new("Halves").symbols(0..6).weights([16, 8, 4, 2, 1, 1])
}

/// The lengths in the table of the generated doc page.
fn lengths(builder: Builder<u8>) -> Vec<u8> {
    let source = builder.generate().unwrap();
    source.lines().filter_map(|line| line.split(" | ").nth(2)?.parse().ok()).collect()
}

#[test]
fn a_long_doc_page_lists_the_commonest_symbols() {
    let listed = |builder: Builder<u8>| -> Vec<u8> {
        let source = builder.generate().unwrap();
        let symbol = |line: &str| line.split_once("| `")?.1.split_once('`')?.0.parse().ok();
        source.lines().filter_map(symbol).collect()
    };
    let bytes = || Builder::<u8>::new("Bytes").symbols(0..=255);
    assert_eq!(listed(bytes().weights(1..=256)), Vec::from_iter((192..=255).rev()));

    let lengths = (0..=255).map(|byte| if byte == b'e' { 1 } else { 9 });
    let shortest = Vec::from_iter([b'e'].into_iter().chain(0..63));
    assert_eq!(listed(bytes().codeword_lengths(lengths)), shortest);

    let few = Builder::<u8>::new("Few").symbols(0..64).weights(1..=64);
    assert_eq!(listed(few), Vec::from_iter(0..64));
}

#[test]
fn each_option_reaches_the_solver() {
    assert_eq!(lengths(halves()), [1, 2, 3, 4, 5, 5]);
    assert_eq!(lengths(halves().lengths([5, 1])), [1, 5, 5, 5, 5, 5]);
    assert_eq!(lengths(halves().lengths([1]).lengths(3..)), [3; 6]);
    assert_eq!(lengths(halves().max_distinct(2)), [2, 2, 3, 3, 3, 3]);
    assert_eq!(lengths(halves().cost(Cost::from_fn(|l| f64::from(l / 4)))), [2, 2, 3, 3, 3, 3]);
    assert_eq!(lengths(halves().radix(4)), [1, 1, 1, 2, 2, 2]);
    assert_eq!(lengths(halves().codeword_lengths([9, 0, 1, 0, 0, 2])), [9, 1, 2]);
}

#[test]
fn each_option_reaches_the_file() {
    let builder = halves().visibility("pub(crate)").crate_path("a::b").doc("One.\n\nTwo.");
    let source = builder.generate().unwrap();
    for part in ["pub(crate) struct Halves;", "impl a::b::Code<u8>", "/// One.\n///\n/// Two.\n"] {
        assert!(source.contains(part), "{part}");
    }
    assert!(!source.contains("::rlpc"));
    assert!(builder.optimize(Optimize::Size).generate().unwrap().len() < source.len());
}

#[test]
fn weights_in_any_form_give_one_file() {
    let words = || Builder::<&str>::new("Words").optimize(Optimize::Size);
    let expected = words().weights([("a", 3), ("b", 1), ("c", 1)]).generate();
    let owned = BTreeMap::from([("c", 1u64), ("b", 1), ("a", 3)].map(|(w, n)| (w.to_owned(), n)));
    assert!(expected.is_ok());
    assert_eq!(words().weights(&owned).generate(), expected);
    assert_eq!(words().weights(owned).generate(), expected);
    assert_eq!(words().symbols(["a", "b", "c"]).weights([0.6, 0.2, 0.2]).generate(), expected);
}

#[test]
fn an_error_reads_well_when_main_returns_it() {
    let cases = [
        (halves().lengths([2]), "in `lengths`: 6 symbols do not fit in lengths up to 2"),
        (halves().lengths(0..9), "in `lengths`: length 0"),
        (halves().lengths([65]), "in `lengths`: length 65"),
        (halves().max_distinct(0), "in `max_distinct`: "),
        (halves().radix(1), "in `radix`: the radix is 1"),
        (halves().cost(Cost::from_fn(|_| f64::NAN)), "in `cost`: the cost of length 1"),
        (halves().fingerprint(0), "in `fingerprint`: this code's fingerprint is 0x"),
        (halves().fingerprint(1), "in `fingerprint`: the code has changed"),
        (halves().symbols([1, 2, 1]), "in `symbols`, at index 2: the symbol `1` is listed twice"),
        (halves().weights([1, -1, 1, 1, 1, 1]), "in `weights`, at index 1: `1` weighs -1"),
        (
            halves().weights([(5, f64::NAN)]).codeword_lengths([3; 6]),
            "in `weights`, at index 0: `5` weighs NaN",
        ),
        (halves().weights([(6, 1)]), "in `weights`, at index 0: `6` is not in the alphabet"),
        (halves().weights(0u32..), "in `weights`: "),
        (halves().codeword_lengths([1; 6]), "in `codeword_lengths`: "),
        (halves().codeword_lengths([0, 0, 0, 0, 0, 65]), "in `codeword_lengths`, at index 5: "),
        (halves().visibility("public"), "`public` is not a visibility"),
        (halves().crate_path("my-rlpc"), "`my-rlpc` is not a path"),
    ];
    for (builder, cause) in cases {
        let error = format!("{:?}", builder.generate().unwrap_err());
        assert!(error.starts_with(&format!("cannot generate `Halves`: {cause}")), "{error}");
    }
    let error = Builder::<u8>::new("two words").generate().unwrap_err();
    assert!(error.to_string().contains("`two words` is not an identifier"), "{error}");
}

#[test]
fn a_file_is_written_only_when_it_changes() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("builder/codes/halves.rs");
    halves().write(&path).unwrap();
    let long_ago = std::time::UNIX_EPOCH;
    fs::File::options().write(true).open(&path).unwrap().set_modified(long_ago).unwrap();
    halves().write(&path).unwrap();
    assert_eq!(fs::metadata(&path).unwrap().modified().unwrap(), long_ago);

    halves().radix(3).write(&path).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), halves().radix(3).generate().unwrap());

    let error = halves().write(path.join("inside-a-file.rs")).unwrap_err();
    assert!(error.to_string().contains("cannot write"), "{error}");
    let error = halves().write("halves.rs").unwrap_err();
    assert!(error.to_string().contains("`OUT_DIR` is not set"), "{error}");
}

#[test]
#[cfg(feature = "files")]
fn an_error_in_a_file_gives_its_place() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("stranger.csv");
    fs::write(&path, "count,byte\n5,0\n2,77\n").unwrap();
    let error = halves().weights_file(&path).generate().unwrap_err().to_string();
    assert!(error.contains("stranger.csv, line 3, cell 2: `77` is not in the alphabet"), "{error}");

    let error = halves().weights_file(".").generate().unwrap_err().to_string();
    assert!(error.contains(env!("CARGO_MANIFEST_DIR")), "{error}");
}

#[test]
#[cfg(feature = "files")]
fn columns_are_named_before_or_after_the_file() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lengths.csv");
    fs::write(&path, "length,words\n1,9\n2,3\n3,2\n").unwrap();
    let new = || Builder::<u8>::new("Lengths");
    let error = new().weights_file(&path).generate().unwrap_err().to_string();
    assert!(error.contains(r#".symbol_column("length").weight_column("words")"#), "{error}");

    let expected = new().weights([(1, 9), (2, 3), (3, 2)]).generate();
    assert_eq!(new().symbol_column("length").weights_file(&path).generate(), expected);
    assert_eq!(new().weights_file(&path).weight_column(2).delimiter(",").generate(), expected);

    let error = halves().verbatim(true).generate().unwrap_err().to_string();
    assert!(error.contains("options of a weights file"), "{error}");
}

#[test]
#[cfg(feature = "files")]
fn a_fingerprint_keeps_the_code_of_a_misread_file() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("with-total.csv");
    fs::write(&path, "all,3\nx,2\ny,1\n").unwrap();
    let old = Builder::<&str>::new("Words").weights([("all", 3), ("x", 2), ("y", 1)]);
    let old = old.solve().unwrap().fingerprint();
    let from_file = || Builder::<&str>::new("Words").weights_file(&path);

    let error = from_file().generate().unwrap_err().to_string();
    assert!(error.contains(&format!("`.fingerprint({old:#010X})` keeps it")), "{error}");
    assert!(error.contains("\n    .verbatim(true)"), "{error}");
    assert_eq!(from_file().verbatim(true).solve().unwrap().fingerprint(), old);
    assert_eq!(from_file().fingerprint(old).solve().unwrap().fingerprint(), old);
    assert!(from_file().fingerprint(old ^ 1).generate().is_err());
}
