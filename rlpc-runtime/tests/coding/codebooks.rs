//! What a `Codebook` accepts, and how it names what it refuses.

use std::collections::BTreeSet;

use fastrand::Rng;
use rlpc_runtime::internals::Kernel;
use rlpc_runtime::{Code, Codebook, Error, Unit};
use rlpc_testkit::random::{CaseSymbol, typed};

#[test]
fn lengths_that_make_no_code_are_refused() {
    let refusal = |lengths: &[u8]| Codebook::<u8>::from_lengths(lengths).unwrap_err();
    assert_eq!(refusal(&[]), Error::EmptyAlphabet);
    assert_eq!(refusal(&[0, 0]), Error::EmptyAlphabet);
    assert_eq!(refusal(&[1, 1, 1]), Error::Oversubscribed { length: 1 });
    assert_eq!(refusal(&[9, 1, 2, 2, 5]), Error::Oversubscribed { length: 5 });
    assert_eq!(refusal(&[1, 1, 64]), Error::Oversubscribed { length: 64 });
    for length in [65, 255] {
        let at = Unit::Symbol.at(2);
        assert_eq!(refusal(&[1, 0, length]), Error::LengthTooLong { length, at });
    }
}

#[test]
fn an_alphabet_ends_with_its_type_or_at_the_limit() {
    let error = |limit| Some(Error::TooManySymbols { limit });
    assert_eq!(Codebook::<u8>::from_lengths([9; 257]).err(), error(256));
    assert_eq!(Codebook::<u16>::from_lengths(vec![17; 65_537]).err(), error(65_536));
    let endless = (0..).map(|symbol| (symbol, 32));
    assert_eq!(Codebook::<u32>::from_pairs(endless).err(), error(1 << 20));
}

#[test]
fn the_first_repeat_is_named_whatever_its_length() {
    let error = Some(Error::DuplicateSymbol { at: Unit::Symbol.at(2) });
    assert_eq!(Codebook::<u32>::from_pairs([(9, 2), (1, 2), (9, 2), (1, 2)]).err(), error);
    assert_eq!(Codebook::<u8>::from_pairs([(9, 0), (1, 1), (9, 1)]).err(), error);
}

#[test]
fn sparse_symbols_keep_their_declared_order() {
    let book = Codebook::<u32>::from_pairs([(u32::MAX, 2), (404, 0), (200, 1), (0, 2)]).unwrap();
    assert_eq!((book.symbols(), book.lengths()), (&[u32::MAX, 200, 0][..], &[2, 1, 2][..]));
    assert_eq!(book.encode(&[200, u32::MAX, 0]), Ok(vec![0b0101_1111]));
    let message = book.symbols().repeat(100);
    assert_eq!(book.unpack(&book.pack(&message).unwrap()).as_ref(), Ok(&message));
    for stranger in [1, 404, u32::MAX - 1] {
        let error = Err(Error::UnknownSymbol { at: Unit::Symbol.at(300) });
        let message = [&message[..], &[stranger]].concat();
        assert_eq!((book.encode(&message), book.pack(&message)), (error.clone(), error));
    }
}

/// A code over `alphabet` writes what the same code over `0..` does, and knows no other value.
fn check_alphabet<S: CaseSymbol>(alphabet: &BTreeSet<u32>, rng: &mut Rng) {
    let symbols = typed::<S>(&Vec::from_iter(alphabet.iter().copied()));
    let lengths: Vec<u8> = symbols.iter().map(|_| rng.u8(13..16)).collect();
    let book = Codebook::from_pairs(symbols.iter().copied().zip(lengths.iter().copied())).unwrap();
    let indices: Vec<u32> = (0..symbols.len() as u32).cycle().take(1_100).collect();
    let message: Vec<S> = indices.iter().map(|&index| symbols[index as usize]).collect();
    assert_eq!(book.encode(&message), Codebook::from_lengths(lengths).unwrap().encode(&indices));
    let frame = book.pack(&message).unwrap();
    for kernel in Kernel::available() {
        let mut out = vec![S::default(); message.len()];
        assert_eq!(kernel.unpack_into(&book, &frame, &mut out), Ok(message.len()));
        assert!(out == message, "{kernel:?}");
        let scanned = kernel.open(&book, &frame).unwrap().iter();
        assert!(scanned.eq(message.iter().copied().map(Ok)), "{kernel:?}");
        let mut packed = vec![0; frame.len()];
        assert_eq!(kernel.pack_into(&book, &message, &mut packed), Ok(frame.len()));
        assert!(packed == frame, "{kernel:?}");
    }

    let neighbours = alphabet.iter().take(4).flat_map(|&symbol| [symbol ^ 1, symbol ^ 1 << 15]);
    for stranger in neighbours.chain([0]).filter(|value| !alphabet.contains(value)) {
        let (mut message, index) = (message[..203].to_vec(), rng.usize(..203));
        message[index] = S::try_from(stranger).unwrap();
        let error = Err(Error::UnknownSymbol { at: Unit::Symbol.at(index as u64) });
        assert_eq!((book.encode(&message), book.pack(&message)), (error.clone(), error));
    }
}

#[test]
fn symbols_at_any_spacing_are_found_and_no_others() {
    let rng = &mut Rng::with_seed(1);
    for size in [1, 2, 16, 200, 256, 257, 1_000] {
        for gap in [1, 15, 17, 64] {
            let alphabet = (1..=size).map(|index| gap * index + 300).collect();
            check_alphabet::<u16>(&alphabet, rng);
            check_alphabet::<u32>(&alphabet, rng);
        }
        check_alphabet::<u32>(&(0..size).map(|index| index << 22).collect(), rng);
        check_alphabet::<u32>(&(0..size).map(|_| rng.u32(..)).collect(), rng);
    }
}

/// A hidden item of `CodebookSymbol` with one of these names would make them ambiguous.
#[test]
fn a_program_can_give_symbols_items_of_its_own() {
    trait Narrow: Sized {
        const IS_BYTE: bool;
        fn truncate(value: u32) -> Self;
    }
    impl Narrow for u8 {
        const IS_BYTE: bool = true;
        fn truncate(value: u32) -> Self {
            value as u8
        }
    }
    fn narrow<S: rlpc_runtime::CodebookSymbol + Narrow>(value: u32) -> (S, bool) {
        (S::truncate(value), S::IS_BYTE)
    }
    assert_eq!(narrow(0x102), (2_u8, true));
}
