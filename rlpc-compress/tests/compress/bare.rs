//! `compress`, `decompress` and their options.

use fastrand::Rng;
use rlpc_compress::CompressErrorKind::{BufferTooSmall, LimitExceeded, ZeroDistinct};
use rlpc_compress::{
    ByteKernel, CompressOptions, Element, compress, compress_into, decompress, decompress_into,
    decompress_into_with, max_compressed_len,
};
use rlpc_runtime::{Code, Codebook};

use crate::{CHUNK, ELEMENTS, mixed_bytes, size, text};

#[test]
fn every_kernel_writes_the_same_bytes_and_reads_them() {
    let rng = &mut Rng::with_seed(1);
    let edges = [64, 512, 2048, 4096, 8192, 16_384].into_iter().cycle().take(60).chain([CHUNK; 5]);
    let edges: Vec<usize> = edges.map(|edge| edge + rng.usize(..9) - 4).collect();
    for (case, len) in (0..70).chain(edges).enumerate() {
        let bytes = mixed_bytes(rng, len);
        let mut options = CompressOptions::new().element(ELEMENTS[case % ELEMENTS.len()]);
        if rng.bool() {
            options = options.max_distinct(rng.usize(1..10)).unwrap();
        }
        let packed = options.compress(&bytes);
        assert!(packed.len() <= max_compressed_len(len));
        for kernel in ByteKernel::available() {
            let name = kernel.name();
            assert!(options.clone().kernel(kernel).compress(&bytes) == packed, "{name}, {case}");
            let mut out = vec![0xA5; len + 100];
            assert_eq!(decompress_into_with(kernel, &packed, &mut out), Ok(len), "{name}, {case}");
            assert!(out[..len] == bytes && out[len..] == [0xA5; 100], "{name}, {case}");
        }
    }
}

#[test]
fn each_chunk_is_stored_in_its_best_way() {
    let default = &CompressOptions::new();
    assert_eq!(compress(&[]), [0xB8, 0]);
    assert_eq!(compress(&[7; 3000]), [0xB8, 0xB8, 0x17, 1, 7]);
    // Only the bytes that occur have codewords, so each takes exactly two bits.
    assert_eq!(size(default, &b"ACGT".repeat(1000)), 1014);

    let mut random = vec![0; 3 * CHUNK];
    Rng::with_seed(2).fill(&mut random);
    assert_eq!(size(default, &random[..4096]), 4096 + 4);
    assert_eq!(size(default, &random), random.len() + 3 * 5);

    // Each chunk after the first reuses its code, until the ninth starts a new group.
    let chunk = text(CHUNK);
    let sizes = [1, 2, 8, 9].map(|chunks| size(default, &chunk.repeat(chunks)));
    let reusing = sizes[1] - sizes[0];
    assert!(reusing < sizes[0]);
    assert_eq!(sizes[2..], [sizes[0] + 7 * reusing, 2 * sizes[0] + 7 * reusing]);
}

#[test]
fn a_byte_that_the_sample_misses_gets_a_codeword() {
    for len in [4096, 20_001] {
        for place in (0..len).step_by(397).chain([len - 1]) {
            let mut bytes = text(len);
            bytes[place] = place as u8 | 0x80;
            assert!(size(&CompressOptions::new(), &bytes) < len * 6 / 10, "at {place} of {len}");
        }
    }
}

#[test]
fn the_default_is_within_four_percent_of_huffman() {
    let bytes = text(CHUNK);
    let huffman = Codebook::fit(&bytes, 64).unwrap().encode(&bytes).unwrap().len();
    assert!(size(&CompressOptions::new(), &bytes) < huffman * 104 / 100);

    let with = |count| size(&CompressOptions::new().max_distinct(count).unwrap(), &bytes);
    assert!(with(1) > with(2) && with(2) > with(4) && with(4) > with(8));
    assert!(with(8) == with(usize::MAX) && with(8) < huffman * 101 / 100);
    assert_eq!(CompressOptions::new().max_distinct(0).unwrap_err().kind(), ZeroDistinct);
}

