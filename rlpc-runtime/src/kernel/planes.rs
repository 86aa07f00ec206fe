//! Turns planes into values, and back.
//!
//! A plane of `width`-bit values is a run of *tiles*. A tile is `width` rows of bytes, and each of
//! its columns holds eight values, from the low bit of its first row down. Value `i` of a tile with
//! `c` columns is in column `i % c`, so `c` neighbouring values, a *group*, are at the same bits of
//! neighbouring bytes. A vector of any size can then read them with a shift and a mask.
//!
//! Every tile but the last has 64 columns. This one has two, for the 16 values `a` to `p` of two
//! bits each. The low bits of a byte are on the right:
//!
//! ```text
//!            column 0    column 1
//! row 0      g e c a     h f d b         group 0 is a b, and group 1 is c d
//! row 1      o m k i     p n l j
//! ```

use super::vector::{InstructionSet, Vector};
use super::{CHUNK, Lane, PlaneStep};

/// The groups in a tile, which is also the count of values in a column.
pub(crate) const GROUPS: usize = 8;
/// The columns of a full tile.
pub(crate) const TILE_COLUMNS: usize = 64;
/// The values in a full tile.
pub(crate) const TILE: usize = GROUPS * TILE_COLUMNS;

/// Room for a tile's bytes or values, and for the vector that runs over its end.
type TileBuffer = [u8; TILE + CHUNK];

/// A run of tiles of one size. Only [`Tiles::of_plane`] makes one, so its sizes cannot overflow.
#[derive(Clone, Copy)]
struct Tiles {
    width: u32,
    /// The columns of each tile: 1 to 64.
    columns: usize,
    count: usize,
}

impl Tiles {
    /// The full tiles of a plane, and its last one if that is narrower.
    #[inline]
    fn of_plane(width: u32, columns: usize) -> (Self, Option<Self>) {
        // No size below exceeds this one, since a column has at most as many bytes as values.
        let largest = columns.checked_mul(GROUPS).and_then(|values| values.checked_add(CHUNK));
        assert!(largest.is_some(), "a plane has too many columns for this target");
        assert!(matches!(width, 1..=8), "a step has 1 to 8 bits");
        let narrow = Self { width, columns: columns % TILE_COLUMNS, count: 1 };
        let full = Self { width, columns: TILE_COLUMNS, count: columns / TILE_COLUMNS };
        (full, (narrow.columns > 0).then_some(narrow))
    }

    fn bytes(self) -> usize {
        self.count * self.columns * self.width as usize
    }

    fn values(self) -> usize {
        self.count * self.columns * GROUPS
    }

    /// How far a vector may reach past the last row or group.
    fn overrun(self) -> usize {
        CHUNK - self.columns
    }
}

/// As `Passes::read_plane`.
pub(super) fn read<I: InstructionSet>(
    set: I,
    width: u32,
    columns: usize,
    base: u8,
    bytes: &[u8],
    out: &mut [u8],
) {
    let (full, narrow) = Tiles::of_plane(width, columns);
    read_tiles(set, full, base, bytes, out);
    let Some(narrow) = narrow else { return };
    let (bytes, out) = (&bytes[full.bytes()..], &mut out[full.values()..]);
    if bytes.len() >= narrow.bytes() + narrow.overrun() {
        read_tiles(set, narrow, base, bytes, out);
    } else {
        let mut copy: TileBuffer = [0; _];
        copy[..bytes.len()].copy_from_slice(bytes);
        read_tiles(set, narrow, base, &copy, out);
    }
}

