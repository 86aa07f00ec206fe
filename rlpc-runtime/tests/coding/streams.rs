//! Streams, through the fast loops, the careful ones, and one symbol at a time.

use fastrand::Rng;
use rlpc_runtime::{BitReader, BitWriter, Code, Codebook, Error, Result, Unit};
use rlpc_testkit::naive::Naive;
use rlpc_testkit::random::{Case, CaseSymbol, damage, typed};

fn read_each<S: CaseSymbol>(book: &Codebook<S>, bytes: &[u8], count: usize) -> Result<Vec<S>> {
    let mut reader = BitReader::new(bytes);
    (0..count).map(|_| book.read(&mut reader)).collect()
}

fn check_random_codes<S: CaseSymbol>(most: usize, codes: u64) {
    for seed in 0..codes {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::<S>::random(rng, most);
        for count in [rng.usize(..10), rng.usize(..40), rng.usize(60..90), rng.usize(..700)] {
            let (book, message) = (&case.book, case.message(rng, count));
            let (symbols, mut bytes) =
                (typed::<S>(&message), Naive::stream(&case.naive.words(&message)));
            assert_eq!(book.encode(&symbols).as_ref(), Ok(&bytes));
            assert_eq!(book.encoded_len(&symbols), Ok(bytes.len()));
            let mut roomy = vec![0xA5; bytes.len() + 40];
            assert_eq!(book.encode_into(&symbols, &mut roomy), Ok(bytes.len()));
            assert_eq!(roomy, [&bytes[..], &[0xA5; 40]].concat());
            let mut writer = BitWriter::new(Vec::new());
            symbols.iter().for_each(|&symbol| book.write(&mut writer, symbol).unwrap());
            assert_eq!(writer.finish().as_ref(), Ok(&bytes));

            assert_eq!(book.decode(&bytes, count).as_ref(), Ok(&symbols));
            assert_eq!(read_each(book, &bytes, count).as_ref(), Ok(&symbols));
            match book.decode_to_end(&bytes) {
                Err(Error::AmbiguousPadding) => {
                    let longest = *book.lengths().iter().max().unwrap();
                    assert!(longest < 8 && case.naive.unused_pattern().is_none());
                }
                result => assert_eq!(result, Ok(symbols)),
            }

            damage(rng, &mut bytes);
            bytes.truncate(bytes.len().saturating_sub(usize::from(rng.u8(..4) == 0)));
            let expected = case.naive.decode(&bytes, count).map(|message| typed::<S>(&message));
            assert_eq!(book.decode(&bytes, count).ok(), expected);
        }
    }
}

#[test]
fn random_codes_match_the_naive_coder() {
    check_random_codes::<u8>(24, 100);
    check_random_codes::<u8>(256, 100);
    check_random_codes::<u16>(200, 30);
    check_random_codes::<u16>(3_000, 30);
    check_random_codes::<u32>(3_000, 30);
    check_random_codes::<u32>(90_000, 3);
}

#[test]
fn an_unused_pattern_has_a_position_on_every_path() {
    let book = Codebook::<u8>::from_lengths([2, 2, 2]).unwrap();
    assert_eq!(book.decode_word(0b11 << 62), None);
    for before in [0, 1, 500] {
        let bytes = [vec![0; before], vec![0b00_01_11_00], vec![0; before]].concat();
        let error = Err(Error::UnusedPattern { at: Unit::Bit.at(8 * before as u64 + 4) });
        assert_eq!(book.decode(&bytes, 4 * bytes.len()), error);
        assert_eq!(read_each(&book, &bytes, 4 * bytes.len()), error);
        if before > 0 {
            assert_eq!(book.decode_to_end(&bytes), error);
        }
    }
}

#[test]
fn padding_is_no_symbol() {
    let ambiguous = Codebook::<u8>::from_lengths([1, 1]).unwrap();
    assert_eq!(ambiguous.decode(&[0b0111_1111], 1), Ok(vec![0]));
    assert_eq!(ambiguous.decode_to_end(&[0b0111_1111]), Err(Error::AmbiguousPadding));
    let clear = Codebook::<u8>::from_lengths([1, 2]).unwrap();
    assert_eq!(clear.decode_to_end(&[0b0111_1111]), Ok(vec![0]));
}

#[test]
fn bad_endings_are_refused_after_short_and_long_streams() {
    let book = Codebook::<u8>::from_lengths([1, 2, 9]).unwrap();
    for count in [1, 9, 4_001] {
        let mut bytes = book.encode(&vec![0; count]).unwrap();
        let longer = [&bytes[..], &[0xFF]].concat();
        let at = Unit::Byte.at(bytes.len() as u64);
        assert_eq!(book.decode(&longer, count), Err(Error::TrailingBytes { at }));
        assert!(book.decode_to_end(&longer).is_err());
        *bytes.last_mut().unwrap() &= 0xFE;
        let error = Err(Error::BadPadding { at: Unit::Bit.at(count as u64) });
        assert_eq!(book.decode(&bytes, count), error);
        assert_eq!(book.decode_to_end(&bytes), error);
    }
}

#[test]
fn a_one_byte_message_fits_a_one_byte_buffer() {
    let book = Codebook::<u8>::from_lengths([1, 2, 2]).unwrap();
    let (mut byte, mut symbol) = ([0], [0]);
    assert_eq!(book.encode_into(&[2], &mut byte), Ok(1));
    assert_eq!((book.decode_into(&byte, &mut symbol), symbol), (Ok(()), [2]));
}

#[test]
fn sizes_and_symbols_are_checked() {
    let book = Codebook::<u8>::from_lengths([1, 2, 2]).unwrap();
    for count in [8, 800] {
        let (needed, available) = (count as u64 / 4, count as u64 / 4 - 1);
        let short = book.encode_into(&vec![1; count], &mut vec![0; available as usize]);
        assert_eq!(short, Err(Error::BufferTooSmall { needed, available, unit: Unit::Byte }));
        let message = [vec![1; 5], vec![3], vec![1; count]].concat();
        let error = Err(Error::UnknownSymbol { at: Unit::Symbol.at(5) });
        assert_eq!(book.encode_into(&message, &mut [0; 500]), error);
    }
    let error = Error::ImpossibleCount { count: usize::MAX as u64, bytes: 1 };
    assert_eq!(book.decode(&[0], usize::MAX), Err(error));
    assert_eq!(book.decode(&[0b0000_0001], 8), Err(Error::Truncated { at: Unit::Bit.at(7) }));
}

#[test]
fn decoding_to_the_end_allocates_in_proportion_to_what_it_finds() {
    let book = Codebook::<u32>::from_lengths([1, 9]).unwrap();
    for symbols in (0..70).chain([1000]).flat_map(|count| [vec![0; count], vec![1; count]]) {
        let decoded = book.decode_to_end(&book.encode(&symbols).unwrap()).unwrap();
        assert_eq!(decoded, symbols);
        assert!(decoded.capacity() <= 3 * symbols.len() + 1, "{}", decoded.capacity());
    }
}

#[test]
fn a_count_that_runs_into_the_padding_finds_the_stream_cut_short() {
    let book = Codebook::<u8>::from_lengths([2, 2, 2]).unwrap();
    assert_eq!(book.decode(&[0b00_01_10_11], 4), Err(Error::Truncated { at: Unit::Bit.at(6) }));
    assert_eq!(book.decode(&[0b00_01_11_10], 3), Err(Error::UnusedPattern { at: Unit::Bit.at(4) }));
    assert_eq!(book.decode(&[0xFF], 1), Err(Error::UnusedPattern { at: Unit::Bit.at(0) }));
}
