//! The chunks and files in `v2` that have the elements and methods which version 2 added. They are
//! read for ever, by us and by `docs/decompress.py`. A later release may write them in other ways.

use std::fs;
use std::io::Write;

use fastrand::Rng;
use rlpc_compress::io::Encoder;
use rlpc_compress::{CompressOptions, Element, decompress};
use rlpc_testkit::python::run_script;

use crate::codes::message;
use crate::compressed::read_file;
use crate::golden::{assert_golden_in, golden_path};
use crate::python::with_damaged_copies;

const FOLDER: &str = "v2";

/// A name, the options, and the bytes.
fn cases() -> Vec<(&'static str, CompressOptions, Vec<u8>)> {
    let default = CompressOptions::new;
    let floats = message(&[0x3C, 0x3C, 0x3D, 0xBC, 0], 8 * 40 + 3);
    let sparse = message(&[&[0; 60][..], &[1, 255]].concat(), 900);
    let steps = (0..700_u32).map(|index| (index * index / 30_000) as u8).collect();
    let noise = || message(&[0_u8, 0, 0, 1, 1, 2, 3, 9, 14, 77, 200], 150).into_iter().zip(0_i64..);
    let times =
        noise().flat_map(|(noise, i)| (3600 * (472_000 + 2 * i + i64::from(noise))).to_le_bytes());
    let curve =
        noise().flat_map(|(noise, i)| ((i * i * 9 + i64::from(noise % 2)) as i16).to_le_bytes());
    let readings = noise().flat_map(|(noise, i)| {
        let reading = (5 * (i + i64::from(noise % 4)) - 300) as f32 / 100.0;
        (if i % 40 == 9 { f32::NAN } else { reading }).to_le_bytes()
    });
    let ordered = noise().flat_map(|(noise, i)| {
        let subnormal = 1000 * (i - 75) + i64::from(noise % 4);
        f64::from_bits(subnormal.unsigned_abs()).copysign(subnormal as f64).to_le_bytes()
    });
    let wide = noise().flat_map(|(noise, i)| {
        ((i as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> [60, 45, 60, 3][usize::from(noise % 4)])
            .to_le_bytes()
    });
    vec![
        ("times", default().numbers::<i64>(), times.chain([1, 2, 3]).collect()),
        ("curve", default().numbers::<i16>(), curve.collect()),
        ("readings", default().numbers::<f32>(), readings.collect()),
        ("ordered", default().numbers::<f64>(), ordered.collect()),
        ("wide", default().numbers::<u64>(), wide.collect()),
        ("sections", default().numbers::<u8>(), b"few".to_vec()),
        ("f16", default().element(Element::F16), floats.clone()),
        ("f64", default().element(Element::F64), floats),
        ("sparse", default(), sparse),
        ("steps", default(), steps),
        ("nested", default(), [[[0; 39].as_slice(), &[1]].concat().repeat(200), vec![2]].concat()),
    ]
}

fn golden(name: &str, extension: &str) -> Vec<u8> {
    fs::read(golden_path(FOLDER, &format!("{name}.{extension}"))).unwrap()
}

#[test]
fn they_are_reproduced_and_read() {
    for (name, options, bytes) in cases() {
        let mut encoder = Encoder::with_options(Vec::new(), &options);
        encoder.write_all(&bytes).unwrap();
        assert_golden_in(FOLDER, &format!("{name}.rlpc"), &encoder.finish().unwrap());
        assert_golden_in(FOLDER, &format!("{name}.chunks"), &options.compress(&bytes));
        assert!(read_file(&golden(name, "rlpc")).unwrap() == bytes, "{name}");
        assert!(decompress(&golden(name, "chunks"), 1 << 20).unwrap() == bytes, "{name}");
    }
}

#[test]
#[ignore = "needs python3"]
fn the_python_decoder_agrees() {
    let rng = &mut Rng::with_seed(1);
    let inputs: Vec<Vec<u8>> = cases()
        .iter()
        .flat_map(|case| with_damaged_copies(&golden(case.0, "chunks"), rng))
        .collect();
    for (input, line) in inputs.iter().zip(run_script("decompress.py", &["--bare"], &[], &inputs)) {
        let ours = decompress(input, usize::MAX).ok().map(hex::encode);
        assert!(
            ours == (!line.contains("is refused")).then(|| line.clone()),
            "{line:.200}, for {input:02X?}"
        );
    }
}
