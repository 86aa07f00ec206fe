//! Frames, on every kernel.

use fastrand::Rng;
use rlpc_runtime::internals::Kernel;
use rlpc_runtime::{Code, Codebook, Error, FrameInfo, Unit};
use rlpc_testkit::kernels::{check_random_codes, check_sound};
use rlpc_testkit::random::Case;

#[test]
fn small_alphabets_match_the_naive_coder() {
    check_random_codes::<u8>(24, 40, 2);
}

#[test]
fn byte_alphabets_match_the_naive_coder() {
    check_random_codes::<u8>(256, 60, 2);
}

#[test]
fn few_wide_symbols_match_the_naive_coder() {
    check_random_codes::<u16>(200, 10, 2);
    check_random_codes::<u32>(400, 20, 2);
}

#[test]
fn wide_alphabets_match_the_naive_coder() {
    check_random_codes::<u16>(3_000, 15, 3);
    check_random_codes::<u32>(90_000, 4, 3);
}

#[test]
#[ignore = "slow without optimisation"]
fn many_more_codes_match_the_naive_coder() {
    check_random_codes::<u8>(24, 300, 4);
    check_random_codes::<u8>(256, 500, 4);
    check_random_codes::<u16>(3_000, 100, 4);
    check_random_codes::<u32>(200_000, 8, 8);
}

#[test]
fn every_count_through_the_first_tiles_round_trips() {
    let case = Case::<u8>::new(&[[2; 2].as_slice(), &[5; 12], &[10; 100]].concat());
    let rng = &mut Rng::with_seed(1);
    for count in 0..=600 {
        check_sound(&case, &case.message(rng, count), rng);
    }
}

#[test]
fn no_lane_is_one_size_too_narrow() {
    let rng = &mut Rng::with_seed(2);
    for (size, length) in [(255, 8), (256, 8), (257, 9), (65_535, 16), (65_536, 16), (65_537, 17)] {
        let message: Vec<u32> = (0..100).chain(size - 100..size).collect();
        check_sound(&Case::<u32>::new(&vec![length; size as usize]), &message, rng);
    }
}

#[test]
fn the_most_steps_and_the_longest_codewords_round_trip() {
    let lengths: Vec<u8> = (1..=64).chain([64]).collect();
    let message: Vec<u32> = (0..65).cycle().take(9_000).collect();
    check_sound(&Case::<u8>::new(&lengths), &message, &mut Rng::with_seed(3));
}

#[test]
fn patterns_that_would_overflow_a_byte_are_errors() {
    // With 15 codewords of 4 bits and 241 of 12, the last 15 patterns would have ranks 256 to 270.
    let case = Case::<u8>::new(&[[4; 15].as_slice(), &[12; 241]].concat());
    for (pattern, common) in (0xFF1..=0xFFF).flat_map(|pattern| [(pattern, 0), (pattern, 200)]) {
        let unused: Vec<bool> = (0..12).rev().map(|bit| pattern >> bit & 1 == 1).collect();
        let mut words = case.naive.words(&[common; 700]);
        words[pattern - 0xE00] = &unused;
        let frame = case.naive.frame(&words, case.book.max_packed_len(700));
        let error = Err(Error::UnusedPattern { at: Unit::Symbol.at(pattern as u64 - 0xE00) });
        for kernel in Kernel::available() {
            assert_eq!(kernel.unpack_into(&case.book, &frame, &mut [0; 700]), error);
        }
    }
}

