//! Stopping a job from outside.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Weak};

use crate::error::Error;
use crate::system::threads::lock;

/// What must be put in order before a cancelled process may exit.
pub(crate) trait Closing: Send + Sync {
    fn close(&self);
}

/// A flag that stops a job. Clones share it.
#[derive(Clone, Default)]
pub struct Cancel(Arc<Shared>);

#[derive(Default)]
struct Shared {
    cancelled: AtomicBool,
    open: Mutex<Vec<Weak<dyn Closing>>>,
}

impl Cancel {
    /// Makes the job end soon, with [`Error::Interrupted`]. If it has a checkpoint, that is saved
    /// for the last time before this returns, so the process may then exit at once.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
        for open in lock(&self.0.open).iter().filter_map(Weak::upgrade) {
            open.close();
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.0.cancelled.load(Ordering::Relaxed) { Err(Error::Interrupted) } else { Ok(()) }
    }

    /// Has `cancel` close something, or fails if it is too late for that.
    pub(crate) fn close_on_cancel(&self, closing: Weak<dyn Closing>) -> Result<(), Error> {
        let mut open = lock(&self.0.open);
        open.retain(|other| other.strong_count() > 0);
        open.push(closing);
        self.check()
    }
}

impl fmt::Debug for Cancel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Cancel").field(&self.0.cancelled).finish()
    }
}
