//! Finds the planes of a block.
//!
//! A block is a plane for each step that any of its symbols takes. The first plane has a value for
//! every symbol, and the code's last step takes whatever bytes are left. Each of the others follows
//! its count of columns.

use super::steps::{MAX_STEPS, Steps};
use crate::kernel::{CHUNK, GROUPS, Lane, Passes, PlaneStep, TILE, TILE_COLUMNS};
use crate::{Error, Unit};

/// The bytes of a plane's count of columns.
pub(super) const COLUMNS_LEN: usize = 2;

/// A block holds an unused pattern, or its parts disagree. [`Block::diagnose`] tells which.
pub(super) struct Damage;

pub(super) fn ensure(is_sound: bool) -> Result<(), Damage> {
    if is_sound { Ok(()) } else { Err(Damage) }
}

/// The lanes that a pass takes to cover `count`.
pub(super) const fn padded(count: usize) -> usize {
    count.next_multiple_of(CHUNK)
}

/// Fills the last chunk of `count` lanes with `rank`.
#[inline]
pub(super) fn pad<L: Lane>(lanes: &mut [L], count: usize, rank: u32) {
    lanes[count..][..CHUNK].fill(L::truncate(rank));
}

/// The values of one step, for the lanes that take it.
#[derive(Clone, Copy, Default)]
pub(super) struct Plane<'a> {
    pub(super) step: PlaneStep,
    pub(super) columns: usize,
    /// From the plane's start to the end of the frame.
    bytes: &'a [u8],
}

impl Plane<'_> {
    /// The value at `index`.
    #[inline]
    pub(super) fn value(&self, index: usize) -> Result<u8, Damage> {
        ensure(index < GROUPS * self.columns)?;
        let (width, before) = (self.step.width as usize, index / TILE * TILE_COLUMNS);
        let (columns, index) = (self.columns - before, index % TILE);
        let (columns, group, column) = if columns >= TILE_COLUMNS {
            (TILE_COLUMNS, index / TILE_COLUMNS, index % TILE_COLUMNS)
        } else {
            (columns, index / columns, index % columns)
        };
        let row = |bit: usize| self.bytes[before * width + bit / 8 * columns + column];
        let bit = group * width;
        let bits = u16::from_le_bytes([row(bit), row(bit + width - 1)]) >> (bit % 8);
        Ok((bits & ((1 << width) - 1)) as u8)
    }

    /// Reads the tiles that hold the first `count` values.
    #[inline]
    pub(super) fn read<L>(&self, passes: &dyn Passes<L>, count: usize, values: &mut [u8]) {
        let columns = self.columns.min(count.div_ceil(TILE) * TILE_COLUMNS);
        passes.read_plane(self.step.width, columns, self.bytes, values);
    }

    /// Checks that the plane, which gave `values`, is `count` of them and zeros to fill a column.
    #[inline]
    pub(super) fn check_count<L: Lane>(&self, values: &[L], count: usize) -> Result<(), Damage> {
        ensure(count.div_ceil(GROUPS) == self.columns)?;
        // The whole last column, so that no branch depends on the data.
        let end = GROUPS * self.columns;
        let last = values[end - GROUPS..end]
            .iter()
            .rfold(0, |all, &value| all << 8 | u64::from(value.into() as u8));
        ensure(last >> 8 >> (8 * ((count - 1) % GROUPS)) == 0)
    }

    /// Takes this step in all of `count` lanes, with the `values` that were read, and returns the
    /// highest rank.
    #[inline]
    pub(super) fn descend_all<L: Lane>(
        &self,
        passes: &dyn Passes<L>,
        lanes: &mut [L],
        count: usize,
        values: &mut [u8],
    ) -> Result<u32, Damage> {
        pad(values, count, 0);
        self.rank_of(passes.descend_all(self.step, &mut lanes[..padded(count)], values))
    }

    /// As [`PlaneStep::rank_of`], where an unused pattern is damage.
    #[inline]
    pub(super) fn rank_of(&self, node: u32) -> Result<u32, Damage> {
        self.step.rank_of(node).ok_or(Damage)
    }

    /// Reads a first plane as ranks, with its filling, as far as lane `count`. It needs a `scratch`
    /// of twice those lanes' tiles.
    #[inline]
    pub(super) fn read_ranks<L: Lane>(
        &self,
        passes: &dyn Passes<L>,
        count: usize,
        scratch: &mut [L],
    ) {
        if let Some(lanes) = L::as_bytes_mut(scratch) {
            return self.read(passes, count, lanes);
        }
        let (lanes, free) = scratch.split_at_mut(padded(count));
        self.read(passes, count, L::reuse(free));
        passes.widen(L::reuse(free), lanes);
    }

    /// Checks the ranks that a first plane gave, and returns a bound on them. It is the highest if
    /// `exact`.
    #[inline]
    pub(super) fn check_ranks<L>(
        &self,
        passes: &dyn Passes<L>,
        lanes: &[L],
        exact: bool,
    ) -> Result<u32, Damage> {
        if exact || self.step.has_unused_values() {
            return self.rank_of(passes.bounds(lanes).1);
        }
        Ok(self.step.last_node)
    }
}

