//! A chunk's header, and the numbers that the format fixes.

use rlpc_runtime::compress::varint;
use rlpc_tables::message::Kind;

use super::fields::{take_byte, take_count};
use crate::numbers::{KINDS, element_of_kind};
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

/// In place of the element, this marks a chunk of numbers, whose header has one more byte. That
/// byte's high four bits are the type. Its low four are the element if the body is sections, or
/// `NUMBERS` again if the body is ranges.
const NUMBERS: u8 = 7;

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
    /// The type, in a chunk of numbers.
    pub(crate) kind: Option<Kind>,
    /// Whether those numbers have a body of ranges, in place of sections.
    pub(crate) has_ranges: bool,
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
        let mut number = first & (LAST - 1);
        let len = take_count(&mut rest, 0..=MAX_CHUNK)?;
        let mut kind = None;
        if number == NUMBERS && version > 1 {
            let byte = take_byte(&mut rest)?;
            kind = Some(*KINDS.get(usize::from(byte >> 4)).ok_or(CompressErrorKind::Damaged)?);
            number = byte & 0xF;
        }
        let ranges_of = kind.filter(|_| number == NUMBERS);
        let element = ranges_of.map(element_of_kind).or(Element::from_number(version, number));
        let element = element.ok_or(CompressErrorKind::Damaged)?;
        let (has_ranges, is_last) = (ranges_of.is_some(), first & LAST != 0);
        Ok((Self { version, element, kind, has_ranges, is_last, len }, rest))
    }

    /// Writes the header at the start of `out`, and returns its size.
    pub(super) fn write(self, out: &mut [u8]) -> usize {
        let mut size = 1 + usize::from(varint::len(self.len as u64));
        varint::write(self.len as u64, &mut out[1..size]);
        let mut number = if self.has_ranges { NUMBERS } else { self.element.number() };
        if let Some(index) =
            self.kind.and_then(|kind| KINDS.iter().position(|&known| known == kind))
        {
            out[size] = (index as u8) << 4 | number;
            (size, number) = (size + 1, NUMBERS);
        }
        out[0] =
            (CHUNK_TAG_BASE + self.version) << 4 | if self.is_last { LAST } else { 0 } | number;
        size
    }

    /// How many whole elements the chunk holds. Each section has this many bytes.
    pub(super) fn elements(self) -> usize {
        self.len / self.element.size()
    }
}
