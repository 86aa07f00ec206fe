//! Ranges and `_` among a declaration's pairs.

use std::fmt::Debug;

use rlpc::{
    BitRead, BitReader, BitWrite, BitWriter, Error, RangeCode, RangeValue, Unit, reserved_code,
};
use rlpc_codegen::Builder;

reserved_code! {
    struct Delta: i32;
    weights = { 0 => 70, 1 => 12, -1 => 12, 2..=9 => 4, -9..=-2 => 4, _ => 1 },
    max_distinct = 3,
}

/// The bits that `code` writes for `value`.
fn bits<T: RangeValue>(code: &impl RangeCode<T>, value: T) -> String {
    let mut writer = BitWriter::new(Vec::new());
    code.write(&mut writer, value).unwrap();
    let len = writer.position() as usize;
    String::from_iter(writer.finish().unwrap().iter().map(|byte| format!("{byte:08b}")))[..len]
        .into()
}

/// Reads one value from a string of bits.
fn read<T: RangeValue>(code: &impl RangeCode<T>, bits: &str) -> rlpc::Result<T> {
    let mut writer = BitWriter::new(Vec::new());
    bits.bytes().for_each(|bit| writer.write_bits((bit - b'0').into(), 1).unwrap());
    code.read(&mut BitReader::new(&writer.finish().unwrap()))
}

fn assert_round_trip<T: RangeValue + PartialEq + Debug>(code: &impl RangeCode<T>, values: &[T]) {
    let bytes = code.encode(values).unwrap();
    assert_eq!(code.encoded_len(values), Ok(bytes.len()));
    assert_eq!(code.decode(&bytes, values.len()).as_deref(), Ok(values));
    assert!(code.decode(&bytes[..bytes.len() - 1], values.len()).is_err());

    let mut writer = BitWriter::lsb_first(Vec::new());
    values.iter().for_each(|&value| code.write(&mut writer, value).unwrap());
    let bytes = writer.finish().unwrap();
    let mut reader = BitReader::lsb_first(&bytes);
    assert!(values.iter().all(|&value| code.read(&mut reader) == Ok(value)));
}

fn invalid<T>(reason: &'static str) -> rlpc::Result<T> {
    Err(Error::invalid_value(reason, Unit::Bit.at(0)))
}

#[test]
fn a_codeword_is_followed_by_an_offset_or_by_the_whole_value() {
    assert_eq!(bits(&Delta, 0), "0");
    assert_eq!(bits(&Delta, -1), "101");
    assert_eq!(bits(&Delta, 7), concat!("110", "101"));
    assert_eq!(bits(&Delta, -9), concat!("1110", "000"));
    assert_eq!(bits(&Delta, -5000), format!("1111{:032b}", -5000));
    assert_round_trip(&Delta, &Vec::from_iter((-20..20).chain([i32::MIN, i32::MAX])));
}

#[test]
fn every_type_reaches_both_of_its_ends() {
    macro_rules! check {
        ($($ty:ident)*) => {$({
            reserved_code! { struct Escaping: $ty; weights = { 5 => 9, 7..10 => 3, _ => 1 }, optimize = size }
            reserved_code! { struct Open: $ty; weights = { ..5 => 1, 5 => 5, 6.. => 1 } }
            reserved_code! { struct Whole: $ty; weights = { .. => 1 } }
            let values = [$ty::MIN, 4, 5, 6, 7, 9, 10, $ty::MAX / 3, $ty::MAX];
            assert_round_trip(&Escaping, &values);
            assert_round_trip(&Open, &values);
            assert_round_trip(&Whole, &values);
            let width = if stringify!($ty).ends_with("size") { 64 } else { $ty::BITS as usize };
            assert_eq!(bits(&Escaping, 1), format!("11{:0width$b}", 1));
        })*};
    }
    check!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
}

