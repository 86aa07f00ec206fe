//! The error for a file that is not there. Part of it is the system's own text, so it cannot be a
//! compile-fail case.

#![cfg(feature = "files")]

use quote::quote;
use rlpc_syntax::expand;

#[test]
fn one_error_names_the_file_and_the_cause() {
    let cause = std::fs::File::open("absent.csv").unwrap_err();
    for source in [quote!(file), quote!(sample)] {
        let declaration = quote!(struct Missing: u8; weights = #source("absent.csv"));
        let expansion = expand::declaration(declaration).to_string();
        assert_eq!(expansion.matches("compile_error").count(), 1, "{expansion}");
        let message = format!("absent.csv: cannot read the file: {cause}");
        assert!(expansion.contains(&message), "{expansion}");
    }
}
