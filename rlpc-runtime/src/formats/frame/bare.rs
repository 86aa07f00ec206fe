//! Blocks of bytes with no frame around them, as compressed chunks hold them.
//!
//! There is no header and no index. Each block is preceded by its size, as a little-endian `u16`.

use super::block::Block;
use super::pack::{self, BlockPacker, PackedBytes};
use super::padded_table::PaddedTable;
use super::steps::PlaneSteps;
use super::unpack::RankTable;
use super::write::look_up_ranks;
use super::{BLOCK, SMALL_BLOCK, unpack};
use crate::base::tables::Tables;
use crate::kernel::{CHUNK, HasPasses, Kernel, with_scratch};
use crate::symbols::lanes::Input;

const SIZE_LEN: usize = 2;

/// Why blocks cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlocksError {
    /// The input ends before the last block does.
    Truncated,
    /// A block holds an unused pattern, or its parts disagree.
    Damaged,
}

/// Packs `bytes` at the start of `out`, and returns the size. Returns `None` if they do not fit, or
/// if the code lacks one of them.
pub(crate) fn pack(
    kernel: Kernel,
    tables: &Tables<'_>,
    bytes: &[u8],
    out: &mut [u8],
) -> Option<usize> {
    let packer = BlockPacker::new(u8::passes(&kernel), PlaneSteps::of(tables));
    let ranks = PaddedTable::new(tables.ranks());
    let mut out = PackedBytes { bytes: out, len: 0 };
    with_scratch::<u8, _, { pack::scratch_len(SMALL_BLOCK) }, { pack::scratch_len(BLOCK) }>(
        pack::scratch_len(bytes.len().min(BLOCK)),
        &mut |scratch| {
            for block in bytes.chunks(BLOCK) {
                let highest =
                    look_up_ranks(kernel, &ranks, &Input::Slots(block), 0..block.len(), scratch);
                let highest = highest.filter(|&rank| rank < tables.len())?;
                let start = out.len as usize;
                out.len += SIZE_LEN as u64;
                packer.pack(scratch, block.len(), highest, &mut out);
                let written = out.bytes.get_mut(start..out.len as usize)?;
                let size = u16::try_from(written.len() - SIZE_LEN).ok()?;
                written[..SIZE_LEN].copy_from_slice(&size.to_le_bytes());
            }
            Some(out.len as usize)
        },
    )
}

/// Fills `out` from the blocks at the start of `input`, and returns how many bytes they took.
pub(crate) fn unpack(
    kernel: Kernel,
    tables: &Tables<'_>,
    input: &[u8],
    out: &mut [u8],
) -> Result<usize, BlocksError> {
    let (passes, slots) = (u8::passes(&kernel), PaddedTable::new(tables.slots()));
    with_scratch::<u8, _, { unpack::scratch_len(SMALL_BLOCK) }, { unpack::scratch_len(BLOCK) }>(
        unpack::scratch_len(out.len().min(BLOCK)),
        &mut |scratch| {
            let mut rest = input;
            for out in out.chunks_mut(BLOCK) {
                let (size, bytes) = rest.split_first_chunk().ok_or(BlocksError::Truncated)?;
                let size = usize::from(u16::from_le_bytes(*size));
                rest = bytes.get(size..).ok_or(BlocksError::Truncated)?;

                // A pass writes a multiple of `CHUNK` lanes. A block of any other length would
                // overflow `out`, so it is decoded in the scratch space and then copied.
                let block = Block::new(PlaneSteps::of(tables), out.len(), bytes, size);
                let is_direct = out.len().is_multiple_of(CHUNK);
                let direct = is_direct.then_some(&mut *out);
                unpack::unpack(
                    passes,
                    tables.len(),
                    RankTable::Bytes(&slots),
                    block,
                    scratch,
                    direct,
                )
                .map_err(|_| BlocksError::Damaged)?;
                if !is_direct {
                    out.copy_from_slice(&scratch[..out.len()]);
                }
            }
            Ok(input.len() - rest.len())
        },
    )
}
