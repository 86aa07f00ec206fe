//! Codes by every route, in a crate with no allocator that lets no diagnostic pass.

#![no_std]
#![forbid(missing_docs, unsafe_code)]
#![deny(warnings, clippy::pedantic, clippy::nursery, rust_2018_idioms)]
#![deny(missing_copy_implementations, missing_debug_implementations, trivial_numeric_casts)]
#![deny(unreachable_pub, unused_qualifications, unused_results)]

/// Codes from `reserved_code!`.
#[forbid(dead_code, clippy::pedantic)]
pub mod declared {
    use core::cmp::Ordering;

    use rlpc::reserved_code;

    reserved_code! {
        /// Request methods.
        pub struct Methods: &str;
        weights = file("data/methods.csv"),
        max_distinct = 2,
        cost = power(2),
    }
    reserved_code! {
        pub struct Statuses: u16;
        weights = { 200 => 90, 404 => 9, 500 => 1 },
        lengths = [1, 3],
    }
    reserved_code! { pub struct Markup: &str; weights = file("data/markup.json") }
    reserved_code! { pub struct Sampled: u8; weights = sample("data/methods.csv") }
    reserved_code! { pub struct Ternary: u8; weights = { 1 => 1, 2 => 1 }, radix = 3 }
    reserved_code! { pub struct Tiny: i8; weights = { -128 => 1, 127 => 2 } }
    reserved_code! { pub struct Status: u16; weights = { 404 => 1, 200 => 2, 900 => 3 } }
    reserved_code! { pub struct Scattered: u64; weights = { 9_000_000_000 => 1, 0 => 2 } }
    reserved_code! { pub struct Greek: char; symbols = 'α'..='ω', weights = [1; 25] }
    reserved_code! { pub struct Flag: bool; weights = { true => 1, false => 2 }, optimize = size }
    reserved_code! { pub struct Order: Ordering; weights = { Ordering::Less => 1 } }
    reserved_code! { pub struct Runs: u16; codewords = { 0 => "1", 1728 => "01", 64 => "001" } }
    reserved_code! { pub struct Pairs: (u8, Option<i8>); codewords = { (0, Some(-1)) => "1" } }
    reserved_code! { struct Private: u8; weights = { 1 => 1 } }

    /// The only use of a private code.
    pub const PRIVATE: u32 = Private.fingerprint();
}

/// Codes from `#[derive(ReservedCode)]`.
#[forbid(dead_code, clippy::pedantic)]
pub mod derived {
    use rlpc::ReservedCode;

    /// A request's method.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, ReservedCode)]
    #[rlpc(weights = file("data/methods.csv"), max_distinct = 2, cost = power(2))]
    pub enum Method {
        /// Fetches.
        Get,
        /// Submits.
        Post,
        /// Replaces.
        Put,
        /// Fetches only headers.
        Head,
        /// Removes.
        #[rlpc(name = "Delete")]
        Remove,
        /// Changes.
        Patch,
    }

    /// A response's status, named as a number is.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, ReservedCode)]
    #[rlpc(lengths = [1, 3])]
    pub enum Status {
        /// All is well.
        #[rlpc(weight = 90, name = "200")]
        Ok,
        /// There is no such page.
        #[rlpc(weight = 9, name = "404")]
        NotFound,
        /// The server is at fault.
        #[rlpc(weight = 1, name = "500")]
        Error,
    }

    /// Something that happened.
    #[derive(Debug, ReservedCode)]
    #[rlpc(tag = EventTag)]
    #[non_exhaustive]
    pub enum Event<'a, T> {
        /// Time passed.
        #[rlpc(weight = 9)]
        Tick,
        /// A value arrived.
        #[rlpc(weight = 1, name = "`*/|<b>\n```")]
        Value(&'a T),
    }
}

/// Codes from the build script.
pub mod built {
    include!(concat!(env!("OUT_DIR"), "/methods.rs"));
    include!(concat!(env!("OUT_DIR"), "/statuses.rs"));
    include!(concat!(env!("OUT_DIR"), "/markup.rs"));
    include!(concat!(env!("OUT_DIR"), "/kinds.rs"));
}

/// A generated file that is checked in.
#[rustfmt::skip]
pub mod checked_in;

/// Generated files need nothing from the prelude.
#[no_implicit_prelude]
pub mod without_prelude {
    ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/kinds.rs"));
}

/// Items from `packed_strings!`.
#[forbid(dead_code, clippy::pedantic)]
pub mod packed {
    rlpc::packed_strings! { pub enum Text { Yes = "yes", No = "no" } }
    rlpc::packed_strings! { pub static LINES = lines("data/methods.csv"); }
    rlpc::packed_strings! { #[deprecated] pub enum Old { Gone = "gone" } }
    rlpc::packed_strings! { #[cfg(any())] pub enum Absent { Never = "never" } }
}
