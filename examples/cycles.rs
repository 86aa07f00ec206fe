//! A cost that is a decoder's cycle count: the code that is quickest to read, and not the shortest.
//!
//! Picture a small processor that shifts its input in at a cycle a bit, and looks it up four bits
//! at a time at twelve cycles a look-up. That cost rises in jumps, so it is not convex, and
//! neither Huffman's method nor package-merge can minimise it.

use rlpc::{Code, reserved_code};

const TEXT: &[u8] = include_bytes!("../LICENSE-APACHE");

reserved_code! {
    /// The fewest bits.
    struct Shortest: u8;
    weights = sample("LICENSE-APACHE"),
    lengths = 1..=12,
}

reserved_code! {
    /// The fewest cycles.
    struct Quickest: u8;
    weights = sample("LICENSE-APACHE"),
    cost = {
        1 => 13, 2 => 14, 3 => 15, 4 => 16,
        5 => 29, 6 => 30, 7 => 31, 8 => 32,
        9 => 45, 10 => 46, 11 => 47, 12 => 48,
    },
}

/// The bits and the cycles that a byte of the text takes, on average.
fn measure(code: &dyn Code<u8>) -> (f64, f64) {
    let mean = |cost: fn(u8) -> u8| {
        let lengths = TEXT.iter().map(|&byte| code.lengths()[usize::from(byte)]);
        lengths.map(cost).map(f64::from).sum::<f64>() / TEXT.len() as f64
    };
    (mean(|length| length), mean(|length| length + 12 * length.div_ceil(4)))
}

fn main() -> rlpc::Result<()> {
    for (name, code) in [("shortest", &Shortest as &dyn Code<u8>), ("quickest", &Quickest)] {
        assert_eq!(code.decode(&code.encode(TEXT)?, TEXT.len())?, TEXT);
        let (bits, cycles) = measure(code);
        println!("{name}: {bits:.2} bits and {cycles:.2} cycles a byte");
    }
    Ok(())
}

#[test]
fn each_code_wins_by_its_own_measure() -> rlpc::Result<()> {
    let (shortest, quickest) = (measure(&Shortest), measure(&Quickest));
    assert!(shortest.0 < quickest.0 && quickest.1 < shortest.1);
    main()
}
