//! The syntax of a single cell, which every stage may consult.

pub(crate) mod escape;
pub(crate) mod number;
pub(crate) mod symbol;
