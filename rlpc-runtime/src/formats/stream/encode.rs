//! Encodes streams.

use core::ops::Range;

use rlpc_tables::{EncodeTable, RankWords, Word};

use super::{BATCH, HAS_LARGE_STACK};
use crate::base::tables::Tables;
use crate::kernel::{Kernel, Lane};
use crate::symbols::lanes::{AnyLane, Input, with_lanes};
use crate::{BitWrite, BitWriter, Codeword, Error, Result, Unit};

/// The most bits that one 64-bit store can add, since up to seven bits may be pending from before.
const STORE_BITS: u32 = 56;
/// The careful loop joins the codewords of this many symbols before it writes them.
const GROUP: usize = 4;
/// The fast loop joins this many byte slots. Eight would need fewer stores, but on an executable
/// they often exceed [`STORE_BITS`], and each time costs a mispredicted branch.
const BYTE_GROUP: usize = 6;
/// The symbols that the fast loop leaves to the careful one. They take at least eight bytes, so
/// they overwrite whatever the fast loop's last store wrote past the end of its codewords.
const INPUT_MARGIN: usize = 64;
/// The most that one group or one long codeword writes: two stores.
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

/// As [`encode`], for bytes that are their own slots. `tables` is a function, so that a short stream
/// loads only the one table that it needs.
#[inline(always)]
pub(crate) fn encode_bytes<'a>(
    tables: impl Fn() -> Tables<'a>,
    slots: &[u8],
    out: &mut [u8],
) -> Result<usize> {
    if HAS_LARGE_STACK
        && slots.len() < 2 * INPUT_MARGIN
        && let Some(len) = encode_short(tables().encode_table, slots, out)
    {
        return Ok(len);
    }
    encode(&tables(), &Input::Slots(slots), out)
}

/// The careful loop alone, since setting up the others takes as long as a dozen symbols do. It gives
/// up on any error, and on any symbol that `table` lacks.
#[inline(never)]
fn encode_short(table: EncodeTable<'_>, slots: &[u8], out: &mut [u8]) -> Option<usize> {
    let word = |slot: u8| table.get(slot.into());
    let codeword =
        |slot| word(slot).split().map(|(window, len)| Codeword::from_window(window, len));
    let mut writer = BitWriter::new(out);
    if table.covers_every_byte() {
        // The same loop, but here the compiler knows that its look-ups need no bounds check.
        write_lanes(&mut writer, slots, word, codeword)?;
    } else {
        write_lanes(&mut writer, slots, word, codeword)?;
    }
    Some(writer.finish().ok()?.len())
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
    /// It stays `None` unless the symbols need converting, which saves zeroing it.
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

    /// The next part, or `None` if converting it found an unknown symbol.
    #[inline(always)]
    fn take(&mut self) -> Option<&[L]> {
        let Range { start, end } = self.range;
        let lanes = match self.input.own_lanes() {
            Some(lanes) => &lanes[start..end],
            None => convert(self.input, start..end, &mut self.buffer)?,
        };
        self.range.start += lanes.len();
        Some(lanes)
    }
}

/// The lanes for as much of `range` as `buffer` holds. It is kept out of the loops over
/// bytes, which never need it.
#[inline(never)]
fn convert<'a, L: AnyLane>(
    input: &Input<'_>,
    range: Range<usize>,
    buffer: &'a mut Option<[L; BATCH]>,
) -> Option<&'a [L]> {
    let lanes = &mut buffer.get_or_insert_with(|| [L::default(); BATCH])[..BATCH.min(range.len())];
    input.copy_to(Kernel::best(), range.start, lanes).then_some(lanes)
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

    // The careful loop encodes the rest.
    let word = |lane: L| tables.encode_table.get(lane.into());
    let mut writer = BitWriter::new(&mut out[packer.written..]);
    writer.write_bits(packer.pending.unbounded_shr(64 - packer.held), packer.held).ok()?;
    let mut batches = Batches::<L>::new(input, packer.count..input.len());
    while !batches.is_empty() {
        write_lanes(&mut writer, batches.take()?, word, |lane| codeword(tables, lane.into()))?;
    }
    Some(packer.written + writer.finish().ok()?.len())
}

