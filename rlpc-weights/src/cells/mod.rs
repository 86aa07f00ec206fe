//! The syntax of a single cell, which every stage may consult.

mod escape;
mod number;
mod symbol;

pub(crate) use number::*;
pub use {escape::*, symbol::*};
