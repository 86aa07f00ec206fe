//! Sends a day of a sensor's readings in packets of 51 bytes, over a link that loses one packet. It
//! does so for each generation of device, and one server reads them all.
//!
//! `cargo run -p example-telemetry`, or with `-- train` to record readings and write the profiles.

use std::error::Error;
use std::path::Path;

use example_telemetry::old_devices::{self, FirstWire, SecondWire};
use example_telemetry::{PACKET_LEN, Reading, Wire, fill_packet, sensor, server};
use rlpc::{MessageError, Profile, SeriesCode};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The readings that the profiles are trained on.
fn first_days() -> impl Iterator<Item = Reading> {
    (0..4 * 1_440).map(sensor::reading)
}

/// The readings that are sent.
fn later_day() -> impl Iterator<Item = Reading> {
    (30 * 1_440..31 * 1_440).map(sensor::reading)
}

fn train<M: Serialize + DeserializeOwned>(
    log: impl Iterator<Item = M>,
    file: &str,
) -> Result<(), Box<dyn Error>> {
    let mut profile = Profile::new();
    profile.add_series(log)?;
    profile.complete::<M>()?;
    Ok(profile.save(Path::new(env!("CARGO_MANIFEST_DIR")).join(file))?)
}

/// The packets in which a device sends its `log`.
fn send<M: Serialize>(
    code: impl SeriesCode<M> + Copy,
    log: impl Iterator<Item = M>,
) -> Result<Vec<Vec<u8>>, MessageError> {
    let (mut queue, mut packets) = (log.peekable(), Vec::new());
    while queue.peek().is_some() {
        packets.push(fill_packet(code, &mut queue, &mut [0; PACKET_LEN])?.to_vec());
    }
    Ok(packets)
}

/// What the server reads from `packets`.
fn receive(packets: &[Vec<u8>]) -> Result<Vec<Reading>, MessageError> {
    let mut readings = Vec::new();
    for packet in packets {
        server::receive(packet, |reading| readings.push(reading))?;
    }
    Ok(readings)
}

/// The packets of one day from a device of each generation.
fn fleet() -> Result<[Vec<Vec<u8>>; 3], MessageError> {
    Ok([
        send(FirstWire, later_day().map(old_devices::first))?,
        send(SecondWire, later_day().map(old_devices::second))?,
        send(Wire, later_day())?,
    ])
}

fn main() -> Result<(), Box<dyn Error>> {
    if std::env::args().nth(1).is_some_and(|argument| argument == "train") {
        train(first_days().map(old_devices::first), "wire-1.json")?;
        train(first_days().map(old_devices::second), "wire-2.json")?;
        return train(first_days(), "wire-3.json");
    }
    for (generation, mut packets) in (1..).zip(fleet()?) {
        let sent = packets.len();
        packets.remove(1);
        let readings = receive(&packets)?;
        println!("Generation {generation} sent 1440 readings in {sent} packets, and one was lost.");
        println!("{} readings arrived, the first of them {:?}\n", readings.len(), readings[0]);
    }
    Ok(())
}

#[test]
fn a_lost_packet_costs_only_its_own_readings() -> Result<(), Box<dyn Error>> {
    let (mut expected, mut packets) = (Vec::from_iter(later_day()), send(Wire, later_day())?);
    assert!(packets.len() < 50, "{}", packets.len());
    let (before, lost) = (receive(&packets[..1])?.len(), receive(&[packets.remove(1)])?.len());
    expected.drain(before..before + lost);
    assert_eq!(receive(&packets)?, expected);
    Ok(())
}

#[test]
fn the_server_reads_old_devices_into_the_new_type() -> Result<(), Box<dyn Error>> {
    let [first, second, _] = fleet()?;
    let from_second = || later_day().map(|reading| Reading { battery: 0, event: None, ..reading });
    assert_eq!(receive(&second)?, Vec::from_iter(from_second()));
    let from_first = from_second().map(|reading| Reading { humidity: None, ..reading });
    assert_eq!(receive(&first)?, Vec::from_iter(from_first));
    Ok(())
}

#[test]
fn a_reading_that_training_never_saw_arrives() -> Result<(), Box<dyn Error>> {
    let event = Some(example_telemetry::Event::Fault("перегрев".try_into()?));
    let log = [
        sensor::reading(0),
        Reading { time: 0, temperature: 1.0 / 3.0, event, ..sensor::reading(1) },
    ];
    assert_eq!(receive(&send(Wire, log.iter().cloned())?)?, log);
    Ok(())
}

/// In `tests/targets/firmware`, the sender must fill the same packet on a Cortex-M4, and the receiver
/// must read it.
#[test]
fn the_first_packet_is_always_the_same() -> Result<(), Box<dyn Error>> {
    assert_eq!(send(Wire, first_days())?[0], include_bytes!("../first-packet.bin"));
    Ok(())
}
