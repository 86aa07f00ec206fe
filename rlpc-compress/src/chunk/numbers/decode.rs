//! Reads a body of ranges.
//!
//! Vectors unpack the symbols, and spread each plane over the numbers that have bits in it. One loop
//! then looks up each range and keeps the running sums. It is scalar, since gathers are slower than
//! plain loads, and so it costs the same at any width up to 64 bits.

use rlpc_runtime::compress::ByteKernel;
use rlpc_tables::message::Kind;

use super::layout::{Formula, MAX_RANGES, RangeTable, SLACK, read_exceptions, widen};
use crate::CompressErrorKind::{self, Damaged, Truncated};
use crate::buffer::Buffer;
use crate::chunk::decode::read_lone_section;
use crate::chunk::layout::RUN_LEVELS;
use crate::element::{self, MAX_SECTIONS};
use crate::numbers::size_of_kind;

/// Holds memory from one chunk to the next.
#[derive(Default)]
pub(in crate::chunk) struct NumberDecoder {
    symbols: Buffer,
    /// The values of one plane.
    plane: Buffer,
    /// A row for each byte of the offsets, as long as the symbols with their padding.
    rows: Buffer,
    /// The rows, joined into little-endian integers.
    offsets: Buffer,
}

impl NumberDecoder {
    /// Fills `out`, which is one or more whole numbers, from the body at the front of `input`.
    pub(in crate::chunk) fn decode(
        &mut self,
        kernel: ByteKernel,
        kind: Kind,
        input: &mut &[u8],
        out: &mut [u8],
    ) -> Result<(), CompressErrorKind> {
        let size = size_of_kind(kind);
        let count = out.len() / size;
        let formula = Formula::read(kind, input)?;
        let table = RangeTable::read(kind, count, input)?;
        self.read_symbols(kernel, &table, count, input)?;
        self.read_planes(kernel, &table, count, input)?;

        let (offset_size, stride) = (offset_size(&table), self.symbols.len() + SLACK);
        let offsets = match offset_size {
            0 => &self.symbols[..],
            1 => &self.rows[..],
            _ => {
                let mut rows: [&[u8]; MAX_SECTIONS] = [&[]; MAX_SECTIONS];
                rows.iter_mut().zip(self.rows.chunks(stride)).for_each(|(place, row)| *place = row);
                element::join_integers(
                    kernel,
                    offset_size,
                    rows,
                    self.offsets.reset(count * offset_size),
                );
                &self.offsets[..]
            }
        };
        let keys = Keys { symbols: &self.symbols, offsets, offset_size, table: &table };
        match size {
            1 => keys.evaluate::<1>(&formula, out),
            2 => keys.evaluate::<2>(&formula, out),
            4 => keys.evaluate::<4>(&formula, out),
            _ => keys.evaluate::<8>(&formula, out),
        }
        if kind.is_float() && !integers_to_floats(kernel, kind, &formula, out) {
            return Err(Damaged);
        }
        read_exceptions(size, input, out)
    }

    /// Reads `count` symbols, and pads them with zeros to whole vectors.
    fn read_symbols(
        &mut self,
        kernel: ByteKernel,
        table: &RangeTable,
        count: usize,
        input: &mut &[u8],
    ) -> Result<(), CompressErrorKind> {
        let padded = self.symbols.reset(count.next_multiple_of(ByteKernel::ALIGNMENT));
        read_lone_section(kernel, RUN_LEVELS, input, &mut padded[..count])?;
        padded[count..].fill(0);
        let highest = kernel.enter(
            #[inline(always)]
            || padded.iter().fold(0, |highest, &symbol| symbol.max(highest)),
        );
        if usize::from(highest) < table.firsts.len() { Ok(()) } else { Err(Damaged) }
    }

    /// Fills `rows` from the planes.
    fn read_planes(
        &mut self,
        kernel: ByteKernel,
        table: &RangeTable,
        count: usize,
        input: &mut &[u8],
    ) -> Result<(), CompressErrorKind> {
        let (padding, stride) = (self.symbols.len() - count, self.symbols.len() + SLACK);
        let rows = self.rows.reset(offset_size(table) * stride);
        rows.fill(0);
        for plane in table.planes() {
            let (bytes, row) = (*input, &mut rows[plane.byte * stride..][..stride]);
            *input =
                bytes.get(ByteKernel::plane_len(plane.width, plane.count)..).ok_or(Truncated)?;
            let is_valid = if plane.symbols.len() == table.firsts.len() {
                plane.count == count && kernel.read_plane(plane.width, count, bytes, row)
            } else {
                let values = self.plane.reset(stride);
                // The padding has the symbol 0, so `spread` counts it too if the plane has that symbol.
                let spread_count =
                    plane.count + if plane.symbols.contains(&0) { padding } else { 0 };
                kernel.read_plane(plane.width, plane.count, bytes, values)
                    && kernel.spread(&self.symbols, plane.symbols, values, row) == spread_count
            };
            if !is_valid {
                return Err(Damaged);
            }
        }
        Ok(())
    }
}

