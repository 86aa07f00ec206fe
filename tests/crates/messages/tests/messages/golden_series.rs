//! The files in `tests/format/messages-v2` are reproduced and read, by us and by `docs/decoder.py`.
//!
//! Nothing may change them: where a test here fails, the build would misread its users' data.

use fastrand::Rng;
use rlpc::{MessageCode, SeriesCode};
use rlpc_testkit::python::run_script;
use serde_json::Value;
use user_messages::{Sample, Samples};

use crate::golden::{cases, golden, with_flipped_bits};
use crate::series::{packets, read};

mod generated {
    include!("../../../../format/messages-v2/samples.rs");
}

fn assert_reproduces(code: &impl SeriesCode<Sample>) {
    assert_eq!((code.fingerprint(), code.version()), (0x9885_B51D, 181));
    let (alone, in_packets) = (cases("messages-v2/alone.txt"), cases("messages-v2/packets.txt"));
    assert!(alone.len() >= 30 && in_packets.len() >= 10);
    for (bytes, value) in alone {
        let sample = code.decode(&bytes).unwrap();
        assert_eq!(serde_json::to_string(&sample).unwrap(), value);
        assert_eq!(code.encode(&sample), Ok(bytes));
    }
    for (bytes, value) in in_packets {
        let samples = read(code, &bytes).unwrap();
        assert_eq!(serde_json::to_string(&samples).unwrap(), value);
        assert_eq!(packets(code, &samples, bytes.len()), [bytes]);
    }
}

#[test]
fn messages_and_packets_are_reproduced_and_read() {
    assert_reproduces(&Samples);
}

#[test]
fn a_generated_file_that_is_checked_in_keeps_its_meaning() {
    assert_reproduces(&generated::Samples);
    // It takes any type, so these two calls cannot be the trait's.
    assert_eq!(generated::Samples.packet(&mut [0; 9]).finish(), 2);
    assert_eq!(format!("{:?}", generated::Samples.series()), "Series { .. }");
}

/// In `tests/targets/firmware`, a Cortex-M4 must fill the same packet.
#[test]
fn the_packet_of_the_firmware_holds_its_readings() {
    #[derive(serde::Deserialize)]
    struct Room {
        time: u32,
        temperature: f32,
        humidity: f32,
        light: u16,
        co2: u16,
        occupied: bool,
    }
    rlpc::reserved_code! { struct Rooms: Room; weights = profile("../../format/messages-v2/room.json") }

    let rooms = read(&Rooms, &std::fs::read(golden("messages-v2/room.packet")).unwrap()).unwrap();
    let Room { time, temperature, humidity, light, co2, occupied } = rooms[12];
    assert_eq!(
        (time, temperature, humidity, light, co2, occupied),
        (1_423_072_980, 21.15, 27.0, 426, 702, true)
    );
}

/// Checks that the script, with `options`, makes of the cases in a file what `ours` does, and of
/// damaged copies too.
fn assert_python_agrees(file: &str, options: &[&str], ours: impl Fn(&[u8]) -> Option<String>) {
    let rng = &mut Rng::with_seed(1);
    let mut inputs = Vec::new();
    for (bytes, _) in cases(file) {
        inputs.extend(with_flipped_bits(&bytes, rng));
        inputs.extend([bytes[..bytes.len() - 1].to_vec(), bytes]);
    }
    let listing = std::fs::read_to_string(golden("messages-v2/design.json")).unwrap();
    let lines = run_script("decoder.py", options, &[("code.json", &listing)], &inputs);
    for (bytes, line) in inputs.iter().zip(lines) {
        // serde_json writes these as `null`.
        let line = ["NaN", "-Infinity", "Infinity"]
            .iter()
            .fold(line, |line, word| line.replace(word, "null"));
        let parse = |text: &str| serde_json::from_str::<Value>(text).ok();
        assert_eq!(ours(bytes).as_deref().and_then(parse), parse(&line), "{line} for {bytes:02X?}");
    }
}

#[test]
#[ignore = "needs python3"]
fn the_python_decoder_reads_messages_and_packets_as_we_do() {
    assert_python_agrees("messages-v2/alone.txt", &[], |bytes| {
        serde_json::to_string(&Samples.decode(bytes).ok()?).ok()
    });
    assert_python_agrees("messages-v2/packets.txt", &["--packet"], |bytes| {
        serde_json::to_string(&read(&Samples, bytes).ok()?).ok()
    });
}
