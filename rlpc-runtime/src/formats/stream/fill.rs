//! Decodes as many symbols as an output takes, in the fastest way that the code's tables allow.
//! These loops report no error: they stop where no whole codeword follows.

use rlpc_tables::RunTable;

use super::runs::decode_runs;
use super::wide::LengthTable;
use super::{BATCH, HAS_LARGE_STACK, bit_len};
use crate::base::tables::Tables;
use crate::bits::window_at;
use crate::kernel::{Kernel, Lane, with_scratch};
use crate::symbols::lanes::{AnyLane, Output, with_lanes};

/// The fewest symbols that repay the time to build a run table.
const LONG_STREAM: usize = 256;

/// The fewest symbols that repay the time to build a [`LengthTable`].
const LONG_WIDE_STREAM: usize = 32;

/// The most symbols that could follow `position`.
pub(crate) fn most_symbols(tables: &Tables<'_>, bytes: &[u8], position: u64) -> usize {
    let most = (bit_len(bytes.len()) - position) / u64::from(tables.shortest().length);
    most.try_into().unwrap_or(usize::MAX)
}

/// Decodes until `out` is full or no whole codeword follows, and returns the count.
#[inline(always)]
pub(crate) fn decode_some(
    tables: &Tables<'_>,
    bytes: &[u8],
    position: &mut u64,
    out: &mut Output<'_>,
) -> usize {
    if !tables.has_byte_slots() {
        if HAS_LARGE_STACK && out.len() >= LONG_WIDE_STREAM {
            return with_lanes!(tables, L => decode_ranks::<L>(tables, bytes, position, out));
        }
        return with_lanes!(tables, L => in_batches::<L>(out, &mut |ranks| {
            decode_singly(bytes, position, ranks, |window| tables.decode(window))
        }));
    }
    if HAS_LARGE_STACK && out.len() >= LONG_STREAM && bytes.len() >= LONG_STREAM / 8 {
        let bits = best_run_bits(tables, out.len().min(most_symbols(tables, bytes, *position)));
        if bits > tables.run_table.map_or(0, RunTable::bits) {
            return with_own_run_table(tables, bits, bytes, position, out);
        }
    }
    decode_slots(tables, bytes, position, out)
}

/// Decodes by a table of lengths as far as that goes, then one codeword without it, and so on.
#[inline(never)]
fn decode_ranks<L: AnyLane>(
    tables: &Tables<'_>,
    bytes: &[u8],
    position: &mut u64,
    out: &mut Output<'_>,
) -> usize {
    let table = LengthTable::new(tables.levels());
    in_batches::<L>(out, &mut |ranks| {
        let mut count = 0;
        loop {
            count += table.decode(bytes, position, &mut ranks[count..]);
            let next = ranks.get_mut(count..=count).unwrap_or_default();
            if decode_singly(bytes, position, next, |window| tables.decode(window)) == 0 {
                return count;
            }
            count += 1;
        }
    })
}

/// The width of run table that is fastest for `count` symbols, including the time to build it. That
/// is 8 bits for 256 symbols, and one more bit for each fourfold increase.
fn best_run_bits(tables: &Tables<'_>, count: usize) -> u32 {
    if count < LONG_STREAM {
        return 0;
    }
    (count.ilog2() / 2 + 4).min(RunTable::useful_bits(tables.levels()))
}

/// As [`decode_slots`], with a run table of `bits` bits that is built on the stack. So a code need
/// not carry a large table to decode a long stream fast.
#[inline(never)]
fn with_own_run_table(
    tables: &Tables<'_>,
    bits: u32,
    bytes: &[u8],
    position: &mut u64,
    out: &mut Output<'_>,
) -> usize {
    with_scratch::<u8, _, { RunTable::len_for(9) }, { RunTable::len_for(RunTable::MAX_BITS) }>(
        RunTable::len_for(bits),
        &mut |table| {
            RunTable::fill(tables.levels(), tables.slots(), table);
            decode_slots(&tables.with_run_table(table), bytes, position, out)
        },
    )
}

#[inline(always)]
fn decode_slots(
    tables: &Tables<'_>,
    bytes: &[u8],
    position: &mut u64,
    out: &mut Output<'_>,
) -> usize {
    match out {
        Output::Slots(slots) => fill_slots(tables, bytes, position, slots),
        _ => in_batches(out, &mut |slots| fill_slots(tables, bytes, position, slots)),
    }
}

/// Fills `out` a batch at a time, until `decode` returns less than a full batch.
#[inline(never)]
fn in_batches<L: AnyLane>(
    out: &mut Output<'_>,
    decode: &mut dyn FnMut(&mut [L]) -> usize,
) -> usize {
    let mut batch = [L::default(); BATCH];
    let mut count = 0;
    loop {
        let lanes = &mut batch[..BATCH.min(out.len() - count)];
        let decoded = decode(lanes);
        out.store(Kernel::best(), count, &lanes[..decoded]);
        count += decoded;
        if decoded < BATCH {
            return count;
        }
    }
}

/// Decodes by table as far as that goes, then one codeword without it, and so on.
#[inline]
fn fill_slots(tables: &Tables<'_>, bytes: &[u8], position: &mut u64, out: &mut [u8]) -> usize {
    let Some(runs) = tables.run_table else {
        return decode_by_levels(tables, bytes, position, out);
    };
    let mut count = 0;
    loop {
        count += decode_runs(runs, bytes, position, &mut out[count..]);
        // If no more bits are left than index the table, it would have found any codeword in them,
        // so there is no need to try without it.
        if count == out.len()
            || bit_len(bytes.len()) - *position <= runs.bits().into()
            || decode_by_levels(tables, bytes, position, &mut out[count..=count]) == 0
        {
            return count;
        }
        count += 1;
    }
}

#[inline(never)]
fn decode_by_levels(
    tables: &Tables<'_>,
    bytes: &[u8],
    position: &mut u64,
    out: &mut [u8],
) -> usize {
    decode_singly(bytes, position, out, |window| {
        let (rank, length) = tables.decode(window)?;
        Some((u32::from(*tables.slots().get(rank as usize)?), length))
    })
}

/// Decodes a codeword at a time. `decode` gives the lane and the length for a window.
#[inline(always)]
fn decode_singly<L: Lane>(
    bytes: &[u8],
    position: &mut u64,
    out: &mut [L],
    decode: impl Fn(u64) -> Option<(u32, u8)>,
) -> usize {
    let mut count = 0;
    loop {
        // One window serves several codewords. Zeros follow its valid bits.
        let mut window = window_at(bytes, *position);
        let loaded = (bit_len(bytes.len()) - *position).min(64) as u32;
        let mut valid = loaded;
        while let Some(place) = out.get_mut(count)
            && let Some((lane, length)) = decode(window)
            && let Some(rest) = valid.checked_sub(length.into())
        {
            *place = L::truncate(lane);
            count += 1;
            (window, valid) = (window.unbounded_shl(length.into()), rest);
        }
        *position += u64::from(loaded - valid);
        if count == out.len() || valid == loaded {
            return count;
        }
    }
}