/// The bytes of the integers that hold the offsets: 0, 1, 2, 4 or 8.
fn offset_size(table: &RangeTable) -> usize {
    match table.offset_bytes() {
        0 => 0,
        bytes => bytes.next_power_of_two(),
    }
}

/// A chunk's keys, as symbols and offsets.
struct Keys<'a> {
    table: &'a RangeTable,
    symbols: &'a [u8],
    /// Little-endian integers of `offset_size` bytes. For a size of 0, one ignored byte each.
    offsets: &'a [u8],
    offset_size: usize,
}

impl Keys<'_> {
    /// Fills `out` with the integers of `SIZE` bytes that `formula` gives.
    fn evaluate<const SIZE: usize>(&self, formula: &Formula, out: &mut [u8]) {
        let (out, unit) = (out.as_chunks_mut::<SIZE>().0, formula.unit);
        match self.offset_size {
            0 => self.sum(formula, out, |_: [u8; 1]| 0),
            1 => self.sum(formula, out, |offset: [u8; 1]| widen(offset).wrapping_mul(unit)),
            2 if SIZE > 2 => {
                self.sum(formula, out, |offset: [u8; 2]| widen(offset).wrapping_mul(unit))
            }
            4 if SIZE > 4 => {
                self.sum(formula, out, |offset: [u8; 4]| widen(offset).wrapping_mul(unit))
            }
            _ => self.sum(formula, out, |offset: [u8; SIZE]| widen(offset).wrapping_mul(unit)),
        }
    }

    /// The loop of [`evaluate`](Self::evaluate). It multiplies each key by the unit before adding it,
    /// so that the running sums are the integers themselves. The ranges' firsts are multiplied once
    /// beforehand, and `scale` multiplies an offset.
    #[inline(never)]
    fn sum<const SIZE: usize, const OFFSET: usize>(
        &self,
        formula: &Formula,
        out: &mut [[u8; SIZE]],
        scale: impl Fn([u8; OFFSET]) -> u64,
    ) {
        let mut value = formula.base.cast_unsigned();
        let mut slope = formula.slope.cast_unsigned().wrapping_mul(formula.unit);
        let mut firsts = [0; MAX_RANGES];
        for (scaled, first) in firsts.iter_mut().zip(&self.table.firsts) {
            let base = if formula.differences == 0 { value } else { 0 };
            *scaled = first.cast_unsigned().wrapping_mul(formula.unit).wrapping_add(base);
        }
        let term = |symbol: u8, offset| firsts[usize::from(symbol)].wrapping_add(scale(offset));
        let inputs = (self.symbols, self.offsets.as_chunks().0);
        match formula.differences {
            0 => fill(out, inputs, term),
            1 => fill(out, inputs, |symbol, offset| {
                value = value.wrapping_add(term(symbol, offset));
                value
            }),
            _ => fill(out, inputs, |symbol, offset| {
                slope = slope.wrapping_add(term(symbol, offset));
                value = value.wrapping_add(slope);
                value
            }),
        }
    }
}

/// Sets each of `out` to the low bytes of what `next` gives for its symbol and its offset.
#[inline(always)]
fn fill<const SIZE: usize, O: Copy>(
    out: &mut [[u8; SIZE]],
    (symbols, offsets): (&[u8], &[O]),
    mut next: impl FnMut(u8, O) -> u64,
) {
    for ((out, &symbol), &offset) in out.iter_mut().zip(symbols).zip(offsets) {
        out.copy_from_slice(&next(symbol, offset).to_le_bytes()[..SIZE]);
    }
}

/// Turns signed integers into their floats, in place. Returns false if one has none.
fn integers_to_floats(
    kernel: ByteKernel,
    kind: Kind,
    formula: &Formula,
    numbers: &mut [u8],
) -> bool {
    #[inline(always)]
    fn unorder<const SIZE: usize>(kind: Kind, numbers: &mut [u8]) -> bool {
        for number in numbers.as_chunks_mut::<SIZE>().0 {
            let key = widen(*number) ^ kind.signed().key_of_signed(0);
            number.copy_from_slice(&kind.float_of_key(key).to_le_bytes()[..SIZE]);
        }
        true
    }

    kernel.enter(
        #[inline(always)]
        || match (formula.decimals, kind) {
            (Some(decimals), _) => decimals.floats_of(kind, numbers),
            (None, Kind::F32) => unorder::<4>(Kind::F32, numbers),
            (None, _) => unorder::<8>(Kind::F64, numbers),
        },
    )
}
