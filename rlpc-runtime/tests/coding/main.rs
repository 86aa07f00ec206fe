//! Holds streams, and frames on every kernel that this CPU can run, to a naive coder.

mod codebooks;
mod damage;
mod detection;
mod fence;
mod frames;
mod listed;
mod stored;
mod streams;
mod trees;
