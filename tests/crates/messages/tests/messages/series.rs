//! Series and packets.

use fastrand::Rng;
use rlpc::{BitReader, BitWrite, BitWriter, Error, MessageCode, MessageError, MessageErrorKind};
use rlpc::{SeriesCode, Unit, reserved_code};
use serde::Serialize;
use serde::de::DeserializeOwned;
use user_messages::{
    Exact, Generator, Sample, Samples, SmallSamples, State, Wire, odd_samples, usual_samples,
};

/// Packets of up to `size` bytes that hold all the `messages`.
pub(crate) fn packets<M: Serialize>(
    code: &impl SeriesCode<M>,
    messages: &[M],
    size: usize,
) -> Vec<Vec<u8>> {
    let (mut queue, mut packets) = (messages.iter().peekable(), Vec::new());
    while queue.peek().is_some() {
        let mut buffer = vec![0; size];
        let mut packet = code.packet(&mut buffer);
        while queue.next_if(|&message| packet.push(message).unwrap()).is_some() {}
        let size = packet.finish();
        packets.push(buffer[..size].to_vec());
    }
    packets
}

pub(crate) fn read<M: DeserializeOwned>(
    code: &impl SeriesCode<M>,
    packet: &[u8],
) -> Result<Vec<M>, MessageError> {
    code.read_packet(packet)?.collect()
}

pub(crate) fn series_bytes<M: Serialize>(code: &impl SeriesCode<M>, messages: &[M]) -> Vec<u8> {
    let (mut series, mut writer) = (code.series(), BitWriter::new(Vec::new()));
    messages.iter().for_each(|message| series.write(&mut writer, message).unwrap());
    writer.finish().unwrap()
}

#[test]
fn every_value_comes_back_exactly_alone_in_a_series_and_in_packets() {
    for seed in 0..10 {
        let samples = Vec::from_iter(odd_samples(seed).take(200));
        let bytes = series_bytes(&Samples, &samples);
        assert_eq!(series_bytes(&SmallSamples, &samples), bytes);
        let (mut series, mut reader) = (Samples.series(), BitReader::new(&bytes));
        for sample in &samples {
            assert_eq!(series.read(&mut reader).as_ref(), Ok(sample));
            assert_eq!(Samples.decode(&Samples.encode(sample).unwrap()).as_ref(), Ok(sample));
        }
        // Each packet is read by itself, last first.
        let mut rest = &samples[..];
        for packet in packets(&Samples, &samples, 100).iter().rev() {
            let messages = read(&SmallSamples, packet).unwrap();
            rest = rest.strip_suffix(&messages[..]).unwrap();
        }
        assert!(rest.is_empty());
    }
}

#[test]
fn a_series_is_far_smaller_than_its_messages_alone() {
    let samples = Vec::from_iter(usual_samples(7).take(1_000));
    let alone: usize = samples.iter().map(|sample| Samples.encode(sample).unwrap().len()).sum();
    let in_series = series_bytes(&Samples, &samples).len();
    assert!(in_series < 10_000 && 2 * in_series < alone, "{in_series} and {alone}");
}

#[test]
fn a_message_alone_has_differences_within_its_sequences() {
    let with_trace = |len: i32| Sample {
        trace: (0..len).map(|step| 77_000 + 10 * step).collect(),
        ..usual_samples(1).next().unwrap()
    };
    let [short, long] = [1, 201].map(|len| Samples.encoded_bits(&with_trace(len)).unwrap());
    assert!(long - short < 200 * 4, "{short} and {long}");

    // It is too long to be written in one pass.
    let (sample, mut writer) = (with_trace(900), BitWriter::new(Vec::new()));
    Samples.write(&mut writer, &sample).unwrap();
    assert_eq!(writer.finish().ok(), Samples.encode(&sample).ok());
    let twice = [sample.clone(), sample];
    assert_eq!(read(&Samples, &packets(&Samples, &twice, 2_000)[0]).unwrap(), twice);
}

#[test]
fn a_profile_of_version_1_writes_a_series_as_it_writes_each_message() {
    let messages = Vec::from_iter((0..50).map(|seed| Generator::any(seed).message()));
    let mut writer = BitWriter::new(Vec::new());
    messages.iter().for_each(|message| Wire.write(&mut writer, message).unwrap());
    assert_eq!(series_bytes(&Wire, &messages), writer.finish().unwrap());
    assert_eq!(read(&Wire, &packets(&Wire, &messages, 1 << 16)[0]), Ok(messages));
}

