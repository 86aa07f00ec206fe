//! huff0 as zstd calls it for literals, and zstd itself.

use std::ffi::{c_int, c_uint, c_void};
use std::ptr::null_mut;

use zstd_sys::{ZSTD_DCtx, ZSTD_isError};

// These are private to zstd, so the manifest pins its version.
unsafe extern "C" {
    fn HUF_compress4X_repeat(
        out: *mut u8,
        capacity: usize,
        bytes: *const u8,
        len: usize,
        highest_symbol: c_uint,
        longest: c_uint,
        workspace: *mut u64,
        workspace_size: usize,
        old_table: *mut usize,
        repeat: *mut c_void,
        flags: c_int,
    ) -> usize;
    fn HUF_decompress4X_hufOnly_wksp(
        table: *mut u32,
        out: *mut u8,
        len: usize,
        packed: *const u8,
        size: usize,
        workspace: *mut u64,
        workspace_size: usize,
        flags: c_int,
    ) -> usize;
}

/// The longest codeword for which huff0's fast loops run.
const LONGEST: c_uint = 11;

/// The first entry of a decoding table must say that it has room for 12 bits.
const TABLE_HEADER: u32 = 12 * 0x0100_0001;

fn check(result: usize) -> usize {
    // SAFETY: it takes any number.
    assert_eq!(unsafe { ZSTD_isError(result) }, 0, "zstd failed");
    result
}

/// huff0 doing its whole job: it counts each block, builds a table for it, and stores that table.
pub(crate) struct Huff0WithTables {
    workspace: Vec<u64>,
    table: Vec<u32>,
    flags: c_int,
}

impl Huff0WithTables {
    pub(crate) fn new() -> Self {
        #[cfg(target_arch = "x86_64")]
        let flags = is_x86_feature_detected!("bmi2").into();
        #[cfg(not(target_arch = "x86_64"))]
        let flags = 0;
        Self { workspace: vec![0; 4096], table: vec![0; 4097], flags }
    }

    /// Returns the size. A block that does not shrink is copied.
    pub(crate) fn compress(&mut self, block: &[u8], out: &mut [u8]) -> usize {
        // SAFETY: each pointer goes with its own length, and zstd allows null for the old table.
        let size = check(unsafe {
            HUF_compress4X_repeat(
                out.as_mut_ptr(),
                out.len(),
                block.as_ptr(),
                block.len(),
                255,
                LONGEST,
                self.workspace.as_mut_ptr(),
                size_of_val(&self.workspace[..]),
                null_mut(),
                null_mut(),
                self.flags,
            )
        });
        if size > 0 {
            return size;
        }
        out[..block.len()].copy_from_slice(block);
        block.len()
    }

    /// Both slices must have their exact lengths, which huff0 does not store.
    pub(crate) fn decompress(&mut self, packed: &[u8], out: &mut [u8]) {
        match *packed {
            _ if packed.len() == out.len() => return out.copy_from_slice(packed),
            [byte] => return out.fill(byte),
            _ => self.table[0] = TABLE_HEADER,
        }
        // SAFETY: each pointer goes with its own length, and the table has the room that it claims.
        check(unsafe {
            HUF_decompress4X_hufOnly_wksp(
                self.table.as_mut_ptr(),
                out.as_mut_ptr(),
                out.len(),
                packed.as_ptr(),
                packed.len(),
                self.workspace.as_mut_ptr(),
                size_of_val(&self.workspace[..]),
                self.flags,
            )
        });
    }
}

/// `bytes` as zstd compresses them at level 1.
pub(crate) fn zstd_compress(bytes: &[u8], out: &mut [u8]) -> usize {
    let (from, to) = (bytes.as_ptr().cast(), out.as_mut_ptr().cast());
    // SAFETY: each pointer goes with its own length.
    check(unsafe { zstd_sys::ZSTD_compress(to, out.len(), from, bytes.len(), 1) })
}

/// A zstd decoder, which is made once and reused.
pub(crate) struct ZstdDecoder(*mut ZSTD_DCtx);

impl ZstdDecoder {
    pub(crate) fn new() -> Self {
        // SAFETY: it has no requirements.
        let context = unsafe { zstd_sys::ZSTD_createDCtx() };
        assert!(!context.is_null(), "there is no memory for zstd");
        Self(context)
    }

    pub(crate) fn decompress(&mut self, packed: &[u8], out: &mut [u8]) -> usize {
        let (from, to) = (packed.as_ptr().cast(), out.as_mut_ptr().cast());
        // SAFETY: the context is live, and each pointer goes with its own length.
        check(unsafe { zstd_sys::ZSTD_decompressDCtx(self.0, to, out.len(), from, packed.len()) })
    }
}

impl Drop for ZstdDecoder {
    fn drop(&mut self) {
        // SAFETY: the context is live, and is not used again.
        unsafe { zstd_sys::ZSTD_freeDCtx(self.0) };
    }
}
