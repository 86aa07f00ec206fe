//! `docs/decoder.py` reads what we write, and refuses exactly what we refuse.

use fastrand::Rng;
use rlpc::{DigitCode, Result};
use rlpc_testkit::python::run_script;
use serde_json::{Value, json};

use crate::codes::{Case, Check, Symbol, Ternary, check_every_code, message};
use crate::golden::with_varints_of;

/// The script, and a code for it to use.
struct Python<S> {
    listing: Value,
    name_of: fn(&S) -> String,
}

impl<S: Symbol> Python<S> {
    fn new(radix: u16, symbols: &[S], lengths: &[u8], name_of: fn(&S) -> String) -> Self {
        let entry = |(symbol, length)| json!({ "symbol": name_of(symbol), "length": length });
        let symbols: Vec<Value> = symbols.iter().zip(lengths).map(entry).collect();
        Self { listing: json!({ "radix": radix, "symbols": symbols }), name_of }
    }

    fn of(case: &Case<'_, S>) -> Self {
        Self::new(2, case.code.symbols(), case.code.lengths(), case.name_of)
    }

    /// Asserts that with `options` the script does to each of `inputs` what `ours` does.
    fn assert_agrees(
        &self,
        options: &[&str],
        inputs: &[Vec<u8>],
        ours: impl Fn(&[u8]) -> Result<Vec<S>>,
    ) {
        let listing = self.listing.to_string();
        let lines = run_script("decoder.py", options, &[("code.json", &listing)], inputs);
        for (input, line) in inputs.iter().zip(lines) {
            let theirs: Option<Vec<String>> = serde_json::from_str(&line).ok();
            let ours = ours(input).map(|all| all.iter().map(self.name_of).collect::<Vec<_>>());
            assert!(ours.clone().ok() == theirs, "{line:.200} but {ours:?}, for {input:02X?}");
        }
    }
}

/// `bytes`, and copies that are longer, shorter, or differ in a bit. Every bit of the first and
/// last few bytes is tried, since headers, indexes, filling and padding are there.
pub(crate) fn with_damaged_copies(bytes: &[u8], rng: &mut Rng) -> Vec<Vec<u8>> {
    let mut copies = vec![bytes.to_vec(), [bytes, &[0]].concat(), [bytes, &[0xFF]].concat()];
    copies.extend((1..=bytes.len().min(3)).map(|cut| bytes[..bytes.len() - cut].to_vec()));
    let bits = 8 * bytes.len();
    for bit in (0..bits).filter(|&bit| bit < 128 || bit + 16 >= bits || rng.usize(..bits) < 30) {
        let mut copy = bytes.to_vec();
        copy[bit / 8] ^= 1 << (bit % 8);
        copies.push(copy);
    }
    copies
}

#[test]
#[ignore = "needs python3"]
fn it_agrees_on_frames() {
    struct Frames;
    impl Check for Frames {
        fn check<S: Symbol>(case: &Case<'_, S>) {
            let (code, rng) = (case.code, &mut Rng::with_seed(1));
            let pack = |count| code.pack(&message(code.symbols(), count)).unwrap();
            let mut frames =
                [0, 7, 127, 128, 129, 511, 512, 1_025, 8_193, 16_384].map(pack).to_vec();
            frames.extend([3, 10].map(|len| with_varints_of(len, &pack(8_300))));
            assert!(frames.iter().all(|frame| code.unpack(frame).is_ok()));
            frames.extend(case.counts.iter().flat_map(|&n| with_damaged_copies(&pack(n), rng)));
            Python::of(case).assert_agrees(&[], &frames, |bytes| code.unpack(bytes));
        }
    }
    check_every_code::<Frames>();
}

#[test]
#[ignore = "needs python3"]
fn it_agrees_on_streams() {
    struct Streams;
    impl Check for Streams {
        fn check<S: Symbol>(case: &Case<'_, S>) {
            let (code, python) = (case.code, Python::of(case));
            for count in [0, 1, 45] {
                let stream = code.encode(&message(code.symbols(), count)).unwrap();
                let streams = with_damaged_copies(&stream, &mut Rng::with_seed(2));
                let options = ["--count", &count.to_string()];
                python.assert_agrees(&options, &streams, |bytes| code.decode(bytes, count));
                python.assert_agrees(&["--stream"], &streams, |bytes| code.decode_to_end(bytes));
            }
        }
    }
    check_every_code::<Streams>();
}

#[test]
#[ignore = "needs python3"]
fn it_agrees_on_digits() {
    let digits = Ternary.encode_digits(&message(Ternary.symbols(), 50)).unwrap();
    let inputs = with_damaged_copies(&digits, &mut Rng::with_seed(3));
    let python = Python::new(3, Ternary.symbols(), Ternary.lengths(), u8::to_string);
    python.assert_agrees(&["--stream"], &inputs, |digits| Ternary.decode_digits(digits));
}
