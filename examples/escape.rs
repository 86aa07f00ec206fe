//! Values outside the alphabet: ranges for those that are near, and an escape for all the others.
//!
//! `cargo run --example escape`

use rlpc::{RangeCode, reserved_code};

reserved_code! {
    /// The common HTTP statuses have a codeword each. Any other is a codeword and a few more bits.
    struct Status: u16;
    weights = {
        200 => 800, 304 => 90, 404 => 50, 302 => 30,
        405..=431 => 15, 500..=511 => 10,
        _ => 5,
    },
    lengths = [1, 3, 5],
}

fn main() -> rlpc::Result<()> {
    let log = [200, 200, 304, 418, 200, 404, 999, 200];
    let bytes = Status.encode(&log)?;
    println!("{:?} in {} bytes", Status.decode(&bytes, log.len())?, bytes.len());
    Ok(())
}

#[test]
fn every_value_comes_back_and_common_ones_stay_short() -> rlpc::Result<()> {
    let all: Vec<u16> = (0..=u16::MAX).collect();
    assert!(Status.decode(&Status.encode(&all)?, all.len())? == all);
    assert_eq!(Status.encoded_len(&[200; 80])?, 10);
    Ok(())
}
