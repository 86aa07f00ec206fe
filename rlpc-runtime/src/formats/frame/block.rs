//! Finds the planes of a block, and checks them.
//!
//! A block has a plane for each step that any of its symbols takes. The first plane has a value for
//! every symbol, so its size is known. The plane of the code's last step takes whatever bytes are
//! left. Each plane between them starts with its count of columns. A *column* holds eight values,
//! and zeros pad the last one; `kernel/planes.rs` has the layout.

use super::steps::{MAX_STEPS, PlaneSteps};
use crate::kernel::{CHUNK, GROUPS, Lane, Passes, PlaneStep, TILE, TILE_COLUMNS};
use crate::{Error, Unit};

/// The size in bytes of the field that gives a plane's count of columns.
pub(super) const COLUMNS_LEN: usize = 2;

/// A block holds an unused pattern, or its parts disagree. [`Block::diagnose`] tells which.
pub(super) struct Damage;

pub(super) fn ensure(is_sound: bool) -> Result<(), Damage> {
    if is_sound { Ok(()) } else { Err(Damage) }
}

/// `count` lanes, rounded up to the whole chunks that a pass works on.
pub(super) const fn padded(count: usize) -> usize {
    count.next_multiple_of(CHUNK)
}

/// Fills a chunk after the first `count` lanes with `rank`, so that a pass finds no stale data.
#[inline]
pub(super) fn pad<L: Lane>(lanes: &mut [L], count: usize, rank: u32) {
    lanes[count..][..CHUNK].fill(L::truncate(rank));
}

/// The values of one step, for the lanes that take it.
#[derive(Clone, Copy, Default)]
pub(super) struct Plane<'a> {
    pub(super) step: PlaneStep,
    pub(super) columns: usize,
    /// From the plane's start to the end of the frame, since vectors may read past a plane.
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

    /// The count of values, including the zeros that pad the last column.
    #[inline]
    pub(super) fn capacity(&self) -> usize {
        GROUPS * self.columns
    }

    /// Reads the tiles that hold the first `count` values.
    #[inline]
    pub(super) fn read<L>(&self, passes: &dyn Passes<L>, count: usize, values: &mut [u8]) {
        self.read_plus(0, passes, count, values);
    }

    /// As [`Self::read`], and adds `base` to each value.
    #[inline]
    pub(super) fn read_plus<L>(
        &self,
        base: u8,
        passes: &dyn Passes<L>,
        count: usize,
        values: &mut [u8],
    ) {
        let columns = self.columns.min(count.div_ceil(TILE) * TILE_COLUMNS);
        passes.read_plane(self.step.width, columns, base, self.bytes, values);
    }

    /// Reads the plane of a step that starts from one node, where a value alone gives the rank.
    ///
    /// It writes the ranks of the tiles that hold the first `count` values to the start of
    /// `scratch`, which needs room for those tiles as lanes and as bytes.
    #[inline]
    pub(super) fn read_ranks<L: Lane>(
        &self,
        passes: &dyn Passes<L>,
        count: usize,
        scratch: &mut [L],
    ) {
        if let Some(lanes) = L::as_bytes_mut(scratch) {
            return self.read_plus(self.step.finished as u8, passes, count, lanes);
        }
        let (lanes, free) = scratch.split_at_mut(padded(count));
        self.read(passes, count, L::reuse(free));
        passes.widen(self.step.finished, L::reuse(free), lanes);
    }

    /// Checks that [`Self::read_ranks`] found no unused pattern, and returns an upper bound on the
    /// ranks. With `exact`, it returns the highest rank itself, which takes a pass over the lanes.
    #[inline]
    pub(super) fn check_ranks<L>(
        &self,
        passes: &dyn Passes<L>,
        lanes: &[L],
        exact: bool,
    ) -> Result<u32, Damage> {
        if !exact && !self.step.has_unused_patterns() {
            return Ok(self.step.last_rank());
        }
        // The rank of an unused pattern may have overflowed its lane, and so be too low.
        let (lowest, highest) = passes.bounds(lanes);
        ensure(self.step.finished <= lowest && highest <= self.step.last_rank())?;
        Ok(highest)
    }

    /// The plane's last eight values, from `lanes` that hold `base` plus each value.
    #[inline]
    pub(super) fn last_values<L: Lane>(&self, lanes: &[L], base: u32) -> LastValues {
        let last = &lanes[self.capacity() - GROUPS..][..GROUPS];
        let low_bytes: [u8; GROUPS] = core::array::from_fn(|index| last[index].into() as u8);
        let zeros = u64::from_le_bytes([base as u8; GROUPS]);
        LastValues { nonzero: u64::from_le_bytes(low_bytes) ^ zeros }
    }

    /// Checks that the plane holds `count` values, and that the rest of its last column is zeros.
    #[inline]
    pub(super) fn check_count(&self, last: LastValues, count: usize) -> Result<(), Damage> {
        ensure(count.div_ceil(GROUPS) == self.columns)?;
        ensure(last.nonzero >> 8 >> (8 * ((count - 1) % GROUPS)) == 0)
    }

    /// As [`PlaneStep::rank_of`], where an unused pattern is damage.
    #[inline]
    pub(super) fn rank_of(&self, node: u32) -> Result<u32, Damage> {
        self.step.rank_of(node).ok_or(Damage)
    }
}

