//! Buffers that touch a guard page, so that a stray read or write ends the process.
//!
//! WebAssembly has no guard pages, so there they are ordinary buffers.

use rlpc_testkit::random::CaseSymbol;

/// The end of a buffer that touches a guard page.
#[derive(Clone, Copy, Debug)]
pub(crate) enum End {
    Front,
    Back,
}

/// Memory that can be used, between two pages that cannot.
pub(crate) struct Fence {
    /// The start of the memory, which is aligned for any symbol, and its size.
    first: *mut u8,
    room: usize,
    /// It frees the memory when it is dropped.
    _owner: Box<dyn std::any::Any>,
}

impl Fence {
    /// A fence with room for `bytes`.
    #[cfg(not(target_family = "wasm"))]
    pub(crate) fn new(bytes: usize) -> Self {
        use region::Protection;

        let page = region::page::size();
        let room = (bytes + 1).next_multiple_of(page);
        let mut pages = region::alloc(room + 2 * page, Protection::NONE).unwrap();
        let first = pages.as_mut_ptr::<u8>().wrapping_add(page);
        // SAFETY: the range lies inside the mapping, to which nothing else refers.
        unsafe { region::protect(first, room, Protection::READ_WRITE) }.unwrap();
        Self { first, room, _owner: Box::new(pages) }
    }

    #[cfg(target_family = "wasm")]
    pub(crate) fn new(bytes: usize) -> Self {
        let mut words = vec![0_u32; bytes.div_ceil(4)];
        Self { first: words.as_mut_ptr().cast(), room: 4 * words.len(), _owner: Box::new(words) }
    }

    /// `len` items at `end`. They hold whatever was there before.
    pub(crate) fn slice<S: CaseSymbol>(&mut self, len: usize, end: End) -> &mut [S] {
        let first = self.first.cast::<S>();
        // SAFETY: the memory is writable, aligned, and borrowed through `self`. A symbol is an
        // integer, so the zeros that it starts with and any later bytes are valid values.
        let all = unsafe { std::slice::from_raw_parts_mut(first, self.room / size_of::<S>()) };
        let start = match end {
            End::Front => 0,
            End::Back => all.len() - len,
        };
        &mut all[start..start + len]
    }

    /// A copy of `items` at `end`.
    pub(crate) fn copy<S: CaseSymbol>(&mut self, items: &[S], end: End) -> &[S] {
        let copy = self.slice(items.len(), end);
        copy.copy_from_slice(items);
        copy
    }
}
