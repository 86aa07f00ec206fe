//! Any bytes compress and come back, and no bytes make a reader panic or pass its limit.

#![no_main]

use std::io::{Read, Write};

use libfuzzer_sys::fuzz_target;
use rlpc_compress::io::{Decoder, Encoder};
use rlpc_compress::{ByteKernel, CompressOptions, Element, decompress, decompress_into_with};
use rlpc_runtime::{Code, Codebook};

const LIMIT: usize = 20_000;
const ELEMENTS: [Element; 5] =
    [Element::U8, Element::U16, Element::U32, Element::Bf16, Element::F32];

fuzz_target!(|bytes: &[u8]| {
    read_as_chunks(bytes);
    read_as_stored_code(bytes);
    _ = Decoder::new(bytes).take(LIMIT as u64).read_to_end(&mut Vec::new());
    if let [element, repeats, place, flip, plain @ ..] = bytes {
        let options = CompressOptions::new().element(ELEMENTS[usize::from(element % 5)]);
        // Long inputs are slow, so each doubling is half as likely as the one before.
        let mut plain = plain.repeat(1 << repeats.trailing_ones());
        plain.truncate(LIMIT);
        write_and_damage(&options, &plain, usize::from(*place), *flip);
    }
});

/// Every kernel gives the same bytes, or every kernel refuses them.
fn read_as_chunks(packed: &[u8]) -> Option<Vec<u8>> {
    let expected = decompress(packed, LIMIT).ok();
    for kernel in ByteKernel::available() {
        let mut out = vec![0; LIMIT];
        let count = decompress_into_with(kernel, packed, &mut out).ok();
        assert!(count.map(|count| &out[..count]) == expected.as_deref(), "{}", kernel.name());
    }
    expected
}

fn read_as_stored_code(bytes: &[u8]) {
    let Ok((book, _)) = Codebook::<u16>::from_bytes(bytes) else { return };
    let (again, _) = Codebook::<u32>::from_bytes(&book.to_bytes()).unwrap();
    assert_eq!((again.fingerprint(), again.lengths()), (book.fingerprint(), book.lengths()));
}

fn write_and_damage(options: &CompressOptions, plain: &[u8], place: usize, flip: u8) {
    let mut packed = options.compress(plain);
    assert!(read_as_chunks(&packed).as_deref() == Some(plain));
    let len = packed.len();
    packed[place % len] ^= flip;
    read_as_chunks(&packed);

    let mut encoder = Encoder::with_options(Vec::new(), options);
    encoder.write_all(plain).unwrap();
    let (mut file, mut out) = (encoder.finish().unwrap(), Vec::new());
    let len = file.len();
    file[place % len] ^= flip;
    assert_eq!(Decoder::new(&file[..]).read_to_end(&mut out).is_ok(), flip == 0);
    assert!(out == if flip == 0 { plain } else { &[] });
}
