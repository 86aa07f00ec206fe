//! `Builder::solve` encodes at build time what the same declaration encodes at run time.

use rlpc::{BitWriter, Code, ListedCode, RangeCode, reserved_code};
use rlpc_codegen::Builder;

#[test]
fn symbols() {
    reserved_code! { struct Bytes: u8; weights = { 9 => 2, 0 => 30, 200 => 1, 7 => 9, 8 => 1 }, max_distinct = 2 }
    let builder = Builder::<u8>::new("Bytes").weights([(9, 2), (0, 30), (200, 1), (7, 9), (8, 1)]);
    let solved = builder.max_distinct(2).solve().unwrap();
    assert_eq!((solved.lengths(), solved.fingerprint()), (Bytes.lengths(), Bytes.fingerprint()));
    let mut rng = fastrand::Rng::with_seed(1);
    for count in 0..40 {
        let message = Vec::from_iter((0..count).map(|_| Bytes.symbols()[rng.usize(..5)]));
        assert_eq!(solved.encode(&message).unwrap(), Bytes.encode(&message).unwrap());
    }

    reserved_code! { struct Words: &str; weights = { "b" => 1, "" => 5, "a" => 2 } }
    let solved = Builder::<&str>::new("Words").weights([("b", 1), ("", 5), ("a", 2)]).solve();
    let message = ["a", "", "b", "a"];
    assert_eq!(solved.unwrap().encode(message).unwrap(), Words.encode(&message).unwrap());
}

#[test]
fn ranges() {
    reserved_code! { struct Deltas: i32; weights = { 0 => 9, -20..=-1 => 4, 1..=300 => 2, _ => 1 } }
    let builder = Builder::<i32>::new("Deltas").ranges([(0..=0, 9), (-20..=-1, 4), (1..=300, 2)]);
    let solved = builder.escape(1).solve().unwrap();
    let message = [0, -20, -1, 1, 300, 301, -21, i32::MIN, i32::MAX];
    assert_eq!(solved.encode(message).unwrap(), Deltas.encode(&message).unwrap());
    assert_eq!(solved.fingerprint(), Deltas.fingerprint());
}

#[test]
fn listed_codewords() {
    reserved_code! { struct Motion: i8; codewords = { 0 => "1", -1 => "011", 1 => "0010" } }
    let builder = Builder::<i8>::new("Motion").codewords([(0, "1"), (-1, "011"), (1, "0010")]);
    let (solved, message) = (builder.solve().unwrap(), [1, -1, 0, 1]);
    let mut writer = BitWriter::new(Vec::new());
    message.iter().for_each(|&symbol| Motion.write(&mut writer, symbol).unwrap());
    assert_eq!(solved.encode(message).unwrap(), writer.finish().unwrap());
    assert_eq!(solved.lengths(), [1, 3, 4]);
}

#[test]
fn what_cannot_be_encoded_is_an_error() {
    let builder = Builder::<u8>::new("Few").symbols(1..=3);
    let error = |builder: Builder<u8>| builder.solve().unwrap().encode([1, 2]).unwrap_err();
    assert_eq!(
        error(builder.clone().codeword_lengths([1, 0, 1])).to_string(),
        "cannot encode with `Few`: `2`, at index 1, is not in the alphabet"
    );
    assert!(error(builder.weights([1; 3]).radix(3)).to_string().ends_with("radix is above 2"));
}
