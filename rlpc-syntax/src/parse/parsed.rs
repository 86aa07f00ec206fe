//! What the parsers of both macros produce.

use rlpc_codegen::internal::{Fault, Item, Spec};

use super::file_path::{Environment, PathReader};
use super::places::Places;

/// A macro's input, parsed as far as possible. The item is always known, even if there are errors.
pub struct Parsed {
    /// What the code is printed as.
    pub item: Item,
    /// The options that decide the code.
    pub spec: Spec,
    pub(super) places: Places,
    /// Whether the item is a tag, which the derive has yet to define.
    pub has_tag: bool,
    pub(crate) paths: PathReader,
    /// The syntax errors. An option that has one is left out of the spec.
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
