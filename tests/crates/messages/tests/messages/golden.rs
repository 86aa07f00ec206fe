//! The files in `tests/format/messages-v1` are reproduced and read, by us and by `docs/decoder.py`.
//!
//! Nothing may change them: where a test here fails, the build would misread its users' data.

use std::fs;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use rlpc::{MessageCode, RangeCode, reserved_code};
use rlpc_testkit::python::run_script;
use serde_json::Value;
use user_messages::{Message, UntrainedWire, Wire};

mod generated {
    include!("../../../../format/messages-v1/wire.rs");
    include!("../../../../format/messages-v1/delta.rs");
}

pub(crate) fn golden(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../format").join(name)
}

/// The lines of a file of cases. Each is a message in hexadecimal, a space, and its value as JSON.
pub(crate) fn cases(name: &str) -> Vec<(Vec<u8>, String)> {
    let text = fs::read_to_string(golden(name)).unwrap();
    let lines = text.lines().map(|line| line.split_once(' ').unwrap());
    lines.map(|(bytes, value)| (hex::decode(bytes).unwrap(), value.to_owned())).collect()
}

fn assert_reproduces(code: &dyn MessageCode<Message>, name: &str) {
    let cases = cases(name);
    assert!(cases.len() >= 30);
    for (bytes, value) in cases {
        let message = code.decode(&bytes).unwrap();
        assert_eq!(serde_json::to_string(&message).unwrap(), value);
        assert_eq!(code.encode(&message), Ok(bytes));
    }
}

#[test]
fn messages_are_reproduced_and_read() {
    assert_eq!(Wire.fingerprint(), 0x984B_2A7C);
    assert_reproduces(&Wire, "messages-v1/trained.txt");
    assert_reproduces(&UntrainedWire, "messages-v1/untrained.txt");
}

#[test]
fn a_generated_file_that_is_checked_in_keeps_its_meaning() {
    reserved_code! {
        struct Declared: Message;
        weights = profile("../../format/messages-v1/profile.json"),
        lengths = [2, 4, 6],
    }
    assert_eq!(generated::Wire.fingerprint(), Declared.fingerprint());
    for (bytes, _) in cases("messages-v1/trained.txt") {
        let message = Wire.decode(&bytes).unwrap();
        let bytes = Declared.encode(&message).unwrap();
        assert_eq!(generated::Wire.encode(&message).as_ref(), Ok(&bytes));
        assert_eq!(generated::Wire.decode(&bytes), Ok(message));
    }
}

/// What the Python decoder prints for each of `inputs`, given the code in the file `listing`.
fn by_python(options: &[&str], listing: &str, inputs: &[Vec<u8>]) -> Vec<String> {
    let listing = fs::read_to_string(golden(listing)).unwrap();
    run_script("decoder.py", options, &[("code.json", &listing)], inputs)
}

pub(crate) fn with_flipped_bits(bytes: &[u8], rng: &mut Rng) -> [Vec<u8>; 8] {
    std::array::from_fn(|_| {
        let mut damaged = bytes.to_vec();
        damaged[rng.usize(..bytes.len())] ^= 1 << rng.u8(..8);
        damaged
    })
}

#[test]
#[ignore = "needs python3"]
fn the_python_decoder_reads_messages_as_we_do() {
    let rng = &mut Rng::with_seed(1);
    let sound =
        Vec::from_iter(cases("messages-v1/trained.txt").into_iter().map(|(bytes, _)| bytes));
    let damaged = Vec::from_iter(sound.iter().flat_map(|bytes| with_flipped_bits(bytes, rng)));
    let inputs = [sound, damaged].concat();
    let mut compared = 0;
    for (bytes, line) in inputs.iter().zip(by_python(&[], "messages-v1/design.json", &inputs)) {
        let ours = Wire.decode(bytes);
        // It cannot know what training never saw, nor what the Rust type refuses, such as a ninth sample.
        let is_ours_to_refuse =
            ours.as_ref().is_err_and(|error| *error.kind() == rlpc::MessageErrorKind::Custom);
        if line.ends_with("Untrained") || is_ours_to_refuse {
            continue;
        }
        let ours = ours.map(|message| serde_json::to_string(&message).unwrap()).unwrap_or_default();
        let [ours, theirs] = [&ours, &line].map(|text| serde_json::from_str::<Value>(text).ok());
        // JSON has no NaN, and spells an address as text.
        let is_comparable = !line.contains("NaN") && !line.contains("Infinity");
        assert!(
            !is_comparable || ours.map(without_address) == theirs.map(without_address),
            "{line} for {bytes:02X?}"
        );
        compared += 1;
    }
    assert!(compared > inputs.len() / 2);
}

fn without_address(mut message: Value) -> Value {
    message.pointer_mut("/Shapes/address").map(Value::take);
    message
}

reserved_code! {
    struct Delta: i32;
    weights = { 0 => 70, 1 => 12, -1 => 12, 2..=12 => 4, -9..=-2 => 4, _ => 1 },
    max_distinct = 3,
}

const DELTAS: [i32; 10] = [0, 1, -1, 2, 12, -9, -2, 13, i32::MIN, i32::MAX];

#[test]
fn a_range_code_is_reproduced_and_read() {
    let bytes = fs::read(golden("messages-v1/delta.stream")).unwrap();
    assert_eq!(Delta.fingerprint(), 0x0E81_58BA);
    assert_eq!(Delta.encode(&DELTAS).as_ref(), Ok(&bytes));
    assert_eq!(Delta.decode(&bytes, DELTAS.len()).unwrap(), DELTAS);
    assert_eq!(generated::Delta.decode(&bytes, DELTAS.len()).unwrap(), DELTAS);
}

#[test]
#[ignore = "needs python3"]
fn the_python_decoder_reads_a_range_code_as_we_do() {
    let sound = Delta.encode(&DELTAS).unwrap();
    let rng = &mut Rng::with_seed(1);
    let inputs =
        Vec::from_iter((0..20).flat_map(|_| with_flipped_bits(&sound, rng)).chain([sound.clone()]));
    for (bytes, line) in
        inputs.iter().zip(by_python(&["--count", "10"], "messages-v1/delta.json", &inputs))
    {
        assert_eq!(serde_json::from_str(&line).ok(), Delta.decode(bytes, 10).ok(), "{line}");
    }
}
