//! PivCo-Huffman as Meta's OpenZL ships it, with the code's lengths found beforehand.
//!
//! These are private functions of that library, so its version is pinned. It is linked only with
//! the feature `slow-peers`.

use std::ffi::{c_int, c_void};

use anyhow::Result;
use openzl_sys as _; // Without a mention, the library is not linked.
use rlpc_runtime::internals::Kernel;
use rlpc_solver::Problem;

use crate::heat::{Contender, Heat};
use crate::sample::SampleFile;

/// The limits on a codeword's length to try. The library allows up to 12 bits.
const LENGTH_LIMITS: [u8; 4] = [12, 11, 10, 9];
/// The sizes of block to try. The library's own is 32 KiB.
const BLOCKS: [usize; 4] = [8 << 10, 16 << 10, 32 << 10, 128 << 10];

unsafe extern "C" {
    safe fn ZL_PivCoHuffmanEncode_bound(len: usize, block: usize) -> usize;
    safe fn ZL_PivCoHuffmanEncode_scratchElements(len: usize, block: usize) -> usize;
    safe fn ZL_PivCoHuffmanDecode_scratchBytes(len: usize, block: usize) -> usize;
    fn ZL_PivCoHuffman_encode(
        to: *mut u8,
        room: usize,
        scratch: *mut u8,
        scratch_len: usize,
        weights: *const u8,
        symbols: usize,
        longest: c_int,
        from: *const u8,
        len: usize,
        block: usize,
        kernels: *const c_void,
    ) -> usize;
    fn ZL_PivCoHuffman_decode(
        to: *mut u8,
        len: usize,
        scratch: *mut u8,
        scratch_len: usize,
        weights: *const u8,
        symbols: usize,
        from: *const u8,
        size: usize,
        block: usize,
        kernels: *const c_void,
    ) -> bool;
}

/// OpenZL's loops for one instruction set, which this CPU can run. Naming them also spares each
/// call a query of the CPU, which is slow in a virtual machine.
#[derive(Clone, Copy)]
pub(crate) struct OpenZlKernel {
    encode: *const c_void,
    decode: *const c_void,
}

impl OpenZlKernel {
    /// The loops for the same instruction set as `kernel`, if there are any.
    pub(crate) fn beside(kernel: Kernel) -> Option<Self> {
        macro_rules! tables {
            ($encode:ident, $decode:ident) => {{
                unsafe extern "C" {
                    static $encode: c_void;
                    static $decode: c_void;
                }
                Some(Self { encode: &raw const $encode, decode: &raw const $decode })
            }};
        }
        match kernel.name() {
            "AVX-512 VBMI2" => tables!(ZL_PivCoHuffmanEncode_avx512, ZL_PivCoHuffmanDecode_avx512),
            "AVX2" => tables!(ZL_PivCoHuffmanEncode_avx2, ZL_PivCoHuffmanDecode_avx2),
            "NEON" => tables!(ZL_PivCoHuffmanEncode_arm, ZL_PivCoHuffmanDecode_arm),
            _ => None,
        }
    }
}

/// A file that OpenZL has coded with one setting.
pub(crate) struct OpenZl<'a> {
    data: &'a [u8],
    /// `longest + 1 - length` for each byte, or 0 if it does not occur.
    weights: [u8; 256],
    longest: u8,
    block: usize,
    coded: Vec<u8>,
}

impl<'a> OpenZl<'a> {
    /// Codes `sample` with the best code for each limit on length, in each size of block.
    pub(crate) fn with_each_setting(sample: &'a SampleFile, on: OpenZlKernel) -> Result<Vec<Self>> {
        let (counts, mut settings) = (sample.counts(), Vec::new());
        for limit in LENGTH_LIMITS {
            let solution = Problem::new(counts.values()).lengths(1..=limit).solve()?;
            let longest = solution.lengths().iter().copied().max().unwrap_or(1);
            let mut weights = [0; 256];
            for (&byte, &length) in counts.keys().zip(solution.lengths()) {
                weights[usize::from(byte)] = longest + 1 - length;
            }
            for block in BLOCKS {
                let mut setting =
                    Self { data: &sample.bytes, weights, longest, block, coded: Vec::new() };
                let mut coded = vec![0; setting.room()];
                let size = setting.encode(on, &mut setting.scratch(), &mut coded);
                coded.truncate(size);
                setting.coded = coded;
                settings.push(setting);
            }
        }
        Ok(settings)
    }

    /// The bytes of its blocks, with no table.
    pub(crate) fn size(&self) -> usize {
        self.coded.len()
    }

    /// Enters its decoder and its encoder.
    pub(crate) fn enter<'b>(&'b self, heat: &mut Heat<'b>, on: OpenZlKernel) -> [Contender; 2] {
        let (mut for_decoder, mut for_encoder) = (self.scratch(), self.scratch());
        let decode = move |out: &mut [u8]| self.decode(on, &mut for_decoder, out);
        let encode = move |out: &mut [u8]| self.encode(on, &mut for_encoder, out);
        [heat.decoder(self.data, decode), heat.encoder(self.coded.clone(), self.room(), encode)]
    }

    fn room(&self) -> usize {
        ZL_PivCoHuffmanEncode_bound(self.data.len(), self.block)
    }

    fn scratch(&self) -> Vec<u8> {
        let encoding = ZL_PivCoHuffmanEncode_scratchElements(self.data.len(), self.block);
        vec![0; encoding.max(ZL_PivCoHuffmanDecode_scratchBytes(self.data.len(), self.block))]
    }

    fn encode(&self, on: OpenZlKernel, scratch: &mut [u8], out: &mut [u8]) -> usize {
        // SAFETY: each buffer goes with its own length, and the CPU can run the kernel.
        let size = unsafe {
            ZL_PivCoHuffman_encode(
                out.as_mut_ptr(),
                out.len(),
                scratch.as_mut_ptr(),
                scratch.len(),
                self.weights.as_ptr(),
                self.weights.len(),
                self.longest.into(),
                self.data.as_ptr(),
                self.data.len(),
                self.block,
                on.encode,
            )
        };
        assert_ne!(size, usize::MAX, "OpenZL takes a complete code");
        size
    }

    fn decode(&self, on: OpenZlKernel, scratch: &mut [u8], out: &mut [u8]) {
        // SAFETY: each buffer goes with its own length, and the CPU can run the kernel.
        let is_sound = unsafe {
            ZL_PivCoHuffman_decode(
                out.as_mut_ptr(),
                out.len(),
                scratch.as_mut_ptr(),
                scratch.len(),
                self.weights.as_ptr(),
                self.weights.len(),
                self.coded.as_ptr(),
                self.coded.len(),
                self.block,
                on.decode,
            )
        };
        assert!(is_sound, "OpenZL reads what it wrote");
    }
}
