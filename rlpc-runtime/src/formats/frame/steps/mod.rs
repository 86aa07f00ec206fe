//! The blocks of version 1, which cut a code into *steps* of up to eight bits.
//!
//! A step ends at the next length that the code has, or after eight bits if that comes first. So a
//! code with the lengths 3, 5 and 15 has steps of 3, 2, 8 and 2 bits. A block holds a plane with
//! the first step of every codeword, then one with the next step of those that go on, and so on.
//!
//! For example, the codewords `0`, `100`, `0`, `11001` and `101` have three planes:
//!
//! ```text
//! stream          0 100 0 11001 101
//! first plane     0 1   0 1     1         one bit of every codeword
//! second plane      00    10    01        two more of those that go on
//! third plane               01            and two more of the one that is left
//! ```
//!
//! `unpack` and `pack` each begin with an example of their work.

mod block;
mod pack;
mod pick;
mod unpack;

pub(super) use block::Block;
pub(super) use pack::StepPacker;
pub(super) use pick::rank_at;
use rlpc_tables::Level;
pub(super) use unpack::{RankTable, StepUnpacker};

use crate::base::tables::Tables;
use crate::kernel::PlaneStep;

/// The widest step.
const MAX_WIDTH: u8 = 8;
/// The most steps that a code can have.
const MAX_STEPS: usize = 64;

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
