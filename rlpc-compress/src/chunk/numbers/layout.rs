//! The fields of a body of ranges, as the encoder writes them and the decoder reads them.

use std::ops::RangeInclusive;

use rlpc_runtime::compress::{ByteKernel, varint};
use rlpc_tables::message::{Decimals, Kind, MAX_DIFFERENCES};

use crate::CompressErrorKind::{self, Damaged};
use crate::chunk::fields::{take_byte, take_count, take_varint};

pub(super) const MAX_RANGES: usize = 256;

/// The most different widths that a chunk's offsets have, counting 0.
pub(super) const MAX_WIDTHS: usize = 4;

/// The room that reading or writing a plane needs after its values.
pub(super) const SLACK: usize = 2 * ByteKernel::ALIGNMENT;

/// How keys become numbers: they are summed `differences` times, multiplied by `unit` and added to
/// `base`. All arithmetic wraps at the width of the type.
pub(super) struct Formula {
    pub(super) decimals: Option<Decimals>,
    pub(super) differences: usize,
    pub(super) unit: u64,
    pub(super) base: i64,
    /// With two differences, the value from which the inner sum starts. Otherwise it is not stored.
    pub(super) slope: i64,
}

impl Formula {
    pub(super) fn write(&self, kind: Kind, out: &mut Vec<u8>) {
        out.push(self.differences as u8);
        if kind.is_float() {
            out.push(self.decimals.map_or(0, |decimals| decimals.0 + 1));
        }
        varint::push(out, self.unit);
        push_signed(out, self.base);
        if self.differences == MAX_DIFFERENCES {
            push_signed(out, self.slope);
        }
    }

    pub(super) fn read(kind: Kind, input: &mut &[u8]) -> Result<Self, CompressErrorKind> {
        let differences = usize::from(take_byte(input)?);
        let decimals = if kind.is_float() { take_byte(input)?.checked_sub(1) } else { None };
        if differences > MAX_DIFFERENCES || decimals > Some(Decimals::max(kind)) {
            return Err(Damaged);
        }
        let (unit, base) = (take_varint(input)?, take_signed(input)?);
        let slope = if differences == MAX_DIFFERENCES { take_signed(input)? } else { 0 };
        Ok(Self { decimals: decimals.map(Decimals), differences, unit, base, slope })
    }
}

/// A chunk's ranges, in the order of their symbols.
#[derive(Default)]
pub(super) struct RangeTable {
    /// By rising width.
    pub(super) groups: Vec<WidthGroup>,
    /// Each range's first key. They rise within a group.
    pub(super) firsts: Vec<i64>,
}

/// The ranges whose offsets have one width.
pub(super) struct WidthGroup {
    pub(super) width: u32,
    pub(super) symbols: RangeInclusive<u8>,
    /// How many numbers lie in these ranges. It is not stored for a width of 0.
    pub(super) count: usize,
}

/// A plane holds one byte of an offset, or the low `width` bits of that byte, for each of the `count`
/// numbers whose symbol is in `symbols`.
pub(super) struct OffsetPlane {
    /// Which byte of an offset it holds.
    pub(super) byte: usize,
    pub(super) width: u32,
    pub(super) symbols: RangeInclusive<u8>,
    pub(super) count: usize,
}

impl RangeTable {
    pub(super) fn write(&self, out: &mut Vec<u8>) {
        out.push(self.groups.len() as u8);
        for WidthGroup { width, symbols, count } in &self.groups {
            out.extend([*width as u8, symbols.end() - symbols.start()]);
            if *width > 0 {
                varint::push(out, *count as u64);
            }
            let firsts = &self.firsts[usize::from(*symbols.start())..=usize::from(*symbols.end())];
            push_signed(out, firsts[0]);
            for pair in firsts.windows(2) {
                varint::push(out, pair[1].wrapping_sub(pair[0]).cast_unsigned());
            }
        }
    }

