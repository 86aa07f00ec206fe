//! Prefix codes that the compiler solves and vector instructions decode.
//!
//! A Huffman code has many codeword lengths, which makes it slow to decode. A *reserved-length* code
//! uses only the lengths that you allow, or only a few, and its output is a little larger. This
//! crate finds the exactly optimal such code at compile time. A declaration yields the same code in
//! every release.
//!
//! ```
//! use rlpc::{Code, reserved_code};
//!
//! reserved_code! {
//!     /// The change from one reading to the next.
//!     pub struct Delta: i8;
//!     symbols = -3..=3,
//!     weights = [1, 4, 20, 50, 20, 4, 1],
//!     max_distinct = 2,
//! }
//!
//! let readings = [0, 0, 1, 0, -1, 0, 3, 0].repeat(1000);
//! let frame = Delta.pack(&readings)?;
//! assert!(frame.len() < readings.len() / 3);
//! assert_eq!(Delta.unpack(&frame)?, readings);
//! # Ok::<(), rlpc::Error>(())
//! ```
//!
//! # Making a code
//!
//! | from | use |
//! |---|---|
//! | numbers, characters or strings, with weights in a list, a file or a sample | [`reserved_code!`] |
//! | integers or characters of any size, by ranges and an escape | [`reserved_code!`], which then gives a [`RangeCode`] |
//! | whole values of a serde type | [`reserved_code!`] with a profile, which gives a `MessageCode` and a `SeriesCode` |
//! | codewords that a standard lists, as fax and video do | [`reserved_code!`], which then gives a [`ListedCode`] |
//! | an enum | [`#[derive(ReservedCode)]`](ReservedCode) |
//! | a build script | `Builder`, in the crate `rlpc-codegen` |
//! | lengths that are known only at run time, or that the solver finds then | [`Codebook`] |
//!
//! The command `rlpc tradeoff`, from the crate `rlpc-cli`, shows what each number of lengths costs on
//! your data.
//!
//! # Using it
//!
//! A code over an alphabet implements [`Code`], or [`DigitCode`] if its radix is above 2.
//!
//! | for | write | read |
//! |---|---|---|
//! | many symbols: a *frame*, which is fastest, and whose header has the count and the code's fingerprint | [`pack`](Code::pack) | [`unpack`](Code::unpack), or [`open`](Code::open) for random access and scans |
//! | short messages and standards: a *stream*, with no header | [`encode`](Code::encode) | [`decode`](Code::decode) |
//! | codewords among other fields | [`write`](Code::write), to a [`BitWriter`] | [`read`](Code::read), from a [`BitReader`] |
//!
//! Bad input gives an [`Error`] that says what and where, and never a panic. Frames and streams
//! have no checksum, so damaged input may also decode to the wrong symbols.
//!
//! # Features
//!
//! | feature | default | adds |
//! |---|---|---|
//! | `macros` | yes | the macro and the derive |
//! | `files` | yes | `weights = file(..)` and `sample(..)` |
//! | `std` | yes | bit I/O over `std::io`, and `alloc` |
//! | `alloc` | with `std` | the calls that return a `Vec`, and [`Codebook`] |
//! | `serde` | no | `weights = profile(..)`, `MessageCode` and `SeriesCode`; with `std`, `Profile` |
//! | `strings` | no | `packed_strings!`, which compresses a program's text at compile time; turns on `macros` |
//! | `solver` | no | `rlpc::solver`, to find lengths at run time |
//! | `compress` | no | `compress`, `numbers`, `io::Encoder` and `Codebook::fit`, which solve a code at run time and store it with the data; turns on `std` and `solver` |
//!
//! Without `std` and `alloc`, the `_into` calls, `read` and `write` remain, and so do the vector
//! kernels. The folder `docs`, in this crate's source, has the rest of the manual.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "compress")]
#[doc(inline)]
pub use rlpc_compress::{
    CompressError, CompressErrorKind, CompressOptions, Element, compress, compress_into,
    decompress, decompress_into, io, max_compressed_len, numbers,
};
#[cfg(feature = "strings")]
pub use rlpc_macros::packed_strings;
#[cfg(feature = "macros")]
pub use rlpc_macros::{ReservedCode, reserved_code};
#[cfg(feature = "serde")]
pub use rlpc_messages::{
    MessageCode, MessageError, MessageErrorKind, Packet, PacketReader, Series, SeriesCode,
};
#[cfg(all(feature = "serde", feature = "std"))]
pub use rlpc_messages::{Profile, ProfileError};
#[cfg(feature = "std")]
pub use rlpc_runtime::IoError;
pub use rlpc_runtime::{
    BitRead, BitReader, BitWrite, BitWriter, Code, CodeRef, Codeword, DigitCode, Digits, Error,
    Frame, FrameBlocks, FrameInfo, FrameIter, ListedCode, Position, RangeCode, RangeValue, Result,
    Unit, bits, kernel_name,
};
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub use rlpc_runtime::{Codebook, CodebookSymbol};
#[cfg(feature = "strings")]
pub use rlpc_runtime::{PackedStr, PackedStrings};
#[cfg(feature = "solver")]
#[doc(inline)]
pub use rlpc_solver as solver;

#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "serde")]
    pub use rlpc_messages::v1 as messages_v1;
    #[cfg(feature = "strings")]
    pub use rlpc_runtime::strings;
    pub use rlpc_runtime::{v1, v2};
}

/// Runs the Rust blocks of the manual.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident: $path:literal,)*) => { $(#[doc = include_str!($path)] mod $name {})* };
    }

    #[cfg(feature = "compress")]
    pages! {
        readme: "../README.md",
        compression: "../docs/compression.md",
        numbers: "../docs/numbers.md",
    }

    #[cfg(feature = "strings")]
    pages! {
        strings: "../docs/strings.md",
    }

    pages! {
        firmware: "../docs/firmware.md",
        format: "../docs/format.md",
        guide: "../docs/guide.md",
        listed_codewords: "../docs/listed-codewords.md",
        options: "../docs/options.md",
        recipes: "../docs/recipes.md",
        solver: "../docs/solver.md",
    }
}
