//! Message codes. `solve` turns a profile into a `design`, from which `tables` lays out the
//! runtime's tables and `bits` reports the size of each field.

mod bits;
mod design;
mod solve;
mod tables;

pub use self::bits::FieldBits;
pub use self::design::{DesignedNode, MessageDesign, NodeSymbol, Role};
pub(crate) use self::tables::SpeedParts;