#[test]
fn an_unknown_symbol_is_named() {
    let bytes = Codebook::<u8>::from_lengths([0, 1, 0, 2, 2]).unwrap();
    let words = Codebook::<u16>::from_lengths([0, 1, 0, 2, 2]).unwrap();
    for (count, index) in [(5, 4), (128, 0), (200, 199), (8_192, 77), (9_000, 8_192)] {
        let error = Err(Error::UnknownSymbol { at: Unit::Symbol.at(index as u64) });
        for (kernel, unknown) in
            Kernel::available().flat_map(|k| [0, 2, 5, 129, 255].map(|u| (k, u)))
        {
            let (mut message, out) = (vec![3; count], &mut vec![0; count + 50]);
            message[index] = unknown;
            assert_eq!(kernel.pack_into(&bytes, &message, out), error);
            let mut message = vec![3; count];
            message[index] = u16::from(unknown) << 8 | u16::from(unknown > 0);
            assert_eq!(kernel.pack_into(&words, &message, out), error);
        }
    }
}

#[test]
fn a_frame_must_be_whole_and_of_its_code() {
    let book = Codebook::<u8>::from_lengths([1, 2, 2]).unwrap();
    let other = Codebook::<u8>::from_lengths([2, 2, 1]).unwrap();
    for count in [0, 20, 300] {
        let frame = book.pack(&vec![1; count]).unwrap();
        let (expected, found) = (other.fingerprint(), book.fingerprint());
        assert_eq!(other.unpack(&frame), Err(Error::WrongCode { expected, found }));
        for len in 0..frame.len() {
            let at = Unit::Byte.at(len as u64);
            assert_eq!(book.unpack(&frame[..len]), Err(Error::Truncated { at }));
        }
        let longer = [&frame[..], &[0xFF]].concat();
        let at = Unit::Byte.at(frame.len() as u64);
        assert_eq!(book.unpack(&longer), Err(Error::TrailingBytes { at }));
        assert_eq!(FrameInfo::parse(&longer).unwrap().size(), frame.len() as u64);
        let newer = [&[3], &frame[1..]].concat();
        assert_eq!(book.unpack(&newer), Err(Error::UnknownVersion { version: 3 }));
        let as_a_tree = [&[2], &frame[1..]].concat();
        assert_eq!(book.unpack(&as_a_tree), Err(Error::DamagedFrame { at: Unit::Byte.at(0) }));
    }
}

