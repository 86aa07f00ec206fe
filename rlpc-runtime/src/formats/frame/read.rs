//! Reads symbols from a frame whose header has been checked.

use rlpc_tables::tree::Tree;

use super::SHORT_FRAME;
use super::block::{BlockBytes, Damage, UnpackBlocks};
use super::header::{FrameInfo, cut, version_of};
use super::padded_table::PaddedTable;
use super::steps::{self, Block, PlaneSteps, RankTable, StepUnpacker};
use super::tree::{self, TreeUnpacker};
use crate::base::tables::Tables;
use crate::formats::stream;
use crate::kernel::{HasPasses, Kernel};
use crate::symbols::lanes::{AnyLane, Output, with_lanes};
use crate::{Error, Result, Unit};

/// A frame whose header has been checked: the fingerprint and the size are right, and the body is
/// large enough for the count of symbols and for the index.
#[derive(Clone, Copy)]
pub(crate) struct CheckedFrame<'a> {
    pub(super) kernel: Kernel,
    bytes: &'a [u8],
    pub(super) info: FrameInfo,
    pub(crate) count: usize,
}

impl<'a> CheckedFrame<'a> {
    #[inline]
    pub(crate) fn new(kernel: Kernel, tables: &Tables<'_>, bytes: &'a [u8]) -> Result<Self> {
        let info = FrameInfo::parse(bytes)?;
        let (expected, found) = (tables.fingerprint(), info.fingerprint());
        if found != expected {
            return Err(Error::WrongCode { expected, found });
        }
        if info.version() != version_of(tables) {
            return Err(Error::DamagedFrame { at: Unit::Byte.at(0) });
        }
        if info.size() > bytes.len() as u64 {
            return Err(cut(bytes));
        }
        if info.size() < bytes.len() as u64 {
            return Err(Error::TrailingBytes { at: Unit::Byte.at(info.size()) });
        }
        // This also shows that the index is in bounds, since the symbols take far more bytes than
        // their index does.
        stream::check_count(tables, info.count(), bytes.len() - info.header_len())?;
        let count = usize::try_from(info.count()).map_err(|_| Error::OutOfRange {
            at: Unit::Symbol.at(info.count()),
            len: usize::MAX as u64,
        })?;
        Ok(Self { kernel, bytes, info, count })
    }

    /// Unpacks the whole frame at the start of `out`, and returns the count.
    pub(crate) fn unpack(&self, tables: &Tables<'_>, out: &mut Output<'_>) -> Result<usize> {
        let (needed, available) = (self.count as u64, out.len() as u64);
        if needed > available {
            return Err(Error::BufferTooSmall { needed, available, unit: Unit::Symbol });
        }
        self.unpack_range(tables, 0, &mut out.first(self.count)).map(|()| self.count)
    }

    /// Fills `out` with the symbols from `start` on.
    pub(super) fn unpack_range(
        &self,
        tables: &Tables<'_>,
        start: usize,
        out: &mut Output<'_>,
    ) -> Result<()> {
        if start > self.count || out.len() > self.count - start {
            return Err(self.out_of_range(start.saturating_add(out.len().saturating_sub(1))));
        }
        if self.count < SHORT_FRAME {
            return self.decode_short(tables, start, out.len(), |position| {
                stream::decode_at(tables, self.bytes, position, out)
            });
        }
        match tables.tree() {
            Some(tree) => self.unpack_by_tree(tables, tree, start, out),
            None => with_lanes!(tables, L => self.unpack_by_steps::<L>(tables, start, out)),
        }
    }

    /// The rank of the symbol at `index`.
    pub(super) fn rank_at(&self, tables: &Tables<'_>, index: usize) -> Result<u32> {
        if index >= self.count {
            return Err(self.out_of_range(index));
        }
        if self.count < SHORT_FRAME {
            return self.decode_short(tables, index, 1, |position| {
                stream::next_rank(tables, self.bytes, position)
            });
        }
        let (number, index) = (index / self.info.block_len(), index % self.info.block_len());
        let (bytes, count) = self.block(number)?;
        let rank = match tables.tree() {
            Some(tree) => tree::place_at(&self.kernel, tree.nodes, bytes, count, index)
                .map(|place| tree.ranks[usize::from(place)].into()),
            None => {
                let block = Block::new(PlaneSteps::of(tables), count, bytes);
                with_lanes!(tables, L => steps::rank_at(L::passes(&self.kernel), block, index))
            }
        };
        rank.map_err(|Damage| self.diagnose(tables, number))
    }

    fn out_of_range(&self, index: usize) -> Error {
        Error::OutOfRange { at: Unit::Symbol.at(index as u64), len: self.count as u64 }
    }

