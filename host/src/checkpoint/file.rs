//! The checkpoint file, as `docs/long-runs.md` describes it.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::factor::SearchKey;

const MAGIC: &[u8; 21] = b"henselbox checkpoint\n";
const VERSION: u32 = 1;

/// What ties a file to its box: the box's value at one random point.
#[derive(Serialize, Deserialize)]
pub(super) struct Identity {
    pub variables: Vec<String>,
    pub seed: u64,
    pub prime: u64,
    pub point: Vec<u64>,
    pub value: u64,
}

pub(super) struct Contents {
    pub identity: Identity,
    pub searches: BTreeMap<SearchKey, Vec<u8>>,
    pub journal: Vec<[u64; 2]>,
}

impl Contents {
    pub fn new(identity: Identity) -> Self {
        Self { identity, searches: BTreeMap::new(), journal: Vec::new() }
    }
}

/// The contents, `None` if there is no file, or what is wrong with it.
pub(super) fn read(path: &Path) -> Result<Option<Contents>, String> {
    let unreadable = |error| format!("cannot be read: {error}");
    let mut file = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        Ok(metadata) if !metadata.is_file() => return Err("is not a regular file".into()),
        _ => File::open(path).map_err(unreadable)?,
    };
    let mut bytes = Vec::new();
    (&mut file).take(MAGIC.len() as u64).read_to_end(&mut bytes).map_err(unreadable)?;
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
    let body = summed.get(MAGIC.len() + 4..).ok_or_else(damaged)?;
    let (identity, rest) = postcard::take_from_bytes(body).map_err(|_| damaged())?;
    let (searches, journal) = postcard::take_from_bytes::<Vec<(SearchKey, &[u8])>>(rest).map_err(|_| damaged())?;
    let searches = searches.into_iter().map(|(key, bytes)| (key, bytes.to_vec())).collect();
    let journal = journal.as_chunks().0.as_chunks().0.iter().map(|pair| pair.map(u64::from_le_bytes)).collect();
    Ok(Some(Contents { identity, searches, journal }))
}

/// Replaces the file, so that a crash at any moment leaves the old one or the new.
pub(super) fn write(
    path: &Path,
    identity: &Identity,
    searches: &BTreeMap<SearchKey, Vec<u8>>,
    journal: impl Iterator<Item = [u64; 2]>,
) -> io::Result<()> {
    let mut temporary = path.as_os_str().to_owned();
    temporary.push(".henselbox-tmp");
    let fill = || {
        let mut out = BufWriter::with_capacity(1 << 20, Summed(File::create(&temporary)?, blake3::Hasher::new()));
        out.write_all(&[&MAGIC[..], &VERSION.to_le_bytes()].concat())?;
        out.write_all(&postcard::to_allocvec(&(identity, searches.len())).map_err(io::Error::other)?)?;
        for (key, bytes) in searches {
            out.write_all(&postcard::to_allocvec(&(key, bytes.len())).map_err(io::Error::other)?)?;
            out.write_all(bytes)?;
        }
        for entry in journal {
            out.write_all(entry.map(u64::to_le_bytes).as_flattened())?;
        }
        let Summed(mut file, sum) = out.into_inner()?;
        file.write_all(sum.finalize().as_bytes())?;
        file.sync_all()?;
        fs::rename(&temporary, path)
    };
    fill().inspect_err(|_| drop(fs::remove_file(&temporary)))?;
    // Not every system can sync a folder, and the file is whole either way.
    let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
    drop(File::open(folder).and_then(|folder| folder.sync_all()));
    Ok(())
}

/// A file, and the checksum of what has gone into it.
struct Summed(File, blake3::Hasher);

impl Write for Summed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.0.write(bytes)?;
        self.1.update(&bytes[..written]);
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
