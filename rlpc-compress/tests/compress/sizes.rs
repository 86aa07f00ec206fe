//! The encoder's choices, judged by the sizes that they give.

use fastrand::Rng;
use rlpc_compress::{CompressOptions, Element};

use crate::{CHUNK, ELEMENTS, size, text};

/// Small floats with a bell-shaped spread, like a model's weights.
fn weights(count: usize) -> impl Iterator<Item = f32> {
    let mut rng = Rng::with_seed(1);
    (0..count).map(move |_| (rng.f32() + rng.f32() + rng.f32() - 1.5) / 4.0)
}

/// Truncates to IEEE half precision. Subnormal numbers become zero.
fn to_f16(float: f32) -> u16 {
    let (sign, magnitude) = (float.to_bits() >> 31, float.abs().to_bits() >> 13);
    (sign << 15 | magnitude.saturating_sub((127 - 15) << 10)) as u16
}

/// Arrays of `len` bytes, each of another type.
fn arrays(len: usize) -> [(&'static str, Vec<u8>); 8] {
    let floats = || weights(len / 4);
    let halves = || weights(len / 2);
    let doubles = || weights(len / 8).map(|x| f64::from(x) * 0.123);
    [
        ("bf16", halves().flat_map(|x| ((x.to_bits() >> 16) as u16).to_le_bytes()).collect()),
        ("f16", halves().flat_map(|x| to_f16(x).to_le_bytes()).collect()),
        ("f32", floats().flat_map(f32::to_le_bytes).collect()),
        ("i16", halves().flat_map(|x| ((x * 3000.0) as i16).to_le_bytes()).collect()),
        ("u32", floats().flat_map(|x| ((x.abs() * 600.0) as u32).to_le_bytes()).collect()),
        ("f64", doubles().flat_map(f64::to_le_bytes).collect()),
        ("u64", doubles().flat_map(|x| ((x.abs() * 1e6) as u64).to_le_bytes()).collect()),
        ("text", text(len)),
    ]
}

fn best_named_size(bytes: &[u8]) -> usize {
    let size = |&element| CompressOptions::new().element(element).compress(bytes).len();
    ELEMENTS.iter().map(size).min().unwrap()
}

#[track_caller]
fn assert_selects_well(name: &str, bytes: &[u8], best: usize) {
    let selected = size(&CompressOptions::new().select_elements(), bytes);
    assert!(selected <= best + best / 100, "{name}: {selected} bytes, against {best}");
}

#[test]
fn selected_elements_are_as_good_as_the_best_named_one() {
    for (index, (name, bytes)) in arrays(2 * CHUNK + 8).into_iter().enumerate() {
        let unaligned = 1 + index % 3;
        for bytes in [&bytes[..2 * CHUNK], &bytes[unaligned..][..CHUNK], &bytes[..3000]] {
            assert_selects_well(name, bytes, best_named_size(bytes));
        }
    }
}

#[test]
fn each_array_of_a_mixed_file_gets_its_own_element() {
    let arrays = arrays(CHUNK).map(|(_, bytes)| bytes);
    let best = arrays.iter().map(|bytes| best_named_size(bytes)).sum();
    assert_selects_well("mixed", &arrays.concat(), best);
}

#[test]
fn version_1_selects_only_its_own_elements() {
    let options = CompressOptions::new().select_elements().version(1).unwrap();
    for (name, bytes) in arrays(CHUNK + 4000) {
        let packed = options.compress(&bytes);
        assert!(rlpc_compress::decompress(&packed, bytes.len()).unwrap() == bytes, "{name}");
    }
}

/// Eight sections of noise are longer than the output may be, and a short chunk tries them.
#[test]
fn trying_every_element_on_short_noise_stays_within_the_bound() {
    for len in (0..40).chain([300, 3_000, CHUNK - 1, CHUNK + 9]) {
        let mut noise = vec![0; len];
        Rng::with_seed(3).fill(&mut noise);
        let packed = CompressOptions::new().select_elements().compress(&noise);
        assert!(packed.len() <= rlpc_compress::compress(&noise).len(), "{len} bytes");
        assert!(rlpc_compress::decompress(&packed, len).unwrap() == noise, "{len} bytes");
    }
}

#[test]
fn text_and_noise_stay_bytes() {
    let mut noise = vec![0; 2 * CHUNK];
    Rng::with_seed(2).fill(&mut noise);
    for bytes in [text(2 * CHUNK), noise, vec![7; CHUNK], Vec::new()] {
        let selected = CompressOptions::new().select_elements().compress(&bytes);
        assert!(selected == rlpc_compress::compress(&bytes));
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn selected_elements_suit_real_data() {
    let data = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
    let columns = data.join("columns").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let others = ["weights.bf16", "lcet10.txt", "lcet10.tokens.u16"];
    for path in columns.chain(others.map(|name| data.join(name))) {
        let bytes = std::fs::read(&path).unwrap();
        assert_selects_well(&path.to_string_lossy(), &bytes, best_named_size(&bytes));
    }
    // This table is no array of numbers, but `F64` happens to save 2.5%, which a sample does not show.
    let table = std::fs::read(data.join("kppkn.gtb")).unwrap();
    let selected = size(&CompressOptions::new().select_elements(), &table);
    assert!(selected * 100 <= best_named_size(&table) * 103);
}

#[test]
fn halves_and_doubles_are_smaller_as_their_own_elements() {
    let halves: Vec<u8> = weights(20_000).flat_map(|x| to_f16(x).to_le_bytes()).collect();
    let doubles: Vec<u8> = weights(20_000).flat_map(|x| f64::from(x).to_le_bytes()).collect();
    for (bytes, own, other) in
        [(halves, Element::F16, Element::U8), (doubles, Element::F64, Element::F32)]
    {
        let [own, other] =
            [own, other].map(|element| size(&CompressOptions::new().element(element), &bytes));
        assert!(own < other * 97 / 100, "{own} bytes, against {other}");
    }
}

#[test]
fn noise_grows_by_at_most_eight_bytes_as_doubles() {
    let mut noise = vec![0; CHUNK];
    Rng::with_seed(5).fill(&mut noise);
    for len in [8, 17, 800, CHUNK] {
        assert!(size(&CompressOptions::new().element(Element::F64), &noise[..len]) <= len + 8);
    }
}

#[test]
fn a_small_saving_is_taken() {
    let mut rng = Rng::with_seed(3);
    // The first `favoured` of `values` byte values are `weight` times as likely as the others. The
    // last number is the most that the output may take, in thousandths of the input.
    for (values, favoured, weight, most) in
        [(256, 32, 4, 980), (256, 32, 3, 991), (224, 0, 1, 985), (236, 0, 1, 991)]
    {
        let extra = (0..favoured).cycle().take(favoured * (weight - 1));
        let choices: Vec<u8> = (0..values).chain(extra).map(|value| value as u8).collect();
        let bytes: Vec<u8> = (0..CHUNK).map(|_| choices[rng.usize(..choices.len())]).collect();
        for element in [Element::U8, Element::U16] {
            let size = size(&CompressOptions::new().element(element), &bytes);
            assert!(size * 1000 <= CHUNK * most, "{values} values, weight {weight}: {size}");
        }
    }
}

#[test]
fn more_lengths_are_no_larger_on_sorted_times() {
    let (mut rng, mut time) = (Rng::with_seed(4), 1_700_000_000_000_000_000_u64);
    // Times that mostly repeat make long runs, which a sample misjudges.
    for (one_in, step) in [(1, 1_000_000), (50, 3_600_000_000_000)] {
        let times = (0..CHUNK / 8).flat_map(|_| {
            time += u64::from(rng.u32(..one_in) == 0) * rng.u64(..step);
            time.to_le_bytes()
        });
        let bytes: Vec<u8> = times.collect();
        let options = CompressOptions::new().element(Element::U32);
        let sizes =
            [3, 4, 6, 8].map(|most| size(&options.clone().max_distinct(most).unwrap(), &bytes));
        assert!(sizes.is_sorted_by(|fewer, more| more <= fewer), "{sizes:?}");
    }
}
