//! Expansions among names, paths and macros of the user's own.

use crate::exercise;

#[expect(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
#[no_implicit_prelude]
mod crowded {
    mod core {}
    mod std {}
    mod rlpc {}
    struct Result;
    struct Error;
    struct Option;
    struct Some;
    struct None;
    struct Symbol;
    struct Level;
    struct Tables;
    struct CodeCode;
    trait From {}
    trait Clone {}
    const Ok: () = ();
    const Err: () = ();
    macro_rules! include_bytes {
        () => {};
    }

    #[derive(Clone, Copy, Debug, PartialEq, ::rlpc::ReservedCode)]
    #[rlpc(weights = [1; 7])]
    pub(super) enum Code {
        Error,
        Err,
        None,
        Some,
        Result,
        Symbol,
        core,
    }

    #[derive(::rlpc::ReservedCode)]
    #[rlpc(tag = Tag, weights = [1, 2])]
    pub(super) enum Fields {
        Error(u8),
        None,
    }

    const SYMBOLS: u8 = 1;
    const TABLES: u8 = 2;
    ::rlpc::reserved_code! { pub(super) struct Constants: u8; weights = { SYMBOLS => 1, TABLES => 2 } }
    ::rlpc::reserved_code! { pub(super) struct Words: &str; weights = { "a" => 1, "b" => 2 } }
    ::rlpc::reserved_code! { pub(super) struct Far: u64; weights = { 1000 => 1, 0 => 2 } }
    ::rlpc::reserved_code! { pub(super) struct Sparse: u32; weights = { 900_000 => 1, 0 => 2 } }
    ::rlpc::reserved_code! { pub(super) struct Greek: char; weights = { 'α' => 1, 'β' => 2 } }
    ::rlpc::reserved_code! { pub(super) struct Signed: i16; weights = { -1 => 1, 0 => 2 } }
}

#[test]
fn nearby_names_do_no_harm() {
    exercise(&crowded::Code::CODE);
    exercise(&crowded::Tag::CODE);
    exercise(&crowded::Constants);
    exercise(&crowded::Words);
    exercise(&crowded::Far);
    exercise(&crowded::Sparse);
    exercise(&crowded::Greek);
    exercise(&crowded::Signed);
}

/// Declares a code for each way of finding a slot, among the items given, and exercises them all.
macro_rules! every_kind_among {
    ($($item:item)*) => {
        #[allow(dead_code, nonstandard_style)]
        mod among {
            use rlpc::{ReservedCode, reserved_code};

            $($item)*

            #[derive(ReservedCode)]
            #[rlpc(tag = Tag, weights = [1, 2])]
            pub(super) enum Fields { Some(()), None }

            reserved_code! { pub(super) struct Bytes: u8; symbols = 0..3, weights = [1, 2, 3] }
            reserved_code! { pub(super) struct Signed: i16; weights = { -1 => 1, 0 => 2 } }
            reserved_code! { pub(super) struct Wide: i128; weights = { -1 => 1, 0 => 2 } }
            reserved_code! { pub(super) struct Greek: char; weights = { 'α' => 1, 'β' => 2 } }
            reserved_code! { pub(super) struct Flag: bool; weights = { true => 1, false => 2 } }
            reserved_code! { pub(super) struct Words: &str; weights = { "a" => 1, "b" => 2 } }
            reserved_code! { pub(super) struct Far: u64; weights = { 1000 => 1, 0 => 2 } }
            reserved_code! { pub(super) struct Sorted: u32; weights = { 0 => 1, 900_000 => 2 } }
            reserved_code! { pub(super) struct Sparse: u32; weights = { 900_000 => 1, 0 => 2 } }
            reserved_code! { pub(super) struct Long: u8; symbols = 1..3, codeword_lengths = [1, 40] }
            reserved_code! { pub(super) struct Listed: i16; codewords = { -1 => "1", 0 => "01" } }
            reserved_code! { struct Scattered: u32; codewords = { 900_000 => "0", 0 => "1" } }
            reserved_code! { struct Pairs: (u8, u8); codewords = { (0, 1) => "1" } }
            reserved_code! { struct Ternary: u8; weights = { 1 => 1 }, radix = 3 }
            #[cfg(feature = "files")]
            reserved_code! { struct Read: u8; weights = sample("tests/declarations/data/ops.csv") }
        }
        exercise(&among::Tag::CODE);
        exercise(&among::Bytes);
        exercise(&among::Signed);
        exercise(&among::Wide);
        exercise(&among::Greek);
        exercise(&among::Flag);
        exercise(&among::Words);
        exercise(&among::Far);
        exercise(&among::Sorted);
        exercise(&among::Sparse);
        exercise(&among::Long);
        crate::listed::check(&among::Listed, &[(-1, "1"), (0, "01")], 1);
    };
}

