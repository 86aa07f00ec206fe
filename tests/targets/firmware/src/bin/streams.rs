//! Encodes a stream and decodes it, so that its size is what those two calls cost.

#![no_std]
#![no_main]

use core::hint::black_box;

use rlpc::Code;
use rlpc_firmware::{Event, exit};

fn stream_round_trips() -> rlpc::Result<bool> {
    // `black_box` keeps the compiler from working any of this out in advance.
    let events: [u8; 64] = core::array::from_fn(|event| event as u8);
    let (mut buffer, mut decoded) = ([0; 96], [0; 64]);
    let size = Event.encode_into(black_box(&events[..]), black_box(&mut buffer[..]))?;
    Event.decode_into(black_box(&buffer[..size]), black_box(&mut decoded[..]))?;
    Ok(decoded.iter().eq(&events))
}

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    exit(matches!(stream_round_trips(), Ok(true)))
}
