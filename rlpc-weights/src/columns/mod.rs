//! The third stage settles the delimiter and the two columns, and picks out the rows.
//!
//! For each delimiter, `layout` makes a `plan` from the start of the file, which is called its
//! *head*. `choice` takes the best plan, unless `doubts` finds another reading that is as good.
//! Then `rows` applies the plan to the whole file.

pub(crate) mod choice;
mod doubts;
mod header;
mod layout;
mod lines;
pub(crate) mod plan;
pub(crate) mod rows;
