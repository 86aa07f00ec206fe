//! `within_percent`, by the macro, the derive and `Builder`.

use rlpc::{Code, Codebook, FrameInfo, ReservedCode, reserved_code};
use rlpc_codegen::Builder;

use crate::{exercise, refuse};

const WEIGHTS: [usize; 12] = [5, 400, 3, 210, 190, 50, 48, 46, 44, 20, 2, 1];

reserved_code! {
    struct Bytes: u8;
    symbols = 10..22,
    weights = [5, 400, 3, 210, 190, 50, 48, 46, 44, 20, 2, 1],
    within_percent = 1,
}

#[test]
fn every_route_yields_the_same_code() {
    let sample =
        Vec::from_iter((10..22).zip(WEIGHTS).flat_map(|(byte, count)| [byte].repeat(count)));
    let book = Codebook::<u8>::fit_within(&sample, 1.0).unwrap();
    let built =
        Builder::<u8>::new("Bytes").weights((10..22_u8).zip(WEIGHTS)).within_percent(1).solve();
    assert_eq!([book.fingerprint(), built.unwrap().fingerprint()], [Bytes.fingerprint(); 2]);
    let frame = Bytes.pack(&sample).unwrap();
    assert_eq!(FrameInfo::parse(&frame).unwrap().version(), 2);
    assert_eq!(book.pack(&sample).unwrap(), frame);
    exercise(&Bytes);
    refuse(&Bytes, [0, 9, 22, 255]);
    assert!(Bytes.pack(&[&sample[..], &[22]].concat()).is_err());
}

#[test]
fn streams_use_the_canonical_codewords() {
    let pairs = Bytes.symbols().iter().copied().zip(Bytes.lengths().iter().copied());
    let plain = Codebook::from_pairs(pairs).unwrap();
    assert_eq!(Bytes.encode(Bytes.symbols()), plain.encode(Bytes.symbols()));
    assert_ne!(Bytes.fingerprint(), plain.fingerprint());
}

#[test]
fn symbols_may_have_any_type() {
    reserved_code! {
        struct Words: &str;
        weights = { "the" => 9, "of" => 4, "and" => 2, "a" => 1, "to" => 0 },
        within_percent = 0,
    }
    reserved_code! {
        struct Far: i64;
        weights = { -5_000_000 => 1, 7 => 30, 300 => 9, 1_000_000_000_000 => 2 },
        within_percent = 2.5,
        optimize = size,
    }
    reserved_code! { struct Lone: char; weights = { '€' => 1 }, within_percent = 100 }

    #[derive(Clone, Copy, Debug, PartialEq, ReservedCode)]
    #[rlpc(within_percent = 1)]
    enum Op {
        #[rlpc(weight = 1)]
        Halt,
        #[rlpc(weight = 50)]
        Load,
        #[rlpc(weight = 20)]
        Store,
    }

    exercise(&Words);
    exercise(&Far);
    exercise(&Lone);
    exercise(&Op::CODE);
    refuse(&Words, ["", "them"]);
    refuse(&Far, [0, 301]);
}
