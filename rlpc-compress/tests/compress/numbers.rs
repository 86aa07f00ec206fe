//! Arrays of numbers.

use std::io::Write;

use bytemuck::{Pod, cast_slice, pod_read_unaligned};
use fastrand::Rng;
use rlpc_compress::CompressErrorKind::{self, *};
use rlpc_compress::io::Encoder;
use rlpc_compress::numbers::{self, Number};
use rlpc_compress::{
    ByteKernel, CompressOptions, Element, decompress, decompress_into_with, max_compressed_len,
};

use crate::{CHUNK, decode, encode};

/// The bits that each of `values` takes, once they are known to come back exactly.
#[track_caller]
fn bits_each<T: Number + Pod>(values: &[T]) -> f64 {
    let packed = numbers::compress(values);
    let back = numbers::decompress::<T>(&packed, values.len()).unwrap();
    assert!(cast_slice::<T, u8>(&back) == cast_slice::<T, u8>(values));
    assert!(packed.len() <= max_compressed_len(size_of_val(values)));
    8.0 * packed.len() as f64 / values.len() as f64
}

/// The low bytes of `word`, as a number.
fn from_bits<T: Pod>(word: u64) -> T {
    let mut bytes = word.to_le_bytes()[..size_of::<T>()].to_vec();
    if cfg!(target_endian = "big") {
        bytes.reverse();
    }
    pod_read_unaligned(&bytes)
}

/// Words with a random spread, unit and count of sums, some of which are replaced by extremes.
fn words(rng: &mut Rng, len: usize, bits: u32) -> Vec<u64> {
    let top = 1 << (bits - 1);
    let extremes = [0, 1, top - 1, top, top + 1, u64::MAX];
    let starts = [rng.u64(..), extremes[rng.usize(..6)]];
    let (start, unit) = (starts[rng.usize(..2)], [1, 1, 5, 1 << (bits / 2)][rng.usize(..4)]);
    let (spread, skew, sums) = (rng.u32(1..=bits), rng.u32(..bits), rng.usize(..3));
    let (zeros, strays) = ([0, 0, 200, 254][rng.usize(..4)], [0, 0, 1, 40][rng.usize(..4)]);
    let mut totals = [0_u64; 3];
    let word = |_| {
        let term = rng.u64(..) >> (64 - spread) >> rng.u32(..=skew);
        totals[0] =
            if rng.u8(..) < zeros { 0 } else { [term, term.wrapping_neg()][rng.usize(..2)] };
        totals[1] = totals[1].wrapping_add(totals[0]);
        totals[2] = totals[2].wrapping_add(totals[1]);
        let word = totals[sums].wrapping_mul(unit).wrapping_add(start);
        if rng.u8(..) < strays { extremes[rng.usize(..6)] } else { word }
    };
    (0..len).map(word).collect()
}

fn any_array_comes_back<T: Number + Pod>(rng: &mut Rng) {
    for case in 0..60 {
        let len = if case < 8 { case } else { rng.usize(..40 << (case % 8)) };
        let words = words(rng, len, 8 * size_of::<T>() as u32);
        bits_each(&Vec::from_iter(words.into_iter().map(from_bits::<T>)));
    }
}

#[test]
fn any_array_of_any_type_comes_back() {
    let rng = &mut Rng::with_seed(1);
    any_array_comes_back::<u8>(rng);
    any_array_comes_back::<u16>(rng);
    any_array_comes_back::<u32>(rng);
    any_array_comes_back::<u64>(rng);
    any_array_comes_back::<i8>(rng);
    any_array_comes_back::<i16>(rng);
    any_array_comes_back::<i32>(rng);
    any_array_comes_back::<i64>(rng);
    any_array_comes_back::<f32>(rng);
    any_array_comes_back::<f64>(rng);
}

#[test]
fn odd_floats_among_decimals_come_back_and_cost_little() {
    let mut rng = Rng::with_seed(2);
    let hundredths = Vec::from_iter((0..3000).map(|_| 5 * rng.i32(-8..8)));
    let odd = [
        -0.0,
        f64::NAN,
        f64::from_bits(0xFFF0_0000_0000_0123),
        f64::INFINITY,
        5e-324,
        f64::MAX,
        0.123,
        1e300,
    ];
    for (index, odd) in odd.into_iter().enumerate() {
        let mut doubles = Vec::from_iter(hundredths.iter().map(|&n| f64::from(n) / 100.0));
        let mut singles = Vec::from_iter(hundredths.iter().map(|&n| n as f32 / 100.0));
        let place = [0, 1, 1500, 2999][index % 4];
        doubles[place] = odd;
        singles[place] = if odd.is_subnormal() { 1e-45 } else { odd as f32 };
        assert!(bits_each(&doubles).max(bits_each(&singles)) < 4.2, "{odd}");
    }
}

