//! Message codes. `solve` turns a profile into a `design`, from which `tables` lays out the
//! runtime's tables and `bits` reports the size of each field. `bound` finds the largest size of a
//! message, and `removed` checks the fields that a reader may skip.

mod bits;
mod bound;
mod design;
mod removed;
mod solve;
mod tables;

pub use self::bits::{FieldBits, SizeReport};
pub use self::design::{DesignedNode, MessageDesign, NodeSymbol, Role};
pub(crate) use self::tables::{ChangeParts, SpeedParts};
