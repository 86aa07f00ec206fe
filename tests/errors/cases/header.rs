use rlpc::reserved_code;

reserved_code! {}
reserved_code! { symbols = 0..2, weights = [1, 1] }
reserved_code! { struct NoType; weights = { 1 => 1 } }
reserved_code! { struct NoSemicolon: u8, weights = { 1 => 1 } }
reserved_code! { struct NoOptions: u8; }
reserved_code! { struct Owned: String; weights = { "a" => 1 } }
reserved_code! { struct UnknownType: Byte; weights = { 1 => 1 } }

type Byte = u8;

fn main() {}
