//! Holds every build to `docs/format.md`: by files that never change, and by a second decoder.

mod chunks;
mod codes;
mod compressed;
mod generated;
mod golden;
mod python;
mod trees;
