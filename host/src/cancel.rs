//! Stopping a job from outside.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::Error;

type Hook = Box<dyn Fn() -> bool + Send>;

/// A flag that stops a job. Clones share it.
#[derive(Clone, Default)]
pub struct Cancel(Arc<(AtomicBool, Mutex<Vec<Hook>>)>);

impl Cancel {
    /// Makes the job end soon, with [`Error::Interrupted`]. If it has a checkpoint, that is saved
    /// before this returns, so the process may then exit at once.
    pub fn cancel(&self) {
        self.0.0.store(true, Ordering::Relaxed);
        self.0.1.lock().unwrap_or_else(PoisonError::into_inner).retain(|hook| hook());
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.0.0.load(Ordering::Relaxed) { Err(Error::Interrupted) } else { Ok(()) }
    }

    /// Has `cancel` call `hook`, until that returns false.
    pub(crate) fn on_cancel(&self, hook: impl Fn() -> bool + Send + 'static) {
        self.0.1.lock().unwrap_or_else(PoisonError::into_inner).push(Box::new(hook));
    }
}

impl fmt::Debug for Cancel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Cancel").field(&self.0.0).finish()
    }
}
