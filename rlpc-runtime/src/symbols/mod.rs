//! Converts between a program's symbols and the small numbers that the formats work on.

pub(crate) mod alphabet;
pub(crate) mod lanes;
