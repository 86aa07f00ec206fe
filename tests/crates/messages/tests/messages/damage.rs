//! Cut or damaged bytes give an error or another valid value, quickly and in little memory.

use fastrand::Rng;
use rlpc::{BitReader, Error, MessageCode, MessageErrorKind, Unit, reserved_code};
use user_messages::{Generator, SmallWire, Wire};

use crate::CODES;

#[test]
fn every_cut_and_any_extra_byte_is_an_error() {
    for seed in 0..60 {
        let message = Generator::any(seed).message();
        for code in CODES {
            let bytes = code.encode(&message).unwrap();
            for len in (0..bytes.len()).rev().take(40) {
                assert!(code.decode(&bytes[..len]).is_err(), "{message:?} cut to {len}");
            }
            let trailing = Error::TrailingBytes { at: Unit::Byte.at(bytes.len() as u64) };
            let error = code.decode(&[&bytes[..], &[0xFF]].concat()).unwrap_err();
            assert_eq!(error.kind(), &MessageErrorKind::Bits(trailing));
        }
    }
}

#[test]
fn every_decoder_makes_the_same_of_damaged_bytes() {
    let mut accepted = 0;
    for seed in 0..6_000 {
        let rng = &mut Rng::with_seed(seed);
        let mut bytes = Wire.encode(&Generator::usual(seed).message()).unwrap();
        let place = rng.usize(..bytes.len());
        bytes[place] ^= if rng.bool() { 1 << rng.u8(..8) } else { rng.u8(..) };

        let decoded = Wire.decode(&bytes).ok();
        assert_eq!(SmallWire.decode(&bytes).ok(), decoded);
        if let Some(message) = decoded {
            assert_eq!(Wire.read(&mut BitReader::new(&bytes)).as_ref(), Ok(&message));
            assert_eq!(Wire.decode(&Wire.encode(&message).unwrap()), Ok(message));
            accepted += 1;
        }
    }
    assert!((1_000..5_000).contains(&accepted), "{accepted}");
}

#[test]
fn a_claimed_length_allocates_nothing() {
    reserved_code! { struct List: Vec<u64>; weights = profile("data/empty.json") }
    reserved_code! { struct Text: String; weights = profile("data/empty.json") }

    let huge = [0xFF, 0xFF, 0xFF, 0xFF, 0x0F, 1, 2, 3];
    let cut = MessageErrorKind::Bits(Error::Truncated { at: Unit::Bit.at(40) });
    let allocations = allocation_counter::measure(|| {
        assert_eq!(List.decode(&huge).unwrap_err().kind(), &cut);
        assert_eq!(Text.decode(&huge).unwrap_err().kind(), &cut);
        // So few could be items that take no bits, but nothing is set aside for them.
        assert!(List.decode(&[0xFF, 0x7F]).is_err());
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn items_that_take_no_bits_are_limited_in_all() {
    reserved_code! { struct Units: Vec<Vec<()>>; weights = profile("data/empty.json") }

    let most = vec![vec![(); 1 << 15]; 2];
    assert_eq!(Units.decode(&Units.encode(&most).unwrap()), Ok(most));
    let error = Units.encode(&vec![vec![(); 1 << 15]; 3]).unwrap_err();
    assert_eq!(error.kind(), &MessageErrorKind::TooManyEmptyItems);
    assert!(Units.decode(&[3, 0x80, 0x80, 2, 0x80, 0x80, 2, 0x80, 0x80, 2]).is_err());
    assert!(Units.decode(&[1, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x7F]).is_err());
}

#[test]
fn a_value_that_the_type_refuses_is_an_error_in_its_words() {
    reserved_code! { struct Positive: std::num::NonZeroU8; weights = profile("data/empty.json") }
    reserved_code! { struct Letter: char; weights = profile("data/empty.json") }
    reserved_code! { struct Short: u16; weights = profile("data/empty.json") }

    let message = |error: rlpc::MessageError| error.to_string();
    assert_eq!(
        Positive.decode(&[0]).map_err(message),
        Err("in `message`: invalid value: integer `0`, expected a nonzero u8".to_owned())
    );
    assert_eq!(
        Letter.decode(&[0x80, 0xB0, 0x03]).map_err(message),
        Err("in `message`: a character is a surrogate, at bit 24".to_owned())
    );
    assert_eq!(
        Short.decode(&[0x80, 0x80, 0x04]).map_err(message),
        Err("in `message`: a number is too large for its type, at bit 24".to_owned())
    );
}
