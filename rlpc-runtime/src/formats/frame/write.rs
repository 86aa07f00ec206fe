//! Writes a whole frame: its header, its index and its blocks.

use core::ops::Range;

use super::SHORT_FRAME;
use super::block::{COUNT_LEN, PackBlocks, PackedBytes, pad, padded};
use super::header::{FrameInfo, MAX_ENTRY_LEN};
use super::padded_table::PaddedTable;
use super::steps::{PlaneSteps, StepPacker};
use super::tree::{NODE_OVERHEAD, TreePacker};
use crate::base::tables::Tables;
use crate::formats::stream;
use crate::kernel::{CHUNK, Flow, GROUPS, HasPasses, Kernel, Lookup};
use crate::symbols::lanes::{AnyLane, Input, with_lanes};
use crate::{Error, Result, Unit};

/// The most bytes that a frame of `count` symbols can take. It settles the width of the size and of
/// the index, so a change to it changes the bytes that are written.
pub(crate) fn max_size(tables: &Tables<'_>, count: u64) -> u64 {
    let longest_header = FrameInfo::reserve(tables, count, u64::MAX);
    let (count, longest) = (u128::from(count), u128::from(tables.longest().length));
    let body = if count < SHORT_FRAME as u128 {
        (count * longest).div_ceil(8)
    } else {
        let block_overhead = MAX_ENTRY_LEN
            + match tables.tree() {
                Some(tree) => NODE_OVERHEAD * tree.nodes.len(),
                None => COUNT_LEN * PlaneSteps::of(tables).count(),
            };
        count.div_ceil(GROUPS as u128) * longest
            + count.div_ceil(longest_header.block_len() as u128) * block_overhead as u128
    };
    (body + longest_header.header_len() as u128).try_into().unwrap_or(u64::MAX)
}

/// Packs `input`, and returns the bytes written. It leaves the rest of `out` as it was.
pub(crate) fn pack(
    kernel: Kernel,
    tables: &Tables<'_>,
    input: &Input<'_>,
    out: &mut [u8],
) -> Result<usize> {
    let count = input.len() as u64;
    let info = FrameInfo::reserve(tables, count, max_size(tables, count));
    let needed = if input.len() < SHORT_FRAME {
        let body = out.get_mut(info.header_len()..).unwrap_or_default();
        info.header_len() as u64
            + match stream::encode(tables, input, body) {
                Err(Error::BufferTooSmall { needed, .. }) => needed,
                result => result? as u64,
            }
    } else if let Some(tree) = tables.tree() {
        let (packer, places) =
            (TreePacker::new(&kernel, tree.nodes), PaddedTable::inverse(tables.lanes_of(tree)));
        pack_blocks(kernel, &packer, Some(&places), tables, input, &info, out)?
    } else {
        let ranks = tables.has_byte_slots().then(|| PaddedTable::new(tables.ranks()));
        with_lanes!(tables, L => {
            let packer = StepPacker::new(L::passes(&kernel), PlaneSteps::of(tables));
            pack_blocks(kernel, &packer, ranks.as_ref(), tables, input, &info, out)
        })?
    };
    let available = out.len() as u64;
    if needed > available {
        return Err(Error::BufferTooSmall { needed, available, unit: Unit::Byte });
    }
    info.write(&mut out[..needed as usize]);
    Ok(needed as usize)
}

/// Writes the index and the blocks as far as they fit, and returns the size of the frame.
///
/// A packer takes ranks, or for a tree places. `numbers` has those for each lane of the input,
/// unless the lanes are ranks already.
#[inline(never)]
fn pack_blocks<L: AnyLane, P: PackBlocks<L>>(
    kernel: Kernel,
    packer: &P,
    numbers: Option<&PaddedTable>,
    tables: &Tables<'_>,
    input: &Input<'_>,
    info: &FrameInfo,
    bytes: &mut [u8],
) -> Result<u64> {
    let (entries, entry_len) = (info.index_entries(), info.entry_len());
    let mut out = PackedBytes { bytes, len: (info.header_len() + entries * entry_len) as u64 };
    packer.with_scratch(input.len().min(P::BLOCK), &mut |scratch| {
        for (number, first) in (0..input.len()).step_by(P::BLOCK).enumerate() {
            let block = first..first + P::BLOCK.min(input.len() - first);
            let highest = match (numbers, L::as_bytes_mut(scratch)) {
                (Some(numbers), Some(lanes)) => {
                    look_up(kernel, numbers, input, block.clone(), lanes)
                }
                _ => copy_ranks(kernel, input, block.clone(), scratch),
            };
            let highest = highest
                .filter(|&rank| rank < tables.len())
                .ok_or_else(|| input.unknown_symbol(tables, first))?;
            packer.pack(scratch, block.len(), highest, &mut out);
            let start = info.header_len() + number * entry_len;
            if number < entries
                && let Some(entry) = out.bytes.get_mut(start..start + entry_len)
            {
                entry.copy_from_slice(&out.len.to_le_bytes()[..entry_len]);
            }
        }
        Ok(out.len)
    })
}

/// Writes the ranks of a `block` of symbols whose lanes are ranks, and returns the highest. An
/// unknown symbol gives `None`, or a rank past the last.
fn copy_ranks<L: AnyLane>(
    kernel: Kernel,
    input: &Input<'_>,
    block: Range<usize>,
    lanes: &mut [L],
) -> Option<u32> {
    input.copy_to(kernel, block.start, &mut lanes[..block.len()]).then_some(())?;
    pad(lanes, block.len(), 0);
    Some(L::passes(&kernel).bounds(&lanes[..padded(block.len())]).1)
}

/// As [`copy_ranks`], but writes what `numbers` has for each symbol's lane.
pub(super) fn look_up(
    kernel: Kernel,
    numbers: &PaddedTable,
    input: &Input<'_>,
    block: Range<usize>,
    lanes: &mut [u8],
) -> Option<u32> {
    let (passes, count) = (u8::passes(&kernel), block.len());
    let slots = input.own_lanes::<u8>().filter(|_| count.is_multiple_of(CHUNK));
    let slots = slots.map(|slots| &slots[block.clone()]);
    if slots.is_none() {
        input.copy_to(kernel, block.start, &mut lanes[..count]).then_some(())?;
        pad(lanes, count, lanes[0].into());
    }
    let lanes = &mut lanes[..padded(count)];
    // A shorter table is faster, so use only the range of slots that this block has.
    let (first, last) = passes.bounds(slots.unwrap_or(lanes));
    let lookup = Lookup { first, len: last + 1 - first, entries: numbers.starting_at(first as u8) };
    match slots {
        Some(slots) => passes.look_up(Flow::Apart(slots, lanes), lookup),
        None => passes.look_up(Flow::InPlace(lanes), lookup),
    }
    Some(passes.bounds(lanes).1)
}
