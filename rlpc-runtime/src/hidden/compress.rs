//! What the crate `rlpc-compress` needs of the runtime. Nothing here is stable.
//!
//! A compressor makes a code for every few kilobytes. A [`ByteCode`] has only the tables that
//! blocks use, and no fingerprint, so it is made several times faster than a `Codebook`.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use rlpc_tables::levels;
use rlpc_tables::tree::{self, TreeNode};

use crate::formats::frame;
pub use crate::formats::frame::bare::BlocksError;
use crate::formats::frame::bare::{BareCode, Layout};
use crate::formats::stored::tree::NO_NODE;
use crate::formats::stored::{self, MAX_GROUPS, StoredGroup, StoredReader};
use crate::kernel::{CHUNK, GROUPS, HasPasses, Kernel, PlaneStep};
use crate::{Code, Error, Result, Unit};

/// The bytes that one block stands for, with reserved lengths.
pub const STEPS_BLOCK: usize = frame::STEPS_BLOCK;
/// The same, with a tree.
pub const TREE_BLOCK: usize = frame::TREE_BLOCK;

/// Varints, as frames have them.
pub mod varint {
    pub use crate::base::varint::{VarintError, len, push, read, write};
}

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug)]
pub struct ByteKernel(Kernel);

impl ByteKernel {
    /// [`keep_members`](Self::keep_members) takes a multiple of this many bytes.
    pub const ALIGNMENT: usize = CHUNK;

    /// The fastest.
    #[inline]
    #[must_use]
    pub fn best() -> Self {
        Self(Kernel::best())
    }

    /// All of them, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Kernel::available().map(Self)
    }

    /// The name of the instruction set, as `kernel_name` gives it.
    #[must_use]
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// Runs `job`. If it is `#[inline(always)]`, it is compiled for this instruction set.
    #[inline(always)]
    pub fn enter<R>(self, job: impl FnOnce() -> R) -> R {
        self.0.enter(job)
    }

    /// Copies the members of `set` among `bytes` to the start of `out`, which is at least as long,
    /// and returns their count. The value `v` is a member if bit `v % 8` of `set[v / 8]` is 1.
    pub fn keep_members(self, set: &[u8; 32], bytes: &[u8], out: &mut [u8]) -> usize {
        self.0.filters().keep_members(set, bytes, out)
    }

    /// Copies each of `bytes` whose tag is `chosen` to the start of `out`, and returns their count.
    /// `tags` has a multiple of [`ALIGNMENT`](Self::ALIGNMENT) bytes, and the others have as many.
    pub fn collect(
        self,
        tags: &[u8],
        chosen: RangeInclusive<u8>,
        bytes: &[u8],
        out: &mut [u8],
    ) -> usize {
        self.0.filters().collect(tags, chosen, bytes, out)
    }

    /// The reverse of [`collect`](Self::collect). The other bytes of `out` keep their values.
    pub fn spread(
        self,
        tags: &[u8],
        chosen: RangeInclusive<u8>,
        bytes: &[u8],
        out: &mut [u8],
    ) -> usize {
        self.0.filters().spread(tags, chosen, bytes, out)
    }

    /// The bytes of a plane of `count` values, each of 1 to 8 bits.
    #[must_use]
    pub fn plane_len(width: u32, count: usize) -> usize {
        count.div_ceil(GROUPS) * width as usize
    }

    /// Fills `plane` with `values`, which go on with zeros for twice [`ALIGNMENT`](Self::ALIGNMENT).
    pub fn write_plane(self, width: u32, values: &[u8], plane: &mut [u8]) {
        let step = PlaneStep { width, finished: 0, last_node: (1 << width) - 1 };
        u8::passes(&self.0).write_plane(step, values, plane);
    }

    /// Reads the plane of `count` values at the start of `bytes`, and returns whether its filling is
    /// zero. `values` has room for twice [`ALIGNMENT`](Self::ALIGNMENT) more.
    #[must_use]
    pub fn read_plane(self, width: u32, count: usize, bytes: &[u8], values: &mut [u8]) -> bool {
        let columns = count.div_ceil(GROUPS);
        u8::passes(&self.0).read_plane(width, columns, 0, bytes, values);
        values[count..columns * GROUPS].iter().all(|&value| value == 0)
    }
}

/// A code over bytes.
#[derive(Clone, Debug)]
pub struct ByteCode(BareCode);

impl ByteCode {
    /// The stored form of the code that gives each byte this length, or no codeword for 0. At least
    /// one length is above 0, and none is above 64.
    #[must_use]
    pub fn store(lengths: &[u8; 256]) -> Vec<u8> {
        let mut stored = Vec::with_capacity(256);
        let lengths = push_span(lengths, 0, &mut stored);
        stored::push_groups(lengths, &mut stored);
        stored
    }

    /// The stored form of `code`, if it is a tree.
    #[must_use]
    pub fn store_tree_of(code: &(impl Code<u8> + ?Sized)) -> Option<Vec<u8>> {
        let tree = code.tables().tree()?;
        let bytes = tree.ranks.iter().map(|&rank| code.symbol_at_rank(rank.into()));
        Some(Self::store_tree(tree.nodes, bytes))
    }

