use rlpc::reserved_code;

use std::cmp::Ordering;

reserved_code! { struct Empty: u8; symbols = [], weights = [] }
reserved_code! { struct NoPairs: u8; weights = {} }
reserved_code! { struct Duplicate: &str; symbols = ["a", "b", "a"], weights = [1, 1, 1] }
reserved_code! { struct DuplicatePair: u8; weights = { 97 => 1, b'a' => 2 } }
reserved_code! { struct Overlap: char; symbols = ['a'..='f', 'd'..='k'], weights = [1; 14] }
reserved_code! { struct OneName: Ordering; weights = { Ordering::Less => 1, other::Less => 1 } }
reserved_code! { struct TooLarge: u8; weights = { 255 => 1, 256 => 1 } }
reserved_code! { struct Negative: u16; symbols = -1..=1, weights = [1; 3] }
reserved_code! { struct PastEveryType: u128; weights = { 0x1_0000_0000_0000_0000_0000_0000_0000_0000 => 1 } }
reserved_code! { struct CharForByte: u8; weights = { 'a' => 1 } }
reserved_code! { struct StringForChar: char; weights = { "a" => 1 } }
reserved_code! { struct Typo: u8; weights = { 1O => 1 } }
reserved_code! { struct Float: u8; weights = { 1.5 => 1 } }
reserved_code! { struct Expression: u8; symbols = [1 + 1], weights = [1] }
reserved_code! { struct Backwards: u8; symbols = 9..=1, weights = [1] }
reserved_code! { struct StringRange: &str; symbols = "a"..="z", weights = [1] }
reserved_code! { struct TooMany: u32; symbols = 0.., weights = [1] }
reserved_code! { struct NoSuchVariant: Ordering; weights = { Ordering::Fewer => 1 } }
reserved_code! { struct Fields: Mode; symbols = [Mode::Pass, Mode::V(1)], weights = [1, 1] }
reserved_code! { struct NamedFields: Mode; weights = { Mode::H { run: 1 } => 1 } }
reserved_code! { struct Indexed: u8; symbols = 0..OPCODES[1], weights = [1] }
reserved_code! { struct Method: usize; weights = { NAME.len() => 1 } }

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Pass,
    V(i8),
    H { run: u8 },
}

fn main() {}
