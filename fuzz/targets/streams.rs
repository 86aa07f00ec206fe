//! On any bytes, the bulk decoders agree with `read`. On short ones, so does the naive coder.

#![no_main]

use libfuzzer_sys::fuzz_target;
use rlpc_fuzz::{BYTES, Edit, FEW_BYTES, Samples, WIDE, WIDEST};
use rlpc_runtime::{BitReader, Code, Error};
use rlpc_testkit::naive::Naive;
use rlpc_testkit::random::{CaseSymbol, typed};

fuzz_target!(|input: (u8, u16, u8, Edit, &[u8])| {
    let (alphabet, number, fewer, edit, tail) = input;
    let fewer = usize::from(fewer % 8);
    match alphabet % 4 {
        0 => check(&FEW_BYTES, number, fewer, edit, tail),
        1 => check(&BYTES, number, fewer, edit, tail),
        2 => check(&WIDE, number, fewer, edit, tail),
        _ => check(&WIDEST, number, fewer, edit, tail),
    }
});

/// Decodes a damaged stream as its own count of symbols, and as about the count that `read` finds.
fn check<S: CaseSymbol>(samples: &Samples<S>, number: u16, fewer: usize, edit: Edit, tail: &[u8]) {
    let sample = samples.get(number, |case, rng| {
        // Most streams are short, for speed. From 256 symbols on, a decoder may build a wider table.
        let count = if rng.u8(..16) == 0 { rng.usize(256..3_000) } else { rng.usize(..100) };
        let message = case.message(rng, count);
        let stream = Naive::stream(&case.naive.words(&message));
        assert_eq!(case.book.encode(&typed::<S>(&message)).as_ref(), Ok(&stream));
        assert_eq!(case.book.decode(&stream, count), Ok(typed(&message)));
        (count, stream)
    });
    let (book, bytes) = (&sample.case.book, sample.damaged(&[edit], tail));
    let mut reader = BitReader::new(&bytes[..]);
    let read: Vec<S> = std::iter::from_fn(|| book.read(&mut reader).ok()).collect();

    // The bytes are a stream of `count` symbols only if that many of those encode to them.
    let expected = |count: usize| {
        let symbols = read.get(..count)?;
        (book.encoded_len(symbols) == Ok(bytes.len()) && book.encode(symbols).ok()? == *bytes)
            .then(|| symbols.to_vec())
    };
    for count in [sample.count, read.len().saturating_sub(fewer), read.len() + 1] {
        assert_eq!(book.decode(&bytes, count).ok(), expected(count));
    }
    match book.decode_to_end(&bytes) {
        Err(Error::AmbiguousPadding) => {}
        outcome => assert_eq!(outcome.ok(), expected(read.len())),
    }
    if bytes.len() <= 32 {
        let by_naive = sample.case.naive.decode(&bytes, read.len());
        assert_eq!(by_naive.map(|message| typed(&message)), expected(read.len()));
    }
}
