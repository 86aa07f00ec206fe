//! Trees in version 2 of the format, and writing version 1.

use std::io::Write;

use rlpc_compress::io::Encoder;
use rlpc_compress::{
    ByteKernel, CompressErrorKind, CompressOptions, Element, compress, decompress,
};
use rlpc_runtime::Codebook;

/// `len` random bytes below `symbols`. A higher `skew` makes the low ones more common.
fn skewed(len: usize, symbols: u32, skew: i32, seed: u64) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..len).map(|_| (rng.f64().powi(skew) * f64::from(symbols)) as u8).collect()
}

/// The first byte of the stored code in a chunk of 128 to 16,383 bytes.
fn stored_form(chunk: &[u8]) -> u8 {
    assert_eq!(chunk[3], 2, "the section stores a code");
    chunk[4]
}

fn version_1() -> CompressOptions {
    CompressOptions::new().version(1).unwrap()
}

#[test]
fn only_the_default_options_write_a_tree_and_only_for_a_long_section() {
    let bytes = skewed(16_000, 60, 3, 1);
    let (newest, oldest) = (compress(&bytes), version_1().compress(&bytes));
    assert_eq!([newest[0], stored_form(&newest)], [0xB8, 3]);
    assert_eq!([oldest[0], stored_form(&oldest)], [0xA8, 1]);
    assert_eq!(stored_form(&compress(&bytes[..4096])), 1);
    assert_eq!(stored_form(&CompressOptions::new().max_distinct(3).unwrap().compress(&bytes)), 1);

    let relabelled = [&[0xA8], &newest[1..]].concat();
    assert_eq!(decompress(&relabelled, 1 << 20).unwrap_err().kind(), CompressErrorKind::Damaged);
}

#[test]
fn trees_come_back_and_take_no_more_room_than_lengths() {
    let mut totals = [0, 0];
    for (seed, symbols) in [2, 3, 9, 33, 70, 130, 256].into_iter().enumerate() {
        for skew in [1, 2, 5, 30] {
            let bytes = skewed(12_000, symbols, skew, seed as u64);
            let sizes = [compress(&bytes), version_1().compress(&bytes)].map(|packed| {
                assert!(decompress(&packed, bytes.len()).unwrap() == bytes);
                packed.len()
            });
            // Both codes are fitted to a sample, so either may have the better luck.
            assert!(sizes[0] <= sizes[1] + sizes[1] / 100, "{sizes:?} for {symbols}, {skew}");
            totals = [totals[0] + sizes[0], totals[1] + sizes[1]];
        }
    }
    assert!(totals[0] <= totals[1] + totals[1] / 1000, "{totals:?}");
}

#[test]
fn every_kernel_chooses_the_same_tree() {
    let bytes = skewed(20_000, 200, 4, 2);
    for kernel in ByteKernel::available() {
        assert!(CompressOptions::new().kernel(kernel).compress(&bytes) == compress(&bytes));
    }
}

#[test]
fn a_given_tree_is_stored_but_not_in_version_1() {
    let bytes = skewed(500, 20, 3, 3);
    let tree = Codebook::<u8>::fit_within(&bytes, 1.0).unwrap();
    let packed = CompressOptions::new().code(&tree).compress(&bytes);
    assert!(packed[4..].starts_with(&tree.to_bytes()));
    assert_eq!(decompress(&packed, 500).unwrap(), bytes);

    let error = CompressOptions::new().code(&tree).version(1).unwrap_err();
    assert_eq!(error.kind(), CompressErrorKind::NeedsLaterVersion);
    let late = version_1().code(&tree);
    assert_eq!(late.compress_into(&bytes, &mut [0; 600]), Err(error.clone()));
    let mut encoder = Encoder::with_options(Vec::new(), &late);
    assert_eq!(encoder.write(&bytes).unwrap_err().to_string(), error.to_string());
    assert!(encoder.try_finish().is_err() && encoder.get_ref().is_empty());
    assert_eq!(stored_form(&late.compress(&bytes)), 1);
}

#[test]
fn version_1_has_no_f16_or_f64() {
    let bytes = skewed(500, 20, 3, 4);
    for element in [Element::F16, Element::F64] {
        let options = CompressOptions::new().element(element);
        let mut relabelled = options.compress(&bytes);
        relabelled[0] -= 0x10;
        assert_eq!(decompress(&relabelled, 500).unwrap_err().kind(), CompressErrorKind::Damaged);
        assert_eq!(options.version(1).unwrap_err().kind(), CompressErrorKind::NeedsLaterVersion);
        assert_eq!(version_1().element(element).compress(&bytes), version_1().compress(&bytes));
    }
}

#[test]
fn an_unknown_version_cannot_be_asked_for() {
    for version in [0, 3] {
        let error = CompressOptions::new().version(version).unwrap_err();
        assert!(matches!(error.kind(), CompressErrorKind::UnknownVersion { .. }));
    }
}
