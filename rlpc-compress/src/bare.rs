//! Bare chunks: one after another, with no magic number and no checksum.

use rlpc_runtime::compress::ByteKernel;
use rlpc_tables::message::Kind;

use crate::chunk::{ChunkDecoder, ChunkEncoder, ChunkHeader, MAX_CHUNK, MAX_OVERHEAD};
use crate::error::ChunkPlace;
use crate::numbers::{Number, size_of_kind};
use crate::{CompressError, CompressErrorKind, CompressOptions};

/// Compresses `bytes`, with a prefix code that is fitted to each chunk of them.
///
/// The result is for use inside another format: it has no magic number and no checksum.
/// [`io::Encoder`](crate::io::Encoder) adds those, and [`CompressOptions`] has the settings.
///
/// ```
/// # use rlpc_compress as rlpc;
/// let bytes = b"ACGT".repeat(1000);
/// let packed = rlpc::compress(&bytes);
/// assert!(packed.len() < 1020);
/// assert_eq!(rlpc::decompress(&packed, 1 << 20)?, bytes);
/// # Ok::<(), rlpc::CompressError>(())
/// ```
#[must_use]
pub fn compress(bytes: &[u8]) -> Vec<u8> {
    CompressOptions::new().compress(bytes)
}

/// As [`compress`], into the start of `out`. Returns the size, and may overwrite the rest of `out`.
///
/// # Errors
///
/// If the result does not fit. It always fits in [`max_compressed_len`] bytes.
pub fn compress_into(bytes: &[u8], out: &mut [u8]) -> Result<usize, CompressError> {
    CompressOptions::new().compress_into(bytes, out)
}

/// The most bytes that compressing `len` bytes can give, with any options.
#[must_use]
pub const fn max_compressed_len(len: usize) -> usize {
    len.saturating_add((len / MAX_CHUNK + 1) * MAX_OVERHEAD)
}

impl CompressOptions {
    /// As the function [`compress`], with these options.
    #[must_use]
    pub fn compress(&self, bytes: &[u8]) -> Vec<u8> {
        let mut out = vec![0; max_compressed_len(bytes.len())];
        let size =
            self.write_chunks(bytes, &mut out).expect("`max_compressed_len` is always enough");
        out.truncate(size);
        out.shrink_to_fit();
        out
    }

    /// As the function [`compress_into`], with these options.
    ///
    /// # Errors
    ///
    /// If the result does not fit. It always fits in [`max_compressed_len`] bytes. Or if an option
    /// needs a later [`version`](Self::version) than the one that is set.
    pub fn compress_into(&self, bytes: &[u8], out: &mut [u8]) -> Result<usize, CompressError> {
        self.check()?;
        self.write_chunks(bytes, out)
    }

    fn write_chunks(&self, bytes: &[u8], out: &mut [u8]) -> Result<usize, CompressError> {
        let too_small =
            CompressErrorKind::BufferTooSmall { available: out.len(), counts_values: false };
        let mut encoder = ChunkEncoder::new(self);
        let (mut rest, mut size) = (bytes, 0);
        loop {
            let chunk;
            (chunk, rest) = rest.split_at(rest.len().min(MAX_CHUNK));
            let (free, is_last) = (&mut out[size..], rest.is_empty());
            if free.len() >= chunk.len() + MAX_OVERHEAD {
                size += encoder.encode(chunk, is_last, free);
            } else {
                // The encoder needs room for the worst case, but its result may still fit.
                let mut spare = vec![0; chunk.len() + MAX_OVERHEAD];
                let len = encoder.encode(chunk, is_last, &mut spare);
                let place = free.get_mut(..len).ok_or(CompressError::new(too_small))?;
                place.copy_from_slice(&spare[..len]);
                size += len;
            }
            if is_last {
                return Ok(size);
            }
        }
    }
}

/// Restores what [`compress`] was given, unless that is more than `limit` bytes.
///
/// # Errors
///
/// If `packed` is truncated, has bytes after its end, is of another format, or would give more than
/// `limit` bytes. There is no checksum, so damage may give either an error or other bytes.
pub fn decompress(packed: &[u8], limit: usize) -> Result<Vec<u8>, CompressError> {
    read_to_vec(packed, limit, None)
}

