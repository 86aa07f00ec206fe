//! Prints whole and damaged messages and packets, with what Rust makes of each.
//!
//! A line has these columns: the drivers' input, what C must print, what JavaScript must print, and
//! whether the bytes are damaged.

use message_peer::{Sample, hex, js_list, values};
use rlpc::{MessageCode, MessageError, MessageErrorKind, SeriesCode};
use serde::Serialize;
use serde::de::DeserializeOwned;

include!("codes.rs");

fn refusal(error: &MessageError) -> &'static str {
    match error.kind() {
        MessageErrorKind::WrongVersion { .. } => "!version",
        MessageErrorKind::TooDeep => "!deep",
        _ => "!",
    }
}

fn print_cases<M, C>(index: u64, code: &C, unlimited: &impl MessageCode<M>)
where
    M: Sample + Serialize + DeserializeOwned,
    C: MessageCode<M> + SeriesCode<M>,
{
    let mut rng = fastrand::Rng::with_seed(index);
    let mut messages = values::<M>(index, 0.03).take(60).chain(values(index, 0.25));
    for round in 0..40 {
        let is_packet = round % 2 == 1;
        let bytes = if is_packet {
            let mut buffer = [0; 300];
            let mut packet = code.packet(&mut buffer);
            // A message that passes a limit is left out.
            messages.by_ref().take(rng.usize(..9)).for_each(|it| drop(packet.push(&it)));
            let size = packet.finish();
            buffer[..size].to_vec()
        } else {
            unlimited.encode(&messages.next().unwrap()).unwrap()
        };
        for copy in 0..8 {
            let bytes = if copy == 0 { bytes.clone() } else { damaged(&mut rng, bytes.clone()) };
            let capacity = if copy == 0 || rng.bool() { bytes.len() } else { rng.usize(..=bytes.len()) };
            let answer = if is_packet { packet::<M, C> } else { alone::<M, C> };
            let (c, js) = answer(code, &bytes, &mut vec![0; capacity]);
            println!("{index} {} {capacity} {}\t{c}\t{js}\t{}", u8::from(is_packet), hex(&bytes), copy > 0);
        }
    }
}

fn damaged(rng: &mut fastrand::Rng, mut bytes: Vec<u8>) -> Vec<u8> {
    let at = rng.usize(..=bytes.len());
    match rng.usize(..8) {
        0 => bytes.truncate(at),
        1 => bytes.insert(at, rng.u8(..)),
        // A run of these makes escapes and long varints.
        2 => drop(bytes.splice(at..at, vec![rng.choice([0x80, 0xFF]).unwrap(); rng.usize(1..21)])),
        3 => rng.fill(&mut bytes[at..]),
        _ if at < bytes.len() => bytes[at] ^= 1 << rng.u8(..8),
        _ => bytes.push(0xFF),
    }
    bytes
}

/// Decodes a message, and encodes it again into `buffer`.
fn alone<M, C>(code: &C, bytes: &[u8], buffer: &mut [u8]) -> (String, String)
where
    M: Sample + Serialize + DeserializeOwned,
    C: MessageCode<M>,
{
    match code.decode(bytes) {
        Ok(message) => {
            let again = code.encode_into(&message, buffer).map(|size| hex(&buffer[..size]));
            (message.in_c() + &again.unwrap_or("short".to_owned()), message.in_js())
        }
        Err(error) => (refusal(&error).to_owned(), refusal(&error).to_owned()),
    }
}

/// Decodes a packet, and pushes each of its messages to another in `buffer`.
fn packet<M, C>(code: &C, bytes: &[u8], buffer: &mut [u8]) -> (String, String)
where
    M: Sample + Serialize + DeserializeOwned,
    C: SeriesCode<M>,
{
    let (mut c, mut js, mut packet) = (String::new(), Vec::new(), code.packet(buffer));
    let outcome = code.read_packet(bytes).and_then(|mut messages| {
        messages.try_for_each(|message| {
            let message: M = message?;
            let pushed = packet.push(&message).map_or("short; ", |fits| if fits { "1; " } else { "0; " });
            c += &(message.in_c() + pushed);
            js.push(message.in_js());
            Ok(())
        })
    });
    let size = packet.finish();
    match outcome {
        Ok(()) => (c + &hex(&buffer[..size]), js_list(js)),
        Err(error) => (c + refusal(&error), refusal(&error).to_owned()),
    }
}
