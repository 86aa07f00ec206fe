//! Turns the macros' input into a spec, and remembers where each part of it was written.

mod attributes;
mod codewords;
mod declaration;
mod derive;
mod file_options;
mod file_path;
mod lists;
mod names;
pub(crate) mod opaque;
mod options;
mod parsed;
mod places;
#[cfg(feature = "strings")]
pub(crate) mod strings;
mod values;

pub use self::declaration::declaration;
pub use self::derive::derive;
pub use self::file_path::Environment;
pub use self::options::option;
pub use self::parsed::Parsed;
