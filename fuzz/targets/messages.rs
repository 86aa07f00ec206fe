//! On any bytes, every decoder gives the same message or an error, and that message comes back.

#![no_main]

use libfuzzer_sys::fuzz_target;
use rlpc::{BitReader, MessageCode, MessageErrorKind, SeriesCode};
use user_messages::{CoarseWire, Sample, Samples, SmallSamples, SmallWire, UntrainedWire, Wire};

fuzz_target!(|bytes: &[u8]| {
    check_message(bytes);
    check_packet(&[&[Samples.version()], bytes].concat());
});

fn check_message(bytes: &[u8]) {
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
}

fn check_packet(bytes: &[u8]) {
    let (Ok(fast), Ok(small)) = (Samples.read_packet(bytes), SmallSamples.read_packet(bytes))
    else {
        return;
    };
    let (mut series, mut reader) = (Samples.series(), BitReader::new(&bytes[1..]));
    let mut samples: Vec<Sample> = Vec::new();
    for pair in fast.zip(small) {
        match pair {
            (Ok(fast), Ok(small)) => {
                assert_eq!(series.read(&mut reader).as_ref(), Ok(&fast));
                assert_eq!(fast, small);
                samples.push(fast);
            }
            (Err(_), small) => assert!(small.is_err()),
            // Only the small code has `max_items`.
            (_, Err(error)) => {
                assert!(matches!(error.kind(), MessageErrorKind::TooManyItems { .. }))
            }
        }
    }

    // A writer may need more bits for a value than damaged bytes spent on it, but not 64 times more.
    let mut buffer = vec![0; 64 * bytes.len()];
    let mut packet = Samples.packet(&mut buffer);
    assert!(samples.iter().all(|sample| packet.push(sample) == Ok(true)));
    let size = packet.finish();
    assert_eq!(
        Samples.read_packet(&buffer[..size]).unwrap().collect::<Result<Vec<_>, _>>(),
        Ok(samples)
    );
}
