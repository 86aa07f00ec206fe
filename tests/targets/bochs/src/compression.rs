//! The compressor's passes on the emulated CPU's best kernel, against those of the portable one.

use fastrand::Rng;
use rlpc_compress::{ByteKernel, CompressOptions, Element, decompress_into_with};

const ELEMENTS: [Element; 5] =
    [Element::U8, Element::U16, Element::U32, Element::Bf16, Element::F32];

/// Skewed bytes over a random span, and a few strays that a sample is likely to miss.
fn skewed_bytes(rng: &mut Rng, len: usize) -> Vec<u8> {
    let (base, widest) = (rng.u8(..), rng.u8(..4));
    let mut bytes = Vec::from_iter((0..len).map(|_| {
        let offset = rng.u8(..) >> rng.u8(widest..8);
        base.wrapping_add(offset)
    }));
    for _ in 0..8 {
        bytes[rng.usize(..len)] = rng.u8(..);
    }
    bytes
}

pub(crate) fn check() {
    let (best, portable) = (ByteKernel::best(), ByteKernel::available().last().unwrap());
    let with_element = ELEMENTS.map(|element| CompressOptions::new().element(element));
    let selecting = CompressOptions::new().select_elements();
    let rng = &mut Rng::with_seed(1);
    for size in [300, 2_000, 9_000, 40_000] {
        for options in with_element.iter().chain([&selecting]) {
            let len = size + rng.usize(..130);
            let bytes = skewed_bytes(rng, len);
            let case = format!("{len} bytes with {options:?}");
            let [packed, expected] =
                [best, portable].map(|kernel| options.clone().kernel(kernel).compress(&bytes));
            assert!(packed == expected, "the kernels disagree on {case}");
            assert!(size < 9_000 || packed.len() < len, "{case} were not coded");

            let mut out = vec![0; len];
            assert_eq!(decompress_into_with(best, &packed, &mut out), Ok(len));
            assert!(out == bytes, "{case} came back changed");
        }
    }
    check_numbers(best, portable, rng);
}

/// Sums of steps of many sizes, so that their offsets lie in several planes.
fn check_numbers(best: ByteKernel, portable: ByteKernel, rng: &mut Rng) {
    let options = CompressOptions::new().numbers::<i64>();
    for widest in [7, 19, 45] {
        let (count, mut sum) = (1_000 + rng.usize(..130), 0_u64);
        let bytes = Vec::from_iter((0..count).flat_map(|_| {
            sum += rng.u64(..1 << widest) >> rng.u32(..widest);
            sum.to_le_bytes()
        }));
        let [packed, expected] =
            [best, portable].map(|kernel| options.clone().kernel(kernel).compress(&bytes));
        assert!(packed == expected, "the kernels disagree on steps of {widest} bits");
        assert_eq!(packed[3] & 0xF, 7, "steps of {widest} bits were not coded by ranges");

        let mut out = vec![0; bytes.len()];
        assert_eq!(decompress_into_with(best, &packed, &mut out), Ok(bytes.len()));
        assert!(out == bytes, "steps of {widest} bits came back changed");
    }
}
