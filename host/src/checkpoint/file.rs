//! The checkpoint file, as `docs/long-runs.md` describes it.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::claim::Claim;
use crate::job::store::{Chunk, SearchKey};
use crate::system::files;

const MAGIC: &[u8; 21] = b"henselbox checkpoint\n";
pub(super) const VERSION: u32 = 2;

/// What ties a file to its box: the box's value at one random point.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Identity {
    pub variables: Vec<String>,
    pub seed: u64,
    pub prime: u64,
    pub point: Vec<u64>,
    pub value: u64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Contents {
    /// A file keeps the version that it was started in, and its job the methods of that version.
    #[serde(skip)]
    pub version: u32,
    pub identity: Identity,
    pub searches: BTreeMap<SearchKey, Vec<Chunk>>,
    pub journal: Vec<Chunk>,
}

/// The contents, `None` if the file is missing or empty, or what is wrong with it.
pub(super) fn read(path: &Path) -> Result<Option<Contents>, String> {
    let unreadable = |error| format!("cannot be read: {error}");
    if !path.try_exists().map_err(unreadable)? {
        return Ok(None);
    }
    let mut file = File::open(path).map_err(unreadable)?;
    let mut bytes = Vec::new();
    (&mut file).take(MAGIC.len() as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.is_empty() {
        return Ok(None);
    }
    if bytes != MAGIC {
        return Err("is not a henselbox checkpoint".into());
    }
    file.read_to_end(&mut bytes).map_err(unreadable)?;
    let damaged = || "is damaged: its checksum does not match".to_owned();
    let version = u32::from_le_bytes(*bytes[MAGIC.len()..].first_chunk().ok_or_else(damaged)?);
    if version > VERSION {
        return Err(format!("has format version {version}, from a newer henselbox: this one reads up to {VERSION}"));
    }
    let (summed, _) =
        bytes.split_last_chunk().filter(|(summed, sum)| blake3::hash(summed) == **sum).ok_or_else(damaged)?;
    let contents = summed.get(MAGIC.len() + 4..).and_then(|body| postcard::from_bytes(body).ok());
    contents.map(|contents| Some(Contents { version, ..contents })).ok_or_else(|| "is damaged".into())
}

/// Replaces the file, so that a crash at any moment leaves the old one or the new. The new one has
/// everything that happened before its temporary file appeared.
pub(super) fn write(claim: &mut Claim, contents: impl FnOnce() -> Contents) -> io::Result<()> {
    let temporary = claim.path.with_added_extension("henselbox-tmp");
    let fill = || {
        let mut out = Summed { file: File::create(&temporary)?, sum: blake3::Hasher::new(), outcome: Ok(()) };
        files::inherit_access(&out.file, &claim.path)?;
        let contents = contents();
        let whole = (MAGIC, contents.version.to_le_bytes(), contents);
        postcard::to_io(&whole, BufWriter::with_capacity(1 << 16, &mut out)).map_err(io::Error::other)?.flush()?;
        let Summed { mut file, sum, outcome } = out;
        outcome?;
        file.write_all(sum.finalize().as_bytes())?;
        file.sync_all()?;
        claim.replace(file, &temporary)
    };
    fill().inspect_err(|_| drop(fs::remove_file(&temporary)))?;
    // Not every system can sync a folder, and the file is whole either way.
    drop(File::open(files::folder_of(&claim.path)).and_then(|folder| folder.sync_all()));
    Ok(())
}

/// A file, and the checksum of what has gone into it. It keeps its first error until the end,
/// because postcard would drop the cause.
struct Summed {
    file: File,
    sum: blake3::Hasher,
    outcome: io::Result<()>,
}

impl Write for Summed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.outcome.is_ok() {
            self.sum.update(bytes);
            self.outcome = self.file.write_all(bytes);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
