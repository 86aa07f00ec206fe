//! Generates `rlpc` prefix codes as Rust source, for build scripts.
//!
//! Use it where the weights are computed, or where generated code is checked in. Otherwise the
//! macros of `rlpc` are shorter, and give the same code.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), rlpc_codegen::Error> {
//!     rlpc_codegen::Builder::<&str>::new("Words")
//!         .weights([("the", 120), ("of", 70), ("and", 65)])
//!         .lengths([1, 3])
//!         .write("words.rs")
//! }
//! ```
//!
//! The crate then depends on `rlpc`, and takes the code in with
//! `include!(concat!(env!("OUT_DIR"), "/words.rs"));`.
//!
//! | feature, on by default | what it adds |
//! |---|---|
//! | `builder` | `Builder`, and the formatter that it needs |
//! | `files` | the readers behind `Builder::weights_file`, `sample_file` and `codewords_file` |
//! | `serde` | the reader behind `Builder::profile_file` |

#![forbid(unsafe_code)]

mod alphabet;
#[cfg(feature = "builder")]
mod builder;
mod codewords;
mod design;
mod fault;
mod input;
mod integer;
mod item;
#[cfg(feature = "serde")]
mod message;
mod print;
mod shares;
mod slots;
mod spec;
#[cfg(feature = "strings")]
mod strings;
mod suggest;
mod symbol;
mod visible;

#[cfg(feature = "builder")]
pub use builder::{
    Builder, Error, IntoCodeword, IntoColumn, IntoSymbol, IntoWeight, Messages, SolvedCode,
    SymbolKind,
};
pub use rlpc_solver::{Cost, Decimal, Lengths};
pub use spec::Optimize;

/// For `rlpc-macros` and `rlpc-cli` alone, which are pinned to this version.
///
/// A front end fills in a [`Spec`](internal::Spec). `Spec::design` checks and solves it, and the
/// [`Design`](internal::Design) is printed as an [`Item`](internal::Item).
#[doc(hidden)]
pub mod internal {
    pub use rlpc_solver::MAX_SYMBOLS;
    #[cfg(feature = "serde")]
    pub use rlpc_tables::message::{Kind, MAX_DEPTH};
    pub use rlpc_tables::tree::TreeNode;

    pub use crate::alphabet::SymbolList;
    pub use crate::design::{CodeFigures, Design, ListedDesign, RangeDesign, SymbolDesign};
    pub use crate::fault::{Fault, Key, SpecPlace};
    #[cfg(feature = "files")]
    pub use crate::input::route::{Route, delimiter_name, delimiter_named};
    pub use crate::integer::{Integer, IntegerType};
    pub use crate::item::{Item, ItemKind};
    #[cfg(feature = "serde")]
    pub use crate::message::{
        DesignedNode, FieldBits, MessageDesign, NodeSymbol, Role, SizeReport,
    };
    #[cfg(feature = "builder")]
    pub use crate::print::source::{format_expansion, format_file, skip_rustfmt};
    #[cfg(feature = "strings")]
    pub use crate::print::strings::TextVariant;
    pub use crate::print::stub;
    pub use crate::shares::shares;
    pub use crate::spec::{
        CodewordSource, ColumnKey, FileOptions, MAX_LENGTH, MessageOptions, Pattern, Run, Spec,
        WeightSource,
    };
    #[cfg(feature = "strings")]
    pub use crate::strings::Packed;
    pub use crate::suggest::nearest;
    pub use crate::symbol::{SpecSymbol, SymbolType};
}
