//! The third stage settles the delimiter and the two columns, and picks out the rows.
//!
//! `choice` makes a `plan` for each delimiter from the file's first records, and takes the best.
//! Unless `doubts` finds another reading as good, `rows` applies that plan to the whole file.

pub(crate) mod choice;
mod doubts;
mod headings;
pub(crate) mod lines;
pub(crate) mod plan;
mod preamble;
pub(crate) mod rows;
