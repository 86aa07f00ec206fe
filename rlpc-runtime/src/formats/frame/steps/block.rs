//! Finds the planes of a block, and checks them.
//!
//! A block has a plane for each step that any of its symbols takes. The first plane has a value for
//! every symbol, so its size is known. The plane of the code's last step takes whatever bytes are
//! left. Each plane between them starts with its count of columns. A *column* holds eight values,
//! and zeros pad the last one; `kernel/planes.rs` has the layout.

use super::super::block::{BlockBytes, Damage, LastValues, ensure, padded, plane_value};
use super::{MAX_STEPS, PlaneSteps};
use crate::kernel::{GROUPS, Lane, Passes, PlaneStep, TILE, TILE_COLUMNS};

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
        plane_value(self.bytes, self.step.width as usize, self.columns, index)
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
        LastValues::new(lanes, self.columns, base as u8)
    }

    /// Checks that the plane holds `count` values, and that the rest of its last column is zeros.
    #[inline]
    pub(super) fn check_count(&self, last: LastValues, count: usize) -> Result<(), Damage> {
        ensure(count.div_ceil(GROUPS) == self.columns)?;
        last.check_filling(count)
    }

    /// As [`PlaneStep::rank_of`], where an unused pattern is damage.
    #[inline]
    pub(super) fn rank_of(&self, node: u32) -> Result<u32, Damage> {
        self.step.rank_of(node).ok_or(Damage)
    }
}

/// The part of a block that has not been read yet.
#[derive(Clone)]
pub(in super::super) struct Block<'a> {
    bytes: BlockBytes<'a>,
    pub(super) steps: PlaneSteps<'a>,
    /// The columns of the latest plane. No later plane can have more.
    columns: usize,
    /// The block's count of symbols.
    pub(super) count: usize,
}

impl<'a> Block<'a> {
    #[inline]
    pub(in super::super) fn new(
        steps: PlaneSteps<'a>,
        count: usize,
        bytes: BlockBytes<'a>,
    ) -> Self {
        Self { bytes, steps, columns: count.div_ceil(GROUPS), count }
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
            (self.bytes.len.min(u16::MAX.into()) as u32 / step.width) as usize
        } else {
            self.bytes.take_count()?
        };
        ensure((1..=self.columns).contains(&columns))?;
        self.take_plane(step, columns).map(Some)
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.bytes.len == 0
    }

    /// Whether a lane with `rank` needs no more planes.
    #[inline]
    pub(super) fn is_finished(&self, rank: u32) -> bool {
        self.steps.clone().next().is_none_or(|step| rank < step.finished)
    }

    #[inline]
    fn take_plane(&mut self, step: PlaneStep, columns: usize) -> Result<Plane<'a>, Damage> {
        self.columns = columns;
        Ok(Plane { step, columns, bytes: self.bytes.take(columns * step.width as usize)? })
    }

    /// The index of the first symbol that is an unused pattern, in a block in which [`Damage`] was
    /// found. It returns `Damage` if the block is malformed in some other way. `self` must be at
    /// the block's start.
    ///
    /// Kernels notice damage in different orders, so this decodes the block again a symbol at a
    /// time, to give them all one error.
    #[cold]
    pub(in super::super) fn first_unused_pattern(mut self) -> Result<usize, Damage> {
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
