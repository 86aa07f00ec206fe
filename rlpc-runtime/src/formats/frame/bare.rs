//! Blocks of bytes with no frame around them, as compressed chunks hold them.
//!
//! There is no header and no index. Each block is preceded by its size, as a little-endian `u16`.

use alloc::vec::Vec;

use rlpc_tables::Level;
use rlpc_tables::tree::{self, TreeNode};

use super::block::{BlockBytes, PackBlocks, PackedBytes, UnpackBlocks};
use super::padded_table::PaddedTable;
use super::steps::{PlaneSteps, RankTable, StepPacker, StepUnpacker};
use super::tree::{TreePacker, TreeUnpacker};
use super::write;
use crate::base::tables::Tables;
use crate::kernel::{HasPasses, Kernel};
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

/// All that blocks need to know of a code over bytes.
#[derive(Clone, Debug)]
pub(crate) struct BareCode {
    pub(crate) layout: Layout,
    /// The byte of each rank or, for a tree, of each place.
    pub(crate) bytes: [u8; 256],
}

/// How a code's blocks are laid out.
#[derive(Clone, Debug)]
pub(crate) enum Layout {
    Steps(Vec<Level>),
    Tree(Vec<TreeNode>),
}

impl BareCode {
    /// Packs `bytes` at the start of `out`, and returns the size. Returns `None` if they do not
    /// fit, or if the code lacks one of them.
    pub(crate) fn pack(&self, kernel: Kernel, bytes: &[u8], out: &mut [u8]) -> Option<usize> {
        match &self.layout {
            Layout::Steps(levels) => {
                let tables = Tables::define(2, 0, levels);
                let packer = StepPacker::new(u8::passes(&kernel), PlaneSteps::of(&tables));
                pack(kernel, &packer, &self.bytes[..tables.len() as usize], bytes, out)
            }
            Layout::Tree(nodes) => {
                let alphabet = &self.bytes[..tree::count_symbols(nodes)];
                pack(kernel, &TreePacker::new(&kernel, nodes), alphabet, bytes, out)
            }
        }
    }

    /// Fills `out` from the blocks at the start of `input`, and returns how many bytes they took.
    pub(crate) fn unpack(
        &self,
        kernel: Kernel,
        input: &[u8],
        out: &mut [u8],
    ) -> Result<usize, BlocksError> {
        let lanes = &PaddedTable::new(&self.bytes);
        match &self.layout {
            Layout::Steps(levels) => {
                let (tables, table) = (&Tables::define(2, 0, levels), RankTable::Bytes(lanes));
                unpack(&StepUnpacker { passes: u8::passes(&kernel), tables, table }, input, out)
            }
            Layout::Tree(nodes) => {
                unpack(&TreeUnpacker { passes: kernel.tree_passes(), nodes, lanes }, input, out)
            }
        }
    }
}

/// `alphabet` has the code's bytes, in the order in which `packer` numbers them.
fn pack<P: PackBlocks<u8>>(
    kernel: Kernel,
    packer: &P,
    alphabet: &[u8],
    bytes: &[u8],
    out: &mut [u8],
) -> Option<usize> {
    let numbers = PaddedTable::inverse(alphabet.iter().copied());
    let mut out = PackedBytes { bytes: out, len: 0 };
    packer.with_scratch(bytes.len().min(P::BLOCK), &mut |scratch| {
        for block in bytes.chunks(P::BLOCK) {
            let highest =
                write::look_up(kernel, &numbers, &Input::Slots(block), 0..block.len(), scratch);
            let highest = highest.filter(|&number| (number as usize) < alphabet.len())?;
            let start = out.len as usize;
            out.len += SIZE_LEN as u64;
            packer.pack(scratch, block.len(), highest, &mut out);
            let written = out.bytes.get_mut(start..out.len as usize)?;
            let size = u16::try_from(written.len() - SIZE_LEN).ok()?;
            written[..SIZE_LEN].copy_from_slice(&size.to_le_bytes());
        }
        Some(out.len as usize)
    })
}

fn unpack<U: UnpackBlocks<u8>>(
    unpacker: &U,
    input: &[u8],
    out: &mut [u8],
) -> Result<usize, BlocksError> {
    unpacker.with_scratch(out.len().min(U::BLOCK), &mut |scratch| {
        let mut rest = input;
        for out in out.chunks_mut(U::BLOCK) {
            let (size, bytes) = rest.split_first_chunk().ok_or(BlocksError::Truncated)?;
            let (len, count) = (usize::from(u16::from_le_bytes(*size)), out.len());
            rest = bytes.get(len..).ok_or(BlocksError::Truncated)?;

            let is_direct = count.is_multiple_of(U::EXACT_MULTIPLE);
            let direct = is_direct.then_some(&mut *out);
            let unpacked = unpacker.unpack(BlockBytes { bytes, len }, count, scratch, direct);
            unpacked.map_err(|_| BlocksError::Damaged)?;
            if !is_direct {
                out.copy_from_slice(&scratch[..count]);
            }
        }
        Ok(input.len() - rest.len())
    })
}
