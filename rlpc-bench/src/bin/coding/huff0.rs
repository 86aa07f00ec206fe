//! zstd's huff0 with prebuilt tables. Needs only `zstd-sys` (checked against 2.2.0+zstd.1.6.0;
//! these are private zstd functions, so pin the version, and do not enable `thin` or `no_asm`).

use std::ffi::{CStr, c_char, c_int, c_uint, c_void};
use zstd_sys as _; // without a mention, libzstd.a is not linked

unsafe extern "C" {
    fn HUF_buildCTable_wksp(
        ct: *mut usize,
        count: *const c_uint,
        max_sym: u32,
        max_bits: u32,
        wksp: *mut c_void,
        wksp_size: usize,
    ) -> usize;
    fn HUF_writeCTable_wksp(
        dst: *mut c_void,
        cap: usize,
        ct: *const usize,
        max_sym: c_uint,
        huff_log: c_uint,
        wksp: *mut c_void,
        wksp_size: usize,
    ) -> usize;
    fn HUF_readDTableX1_wksp(
        dt: *mut u32,
        src: *const c_void,
        len: usize,
        wksp: *mut c_void,
        wksp_size: usize,
        flags: c_int,
    ) -> usize;
    fn HUF_readDTableX2_wksp(
        dt: *mut u32,
        src: *const c_void,
        len: usize,
        wksp: *mut c_void,
        wksp_size: usize,
        flags: c_int,
    ) -> usize;
    fn HUF_compress4X_usingCTable(
        dst: *mut c_void,
        cap: usize,
        src: *const c_void,
        len: usize,
        ct: *const usize,
        flags: c_int,
    ) -> usize;
    fn HUF_compress1X_usingCTable(
        dst: *mut c_void,
        cap: usize,
        src: *const c_void,
        len: usize,
        ct: *const usize,
        flags: c_int,
    ) -> usize;
    fn HUF_decompress4X_usingDTable(
        dst: *mut c_void,
        n: usize,
        src: *const c_void,
        len: usize,
        dt: *const u32,
        flags: c_int,
    ) -> usize;
    fn HUF_decompress1X_usingDTable(
        dst: *mut c_void,
        n: usize,
        src: *const c_void,
        len: usize,
        dt: *const u32,
        flags: c_int,
    ) -> usize;
    fn HUF_isError(code: usize) -> c_uint;
    fn HUF_getErrorName(code: usize) -> *const c_char;
}

pub(crate) const BLOCK: usize = 128 * 1024;
pub(crate) const FLAG_BMI2: c_int = 1;
pub(crate) type Huff0Result<T> = std::result::Result<T, &'static str>;

/// Decoding table: one symbol per look-up, or up to two.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Huff0Table {
    X1,
    X2,
}

pub(crate) struct Huff0 {
    ct: Vec<usize>,
    x1: Vec<u32>,
    x2: Vec<u32>,
    flags: c_int,
}

fn check(r: usize) -> Huff0Result<usize> {
    // SAFETY: it takes any number.
    if unsafe { HUF_isError(r) } == 0 {
        return Ok(r);
    }
    // SAFETY: the name is a static C string.
    Err(unsafe { CStr::from_ptr(HUF_getErrorName(r)) }.to_str().unwrap())
}
fn nonzero(r: usize) -> Huff0Result<usize> {
    match check(r)? {
        0 => Err("input under 12 bytes, or output does not fit"),
        n => Ok(n),
    }
}

pub(crate) fn histogram(data: &[u8]) -> [u32; 256] {
    let mut h = [0; 256];
    data.iter().for_each(|&b| h[b as usize] += 1);
    h
}

/// Output size that lets the encoder use its fast, unchecked loop.
pub(crate) const fn encode_bound(n: usize) -> usize {
    n * 12 / 8 + 64
}

impl Huff0 {
    /// Limit of 11 bits: the longest for which the fast loops run.
    pub(crate) fn from_histogram(h: &[u32; 256]) -> Huff0Result<Self> {
        Self::with_limit(h, 11)
    }

