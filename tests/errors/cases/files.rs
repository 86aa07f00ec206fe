use rlpc::reserved_code;

reserved_code! { struct Unknown: u8; weights = file("w.csv", symbols = 1) }
reserved_code! { struct Twice: u8; weights = file("w.csv", weight = 1, weight = 2) }
reserved_code! { struct Unquoted: u8; weights = file("w.csv", symbol = word) }
reserved_code! { struct Zero: u8; weights = file("w.csv", symbol = 0) }
reserved_code! { struct Slash: u8; weights = file("w.csv", delimiter = "/") }
reserved_code! { struct Constant: u8; weights = file(PATH) }
reserved_code! { struct Unset: u8; weights = file(concat!(env!("RLPC_NOT_SET"), "/w.csv")) }

fn main() {}