/// The last eight values of a plane, kept until it is known how many of them are padding.
#[derive(Clone, Copy)]
pub(super) struct LastValues {
    /// One byte for each value, the first in the lowest byte. A byte is zero only if its value is.
    nonzero: u64,
}

/// The part of a block that has not been read yet.
#[derive(Clone)]
pub(super) struct Block<'a> {
    /// From here to the end of the frame.
    bytes: &'a [u8],
    /// How many of those are the block's.
    len: usize,
    pub(super) steps: PlaneSteps<'a>,
    /// The columns of the latest plane. No later plane can have more.
    columns: usize,
    /// The block's count of symbols.
    pub(super) count: usize,
}

impl<'a> Block<'a> {
    /// The block of `count` symbols that is the first `len` of `bytes`.
    #[inline]
    pub(super) fn new(steps: PlaneSteps<'a>, count: usize, bytes: &'a [u8], len: usize) -> Self {
        Self { bytes, len, steps, columns: count.div_ceil(GROUPS), count }
    }

    /// The plane of the first step.
    #[inline]
    pub(super) fn first_plane(&mut self) -> Result<Plane<'a>, Damage> {
        let step = self.steps.next().ok_or(Damage)?;
        self.take_plane(step, self.columns)
    }

    /// The next plane, or `None` at the end of the block. The caller must then check that every
    /// lane has finished.
    #[inline(always)]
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

    /// Consumes `len` bytes of the block. Returns them, followed by the rest of the frame.
    #[inline]
    fn take(&mut self, len: usize) -> Result<&'a [u8], Damage> {
        let bytes = self.bytes;
        self.len = self.len.checked_sub(len).ok_or(Damage)?;
        self.bytes = &bytes[len..];
        Ok(bytes)
    }

    /// The error for a block in which [`Damage`] was found. `self` must be at the block's start.
    /// Kernels notice damage in different orders, so this decodes it again a symbol at a time, to
    /// give them all one error.
    #[cold]
    pub(super) fn diagnose(self, first_symbol: u64, frame: &[u8]) -> Error {
        let start = (frame.len() - self.bytes.len()) as u64;
        match self.first_unused_pattern() {
            Ok(index) => Error::UnusedPattern { at: Unit::Symbol.at(first_symbol + index as u64) },
            Err(Damage) => Error::DamagedFrame { at: Unit::Byte.at(start) },
        }
    }

    /// The index of the first symbol that is an unused pattern. It returns `Damage` if the block is
    /// malformed in some other way.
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
