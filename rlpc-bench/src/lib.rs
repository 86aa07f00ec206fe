//! What the benchmarks share: fair timing, and Markdown tables.

mod page;
mod race;
mod table;

pub use page::publish;
pub use race::Race;
pub use table::{Table, cpu_name, geometric_mean};
