//! Turns the macros' input into a spec, and remembers where each part of it was written.

mod attributes;
mod declaration;
mod derive;
mod file_options;
mod file_path;
mod lists;
mod names;
pub(crate) mod opaque;
mod options;
mod places;
mod values;

use rlpc_codegen::internal::{Fault, Item, Spec};

pub use self::declaration::declaration;
pub use self::derive::derive;
pub use self::file_path::Environment;
use self::file_path::PathReader;
pub use self::options::option;
use self::places::Places;

/// An input that names its item, whatever else is wrong with it.
pub struct Parsed {
    /// What the code is printed as.
    pub item: Item,
    /// The options that decide the code.
    pub spec: Spec,
    places: Places,
    /// Whether the item is a tag, which the derive has yet to define.
    pub has_tag: bool,
    pub(crate) paths: PathReader,
    /// Mistakes of syntax. The spec lacks the options that hold them.
    pub errors: Vec<syn::Error>,
}

impl Parsed {
    fn new(item: Item, spec: Spec, environment: Environment) -> Self {
        let places = Places::new(item.name.span());
        Self {
            item,
            spec,
            places,
            has_tag: false,
            paths: PathReader::new(environment),
            errors: Vec::new(),
        }
    }

    /// A fault of the spec, as an error on the tokens that caused it.
    pub fn error(&self, fault: Fault) -> syn::Error {
        self.places.error(fault.place, fault.message)
    }
}
