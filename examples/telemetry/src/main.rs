//! Sends a sensor's messages in packets of 50 bytes, and reads them back.
//!
//! `cargo run -p example-telemetry`, or with `-- train` to record messages and write the profile.

use std::error::Error;

use example_telemetry::{Message, PACKET_LEN, fill_packet, read_packet, sensor};
use rlpc::Profile;

/// Records some messages, and saves what they look like.
fn train() -> Result<(), Box<dyn Error>> {
    let mut profile = Profile::new();
    for step in 0..4_000 {
        profile.add(&sensor::message(step))?;
    }
    Ok(profile.save(concat!(env!("CARGO_MANIFEST_DIR"), "/wire.json"))?)
}

/// Sends `messages`, and returns the count of packets and what the far end read from them.
fn send(mut messages: &[Message]) -> Result<(usize, Vec<Message>), Box<dyn Error>> {
    let (mut packets, mut received) = (0, Vec::new());
    while !messages.is_empty() {
        let mut buffer = [0; PACKET_LEN];
        let (count, packet) = fill_packet(messages, &mut buffer)?;
        if count == 0 {
            return Err("a message is too long for a packet".into());
        }
        read_packet(packet, |message| received.push(message))?;
        messages = &messages[count..];
        packets += 1;
    }
    Ok((packets, received))
}

fn main() -> Result<(), Box<dyn Error>> {
    if std::env::args().nth(1).is_some_and(|argument| argument == "train") {
        return train();
    }
    let messages = Vec::from_iter((4_000..5_000).map(sensor::message));
    let (packets, received) = send(&messages)?;
    println!("{} messages arrived in {packets} packets of {PACKET_LEN} bytes", received.len());
    Ok(())
}

#[test]
fn every_message_arrives_even_one_that_training_never_saw() -> Result<(), Box<dyn Error>> {
    let mut messages = Vec::from_iter((4_000..5_000).map(sensor::message));
    messages.push(Message::Reading { temperature: -400, humidity: Some(255), battery: 0 });
    messages.push(Message::Log("датчик перегрет".try_into()?));
    let (packets, received) = send(&messages)?;
    assert_eq!(received, messages);
    assert!(packets <= 35, "{packets}");
    Ok(())
}

/// In `tests/targets/firmware`, the sender must fill the same packet on a Cortex-M4, and the receiver
/// must read it.
#[test]
fn the_first_packet_is_always_the_same() -> Result<(), Box<dyn Error>> {
    let mut buffer = [0; PACKET_LEN];
    let (count, packet) = fill_packet(&Vec::from_iter((0..40).map(sensor::message)), &mut buffer)?;
    let hash = packet.iter().fold(0_u32, |hash, &byte| hash.rotate_left(5) ^ u32::from(byte));
    assert_eq!((count, hash), (38, 0xD541_B960));
    assert_eq!(packet, include_bytes!("../first-packet.bin"));
    Ok(())
}