#[test]
fn ranges_and_buffers_are_checked() {
    let book = Codebook::<u8>::from_lengths([1, 2, 2]).unwrap();
    for count in [20, 300] {
        let bytes = book.pack(&vec![2; count]).unwrap();
        let (frame, len) = (book.open(&bytes).unwrap(), count as u64);
        let past = |index: usize| Error::OutOfRange { at: Unit::Symbol.at(index as u64), len };
        assert_eq!(frame.get(count), Err(past(count)));
        assert_eq!(frame.unpack_range_into(count - 1, &mut [0; 2]), Err(past(count)));
        assert_eq!(frame.unpack_range_into(usize::MAX, &mut [0; 2]), Err(past(usize::MAX)));
        assert_eq!(frame.unpack_range_into(count, &mut []), Ok(()));
        let small = Error::BufferTooSmall { needed: len, available: 19, unit: Unit::Symbol };
        assert_eq!(book.unpack_into(&bytes, &mut [0; 19]), Err(small));
        let mut roomy = vec![9; count + 1];
        assert_eq!(book.unpack_into(&bytes, &mut roomy), Ok(count));
        assert_eq!(roomy[count - 1..], [2, 9]);
    }
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs threads")]
fn codes_and_frames_cross_threads_and_hide_their_type() {
    let book = Codebook::<u16>::from_lengths([1, 2, 2]).unwrap();
    let code: &dyn Code<u16> = &book;
    let bytes = code.pack(&[0, 1, 2].repeat(100)).unwrap();
    let frame = code.open(&bytes).unwrap();
    let (got, all) = std::thread::scope(|scope| {
        scope.spawn(|| (frame.get(299), code.unpack(&bytes))).join().unwrap()
    });
    assert_eq!((got, all), (Ok(2), Ok([0, 1, 2].repeat(100))));
}

#[test]
#[ignore = "takes 700 MB, and is slow without optimisation"]
fn more_than_four_billion_bits_round_trip() {
    let book = Codebook::<u8>::from_lengths([[1].as_slice(), &[64; 250]].concat()).unwrap();
    let symbols: Vec<u8> = (0..=250).cycle().take(68_000_001).collect();
    let (mut bytes, mut out) =
        (vec![0; book.max_packed_len(symbols.len())], vec![0; symbols.len()]);
    let size = book.pack_into(&symbols, &mut bytes).unwrap();
    assert!(8 * size as u64 > 1 << 32);
    for kernel in Kernel::available() {
        out.fill(0);
        assert_eq!(kernel.unpack_into(&book, &bytes[..size], &mut out), Ok(symbols.len()));
        let last = kernel.open(&book, &bytes[..size]).unwrap().get(symbols.len() - 1);
        assert!(out == symbols && last.ok().as_ref() == symbols.last(), "{}", kernel.name());
    }

    out.fill(0);
    let size = book.encode_into(&symbols, &mut bytes).unwrap();
    assert!(book.decode_into(&bytes[..size], &mut out) == Ok(()) && out == symbols);
}

/// With 127 shorter codewords, the value 200 makes a rank that overflows a byte and looks valid.
#[test]
fn an_unused_pattern_whose_rank_overflows_its_lane_is_found() {
    let case = Case::<u8>::new(&[[7; 127].as_slice(), &[15; 129]].concat());
    let unused: Vec<bool> = (0..15).rev().map(|bit| (127 << 8 | 200) >> bit & 1 == 1).collect();
    let mut words = case.naive.words(&[3; 640]);
    words[77] = &unused;
    let frame = case.naive.frame(&words, case.book.max_packed_len(640));
    for kernel in Kernel::available() {
        let result = kernel.unpack_into(&case.book, &frame, &mut [0; 640]);
        assert_eq!(result, Err(Error::UnusedPattern { at: Unit::Symbol.at(77) }), "{kernel:?}");
    }
}

/// A merge looks up a first level of up to 32 symbols itself, and leaves a larger one for later.
#[test]
fn a_wide_tail_is_merged_with_a_first_level_of_any_size() {
    let rng = &mut Rng::with_seed(4);
    for (short, middle) in [(1, 200), (32, 200), (33, 200), (63, 2), (40, 0)] {
        let mut lengths = [vec![6; short], vec![10; middle], vec![17; 1_000]].concat();
        rng.shuffle(&mut lengths);
        let case = Case::<u16>::new(&lengths);
        for count in [8192, 3_000, 2_000, 1_000] {
            check_sound(&case, &case.message(rng, count), rng);
        }
    }
}

#[test]
fn a_scan_by_blocks_goes_on_after_a_damaged_one() {
    let case = Case::<u8>::new(&[1, 2]);
    let mut words = case.naive.words(&[1; 20_000]);
    words[10_000] = &[true, true];
    let bytes = case.naive.frame(&words, case.book.max_packed_len(20_000));
    let mut blocks = case.book.open(&bytes).unwrap().blocks();
    let mut next_len = || blocks.next_block().map(|block| block.map(<[u8]>::len));
    assert_eq!(next_len(), Ok(Some(8192)));
    assert_eq!(next_len(), Err(Error::UnusedPattern { at: Unit::Symbol.at(10_000) }));
    assert_eq!((next_len(), next_len(), next_len()), (Ok(Some(3616)), Ok(None), Ok(None)));
}

#[test]
fn a_frame_whose_count_was_changed_to_zero_fails_however_it_is_read() {
    let book = Codebook::<u8>::from_lengths([1, 2, 2]).unwrap();
    let mut frame = book.pack(&[1; 8]).unwrap();
    frame[5] = 0;
    let (error, open) = (book.unpack(&frame).unwrap_err(), book.open(&frame).unwrap());
    assert_eq!(Vec::from_iter(open.iter()), [Err(error.clone())]);
    assert_eq!(open.iter().fold(None, |_, item| Some(item)), Some(Err(error.clone())));
    assert_eq!(open.blocks().next_block(), Err(error));
}
