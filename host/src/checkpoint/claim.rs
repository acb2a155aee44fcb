//! One job at a time for a checkpoint.
//!
//! The lock is the system's, on the file itself, so it ends with the process and leaves nothing behind.
//! Each new version of the file is locked before it takes the place of the last.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use crate::system::files;

/// A job that saves without pause could replace the file between our opening and locking it.
const TRIES: usize = 100;

pub(super) struct Claim {
    /// Where any symbolic links lead.
    pub path: PathBuf,
    held: File,
    /// Whether the file is only the empty one that claiming it created.
    is_placeholder: bool,
}

impl Claim {
    /// Locks the file, and creates it if need be. `None` if another job has it.
    pub fn new(path: &Path) -> io::Result<Option<Self>> {
        let path = files::resolve(path)?;
        for _ in 0..TRIES {
            let is_placeholder = !path.try_exists()?;
            let writable = OpenOptions::new().read(true).write(true).create(true).truncate(false).open(&path);
            let held = writable.or_else(|error| File::open(&path).map_err(|_| error))?;
            if !lock(&held) {
                return Ok(None);
            }
            if path.metadata().is_ok_and(|named| held.metadata().is_ok_and(|held| files::is_same_file(&named, &held))) {
                return Ok(Some(Self { path, held, is_placeholder }));
            }
        }
        Ok(None)
    }

    /// Puts a complete file, which is open as `new` and named `temporary`, in the claimed one's place.
    pub fn replace(&mut self, new: File, temporary: &Path) -> io::Result<()> {
        lock(&new);
        fs::rename(temporary, &self.path)?;
        self.held = new;
        self.is_placeholder = false;
        Ok(())
    }

    /// Lets the next job in. Closing would not do, if a forked process still has the file open.
    pub fn release(&mut self) {
        if std::mem::take(&mut self.is_placeholder) {
            drop(fs::remove_file(&self.path));
        }
        drop(self.held.unlock());
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.release();
    }
}

/// Whether no other job has the file. A file system without locks is no reason to refuse a job.
fn lock(file: &File) -> bool {
    !matches!(file.try_lock(), Err(TryLockError::WouldBlock))
}
