//! Encodes streams.

use rlpc_tables::{EncodeTable, Word};

use super::{BATCH, HAS_LARGE_STACK};
use crate::kernel::Kernel;
use crate::lanes::{AnyLane, Input, with_lanes};
use crate::tables::Tables;
use crate::{BitWrite, BitWriter, Codeword, Error, Result, Unit};

/// The most bits that can join up to seven pending ones in one store.
const STORE_BITS: u32 = 56;
/// The symbols whose codewords are joined before they are stored.
const GROUP: usize = 8;
const HALF: usize = GROUP / 2;
/// The symbols that the fast loop leaves to the careful one. Each has at least a bit, so their
/// bytes cover whatever the last wide store wrote past its own.
const INPUT_MARGIN: usize = 64;
/// The most that one group writes: two stores.
const OUTPUT_MARGIN: usize = 16;

/// The size in bytes of the stream that holds `input`.
pub(crate) fn encoded_len(tables: &Tables<'_>, input: Input<'_>) -> Result<usize> {
    let bits = with_lanes!(tables, L => count_bits::<L>(tables, input));
    let bits = bits.ok_or_else(|| input.unknown_symbol(tables, 0))?;
    Ok(bits.div_ceil(8).try_into().unwrap_or(usize::MAX))
}

/// The sum of the codewords' lengths, unless a symbol is unknown.
fn count_bits<L: AnyLane>(tables: &Tables<'_>, input: Input<'_>) -> Option<u64> {
    let mut bits = 0;
    each_batch::<L>(input, 0, input.len(), &mut |lanes| {
        let add = |sum: u64, &lane: &L| Some(sum + u64::from(codeword(tables, lane.into())?.len()));
        bits = lanes.iter().try_fold(bits, add)?;
        Some(())
    })?;
    Some(bits)
}

/// Encodes `input`, and returns the bytes written. It leaves the rest of `out` as it was.
pub(crate) fn encode(tables: &Tables<'_>, input: Input<'_>, out: &mut [u8]) -> Result<usize> {
    match with_lanes!(tables, L => encode_lanes::<L>(tables, input, out)) {
        Some(len) => Ok(len),
        None => {
            let (needed, available) = (encoded_len(tables, input)? as u64, out.len() as u64);
            Err(Error::BufferTooSmall { needed, available, unit: Unit::Byte })
        }
    }
}

/// The codeword that `lane` stands for, if any.
#[inline(always)]
fn codeword(tables: &Tables<'_>, lane: u32) -> Option<Codeword> {
    match tables.encode_table.get(lane).split() {
        Some((window, length)) => Some(Codeword::from_window(window, length)),
        None => codeword_by_levels(tables, lane),
    }
}

#[inline]
fn codeword_by_levels(tables: &Tables<'_>, lane: u32) -> Option<Codeword> {
    tables.codeword_of_rank(tables.rank_in_lane(lane))
}

/// Calls `job` with the lanes for the symbols `start..end`, in one or more parts. It stops with
/// `None` when `job` does, or at an unknown symbol.
#[inline(always)]
fn each_batch<L: AnyLane>(
    input: Input<'_>,
    start: usize,
    end: usize,
    job: &mut dyn FnMut(&[L]) -> Option<()>,
) -> Option<()> {
    match input.own_lanes() {
        Some(lanes) => job(&lanes[start..end]),
        None => each_converted_batch(input, start, end, job),
    }
}

#[inline(never)]
fn each_converted_batch<L: AnyLane>(
    input: Input<'_>,
    start: usize,
    end: usize,
    job: &mut dyn FnMut(&[L]) -> Option<()>,
) -> Option<()> {
    let mut batch = [L::default(); BATCH];
    (start..end).step_by(BATCH).try_for_each(|first| {
        let lanes = &mut batch[..BATCH.min(end - first)];
        if input.copy_to(first, lanes) { job(lanes) } else { None }
    })
}

/// The size of the stream, unless a symbol is unknown or `out` is too short.
#[inline]
fn encode_lanes<L: AnyLane>(
    tables: &Tables<'_>,
    input: Input<'_>,
    out: &mut [u8],
) -> Option<usize> {
    let mut packer = WordPacker::default();
    if HAS_LARGE_STACK && input.len() >= 2 * INPUT_MARGIN {
        packer = encode_fast::<L>(tables, input, out);
    }

    let mut writer = BitWriter::new(&mut out[packer.written..]);
    writer.write_bits(packer.pending.unbounded_shr(64 - packer.held), packer.held).ok()?;
    each_batch::<L>(input, packer.count, input.len(), &mut |lanes| {
        let mut write = |codeword: Option<Codeword>| writer.write_codeword(codeword?).ok();
        let (halves, singles) = lanes.as_chunks::<HALF>();
        for half in halves {
            match Word::join(half, |lane| tables.encode_table.get(lane.into())) {
                (window, length @ ..=STORE_BITS) => {
                    write(Some(Codeword::from_window(window, length as u8)))?;
                }
                _ => half.iter().try_for_each(|&lane| write(codeword(tables, lane.into())))?,
            }
        }
        singles.iter().try_for_each(|&lane| write(codeword(tables, lane.into())))
    })?;
    Some(packer.written + writer.finish().ok()?.len())
}

