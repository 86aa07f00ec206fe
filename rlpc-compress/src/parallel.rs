//! Compresses and decompresses files on several threads, for the command. Nothing here is stable.
//!
//! Every thread runs the same loop: read one group of chunks, convert it, wait until the groups before
//! it have been written, and write it. A group stays in one core's cache from its read to its write,
//! and memory is two buffers for each thread. No code is shared between groups, so the output is the
//! same for any number of threads.

use std::io::{self, Read, Write};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use rlpc_runtime::compress::ByteKernel;

use crate::CompressOptions;
use crate::chunk::{ChunkDecoder, ChunkEncoder, GROUP, MAX_CHUNK};
use crate::file::{Buffer, Checksums, Record, RecordReader, append_record};

/// The side on which a run failed.
#[derive(Debug)]
pub enum RunError {
    /// The input could not be read, or is not a sound file.
    Input(io::Error),
    /// The output could not be written.
    Output(io::Error),
}

/// Writes the file that an `Encoder` would write for `input`.
pub fn compress(
    mut input: impl Read + Send,
    mut output: impl Write + Send,
    options: &CompressOptions,
    threads: usize,
) -> Result<(), RunError> {
    const GROUP_LEN: usize = GROUP * MAX_CHUNK;

    let mut header = Buffer::default();
    let mut checksums = Checksums::start(&mut header);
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
    let write = |records: &mut [u8], is_input_sound: bool| {
        // What was read before a failure must not end up as a complete file.
        if !is_input_sound {
            return Ok(());
        }
        output.write_all(&std::mem::take(&mut header))?;
        checksums.fill_in(records);
        output.write_all(records)
    };
    run(threads, read, make_converter, write)?;
    output.flush().map_err(RunError::Output)
}

/// Writes what a `Decoder` would read from `input`, up to the first chunk that is at fault.
pub fn decompress(
    input: impl Read + Send,
    mut output: impl Write + Send,
    threads: usize,
) -> Result<(), RunError> {
    #[derive(Default)]
    struct Group {
        records: [Record; GROUP],
        len: usize,
    }

    let mut reader = RecordReader::new(input);
    let read = |group: &mut Group| {
        group.len = 0;
        for record in &mut group.records {
            if !reader.read(record)? {
                return Ok(false);
            }
            group.len += 1;
            if record.is_last {
                break;
            }
        }
        Ok(true)
    };
    let make_converter = || {
        let mut decoder = ChunkDecoder::new(ByteKernel::best());
        move |group: &Group, out: &mut Buffer| {
            let mut records = group.records[..group.len].iter();
            Ok(records.try_for_each(|record| record.decode(&mut decoder, out))?)
        }
    };
    let result = run(threads, read, make_converter, |bytes, _| output.write_all(bytes));
    result.and(output.flush().map_err(RunError::Output))
}

/// The reading end, which one thread holds at a time.
struct Source<F> {
    read: F,
    /// How many groups have been read.
    groups: u64,
    has_ended: bool,
}

/// The writing end, which threads hold in the order of their groups.
struct Sink<F> {
    write: F,
    /// How many groups have been written.
    groups: u64,
    failure: Option<RunError>,
}

/// Runs the loop on up to `threads` threads, and returns the failure that is earliest in the file.
///
/// `read` fills a group, and returns whether more may follow. If reading or converting a group fails,
/// `write` still gets what was converted, and is told so by its second argument.
fn run<G: Default, C: FnMut(&G, &mut Buffer) -> io::Result<()>>(
    threads: usize,
    read: impl FnMut(&mut G) -> io::Result<bool> + Send,
    make_converter: impl Fn() -> C + Sync,
    write: impl FnMut(&mut [u8], bool) -> io::Result<()> + Send,
) -> Result<(), RunError> {
    let source = Mutex::new(Source { read, groups: 0, has_ended: false });
    let sink = Mutex::new(Sink { write, groups: 0, failure: None });
    let turn_ended = Condvar::new();
    let work = || {
        let (mut group, mut out, mut convert) = (G::default(), Buffer::default(), make_converter());
        loop {
            let mut reading = lock(&source);
            if reading.has_ended {
                return;
            }
            let (number, was_read) = (reading.groups, (reading.read)(&mut group));
            reading.groups += 1;
            reading.has_ended = !matches!(was_read, Ok(true));
            drop(reading);

            out.clear();
            let input_error = convert(&group, &mut out).and(was_read).err();

            let is_waiting = |sink: &mut Sink<_>| sink.groups < number && sink.failure.is_none();
            let turn = turn_ended.wait_while(lock(&sink), is_waiting);
            let mut writing = turn.unwrap_or_else(PoisonError::into_inner);
            if writing.failure.is_none() {
                let output_error = (writing.write)(&mut out, input_error.is_none()).err();
                writing.failure =
                    output_error.map(RunError::Output).or(input_error.map(RunError::Input));
                writing.groups += 1;
            }
            turn_ended.notify_all();
            if writing.failure.is_some() {
                return;
            }
        }
    };
    thread::scope(|scope| {
        // If the system has no more threads to give, those that exist do all the work.
        (1..threads).for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, work)));
        work();
    });
    lock(&sink).failure.take().map_or(Ok(()), Err)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
