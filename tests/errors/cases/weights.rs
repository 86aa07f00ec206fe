use rlpc::reserved_code;

reserved_code! { struct Absent: u8; symbols = 0..3 }
reserved_code! { struct TooFew: u8; symbols = 0..3, weights = [1, 1] }
reserved_code! { struct TooMany: u8; symbols = 0..3, weights = [1, 1, 1, 1] }
reserved_code! { struct NoSymbols: u8; weights = [1, 1] }
reserved_code! { struct Negative: u8; symbols = 0..2, weights = [1, -0.5] }
reserved_code! { struct NotANumber: u8; symbols = 0..2, weights = [1, f64::NAN] }
reserved_code! { struct Infinite: u8; symbols = 0..2, weights = [1, f64::INFINITY] }
reserved_code! { struct Constant: u8; symbols = 0..2, weights = [1, HEAVY] }
reserved_code! { struct Fraction: u8; symbols = 0..2, weights = [1, 1 / 3] }
reserved_code! { struct Typo: u8; symbols = 0..2, weights = [1, 1O] }
reserved_code! { struct Quoted: u8; weights = { 0 => "1" } }
reserved_code! { struct Colon: u8; weights = { 0: 1 } }
reserved_code! { struct Outside: &str; symbols = ["GET", "PUT"], weights = { "POT" => 1 } }
reserved_code! { struct Twice: u8; symbols = 0..2, weights = { 1 => 1, 1 => 2 } }
reserved_code! { struct BarePath: u8; weights = "weights.csv" }
reserved_code! { struct FileOfPaths: std::cmp::Ordering; weights = file("order.csv") }

fn main() {}
