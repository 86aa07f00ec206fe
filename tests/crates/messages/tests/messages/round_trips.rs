//! Every value comes back, through every call.

use std::fmt;
use std::io::Read;

use rlpc::bits::Io;
use rlpc::{
    BitRead, BitReader, BitWrite, BitWriter, Error, MessageCode, MessageErrorKind, Unit,
    reserved_code,
};
use serde::{Serialize, Serializer};
use user_messages::{Exact, Expr, Generator, Message, SmallWire, UntrainedWire, Wire};

use crate::CODES;

fn messages(count: u64) -> impl Iterator<Item = Message> {
    (0..count).flat_map(|seed| [Generator::usual(seed).message(), Generator::any(seed).message()])
}

#[test]
fn every_value_comes_back_whether_or_not_training_saw_it() {
    for message in messages(1_500) {
        let encoded = CODES.map(|code| {
            let bytes = code.encode(&message).unwrap();
            assert_eq!(code.decode(&bytes).as_ref(), Ok(&message));
            assert_eq!(code.encoded_bits(&message).unwrap().div_ceil(8), bytes.len() as u64);
            bytes
        });
        assert_eq!(encoded[0], encoded[1], "`optimize` changed the bits of {message:?}");
        assert!(encoded[3].len() <= postcard::to_allocvec(&message).unwrap().len(), "{message:?}");
    }
}

#[test]
fn floats_come_back_bit_for_bit() {
    let numbers = messages(100).find_map(|message| match message {
        Message::Numbers(numbers) => Some(numbers),
        _ => None,
    });
    let mut numbers = numbers.unwrap();
    for bits in [0, 1, 0x7F80_0000, 0x7FC0_0001, 0x7F80_0001, 0x8000_0000, 0xFF80_0000, u32::MAX] {
        numbers.single = Some(Exact(f32::from_bits(bits)));
        numbers.double = Exact(f64::from_bits(u64::from(bits) << 32 | u64::from(bits & 1)));
        let message = Message::Numbers(numbers.clone());
        assert_eq!(Wire.decode(&Wire.encode(&message).unwrap()), Ok(message));
    }
}

#[test]
fn messages_follow_one_another_in_either_order_of_bits() {
    let messages = Vec::from_iter(messages(150));
    let (mut high_first, mut low_first) =
        (BitWriter::new(Vec::new()), BitWriter::lsb_first(Vec::new()));
    for message in &messages {
        let start = high_first.position();
        Wire.write(&mut high_first, message).unwrap();
        Wire.write(&mut low_first, message).unwrap();
        assert_eq!(Wire.encoded_bits(message), Ok(high_first.position() - start));
    }
    let (high_first, low_first) = (high_first.finish().unwrap(), low_first.finish().unwrap());
    let readers: [&mut dyn BitRead; 3] = [
        &mut BitReader::new(&high_first),
        &mut BitReader::lsb_first(&low_first),
        &mut BitReader::new(Io::new(&high_first[..])),
    ];
    for reader in readers {
        assert!(messages.iter().all(|message| Wire.read(reader).as_ref() == Ok(message)));
    }
}

#[test]
fn a_reader_is_asked_for_no_byte_after_the_message() {
    struct Silent;

    impl Read for Silent {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            panic!("a socket would wait here");
        }
    }

    for message in messages(300) {
        let bytes = Wire.encode(&message).unwrap();
        assert_eq!(Wire.read(&mut BitReader::new(Io::new(bytes.chain(Silent)))), Ok(message));
    }
}

#[test]
fn a_message_that_does_not_fit_leaves_the_packet_whole() {
    for message in messages(100) {
        let bits = Wire.encoded_bits(&message).unwrap();
        let size = bits.div_ceil(8) as usize;
        let mut buffer = vec![0xAA; size + 9];
        assert_eq!(Wire.encode_into(&message, &mut buffer), Ok(size));
        assert_eq!(buffer[size..], [0xAA; 9]);

        let error = Wire.encode_into(&message, &mut buffer[..size - 1]).unwrap_err();
        let (needed, available) = (size as u64, size as u64 - 1);
        let too_small = Error::BufferTooSmall { needed, available, unit: Unit::Byte };
        assert_eq!(error.kind(), &MessageErrorKind::Bits(too_small));

        let mut writer = BitWriter::new(&mut buffer[..size - 1]);
        assert!(Wire.write(&mut writer, &message).is_err());
        assert_eq!(writer.position(), 0);
    }
}

