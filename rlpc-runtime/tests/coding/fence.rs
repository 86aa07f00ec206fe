//! Buffers that touch a guard page, so that a stray read or write ends the process.

use region::{Allocation, Protection};
use rlpc_testkit::random::Symbol;

/// The end of a buffer that touches a guard page.
#[derive(Clone, Copy, Debug)]
pub(crate) enum End {
    Front,
    Back,
}

/// Pages that can be used, between two that cannot.
pub(crate) struct Fence {
    pages: Allocation,
    room: usize,
}

impl Fence {
    /// A fence with room for `bytes`.
    pub(crate) fn new(bytes: usize) -> Self {
        let page = region::page::size();
        let room = (bytes + 1).next_multiple_of(page);
        let pages = region::alloc(room + 2 * page, Protection::NONE).unwrap();
        // SAFETY: the range lies inside the mapping, to which nothing else refers.
        unsafe { region::protect(pages.as_ptr::<u8>().add(page), room, Protection::READ_WRITE) }
            .unwrap();
        Self { pages, room }
    }

    /// `len` items at `end`. They hold whatever was there before.
    pub(crate) fn slice<S: Symbol>(&mut self, len: usize, end: End) -> &mut [S] {
        let first = self.pages.as_mut_ptr::<u8>().wrapping_add(region::page::size()).cast::<S>();
        // SAFETY: these pages are writable, aligned, and borrowed through `self`. A symbol is an
        // integer, so the zeros that they start with and any later bytes are valid values.
        let all = unsafe { std::slice::from_raw_parts_mut(first, self.room / size_of::<S>()) };
        let start = match end {
            End::Front => 0,
            End::Back => all.len() - len,
        };
        &mut all[start..start + len]
    }

    /// A copy of `items` at `end`.
    pub(crate) fn copy<S: Symbol>(&mut self, items: &[S], end: End) -> &[S] {
        let copy = self.slice(items.len(), end);
        copy.copy_from_slice(items);
        copy
    }
}
