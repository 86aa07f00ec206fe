//! PivCo-Huffman's decoder with tables made beforehand, as the crate `zxc-compress-sys` ships it.
//!
//! These are private functions of that library, so its version is pinned.

use std::ffi::c_int;
use std::ptr::null_mut;

use anyhow::{Result, ensure};
use zxc_sys as _; // Without a mention, the library is not linked.

/// The block size at which it decodes fastest.
const BLOCK: usize = 128 * 1024;
/// The bytes that it may read or write past the end of a buffer.
pub(crate) const SLACK: usize = 256;

/// Takes a block and its size, the output and its size, the tree, and scratch space.
type DecodeFn =
    unsafe extern "C" fn(*const u8, usize, *mut u8, usize, *const u64, *mut u8) -> c_int;

unsafe extern "C" {
    fn zxc_huf_build_code_lengths(
        counts: *const u32,
        lengths: *mut u8,
        scratch: *mut u8,
        limit: c_int,
    ) -> c_int;
    fn zxc_huf_nudge_code_lengths(
        counts: *const u32,
        lengths: *mut u8,
        scratch: *mut u8,
        room: usize,
        limit: c_int,
    ) -> c_int;
    fn zxc_huf_pack_lengths(lengths: *const u8, out: *mut u8);
    fn zxc_huf_dict_tree_build(
        packed_lengths: *const u8,
        tree: *mut u64,
        codewords: *mut u32,
        lengths: *mut u8,
    ) -> c_int;
    fn zxc_huf_encode_section_dict(
        from: *const u8,
        len: usize,
        counts: *const u32,
        lengths: *const u8,
        tree: *const u64,
        codewords: *const u32,
        to: *mut u8,
        room: usize,
    ) -> c_int;
}

/// One build of PivCo's decoder, which this CPU can run.
#[derive(Clone, Copy)]
pub(crate) struct PivcoDecoder(DecodeFn);

impl PivcoDecoder {
    /// The build for the same instruction set as `kernel`, if there is one.
    pub(crate) fn beside(kernel: rlpc_runtime::internals::Kernel) -> Option<Self> {
        macro_rules! build {
            ($name:ident) => {{
                unsafe extern "C" {
                    fn $name(
                        from: *const u8,
                        size: usize,
                        to: *mut u8,
                        len: usize,
                        tree: *const u64,
                        scratch: *mut u8,
                    ) -> c_int;
                }
                Some(Self($name))
            }};
        }
        match kernel.name() {
            #[cfg(target_arch = "x86_64")]
            "AVX-512 VBMI2" => build!(zxc_huf_decode_section_dict_avx512),
            #[cfg(target_arch = "x86_64")]
            "AVX2" => build!(zxc_huf_decode_section_dict_avx2),
            "NEON" => build!(zxc_huf_decode_section_dict_default),
            _ => None,
        }
    }
}

/// A file that PivCo has coded with one of its settings.
pub(crate) struct Pivco {
    tree: Vec<u64>,
    /// Each block's bytes, with [`SLACK`] after them.
    blocks: Vec<Vec<u8>>,
}

impl Pivco {
    /// Codes `data` with each of PivCo's settings: a limit of 8 or 11 bits, with and without the
    /// "nudge" that trades a little size for speed.
    pub(crate) fn with_each_setting(data: &[u8]) -> Result<Vec<Self>> {
        let settings = [(8, false), (8, true), (11, false), (11, true)];
        settings.into_iter().map(|(limit, nudge)| Self::new(data, limit, nudge)).collect()
    }

    fn new(data: &[u8], limit: c_int, nudge: bool) -> Result<Self> {
        let counts = crate::huff0::histogram(data);
        let (mut lengths, mut packed) = ([0_u8; 256], [0_u8; 128]);
        let (mut codewords, mut tree) = ([0_u32; 256], vec![0_u64; 1024]);
        let lengths = lengths.as_mut_ptr();
        // SAFETY: each table has an entry for every byte, the tree is larger than the library's
        // struct, and a null scratch pointer makes the library allocate its own.
        unsafe {
            let status = zxc_huf_build_code_lengths(counts.as_ptr(), lengths, null_mut(), limit);
            ensure!(status == 0, "PivCo finds no code");
            if nudge {
                zxc_huf_nudge_code_lengths(counts.as_ptr(), lengths, null_mut(), 0, limit);
            }
            zxc_huf_pack_lengths(lengths, packed.as_mut_ptr());
            let (tree, codewords) = (tree.as_mut_ptr(), codewords.as_mut_ptr());
            let status = zxc_huf_dict_tree_build(packed.as_ptr(), tree, codewords, lengths);
            ensure!(status == 0, "PivCo builds no tree");
        }
        let encode = |block: &[u8]| {
            let mut out = vec![0; 2 * BLOCK + 1024];
            // SAFETY: each buffer goes with its own length, and the tables were built above.
            let size = unsafe {
                zxc_huf_encode_section_dict(
                    block.as_ptr(),
                    block.len(),
                    crate::huff0::histogram(block).as_ptr(),
                    lengths,
                    tree.as_ptr(),
                    codewords.as_ptr(),
                    out.as_mut_ptr(),
                    out.len(),
                )
            };
            out.resize(usize::try_from(size)? + SLACK, 0);
            Ok(out)
        };
        Ok(Self { blocks: data.chunks(BLOCK).map(encode).collect::<Result<_>>()?, tree })
    }

    /// The bytes of its blocks, with no table and no sizes.
    pub(crate) fn size(&self) -> usize {
        self.blocks.iter().map(|block| block.len() - SLACK).sum()
    }

    /// A job that decodes the file into a buffer that is [`SLACK`] bytes longer than the file.
    pub(crate) fn job(&self, decoder: PivcoDecoder) -> impl FnMut(&mut Vec<u8>) {
        let mut scratch = vec![0; BLOCK + SLACK];
        move |out| {
            let total = out.len() - SLACK;
            for (block, start) in self.blocks.iter().zip((0..total).step_by(BLOCK)) {
                let (size, len) = (block.len() - SLACK, BLOCK.min(total - start));
                let (to, tree) = (out[start..].as_mut_ptr(), self.tree.as_ptr());
                // SAFETY: the CPU can run `decoder`, and each buffer has its slack.
                let status =
                    unsafe { decoder.0(block.as_ptr(), size, to, len, tree, scratch.as_mut_ptr()) };
                assert!(status >= 0, "PivCo reads what it wrote");
            }
        }
    }
}
