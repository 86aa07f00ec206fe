//! zstd with a trained dictionary, over messages that postcard has encoded.

use anyhow::{Result, ensure};
use zstd_sys as zstd;

const LEVEL: i32 = 19;
const DICTIONARY_LEN: usize = 110 << 10;

/// The magic number, the dictionary's id and a descriptor, which a protocol could leave out.
const HEADER_LEN: usize = 9;

/// The sum of the compressed sizes of `messages`, less their headers, with a dictionary that is
/// trained on `samples`.
pub(crate) fn total_size(samples: &[Vec<u8>], messages: &[Vec<u8>]) -> Result<usize> {
    let (joined, sizes) = (samples.concat(), Vec::from_iter(samples.iter().map(Vec::len)));
    let mut dictionary = vec![0_u8; DICTIONARY_LEN];
    let mut out = [0_u8; 1024];
    // SAFETY: each pointer goes with the length of its own buffer, and the context and the prepared
    // dictionary are used only between their creation and their release.
    unsafe {
        let len = zstd::ZDICT_trainFromBuffer(
            dictionary.as_mut_ptr().cast(),
            dictionary.len(),
            joined.as_ptr().cast(),
            sizes.as_ptr(),
            sizes.len() as u32,
        );
        ensure!(zstd::ZDICT_isError(len) == 0, "zstd could not train a dictionary");
        let context = zstd::ZSTD_createCCtx();
        let prepared = zstd::ZSTD_createCDict(dictionary.as_ptr().cast(), len, LEVEL);
        ensure!(!context.is_null() && !prepared.is_null(), "zstd is out of memory");
        let sizes = Vec::from_iter(messages.iter().map(|message| {
            let (from, to) = (message.as_ptr().cast(), out.as_mut_ptr().cast());
            zstd::ZSTD_compress_usingCDict(context, to, out.len(), from, message.len(), prepared)
        }));
        zstd::ZSTD_freeCDict(prepared);
        zstd::ZSTD_freeCCtx(context);
        ensure!(sizes.iter().all(|&size| zstd::ZSTD_isError(size) == 0), "zstd failed");
        Ok(sizes.iter().map(|size| size - HEADER_LEN).sum())
    }
}
