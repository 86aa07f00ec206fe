use rlpc::reserved_code;

reserved_code! { struct Negative: u8; symbols = 0..3, weights = [4, 2, 1], within_percent = -1 }
reserved_code! { struct Sign: u8; symbols = 0..3, weights = [4, 2, 1], within_percent = 1% }
reserved_code! { struct Many: u16; symbols = 0..257, weights = [1; 257], within_percent = 1 }
reserved_code! { struct Both: u8; symbols = 0..3, weights = [4, 2, 1], within_percent = 1, max_distinct = 2 }
reserved_code! { struct Given: u8; symbols = 0..2, codeword_lengths = [1, 1], within_percent = 1 }
reserved_code! { struct Ternary: u8; symbols = 0..3, weights = [4, 2, 1], radix = 3, within_percent = 1 }
reserved_code! { struct Ranges: u8; weights = { 0 => 5, 1..=9 => 1 }, within_percent = 1 }
reserved_code! { struct Unweighted: u8; symbols = 0..3, within_percent = 1 }

fn main() {}
