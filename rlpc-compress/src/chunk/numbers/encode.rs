//! Writes a body of ranges.

use rlpc_runtime::compress::ByteKernel;
use rlpc_tables::message::Kind;

use super::bins::Histogram;
use super::layout::{MAX_RANGES, RangeTable, SLACK, WidthGroup, widen, write_exceptions};
use super::ranges::{self, KeyRange};
use super::steps::{Applied, Steps};
use crate::buffer::Buffer;
use crate::chunk::section::SectionEncoder;
use crate::numbers::size_of_kind;

/// About the most bins that ranges are made of. The time to choose them grows in proportion.
const MOST_BINS: usize = 1024;

/// Holds memory from one chunk to the next.
#[derive(Default)]
pub(in crate::chunk) struct NumberEncoder {
    /// The bits of each number, then its key, and then its offset.
    words: Vec<u64>,
    histogram: Histogram,
    /// Padded with zeros to whole vectors.
    symbols: Buffer,
    /// One byte of each offset.
    row: Buffer,
    /// The values of one plane.
    plane: Buffer,
}

impl NumberEncoder {
    /// Appends the body for `bytes`, which are one or more whole numbers. `coder` writes the symbols.
    pub(in crate::chunk) fn encode(
        &mut self,
        coder: &SectionEncoder,
        kind: Kind,
        bytes: &[u8],
        out: &mut Vec<u8>,
    ) {
        let (kernel, size) = (coder.kernel, size_of_kind(kind));
        self.load(size, bytes);
        let Applied { formula, zero_key, exceptions } =
            Steps::choose(kind, &self.words).apply(&mut self.words);
        kernel.enter(
            #[inline(always)]
            || self.histogram.count(&self.words),
        );
        let ranges = ranges::choose(&self.histogram.bins(MOST_BINS));
        let (table, symbols) = number_ranges(&ranges, zero_key);
        self.split_keys(&ranges, &symbols);

        formula.write(kind, out);
        table.write(out);
        coder.append(&self.symbols[..self.words.len()], out);
        self.write_planes(kernel, &table, out);
        write_exceptions(size, bytes, &exceptions, out);
    }

    fn load(&mut self, size: usize, bytes: &[u8]) {
        fn widened<const SIZE: usize>(bytes: &[u8]) -> impl Iterator<Item = u64> {
            bytes.as_chunks::<SIZE>().0.iter().map(|&number| widen(number))
        }

        self.words.clear();
        match size {
            1 => self.words.extend(widened::<1>(bytes)),
            2 => self.words.extend(widened::<2>(bytes)),
            4 => self.words.extend(widened::<4>(bytes)),
            _ => self.words.extend(widened::<8>(bytes)),
        }
    }

    /// Turns each key into its symbol and its offset. `symbols` has the symbol of each of `ranges`.
    fn split_keys(&mut self, ranges: &[KeyRange], symbols: &[u8]) {
        let mut firsts = [0; MAX_RANGES];
        for (range, &symbol) in ranges.iter().zip(symbols) {
            firsts[usize::from(symbol)] = range.keys.first;
        }
        let mut range = 0;
        let bucket_symbols = Vec::from_iter(self.histogram.buckets.iter().map(|bucket| {
            range += usize::from(bucket.count > 0 && bucket.first > ranges[range].keys.last);
            symbols[range]
        }));

        let padded = self.symbols.reset(self.words.len().next_multiple_of(ByteKernel::ALIGNMENT));
        padded[self.words.len()..].fill(0);
        for ((word, symbol), &place) in
            self.words.iter_mut().zip(padded).zip(&self.histogram.places)
        {
            *symbol = bucket_symbols[usize::from(place)];
            *word -= firsts[usize::from(*symbol)];
        }
    }

    fn write_planes(&mut self, kernel: ByteKernel, table: &RangeTable, out: &mut Vec<u8>) {
        let row = self.row.reset(self.symbols.len());
        let values = self.plane.reset(self.symbols.len() + SLACK);
        for planes in table.planes().chunk_by(|a, b| a.byte == b.byte) {
            let shift = 8 * planes[0].byte;
            kernel.enter(
                #[inline(always)]
                || {
                    row.iter_mut()
                        .zip(&self.words)
                        .for_each(|(byte, word)| *byte = (word >> shift) as u8)
                },
            );
            for plane in planes {
                kernel.collect(&self.symbols, plane.symbols.clone(), row, values);
                values[plane.count..][..SLACK].fill(0);
                let start = out.len();
                out.resize(start + ByteKernel::plane_len(plane.width, plane.count), 0);
                kernel.write_plane(plane.width, values, &mut out[start..]);
            }
        }
    }
}

/// Numbers `ranges` by width, and then by key. Returns their table, and the symbol of each.
fn number_ranges(ranges: &[KeyRange], zero_key: u64) -> (RangeTable, Vec<u8>) {
    let mut order = Vec::from_iter(0..ranges.len());
    order.sort_by_key(|&index| ranges[index].width);
    let (mut table, mut symbols) = (RangeTable::default(), vec![0; ranges.len()]);
    for group in order.chunk_by(|&a, &b| ranges[a].width == ranges[b].width) {
        for &index in group {
            symbols[index] = table.firsts.len() as u8;
            table.firsts.push(ranges[index].keys.first.wrapping_sub(zero_key).cast_signed());
        }
        table.groups.push(WidthGroup {
            width: ranges[group[0]].width,
            symbols: symbols[group[0]]..=symbols[group[group.len() - 1]],
            count: group.iter().map(|&index| ranges[index].keys.count as usize).sum(),
        });
    }
    (table, symbols)
}
