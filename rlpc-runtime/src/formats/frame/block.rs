//! What the two layouts of a block have in common.

use crate::kernel::{CHUNK, GROUPS, Lane, TILE, TILE_COLUMNS};

/// A block holds an unused pattern, or its parts disagree.
pub(super) struct Damage;

pub(super) fn ensure(is_sound: bool) -> Result<(), Damage> {
    if is_sound { Ok(()) } else { Err(Damage) }
}

/// Unpacks the blocks of one code into lanes of type `L`.
pub(super) trait UnpackBlocks<L> {
    /// The symbols in every block but the last.
    const BLOCK: usize;
    /// Passes write whole vectors, so they may write past the end of a block. They do not if its
    /// count of symbols is a multiple of this.
    const EXACT_MULTIPLE: usize;

    /// Calls `job` with the scratch space for blocks of up to `count` symbols.
    fn with_scratch<R>(&self, count: usize, job: &mut dyn FnMut(&mut [L]) -> R) -> R;

    /// Unpacks the `count` symbols of `block` into `out`, which can be given only if `count` is a
    /// multiple of [`Self::EXACT_MULTIPLE`]. Otherwise they go to the start of `scratch`.
    fn unpack(
        &self,
        block: BlockBytes<'_>,
        count: usize,
        scratch: &mut [L],
        out: Option<&mut [L]>,
    ) -> Result<(), Damage>;
}

/// Packs the blocks of one code from lanes of type `L`.
pub(super) trait PackBlocks<L> {
    /// The symbols in every block but the last.
    const BLOCK: usize;

    /// Calls `job` with the scratch space for blocks of up to `count` symbols.
    fn with_scratch<R>(&self, count: usize, job: &mut dyn FnMut(&mut [L]) -> R) -> R;

    /// Packs the `count` lanes at the start of `scratch`, none of which is above `highest`.
    fn pack(&self, scratch: &mut [L], count: usize, highest: u32, out: &mut PackedBytes<'_>);
}

/// The bytes of a block that have not been read yet.
#[derive(Clone, Copy)]
pub(super) struct BlockBytes<'a> {
    /// From here to the end of the input, since vectors may read past a block.
    pub(super) bytes: &'a [u8],
    /// How many of those are the block's.
    pub(super) len: usize,
}

impl<'a> BlockBytes<'a> {
    /// Consumes `len` bytes of the block. Returns them, followed by the rest of the input.
    #[inline]
    pub(super) fn take(&mut self, len: usize) -> Result<&'a [u8], Damage> {
        let bytes = self.bytes;
        self.len = self.len.checked_sub(len).ok_or(Damage)?;
        self.bytes = &bytes[len..];
        Ok(bytes)
    }

    /// Consumes a field that counts columns or symbols.
    #[inline]
    pub(super) fn take_count(&mut self) -> Result<usize, Damage> {
        let field = self.take(COUNT_LEN)?;
        Ok(u16::from_le_bytes([field[0], field[1]]).into())
    }
}

/// The size in bytes of a field that counts columns or symbols.
pub(super) const COUNT_LEN: usize = 2;

/// The bytes that have been packed so far. Those that do not fit the buffer are only counted, so
/// that the error can give the size that is needed.
pub(super) struct PackedBytes<'a> {
    pub(super) bytes: &'a mut [u8],
    pub(super) len: u64,
}

impl PackedBytes<'_> {
    /// Adds `len` bytes, and returns them if they fit.
    #[inline]
    pub(super) fn extend(&mut self, len: usize) -> Option<&mut [u8]> {
        let start = usize::try_from(self.len).ok();
        self.len += len as u64;
        self.bytes.get_mut(start?..)?.get_mut(..len)
    }

    /// Adds a field that counts columns or symbols.
    #[inline]
    pub(super) fn push_count(&mut self, count: usize) {
        if let Some(field) = self.extend(COUNT_LEN) {
            field.copy_from_slice(&(count as u16).to_le_bytes());
        }
    }
}

/// `count` lanes, rounded up to the whole chunks that a pass works on.
pub(super) const fn padded(count: usize) -> usize {
    count.next_multiple_of(CHUNK)
}

/// Fills a chunk after the first `count` lanes with `value`, so that a pass finds no stale data.
#[inline]
pub(super) fn pad<L: Lane>(lanes: &mut [L], count: usize, value: u32) {
    lanes[count..][..CHUNK].fill(L::truncate(value));
}

/// The value at `index` of the plane at the start of `bytes`. `kernel/planes.rs` has the layout.
#[inline]
pub(super) fn plane_value(
    bytes: &[u8],
    width: usize,
    columns: usize,
    index: usize,
) -> Result<u8, Damage> {
    ensure(index < GROUPS * columns)?;
    let before = index / TILE * TILE_COLUMNS;
    let (columns, index) = (columns - before, index % TILE);
    let (columns, group, column) = if columns >= TILE_COLUMNS {
        (TILE_COLUMNS, index / TILE_COLUMNS, index % TILE_COLUMNS)
    } else {
        (columns, index / columns, index % columns)
    };
    let row = |bit: usize| bytes[before * width + bit / 8 * columns + column];
    let bit = group * width;
    let bits = u16::from_le_bytes([row(bit), row(bit + width - 1)]) >> (bit % 8);
    Ok((bits & ((1 << width) - 1)) as u8)
}

/// The last eight values of a plane, kept until it is known how many of them are filling.
#[derive(Clone, Copy)]
pub(super) struct LastValues {
    /// One byte for each value, the first in the lowest byte. A byte is zero only if its value is.
    nonzero: u64,
}

impl LastValues {
    /// Those of a plane with this many `columns`, from lanes whose low byte is `zero` if their
    /// value is 0.
    #[inline]
    pub(super) fn new<L: Lane>(lanes: &[L], columns: usize, zero: u8) -> Self {
        let last = &lanes[GROUPS * (columns - 1)..][..GROUPS];
        let low_bytes: [u8; GROUPS] = match L::as_bytes(last).and_then(<[u8]>::first_chunk) {
            Some(&bytes) => bytes,
            None => core::array::from_fn(|index| last[index].into() as u8),
        };
        Self { nonzero: u64::from_le_bytes(low_bytes) ^ u64::from_le_bytes([zero; GROUPS]) }
    }

    /// Checks that those after the plane's first `count` values are zeros.
    #[inline]
    pub(super) fn check_filling(self, count: usize) -> Result<(), Damage> {
        ensure(self.nonzero >> 8 >> (8 * ((count - 1) % GROUPS)) == 0)
    }
}