/// Writes the codewords of `lanes`: a group at a time by `word`, and where that fails, one at a time
/// by `codeword`.
#[inline(always)]
fn write_lanes<L: Copy>(
    writer: &mut impl BitWrite,
    lanes: &[L],
    word: impl Fn(L) -> Word,
    codeword: impl Fn(L) -> Option<Codeword>,
) -> Option<()> {
    let (groups, singles) = lanes.as_chunks::<GROUP>();
    for group in groups {
        let (window, length) = Word::join(group, &word);
        if length <= STORE_BITS {
            writer.write_codeword(Codeword::from_window(window, length as u8)).ok()?;
            continue;
        }
        for &lane in group {
            writer.write_codeword(codeword(lane)?).ok()?;
        }
    }
    for &lane in singles {
        writer.write_codeword(codeword(lane)?).ok()?;
    }
    Some(())
}

/// Encodes all but the last symbols, unless it stops early at an unknown one or near the end of
/// `out`. The careful loop goes on from the place that it returns.
#[inline]
fn encode_fast<L: AnyLane>(tables: &Tables<'_>, input: &Input<'_>, out: &mut [u8]) -> WordPacker {
    if const { L::BYTES == 1 } && tables.has_byte_slots() {
        encode_slots(tables, input, out)
    } else {
        encode_ranks::<L>(tables, input, out)
    }
}

#[inline(never)]
fn encode_slots(tables: &Tables<'_>, input: &Input<'_>, out: &mut [u8]) -> WordPacker {
    // An entry for every byte spares the loop a bounds check.
    let mut table = [0; EncodeTable::len_for(256)];
    EncodeTable::fill(tables.levels(), tables.slots(), &mut table);
    let mut packer = WordPacker::default();
    let mut batches = Batches::<u8>::new(input, 0..input.len() - INPUT_MARGIN);
    while !batches.is_empty()
        && let Some(slots) = batches.take()
    {
        let add_fast = |packer: WordPacker, start: usize, out: &mut [u8]| {
            packer.add_slots(&slots[start..], &table, out)
        };
        if !packer.add_all(tables, slots, out, add_fast) {
            break;
        }
    }
    packer
}

/// A code without byte slots has no table of words, so they are worked out for each batch of ranks.
#[inline(never)]
fn encode_ranks<L: AnyLane>(tables: &Tables<'_>, input: &Input<'_>, out: &mut [u8]) -> WordPacker {
    let (table, mut words) = (RankWords::new(tables.levels()), [Word::MISSING; BATCH]);
    let mut packer = WordPacker::default();
    let mut batches = Batches::<L>::new(input, 0..input.len() - INPUT_MARGIN);
    while !batches.is_empty()
        && let Some(ranks) = batches.take()
    {
        let words = &mut words[..ranks.len()];
        table.look_up(ranks, words);
        let add_fast = |packer: WordPacker, start: usize, out: &mut [u8]| {
            packer.add_words(&words[start..], out)
        };
        if !packer.add_all(tables, ranks, out, add_fast) {
            break;
        }
    }
    packer
}