#[test]
fn characters_escape_in_21_bits_and_are_never_surrogates() {
    reserved_code! { struct Text: char; weights = { 'a'..='z' => 9, '\u{D000}'..='\u{EFFF}' => 1, _ => 1 } }
    assert_eq!(bits(&Text, '€'), format!("11{:021b}", 0x20AC));
    assert_round_trip(&Text, &['a', 'z', '_', '\u{D7FF}', '\u{E000}', char::MAX]);
    let no_character = invalid("a number is not a value of the code's type");
    assert_eq!(read(&Text, &format!("10{:013b}", 0x800)), no_character);
    assert_eq!(read(&Text, &format!("11{:021b}", 0x11_0000)), no_character);
}

#[test]
fn bits_that_no_writer_gives_are_refused() {
    reserved_code! { struct Small: u8; weights = { 10..=14 => 3, _ => 1 } }
    assert_eq!(read(&Small, "0100"), Ok(14));
    assert_eq!(read(&Small, "0101"), invalid("an offset lies past the end of its range"));
    assert_eq!(read(&Small, "100001100"), invalid("an escaped value has a codeword of its own"));
    assert_eq!(Small.decode(&[0b0100_1111], 2), Err(Error::Truncated { at: Unit::Bit.at(4) }));
    assert_eq!(Small.decode(&[0b0100_1110], 1), Err(Error::BadPadding { at: Unit::Bit.at(4) }));
    assert!(matches!(Small.decode(&[0], usize::MAX), Err(Error::ImpossibleCount { .. })));
}

#[test]
fn without_an_escape_another_value_is_an_error() {
    reserved_code! { struct Gaps: u8; weights = { 1..=3 => 1, 4 => 1, 9..=9 => 1 }, codeword_lengths = [1, 0, 2] }
    assert_eq!(bits(&Gaps, 9), "10");
    for value in [0, 4, 10] {
        assert_eq!(Gaps.encode(&[2, value]), Err(Error::UnknownSymbol { at: Unit::Symbol.at(1) }));
    }
}

#[test]
fn a_value_that_does_not_fit_changes_nothing() {
    let mut writer = BitWriter::new([0; 2]);
    let too_small = Error::BufferTooSmall { needed: 36, available: 16, unit: Unit::Bit };
    assert_eq!((Delta.write(&mut writer, 500), writer.position()), (Err(too_small), 0));
    let too_small = Error::BufferTooSmall { needed: 5, available: 2, unit: Unit::Byte };
    assert_eq!(Delta.encode_into(&[500], &mut [0; 2]), Err(too_small));

    let bytes = Delta.encode(&[500]).unwrap();
    let mut reader = BitReader::new(&bytes[..3]);
    let cut = Error::Truncated { at: Unit::Bit.at(0) };
    assert_eq!((Delta.read(&mut reader), reader.position()), (Err(cut), 0));
}

#[test]
fn the_fingerprint_covers_the_ends_and_the_escape() {
    reserved_code! { struct Base: i16; weights = { 0..=6 => 1, _ => 1 } }
    reserved_code! { struct Same: i16; weights = { 0..7 => 1, _ => 1 } }
    reserved_code! { struct Longer: i16; weights = { 0..=7 => 1, _ => 1 } }
    reserved_code! { struct Unsigned: u16; weights = { 0..=6 => 1, _ => 1 } }
    reserved_code! { struct Wider: i32; weights = { 0..=6 => 1, _ => 1 } }
    assert_eq!(Base.fingerprint(), Same.fingerprint());
    let others = [Longer.fingerprint(), Unsigned.fingerprint(), Wider.fingerprint()];
    assert!(!others.contains(&Base.fingerprint()));
}

#[test]
fn a_builder_gives_the_same_code() {
    let arms = [(0..=0, 70), (1..=1, 12), (-1..=-1, 12), (2..=9, 4), (-9..=-2, 4)];
    let builder = Builder::<i32>::new("Delta").ranges(arms).escape(1).max_distinct(3);
    assert!(builder.fingerprint(Delta.fingerprint()).generate().is_ok());

    reserved_code! { struct Status: u16; weights = { 200 => 9, 404 => 1, _ => 1 } }
    let builder = Builder::<u16>::new("Status").escape(1).weights([(200, 9), (404, 1)]);
    assert!(builder.fingerprint(Status.fingerprint()).generate().is_ok());
}
