//! Sections of runs.

use fastrand::Rng;
use rlpc_compress::{CompressErrorKind, CompressOptions, compress, decompress};

use crate::{CHUNK, size};

#[test]
fn a_triangle_of_ones_takes_under_16_kb() {
    let row = |row: usize| [vec![1; row + 1], vec![0; 2047 - row]].concat();
    let mask = (0..2048).map(row).collect::<Vec<_>>().concat();
    let size = size(&CompressOptions::new(), &mask);
    assert!(size < 16_000, "{size}");
}

#[test]
fn rare_bytes_take_little_more_than_their_entropy() {
    let mut rng = Rng::with_seed(1);
    for one_in in [25, 300] {
        let bytes: Vec<u8> = (0..CHUNK).map(|_| 7 + u8::from(rng.u32(..one_in) == 0)).collect();
        let share = bytes.iter().filter(|&&byte| byte == 8).count() as f64 / CHUNK as f64;
        let bits = -share * share.log2() - (1.0 - share) * (1.0 - share).log2();
        let size = size(&CompressOptions::new(), &bytes);
        assert!((size as f64) < 1.15 * bits * CHUNK as f64 / 8.0, "{size} for 1 in {one_in}");
    }
}

#[test]
fn gaps_of_any_length_come_back() {
    for place in [0, 1, 255, 256, 65_534, 65_535, 65_536, 65_537, CHUNK - 2, CHUNK - 1] {
        let (mut lone, mut step) = (vec![3; CHUNK], vec![3; CHUNK]);
        lone[place] = 4;
        step[place..].fill(4);
        assert!([lone, step].iter().all(|bytes| size(&CompressOptions::new(), bytes) < 24));
    }
}

#[test]
fn version_1_has_no_runs() {
    let bytes = [[1; 4000], [2; 4000]].concat();
    assert!(size(&CompressOptions::new().version(1).unwrap(), &bytes) > 1000);
    let relabelled = [&[0xA8], &compress(&bytes)[1..]].concat();
    assert_eq!(decompress(&relabelled, 8000).unwrap_err().kind(), CompressErrorKind::Damaged);
}

#[test]
fn runs_must_fit_their_section() {
    // Six bytes with the filler 9. Each of the two entries is a gap and then a 5.
    let chunk = |method, count, gap| [0xB8, 6, method, 9, count, 1, gap, 1, 0, 1, 5];
    assert_eq!(decompress(&chunk(4, 2, 1), 6).unwrap(), [9, 5, 9, 5, 9, 9]);
    assert_eq!(decompress(&chunk(5, 2, 1), 6).unwrap(), [9, 5, 5, 5, 5, 5]);
    let too_deep = [0xB8, 6, 4, 9, 1, 4, 0, 1, 4, 0, 1];
    for chunk in [chunk(4, 2, 3), chunk(5, 2, 3), chunk(4, 0, 1), chunk(4, 7, 0), too_deep] {
        assert_eq!(decompress(&chunk, 6).unwrap_err().kind(), CompressErrorKind::Damaged);
    }
}

#[test]
fn max_distinct_also_limits_the_codes_inside_runs() {
    // The rare bytes have very unequal counts, so their code needs several lengths to be small.
    let mut rng = Rng::with_seed(2);
    let byte = |_| if rng.u8(..32) == 0 { 1 + rng.u32(..).trailing_zeros() as u8 } else { 0 };
    let bytes = Vec::from_iter((0..CHUNK).map(byte));
    let with = |count| size(&CompressOptions::new().max_distinct(count).unwrap(), &bytes);
    assert!(with(1) < CHUNK / 8, "only runs take under a bit a byte");
    assert!(with(4) < with(1) * 9 / 10, "{} and {}", with(4), with(1));
}
