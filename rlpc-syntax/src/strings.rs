//! Runs the stages of `packed_strings!`: parse, pack, print.

use proc_macro2::TokenStream;
use rlpc_codegen::internal::Packed;
use syn::Error;

use crate::expand::watch;
use crate::parse::strings::Strings;

/// The expansion of `packed_strings!`. After an error the item is still defined, with no strings,
/// so that its uses cause no further errors.
pub fn expand(input: TokenStream) -> TokenStream {
    let strings: Strings = match syn::parse2(input) {
        Ok(strings) => strings,
        Err(error) => return error.into_compile_error(),
    };
    let (packed, mut tokens) = match pack(&strings) {
        Ok(packed) => {
            let file = strings.file.as_ref().map(|(path, _)| path.as_path());
            (packed, watch(file, &strings.paths.variables))
        }
        Err(error) => (Packed::empty(), error.into_compile_error()),
    };
    tokens.extend(match &strings.variants {
        Some(variants) => packed.to_enum(&strings.item, variants, &strings.texts),
        None => packed.to_static(&strings.item),
    });
    tokens
}

fn pack(strings: &Strings) -> syn::Result<Packed> {
    if let Some(errors) = &strings.errors {
        return Err(errors.clone());
    }
    match &strings.file {
        Some((path, span)) => Packed::from_lines(path).map_err(|error| Error::new(*span, error)),
        None => Packed::new(&strings.texts)
            .map_err(|error| Error::new(strings.spans[error.index], error.message)),
    }
}