#[test]
fn a_push_that_fails_or_does_not_fit_changes_nothing() {
    let samples = Vec::from_iter(usual_samples(3).take(3));
    let alarm = |len: usize| Sample {
        state: State::Alarm { code: None, text: "x".repeat(len) },
        ..usual_samples(4).nth(500).unwrap()
    };
    let mut buffer = [0xAA; 100];
    let mut packet = SmallSamples.packet(&mut buffer);
    for sample in &samples {
        assert_eq!(packet.push(sample), Ok(true));
        assert_eq!(packet.push(&alarm(62)), Ok(false));
        let error = packet.push(&alarm(100)).unwrap_err();
        let MessageErrorKind::Bits(Error::BufferTooSmall { available: 100, .. }) = error.kind()
        else {
            panic!("{error}");
        };
        assert!(matches!(
            packet.push(&alarm(1_001)).unwrap_err().kind(),
            MessageErrorKind::TooManyItems { .. }
        ));
    }
    let size = packet.finish();
    assert_eq!([&buffer[..size]], &packets(&SmallSamples, &samples, 100)[..]);
    assert!(buffer[size..].iter().all(|&byte| byte == 0xAA));
}

#[test]
fn a_series_goes_on_after_a_write_that_fails_but_not_after_a_read() {
    let samples = Vec::from_iter(usual_samples(5).take(3));
    let (mut series, mut writer) = (Samples.series(), BitWriter::new(Vec::new()));
    for sample in &samples {
        assert!(series.write(&mut BitWriter::new([0; 1]), sample).is_err());
        series.write(&mut writer, sample).unwrap();
    }
    let bytes = writer.finish().unwrap();
    assert_eq!(bytes, series_bytes(&Samples, &samples));

    let mut series = Samples.series();
    let mut spare = series.clone();
    assert!(series.read(&mut BitReader::new(&bytes[..12])).is_err());
    assert_eq!(
        series.read(&mut BitReader::new(&bytes)).unwrap_err().kind(),
        &MessageErrorKind::SeriesBroken
    );
    assert_eq!(spare.read_with(&mut BitReader::new(&bytes), &mut []).as_ref(), Ok(&samples[0]));
}

#[test]
fn a_packet_of_any_size_takes_a_message_or_gives_an_error() {
    reserved_code! { struct Flags: bool; weights = profile("data/empty.json") }
    reserved_code! { struct Ticks: (); weights = profile("data/empty.json") }

    for size in 0..2 {
        let mut buffer = vec![0; size];
        let mut packet = Flags.packet(&mut buffer);
        let too_small =
            Error::BufferTooSmall { needed: 2, available: size as u64, unit: Unit::Byte };
        assert_eq!(packet.push(&true), Err(too_small.into()));
        assert_eq!(packet.finish(), 0);
    }
    let version = Flags.version();
    assert_eq!(Flags.packet(&mut [0; 2]).finish(), 2);
    assert_eq!(read(&Flags, &[version, 0x7F]), Ok(vec![]));
    assert_eq!(packets(&Flags, &[true; 9], 2), [[version, 0xFE], [version, 0xDF]]);
    assert_eq!(packets(&Ticks, &[(); 9], 2), [[version, 0x00], [version, 0x1F]]);
    assert_eq!(read(&Ticks, &[version, 0x1F]), Ok(vec![(); 2]));
}

#[test]
fn a_packet_of_another_version_is_refused_by_name() {
    reserved_code! {
        struct Ninth: Sample;
        weights = profile("../../format/messages-v2/profile.json"),
        fingerprint = 0x9885_B51D,
        version = 9,
    }
    let samples = Vec::from_iter(usual_samples(1).take(2));
    let packet = &packets(&Ninth, &samples, 100)[0];
    assert_eq!((packet[0], read(&Ninth, packet)), (9, Ok(samples)));
    assert_eq!(
        read(&Samples, packet).unwrap_err().to_string(),
        format!(
            "in `message`: the packet has version 9, and this code reads only version {}",
            Samples.version()
        )
    );
}

