//! Prints a solved code as Rust. Printing cannot fail.
//!
//! Generated code may be checked in and compiled with a later `rlpc`. So it uses only `core` and
//! the items that `rlpc` promises to keep, by absolute paths, and syntax that is valid in every
//! edition since 2018.
//!
//! It also shares a scope with the user's constants, and a `let` or a parameter cannot shadow a
//! constant. So its own items and locals begin with `RLPC_` or `rlpc_`.

mod decoder;
mod docs;
mod listed;
mod literals;
#[cfg(feature = "serde")]
mod message_docs;
#[cfg(feature = "serde")]
mod messages;
mod paths;
mod printer;
mod ranges;
mod slots;
#[cfg(feature = "builder")]
pub(crate) mod source;
#[cfg(feature = "strings")]
pub(crate) mod strings;
mod symbols;
mod tables;
mod template;

use proc_macro2::TokenStream;

use crate::design::Design;
use crate::item::Item;
use crate::spec::{Spec, WeightSource};

impl Design {
    /// The code as the definition of `item`.
    pub fn to_tokens(&self, item: &Item) -> TokenStream {
        match self {
            Self::Symbols(design) => symbols::print(design, item),
            Self::Ranges(design) => ranges::print(design, item),
            Self::Listed(design) => listed::print(design, item),
            #[cfg(feature = "serde")]
            Self::Messages(design) => messages::print(design, item),
        }
    }
}

/// An empty code with every method. The macro emits it along with a compile error, so that uses of
/// the code do not cause further errors.
///
/// It is of the kind that `spec` asks for, unless the item or the symbols' type rules that kind out.
pub fn stub(item: &Item, spec: &Spec) -> TokenStream {
    let docs = vec!["The declaration of this code has an error.".to_owned()];
    match spec.weights {
        _ if spec.codewords.is_some() => listed::stub(item, spec, &docs),
        Some(WeightSource::Arms(_)) if spec.symbol_type.escape().is_some() => {
            ranges::stub(item, spec, &docs)
        }
        #[cfg(feature = "serde")]
        Some(WeightSource::Profile(_))
            if matches!(item.kind, crate::item::ItemKind::Struct { .. }) =>
        {
            messages::stub(item, spec, &docs)
        }
        _ => symbols::stub(item, spec, docs),
    }
}
