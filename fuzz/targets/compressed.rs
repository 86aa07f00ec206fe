//! Any bytes compress and come back, and no bytes make a reader panic or pass its limit.
//!
//! Each input gets one check, and its first byte says which. Any other reader would refuse it at
//! that byte, so running them all would only take longer.

#![no_main]

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{Cursor, Read, Seek, SeekFrom, Write};

use libfuzzer_sys::fuzz_target;
use rlpc_compress::io::{Decoder, Encoder};
use rlpc_compress::{ByteKernel, CompressOptions, Element, decompress, decompress_into_with};
use rlpc_runtime::compress::varint;
use rlpc_runtime::{Code, Codebook};

/// The most plain bytes. It is enough for a section to be sampled, and to have two blocks.
const LIMIT: usize = 9_000;
/// The most values in a stored code's span. A few bytes can claim a million, which is slow to
/// build.
const LONGEST_SPAN: u64 = 600;
const ELEMENTS: [Element; 7] = [
    Element::U8,
    Element::U16,
    Element::U32,
    Element::Bf16,
    Element::F32,
    Element::F16,
    Element::F64,
];

const NUMBERS: [fn(CompressOptions) -> CompressOptions; 10] = [
    CompressOptions::numbers::<u8>,
    CompressOptions::numbers::<u16>,
    CompressOptions::numbers::<u32>,
    CompressOptions::numbers::<u64>,
    CompressOptions::numbers::<i8>,
    CompressOptions::numbers::<i16>,
    CompressOptions::numbers::<i32>,
    CompressOptions::numbers::<i64>,
    CompressOptions::numbers::<f32>,
    CompressOptions::numbers::<f64>,
];

fuzz_target!(|bytes: &[u8]| match *bytes {
    [1..=3, ..] => read_as_stored_code(bytes),
    [0x89, ..] => {
        _ = Decoder::new(bytes).take(LIMIT as u64).read_to_end(&mut Vec::new());
        _ = last_bytes(bytes, 1);
    }
    [0xA0..=0xCF, ..] => _ = read_as_chunks(bytes, LIMIT),
    [settings, place, flip, ref plain @ ..] => {
        let mut options = CompressOptions::new().element(ELEMENTS[usize::from(settings % 7)]);
        if flip % 2 == 1 {
            options = NUMBERS[usize::from(settings) % NUMBERS.len()](options);
        }
        if settings & 0x40 != 0 {
            options = options.max_distinct(usize::from(settings % 8) + 1).unwrap();
        }
        if settings & 0x20 != 0 && plain.len() < 24 {
            // Only long sections get a tree otherwise. A short input has few symbols to solve for.
            let tree = Codebook::<u8>::fit_within(plain, f64::from(settings % 4));
            options = tree.iter().fold(options, CompressOptions::code);
        }
        let plain = &sometimes_lengthened(plain);
        if settings & 0x80 == 0 {
            write_and_damage_chunks(&options, plain, place.into(), flip);
        } else {
            write_and_damage_file(&options, plain, place.into(), flip);
        }
    }
    _ => {}
});

/// `plain` or, for one input in 64, `plain` repeated to some length up to the limit.
///
/// Long inputs are slow. If a byte of the input chose the length, the fuzzer would learn that they
/// reach more code and try little else. So a hash chooses it.
fn sometimes_lengthened(plain: &[u8]) -> Vec<u8> {
    let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(plain) as usize;
    if plain.is_empty() || !hash.is_multiple_of(64) {
        return plain.to_vec();
    }
    let len = hash / 64 % LIMIT;
    plain.repeat(len.div_ceil(plain.len()))[..len].to_vec()
}

/// One of the CPU's kernels. The input's length chooses it, so a run tries them all.
fn kernel_for(bytes: &[u8]) -> ByteKernel {
    ByteKernel::available().nth(bytes.len() % ByteKernel::available().count()).unwrap()
}

/// The fastest kernel and another give the same bytes, or both refuse them.
fn read_as_chunks(packed: &[u8], limit: usize) -> Option<Vec<u8>> {
    let expected = decompress(packed, limit).ok();
    let (kernel, mut out) = (kernel_for(packed), vec![0; limit]);
    let count = decompress_into_with(kernel, packed, &mut out).ok();
    assert!(count.map(|count| &out[..count]) == expected.as_deref(), "{}", kernel.name());
    if let Ok(numbers) = rlpc_compress::numbers::decompress::<i64>(packed, limit / 8) {
        assert!(Some(numbers.iter().flat_map(|number| number.to_le_bytes()).collect()) == expected);
    }
    expected
}

fn read_as_stored_code(bytes: &[u8]) {
    if span_len(bytes).is_some_and(|len| len > LONGEST_SPAN) {
        assert!(Codebook::<u8>::from_bytes(bytes).is_err());
        return;
    }
    let Ok((book, _)) = Codebook::<u32>::from_bytes(bytes) else { return };
    let (again, _) = Codebook::<u32>::from_bytes(&book.to_bytes()).unwrap();
    assert_eq!((again.symbols(), again.lengths()), (book.symbols(), book.lengths()));
    assert_eq!(again.fingerprint(), book.fingerprint());
}

/// How many values a stored code claims, if it is a span.
fn span_len(bytes: &[u8]) -> Option<u64> {
    let numbers = bytes.strip_prefix(&[1])?;
    let (_, size) = varint::read(numbers).ok()?;
    Some(varint::read(&numbers[size.into()..]).ok()?.0.saturating_add(1))
}

fn write_and_damage_chunks(options: &CompressOptions, plain: &[u8], place: usize, flip: u8) {
    let mut packed = options.clone().kernel(kernel_for(plain)).compress(plain);
    assert!(decompress(&packed, plain.len()).unwrap() == plain);
    let len = packed.len();
    packed[place % len] ^= flip;
    read_as_chunks(&packed, plain.len());
}

fn write_and_damage_file(options: &CompressOptions, plain: &[u8], place: usize, flip: u8) {
    let mut encoder = Encoder::with_options(Vec::new(), options);
    encoder.write_all(plain).unwrap();
    let (mut file, mut out) = (encoder.finish().unwrap(), Vec::new());
    let len = file.len();
    file[place % len] ^= flip;
    assert_eq!(Decoder::new(&file[..]).read_to_end(&mut out).is_ok(), flip == 0);
    assert!(out == if flip == 0 { plain } else { &[] });
    let start = place.min(plain.len());
    let rest = last_bytes(&file, plain.len() - start);
    assert!(rest.as_deref() == (flip == 0).then(|| &plain[start..]));
}

/// Seeks to `count` bytes before the end of what `file` holds, and reads them.
fn last_bytes(file: &[u8], count: usize) -> Option<Vec<u8>> {
    let (mut decoder, mut out) = (Decoder::new(Cursor::new(file)), Vec::new());
    decoder.seek(SeekFrom::End(-(count as i64))).ok()?;
    decoder.read_to_end(&mut out).ok()?;
    Some(out)
}
