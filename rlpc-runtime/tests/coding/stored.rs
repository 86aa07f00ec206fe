//! A `Codebook` to and from its stored form.

use fastrand::Rng;
use rlpc_runtime::{Code, Codebook, Error, Unit};
use rlpc_testkit::random::{Case, CaseSymbol};

fn assert_comes_back<S: CaseSymbol>(book: &Codebook<S>) -> usize {
    let stored = book.to_bytes();
    let (read, used) = Codebook::<S>::from_bytes(&[&stored[..], b"more"].concat()).unwrap();
    assert!(read.symbols() == book.symbols() && read.lengths() == book.lengths());
    assert_eq!((read.fingerprint(), used), (book.fingerprint(), stored.len()));
    used
}

fn check_random_codes<S: CaseSymbol>(most: usize) {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let book = Case::<S>::random(rng, most).book;
        let mut pairs: Vec<(S, u8)> =
            book.symbols().iter().copied().zip(book.lengths().to_vec()).collect();
        pairs.sort_unstable();
        for book in [book, Codebook::from_pairs(pairs).unwrap()] {
            assert_comes_back(&book);
            let stored = book.to_bytes();
            for _ in 0..10 {
                let len = rng.usize(..stored.len());
                let error = Codebook::<S>::from_bytes(&stored[..len]).unwrap_err();
                assert_eq!(error, Error::Truncated { at: Unit::Byte.at(len as u64) });

                let mut damaged = stored.clone();
                damaged[len >> rng.u32(..8)] ^= 1 << rng.u8(..8);
                if let Ok((other, _)) = Codebook::<S>::from_bytes(&damaged) {
                    assert_comes_back(&other);
                }
            }
        }
    }
}

#[test]
fn any_code_comes_back_with_its_order_and_its_fingerprint() {
    check_random_codes::<u8>(256);
    check_random_codes::<u16>(700);
    check_random_codes::<u32>(700);
    assert_comes_back(&Codebook::<u32>::from_pairs([(u32::MAX, 64), (0, 1)]).unwrap());
    assert_comes_back(&Codebook::<u32>::from_pairs([(0, 1), (u32::MAX, 1)]).unwrap());
    assert_comes_back(&Codebook::<u8>::from_lengths((1..=64).collect::<Vec<u8>>()).unwrap());
}

#[test]
fn a_length_takes_about_two_bits() {
    let lengths =
        |cycle: &[u8]| Codebook::<u16>::from_lengths(cycle.repeat(4800 / cycle.len())).unwrap();
    let bits = |cycle| 8.0 * assert_comes_back(&lengths(cycle)) as f64 / 4800.0;
    assert!(bits(&[13]) < 0.01);
    assert!(bits(&[12, 14, 16]) < 1.7);
    assert!(bits(&[12, 14, 16, 18]) < 2.3);
    assert!(bits(&[10, 12, 14, 14, 16, 16, 16, 16, 16, 16]) < 1.7);
}

/// The offset that a `DamagedStoredCode` reports.
#[track_caller]
fn damaged_byte(error: Error) -> u64 {
    match error {
        Error::DamagedStoredCode { at, .. } if at.unit == Unit::Byte => at.offset,
        other => panic!("{other}"),
    }
}

#[test]
fn faults_are_named_with_their_place() {
    let refusal = |bytes: &[u8]| Codebook::<u16>::from_bytes(bytes).unwrap_err();
    let too_large_at = |bytes: &[u8]| match refusal(bytes) {
        Error::SymbolTooLarge { highest: 65_535, at, .. } => at,
        other => panic!("{other}"),
    };
    assert!(matches!(refusal(&[4, 0, 0, 0x81]), Error::UnknownStoredCode { form: 4, .. }));
    assert_eq!(too_large_at(&[1, 0xFF, 0xFF, 3, 1, 0x81]), Unit::Byte.at(1));
    assert_eq!(too_large_at(&[2, 1, 0, 0x80, 0x80, 8, 0x81]), Unit::Byte.at(3));
    assert_eq!(damaged_byte(refusal(&[2, 0, 1, 0x81])), 2, "a negative symbol");
    assert_eq!(damaged_byte(refusal(&[1, 0, 0, 0x80 + 65])), 3, "a length above 64");
    assert_eq!(damaged_byte(refusal(&[1, 0, 1, 1, 1, 0x81])), 5, "two groups of one length");
    for bits in [0b000, 0b011, 0b101] {
        assert_eq!(
            damaged_byte(refusal(&[1, 0, 1, 1, bits, 0x82])),
            3,
            "none, all, or too many bits"
        );
    }
    assert_eq!(refusal(&[1, 0, 2, 0x81]), Error::Oversubscribed { length: 1 });
    assert_eq!(refusal(&[1, 0, 2, 0x80]), Error::EmptyAlphabet);
    assert_eq!(refusal(&[2, 1, 2, 0, 0x81]), Error::DuplicateSymbol { at: Unit::Symbol.at(1) });
}

/// The data that follows a stored code could pass for the groups of a huge one.
#[test]
fn a_damaged_count_is_refused_before_memory_is_taken() {
    let data = vec![1; 3 << 20];
    let refusal = |start: &[u8]| Codebook::<u32>::from_bytes(&[start, &data].concat()).unwrap_err();
    assert_eq!(damaged_byte(refusal(&[1, 0, 0x80, 0x80, 0x80, 0x08])), 2, "a span of 2^24 + 1");
    assert_eq!(damaged_byte(refusal(&[1, 0, 0x80, 0x80, 0x40, 0xA0])), 2, "one group of 2^20 + 1");
    assert_eq!(damaged_byte(refusal(&[2, 0x80, 0x80, 0x40])), 1, "a list of 2^20 + 1");

    for too_short in [&[1, 0, 0xFF, 0xFF, 0xFF, 0x07, 1, 1][..], &[2, 0xFF, 0xFF, 0x3F, 1, 1]] {
        let at = Unit::Byte.at(too_short.len() as u64);
        assert_eq!(Codebook::<u32>::from_bytes(too_short).unwrap_err(), Error::Truncated { at });
    }
}