#[test]
fn each_step_is_found() {
    let mut rng = Rng::with_seed(3);
    let noise = Vec::from_iter((0..20_000).map(|_| rng.i64(0..16)));
    let sums = |terms: &[i64]| {
        let add = |sum: &mut i64, &term: &i64| {
            *sum = sum.wrapping_add(term);
            Some(*sum)
        };
        Vec::from_iter(terms.iter().scan(i64::MAX - 999, add))
    };
    let times = Vec::from_iter(sums(&noise).iter().map(|sum| sum % (1 << 20) * 3_600_000_000 + 7));
    let scattered = Vec::from_iter(noise.iter().map(|n| n.wrapping_pow(37) ^ n));
    for (index, values) in
        [sums(&noise), sums(&sums(&noise)), times, scattered, noise].iter().enumerate()
    {
        assert!(bits_each(values) < 4.15, "{index}: {}", bits_each(values));
    }
    assert!(bits_each(&Vec::from_iter((0..50_000_u32).map(|i| i / 900))) < 0.05);
    assert!(bits_each(&Vec::from_iter((0..50_000_u32).map(|i| 17 * i))) < 0.01);
}

#[test]
fn a_short_even_sequence_takes_a_few_bytes() {
    for len in (30..1200).step_by(13) {
        let values = Vec::from_iter((0..len).map(|i: i32| 3 * i - 50));
        assert!(bits_each(&values) * f64::from(len) < 8.0 * 20.0, "{len}");
    }
}

#[test]
fn hashes_of_a_few_names_take_only_their_entropy() {
    let mut rng = Rng::with_seed(9);
    let hashes = Vec::from_iter((0..128).map(|_| rng.u64(..)));
    assert!(bits_each(&Vec::from_iter((0..16_000).map(|_| hashes[rng.usize(..128)]))) < 7.7);
}

#[test]
fn more_clusters_than_ranges_come_back() {
    let mut rng = Rng::with_seed(4);
    let centres = Vec::from_iter((0..700).map(|_| rng.u64(..) >> rng.u32(1..30)));
    bits_each(&Vec::from_iter((0..16_000).map(|_| centres[rng.usize(..700)] + rng.u64(..3))));
}

#[test]
fn random_bits_hardly_grow_and_ranges_never_lose_to_sections() {
    let mut rng = Rng::with_seed(5);
    let noise = Vec::from_iter((0..20_000).map(|_| rng.u64(..)));
    assert!(bits_each(&noise) < 64.01 && bits_each::<f32>(cast_slice(&noise)) < 32.01);

    // The middle bytes are constant, which only sections can use.
    let masked: Vec<u8> =
        noise.iter().flat_map(|&word| (word as u32 & 0xFF00_00FF).to_le_bytes()).collect();
    let as_sections = CompressOptions::new().element(Element::U32).compress(&masked).len();
    assert!(CompressOptions::new().numbers::<u32>().compress(&masked).len() <= as_sections + 1);
}

#[test]
fn every_kernel_writes_and_reads_the_same() {
    let rng = &mut Rng::with_seed(6);
    for _ in 0..12 {
        let len = rng.usize(..3000);
        let bytes: Vec<u8> = words(rng, len, 64).into_iter().flat_map(u64::to_le_bytes).collect();
        let options = CompressOptions::new().numbers::<i64>();
        let (packed, mut out) = (options.compress(&bytes), vec![0; bytes.len()]);
        for kernel in ByteKernel::available() {
            assert!(options.clone().kernel(kernel).compress(&bytes) == packed);
            assert_eq!(decompress_into_with(kernel, &packed, &mut out), Ok(bytes.len()));
            assert!(out == bytes, "{}", kernel.name());
        }
    }
}

