//! Every kernel writes the naive coder's frame, and agrees with the portable kernel on any edit.

#![no_main]

use fastrand::Rng;
use libfuzzer_sys::fuzz_target;
use rlpc_testkit::kernels;
use rlpc_testkit::random::{Case, CaseSymbol};

/// A place in the frame, and the bits to flip there.
type Edit = (u16, u8);

fuzz_target!(|input: (u8, u32, u16, Vec<Edit>)| {
    let (alphabet, seed, count, edits) = input;
    // Most messages are short, since the naive coder is slow. The longest fill two blocks.
    let count = usize::from(count) % if alphabet < 240 { 1_100 } else { 17_000 };
    let rng = &mut Rng::with_seed(seed.into());
    match alphabet % 4 {
        0 => check(&Case::<u8>::random(rng, 24), count, &edits, rng),
        1 => check(&Case::<u8>::random(rng, 256), count, &edits, rng),
        2 => check(&Case::<u16>::random(rng, 1_000), count, &edits, rng),
        _ => check(&Case::<u32>::random(rng, 400), count, &edits, rng),
    }
});

fn check<S: CaseSymbol>(case: &Case<S>, count: usize, edits: &[Edit], rng: &mut Rng) {
    let message = case.message(rng, count);
    let mut frame = kernels::check_sound(case, &message, rng);
    let size = frame.len();
    for &(place, bits) in edits {
        frame[usize::from(place) % size] ^= bits;
    }
    // With no spare capacity, a sanitizer sees a read of even one byte past the end.
    kernels::check_any(case, &frame.into_boxed_slice(), count, rng);
}
