//! Looks up `u16` and `u32` symbols with vectors, for a code that has at most 256 of them.
//!
//! A vector can look up only bytes. So each byte of a symbol has a table of its own, and the bytes
//! that they give are put together afterwards.

use super::CodebookSymbol;
use crate::kernel::{CHUNK, Flow, HasPasses, Kernel, Lookup};

/// The ranks that are looked up at a time. Fewer would not repay the time to build the tables.
const BATCH: usize = 1024;
/// What it costs to look up a chunk of ranks one at a time, on the scale of `PassCosts`.
const SCALAR_COST: u32 = 450;

/// Writes the symbols for the first ranks, and returns their count. That is 0 if a plain loop would
/// be faster on this kernel.
#[inline]
pub(super) fn look_up<S: CodebookSymbol>(
    kernel: Kernel,
    ranked: &[S],
    ranks: &[u8],
    out: &mut [S],
) -> usize {
    let costs = u8::passes(&kernel).costs();
    let cost = size_of::<S>() as u32 * (costs.table(ranked.len() as u32) + costs.arithmetic);
    if ranks.len() < BATCH || cost > SCALAR_COST {
        return 0;
    }
    let count = ranks.len() / CHUNK * CHUNK;
    look_up_chunks(kernel, ranked, &ranks[..count], &mut out[..count]);
    count
}

#[inline(never)]
fn look_up_chunks<S: CodebookSymbol>(kernel: Kernel, ranked: &[S], ranks: &[u8], out: &mut [S]) {
    // The bytes that are zero in every symbol need no look-up.
    let all_bits: u32 = ranked.iter().fold(1, |bits, &symbol| bits | symbol.into());
    let mut tables = [[0; 256]; 4];
    let tables = &mut tables[..=all_bits.ilog2() as usize / 8];
    for (byte, table) in tables.iter_mut().enumerate() {
        for (entry, &symbol) in table.iter_mut().zip(ranked) {
            *entry = (symbol.into() >> (8 * byte)) as u8;
        }
    }

    let (passes, mut planes) = (u8::passes(&kernel), [[0; BATCH]; 4]);
    for (ranks, out) in ranks.chunks(BATCH).zip(out.chunks_mut(BATCH)) {
        for (entries, plane) in tables.iter().zip(&mut planes) {
            let lookup = Lookup { first: 0, len: ranked.len() as u32, entries };
            passes.look_up(Flow::Apart(ranks, plane), lookup);
        }
        kernel.enter(
            #[inline(always)]
            || {
                for (index, symbol) in (0..BATCH).zip(out) {
                    let [a, b, c, d] = planes.each_ref().map(|plane| u32::from(plane[index]));
                    *symbol = S::rlpc_truncate(a | b << 8 | c << 16 | d << 24);
                }
            },
        );
    }
}
