//! What the expansion of `packed_strings!` calls. Users never check that expansion in, so any
//! release may change this module.

use rlpc_tables::Level;
pub use rlpc_tables::packed::{EntryLayout, Layout, Numbers};

use crate::{PackedStr, PackedStrings};

/// The strings in `bytes`, whose code has these `levels`.
#[must_use]
pub const fn new(levels: &'static [Level], bytes: &'static [u8], layout: Layout) -> PackedStrings {
    PackedStrings { levels, bytes, layout }
}

/// The string at `index`, which is below the count of `strings`.
#[inline]
#[must_use]
pub const fn string(strings: &'static PackedStrings, index: u32) -> PackedStr {
    PackedStr { strings, index }
}
