//! Codes with `codewords`.

use std::fmt::Debug;

use rlpc::{BitRead, BitReader, BitWrite, BitWriter, Error, ListedCode, Unit, reserved_code};

/// Checks that each symbol has its codeword and comes back, and that `stranger` has none.
pub(crate) fn check<S: Copy + Debug + PartialEq>(
    code: &impl ListedCode<S>,
    pairs: &[(S, &str)],
    stranger: S,
) {
    let mut writer = BitWriter::new(Vec::new());
    assert_eq!(
        code.write(&mut writer, stranger),
        Err(Error::UnknownSymbol { at: Unit::Bit.at(0) })
    );
    assert_eq!((code.codeword(stranger), writer.position()), (None, 0));
    for &(symbol, digits) in pairs {
        assert_eq!(code.codeword(symbol).unwrap().to_string(), digits);
        code.write(&mut writer, symbol).unwrap();
    }
    let bytes = writer.finish().unwrap();
    let mut reader = BitReader::new(&bytes);
    pairs.iter().for_each(|&(symbol, _)| assert_eq!(code.read(&mut reader), Ok(symbol)));
}

/// Declares a code for speed and one for size, and checks both.
macro_rules! check_both {
    ($ty:ty, { $($symbol:expr => $digits:literal),* }, $stranger:expr) => {{
        reserved_code! { struct Fast: $ty; codewords = { $($symbol => $digits),* } }
        reserved_code! { struct Small: $ty; codewords = { $($symbol => $digits),* }, optimize = size }
        check(&Fast, &[$(($symbol, $digits)),*], $stranger);
        check(&Small, &[$(($symbol, $digits)),*], $stranger);
    }};
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mode {
    Pass,
    Vertical(i8),
    Run { length: u8, last: bool },
}

#[test]
fn a_symbol_is_any_constant_that_is_a_pattern() {
    const ESCAPE: u8 = 200;
    type Level = i16;
    check_both!(u8, { 3 => "1", 0 => "01", b'a' => "001" }, 1);
    check_both!(u8, { ESCAPE => "1", 7 => "01", u8::MAX => "001" }, 0);
    check_both!(i16, { -1 => "11", 0 => "0", 1 => "10" }, i16::MIN);
    check_both!(Level, { -1 => "11", 0 => "0" }, 1);
    check_both!(u64, { 9_000_000_000 => "0", 5 => "11", 70_000 => "10" }, 6);
    check_both!(char, { 'é' => "1", 'a' => "01" }, 'b');
    check_both!(bool, { true => "01" }, false);
    check_both!(&str, { "GET" => "1", "" => "01" }, "PUT");
    check_both!((u8, i8), { (3, 1) => "1", (1, 3) => "01", (3, -1) => "001" }, (1, 1));
    check_both!([u8; 2], { [0, 1] => "1", [1, 0] => "0" }, [1, 1]);
    check_both!(Option<u8>, { None => "10", Some(0) => "0" }, Some(1));
    check_both!(
        Mode,
        { Mode::Vertical(-1) => "010", Mode::Pass => "1", Mode::Run { length: 2, last: true } => "00" },
        Mode::Vertical(1)
    );
}

#[test]
fn a_codeword_may_have_64_bits() {
    check_both!(
        u8,
        {
            0 => "1",
            1 => "0000000000000000000000000000000000000000000000000000000000000001",
            2 => "0111111111111111111111111111111111111111111111111111111111111111",
            3 => "0000000000000000000000000000000000000000000000000000000000000000"
        },
        4
    );
}

reserved_code! { struct Spaced: u8; codewords = { 1 => "1", 2 => "0000 0000_11" } }

#[test]
fn the_first_digit_is_sent_first_in_either_bit_order() {
    let (mut high, mut low) = (BitWriter::new(Vec::new()), BitWriter::lsb_first(Vec::new()));
    for symbol in [1, 2, 1, 1, 1, 1, 1] {
        Spaced.write(&mut high, symbol).unwrap();
        Spaced.write(&mut low, symbol).unwrap();
    }
    assert_eq!(high.finish().unwrap(), [0b1000_0000, 0b0111_1111]);
    assert_eq!(low.finish().unwrap(), [0b0000_0001, 0b1111_1110]);
}

#[test]
fn a_failed_read_consumes_nothing() {
    let at = Unit::Bit.at(1);
    for (byte, error) in [(0x80, Error::Truncated { at }), (0x81, Error::UnusedPattern { at })] {
        let mut reader = BitReader::new(std::slice::from_ref(&byte));
        assert_eq!(Spaced.read(&mut reader), Ok(1));
        assert_eq!(Spaced.read(&mut reader), Err(error));
        assert_eq!(reader.read_bits(7), Ok(u64::from(byte & 0x7F)));
    }
}

#[test]
#[cfg(feature = "files")]
fn codewords_come_from_a_file() {
    reserved_code! { struct Runs: u16; codewords = file("tests/declarations/data/runs.tsv") }
    check(&Runs, &[(0, "00110101"), (1, "000111"), (2, "0111"), (64, "11011")], 3);
}
