//! Unpacks ranges of one frame on several threads.
//!
//! `cargo run --release --example threads`

use std::thread;

use rlpc::{Code, Frame, reserved_code};

reserved_code! {
    /// The change from one reading of a sensor to the next.
    struct Delta: i8;
    symbols = -3..=3,
    weights = [1, 4, 20, 50, 20, 4, 1],
    max_distinct = 2,
}

/// Ranges that start at a multiple of this share no block, whatever the code, so no work is done twice.
const BLOCK: usize = 16_384;

fn unpack_on_threads(frame: Frame<'_, i8>, threads: usize) -> rlpc::Result<Vec<i8>> {
    let mut symbols = vec![0; frame.len()];
    let share = frame.len().div_ceil(threads).next_multiple_of(BLOCK).max(BLOCK);
    thread::scope(|scope| {
        let ranges = symbols.chunks_mut(share).enumerate();
        let workers: Vec<_> = ranges
            .map(|(number, range)| {
                scope.spawn(move || frame.unpack_range_into(number * share, range))
            })
            .collect();
        workers.into_iter().try_for_each(|worker| worker.join().expect("unpacking does not panic"))
    })?;
    Ok(symbols)
}

fn main() -> rlpc::Result<()> {
    let deltas: Vec<i8> = [0, 1, 0, -1, 0, 2, 0, -1, 1, 0, -3].repeat(50_000);
    let bytes = Delta.pack(&deltas)?;
    let frame = Delta.open(&bytes)?;
    assert_eq!(unpack_on_threads(frame, 4)?, deltas);
    println!("Four threads unpacked {} symbols from {} bytes.", frame.len(), bytes.len());
    println!("Symbol 123,458 alone is {}.", frame.get(123_458)?);
    Ok(())
}

#[test]
fn any_count_of_threads_gives_the_whole_frame() -> rlpc::Result<()> {
    for (count, threads) in [(0, 2), (5, 3), (3 * BLOCK + 1, 2), (3 * BLOCK + 1, 9)] {
        let deltas: Vec<i8> = (-3..=3).cycle().take(count).collect();
        assert_eq!(unpack_on_threads(Delta.open(&Delta.pack(&deltas)?)?, threads)?, deltas);
    }
    main()
}