    /// A short frame holds a stream, all of which is checked whatever part is wanted. `decode`
    /// reads the `len` symbols from `start` on.
    fn decode_short<T>(
        &self,
        tables: &Tables<'_>,
        start: usize,
        len: usize,
        decode: impl FnOnce(&mut u64) -> Result<T>,
    ) -> Result<T> {
        let mut position = 8 * self.info.header_len() as u64;
        stream::skip(tables, self.bytes, &mut position, start)?;
        let decoded = decode(&mut position)?;
        stream::skip(tables, self.bytes, &mut position, self.count - start - len)?;
        stream::check_padding(self.bytes, position).map(|()| decoded)
    }

    #[inline(never)]
    fn unpack_by_steps<L: AnyLane>(
        &self,
        tables: &Tables<'_>,
        start: usize,
        out: &mut Output<'_>,
    ) -> Result<()> {
        let slots = tables.has_byte_slots().then(|| PaddedTable::new(tables.slots()));
        let table = match (&slots, &*out) {
            (Some(slots), _) => RankTable::Bytes(slots),
            (None, Output::Words { ranked, .. }) => RankTable::Words(ranked),
            (None, _) => RankTable::None,
        };
        let unpacker = StepUnpacker { passes: L::passes(&self.kernel), tables, table };
        self.unpack_blocks(&unpacker, tables, start, out)
    }

    #[inline(never)]
    fn unpack_by_tree(
        &self,
        tables: &Tables<'_>,
        tree: Tree<'_>,
        start: usize,
        out: &mut Output<'_>,
    ) -> Result<()> {
        let lanes = &PaddedTable::from_iter(tables.lanes_of(tree));
        let unpacker = TreeUnpacker { passes: self.kernel.tree_passes(), nodes: tree.nodes, lanes };
        self.unpack_blocks(&unpacker, tables, start, out)
    }

    fn unpack_blocks<L: AnyLane, U: UnpackBlocks<L>>(
        &self,
        unpacker: &U,
        tables: &Tables<'_>,
        start: usize,
        out: &mut Output<'_>,
    ) -> Result<()> {
        unpacker.with_scratch(self.count.min(U::BLOCK), &mut |scratch| {
            let mut done = 0;
            while done < out.len() {
                let (number, skipped) = ((start + done) / U::BLOCK, (start + done) % U::BLOCK);
                let (bytes, count) = self.block(number)?;
                let len = (count - skipped).min(out.len() - done);
                let is_direct = len == count && len.is_multiple_of(U::EXACT_MULTIPLE);
                let mut places = out.own_lanes::<L>().map(|out| &mut out[done..done + len]);
                let direct = places.as_deref_mut().filter(|_| is_direct);
                let unpacked = unpacker.unpack(bytes, count, scratch, direct);
                unpacked.map_err(|Damage| self.diagnose(tables, number))?;
                let lanes = &scratch[skipped..skipped + len];
                match places {
                    Some(_) if is_direct => {}
                    Some(places) => places.copy_from_slice(lanes),
                    None => out.store(self.kernel, done, lanes),
                }
                done += len;
            }
            Ok(())
        })
    }

    /// A block's bytes and its count of symbols. The index holds the end of each block but the last.
    #[inline]
    fn block(&self, number: usize) -> Result<(BlockBytes<'a>, usize)> {
        let (entries, entry_len) = (self.info.index_entries(), self.info.entry_len());
        let entry_at = |number: usize| self.info.header_len() + number * entry_len;
        let entry = |number: usize| {
            let bytes = self.bytes[entry_at(number)..][..entry_len].iter().rev();
            bytes.fold(0, |offset, &byte| offset << 8 | u64::from(byte))
        };
        let (first, last) = (entry_at(entries) as u64, self.bytes.len() as u64);
        let start = if number == 0 { first } else { entry(number - 1) };
        let end = if number == entries { last } else { entry(number) };
        if !(first <= start && start < end && end <= last) {
            let at = entry_at(number - usize::from(!(first..last).contains(&start)));
            return Err(Error::DamagedFrame { at: Unit::Byte.at(at as u64) });
        }
        let bytes =
            BlockBytes { bytes: &self.bytes[start as usize..], len: (end - start) as usize };
        let full = self.info.block_len();
        Ok((bytes, (self.count - number * full).min(full)))
    }

    /// The error for a block in which `Damage` was found.
    #[cold]
    fn diagnose(&self, tables: &Tables<'_>, number: usize) -> Error {
        let (bytes, count) = match self.block(number) {
            Ok(block) => block,
            Err(error) => return error,
        };
        let find_pattern =
            || Block::new(PlaneSteps::of(tables), count, bytes).first_unused_pattern();
        match tables.tree().is_none().then(find_pattern) {
            Some(Ok(index)) => {
                let index = number * self.info.block_len() + index;
                Error::UnusedPattern { at: Unit::Symbol.at(index as u64) }
            }
            _ => {
                let start = self.bytes.len() - bytes.bytes.len();
                Error::DamagedFrame { at: Unit::Byte.at(start as u64) }
            }
        }
    }
}
