//! Parallelism as an argument.

/// Runs two independent tasks, perhaps at once. The kernel starts no thread itself.
pub trait Join: Sync {
    /// Returns when both tasks are done.
    fn join(&self, a: impl FnOnce() + Send, b: impl FnOnce() + Send);
}

/// Runs one task after the other.
#[derive(Clone, Copy, Debug)]
pub struct Serial;

impl Join for Serial {
    fn join(&self, a: impl FnOnce() + Send, b: impl FnOnce() + Send) {
        a();
        b();
    }
}
