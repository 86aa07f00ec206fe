//! The body of a chunk of numbers that are coded by ranges.
//!
//! A number takes the steps that a message's numbers do, in `rlpc_tables::message`: decimals, a unit
//! and differences. What is left is a *key*. The keys are covered by up to 256 *ranges*, and each is
//! stored as its range's number, which is its *symbol*, and its *offset* in that range.
//!
//! ```text
//! values         20.15   20.25   20.20   NaN     20.90
//! integers       2015    2025    2020    -       2090      two decimals; the NaN is an exception
//! quotients      403     405     404     404     418       a unit of 5
//! keys           2       2       -1      0       14        one difference
//! symbols        0       0       0       0       1         the ranges -1..=2 and 8..=23
//! offsets        3       3       0       1       6         in two bits and in four
//! ```
//!
//! The symbols are an ordinary section. The offsets have at most four different widths, just as a
//! code has few different lengths, so they lie in a few planes that vectors can read.

mod bins;
mod decode;
mod encode;
mod layout;
mod ranges;
mod steps;

pub(super) use decode::NumberDecoder;
pub(super) use encode::NumberEncoder;
