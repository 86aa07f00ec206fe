//! Cuts a code into *steps* of up to eight bits, one for each plane of a block.
//!
//! A step ends at the next length that the code has, or after eight bits if that comes first. So a
//! code with the lengths 3, 5 and 15 has steps of 3, 2, 8 and 2 bits.

use rlpc_tables::Level;

use crate::base::tables::Tables;
use crate::kernel::PlaneStep;

/// The widest step.
const MAX_WIDTH: u8 = 8;
/// The most steps that a code can have.
pub(super) const MAX_STEPS: usize = 64;

/// The steps of a code that are still to come.
#[derive(Clone)]
pub(super) struct PlaneSteps<'a> {
    levels: &'a [Level],
    depth: u8,
}

impl<'a> PlaneSteps<'a> {
    #[inline]
    pub(super) fn of(tables: &Tables<'a>) -> Self {
        Self { levels: tables.levels(), depth: 0 }
    }

    /// The count of the code's lengths that are still to come. Each takes at least one step.
    #[inline]
    pub(super) fn lengths_left(&self) -> usize {
        self.levels.len()
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.levels.is_empty()
    }
}

impl Iterator for PlaneSteps<'_> {
    type Item = PlaneStep;

    #[inline]
    fn next(&mut self) -> Option<PlaneStep> {
        let (level, longest) = (self.levels.first()?, self.levels.last()?);
        let width = (level.length - self.depth).min(MAX_WIDTH);
        self.depth += width;
        if self.depth == level.length {
            self.levels = &self.levels[1..];
        }
        let first = level.first_codeword >> (level.length - self.depth);
        let last = longest.first_codeword + u64::from(longest.count - 1);
        let last_node = ((last >> (longest.length - self.depth)) - first) as u32;
        Some(PlaneStep { width: width.into(), finished: level.first_rank, last_node })
    }
}