#[test]
fn a_file_may_mix_ranges_with_sections_and_be_flushed_inside_a_number() {
    let mut rng = Rng::with_seed(7);
    let mut part = |is_smooth: bool| -> Vec<u8> {
        let word = |i: u32| {
            if is_smooth { 3 * i } else { u32::from(rng.u8(..9)) << 8 | rng.u32(..) & 0xFF00_00FF }
        };
        (0..CHUNK as u32 / 4).map(word).flat_map(u32::to_le_bytes).collect()
    };
    let bytes = [part(true), part(false), part(true), part(false), vec![1; 7]].concat();
    let options = CompressOptions::new().numbers::<u32>();
    let file = encode(&options, &bytes);
    assert!(decode(&file) == (bytes.clone(), None));

    let mut encoder = Encoder::with_options(Vec::new(), &options);
    encoder.write_all(&bytes[..1001]).and_then(|()| encoder.flush()).unwrap();
    encoder.write_all(&bytes[1001..CHUNK]).unwrap();
    let file = encoder.finish().unwrap();
    assert!(file.len() < 150 && decode(&file).0 == bytes[..CHUNK], "{}", file.len());
}

fn refusal<T: Number>(packed: &[u8], limit: usize) -> CompressErrorKind {
    numbers::decompress::<T>(packed, limit).err().unwrap().kind()
}

#[test]
fn another_type_a_part_of_a_number_and_too_many_are_errors() {
    for values in [&[][..], &[5_i32; 100]] {
        let packed = numbers::compress(values);
        let error = numbers::decompress::<u32>(&packed, 100).unwrap_err();
        assert!(error.to_string().starts_with("the input holds i32, not numbers of type u32"));
        assert!(matches!(refusal::<f32>(&packed, 100), WrongType { found: Some("i32"), .. }));
    }
    assert!(matches!(
        refusal::<u8>(&rlpc_compress::compress(b"abc"), 9),
        WrongType { found: None, .. }
    ));
    let options = CompressOptions::new().numbers::<i16>();
    assert_eq!(refusal::<i16>(&options.compress(b"abc"), 9), PartialNumber);
    assert_eq!(options.version(1).unwrap_err().kind(), NeedsLaterVersion);
    let late = CompressOptions::new().version(1).unwrap().numbers::<i64>();
    assert_eq!(late.compress(&[0; 80]), [0xA8, 80, 1, 0]);

    let packed = numbers::compress(&[-2_i64; 100]);
    let too_many = refusal::<i64>(&packed, 99);
    assert!(matches!(too_many, LimitExceeded { limit: 99, counts_values: true, .. }));
    assert_eq!(too_many.to_string(), "the output would exceed its limit of 99 values");
    assert_eq!(numbers::decompress_into(&packed, &mut [0_i64; 101]), Ok(100));
    let error = numbers::decompress_into(&packed, &mut [0_i64; 99]).unwrap_err();
    assert_eq!(error.kind().to_string(), "the output does not fit its buffer of 99 values");
    let error = decompress(&packed, 799).unwrap_err();
    assert_eq!(error.kind().to_string(), "the output would exceed its limit of 799 bytes");
    assert_eq!(decompress(&packed, 800).unwrap(), (-2_i64).to_le_bytes().repeat(100));
}

#[test]
fn damage_gives_an_error_or_other_values_alike_on_every_kernel() {
    let rng = &mut Rng::with_seed(8);
    let portable = ByteKernel::available().last().unwrap();
    for case in 0..24 {
        let words = words(rng, 150, 32).into_iter();
        let packed = match case % 3 {
            0 => numbers::compress(&Vec::from_iter(words.map(|word| word as i32))),
            1 => numbers::compress(&Vec::from_iter(words)),
            _ => {
                numbers::compress(&Vec::from_iter(words.map(|word| f32::from(word as i16) / 10.0)))
            }
        };
        for place in 0..packed.len() {
            assert_eq!(decompress(&packed[..place], 2000).unwrap_err().kind(), Truncated);
            let (mut damaged, mut out) = (packed.clone(), [0; 2000]);
            damaged[place] ^= rng.u8(1..) >> rng.u8(..8) | 1;
            let other =
                decompress_into_with(portable, &damaged, &mut out).map(|len| out[..len].to_vec());
            assert!(decompress(&damaged, 2000).ok() == other.ok());
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn real_columns_keep_their_sizes() {
    fn bits<T: Number + Pod>(name: &str) -> f64 {
        let folder =
            std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data/columns");
        let bytes = std::fs::read(folder.join(name)).unwrap();
        bits_each(&Vec::from_iter(bytes.chunks(size_of::<T>()).map(pod_read_unaligned::<T>)))
    }

    assert!(bits::<i32>("day.i32") < 0.05);
    assert!(bits::<f32>("ecg_mv.f32") < 5.9);
    assert!(bits::<i64>("hour_ns.i64") < 2.0);
}
