//! What the parsers of both macros produce.

use rlpc_codegen::internal::{Fault, Item, Spec};

use super::file_path::{Environment, PathReader};
use super::places::Places;

/// An input that names its item, whatever else is wrong with it.
pub struct Parsed {
    /// What the code is printed as.
    pub item: Item,
    /// The options that decide the code.
    pub spec: Spec,
    pub(super) places: Places,
    /// Whether the item is a tag, which the derive has yet to define.
    pub has_tag: bool,
    pub(crate) paths: PathReader,
    /// Mistakes of syntax. The spec lacks the options that hold them.
    pub errors: Vec<syn::Error>,
}

impl Parsed {
    pub(super) fn new(item: Item, spec: Spec, environment: Environment) -> Self {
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