#[test]
fn a_cut_packet_gives_only_messages_that_were_sent() {
    let samples = Vec::from_iter(odd_samples(2).take(20));
    let packet = &packets(&Samples, &samples, 1_000)[0];
    for len in 0..packet.len() {
        let Ok(reader) = Samples.read_packet(&packet[..len]) else { continue };
        let read = Vec::from_iter(reader.flatten());
        assert!(read.len() < samples.len() && samples.starts_with(&read), "cut to {len}");
    }
}

#[test]
fn every_decoder_makes_the_same_of_a_damaged_packet() {
    let sound = packets(&Samples, &Vec::from_iter(odd_samples(9).take(300)), 100);
    let (rng, mut accepted) = (&mut Rng::with_seed(1), 0);
    for _ in 0..3_000 {
        let mut packet = rng.choice(&sound).unwrap().clone();
        let place = rng.usize(1..packet.len());
        packet[place] ^= 1 << rng.u8(..8);
        let messages = read(&Samples, &packet).ok();
        assert_eq!(read(&SmallSamples, &packet).ok(), messages);
        if let Some(messages) = messages {
            assert_eq!(read(&Samples, &packets(&Samples, &messages, 10_000)[0]), Ok(messages));
            accepted += 1;
        }
    }
    assert!((300..2_900).contains(&accepted), "{accepted}");
}

#[test]
fn packets_allocate_nothing() {
    let without_trace = |sample: Sample| Sample { trace: Vec::new(), ..sample };
    let samples = Vec::from_iter(usual_samples(1).take(5).map(without_trace));
    let allocations = allocation_counter::measure(|| {
        let mut buffer = [0; 100];
        let mut packet = Samples.packet(&mut buffer);
        assert!(samples.iter().all(|sample| packet.push(sample) == Ok(true)));
        let size = packet.finish();
        let mut reader = Samples.read_packet(&buffer[..size]).unwrap();
        assert!(
            samples.iter().all(|sample| reader.next_with(&mut []).unwrap().as_ref() == Ok(sample))
        );
        assert!(reader.next().is_none());
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn a_packet_takes_messages_that_borrow_for_a_moment() {
    reserved_code! { struct Lines: (u8, &'_ str); weights = profile("data/empty.json") }
    let mut writer = BitWriter::new(Vec::new());
    let mut series = Lines.series();
    for number in 0..3 {
        series.write(&mut writer, &(number, number.to_string().as_str())).unwrap();
    }
    assert_eq!(writer.position(), 3 * 24);
}

#[test]
fn steps_at_the_ends_of_their_types_lose_nothing() {
    type Odd = (u8, Option<i128>, Vec<Option<Exact<f32>>>, Exact<f64>);
    reserved_code! { struct Fast: Odd; weights = profile("data/odd_steps.json") }
    reserved_code! { struct Small: Odd; weights = profile("data/odd_steps.json"), optimize = size }

    const UNIT: i128 = (1 << 53) - 1;
    let integers = [0, UNIT, 1_024 * UNIT, i64::MIN.into(), i64::MAX.into(), 1 << 63, i128::MIN];
    let singles = [0.0, -0.0, 0.1, 0.25, 419_430.3, -419_430.3, 419_430.4, f32::MAX, f32::NAN];
    let doubles = [0.0, -0.0, 5e-324, f64::NEG_INFINITY, f64::from_bits(u64::MAX), f64::NAN];
    let rng = &mut Rng::with_seed(1);
    for _ in 0..500 {
        let messages = Vec::from_iter((0..12).map(|_| -> Odd {
            let single = |_| rng.choice(singles).filter(|_| rng.u8(..5) > 0).map(Exact);
            let items = (0..3).map(single).collect();
            let integer = rng.choice(integers).filter(|_| rng.u8(..5) > 0);
            (rng.u8(..), integer, items, Exact(rng.choice(doubles).unwrap()))
        }));
        let mut packet = packets(&Fast, &messages, 1_000).remove(0);
        assert_eq!(packets(&Small, &messages, 1_000)[0], packet);
        assert_eq!(read(&Fast, &packet).as_ref(), Ok(&messages));
        assert_eq!(read(&Small, &packet), Ok(messages));

        let place = rng.usize(1..packet.len());
        packet[place] = rng.u8(..);
        let taken = |outcome: Result<Odd, MessageError>| outcome.ok();
        let fast = Fast.read_packet(&packet).into_iter().flatten().map(taken);
        assert!(fast.eq(Small.read_packet(&packet).into_iter().flatten().map(taken)));
    }
}
