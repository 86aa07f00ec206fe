//! A chunk's header, and the numbers that the format fixes.

use rlpc_runtime::compress::varint;

use super::fields::{take_byte, take_count};
use crate::signature::{self, CHUNK_TAG_BASE, VERSION};
use crate::{CompressErrorKind, Element};

/// The most bytes that a chunk can hold, before compression.
pub(crate) const MAX_CHUNK: usize = 128 << 10;

/// The chunks in a *group*. A chunk can reuse a code only from an earlier chunk of its group.
pub(crate) const GROUP: usize = 8;

/// The most by which our encoder makes a chunk grow: the header, and a method for each of four
/// sections. A chunk that would grow by more is written as bytes.
pub(crate) const MAX_OVERHEAD: usize = 1 + varint::len(MAX_CHUNK as u64) as usize + 4;

/// A section of runs holds three sections. Those may be runs too, but theirs may not.
pub(super) const RUN_LEVELS: u8 = 2;

/// In the first byte, this bit marks the last chunk. The bits below it give the element.
const LAST: u8 = 0b1000;

/// The first byte of a section, which says how the rest is stored.
pub(super) mod method {
    /// The bytes as they are.
    pub(in super::super) const STORED: u8 = 0;
    /// One byte, which all the others repeat.
    pub(in super::super) const REPEATED: u8 = 1;
    /// A stored code, and blocks in that code.
    pub(in super::super) const NEW_CODE: u8 = 2;
    /// Blocks in the code that this section last stored.
    pub(in super::super) const PREVIOUS_CODE: u8 = 3;
    /// The bytes that differ from a common one, and the gaps between them.
    pub(in super::super) const RUNS_OF_ONE_BYTE: u8 = 4;
    /// The bytes that differ from the one before, and the gaps between them.
    pub(in super::super) const RUNS_OF_ANY_BYTE: u8 = 5;
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ChunkHeader {
    pub(crate) version: u8,
    pub(crate) element: Element,
    pub(crate) is_last: bool,
    /// The chunk's size once decompressed: at most [`MAX_CHUNK`].
    pub(crate) len: usize,
}

impl ChunkHeader {
    /// Reads the header at the start of `bytes`, and returns it with the bytes after it.
    #[inline]
    pub(crate) fn read(bytes: &[u8]) -> Result<(Self, &[u8]), CompressErrorKind> {
        let mut rest = bytes;
        let first = take_byte(&mut rest)?;
        let version =
            signature::chunk_version(first).ok_or_else(|| signature::other_format(bytes))?;
        if version > VERSION {
            return Err(CompressErrorKind::UnknownVersion { version });
        }
        let element =
            Element::from_number(version, first & (LAST - 1)).ok_or(CompressErrorKind::Damaged)?;
        let len = take_count(&mut rest, 0..=MAX_CHUNK)?;
        Ok((Self { version, element, is_last: first & LAST != 0, len }, rest))
    }

    /// Writes the header at the start of `out`, and returns its size.
    pub(super) fn write(self, out: &mut [u8]) -> usize {
        let size = 1 + usize::from(varint::len(self.len as u64));
        let tag = CHUNK_TAG_BASE + self.version;
        out[0] = tag << 4 | if self.is_last { LAST } else { 0 } | self.element.number();
        varint::write(self.len as u64, &mut out[1..size]);
        size
    }

    /// How many whole elements the chunk holds. Each section has this many bytes.
    pub(super) fn elements(self) -> usize {
        self.len / self.element.size()
    }
}