/// Decompresses up to `limit` items. With a `kind`, every chunk must have whole numbers of that type.
/// Without one, the items must be bytes.
pub(crate) fn read_to_vec<T: Number>(
    packed: &[u8],
    limit: usize,
    kind: Option<Kind>,
) -> Result<Vec<T>, CompressError> {
    let mut out = Vec::new();
    read_chunks(ByteKernel::best(), packed, kind, |decoder, header, body| {
        let (start, count) = (out.len(), header.len / size_of::<T>());
        if count > limit - start {
            return Err(CompressErrorKind::LimitExceeded { limit, counts_values: kind.is_some() });
        }
        // Double the capacity as `Vec` would, but never past the limit. Memory use thus stays in
        // proportion to what has been decoded, since a header can claim at most one more chunk.
        let end = start + count;
        if end > out.capacity() {
            let capacity = if header.is_last { end } else { (2 * start).clamp(end, limit) };
            out.try_reserve_exact(capacity - start).map_err(|_| CompressErrorKind::OutOfMemory)?;
        }
        out.resize(end, T::default());
        decoder.decode(header, body, T::as_bytes_mut(&mut out[start..]))
    })?;
    Ok(out)
}

/// As [`decompress`], into the start of `out`. Returns the count of bytes.
///
/// # Errors
///
/// As for [`decompress`], or if the bytes do not fit. `out` may then hold anything.
pub fn decompress_into(packed: &[u8], out: &mut [u8]) -> Result<usize, CompressError> {
    decompress_into_with(ByteKernel::best(), packed, out)
}

/// As [`decompress_into`] on this kernel, for the project's own tests and benchmarks.
pub fn decompress_into_with(
    kernel: ByteKernel,
    packed: &[u8],
    out: &mut [u8],
) -> Result<usize, CompressError> {
    read_into(kernel, packed, None, out)
}

/// As [`read_to_vec`], into the start of `out`. Returns the count of bytes.
pub(crate) fn read_into(
    kernel: ByteKernel,
    packed: &[u8],
    kind: Option<Kind>,
    out: &mut [u8],
) -> Result<usize, CompressError> {
    let available = out.len() / kind.map_or(1, size_of_kind);
    let too_small = CompressErrorKind::BufferTooSmall { available, counts_values: kind.is_some() };
    let mut count = 0;
    read_chunks(kernel, packed, kind, |decoder, header, body| {
        let place = out[count..].get_mut(..header.len).ok_or(too_small)?;
        count += header.len;
        decoder.decode(header, body, place)
    })?;
    Ok(count)
}

/// Calls `decode` with each chunk's header and all the input after that header. `decode` returns
/// how many of those bytes the chunk took.
fn read_chunks(
    kernel: ByteKernel,
    packed: &[u8],
    kind: Option<Kind>,
    mut decode: impl FnMut(&mut ChunkDecoder, ChunkHeader, &[u8]) -> Result<usize, CompressErrorKind>,
) -> Result<(), CompressError> {
    let (mut decoder, mut place) = (ChunkDecoder::new(kernel), ChunkPlace::default());
    loop {
        let chunk = &packed[place.offset as usize..];
        let (header, body) = ChunkHeader::read(chunk).map_err(|kind| match kind {
            // The first chunk showed that the input is ours, so an unknown tag after it is damage.
            CompressErrorKind::OtherFormat { .. } | CompressErrorKind::UnknownVersion { .. }
                if place.chunk > 0 =>
            {
                place.error(CompressErrorKind::Damaged)
            }
            _ => place.error(kind),
        })?;
        kind.map_or(Ok(()), |kind| check_type(header, kind)).map_err(|kind| place.error(kind))?;
        let used = decode(&mut decoder, header, body).map_err(|kind| place.error(kind))?;
        place.advance(chunk.len() - body.len() + used);
        match header.is_last {
            false => {}
            true if used == body.len() => return Ok(()),
            true => return Err(place.error(CompressErrorKind::TrailingBytes)),
        }
    }
}

fn check_type(header: ChunkHeader, expected: Kind) -> Result<(), CompressErrorKind> {
    if header.kind != Some(expected) {
        let (expected, found) = (expected.name(), header.kind.map(Kind::name));
        return Err(CompressErrorKind::WrongType { expected, found });
    }
    if !header.len.is_multiple_of(size_of_kind(expected)) {
        return Err(CompressErrorKind::PartialNumber);
    }
    Ok(())
}
