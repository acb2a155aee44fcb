//! One job at a time for a checkpoint, on Windows.
//!
//! There a lock on the file would keep us from reading and replacing it. So the job holds an empty file beside it,
//! which no other can open, and which the system deletes when the process ends.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::os::windows::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use crate::system::files;

const FILE_FLAG_DELETE_ON_CLOSE: u32 = 0x0400_0000;
const ERROR_SHARING_VIOLATION: i32 = 32;

pub(super) struct Claim {
    /// Where any symbolic links lead.
    pub path: PathBuf,
    held: Option<File>,
}

impl Claim {
    /// `None` if another job has the file.
    pub fn new(path: &Path) -> io::Result<Option<Self>> {
        let path = files::resolve(path)?;
        let mut options = OpenOptions::new();
        options.write(true).create(true).share_mode(0).custom_flags(FILE_FLAG_DELETE_ON_CLOSE);
        match options.open(path.with_added_extension("henselbox-lock")) {
            Ok(held) => Ok(Some(Self { path, held: Some(held) })),
            Err(error) if error.raw_os_error() == Some(ERROR_SHARING_VIOLATION) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Puts a complete file, which is open as `new` and named `temporary`, in the claimed one's place.
    pub fn replace(&mut self, new: File, temporary: &Path) -> io::Result<()> {
        drop(new);
        fs::rename(temporary, &self.path)
    }

    /// Lets the next job in.
    pub fn release(&mut self) {
        self.held = None;
    }
}
