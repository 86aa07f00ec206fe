//! What each front end prints, kept in `snapshots/` to be read as a user would read it.
//!
//! After changing the output, run with `UPDATE_EXPECT=1` and read the files again.

use expect_test::expect_file;
use proc_macro2::TokenStream;
use quote::quote;
use rlpc_codegen::internal::format_expansion;
use rlpc_codegen::{Builder, Optimize};
use rlpc_syntax::expand;

const ELISION: &str = "        ...\\";

/// The expansion, with only the first two rows and the last of a long table.
fn abridged(expansion: TokenStream) -> String {
    let source = format_expansion(expansion);
    let is_row = |line: &str| line.trim_start().starts_with("\\x") && line.ends_with('\\');
    let mut lines = Vec::from_iter(source.lines());
    let runs = lines.chunk_by(|above, below| is_row(above) && is_row(below));
    lines = runs
        .flat_map(|run| run.iter().copied().take(2).chain(run.get(2).map(|_| ELISION)))
        .collect();
    lines.join("\n") + "\n"
}

#[test]
fn declaration() {
    let expansion = expand::declaration(quote! {
        /// Leading digits, weighted by Benford's law.
        pub struct Digit: u8;
        symbols = 1..=9,
        weights = [0.301, 0.176, 0.125, 0.097, 0.079, 0.067, 0.058, 0.051, 0.046],
        lengths = [1, 2, 4, 8],
    });
    expect_file!["snapshots/declaration.rs"].assert_eq(&abridged(expansion));
}

#[test]
fn derive() {
    let expansion = expand::derive(quote! {
        #[rlpc(tag = OpTag, lengths = [1, 3])]
        pub enum Op<T> {
            #[rlpc(weight = 25)] Pop,
            #[rlpc(weight = 60)] Push(T),
            #[rlpc(weight = 15, name = "Jmp")] Jump { to: u16 },
        }
    });
    expect_file!["snapshots/derive.rs"].assert_eq(&abridged(expansion));
}

/// This one is kept in the crate `user-strict`, which compiles it.
#[test]
fn builder() {
    let words = Builder::<&str>::new("Words").weights([("of", 70), ("the", 120), ("and", 65)]);
    let source = words.lengths([1, 3]).optimize(Optimize::Size).generate().unwrap();
    expect_file!["../../../tests/crates/strict/src/checked_in.rs"].assert_eq(&source);
}
