//! Encodes streams.

use core::ops::Range;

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
pub(crate) fn encoded_len(tables: &Tables<'_>, input: &Input<'_>) -> Result<usize> {
    let bits = with_lanes!(tables, L => count_bits::<L>(tables, input));
    let bits = bits.ok_or_else(|| input.unknown_symbol(tables, 0))?;
    Ok(bits.div_ceil(8).try_into().unwrap_or(usize::MAX))
}

/// The sum of the codewords' lengths, unless a symbol is unknown.
fn count_bits<L: AnyLane>(tables: &Tables<'_>, input: &Input<'_>) -> Option<u64> {
    let mut batches = Batches::<L>::new(input, 0..input.len());
    let mut bits = 0;
    while !batches.is_empty() {
        for &lane in batches.take()? {
            bits += u64::from(codeword(tables, lane.into())?.len());
        }
    }
    Some(bits)
}

/// Encodes `input`, and returns the bytes written. It leaves the rest of `out` as it was.
pub(crate) fn encode(tables: &Tables<'_>, input: &Input<'_>, out: &mut [u8]) -> Result<usize> {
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

#[inline(never)]
fn codeword_by_levels(tables: &Tables<'_>, lane: u32) -> Option<Codeword> {
    tables.codeword_of_rank(tables.rank_in_lane(lane))
}

/// The lanes for a range of an input, in one or more parts.
struct Batches<'a, L> {
    input: &'a Input<'a>,
    range: Range<usize>,
    /// It is cleared only if the symbols need converting.
    buffer: Option<[L; BATCH]>,
}

impl<'a, L: AnyLane> Batches<'a, L> {
    #[inline(always)]
    fn new(input: &'a Input<'a>, range: Range<usize>) -> Self {
        Self { input, range, buffer: None }
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.range.is_empty()
    }

    /// The next part, unless it is seen to have an unknown symbol.
    #[inline(always)]
    fn take(&mut self) -> Option<&[L]> {
        let Range { start, end } = self.range;
        let lanes = match self.input.own_lanes() {
            Some(lanes) => &lanes[start..end],
            None => {
                let buffer = self.buffer.get_or_insert_with(|| [L::default(); BATCH]);
                let lanes = &mut buffer[..BATCH.min(end - start)];
                self.input.copy_to(start, lanes).then_some(&*lanes)?
            }
        };
        self.range.start += lanes.len();
        Some(lanes)
    }
}

/// The size of the stream, unless a symbol is unknown or `out` is too short.
#[inline]
fn encode_lanes<L: AnyLane>(
    tables: &Tables<'_>,
    input: &Input<'_>,
    out: &mut [u8],
) -> Option<usize> {
    let mut packer = WordPacker::default();
    if HAS_LARGE_STACK && input.len() >= 2 * INPUT_MARGIN {
        packer = encode_fast::<L>(tables, input, out);
    }

    let table = tables.encode_table;
    if HAS_LARGE_STACK && L::BYTES == 1 && table.covers_every_byte() {
        // The same loop, but here the compiler knows that its look-ups need no bounds check.
        return encode_carefully(tables, input, out, packer, |slot: u8| table.get(slot.into()));
    }
    encode_carefully(tables, input, out, packer, |lane: L| table.get(lane.into()))
}

/// Encodes the symbols after those that `packer` has, and returns the size of the stream.
#[inline(always)]
fn encode_carefully<L: AnyLane>(
    tables: &Tables<'_>,
    input: &Input<'_>,
    out: &mut [u8],
    packer: WordPacker,
    word: impl Fn(L) -> Word,
) -> Option<usize> {
    let mut writer = BitWriter::new(&mut out[packer.written..]);
    writer.write_bits(packer.pending.unbounded_shr(64 - packer.held), packer.held).ok()?;
    let mut batches = Batches::<L>::new(input, packer.count..input.len());
    while !batches.is_empty() {
        let (halves, singles) = batches.take()?.as_chunks::<HALF>();
        for half in halves {
            let (window, length) = Word::join(half, &word);
            if length <= STORE_BITS {
                writer.write_codeword(Codeword::from_window(window, length as u8)).ok()?;
                continue;
            }
            for &lane in half {
                writer.write_codeword(codeword(tables, lane.into())?).ok()?;
            }
        }
        for &lane in singles {
            writer.write_codeword(codeword(tables, lane.into())?).ok()?;
        }
    }
    Some(packer.written + writer.finish().ok()?.len())
}

/// Encodes all but the last symbols, unless it stops early at an unknown one or near the end of
/// `out`. The careful loop goes on from the place that it returns.
#[inline(never)]
fn encode_fast<L: AnyLane>(tables: &Tables<'_>, input: &Input<'_>, out: &mut [u8]) -> WordPacker {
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
    input: &Input<'_>,
    out: &mut [u8],
    word: impl Fn(L) -> Word + Copy,
) -> WordPacker {
    let (kernel, mut packer) = (Kernel::best(), WordPacker::default());
    let end = (input.len() - INPUT_MARGIN) / GROUP * GROUP;
    let mut batches = Batches::<L>::new(input, 0..end);
    while !batches.is_empty()
        && let Some(mut lanes) = batches.take()
    {
        loop {
            let (before, places) = (packer, &mut *out);
            // Every x86 CPU with AVX2 also has shifts that take their count in any register.
            packer = kernel.enter(
                #[inline(always)]
                move || before.run(lanes, places, word),
            );
            lanes = &lanes[packer.count - before.count..];
            let Some(group) = lanes.split_off(..GROUP) else { break };
            if packer.written + 8 * GROUP + OUTPUT_MARGIN > out.len() {
                return packer;
            }
            // The fast loop stopped at a group of long codewords, or at an unknown symbol.
            for &lane in group {
                let Some(codeword) = codeword_by_levels(tables, lane.into()) else { return packer };
                packer.store_long(out, codeword);
                packer.count += 1;
            }
        }
    }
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