/// A block, less the planes that have been taken from its front.
#[derive(Clone)]
pub(super) struct Block<'a> {
    /// From here to the end of the frame.
    bytes: &'a [u8],
    /// How many of those are the block's.
    len: usize,
    pub(super) steps: Steps<'a>,
    /// The columns of the plane before, which no later one has more of.
    columns: usize,
    /// The block's count of symbols.
    pub(super) count: usize,
}

impl<'a> Block<'a> {
    /// The block of `count` symbols that is the first `len` of `bytes`.
    #[inline]
    pub(super) fn new(steps: Steps<'a>, count: usize, bytes: &'a [u8], len: usize) -> Self {
        Self { bytes, len, steps, columns: count.div_ceil(GROUPS), count }
    }

    /// The plane of the first step.
    #[inline]
    pub(super) fn first_plane(&mut self) -> Result<Plane<'a>, Damage> {
        let step = self.steps.next().ok_or(Damage)?;
        self.take_plane(step, self.columns)
    }

    /// The next plane, unless the block has ended. Some ranks may still need one then.
    #[inline]
    pub(super) fn next_plane(&mut self) -> Result<Option<Plane<'a>>, Damage> {
        if self.is_empty() {
            return Ok(None);
        }
        let step = self.steps.next().ok_or(Damage)?;
        let columns = if self.steps.is_empty() {
            (self.len.min(u16::MAX.into()) as u32 / step.width) as usize
        } else {
            let field = self.take(COLUMNS_LEN)?;
            u16::from_le_bytes([field[0], field[1]]).into()
        };
        ensure((1..=self.columns).contains(&columns))?;
        self.take_plane(step, columns).map(Some)
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether a lane with `rank` needs no more planes.
    #[inline]
    pub(super) fn is_finished(&self, rank: u32) -> bool {
        self.steps.clone().next().is_none_or(|step| rank < step.finished)
    }

    #[inline]
    fn take_plane(&mut self, step: PlaneStep, columns: usize) -> Result<Plane<'a>, Damage> {
        self.columns = columns;
        Ok(Plane { step, columns, bytes: self.take(columns * step.width as usize)? })
    }

    /// Passes over `len` bytes, and returns the frame from their start.
    #[inline]
    fn take(&mut self, len: usize) -> Result<&'a [u8], Damage> {
        let bytes = self.bytes;
        self.len = self.len.checked_sub(len).ok_or(Damage)?;
        self.bytes = &bytes[len..];
        Ok(bytes)
    }

    /// What is wrong with a whole block in which some [`Damage`] was found. Kernels notice damage
    /// in different orders, so one plain walk names it for all of them.
    #[cold]
    pub(super) fn diagnose(self, first_symbol: u64, frame: &[u8]) -> Error {
        let start = (frame.len() - self.bytes.len()) as u64;
        match self.first_unused_pattern() {
            Ok(index) => Error::UnusedPattern { at: Unit::Symbol.at(first_symbol + index as u64) },
            Err(Damage) => Error::DamagedFrame { at: Unit::Byte.at(start) },
        }
    }

    fn first_unused_pattern(mut self) -> Result<usize, Damage> {
        // Each plane, with the count of values that have been taken from it.
        let mut planes = [(Plane::default(), 0); MAX_STEPS];
        planes[0].0 = self.first_plane()?;
        let mut len = 1;
        while let Some(plane) = self.next_plane()? {
            planes[len].0 = plane;
            len += 1;
        }
        for index in 0..self.count {
            let mut rank = 0;
            for (plane, taken) in &mut planes[..len] {
                if rank < plane.step.finished {
                    break;
                }
                let Some(next) = plane.step.take(rank, plane.value(*taken)?) else {
                    return Ok(index);
                };
                (rank, *taken) = (next, *taken + 1);
            }
        }
        Err(Damage)
    }
}
