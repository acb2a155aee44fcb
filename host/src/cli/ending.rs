//! Ending a job from outside, on a signal or for lack of memory. Its checkpoint is saved first.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use super::{destination, progress, report};
use crate::error::Error;
use crate::job::cancel::Cancel;
use crate::system::memory::{Allowance, address_space_limit};
use crate::system::threads::lock;

const MEMORY_POLL: Duration = Duration::from_millis(25);
/// Under `ulimit -v`, so much address space is held back for saving the checkpoint.
const BALLAST_BYTES: usize = 32 << 20;
/// How long a thread without memory waits for that save, which may need a lock that it holds.
const SAVE_PATIENCE: Duration = Duration::from_secs(30);
const OUT_OF_MEMORY: &str = "the system has no more memory for the job: see ulimit -v, and --max-memory";

static IS_WATCHED: AtomicBool = AtomicBool::new(false);
static IS_OUT_OF_MEMORY: AtomicBool = AtomicBool::new(false);

pub fn exit_status(error: &Error) -> u8 {
    match error {
        Error::Input(_) => 2,
        Error::Unverified(_) => 4,
        Error::Interrupted => 130,
        _ => 3,
    }
}

fn end(cancel: &Cancel, cause: &Error) -> ! {
    static ENDING: Mutex<()> = Mutex::new(());
    let _only_once = lock(&ENDING);
    destination::abandon();
    cancel.cancel();
    progress::clear();
    report::line(format_args!("henselbox: {cause}"));
    std::process::exit(exit_status(cause).into())
}

/// Without a thread to watch it, memory is still checked by the job itself, only less often.
pub fn watch_memory(cancel: Cancel, limit: u64) {
    let allowance = Allowance::new(limit);
    let ballast = Vec::<u8>::with_capacity(address_space_limit().map_or(0, |_| BALLAST_BYTES));
    let watch = move || {
        let cause = loop {
            std::thread::sleep(MEMORY_POLL);
            if IS_OUT_OF_MEMORY.load(SeqCst) {
                break None;
            }
            if let Err(error) = allowance.check() {
                break Some(error);
            }
        };
        drop(std::hint::black_box(ballast));
        end(&cancel, &cause.unwrap_or_else(|| Error::Limit(OUT_OF_MEMORY.into())))
    };
    IS_WATCHED.store(std::thread::Builder::new().spawn(watch).is_ok(), SeqCst);
}

/// Without a handler a signal still ends the process, only less tidily. One that the caller has
/// set to be ignored, as `nohup` does, stays so.
#[cfg(unix)]
pub fn watch_signals(cancel: Cancel) {
    use libc::{SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};
    // Past `ulimit -f` a write then fails as on a full disk, instead of killing the process.
    drop(signal_hook::flag::register(SIGXFSZ, std::sync::Arc::new(AtomicBool::new(false))));
    let wanted = [SIGINT, SIGTERM, SIGHUP, SIGXCPU].into_iter().filter(|&signal| !is_ignored(signal));
    let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) else { return };
    drop(
        std::thread::Builder::new().spawn(move || signals.forever().next().map(|_| end(&cancel, &Error::Interrupted))),
    );
}

#[cfg(not(unix))]
pub fn watch_signals(_: Cancel) {}

#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only fills in the old one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

/// The system's allocator. Where that fails, the command ends with its checkpoint instead of aborting.
pub struct Allocator;

// SAFETY: each method hands its arguments to `System`, and returns that result or does not return.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promise.
        granted(unsafe { System.realloc(pointer, layout, size) })
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[inline]
fn granted(pointer: *mut u8) -> *mut u8 {
    if pointer.is_null() && IS_WATCHED.load(SeqCst) {
        wait_for_the_end();
    }
    pointer
}

/// Nothing here allocates.
#[cold]
fn wait_for_the_end() -> ! {
    IS_OUT_OF_MEMORY.store(true, SeqCst);
    std::thread::sleep(SAVE_PATIENCE);
    let _ = writeln!(std::io::stderr(), "henselbox: {OUT_OF_MEMORY}");
    std::process::exit(3)
}