/// As `Passes::write_plane`.
pub(super) fn write<I: InstructionSet, L: Lane>(
    set: I,
    step: PlaneStep,
    ranks: &[L],
    plane: &mut [u8],
) {
    let (base, last) = (step.finished as u8, L::truncate(step.last_rank()));
    if const { L::BYTES == 1 } {
        let ranks = L::as_bytes(ranks).unwrap_or_default();
        return write_bytes(set, step.width, [base, last.into() as u8], ranks, plane);
    }
    // A value has at most eight bits, so only the low byte of each rank matters.
    let mut low_bytes: TileBuffer = [0; _];
    let tiles = ranks.as_chunks::<CHUNK>().0.chunks(TILE / CHUNK);
    for (tile, chunks) in plane.chunks_mut(TILE_COLUMNS * step.width as usize).zip(tiles) {
        set.enter(
            #[inline(always)]
            || {
                for (bytes, &ranks) in low_bytes.as_chunks_mut::<CHUNK>().0.iter_mut().zip(chunks) {
                    for (byte, rank) in bytes.iter_mut().zip(ranks) {
                        *byte = rank.min(last).into() as u8;
                    }
                }
            },
        );
        write_bytes(set, step.width, [base, u8::MAX], &low_bytes, tile);
    }
}

/// Writes the low bits of `min(lane, last) - base` for each lane, where `range` is `[base, last]`.
fn write_bytes<I: InstructionSet>(
    set: I,
    width: u32,
    range: [u8; 2],
    lanes: &[u8],
    plane: &mut [u8],
) {
    let (full, narrow) = Tiles::of_plane(width, (plane.len() as u32 / width) as usize);
    write_tiles(set, full, range, lanes, plane);
    let Some(narrow) = narrow else { return };
    // Vectors would run over the end of the plane, into bytes that must stay as they are.
    let mut copy: TileBuffer = [0; _];
    write_tiles(set, narrow, range, &lanes[full.values()..], &mut copy);
    plane[full.bytes()..].copy_from_slice(&copy[..narrow.bytes()]);
}

