//! Readers and types that keep serde's and our rules in unusual ways, or break them.

use rlpc::{BitRead, BitReader, MessageCode, reserved_code};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use user_messages::{Generator, Wire};

/// Like a serial port, at which bits arrive between two peeks. It never shows them all.
struct Trickle<'a> {
    reader: BitReader<&'a [u8]>,
    shown: u32,
}

impl BitRead for Trickle<'_> {
    fn peek(&mut self, wanted: u32) -> rlpc::Result<(u64, u32)> {
        self.shown = (self.shown + 3).max(wanted).min(64);
        let (window, valid) = self.reader.peek(self.shown)?;
        let valid = valid.min(self.shown);
        Ok((window & !u64::MAX.unbounded_shr(valid), valid))
    }

    fn consume(&mut self, count: u32) {
        self.shown = 0;
        self.reader.consume(count);
    }

    fn position(&self) -> u64 {
        self.reader.position()
    }
}

#[test]
fn a_reader_may_show_more_bits_at_each_peek() {
    for seed in 0..200 {
        let message = Generator::usual(seed).message();
        let bytes = Wire.encode(&message).unwrap();
        let mut reader = Trickle { reader: BitReader::new(&bytes[..]), shown: 0 };
        assert_eq!(Wire.read(&mut reader), Ok(message));
    }
}

/// Takes any error for the default value.
#[derive(Debug, PartialEq)]
struct Lenient<T>(T);

impl<'de, T: Deserialize<'de> + Default> Deserialize<'de> for Lenient<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(T::deserialize(deserializer).unwrap_or_default()))
    }
}

#[test]
fn an_error_that_the_type_ignores_still_counts() {
    reserved_code! { struct Sent: (Vec<u8>, u8); weights = profile("data/empty.json") }
    reserved_code! { struct Read: (Lenient<heapless::Vec<u8, 1>>, u8); weights = profile("data/empty.json") }
    let read = |items: &[u8]| {
        let bytes = Sent.encode(&(items.to_vec(), 9)).unwrap();
        Read.read(&mut BitReader::new(&bytes)).map(|(_, last)| last).ok()
    };
    assert_eq!((read(&[1]), read(&[1, 2, 3])), (Some(9), None));
}

#[test]
fn a_new_variant_is_not_taken_for_the_fallback() {
    #[derive(Serialize)]
    #[expect(dead_code, reason = "the first two only hold their places")]
    enum New {
        Known,
        Unknown,
        Added(u8),
    }
    #[derive(Debug, Deserialize)]
    enum Old {
        Known,
        #[serde(other)]
        Unknown,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    enum Aliased {
        #[serde(alias = "Familiar")]
        Known,
        #[serde(other)]
        Unknown,
    }
    reserved_code! { struct ReadAliased: Aliased; weights = profile("data/empty.json") }
    reserved_code! { struct Sent: New; weights = profile("data/empty.json") }
    reserved_code! { struct Read: Old; weights = profile("data/empty.json") }
    let bytes = Sent.encode(&New::Added(7)).unwrap();
    let error = Read.read(&mut BitReader::new(&bytes)).unwrap_err();
    assert!(error.to_string().contains("the enum has no such variant"), "{error}");
    assert_eq!(ReadAliased.read(&mut BitReader::new(&bytes)), Err(error));
    assert_eq!(
        [0, 1].map(|index| ReadAliased.decode(&[index])),
        [Ok(Aliased::Known), Ok(Aliased::Unknown)]
    );
}

#[test]
fn a_tuple_has_as_many_items_as_it_claims() {
    struct ClaimsTwo(usize);

    impl Serialize for ClaimsTwo {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut tuple = serializer.serialize_tuple(2)?;
            (0..self.0).try_for_each(|_| tuple.serialize_element(&0_u8))?;
            tuple.end()
        }
    }
    reserved_code! { struct Sent: ClaimsTwo; weights = profile("data/empty.json") }
    let sizes = [1, 2, 3].map(|count| Sent.encoded_bits(&ClaimsTwo(count)).ok());
    assert_eq!(sizes, [None, Some(16), None]);
}