    pub(crate) fn with_limit(h: &[u32; 256], max_bits: u32) -> Huff0Result<Self> {
        assert!((8..=12).contains(&max_bits));
        assert!(h.iter().map(|&c| c as u64).sum::<u64>() < 1 << 30, "scale the counts down");
        if h.iter().filter(|&&c| c > 0).count() < 2 {
            return Err("fewer than two symbols");
        }
        let max_sym = h.iter().rposition(|&c| c > 0).unwrap() as u32;
        #[cfg(target_arch = "x86_64")]
        let flags = if is_x86_feature_detected!("bmi2") { FLAG_BMI2 } else { 0 };
        #[cfg(not(target_arch = "x86_64"))]
        let flags = 0;
        let mut wksp = vec![0u64; 2048];
        let (w, wn) = (wksp.as_mut_ptr().cast(), wksp.len() * 8);
        let mut s = Huff0 { ct: vec![0; 257], x1: vec![0; 4097], x2: vec![0; 4097], flags };
        (s.x1[0], s.x2[0]) = (12 * 0x0100_0001, 12 * 0x0100_0001); // capacity; must be preset
        let mut hdr = [0u8; 256];
        // SAFETY: the tables and the workspace have the sizes that zstd asks for.
        unsafe {
            let log = check(HUF_buildCTable_wksp(
                s.ct.as_mut_ptr(),
                h.as_ptr(),
                max_sym,
                max_bits,
                w,
                wn,
            ))?;
            let n = check(HUF_writeCTable_wksp(
                hdr.as_mut_ptr().cast(),
                hdr.len(),
                s.ct.as_ptr(),
                max_sym,
                log as u32,
                w,
                wn,
            ))?;
            check(HUF_readDTableX1_wksp(s.x1.as_mut_ptr(), hdr.as_ptr().cast(), n, w, wn, flags))?;
            check(HUF_readDTableX2_wksp(s.x2.as_mut_ptr(), hdr.as_ptr().cast(), n, w, wn, flags))?;
        }
        Ok(s)
    }

    fn dt(&self, t: Huff0Table) -> *const u32 {
        match t {
            Huff0Table::X1 => self.x1.as_ptr(),
            Huff0Table::X2 => self.x2.as_ptr(),
        }
    }

    /// Four streams; returns the bytes written. Symbols absent from the histogram are NOT detected.
    pub(crate) fn encode_block(&self, src: &[u8], dst: &mut [u8]) -> Huff0Result<usize> {
        assert!(src.len() <= BLOCK);
        // SAFETY: each pointer goes with its own length, and the tables are built.
        nonzero(unsafe {
            HUF_compress4X_usingCTable(
                dst.as_mut_ptr().cast(),
                dst.len(),
                src.as_ptr().cast(),
                src.len(),
                self.ct.as_ptr(),
                self.flags,
            )
        })
    }
    /// `src` and `dst` must both have their exact lengths.
    pub(crate) fn decode_block(
        &self,
        t: Huff0Table,
        src: &[u8],
        dst: &mut [u8],
    ) -> Huff0Result<usize> {
        // SAFETY: each pointer goes with its own length, and the tables are built.
        check(unsafe {
            HUF_decompress4X_usingDTable(
                dst.as_mut_ptr().cast(),
                dst.len(),
                src.as_ptr().cast(),
                src.len(),
                self.dt(t),
                self.flags,
            )
        })
    }
    /// One stream.
    pub(crate) fn encode_single(&self, src: &[u8], dst: &mut [u8]) -> Huff0Result<usize> {
        // SAFETY: each pointer goes with its own length, and the tables are built.
        nonzero(unsafe {
            HUF_compress1X_usingCTable(
                dst.as_mut_ptr().cast(),
                dst.len(),
                src.as_ptr().cast(),
                src.len(),
                self.ct.as_ptr(),
                self.flags,
            )
        })
    }
    pub(crate) fn decode_single(
        &self,
        t: Huff0Table,
        src: &[u8],
        dst: &mut [u8],
    ) -> Huff0Result<usize> {
        // SAFETY: each pointer goes with its own length, and the tables are built.
        check(unsafe {
            HUF_decompress1X_usingDTable(
                dst.as_mut_ptr().cast(),
                dst.len(),
                src.as_ptr().cast(),
                src.len(),
                self.dt(t),
                self.flags,
            )
        })
    }
}