/// The state of the fast loop. Each store writes eight bytes, and the next one starts at the first
/// of those that is not yet full.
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
    /// Encodes `lanes`. `add_fast` takes the index of the next lane, and encodes as many as it can.
    /// Wherever it stops, a few lanes are encoded one at a time, and it is called again. Returns
    /// false if it stopped early, at an unknown symbol or near the end of `out`.
    #[inline(always)]
    fn add_all<L: Lane>(
        &mut self,
        tables: &Tables<'_>,
        lanes: &[L],
        out: &mut [u8],
        add_fast: impl Fn(Self, usize, &mut [u8]) -> Self,
    ) -> bool {
        let first = self.count;
        while self.count < first + lanes.len() {
            *self = add_fast(*self, self.count - first, out);
            for &lane in lanes[self.count - first..].iter().take(BYTE_GROUP) {
                match codeword_by_levels(tables, lane.into()) {
                    Some(codeword) if self.written + OUTPUT_MARGIN <= out.len() => {
                        self.store_long(out, codeword);
                    }
                    _ => return false,
                }
                self.count += 1;
            }
        }
        true
    }

    // These two loops use no vectors, but are compiled for each kernel all the same. The AVX2 and
    // AVX-512 kernels enable BMI2, whose shifts by a variable count are faster.

    fn add_slots(
        self,
        slots: &[u8],
        table: &[u8; EncodeTable::len_for(256)],
        out: &mut [u8],
    ) -> Self {
        let word = |slot: u8| EncodeTable::new(table).get(slot.into());
        Kernel::best().enter(
            #[inline(always)]
            move || self.add_groups::<_, BYTE_GROUP>(slots, out, word),
        )
    }

    fn add_words(self, words: &[Word], out: &mut [u8]) -> Self {
        Kernel::best().enter(
            #[inline(always)]
            move || self.add_groups::<_, GROUP>(words, out, |word| word),
        )
    }

    /// The fast loop. It encodes groups of `N` items, until a group has too many bits or `out` is
    /// nearly full.
    #[inline(always)]
    fn add_groups<T: Copy, const N: usize>(
        mut self,
        items: &[T],
        out: &mut [u8],
        word: impl Fn(T) -> Word,
    ) -> Self {
        /// The groups that share one bounds check. Each moves on by at most seven bytes.
        const ROUND: usize = 4;

        let groups = items.as_chunks::<N>().0;
        let mut rest = groups;
        loop {
            'rounds: while let Some(round) = rest.first_chunk::<ROUND>()
                && let Some(room) = out[self.written..].first_chunk_mut::<{ 8 * ROUND }>()
            {
                let mut used = 0;
                for (done, group) in round.iter().enumerate() {
                    // The CPU can join the two halves at the same time.
                    let (front, front_length) = Word::join(&group[..N / 2], &word);
                    let (back, back_length) = Word::join(&group[N / 2..], &word);
                    let length = front_length + back_length;
                    if length > STORE_BITS {
                        self.written += used;
                        rest = &rest[done..];
                        break 'rounds;
                    }
                    used += self.merge(&mut room[used..], front | back >> front_length, length);
                }
                self.written += used;
                rest = &rest[ROUND..];
            }
            match rest.first().and_then(|group| self.add_halves(&group.map(&word), out)) {
                Some(after) => self = after,
                None => break,
            }
            rest = &rest[1..];
        }
        self.count += N * (groups.len() - rest.len());
        self
    }

    /// Encodes a group with a store for each half, unless those are too long or do not fit. It is
    /// kept out of the fast loop, which has no registers to spare.
    #[inline(never)]
    fn add_halves(mut self, group: &[Word], out: &mut [u8]) -> Option<Self> {
        let (front, back) = group.split_at(group.len() / 2);
        let halves = [Word::join(front, |word| word), Word::join(back, |word| word)];
        if halves[0].1.max(halves[1].1) > STORE_BITS || self.written + OUTPUT_MARGIN > out.len() {
            return None;
        }
        halves.into_iter().for_each(|(window, length)| self.store(out, window, length));
        Some(self)
    }

    fn store_long(&mut self, out: &mut [u8], codeword: Codeword) {
        let (window, length) = (codeword.window(), u32::from(codeword.len()));
        self.store(out, window >> 32 << 32, length.min(32));
        self.store(out, window << 32, length.saturating_sub(32));
    }

    #[inline(always)]
    fn store(&mut self, out: &mut [u8], window: u64, length: u32) {
        self.written += self.merge(&mut out[self.written..], window, length);
    }

    /// Writes the pending bits and `length` more to the first eight bytes of `place`. Returns how
    /// many whole bytes they make, and keeps the rest pending.
    #[inline(always)]
    fn merge(&mut self, place: &mut [u8], window: u64, length: u32) -> usize {
        let (joined, held) = (self.pending | window >> self.held, self.held + length);
        place[..8].copy_from_slice(&joined.to_be_bytes());
        self.pending = joined << (held & 56);
        self.held = held % 8;
        (held & 56) as usize / 8
    }
}