    /// Reads the table of a chunk of `numbers` numbers.
    pub(super) fn read(
        kind: Kind,
        numbers: usize,
        input: &mut &[u8],
    ) -> Result<Self, CompressErrorKind> {
        let mut table = Self { groups: Vec::new(), firsts: Vec::with_capacity(MAX_RANGES) };
        let groups = usize::from(take_byte(input)?);
        if !(1..=MAX_WIDTHS).contains(&groups) {
            return Err(Damaged);
        }
        let (mut least_width, mut numbers_left) = (0, numbers);
        for _ in 0..groups {
            let (width, further_ranges) = (u32::from(take_byte(input)?), take_byte(input)?);
            let first_symbol = u8::try_from(table.firsts.len()).map_err(|_| Damaged)?;
            let last_symbol = first_symbol.checked_add(further_ranges).ok_or(Damaged)?;
            if !(least_width..=kind.key_bits()).contains(&width) {
                return Err(Damaged);
            }
            let count = if width > 0 { take_count(input, 0..=numbers_left)? } else { 0 };
            (least_width, numbers_left) = (width + 1, numbers_left - count);
            table.groups.push(WidthGroup { width, symbols: first_symbol..=last_symbol, count });

            let mut first = take_signed(input)?;
            table.firsts.push(first);
            for _ in 0..further_ranges {
                first = first.wrapping_add_unsigned(take_varint(input)?);
                table.firsts.push(first);
            }
        }
        Ok(table)
    }

    /// The bytes of the widest offset.
    pub(super) fn offset_bytes(&self) -> usize {
        self.groups.last().map_or(0, |group| group.width.div_ceil(8) as usize)
    }

    /// The planes, in the order in which they are stored. For each byte of an offset, each group that
    /// ends inside that byte has its own plane, and then all the wider groups share one.
    ///
    /// For example, widths of 3, 8 and 10 give three planes. Byte 0 has one of 3 bits for the first
    /// group, and one of 8 bits for the other two. Byte 1 has one of 2 bits for the last group.
    pub(super) fn planes(&self) -> Vec<OffsetPlane> {
        let mut planes = Vec::<OffsetPlane>::new();
        for byte in 0..self.offset_bytes() {
            for group in &self.groups {
                let width = group.width.saturating_sub(8 * byte as u32).min(8);
                match planes.last_mut() {
                    Some(plane) if (plane.byte, plane.width) == (byte, width) => {
                        plane.symbols = *plane.symbols.start()..=*group.symbols.end();
                        plane.count += group.count;
                    }
                    _ if width > 0 => {
                        let (symbols, count) = (group.symbols.clone(), group.count);
                        planes.push(OffsetPlane { byte, width, symbols, count });
                    }
                    _ => {}
                }
            }
        }
        planes
    }
}

/// Writes the numbers that are stored as they are, given their rising `positions` among `numbers`.
/// One that repeats the exception before it, as a NaN for "missing" does, is not written again.
pub(super) fn write_exceptions(
    size: usize,
    numbers: &[u8],
    positions: &[usize],
    out: &mut Vec<u8>,
) {
    varint::push(out, positions.len() as u64);
    let (mut next, mut previous): (usize, &[u8]) = (0, &[0; 8][..size]);
    for &position in positions {
        let number = &numbers[position * size..][..size];
        varint::push(out, 2 * (position - next) as u64 + u64::from(number != previous));
        if number != previous {
            out.extend_from_slice(number);
        }
        (next, previous) = (position + 1, number);
    }
}

/// Overwrites some of `numbers`, which have `size` bytes each, with the exceptions in `input`.
pub(super) fn read_exceptions(
    size: usize,
    input: &mut &[u8],
    numbers: &mut [u8],
) -> Result<(), CompressErrorKind> {
    let count = numbers.len() / size;
    let (mut places, mut number) = (numbers.chunks_exact_mut(size), &[0; 8][..size]);
    for _ in 0..take_count(input, 0..=count)? {
        let field = take_count(input, 0..=2 * count)?;
        let (gap, is_new) = (field / 2, field % 2 == 1);
        if is_new {
            number = input.split_off(..size).ok_or(CompressErrorKind::Truncated)?;
        }
        places.nth(gap).ok_or(Damaged)?.copy_from_slice(number);
    }
    Ok(())
}

fn push_signed(out: &mut Vec<u8>, value: i64) {
    varint::push(out, Kind::I64.varint_of_key(Kind::I64.key_of_signed(value)));
}

fn take_signed(input: &mut &[u8]) -> Result<i64, CompressErrorKind> {
    Ok(Kind::I64.signed_of_key(Kind::I64.key_of_varint(take_varint(input)?)))
}

/// The little-endian number in `bytes`.
#[inline(always)]
pub(super) fn widen<const SIZE: usize>(bytes: [u8; SIZE]) -> u64 {
    let mut wide = [0; 8];
    wide[..SIZE].copy_from_slice(&bytes);
    u64::from_le_bytes(wide)
}
