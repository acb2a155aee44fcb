//! Threads of our own. rayon's global pool is never used: it does not survive a fork, and its stacks are small.

use std::sync::{Mutex, MutexGuard, PoisonError};

use henselbox_kernel::Join;

use crate::error::Error;

/// More threads than this are surely a mistake.
const MAX_THREADS: usize = 4096;
/// Tasks nest when a waiting thread helps with other work, and a plugin runs on top of them.
pub(crate) const STACK_BYTES: usize = 16 << 20;

/// Runs `work` in a new pool. By default it has as many threads as the caller's pool, or one for each core.
pub(crate) fn in_pool<T: Send>(threads: Option<usize>, work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    let inherited = rayon::current_thread_index().map(|_| rayon::current_num_threads());
    let threads = threads.or(inherited).unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
    if !(1..=MAX_THREADS).contains(&threads) {
        return Err(Error::Input(format!("--threads must be from 1 to {MAX_THREADS}")));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    Ok(pool.map_err(|error| Error::Limit(format!("cannot start {threads} threads: {error}")))?.install(work))
}

/// Locks even after a panic in another thread, which is then on its way to the caller.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Lets the kernel share a product tree among the pool's threads.
pub(crate) struct Parallel;

impl Join for Parallel {
    fn join(&self, a: impl FnOnce() + Send, b: impl FnOnce() + Send) {
        rayon::join(a, b);
    }
}

/// Runs one level of a recursion whose depth is bounded, on more stack if this thread is short of it.
#[inline]
pub(crate) fn with_room<T>(level: impl FnOnce() -> T) -> T {
    const LEAST_BYTES: usize = 128 << 10;
    const MORE_BYTES: usize = 2 << 20;
    stacker::maybe_grow(LEAST_BYTES, MORE_BYTES, level)
}
