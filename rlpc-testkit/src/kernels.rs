//! Checks of one frame against the naive coder, on every kernel. Only `alloc` is used, so this runs
//! on bare metal.

use alloc::{vec, vec::Vec};

use fastrand::Rng;
use rlpc_runtime::internals::Kernel;
use rlpc_runtime::{Code, Error, Frame, Result, Unit};

use crate::random::{Case, CaseSymbol, count_near_an_edge, damage, typed};

/// Every check below, on `messages` messages in each of `codes` codes of up to `most` symbols.
pub fn check_random_codes<S: CaseSymbol>(most: usize, codes: u64, messages: usize) {
    for seed in 0..codes {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::<S>::random(rng, most);
        for _ in 0..messages {
            let count = count_near_an_edge(rng);
            let message = case.message(rng, count);
            let frame = check_sound(&case, &message, rng);
            check_damaged(&case, &frame, count, rng);
            check_unused(&case, &message, rng);
        }
    }
}

/// Each kernel writes the naive coder's frame and reads it back. Returns that frame.
pub fn check_sound<S: CaseSymbol>(case: &Case<S>, message: &[u32], rng: &mut Rng) -> Vec<u8> {
    let (book, symbols, count) = (&case.book, typed::<S>(message), message.len());
    let frame = case.naive.frame(&case.naive.words(message), book.max_packed_len(count));
    assert!(frame.len() <= book.max_packed_len(count));
    assert_eq!(book.pack(&symbols).as_ref(), Ok(&frame));
    for kernel in Kernel::available() {
        let name = kernel.name();
        let mut out = vec![0xA5; frame.len() + rng.usize(..2) * 100];
        assert_eq!(kernel.pack_into(book, &symbols, &mut out), Ok(frame.len()), "{name}");
        assert!(out[..frame.len()] == frame, "{name} packs other bytes");
        assert!(out[frame.len()..].iter().all(|&byte| byte == 0xA5), "{name} writes too far");
        let (needed, available) = (frame.len() as u64, rng.u64(..frame.len() as u64));
        let short = kernel.pack_into(book, &symbols, &mut out[..available as usize]);
        assert_eq!(short, Err(Error::BufferTooSmall { needed, available, unit: Unit::Byte }));

        let mut out = vec![S::default(); count];
        assert_eq!(kernel.unpack_into(book, &frame, &mut out), Ok(count), "{name}");
        assert!(out == symbols, "{name} unpacks other symbols");
        let open = kernel.open(book, &frame).unwrap();
        for index in [0, count.wrapping_sub(1), rng.usize(..=count), rng.usize(..=count)] {
            assert_eq!(open.get(index).ok(), symbols.get(index).copied(), "{name} at {index}");
        }
        let start = rng.usize(..=count);
        let mut out = vec![S::default(); rng.usize(..=count - start)];
        assert_eq!(open.unpack_range_into(start, &mut out), Ok(()), "{name}");
        assert!(out == symbols[start..][..out.len()], "{name} unpacks another range");
    }
    assert!(scan(book.open(&frame).unwrap()) == Ok(symbols), "a scan gives other symbols");
    frame
}

/// The symbols of `frame` or its first error, which every way of scanning must agree on.
fn scan<S: CaseSymbol>(frame: Frame<'_, S>) -> Result<Vec<S>> {
    let (mut blocks, mut symbols) = (frame.blocks(), Vec::new());
    let error = loop {
        match blocks.next_block() {
            Ok(Some(block)) => symbols.extend_from_slice(block),
            end => break end.err(),
        }
    };
    let items = || symbols.iter().copied().map(Ok).chain(error.clone().map(Err));
    assert!(frame.iter().eq(items()), "`next` differs");
    // `for_each` goes through `fold`, which must go on from where `next` stopped.
    let (mut ours, mut expected) = (frame.iter(), items());
    assert!(ours.next() == expected.next());
    let (at_least, at_most) = ours.size_hint();
    assert!((at_least..=at_most.unwrap_or(0)).contains(&expected.clone().count()));
    ours.for_each(|item| assert!(Some(item) == expected.next(), "`fold` differs"));
    assert!(expected.next().is_none(), "`fold` ends early");
    error.map_or(Ok(symbols), Err)
}

/// As [`check_any`], on a damaged copy of `frame`.
pub fn check_damaged<S: CaseSymbol>(case: &Case<S>, frame: &[u8], count: usize, rng: &mut Rng) {
    let mut bytes = frame.to_vec();
    damage(rng, &mut bytes);
    check_any(case, &bytes, count, rng);
}

/// The kernels agree on `bytes`, and accept them only as the frame of up to `count` symbols.
pub fn check_any<S: CaseSymbol>(case: &Case<S>, bytes: &[u8], count: usize, rng: &mut Rng) {
    let book = &case.book;
    let indices = [rng.usize(..=count), rng.usize(..=count)];
    let outcome = |kernel: Kernel| {
        let mut out = vec![S::default(); count];
        let all: Result<Vec<S>> =
            kernel.unpack_into(book, bytes, &mut out).map(|n| out[..n].to_vec());
        (all, indices.map(|index| kernel.open(book, bytes).and_then(|open| open.get(index))))
    };
    let (all, picked) = outcome(Kernel::available().last().unwrap());
    for kernel in Kernel::available() {
        assert!(outcome(kernel) == (all.clone(), picked.clone()), "{} differs", kernel.name());
    }
    if let Ok(symbols) = all {
        assert_eq!(picked.map(Result::ok), indices.map(|index| symbols.get(index).copied()));
        let message: Vec<u32> = symbols.into_iter().map(Into::into).collect();
        let max_size = book.max_packed_len(message.len());
        assert!(case.naive.frame(&case.naive.words(&message), max_size) == bytes);
    }
}

/// Each kernel finds an unused pattern among `message`, if the code has one.
pub fn check_unused<S: CaseSymbol>(case: &Case<S>, message: &[u32], rng: &mut Rng) {
    let (book, count) = (&case.book, message.len());
    // A tree's blocks do not hold codewords.
    let has_codewords = count > 0 && (count < 128 || case.naive.tree.is_none());
    let Some(unused) = case.naive.unused_pattern().filter(|_| has_codewords) else { return };
    let (mut words, index) = (case.naive.words(message), rng.usize(..count));
    words[index] = &unused;
    let frame = case.naive.frame(&words, book.max_packed_len(count));
    // A short frame is a stream, whose errors count bits.
    let at = if count < 128 {
        let header = frame.len() - words.concat().len().div_ceil(8);
        Unit::Bit.at((8 * header + words[..index].concat().len()) as u64)
    } else {
        Unit::Symbol.at(index as u64)
    };
    for kernel in Kernel::available() {
        let all = kernel.unpack_into(book, &frame, &mut vec![S::default(); count]);
        assert_eq!(all, Err(Error::UnusedPattern { at }), "{}", kernel.name());
        let one = kernel.open(book, &frame).unwrap().get(index);
        assert_eq!(one, Err(Error::UnusedPattern { at }), "{}", kernel.name());
    }
    assert_eq!(scan(book.open(&frame).unwrap()), Err(Error::UnusedPattern { at }));
}
