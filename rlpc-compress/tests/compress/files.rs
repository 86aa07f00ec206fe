//! `Encoder`, `Decoder`, and the same files on several threads.

use std::io::{BufRead, Read, Write};

use fastrand::Rng;
use rlpc_compress::io::{Decoder, Encoder};
use rlpc_compress::{CompressErrorKind, CompressOptions, Element, parallel};

use crate::{CHUNK, ELEMENTS, decode, encode, mixed_bytes, record_starts, text};

#[test]
fn a_file_depends_on_neither_the_writes_nor_the_threads() {
    let rng = &mut Rng::with_seed(1);
    let lens = [0, 1, CHUNK - 1, CHUNK, 8 * CHUNK, 8 * CHUNK + 3, 25 * CHUNK + 5];
    for (case, len) in lens.into_iter().enumerate() {
        let options = CompressOptions::new().element(ELEMENTS[case % ELEMENTS.len()]);
        let bytes: Vec<u8> = mixed_bytes(rng, len.min(3 * CHUNK)).repeat(9)[..len].to_vec();
        let file = encode(&options, &bytes);
        assert!(decode(&file) == (bytes.clone(), None), "{len}");

        let (mut encoder, mut rest) = (Encoder::with_options(Vec::new(), &options), &bytes[..]);
        while !rest.is_empty() {
            let piece = (rng.usize(..2 * CHUNK) >> rng.u32(..18)).min(rest.len());
            encoder.write_all(rest.split_off(..piece).unwrap()).unwrap();
        }
        assert!(encoder.finish().unwrap() == file, "{len}");

        for threads in [1, 3] {
            let (mut packed, mut unpacked) = (Vec::new(), Vec::new());
            parallel::compress(&bytes[..], &mut packed, &options, threads).unwrap();
            parallel::decompress(&file[..], &mut unpacked, threads).unwrap();
            assert!(packed == file && unpacked == bytes, "{len} bytes, {threads} threads");
        }
    }
}

#[test]
fn selected_elements_do_not_depend_on_the_threads() {
    // Small numbers are close calls between an integer and a float, which trials settle.
    let rng = &mut Rng::with_seed(2);
    let numbers = [300, 310, 5000]
        .map(|end| (0..CHUNK / 2).flat_map(|_| rng.u16(..end).to_le_bytes()).collect::<Vec<u8>>());
    let (bytes, options) = (numbers.concat().repeat(6), CompressOptions::new().select_elements());
    let (file, mut packed) = (encode(&options, &bytes), Vec::new());
    parallel::compress(&bytes[..], &mut packed, &options, 3).unwrap();
    assert!(packed == file && decode(&file) == (bytes, None));
}

#[test]
fn files_can_be_concatenated() {
    let parts = [text(3 * CHUNK), Vec::new(), text(9 * CHUNK), b"end".to_vec()];
    let file = parts.iter().flat_map(|part| encode(&CompressOptions::new(), part));
    let (file, mut unpacked) = (file.collect::<Vec<u8>>(), Vec::new());
    assert!(decode(&file) == (parts.concat(), None));
    parallel::decompress(&file[..], &mut unpacked, 2).unwrap();
    assert!(unpacked == parts.concat());
}

#[test]
fn a_flush_makes_everything_so_far_readable() {
    let mut encoder = Encoder::new(Vec::new());
    encoder.write_all(b"first line\nsecond").unwrap();
    encoder.flush().unwrap();
    let mut line = String::new();
    Decoder::new(&encoder.get_ref()[..]).read_line(&mut line).unwrap();
    assert_eq!(line, "first line\n");

    encoder.try_finish().unwrap();
    assert!(encoder.write(b"more").is_err());
    assert_eq!(decode(&encoder.finish().unwrap()), (b"first line\nsecond".to_vec(), None));
}

#[test]
fn elements_line_up_again_after_a_flush_inside_one() {
    let bytes: Vec<u8> = text(5000).into_iter().flat_map(|byte| [1, 2, 3, byte]).collect();
    let mut encoder =
        Encoder::with_options(Vec::new(), &CompressOptions::new().element(Element::F32));
    for piece in [&bytes[..5], &bytes[5..6], &bytes[6..]] {
        encoder.write_all(piece).unwrap();
        encoder.flush().unwrap();
    }
    let file = encoder.finish().unwrap();
    assert!(file.len() < 3000, "{}", file.len());
    assert!(decode(&file) == (bytes, None));
}

#[test]
fn an_encoder_that_is_dropped_leaves_a_truncated_file() {
    for len in [0, 100, CHUNK, 2 * CHUNK + 1] {
        for flushes in [false, true] {
            let mut file = Vec::new();
            let mut encoder = Encoder::new(&mut file);
            encoder.write_all(&text(len)).unwrap();
            if flushes {
                encoder.flush().unwrap();
            }
            drop(encoder);
            assert_eq!(decode(&file).1.unwrap().kind(), CompressErrorKind::Truncated);
        }
    }
}

#[test]
fn a_decoder_reads_no_further_than_it_must() {
    let file = encode(&CompressOptions::new(), &text(2 * CHUNK));
    let mut decoder = Decoder::new(&file[..]);
    decoder.read_exact(&mut [0; 10]).unwrap();
    assert_eq!(file.len() - decoder.into_inner().len(), record_starts(&file)[1]);
}

#[test]
fn a_single_file_leaves_what_follows_it() {
    for len in [0, 100, CHUNK, 2 * CHUNK + 1] {
        let file = encode(&CompressOptions::new(), &text(len));
        for footer in [&b""[..], b"end", &[0; 20], &file] {
            let input = [&file, footer].concat();
            let (mut decoder, mut bytes) = (Decoder::new(&input[..]).single_file(), Vec::new());
            decoder.read_to_end(&mut bytes).unwrap();
            assert_eq!(decoder.read(&mut [0]).unwrap(), 0);
            assert!(bytes == text(len) && decoder.into_inner() == footer, "{len}");
        }
        for cut in [0, 6, file.len() - 1] {
            let error = Decoder::new(&file[..cut]).single_file().read_to_end(&mut Vec::new());
            assert_eq!(error.unwrap_err().kind(), std::io::ErrorKind::UnexpectedEof);
        }
    }
}

#[test]
fn a_boxed_encoder_finishes_when_it_is_dropped_but_not_in_a_panic() {
    let (bytes, mut file) = (text(CHUNK + 5), Vec::new());
    let mut boxed: Box<dyn Write> = Box::new(Encoder::new(&mut file).auto_finish());
    boxed.write_all(&bytes).unwrap();
    drop(boxed);
    assert!(file == encode(&CompressOptions::new(), &bytes));

    file.clear();
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        let mut encoder = Encoder::new(&mut file).auto_finish();
        encoder.write_all(&bytes).unwrap();
        panic!("the rest of the input could not be made");
    }));
    assert!(outcome.is_err());
    assert_eq!(decode(&file).1.unwrap().kind(), CompressErrorKind::Truncated);
}