    /// The stored form of the tree that has these `nodes`, and these `bytes` in its places.
    #[must_use]
    pub fn store_tree(nodes: &[TreeNode], bytes: impl Iterator<Item = u8>) -> Vec<u8> {
        let mut groups = [NO_NODE; 256];
        for (byte, node) in bytes.zip(stored::tree::node_of_each_place(nodes)) {
            groups[usize::from(byte)] = node;
        }
        let mut stored = Vec::with_capacity(256);
        stored::tree::push_shape(nodes, &mut stored);
        let groups = push_span(&groups, NO_NODE, &mut stored);
        stored::tree::push_groups(nodes, groups.to_vec(), &mut stored);
        stored
    }

    /// Reads the stored code at the start of `bytes`, which must be a span. Returns its size too.
    #[inline]
    pub fn read(kernel: ByteKernel, bytes: &[u8]) -> Result<(Self, usize)> {
        let (mut reader, shape) = StoredReader::new(bytes, u8::MAX.into())?;
        if !reader.is_span() {
            return Err(Error::DamagedStoredCode { at: Unit::Byte.at(0) });
        }
        // `partition` writes whole vectors, so it may write up to `CHUNK` bytes past the last
        // group.
        let (mut candidates, mut grouped, mut bytes) = ([0; 256], [0; 256 + CHUNK], [0; 256]);
        let count = reader.candidates;
        reader.read_candidates(&mut candidates[..count], |value| value as u8)?;
        let filters = kernel.0.filters();
        let partition = |bits: &[u8], left, from: &mut [u8], to: &mut [u8]| {
            filters.partition(bits, left, from, to)
        };
        if let Some(shape) = shape {
            let nodes = reader.read_places(
                shape,
                [&mut candidates, &mut grouped, &mut bytes],
                partition,
            )?;
            return Ok((Self(BareCode { layout: Layout::Tree(nodes), bytes }), reader.position));
        }

        // Bit `n` of `in_use` stands for the length `n + 1`.
        let (mut groups, mut in_use) = ([StoredGroup::default(); MAX_GROUPS], 0_u64);
        reader.read_groups(&mut candidates, &mut grouped, partition, |group| {
            groups[usize::from(group.length)] = group;
            in_use |= (1_u128 << group.length >> 1) as u64;
        })?;
        let mut levels = Vec::with_capacity(8);
        let count_of = |length: u8| groups[usize::from(length)].count;
        levels::build_from_counts(2, in_use, count_of, |level| {
            let group = &grouped[groups[usize::from(level.length)].start as usize..];
            let (first, count) = (level.first_rank as usize, level.count as usize);
            bytes[first..first + count].copy_from_slice(&group[..count]);
            levels.push(level);
        })?;
        Ok((Self(BareCode { layout: Layout::Steps(levels), bytes }), reader.position))
    }

    /// Each byte's length, or 0 if it has no codeword.
    #[must_use]
    pub fn lengths(&self) -> [u8; 256] {
        let mut lengths = [0; 256];
        match &self.0.layout {
            Layout::Steps(levels) => levels.iter().for_each(|level| {
                let bytes = level.part_of(&self.0.bytes);
                bytes.iter().for_each(|&byte| lengths[usize::from(byte)] = level.length);
            }),
            Layout::Tree(nodes) => {
                let placed = self.0.bytes.iter().zip(tree::lengths(nodes));
                placed.for_each(|(&byte, length)| lengths[usize::from(byte)] = length);
            }
        }
        lengths
    }

    /// Whether its blocks follow a tree.
    #[must_use]
    pub fn is_tree(&self) -> bool {
        matches!(self.0.layout, Layout::Tree(_))
    }

    /// Packs `bytes` as blocks at the start of `out`, and returns their size. Returns `None` if
    /// they do not fit, or if the code lacks one of the bytes.
    pub fn pack(&self, kernel: ByteKernel, bytes: &[u8], out: &mut [u8]) -> Option<usize> {
        self.0.pack(kernel.0, bytes, out)
    }

    /// Fills `out` from the blocks at the start of `input`, and returns how many bytes they took.
    pub fn unpack(
        &self,
        kernel: ByteKernel,
        input: &[u8],
        out: &mut [u8],
    ) -> Result<usize, BlocksError> {
        self.0.unpack(kernel.0, input, out)
    }
}

/// Appends the span from the first byte whose group is not `absent` to the last. Returns the groups
/// of that span.
fn push_span<'a, G: PartialEq>(groups: &'a [G; 256], absent: G, out: &mut Vec<u8>) -> &'a [G] {
    let first = groups.iter().position(|group| *group != absent).unwrap_or(0);
    let last = groups.iter().rposition(|group| *group != absent).unwrap_or(0);
    stored::push_span(first as u32, last + 1 - first, out);
    &groups[first..=last]
}
