//! Decodes slots by table, a *run* of up to four codewords with each look-up.

use rlpc_tables::{RunTable, SlotRun};

use super::bit_len;
use crate::bits::window_at;
use crate::kernel::Kernel;

const RUN_SYMBOLS: usize = SlotRun::MAX_SYMBOLS;
/// The look-ups between two refills of the fast loop, each of which leaves at least 56 bits.
const RUNS_PER_REFILL: usize = 56 / RunTable::MAX_BITS as usize;
/// The most that the fast loop writes between two refills.
const OUTPUT_MARGIN: usize = RUNS_PER_REFILL * RUN_SYMBOLS;
/// Shorter input does not repay the time to choose a kernel.
const LONG_INPUT: usize = 256;

/// Decodes slots until `out` is full or the table knows no codeword, and returns the count.
#[inline]
pub(super) fn decode_runs(
    table: RunTable<'_>,
    bytes: &[u8],
    position: &mut u64,
    out: &mut [u8],
) -> usize {
    let run_at = table.reader();
    let mut count = if bytes.len() < LONG_INPUT {
        decode_runs_fast(run_at, bytes, position, out)
    } else {
        // The AVX2 and AVX-512 kernels enable BMI2, whose shifts by a variable count are faster.
        Kernel::best().enter(
            #[inline(always)]
            || decode_runs_fast(table.reader(), bytes, position, out),
        )
    };
    let end = bit_len(bytes.len());
    // A wrong table can move the position past the end. If this wrapped, the loop below could take
    // billions of runs that have no symbol.
    let mut left = end.saturating_sub(*position);
    // Decode whole runs, with bounds checks. This loop does most of a short message.
    let mut window = 'runs: loop {
        let mut window = window_at(bytes, end - left);
        for _ in 0..RUNS_PER_REFILL {
            let run = run_at(window);
            match out.get_mut(count..count + RUN_SYMBOLS) {
                Some(places) if (1..=left).contains(&run.bits.into()) => {
                    places.copy_from_slice(&run.slots);
                }
                Some(_) => break 'runs window,
                None => break 'runs window_at(bytes, end - left),
            }
            (count, window) = (count + run.count, window << run.bits);
            left -= u64::from(run.bits);
        }
    };
    // What is left of the input or the output is less than a run.
    for place in &mut out[count..] {
        let run = run_at(window);
        if !(1..=left).contains(&run.first_length.into()) {
            break;
        }
        (*place, count) = (run.slots[0], count + 1);
        (window, left) = (window << run.first_length, left - u64::from(run.first_length));
    }
    *position = end - left;
    count
}

/// The fast loop. Each look-up depends on the one before, and that chain sets the speed. Refilling
/// the window is kept off the chain: the address to load is known a round ahead, and a round's
/// first look-up uses bits that are already there.
#[inline(always)]
fn decode_runs_fast(
    run_at: impl Fn(u64) -> SlotRun,
    bytes: &[u8],
    position: &mut u64,
    out: &mut [u8],
) -> usize {
    let start = (*position / 8) as usize;
    let Some(first) = bytes[start..].first_chunk() else { return 0 };
    // The top `held` bits of the window end where the byte `next` starts. More input follows them.
    let skipped = (*position % 8) as u32;
    let (mut window, mut held) = (u64::from_be_bytes(*first) << skipped, 56 - skipped);
    let (mut next, mut count) = (start + 7, 0);
    while let Some(input) = bytes.get(next..next + 8).and_then(<[u8]>::first_chunk)
        && let Some(places) = out.get_mut(count..count + 2 * OUTPUT_MARGIN)
    {
        let mut run = run_at(window);
        window |= u64::from_be_bytes(*input) >> held;
        next += (63 - held as usize) / 8;
        held |= 56;
        let mut written = 0;
        for step in 1..=RUNS_PER_REFILL {
            places[written..written + RUN_SYMBOLS].copy_from_slice(&run.slots);
            (written, window, held) = (written + run.count, window << run.bits, held - run.bits);
            if step < RUNS_PER_REFILL {
                run = run_at(window);
            }
        }
        count += written;
        // An empty run consumes nothing, so the look-ups after it are empty too.
        if run.bits == 0 {
            break;
        }
    }
    *position = bit_len(next) - u64::from(held);
    count
}
