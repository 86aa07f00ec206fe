//! Compressed files, through `std::io`.
//!
//! A file has a magic number, a version, a checksum on each chunk and an end mark. The commands
//! `rlpc compress` and `rlpc decompress` write and read the same files.
//!
//! ```
//! # use rlpc_compress as rlpc;
//! use std::io::{Read, Write};
//!
//! let mut encoder = rlpc::io::Encoder::new(Vec::new());
//! encoder.write_all(&b"abracadabra".repeat(100))?;
//! let file = encoder.finish()?;
//!
//! let mut text = String::new();
//! rlpc::io::Decoder::new(&file[..]).read_to_string(&mut text)?;
//! assert_eq!(text, "abracadabra".repeat(100));
//! # Ok::<(), std::io::Error>(())
//! ```

mod auto_finish;
mod decoder;
mod encoder;
mod seek;

pub use auto_finish::AutoFinishEncoder;
pub use decoder::Decoder;
pub use encoder::Encoder;
