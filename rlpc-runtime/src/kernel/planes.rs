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

/// Runs `$body` for each group of a tile. The loop is written out, so that each group's row and
/// shift are constants. That would only slow down the compiling of an unoptimised build.
macro_rules! each_group {
    ($group:ident, $body:block) => {
        #[cfg(debug_assertions)]
        for $group in 0..GROUPS $body
        #[cfg(not(debug_assertions))]
        each_group!($group in [0 1 2 3 4 5 6 7], $body);
    };
    ($group:ident in [$($number:literal)*], $body:block) => {$({
        let $group: usize = $number;
        $body
    })*};
}

/// A plane from which whole vectors can be loaded, however narrow its last tile.
pub(crate) struct ReadablePlane<'a> {
    full: Tiles,
    full_bytes: &'a [u8],
    /// Any narrower tile, and its bytes with their overrun.
    narrow: Option<(Tiles, &'a [u8])>,
}

impl<'a> ReadablePlane<'a> {
    /// The plane at the start of `bytes`. If they end before its last vector does, its last tile
    /// is put in `copy`.
    #[inline]
    pub(crate) fn new(
        width: u32,
        columns: usize,
        bytes: &'a [u8],
        copy: &'a mut Option<TileBuffer>,
    ) -> Self {
        let (full, narrow) = Tiles::of_plane(width, columns);
        let (full_bytes, rest) = bytes.split_at(full.bytes());
        let narrow = match narrow {
            Some(tile) if rest.len() < tile.bytes() + tile.overrun() => {
                let copy = copy.insert([0; _]);
                copy[..rest.len()].copy_from_slice(rest);
                Some((tile, &copy[..]))
            }
            _ => narrow.map(|tile| (tile, rest)),
        };
        Self { full, full_bytes, narrow }
    }

    #[inline]
    pub(super) fn width(&self) -> u32 {
        self.full.width
    }

    /// Its count of values, and of the lanes by which its last vector may run past them.
    #[inline]
    pub(super) fn reach(&self) -> usize {
        self.full.values() + self.narrow.map_or(0, |(tile, _)| tile.values() + tile.overrun())
    }

    /// Calls `visit` with each vector of values in order, and with the index of its first value.
    ///
    /// In a narrow tile, a vector may run past the end of its group. Those lanes are zero, and the
    /// next vector starts at the first of them.
    ///
    /// # Safety
    ///
    /// The CPU must have the instruction set of `V`, and `WIDTH` must be the plane's width.
    #[inline(always)]
    pub(super) unsafe fn each_vector<V: Vector, const WIDTH: usize>(
        &self,
        mut visit: impl FnMut(usize, V),
    ) {
        /// A vector that is loaded `n` bytes before the middle has its first `n` lanes set.
        static FIRST_LANES: [[u8; CHUNK]; 2] = [[u8::MAX; CHUNK], [0; CHUNK]];

        let (mut rows, mut at) = (self.full_bytes.as_ptr(), 0);
        // SAFETY: the caller vouches for the CPU. `new` checked that the full tiles are there, and
        // the narrow tile with its overrun. A tile has at most `CHUNK` columns.
        unsafe {
            while at < self.full.values() {
                each_group!(group, {
                    let mut column = 0;
                    while column < TILE_COLUMNS {
                        let values = read_group::<V, WIDTH>(rows.add(column), TILE_COLUMNS, group);
                        visit(at + group * TILE_COLUMNS + column, values);
                        column += V::BYTES;
                    }
                });
                (rows, at) = (rows.add(WIDTH * TILE_COLUMNS), at + TILE);
            }
            let Some((Tiles { columns, .. }, rows)) = self.narrow else { return };
            let in_group = FIRST_LANES.as_flattened().as_ptr().add(CHUNK - columns);
            each_group!(group, {
                let mut column = 0;
                // The second test is always true, but it tells the compiler how short the loop is.
                while column < columns && column < TILE_COLUMNS {
                    let values = read_group::<V, WIDTH>(rows.as_ptr().add(column), columns, group);
                    visit(at + group * columns + column, values.and(V::load(in_group.add(column))));
                    column += V::BYTES;
                }
            });
        }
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
    let mut copy = None;
    let plane = ReadablePlane::new(width, columns, bytes, &mut copy);
    read_tiles(set, plane.full, base, plane.full_bytes, out);
    if let Some((narrow, bytes)) = plane.narrow {
        read_tiles(set, narrow, base, bytes, &mut out[plane.full.values()..]);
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

/// Runs `$body` with `WIDTH` as a constant, so that every shift in it is by a constant. It is
/// compiled for the widths in brackets, or else for all.
macro_rules! with_width {
    ($set:expr, $width:expr, $body:block) => {
        with_width!($set, $width, [1 2 3 4 5 6 7 8], $body)
    };
    ($set:expr, $width:expr, [$($each:literal)*], $body:block) => {
        match $width {
            $($each => {
                const WIDTH: usize = $each;
                $set.enter(#[inline(always)] move || $body)
            })*
            _ => unreachable!("this pass does not take a plane of this width"),
        }
    };
}
pub(super) use with_width;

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
    // SAFETY: the caller vouches for the CPU and for both slices.
    unsafe {
        let (base, mut group) = (V::splat::<u8>(base.into()), 0);
        while group < GROUPS {
            let values = read_group::<V, WIDTH>(rows, columns, group);
            values.add::<u8>(base).store(groups.add(group * columns));
            group += 1;
        }
    }
}

/// The values of one `group` in a strip.
///
/// # Safety
///
/// The CPU must have the instruction set of `V`, and `group` must be below 8. `rows` must be valid
/// for reading a vector at each of `WIDTH` rows, which are `columns` apart.
#[inline(always)]
unsafe fn read_group<V: Vector, const WIDTH: usize>(
    rows: *const u8,
    columns: usize,
    group: usize,
) -> V {
    let (row, bit) = (group * WIDTH / 8, (group * WIDTH % 8) as u32);
    // SAFETY: the caller vouches for the CPU and for the rows. The eight values of a column have
    // `8 * WIDTH` bits, so none runs past the last row.
    unsafe {
        let mut values = V::load(rows.add(row * columns)).shift_right::<u8>(bit);
        if bit as usize + WIDTH > 8 {
            values = values.or(V::load(rows.add((row + 1) * columns)).shift_left::<u8>(8 - bit));
        }
        values.and(V::splat::<u8>((1 << WIDTH) - 1))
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