#[test]
fn a_string_in_another_script_takes_at_most_five_bytes_more() {
    for word in ["λ", "привет", "日本語", "😀", "a\u{300}"] {
        for count in [1, 30, 20_000] {
            let text = word.repeat(count);
            let size = Wire.encode(&Message::Chat(text.clone())).unwrap().len();
            assert!(size <= text.len() + 5, "{size} bytes for {} of {word}", text.len());
        }
    }
}

#[test]
fn coding_allocates_nothing() {
    let (chat, step) = (Message::Chat("é".repeat(200)), Message::Move { id: 1, dx: -2, dy: 900 });
    let allocations = allocation_counter::measure(|| {
        let mut buffer = [0; 512];
        Wire.write(&mut BitWriter::new(&mut buffer), &chat).unwrap();
        for code in CODES {
            code.encode_into(&chat, &mut buffer).unwrap();
            let size = code.encode_into(&step, &mut buffer).unwrap();
            assert_eq!(code.decode(&buffer[..size]).as_ref(), Ok(&step));
        }
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn a_string_that_overflows_the_scratch_buffer_is_an_error() {
    let message = Message::Chat("abc".repeat(100));
    let bytes = SmallWire.encode(&message).unwrap();
    assert_eq!(SmallWire.decode_with(&bytes, &mut [0; 300]), Ok(message));
    assert_eq!(
        SmallWire.read_with(&mut BitReader::new(&bytes), &mut [0; 299]).unwrap_err().to_string(),
        "in `message::Chat`: a string has 300 bytes, and the scratch buffer 299; give \
         `decode_with`, `read_with` or `next_with` a larger one"
    );
    let frequent = Message::Chat("battery is low".to_owned());
    assert_eq!(Wire.decode_with(&Wire.encode(&frequent).unwrap(), &mut []), Ok(frequent));
}

#[test]
fn values_nest_as_deep_as_the_limit() {
    let nested = |depth: usize| {
        let expr = (0..depth).fold(Expr::Number(0), |inner, _| Expr::Negate(Box::new(inner)));
        Message::Formula(expr, None)
    };
    for code in CODES {
        assert_eq!(code.decode(&code.encode(&nested(254)).unwrap()), Ok(nested(254)));
        assert_eq!(code.encode(&nested(255)).unwrap_err().kind(), &MessageErrorKind::TooDeep);
    }
    // `Formula`, and then `Negate` for ever.
    let endless = [&[5], &[1; 100_000][..]].concat();
    assert_eq!(UntrainedWire.decode(&endless).unwrap_err().kind(), &MessageErrorKind::TooDeep);
}

#[test]
fn borrowed_and_displayed_strings_can_be_written() {
    #[derive(Serialize)]
    enum Borrowed<'a> {
        _Ping,
        _Move,
        Chat(Displayed<'a>),
    }

    struct Displayed<'a>(fmt::Arguments<'a>);

    impl Serialize for Displayed<'_> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_str(&self.0)
        }
    }

    reserved_code! { struct Sender: Borrowed<'_>; weights = profile("../../format/messages-v1/profile.json") }
    reserved_code! { struct Text: str; weights = profile("data/empty.json") }
    reserved_code! { struct Owned: String; weights = profile("data/empty.json") }

    for width in [0, 64, 65, 1_000] {
        let bytes =
            Sender.encode(&Borrowed::Chat(Displayed(format_args!("{:é<width$}{}", "o", "k"))));
        assert_eq!(Wire.decode(&bytes.unwrap()), Ok(Message::Chat(format!("{:é<width$}k", "o"))));
    }
    assert_eq!(Owned.decode(&Text.encode("hi").unwrap()), Ok("hi".to_owned()));
}
