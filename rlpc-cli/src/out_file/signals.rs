//! Removes the temporary file when a signal comes, and then lets the signal end the program.
//!
//! A signal handler may do very little, so a thread does the removing. But that thread may be slow
//! to wake. Ctrl-C also ends whatever feeds our input, so meanwhile the main thread can reach the
//! end of the input and take the file for complete. The handler therefore records the signal too,
//! and the main thread checks that record before it renames the file.

use std::ffi::c_int;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::{fs, io, mem, process, ptr, thread};

use nix::libc;
use nix::sys::signal::{SigSet, SigmaskHow};
use signal_hook::consts::{
    SIGALRM, SIGHUP, SIGINT, SIGPROF, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU,
    SIGXFSZ,
};
use signal_hook::iterator::Signals;
use signal_hook::{flag, low_level};
use tempfile::NamedTempFile;

/// The signals that end a program from outside and can be caught.
const FATAL: [c_int; 10] =
    [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGPROF, SIGVTALRM, SIGXCPU];

/// The number of the latest of those signals, or 0 if none has come.
static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// The temporary file. The lock is held while the file is created or renamed, so that the
/// program never ends halfway through either.
static TEMPORARY: Mutex<Option<PathBuf>> = Mutex::new(None);

/// Calls `create`, and removes its file if a signal comes. A run may do this only once.
pub(super) fn remove_on_signal(
    create: impl FnOnce() -> io::Result<NamedTempFile>,
) -> io::Result<NamedTempFile> {
    // A signal could be lost while its handler is being installed, so block them all until then.
    // The new thread inherits the block, and so handlers run only on threads that do the work.
    let old_mask = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
    let started = start_watching();
    old_mask.thread_set_mask()?;
    started?;

    let mut temporary = lock_or_die();
    create().inspect(|file| *temporary = Some(file.path().to_owned()))
}

/// Runs `action`, unless a signal has come. In that case the file is removed and the program ends.
pub(super) fn unless_signalled<T>(action: impl FnOnce() -> T) -> T {
    let _lock = lock_or_die();
    action()
}

fn start_watching() -> io::Result<()> {
    // With this caught, a write past `ulimit -f` fails, and is reported like any other error.
    flag::register(SIGXFSZ, Arc::new(AtomicBool::new(false)))?;

    // An ignored signal stays ignored, as `nohup` and a shell's background jobs expect.
    let fatal = Vec::from_iter(FATAL.into_iter().filter(|&signal| has_default_action(signal)));
    for &signal in &fatal {
        flag::register_usize(signal, Arc::clone(&CAUGHT), signal as usize)?;
    }
    // Actions run in the order of their registration, so `CAUGHT` is set before the thread wakes.
    let mut signals = Signals::new(fatal)?;
    thread::Builder::new().spawn(move || signals.forever().for_each(|_| drop(lock_or_die())))?;
    Ok(())
}

/// Locks [`TEMPORARY`]. If a signal has come, it removes that file and does not return.
fn lock_or_die() -> MutexGuard<'static, Option<PathBuf>> {
    let temporary = TEMPORARY.lock().unwrap_or_else(PoisonError::into_inner);
    let signal = CAUGHT.load(Ordering::SeqCst) as c_int;
    if signal == 0 {
        return temporary;
    }
    _ = temporary.as_ref().map(fs::remove_file);
    _ = low_level::emulate_default_handler(signal);
    process::abort()
}

#[expect(unsafe_code, reason = "no crate has a safe call that only reads a signal's action")]
fn has_default_action(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`. With no new action, the call changes nothing, and
    // only writes to `old`.
    unsafe {
        let mut old: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut old) == 0 && old.sa_sigaction == libc::SIG_DFL
    }
}