#[test]
fn values_named_like_locals_do_no_harm() {
    every_kind_among! {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(super) enum Part { index, window, symbol, symbols, rank, slot }
        use Part::*;
        const length: () = ();
        const gap: () = ();
        static place: () = ();
        static distance: () = ();
        struct value;
        reserved_code! {
            pub(super) struct Parts: Part;
            weights = { index => 1, window => 2, symbol => 3, rank => 4, slot => 5 },
        }
    }
    exercise(&among::Parts);
    assert_eq!(among::Parts.symbols()[..2], [among::Part::index, among::Part::window]);
}

#[test]
fn redefined_primitives_do_no_harm() {
    every_kind_among! {
        struct u8;
        struct u32;
        struct u64;
        struct u128;
        struct usize;
        struct i16;
        struct char;
        struct str;
    }
}

pub(crate) mod facade {
    pub(crate) use rlpc as inner;
}

macro_rules! declare {
    ($(#[$doc:meta])* $vis:vis $name:ident: $ty:ty = $symbols:expr, $($weight:literal)*, $lengths:expr, $cost:expr) => {
        $crate::hygiene::facade::inner::reserved_code! {
            $(#[$doc])*
            $vis struct $name: $ty;
            symbols = $symbols,
            weights = [$($weight),*],
            lengths = $lengths,
            cost = $cost,
            crate = $crate::hygiene::facade::inner,
        }
    };
}

#[test]
fn fragments_of_a_user_s_macro() {
    declare!(
        /// Documented.
        pub(crate) Ranged: i8 = -1..=1, 1 1 9.5, 1..=2, power(2)
    );
    declare!(Listed: &str = ["a", "b"], 1 2, [3, 4..], exponential(2));
    assert_eq!((Ranged.symbols(), Ranged.lengths()), (&[-1, 0, 1][..], &[2, 2, 1][..]));
    assert_eq!((Listed.symbols(), Listed.lengths()), (&["a", "b"][..], &[3, 3][..]));
}

#[test]
#[deny(deprecated)]
fn a_deprecated_variant_raises_no_warning() {
    #[derive(Clone, Copy, Debug, PartialEq, rlpc::ReservedCode)]
    #[rlpc(weights = [1, 1])]
    enum Version {
        #[deprecated]
        Old,
        New,
    }
    exercise(&Version::CODE);
}

#[test]
fn lint_levels_cover_the_whole_expansion() {
    #![deny(deprecated, unfulfilled_lint_expectations)]

    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Old {
        Kept,
        #[deprecated]
        Gone,
    }
    rlpc::reserved_code! { #[allow(deprecated)] struct Allowed: Old; weights = { Old::Kept => 2, Old::Gone => 1 } }
    rlpc::reserved_code! { #[expect(deprecated)] struct Expected: Old; weights = { Old::Kept => 2, Old::Gone => 1 } }
    rlpc::reserved_code! {
        #[cfg_attr(test, allow(deprecated))]
        struct InTests: Old;
        weights = { Old::Kept => 2, Old::Gone => 1 },
    }
    assert_eq!([Allowed.lengths(), Expected.lengths(), InTests.lengths()], [[1, 1]; 3]);
}

#[test]
fn attributes_under_cfg_attr_count_as_plain_ones_do() {
    rlpc::reserved_code! {
        #[cfg_attr(test, derive(Clone, PartialEq), cfg_attr(not(any()), derive(Debug)))]
        #[cfg_attr(any(), derive(Default))]
        struct Derived: u8;
        weights = { 1 => 1 },
    }
    rlpc::reserved_code! { #[cfg_attr(test, cfg(any()))] struct Absent: Missing; weights = { Missing::A => 1 } }
    let copies = [Derived, Default::default()];
    assert_eq!(copies[0], copies[1]);
}
