//! Every kernel writes the naive coder's frame, and agrees with the portable kernel on any edit.

#![no_main]

use fastrand::Rng;
use libfuzzer_sys::fuzz_target;
use rlpc_fuzz::{BYTES, Edit, FEW_BYTES, Samples, WIDE, WIDEST};
use rlpc_testkit::kernels;
use rlpc_testkit::random::CaseSymbol;

fuzz_target!(|input: (u8, u16, Vec<Edit>)| {
    let (alphabet, number, edits) = input;
    match alphabet % 4 {
        0 => check(&FEW_BYTES, number, &edits),
        1 => check(&BYTES, number, &edits),
        2 => check(&WIDE, number, &edits),
        _ => check(&WIDEST, number, &edits),
    }
});

fn check<S: CaseSymbol>(samples: &Samples<S>, number: u16, edits: &[Edit]) {
    let sample = samples.get(number, |case, rng| {
        // Most frames are short, for speed. A few have more than one tile, or more than one block.
        let count = match rng.u8(..) {
            0 => 8_192 * rng.usize(1..=2) + rng.usize(1..200),
            1..16 => rng.usize(500..1_100),
            _ => rng.usize(..300),
        };
        (count, kernels::check_sound(case, &case.message(rng, count), rng))
    });
    let rng = &mut Rng::with_seed(edits.first().map_or(0, |&(place, _)| place.into()));
    kernels::check_any(&sample.case, &sample.damaged(edits, &[]), sample.count, rng);
}
