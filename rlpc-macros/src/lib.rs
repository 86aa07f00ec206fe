//! The macros of `rlpc`. Depend on that crate, which re-exports them.
//!
//! This crate holds only their entry points and their docs. `rlpc-syntax` does the work.

#![forbid(unsafe_code)]

use proc_macro::TokenStream;
use rlpc_syntax::expand;

/// Declares a prefix code, which the compiler solves.
///
/// ```
/// use rlpc::{Code, reserved_code};
///
/// reserved_code! {
///     /// The methods of a request.
///     pub struct Method: &str;
///     weights = { "GET" => 80, "POST" => 15, "PUT" => 5 },
///     lengths = [1, 3],
/// }
///
/// let bytes = Method.encode(&["GET", "PUT"])?;
/// assert_eq!(Method.decode(&bytes, 2)?, ["GET", "PUT"]);
/// # Ok::<(), rlpc::Error>(())
/// ```
///
/// It defines a unit struct that implements `Code`, or `DigitCode` if the radix is above 2. The
/// struct's doc page lists its codewords. The symbols are of an integer type, `char`, `bool`,
/// `&str`, or any type whose values are paths that a `match` accepts.
///
/// Options come in any order, and their values are literals:
///
/// | option | meaning |
/// |---|---|
/// | `symbols = 1..=9`, `[b'a'..=b'z', b' ']` | the alphabet, in declared order |
/// | `weights = [50, 0.25]` | one weight for each of `symbols` |
/// | `weights = { 'e' => 12.7, 't' => 9.1 }` | pairs, which declare the alphabet unless `symbols` does |
/// | `weights = { 0 => 70, 1..=9 => 12, _ => 1 }` | pairs with ranges, and `_` for all other values; the struct then implements `RangeCode` |
/// | `weights = file("letters.csv")` | pairs, from a file relative to `Cargo.toml` |
/// | `weights = file("words.tsv", symbol = "lemma", weight = 3)` | the same, with columns named by heading or by number |
/// | `weights = sample("book.txt")` | counts of a file's bytes, characters or words |
/// | `weights = profile("wire.json")` | a profile of whole serde values; the struct then implements `MessageCode` and `SeriesCode` |
/// | `max_depth = 16`, `max_items = 1000` | with a profile: how deeply a message may nest, and the most items in all its sequences, maps and strings |
/// | `version = 3` | with a profile and `fingerprint`: the first byte of a packet |
/// | `removed = ["message.pressure"]` | with a profile: fields that the type no longer has, which a reader skips |
/// | `lengths = [1, 2, 4]`, `1..=12`, `3..` | the allowed codeword lengths; by default, any |
/// | `max_distinct = 3` | use at most this many different lengths, the best ones |
/// | `within_percent = 1` | take the code that unpacks fastest, with at most this many percent more bits than Huffman's |
/// | `cost = power(2)`, `exponential(1.5)`, `{ 4 => 1, 8 => 3 }` | minimise the mean of this function of length |
/// | `radix = 3` | the base of the codewords' digits, from 2 to 256 |
/// | `codeword_lengths = [1, 2, 2]` | these lengths, with no solving; 0 leaves a symbol out |
/// | `codewords = { (0, 1) => "11", (1, 1) => "011" }`, `file("white.tsv")` | these codewords, with no other options but `optimize` and `crate`; the struct then implements `ListedCode` |
/// | `fingerprint = 0x1A2B3C4D` | fail to compile if the code is no longer this one |
/// | `optimize = size` | no decoding tables; the default is `speed` |
/// | `crate = my_facade::rlpc` | where the generated code finds this library |
#[proc_macro]
pub fn reserved_code(input: TokenStream) -> TokenStream {
    expand::declaration(input.into()).into()
}

/// Gives an enum the constant `CODE`: a prefix code over its variants, which the compiler solves.
///
/// ```
/// use rlpc::{Code, ReservedCode};
///
/// #[derive(Clone, Copy, Debug, PartialEq, ReservedCode)]
/// #[rlpc(lengths = [1, 3])]
/// enum Op {
///     #[rlpc(weight = 60)]
///     Push,
///     #[rlpc(weight = 25)]
///     Pop,
///     #[rlpc(weight = 15, name = "Jmp")]
///     Jump,
/// }
///
/// assert_eq!(Op::CODE.encode(&[Op::Push, Op::Jump])?, [0b0_101_1111]);
/// # Ok::<(), rlpc::Error>(())
/// ```
///
/// | on | `#[rlpc(..)]` | meaning |
/// |---|---|---|
/// | the enum | any option of [`reserved_code!`] but `symbols` and `codewords` | a file's rows, or a sample's words, are matched to the variants' names |
/// | the enum | `tag = OpTag` | for an enum with fields or generics: defines an enum of this name with the same variants but no fields, which gets `CODE` and `From<&Op>` |
/// | a variant | `weight = 60` | its weight, unless the enum gives `weights` |
/// | a variant | `name = "Jmp"` | its name in files and in the fingerprint |
///
/// Adding, removing or moving a variant can change every codeword, and so can a `#[cfg]` on one.
/// Where data is stored, pin the code with `fingerprint`.
#[proc_macro_derive(ReservedCode, attributes(rlpc))]
pub fn derive_reserved_code(input: TokenStream) -> TokenStream {
    expand::derive(input.into()).into()
}

/// Compresses strings while the crate compiles, so that each can still be read by itself.
///
/// ```
/// rlpc::packed_strings! {
///     /// What the display can say.
///     pub enum Text {
///         LowBattery = "The battery is low",
///         Saved = "Settings saved",
///     }
/// }
/// assert_eq!(format!("[{:^16}]", Text::Saved), "[ Settings saved ]");
///
/// rlpc::packed_strings! { pub static DAYS = ["Monday", "Tuesday"]; }
/// assert_eq!(DAYS.get(1).unwrap(), "Tuesday");
/// ```
///
/// | declaration | defines |
/// |---|---|
/// | `enum Text { A = "a", B = "b" }` | an enum that implements `Display`, and whose `text()` is a `PackedStr` |
/// | `static LIST = ["a", "b"];` | a `PackedStrings` |
/// | `static LIST = lines("list.txt");` | the same, from the lines of a UTF-8 file relative to `Cargo.toml` |
///
/// The item's doc page gives its plain and its packed size. After the item, `crate = my_facade::rlpc`
/// says where the generated code finds this library.
///
/// A declaration holds at most 100,000 strings, 4 MiB of text and 60,000 different characters. The
/// packed bytes are not a stable format: a later release may pack the same strings differently.
#[cfg(feature = "strings")]
#[proc_macro]
pub fn packed_strings(input: TokenStream) -> TokenStream {
    rlpc_syntax::strings::expand(input.into()).into()
}
