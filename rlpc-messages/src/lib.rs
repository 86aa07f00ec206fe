//! Codes whole serde values with the tables of `rlpc`, without `std` and without an allocator.
//!
//! Depend on `rlpc` with its feature `serde`, which re-exports what programs need from here.
//!
//! A message code is a tree of nodes, one for each path into the message's type. The serializer and
//! the deserializer walk that tree beside the value, and code each number or string with the *node
//! code* that they find there. `rlpc_tables::message` describes the tables, and `docs/format.md` the
//! bits.
//!
//! A number may be coded as its change from the last one at its path, which the walk's `history`
//! holds. A `series` is no more than a history that outlives one message, and a `packet` is a series
//! between a version byte and an end mark.
//!
//! # The small build
//!
//! On bare metal, flash matters more than time, so `build.rs` sets `cfg(rlpc_small)` there. That
//! leaves out the tables for speed with all the code that uses them, and moves bytes one at a time.
//! The bits are the same, and so is generated code.
//!
//! # Inlining
//!
//! The code for one field is forced inline only in an optimised build. Without optimisation that
//! would make the stack frames of a recursive type many times larger. The small build keeps a single
//! copy of the larger functions instead.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;

mod code;
mod decode;
mod encode;
mod error;
mod history;
mod packet;
mod series;
mod tree;
mod walk;

pub use code::MessageCode;
pub use error::{MessageError, MessageErrorKind};
pub use packet::{Packet, PacketReader};
#[cfg(feature = "std")]
pub use rlpc_profile::{Profile, ProfileError};
pub use series::{Series, SeriesCode};

/// What generated code calls, as `rlpc::__private::messages_v1`.
///
/// Generated code may be checked in, so all that it names here keeps compiling for ever. A later
/// runtime may ignore the `SpeedTables`.
#[doc(hidden)]
pub mod v1 {
    pub use rlpc_tables::message::{ChangeTable, KeyUnit, Kind, Predictor, SpeedTables};

    pub use crate::history::HasHistory;
    pub use crate::tree::{HasTree, Node, Tree};
}
