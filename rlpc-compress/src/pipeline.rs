//! Reads, converts and writes groups of data on several threads, and keeps them in order.
//!
//! Every thread runs the same loop: take a spare buffer, read the next group, and convert it into
//! the buffer. If the groups before it have been written, the thread writes it too. Otherwise it
//! leaves the buffer for the thread that is writing those, and goes on. There are only a few more
//! buffers than threads, which bounds the memory.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{io, thread};

use crate::buffer::Buffer;

/// How many more buffers there are than threads.
const EXTRA_BUFFERS: usize = 2;

/// How long a thread spins on the reader's lock before it blocks. This is about the time to read a
/// group from the page cache, and waking a blocked thread can take as long again.
const SPIN_TIME: Duration = Duration::from_micros(100);

/// The side on which a run failed.
#[derive(Debug)]
pub enum RunError {
    /// The input could not be read, or is not a valid compressed file.
    Input(io::Error),
    /// The output could not be written.
    Output(io::Error),
}

/// Reads the input a group at a time. Only one thread at a time holds it.
struct GroupReader<F> {
    read: F,
    /// How many groups have been read.
    groups: u64,
    has_ended: bool,
}

/// The buffers that no thread holds.
struct Queue {
    spare: Vec<Buffer>,
    /// Converted groups by their numbers, each with the error that cut it short, if one did.
    waiting: BTreeMap<u64, (Buffer, Option<io::Error>)>,
    /// How many groups have been written. It stops at the first that fails.
    written: u64,
    failure: Option<RunError>,
}

/// Runs the loop on up to `threads` threads, and returns the failure that is earliest in the data.
///
/// `read` fills a group, and returns whether more may follow. If reading or converting a group
/// fails, `write` still gets what was converted, with `false` as its second argument.
pub(crate) fn run<G: Default, C: FnMut(&G, &mut Buffer) -> io::Result<()>>(
    threads: usize,
    read: impl FnMut(&mut G) -> io::Result<bool> + Send,
    make_converter: impl Fn() -> C + Sync,
    write: impl FnMut(&mut [u8], bool) -> io::Result<()> + Send,
) -> Result<(), RunError> {
    let (source, write) =
        (Mutex::new(GroupReader { read, groups: 0, has_ended: false }), Mutex::new(write));
    let spare = (0..threads + EXTRA_BUFFERS).map(|_| Buffer::default()).collect();
    let queue = Mutex::new(Queue { spare, waiting: BTreeMap::new(), written: 0, failure: None });
    let queue_changed = Condvar::new();

    let take_spare = || {
        let must_wait = |queue: &mut Queue| queue.spare.is_empty() && queue.failure.is_none();
        let queue = queue_changed.wait_while(lock(&queue), must_wait);
        let mut queue = queue.unwrap_or_else(PoisonError::into_inner);
        queue.spare.pop().filter(|_| queue.failure.is_none())
    };
    let give_back = |buffer: Buffer| {
        lock(&queue).spare.push(buffer);
        queue_changed.notify_all();
    };
    // Only the group numbered `written` can be taken, and that number rises after the group has
    // been written. So only one thread writes at a time.
    let write_waiting_groups = || {
        while let Some((mut buffer, input_error)) = take_next(&queue) {
            let output_error = lock(&write)(&mut buffer, input_error.is_none()).err();
            match output_error.map(RunError::Output).or(input_error.map(RunError::Input)) {
                None => lock(&queue).written += 1,
                failure => lock(&queue).failure = failure,
            }
            give_back(buffer);
        }
    };
    let work = || {
        let (mut group, mut convert) = (G::default(), make_converter());
        while let Some(mut buffer) = take_spare() {
            let Some((number, was_read)) = read_next(&source, &mut group) else {
                return give_back(buffer);
            };
            buffer.clear();
            let error = convert(&group, &mut buffer).and(was_read).err();
            lock(&queue).waiting.insert(number, (buffer, error));
            write_waiting_groups();
        }
    };
    thread::scope(|scope| {
        // If the system has no more threads to give, those that exist do all the work.
        (1..threads).for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, work)));
        work();
    });
    lock(&queue).failure.take().map_or(Ok(()), Err)
}

/// Reads the next group, unless the input has ended. Returns its number, and how the read went.
fn read_next<G>(
    source: &Mutex<GroupReader<impl FnMut(&mut G) -> io::Result<bool>>>,
    group: &mut G,
) -> Option<(u64, io::Result<bool>)> {
    let start = Instant::now();
    let mut source = loop {
        match source.try_lock() {
            Ok(source) => break source,
            Err(_) if start.elapsed() < SPIN_TIME => thread::yield_now(),
            Err(_) => break lock(source),
        }
    };
    if source.has_ended {
        return None;
    }
    let was_read = (source.read)(group);
    source.has_ended = !matches!(was_read, Ok(true));
    source.groups += 1;
    Some((source.groups - 1, was_read))
}

/// The group that is next to be written, if it is ready.
fn take_next(queue: &Mutex<Queue>) -> Option<(Buffer, Option<io::Error>)> {
    let queue = &mut *lock(queue);
    queue.waiting.remove(&queue.written)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
