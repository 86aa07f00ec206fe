//! The third stage settles the delimiter and the two columns, and picks out the rows.
//!
//! It looks only at the start of the file, which is called its *head*. For each delimiter, `plan`
//! runs these steps, each of which returns a value for the next:
//!
//! 1. `preamble` finds the header and the titles above the data, with the tests in `lines`.
//! 2. `body` holds the records that remain.
//! 3. `roles` chooses the column of symbols and the column of weights.
//!
//! `choice` takes the plan with the best `score`, unless `doubts` or `uniq` finds another reading
//! that is as good. Then `rows` applies the plan to the whole file, and `codewords` checks that
//! the chosen column holds weights.

pub(crate) mod body;
pub(crate) mod choice;
pub(crate) mod codewords;
mod doubts;
mod header;
mod heading;
mod lines;
pub(crate) mod plan;
mod preamble;
mod roles;
pub(crate) mod rows;
mod score;
pub(crate) mod shape;
mod uniq;
