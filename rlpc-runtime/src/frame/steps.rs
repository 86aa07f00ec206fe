//! Cuts a code into *steps* of up to eight bits, one for each plane of a block.
//!
//! A lane that is part of the way through a codeword stands on a *node*: one of the prefixes of that
//! length that no shorter codeword starts, counted from 0. Its rank for now is the count of shorter
//! codewords plus its node. Codewords are canonical, so they come before the nodes that lead on,
//! and that rank is the symbol's own as soon as the lane reaches one.

use rlpc_tables::Level;

use crate::kernel::PlaneStep;
use crate::tables::Tables;

/// The widest step.
const MAX_WIDTH: u8 = 8;
/// The most steps that a code can have.
pub(super) const MAX_STEPS: usize = 64;

/// The steps of a code that are still to come.
#[derive(Clone)]
pub(super) struct Steps<'a> {
    levels: &'a [Level],
    depth: u8,
}

impl<'a> Steps<'a> {
    #[inline]
    pub(super) fn of(tables: &Tables<'a>) -> Self {
        Self { levels: tables.levels(), depth: 0 }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.levels.is_empty()
    }
}

impl Iterator for Steps<'_> {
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
