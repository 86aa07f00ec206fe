//! On any bytes, the fast decoders and `read` agree with the naive coder, and so does `encode`.

#![no_main]

use fastrand::Rng;
use libfuzzer_sys::fuzz_target;
use rlpc_runtime::{BitReader, Code, Error};
use rlpc_testkit::naive::Naive;
use rlpc_testkit::random::{Case, CaseSymbol, typed};

fuzz_target!(|input: (u8, u32, u16, u8, &[u8])| {
    let (alphabet, seed, count, fewer, tail) = input;
    let (count, fewer) = (usize::from(count % 600), usize::from(fewer % 8));
    let rng = &mut Rng::with_seed(seed.into());
    match alphabet % 4 {
        0 => check(&Case::<u8>::random(rng, 24), count, fewer, tail, rng),
        1 => check(&Case::<u8>::random(rng, 256), count, fewer, tail, rng),
        2 => check(&Case::<u16>::random(rng, 1_000), count, fewer, tail, rng),
        _ => check(&Case::<u32>::random(rng, 400), count, fewer, tail, rng),
    }
});

/// Decodes `count` sound codewords and then `tail`, as up to `fewer` symbols less than `read` finds.
fn check<S: CaseSymbol>(case: &Case<S>, count: usize, fewer: usize, tail: &[u8], rng: &mut Rng) {
    let Case { book, naive, .. } = case;
    let message = case.message(rng, count);
    let sound = Naive::stream(&naive.words(&message));
    assert_eq!(book.encode(&typed::<S>(&message)).as_ref(), Ok(&sound));

    let bytes = [&sound, tail].concat();
    let mut reader = BitReader::new(&bytes[..]);
    let read: Vec<S> = std::iter::from_fn(|| book.read(&mut reader).ok()).collect();
    assert!(read.starts_with(&typed::<S>(&message)));
    let expected = |count: usize| naive.decode(&bytes, count).map(|message| typed::<S>(&message));
    for count in [count, read.len().saturating_sub(fewer), read.len() + 1] {
        let decoded = book.decode(&bytes, count).ok();
        assert_eq!(decoded, expected(count));
        if let Some(symbols) = decoded {
            assert!(read.starts_with(&symbols));
            assert_eq!(book.encode(&symbols).as_ref(), Ok(&bytes));
        }
    }
    match book.decode_to_end(&bytes) {
        Err(Error::AmbiguousPadding) => {}
        outcome => assert_eq!(outcome.ok(), expected(read.len())),
    }
}
