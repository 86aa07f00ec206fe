//! Weights from a file or a sample.

use rlpc::{ReservedCode, reserved_code};

#[test]
fn a_file_is_its_pairs() {
    reserved_code! { struct File: &str; weights = file("tests/declarations/data/words.csv") }
    reserved_code! { struct Pairs: &str; weights = { "the" => 120, "of" => 70, "and" => 65 } }
    assert_eq!((File.symbols(), File.fingerprint()), (Pairs.symbols(), Pairs.fingerprint()));

    reserved_code! { struct Numbers: i16; weights = file("tests/declarations/data/numbers.json") }
    assert_eq!(Numbers.symbols(), [-7, 300]);
}

#[test]
fn symbols_fix_a_file_s_alphabet() {
    reserved_code! {
        struct Words: &str;
        symbols = ["a", "and", "of", "the"],
        weights = file("tests/declarations/data/words.csv"),
    }
    assert_eq!(Words.lengths(), [3, 3, 2, 1]);
}

#[test]
fn rows_name_variants_and_paths() {
    #[derive(Clone, Copy, ReservedCode)]
    #[rlpc(weights = file("tests/declarations/data/ops.csv"))]
    enum Op {
        Pop,
        Push,
        #[rlpc(name = "Jmp")]
        Jump,
    }
    assert_eq!(Op::CODE.lengths(), [2, 1, 2]);

    use Op::Jump as Jmp;
    reserved_code! {
        struct Paths: Op;
        symbols = [Op::Pop, Op::Push, Jmp],
        weights = file("tests/declarations/data/ops.csv"),
    }
    assert_eq!(Paths.fingerprint(), Op::CODE.fingerprint());
}

#[test]
fn a_sample_is_counted_by_the_symbol_type() {
    reserved_code! { struct Words: &str; weights = sample("tests/declarations/data/sample.txt") }
    assert_eq!((Words.symbols(), Words.lengths()), (&["and", "of", "the"][..], &[2, 2, 1][..]));

    reserved_code! { struct Chars: char; weights = sample("tests/declarations/data/sample.txt") }
    assert_eq!(String::from_iter(Chars.symbols()), " adefhnot");

    reserved_code! { struct Bytes: u8; weights = sample("tests/declarations/data/sample.txt") }
    assert_eq!(Bytes.symbols(), Vec::from_iter(0..=255));

    reserved_code! {
        struct Letters: u8;
        symbols = [b' ', b'a', b'd'..=b'f', b'h', b'n', b'o', b't'],
        weights = sample("tests/declarations/data/sample.txt"),
    }
    assert_eq!(Letters.lengths(), Chars.lengths());
}

#[test]
fn a_sample_s_words_name_variants() {
    #[derive(Clone, Copy, ReservedCode)]
    #[rlpc(weights = sample("tests/declarations/data/trace.txt"))]
    enum Op {
        Pop,
        Push,
        #[rlpc(name = "Jmp")]
        Jump,
    }
    assert_eq!(Op::CODE.lengths(), [2, 1, 2]);
}

#[test]
fn a_path_may_be_put_together() {
    macro_rules! words {
        ($name:ident, $path:expr) => {
            reserved_code! { struct $name: &str; weights = file($path) }
            assert_eq!($name.symbols(), ["the", "of", "and"]);
        };
    }
    words!(Literal, "tests/declarations/data/words.csv");
    words!(Absolute, concat!(env!("CARGO_MANIFEST_DIR"), "/tests/declarations/data/words.csv"));
    words!(Nested, ::core::concat!("tests", '/', concat!("declarations/data/", "words.csv"),));
    words!(Named, std::concat!("tests/declarations/data/", stringify!(words), ".csv"));
}

#[test]
fn columns_are_named_by_heading_or_by_number() {
    reserved_code! {
        struct Named: &str;
        weights = file("tests/declarations/data/lexicon.tsv", symbol = "lemma", weight = "films"),
    }
    assert_eq!((Named.symbols(), Named.lengths()), (&["be", "go", "see"][..], &[2, 1, 2][..]));

    reserved_code! {
        struct Numbered: &str;
        weights = file(
            "tests/declarations/data/lexicon.tsv",
            weight = 4,
            symbol = 1,
            delimiter = "tab",
            verbatim = true,
        ),
    }
    assert_eq!((Numbered.symbols()[0], Numbered.lengths()), ("was", &[2, 2, 1][..]));
}
