//! The first bytes of our two formats, and of others that a user may hand us by mistake.

use crate::CompressErrorKind;

/// A file starts with these bytes and then its version. No ASCII or UTF-8 text starts with 0x89.
pub(crate) const MAGIC: [u8; 5] = *b"\x89RLPC";

/// The newest version of files and of chunks. Version 2 adds trees, runs and numbers.
pub(crate) const VERSION: u8 = 2;

/// The top four bits of a chunk's first byte are its version plus this.
pub(crate) const CHUNK_TAG_BASE: u8 = 9;

/// The version of the chunk that starts with `first`, if that may be a chunk of any version.
pub(crate) fn chunk_version(first: u8) -> Option<u8> {
    (first >> 4).checked_sub(CHUNK_TAG_BASE).filter(|version| (1..=VERSION + 1).contains(version))
}

/// What a file becomes if a program reads it as text and writes it out again.
const CONVERTED: &str = "an rlpc file that was converted as text, which cannot be undone";

/// A file's reader looks at only six bytes, so no signature here is longer.
const KNOWN_FORMATS: &[(&[u8], &str)] = &[
    (&MAGIC, "an rlpc file, which `io::Decoder` and `rlpc decompress` read"),
    (b"\x1F\x8B", "a gzip file"),
    (b"\x28\xB5\x2F\xFD", "a zstd file"),
    (b"\x04\x22\x4D\x18", "an LZ4 file"),
    (b"\xFD7zXZ", "an xz file"),
    (b"BZh", "a bzip2 file"),
    (b"PK\x03\x04", "a zip archive"),
    (b"7z\xBC\xAF\x27", "a 7z archive"),
    (b"\xFF\xFE", "UTF-16 text, which is what `>` in Windows PowerShell makes of binary data"),
    // The magic number in UTF-8, after 0x89 was read as invalid, or as a character of Latin-1,
    // Windows-1252 or code page 437.
    ("\u{FFFD}RLP".as_bytes(), CONVERTED),
    ("\u{89}RLP".as_bytes(), CONVERTED),
    ("\u{2030}RLP".as_bytes(), CONVERTED),
    ("\u{EB}RLP".as_bytes(), CONVERTED),
];

/// The error for input that starts with `bytes`, which are not of the format that was expected.
pub(crate) fn other_format(bytes: &[u8]) -> CompressErrorKind {
    let known = KNOWN_FORMATS.iter().find(|(signature, _)| bytes.starts_with(signature));
    let is_chunk =
        bytes.first().is_some_and(|&byte| chunk_version(byte).is_some_and(|v| v <= VERSION));
    let chunks =
        is_chunk.then_some("bare rlpc chunks, which the function `rlpc::decompress` reads");
    CompressErrorKind::OtherFormat { name: known.map(|format| format.1).or(chunks) }
}
