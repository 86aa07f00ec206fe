//! What generated code calls, as `rlpc::__private::v2`.
//!
//! Generated code may be checked in, so all that it names here keeps compiling for ever. But only
//! what defines a code keeps its meaning:
//!
//! - The radix, the [`Level`]s and the fingerprint, which go to `Tables::define`.
//! - For a code from `within_percent`, the [`TreeNode`]s and their symbols' ranks, which go to
//!   `Tables::define_tree`.
//! - The symbols, through an impl of [`Alphabet`]. `slot_of` and `rlpc_rank_in_slot` lead from a
//!   symbol to its rank, and `symbol_at_rank` leads back.
//!
//! Whatever a `Tables::with_..` method adds is there only for speed. It is optional, it is sized to
//! the code, and a later runtime may ignore it. A better layout gets a new method, and the old one
//! may then do nothing.
//!
//! A range code has [`Arms`] in place of `Tables`, and [`HasArms`] in place of `Alphabet`. A listed
//! code has a [`CodewordList`] and [`HasCodewords`].
//!
//! The generator chooses each symbol's slot. Slots are distinct, and a code is fastest when all of
//! them are below 256: only then can it have the optional tables.

pub use rlpc_tables::tree::TreeNode;
pub use rlpc_tables::{Level, NO_SLOT, StringSlots};

pub use crate::base::tables::Tables;
pub use crate::codes::listed::{CodewordList, HasCodewords};
pub use crate::codes::ranges::{Arm, Arms, HasArms};
use crate::kernel::IsByte;
pub use crate::symbols::alphabet::Alphabet;
use crate::{Code, CodeRef};

/// A reference to `code`, which has these `tables`.
#[inline]
#[must_use]
pub const fn code_ref<'a, S>(code: &'a impl Code<S>, tables: Tables<'a>) -> CodeRef<'a, S> {
    CodeRef::to_generated(code, tables, None)
}

/// As [`code_ref`], for a code in which each symbol is its own slot.
#[inline]
#[must_use]
pub const fn byte_code_ref<'a>(code: &'a impl Code<u8>, tables: Tables<'a>) -> CodeRef<'a, u8> {
    CodeRef::to_generated(code, tables, Some(IsByte::PROOF))
}
