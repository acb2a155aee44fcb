//! Replacing a file without losing what belongs to it: the links to it, its owner and its permissions.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// As in Linux.
const MAX_LINKS: usize = 40;

/// The path, and then where each symbolic link leads. The last need not exist.
pub(crate) fn link_chain(path: &Path) -> io::Result<Vec<PathBuf>> {
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    let chain: Vec<_> = std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS + 1).collect();
    if chain.len() > MAX_LINKS { Err(io::Error::other("too many levels of symbolic links")) } else { Ok(chain) }
}

/// The file that writing through `path` would change or create.
pub(crate) fn resolve(path: &Path) -> io::Result<PathBuf> {
    std::path::absolute(link_chain(path)?.pop().unwrap_or_default())
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."))
}

/// Gives a new, empty file the access rights of the one that it will replace, if there is one.
pub(crate) fn inherit_access(new: &File, old: &Path) -> io::Result<()> {
    let Ok(old) = old.metadata() else { return Ok(()) };
    if !new.metadata()?.is_file() {
        return Ok(());
    }
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, but a member of its group may keep that.
        drop(fchown(new, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(new, None, Some(old.gid()))));
    }
    new.set_permissions(old.permissions())
}

/// Whether two names or handles are of one file. Where the system cannot tell, they are taken to be.
#[cfg(not(windows))]
pub(crate) fn is_same_file(a: &fs::Metadata, b: &fs::Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        (a.dev(), a.ino()) == (b.dev(), b.ino())
    }
    #[cfg(not(unix))]
    (a.created().ok() == b.created().ok())
}