#[test]
fn a_float_costs_its_sign_and_mantissa_and_little_more() {
    let mut rng = Rng::with_seed(3);
    // Four exponents, which differ in both of the bytes that they straddle.
    let mut float = || rng.u32(..) & 0x807F_FFFF | rng.u32(126..130) << 23;
    let floats: Vec<u32> = (0..40_000).map(|_| float()).collect();
    let f32s: Vec<u8> = floats.iter().flat_map(|float| float.to_le_bytes()).collect();
    let bf16s: Vec<u8> = f32s.chunks(4).flat_map(|float| [float[2], float[3]]).collect();
    let bits = |element, bytes: &[u8]| {
        let size = size(&CompressOptions::new().element(element), bytes);
        (8.0 * size as f64 / floats.len() as f64).round()
    };
    assert_eq!([bits(Element::Bf16, &bf16s), bits(Element::U16, &bf16s)], [10.0, 10.0]);
    assert_eq!(bits(Element::F32, &f32s), 26.0);

    // With one exponent the rotation leaves a constant byte, which costs nothing.
    let narrow: Vec<u8> = bf16s.chunks(2).flat_map(|b| [b[0] | 0x80, b[1] & 0x80 | 0x3F]).collect();
    assert_eq!(bits(Element::Bf16, &narrow), 8.0);
}

#[test]
fn a_declared_code_serves_where_it_can() {
    let book = Codebook::<u8>::from_pairs([(b'z', 64), (b'b', 7), (b'a', 1)]).unwrap();
    let options = CompressOptions::new().code(&book);
    let bytes = b"aaaaaaab".repeat(1000);
    // The stored code follows a header of three bytes, and the method.
    let (stored, _) = Codebook::<u8>::from_bytes(&options.compress(&bytes)[4..]).unwrap();
    assert_eq!((stored.symbols(), stored.lengths()), (&b"abz"[..], &[1, 7, 64][..]));
    assert!((1750..1800).contains(&size(&options, &bytes)));

    for unsuited in [b"aaaaaaac".repeat(1000), b"azzzzzzz".repeat(2000)] {
        assert_eq!(options.compress(&unsuited), compress(&unsuited));
    }
    let changing = [bytes.repeat(20), text(CHUNK), bytes.repeat(40)].concat();
    assert!(size(&options, &changing) < changing.len() / 2);
}

#[test]
fn buffers_and_limits_are_exact() {
    let bytes = text(CHUNK + 100);
    let (packed, len) = (compress(&bytes), bytes.len());
    let mut out = vec![0; packed.len()];
    assert_eq!(compress_into(&bytes, &mut out), Ok(packed.len()));
    assert!(out == packed);
    for available in [0, 50, packed.len() - 1] {
        let error = compress_into(&bytes, &mut out[..available]).unwrap_err();
        assert!(
            matches!(error.kind(), BufferTooSmall { available: size, .. } if size == available)
        );
    }

    let error = decompress_into(&packed, &mut vec![0; len - 1]).unwrap_err();
    assert!(matches!(error.kind(), BufferTooSmall { available, .. } if available == len - 1));
    assert_eq!(error.chunk(), Some(1));
    for limit in [0, CHUNK, len - 1] {
        let kind = decompress(&packed, limit).unwrap_err().kind();
        assert!(matches!(kind, LimitExceeded { limit: given, .. } if given == limit));
    }
    assert_eq!(decompress(&packed, usize::MAX).unwrap().capacity(), len);
    assert_eq!(decompress(&compress(&[]), 0), Ok(Vec::new()));
}

#[test]
#[ignore = "needs ../shared/data"]
fn real_weights_come_to_at_most_68_percent() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/data/weights.bf16");
    let weights = std::fs::read(path).unwrap();
    let size = size(&CompressOptions::new().element(Element::Bf16), &weights);
    assert!(size * 100 <= weights.len() * 68, "{size}");
}
