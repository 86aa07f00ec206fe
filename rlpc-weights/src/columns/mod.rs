//! The third stage settles the delimiter and the two columns, and picks out the rows.
//!
//! `choice` makes a `plan` for each delimiter from the file's *head*, which is its first 500
//! records, and takes the best. If `doubts` finds another reading that is as good, the file is
//! refused. Otherwise `rows` applies the plan to the whole file.
//!
//! Take the lines `word;count`, `the;0,5` and `of;0,3`. Split at commas, two rows end in a number,
//! and the same is true at semicolons. The semicolon wins, since only it gives a known header. That
//! header puts the symbols in column 1 and the weights in column 2.

pub(crate) mod choice;
mod doubts;
mod headings;
pub(crate) mod lines;
pub(crate) mod plan;
mod preamble;
pub(crate) mod rows;
