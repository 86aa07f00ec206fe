use rlpc::{RangeCode, reserved_code};

reserved_code! { struct Overlap: u8; weights = { 0..=9 => 1, 20 => 1, 9..12 => 1 } }
reserved_code! { struct Inside: char; weights = { 'e' => 1, 'a'..='z' => 1 } }
reserved_code! { struct Empty: i8; weights = { 5..5 => 1 } }
reserved_code! { struct Backwards: i8; weights = { 5..=-5 => 1 } }
reserved_code! { struct TooHigh: u8; weights = { 0..=256 => 1 } }
reserved_code! { struct TwoEscapes: u8; weights = { _ => 1, 0 => 1, _ => 1 } }
reserved_code! { struct Strings: &str; weights = { "a" => 1, _ => 1 } }
reserved_code! { struct Constant: u8; weights = { LIMIT => 1, _ => 1 } }
reserved_code! { struct Listed: u8; symbols = 0..4, weights = { 0..4 => 1 } }
reserved_code! { struct Ternary: u8; weights = { 0..4 => 1 }, radix = 3 }

fn main() {
    // The stub beside an error has the calls of a range code.
    let _ = Overlap.encode(&[1]);
}
