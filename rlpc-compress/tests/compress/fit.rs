//! `Codebook::fit`, which the same feature provides.

use std::collections::BTreeMap;

use fastrand::Rng;
use rlpc_runtime::{Code, Codebook, CodebookSymbol, Error};
use rlpc_solver::Problem;

fn assert_fits<S: CodebookSymbol>(symbols: &[S], max_distinct: usize) {
    let mut counts = BTreeMap::<S, u64>::new();
    symbols.iter().for_each(|&symbol| *counts.entry(symbol).or_default() += 1);
    let best = Problem::new(counts.values()).max_distinct(max_distinct).solve().unwrap();
    let book = Codebook::fit(symbols, max_distinct).unwrap();
    assert!(book.symbols().iter().eq(counts.keys()));
    assert_eq!(book.lengths(), best.lengths());

    let (read, _) = Codebook::<S>::from_bytes(&book.to_bytes()).unwrap();
    assert!(read.unpack(&book.pack(symbols).unwrap()).unwrap() == symbols);
}

#[test]
fn it_is_the_best_code_for_the_symbols_that_occur() {
    let rng = &mut Rng::with_seed(1);
    for len in [1, 2, 50, 300, 3000] {
        for max_distinct in [1, 3, usize::MAX] {
            let wide: Vec<u32> = (0..len).map(|_| rng.u32(..) >> rng.u32(..32)).collect();
            assert_fits(&wide, max_distinct);
            assert_fits(&wide.iter().map(|&s| s as u16 % 900).collect::<Vec<_>>(), max_distinct);
            assert_fits(&wide.iter().map(|&s| s as u8).collect::<Vec<_>>(), max_distinct);
        }
    }
}

#[test]
fn four_letters_take_two_bits_each() {
    let book = Codebook::fit(&b"ACGT".repeat(1000), 3).unwrap();
    assert_eq!((book.symbols(), book.lengths()), (&b"ACGT"[..], &[2; 4][..]));
    assert_eq!(book.to_bytes().len(), 8);
}

#[test]
fn it_refuses_what_has_no_code() {
    assert_eq!(Codebook::<u8>::fit(&[], 3).unwrap_err(), Error::EmptyAlphabet);
    assert!(Error::EmptyAlphabet.to_string().contains("no symbols to fit"));
    assert_eq!(Codebook::<u8>::fit(&[1], 0).unwrap_err(), Error::ZeroDistinct);
    let too_many: Vec<u32> = (0..=1 << 20).collect();
    assert_eq!(Codebook::fit(&too_many, 3).unwrap_err(), Error::TooManySymbols { limit: 1 << 20 });
}
