//! Compresses and decompresses files on several threads, for the command. Nothing here is stable.
//!
//! Each thread works on a whole group of chunks. No code is shared between groups, so the output is
//! the same for any number of threads.

use std::io::{BufReader, Read, Write};

use rlpc_runtime::compress::ByteKernel;

use crate::CompressOptions;
use crate::buffer::Buffer;
use crate::chunk::{ChunkDecoder, ChunkEncoder, GROUP, MAX_CHUNK};
use crate::file::{Checksums, FileRecord, RecordReader, append_record};
pub use crate::pipeline::RunError;
use crate::pipeline::run;

/// Writes the file that an `Encoder` would write for `input`.
pub fn compress(
    mut input: impl Read + Send,
    mut output: impl Write + Send,
    options: &CompressOptions,
    threads: usize,
) -> Result<(), RunError> {
    const GROUP_LEN: usize = GROUP * MAX_CHUNK;

    let mut header = Buffer::default();
    let mut checksums = Checksums::start(options.version, &mut header);
    let read = |group: &mut Buffer| {
        group.clear();
        group.fill(&mut input, GROUP_LEN).inspect_err(|_| group.clear())
    };
    let make_converter = || {
        let mut encoder = ChunkEncoder::new(options);
        move |group: &Buffer, out: &mut Buffer| {
            // A full chunk is never the last. If the input ends with one, an empty chunk follows.
            let (full, rest) = group.as_chunks::<MAX_CHUNK>();
            full.iter().for_each(|chunk| append_record(&mut encoder, chunk, false, out));
            if group.len() < GROUP_LEN {
                append_record(&mut encoder, rest, true, out);
            }
            Ok(())
        }
    };
    let write = |records: &mut [u8], is_input_ok: bool| {
        // A failed read looks like a short group, and so got an end mark. Writing that would make
        // the file look complete.
        if !is_input_ok {
            return Ok(());
        }
        output.write_all(&std::mem::take(&mut header))?;
        checksums.fill_in(records);
        output.write_all(records)
    };
    run(threads, read, make_converter, write)?;
    output.flush().map_err(RunError::Output)
}

/// Writes what a `Decoder` would read from `input`, up to the first chunk that is at fault. Unlike
/// a `Decoder`, it allows zeros after a file.
///
/// With one thread, each chunk is written or refused before any more input is waited for. With
/// more, that holds only for whole groups.
pub fn decompress(
    input: impl Read + Send,
    mut output: impl Write + Send,
    threads: usize,
) -> Result<(), RunError> {
    #[derive(Default)]
    struct RecordGroup {
        records: [FileRecord; GROUP],
        len: usize,
    }

    let mut reader = RecordReader::new(BufReader::new(input));
    // A lone thread sees every chunk, so it can stop inside a group and keep the group's codes.
    let records_per_read = if threads == 1 { 1 } else { GROUP };
    let read = |group: &mut RecordGroup| {
        group.len = 0;
        reader.skip_padding()?;
        for record in &mut group.records[..records_per_read] {
            if !reader.read(record)? {
                return Ok(false);
            }
            group.len += 1;
            if record.is_last() {
                break;
            }
        }
        Ok(true)
    };
    let make_converter = || {
        let mut decoder = ChunkDecoder::new(ByteKernel::best());
        move |group: &RecordGroup, out: &mut Buffer| {
            let mut records = group.records[..group.len].iter();
            Ok(records.try_for_each(|record| record.decode(&mut decoder, out))?)
        }
    };
    let result = run(threads, read, make_converter, |bytes, _| output.write_all(bytes));
    result.and(output.flush().map_err(RunError::Output))
}
