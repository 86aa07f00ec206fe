use rlpc::{BitReader, ListedCode, reserved_code};

#[derive(Clone, Copy)]
enum Mode {
    Pass,
    Vertical(i8),
}

reserved_code! {
    struct Prefix: Mode;
    codewords = {
        Mode::Vertical(0) => "1",
        Mode::Vertical(1) => "011",
        Mode::Vertical(-1) => "010",
        Mode::Pass => "01",
    }
}
reserved_code! { struct Longer: u8; codewords = { 0 => "1", 1 => "00", 2 => "001" } }
reserved_code! { struct Same: u8; codewords = { 0 => "0_1", 1 => "0 1" } }
reserved_code! { struct Twice: u8; codewords = { 97 => "1", b'a' => "0" } }
reserved_code! { struct Pair: (u8, u8); codewords = { (3, 1) => "1", (0x3,1) => "0" } }
reserved_code! { struct Empty: u8; codewords = { 0 => " " } }
reserved_code! {
    struct Overlong: u8;
    codewords = { 0 => "00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000000 1" }
}
reserved_code! { struct Digit: u8; codewords = { 0 => "1", 1 => "0O1" } }
reserved_code! { struct Unquoted: u8; codewords = { 0 => 0b01 } }
reserved_code! { struct Nothing: u8; codewords = {} }
reserved_code! { struct List: u8; codewords = ["0", "1"] }
reserved_code! { struct Range: u8; codewords = { 0..=3 => "1" } }
reserved_code! { struct Wildcard: u8; codewords = { _ => "1" } }
reserved_code! { struct Large: u8; codewords = { 256 => "1" } }
reserved_code! { struct Solved: u8; codewords = { 0 => "1" }, max_distinct = 2 }

#[derive(Clone, Copy, rlpc::ReservedCode)]
#[rlpc(codewords = { A => "1" })]
enum Derived {
    A,
}

fn main() {
    // A code with a mistake still has its methods, so using it gives no second error.
    let _ = Prefix.read(&mut BitReader::new(&[0]));
    let _ = Unquoted.codeword(0);
}
