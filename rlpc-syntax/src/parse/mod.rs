//! Turns the macros' input into a spec, and remembers where each part of it was written.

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

use rlpc_codegen::internal::{Item, Spec};

pub use self::declaration::declaration;
pub use self::derive::derive;
pub(crate) use self::places::Places;

/// An input that names its item, whatever else is wrong with it.
pub struct Parsed {
    pub(crate) item: Item,
    /// The options that decide the code.
    pub spec: Spec,
    pub(crate) places: Places,
    /// Whether the item is a tag, which the derive has yet to define.
    pub(crate) has_tag: bool,
    /// The environment variables that the path of the input file was made from.
    pub(crate) variables: Vec<String>,
    /// Mistakes of syntax. The spec lacks the options that hold them.
    pub(crate) errors: Vec<syn::Error>,
}

impl Parsed {
    fn new(item: Item, spec: Spec) -> Self {
        let places = Places::new(item.name.span());
        Self { item, spec, places, has_tag: false, variables: Vec::new(), errors: Vec::new() }
    }
}

fn is_deprecated(attributes: &[syn::Attribute]) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident("deprecated"))
}