/// Runs `$body` with `WIDTH` as a constant, so that every shift in it is by a constant.
macro_rules! with_width {
    ($set:expr, $width:expr, $body:block) => {
        with_width!($set, $width, $body, 1 2 3 4 5 6 7 8)
    };
    ($set:expr, $width:expr, $body:block, $($each:literal)*) => {
        match $width {
            $($each => {
                const WIDTH: usize = $each;
                $set.enter(#[inline(always)] move || $body)
            })*
            _ => unreachable!("`Tiles::of_plane` checks the width"),
        }
    };
}

/// Runs `$body` for each *strip* of `$tiles`, which is as many columns as a vector has bytes.
/// `$rows` is the strip's offset in the plane's bytes, and `$groups` its offset in the values.
///
/// The last strip of a narrow tile runs over into the next row or group. Strips therefore go from
/// right to left, so that a later strip overwrites those bytes with the right ones.
macro_rules! each_strip {
    (($rows:ident, $groups:ident) in $tiles:expr, $body:block) => {{
        let mut first_column = 0;
        while first_column < $tiles.count * $tiles.columns {
            let mut column = ($tiles.columns - 1) & !(I::Vector::BYTES - 1);
            loop {
                let $rows = first_column * WIDTH + column;
                let $groups = first_column * GROUPS + column;
                $body
                if I::Vector::BYTES == TILE_COLUMNS || column == 0 {
                    break;
                }
                column -= I::Vector::BYTES;
            }
            first_column += $tiles.columns;
        }
    }};
}

#[inline(never)]
fn read_tiles<I: InstructionSet>(set: I, tiles: Tiles, base: u8, bytes: &[u8], values: &mut [u8]) {
    let bytes = &bytes[..tiles.bytes() + tiles.overrun()];
    let values = &mut values[..tiles.values() + tiles.overrun()];
    with_width!(set, tiles.width, {
        each_strip!((rows, groups) in tiles, {
            // SAFETY: `set` exists only if the CPU has the instruction set. Both slices were cut
            // above to hold the tiles and their overrun, and each strip lies within those.
            unsafe {
                let (rows, groups) = (bytes.get_unchecked(rows..), values.get_unchecked_mut(groups..));
                read_strip::<I::Vector, WIDTH>(rows, base, groups, tiles.columns);
            }
        });
    });
}

#[inline(never)]
fn write_tiles<I: InstructionSet>(
    set: I,
    tiles: Tiles,
    range: [u8; 2],
    lanes: &[u8],
    bytes: &mut [u8],
) {
    let lanes = &lanes[..tiles.values() + tiles.overrun()];
    let bytes = &mut bytes[..tiles.bytes() + tiles.overrun()];
    with_width!(set, tiles.width, {
        each_strip!((rows, groups) in tiles, {
            // SAFETY: `set` exists only if the CPU has the instruction set. Both slices were cut
            // above to hold the tiles and their overrun, and each strip lies within those.
            unsafe {
                let (groups, rows) = (lanes.get_unchecked(groups..), bytes.get_unchecked_mut(rows..));
                write_strip::<I::Vector, WIDTH>(groups, range, rows, tiles.columns);
            }
        });
    });
}

/// Reads a vector from each of `WIDTH` rows, and writes a vector of values to each of eight groups.
/// Rows are `columns` apart, and so are groups.
///
/// # Safety
///
/// The CPU must have the instruction set of `V`. `rows` must reach to the end of a vector at its
/// last row, and `groups` to the end of a vector at its last group.
#[inline(always)]
unsafe fn read_strip<V: Vector, const WIDTH: usize>(
    rows: &[u8],
    base: u8,
    groups: &mut [u8],
    columns: usize,
) {
    debug_assert!((WIDTH - 1) * columns + V::BYTES <= rows.len());
    debug_assert!((GROUPS - 1) * columns + V::BYTES <= groups.len());
    let (rows, groups) = (rows.as_ptr(), groups.as_mut_ptr());
    // SAFETY: the caller vouches for the CPU and for both slices. A value starts in a later row
    // only if an earlier one is used up, so `row` stays below `WIDTH`.
    unsafe {
        let (base, mask) = (V::splat::<u8>(base.into()), V::splat::<u8>((1 << WIDTH) - 1));
        let (mut row, mut loaded, mut group) = (0, V::load(rows), 0);
        while group < GROUPS {
            let bit = group * WIDTH % 8;
            let mut value = loaded.shift_right::<u8>(bit as u32);
            if bit + WIDTH >= 8 && group + 1 < GROUPS {
                row += 1;
                loaded = V::load(rows.add(row * columns));
                if bit + WIDTH > 8 {
                    value = value.or(loaded.shift_left::<u8>(8 - bit as u32));
                }
            }
            value.and(mask).add::<u8>(base).store(groups.add(group * columns));
            group += 1;
        }
    }
}

/// The reverse of [`read_strip`], with a `range` as for [`write_bytes`].
///
/// # Safety
///
/// As for [`read_strip`].
#[inline(always)]
unsafe fn write_strip<V: Vector, const WIDTH: usize>(
    groups: &[u8],
    [base, last]: [u8; 2],
    rows: &mut [u8],
    columns: usize,
) {
    debug_assert!((WIDTH - 1) * columns + V::BYTES <= rows.len());
    debug_assert!((GROUPS - 1) * columns + V::BYTES <= groups.len());
    let (groups, rows) = (groups.as_ptr(), rows.as_mut_ptr());
    // SAFETY: the caller vouches for the CPU and for both slices. The eight values have
    // `8 * WIDTH` bits, so `row` stays below `WIDTH`.
    unsafe {
        let (base, last) = (V::splat::<u8>(base.into()), V::splat::<u8>(last.into()));
        let mask = V::splat::<u8>((1 << WIDTH) - 1);
        let (mut pending, mut group) = (V::splat::<u8>(0), 0);
        while group < GROUPS {
            let (row, bit) = (group * WIDTH / 8, (group * WIDTH % 8) as u32);
            let lanes = V::load(groups.add(group * columns));
            let value = lanes.min::<u8>(last).sub::<u8>(base).and(mask);
            pending = pending.or(value.shift_left::<u8>(bit));
            if bit as usize + WIDTH >= 8 {
                pending.store(rows.add(row * columns));
                pending = value.shift_right::<u8>(8 - bit);
            }
            group += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::kernel::{HasPasses, Kernel};

    #[test]
    #[should_panic = "too many columns"]
    fn a_count_of_columns_whose_size_would_wrap_is_refused() {
        u8::passes(&Kernel::best()).read_plane(8, usize::MAX / 8 + 1, 0, &[], &mut []);
    }
}
