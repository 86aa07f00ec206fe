//! A frame's header: its version, fingerprint, count and size.

use super::{STEPS_BLOCK, TREE_BLOCK};
use crate::base::tables::Tables;
use crate::base::varint::{self, VarintError};
use crate::{Error, Result, Unit};

/// The version of a frame whose blocks are laid out by steps.
const STEPS_VERSION: u8 = 1;
/// The version of a frame whose blocks are laid out as a tree.
const TREE_VERSION: u8 = 2;
/// The bytes of the version and the fingerprint.
const FIXED_LEN: usize = 5;
/// The widest entry of a block index.
pub(super) const MAX_ENTRY_LEN: usize = 8;

/// What a frame's header says, which can be read without the frame's code.
///
/// ```
/// # use rlpc_runtime as rlpc;
/// use rlpc::{Code, Codebook, FrameInfo};
///
/// let book = Codebook::<u8>::from_lengths([1, 2, 2])?;
/// let frame = book.pack(&[0, 2, 1, 0])?;
/// let info = FrameInfo::parse(&frame)?;
/// assert_eq!((info.fingerprint(), info.count()), (book.fingerprint(), 4));
/// assert_eq!(info.size(), frame.len() as u64);
/// # Ok::<(), rlpc::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FrameInfo {
    version: u8,
    fingerprint: u32,
    count: u64,
    size: u64,
    count_len: u8,
    size_len: u8,
}

impl FrameInfo {
    /// Reads the header at the start of `bytes`, which takes at most 25 of them. The rest of the
    /// frame need not be there, and other frames may follow it.
    ///
    /// # Errors
    ///
    /// If the header is cut short, has a version that this release does not know, or claims more
    /// symbols than its frame has bits.
    #[inline]
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let version = *bytes.first().ok_or_else(|| cut(bytes))?;
        if !matches!(version, STEPS_VERSION | TREE_VERSION) {
            return Err(Error::UnknownVersion { version });
        }
        let &[_, fingerprint @ ..] = bytes.first_chunk::<FIXED_LEN>().ok_or_else(|| cut(bytes))?;
        let (count, count_len) = read_varint(bytes, FIXED_LEN)?;
        let size_at = FIXED_LEN + usize::from(count_len);
        let (size, size_len) = read_varint(bytes, size_at)?;
        let fingerprint = u32::from_le_bytes(fingerprint);
        let info = Self { version, fingerprint, count, size, count_len, size_len };
        match size.checked_sub(info.header_len() as u64) {
            None => Err(Error::DamagedFrame { at: Unit::Byte.at(size_at as u64) }),
            Some(bytes) if count.div_ceil(8) > bytes => {
                Err(Error::ImpossibleCount { count, bytes })
            }
            Some(_) => Ok(info),
        }
    }

    /// The version of the frame's format: 2 if its code is a tree, from `within_percent` or
    /// `fit_within`, and otherwise 1.
    #[must_use]
    pub const fn version(&self) -> u8 {
        self.version
    }

    /// The fingerprint of the code that packed the frame.
    #[must_use]
    pub const fn fingerprint(&self) -> u32 {
        self.fingerprint
    }

    /// The count of symbols. It comes from the header, which may be damaged. Before you allocate
    /// for it, check that [`size`](Self::size) bytes are really there.
    #[must_use]
    pub const fn count(&self) -> u64 {
        self.count
    }

    /// The size of the whole frame in bytes, with its header.
    #[must_use]
    pub const fn size(&self) -> u64 {
        self.size
    }

    /// The header of a frame that is yet to be packed. The size is known only afterwards, so it
    /// gets as many bytes as `max_size` needs.
    pub(super) fn reserve(tables: &Tables<'_>, count: u64, max_size: u64) -> Self {
        Self {
            version: version_of(tables),
            fingerprint: tables.fingerprint(),
            count,
            size: 0,
            count_len: varint::len(count),
            size_len: varint::len(max_size),
        }
    }

    /// Writes the header at the start of `frame`, which is the whole frame.
    pub(super) fn write(&self, frame: &mut [u8]) {
        let size = frame.len() as u64;
        frame[0] = self.version;
        frame[1..FIXED_LEN].copy_from_slice(&self.fingerprint.to_le_bytes());
        let varints = &mut frame[FIXED_LEN..self.header_len()];
        let (count_place, size_place) = varints.split_at_mut(self.count_len.into());
        varint::write(self.count, count_place);
        varint::write(size, size_place);
    }

    pub(super) const fn header_len(&self) -> usize {
        FIXED_LEN + self.count_len as usize + self.size_len as usize
    }

    /// The symbols in every block but the last.
    #[inline]
    pub(super) const fn block_len(&self) -> usize {
        if self.version == TREE_VERSION { TREE_BLOCK } else { STEPS_BLOCK }
    }

    /// The index has an entry between each two blocks. The frame's count must fit a `usize`.
    #[inline]
    pub(super) const fn index_entries(&self) -> usize {
        (self.count as usize).saturating_sub(1) / self.block_len()
    }

    /// The bytes of each entry in the block index.
    pub(super) fn entry_len(&self) -> usize {
        usize::from(self.size_len).min(MAX_ENTRY_LEN)
    }
}

/// The version of a code's frames.
#[inline]
pub(super) fn version_of(tables: &Tables<'_>) -> u8 {
    if tables.tree().is_some() { TREE_VERSION } else { STEPS_VERSION }
}

/// The error for a frame whose bytes end too soon.
pub(super) fn cut(bytes: &[u8]) -> Error {
    Error::Truncated { at: Unit::Byte.at(bytes.len() as u64) }
}

/// The varint at `start`, and its count of bytes.
#[inline]
fn read_varint(bytes: &[u8], start: usize) -> Result<(u64, u8)> {
    varint::read(bytes.get(start..).unwrap_or_default()).map_err(|error| match error {
        VarintError::Truncated => cut(bytes),
        VarintError::TooLong => Error::DamagedFrame { at: Unit::Byte.at(start as u64) },
    })
}
