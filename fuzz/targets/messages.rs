//! On any bytes, every decoder gives the same message or an error, and that message comes back.

#![no_main]

use libfuzzer_sys::fuzz_target;
use rlpc::{BitReader, MessageCode};
use user_messages::{CoarseWire, SmallWire, UntrainedWire, Wire};

fuzz_target!(|bytes: &[u8]| {
    // `read` takes a message from the start of the bytes, so it gets much further than `decode`.
    let read = Wire.read(&mut BitReader::new(bytes)).ok();
    assert_eq!(SmallWire.read(&mut BitReader::new(bytes)).ok(), read);
    let decoded = Wire.decode(bytes).ok();
    assert!(decoded.is_none() || decoded == read);

    let untrained = UntrainedWire.read(&mut BitReader::new(bytes)).ok();
    for message in read.into_iter().chain(untrained) {
        // The limit on depth counts a `Some` only where it takes a bit, so it may differ by code.
        let Ok(encoded) = Wire.encode(&message) else { continue };
        assert_eq!(SmallWire.encode(&message).as_ref(), Ok(&encoded));
        assert_eq!(Wire.decode(&encoded).as_ref(), Ok(&message));
        assert_eq!(CoarseWire.decode(&CoarseWire.encode(&message).unwrap()), Ok(message));
    }
});
