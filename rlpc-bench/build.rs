//! Writes the declarations that are too long to keep as source.

use std::path::PathBuf;
use std::{env, fs};

use httlib_huffman::encoder::table::ENCODE_TABLE;

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(out_dir.join("byte.rs"), byte_enum())?;
    fs::write(out_dir.join("hpack.rs"), hpack_code())
}

/// `Byte`: an enum with a variant for each byte, and the codewords of the code `English`.
fn byte_enum() -> String {
    let variants: String =
        (0..=255).map(|byte| format!("#[rlpc(name = \"{byte}\")] V{byte},")).collect();
    let options = "weights = file(\"data/english.csv\"), max_distinct = 3";
    let derives = "Clone, Copy, PartialEq, ReservedCode";
    format!("#[derive({derives})] #[rlpc({options})] enum Byte {{ {variants} }}")
}

/// `Huffman`: HPACK's code, as `examples/hpack` declares it, with the lengths in the peer's table.
fn hpack_code() -> String {
    let lengths = Vec::from_iter(ENCODE_TABLE[..256].iter().map(|&(length, _)| length));
    let options = format!("symbols = 0..=255, codeword_lengths = {lengths:?}");
    format!("rlpc::reserved_code! {{ struct Huffman: u8; {options} }}")
}