/// Encodes all but the last symbols, unless it stops early at an unknown one or near the end of
/// `out`. The careful loop goes on from the place that it returns.
#[inline(never)]
fn encode_fast<L: AnyLane>(tables: &Tables<'_>, input: Input<'_>, out: &mut [u8]) -> WordPacker {
    if L::BYTES == 1 && tables.has_byte_slots() {
        // An entry for every byte spares the loop a bounds check.
        let mut table = [0; EncodeTable::len_for(256)];
        EncodeTable::fill(tables.levels(), tables.slots(), &mut table);
        encode_words(tables, input, out, |slot: u8| EncodeTable::new(&table).get(slot.into()))
    } else {
        encode_words(tables, input, out, |rank: L| {
            let codeword = tables.codeword_of_rank(rank.into());
            codeword.map_or(Word::MISSING, |codeword| Word::new(codeword.bits(), codeword.len()))
        })
    }
}

#[inline(always)]
fn encode_words<L: AnyLane>(
    tables: &Tables<'_>,
    input: Input<'_>,
    out: &mut [u8],
    word: impl Fn(L) -> Word + Copy,
) -> WordPacker {
    let (kernel, mut packer) = (Kernel::best(), WordPacker::default());
    let end = (input.len() - INPUT_MARGIN) / GROUP * GROUP;
    each_batch::<L>(input, 0, end, &mut |mut lanes| {
        loop {
            let (before, places) = (packer, &mut *out);
            // Every x86 CPU with AVX2 also has shifts that take their count in any register.
            packer = kernel.enter(
                #[inline(always)]
                move || before.run(lanes, places, word),
            );
            lanes = &lanes[packer.count - before.count..];
            let Some(group) = lanes.split_off(..GROUP) else { return Some(()) };
            if packer.written + 8 * GROUP + OUTPUT_MARGIN > out.len() {
                return None;
            }
            // The fast loop stopped at a group of long codewords, or at an unknown symbol.
            for &lane in group {
                packer.store_long(out, codeword_by_levels(tables, lane.into())?);
                packer.count += 1;
            }
        }
    });
    packer
}

/// The fast loop's place. It stores eight bytes at a time, and goes on from the last whole one.
#[derive(Clone, Copy, Default)]
struct WordPacker {
    /// The symbols that are encoded.
    count: usize,
    /// The whole bytes that they fill.
    written: usize,
    /// A window of the `held` bits after those bytes, which are fewer than eight.
    pending: u64,
    held: u32,
}

impl WordPacker {
    /// Encodes whole groups while they are short and fit.
    #[inline(always)]
    fn run<L: Copy>(mut self, lanes: &[L], out: &mut [u8], word: impl Fn(L) -> Word) -> Self {
        let Some(last_start) = out.len().checked_sub(OUTPUT_MARGIN) else { return self };
        let groups: &[[[L; HALF]; 2]] = lanes.as_chunks().0.as_chunks().0;
        let mut rest = groups;
        while let [group, others @ ..] = rest
            && self.written <= last_start
        {
            let (a, b) = (Word::join(&group[0], &word), Word::join(&group[1], &word));
            if a.1 + b.1 <= STORE_BITS {
                self.store(out, a.0 | b.0 >> a.1, a.1 + b.1);
            } else if a.1.max(b.1) <= STORE_BITS {
                self.store(out, a.0, a.1);
                self.store(out, b.0, b.1);
            } else {
                break;
            }
            rest = others;
        }
        self.count += GROUP * (groups.len() - rest.len());
        self
    }

    fn store_long(&mut self, out: &mut [u8], codeword: Codeword) {
        let (window, length) = (codeword.window(), u32::from(codeword.len()));
        self.store(out, window >> 32 << 32, length.min(32));
        self.store(out, window << 32, length.saturating_sub(32));
    }

    #[inline(always)]
    fn store(&mut self, out: &mut [u8], window: u64, length: u32) {
        let (joined, held) = (self.pending | window >> self.held, self.held + length);
        out[self.written..][..8].copy_from_slice(&joined.to_be_bytes());
        self.written += held as usize / 8;
        (self.pending, self.held) = (joined << (held & 56), held % 8);
    }
}
