//! What the crate `rlpc-compress` needs of the runtime. Nothing here is stable.
//!
//! A compressor makes a code for every few kilobytes. A [`ByteCode`] has only the tables that
//! blocks use, and no fingerprint, so it is made several times faster than a `Codebook`.

use alloc::vec::Vec;

use rlpc_tables::{Level, levels};

use crate::base::tables::Tables;
use crate::formats::frame::bare;
pub use crate::formats::frame::bare::BlocksError;
use crate::formats::stored::{self, MAX_GROUPS, StoredGroup, StoredReader};
use crate::kernel::{CHUNK, Kernel};
use crate::{Error, Result, Unit};

/// Varints, as frames have them.
pub mod varint {
    pub use crate::base::varint::{VarintError, len, read, write};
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
}

/// A code over bytes.
#[derive(Clone, Debug)]
pub struct ByteCode {
    levels: Vec<Level>,
    /// The byte of each rank.
    slots: [u8; 256],
}

impl ByteCode {
    /// The stored form of the code that gives each byte this length, or no codeword for 0. At least
    /// one length is above 0, and none is above 64.
    #[must_use]
    pub fn store(lengths: &[u8; 256]) -> Vec<u8> {
        let first = lengths.iter().position(|&length| length > 0).unwrap_or(0);
        let last = lengths.iter().rposition(|&length| length > 0).unwrap_or(0);
        let mut stored = Vec::with_capacity(256);
        stored::write_span(first as u32, &lengths[first..=last], &mut stored);
        stored
    }

    /// Reads the stored code at the start of `bytes`, which must be a span. Returns its size too.
    #[inline]
    pub fn read(kernel: ByteKernel, bytes: &[u8]) -> Result<(Self, usize)> {
        let mut reader = StoredReader::new(bytes, u8::MAX.into())?;
        // `partition` writes whole vectors, so it may write up to `CHUNK` bytes past the last
        // group.
        let (mut candidates, mut grouped) = ([0; 256], [0; 256 + CHUNK]);
        let count = reader.candidates;
        if !reader.is_span() {
            return Err(Error::DamagedStoredCode { at: Unit::Byte.at(0) });
        }
        reader.read_candidates(&mut candidates[..count], |value| value as u8)?;

        // Bit `n` of `in_use` stands for the length `n + 1`.
        let (mut groups, mut in_use) = ([StoredGroup::default(); MAX_GROUPS], 0_u64);
        let filters = kernel.0.filters();
        let partition = |bits: &[u8], left, from: &mut [u8], to: &mut [u8]| {
            filters.partition(bits, left, from, to)
        };
        reader.read_groups(&mut candidates, &mut grouped, partition, |group| {
            groups[usize::from(group.length)] = group;
            in_use |= (1_u128 << group.length >> 1) as u64;
        })?;
        let (mut levels, mut slots) = (Vec::with_capacity(8), [0; 256]);
        let count_of = |length: u8| groups[usize::from(length)].count;
        levels::build_from_counts(2, in_use, count_of, |level| {
            let group = &grouped[groups[usize::from(level.length)].start as usize..];
            let (first, count) = (level.first_rank as usize, level.count as usize);
            slots[first..first + count].copy_from_slice(&group[..count]);
            levels.push(level);
        })?;
        Ok((Self { levels, slots }, reader.position))
    }

    /// Packs `bytes` as blocks at the start of `out`, and returns their size. Returns `None` if
    /// they do not fit, or if the code lacks one of the bytes.
    pub fn pack(&self, kernel: ByteKernel, bytes: &[u8], out: &mut [u8]) -> Option<usize> {
        let mut ranks = [u8::MAX; 256];
        for (rank, &slot) in self.tables(&[]).slots().iter().enumerate() {
            ranks[usize::from(slot)] = rank as u8;
        }
        bare::pack(kernel.0, &self.tables(&ranks), bytes, out)
    }

    /// Fills `out` from the blocks at the start of `input`, and returns how many bytes they took.
    pub fn unpack(
        &self,
        kernel: ByteKernel,
        input: &[u8],
        out: &mut [u8],
    ) -> Result<usize, BlocksError> {
        bare::unpack(kernel.0, &self.tables(&[]), input, out)
    }

    /// Only packing needs the `ranks`.
    fn tables<'a>(&'a self, ranks: &'a [u8]) -> Tables<'a> {
        let tables = Tables::define(2, 0, &self.levels);
        tables.with_byte_slots(ranks, &self.slots[..tables.len() as usize])
    }
}
